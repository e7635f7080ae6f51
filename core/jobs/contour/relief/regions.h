// Persistence out of core, on a quadtree of regions whose leaves are the blocks. On the way up each
// region settles what it can, and hands its open basins to its parent. The root settles the rest,
// and on the way down each region hears the water levels of its open basins and fills the others.
#ifndef TAUT_JOBS_CONTOUR_RELIEF_REGIONS_H
#define TAUT_JOBS_CONTOUR_RELIEF_REGIONS_H

#include "contour/relief/basins.h"
#include "jobs/contour/job.h"

// The sections of a region's blob from the way up. That from the way down has one for each child:
// the water levels of its open basins.
enum {
    TAUT_OPEN_BASINS,
    TAUT_OPEN_SPILLWAYS, // Between those, by their places in that list.
    TAUT_OPEN_NUMBERS,   // Of those among all the region's basins.
    TAUT_BOTTOMS,
    TAUT_FILLINGS,
    TAUT_CHILD_NUMBERS, // For each child, its count of open basins, and then their numbers here.
};

// The regions of one size. The blocks are storey 0, and the root is storey `top`.
typedef struct {
    const taut_contour_job *job;
    bool is_upside_down;
    uint32_t number, top;
} taut_storey;

// Along a side of the grid that has this many blocks.
static inline uint64_t taut_regions_in(uint32_t blocks, uint32_t storey) {
    return (((uint64_t)blocks - 1) >> storey) + 1;
}

typedef struct {
    char text[32];
} taut_blob_kind;

// Of the blobs that storey `number` saves on the `way`, which is "up" or "down".
taut_blob_kind taut_storey_kind(const taut_storey *storey, const char *way, uint32_t number);

// Loads a block's heights, and labels them. Free the basins whatever this returns.
taut_status taut_basins_of_block(const taut_storey *storey, uint64_t block, taut_basins *basins,
                                 taut_error *error);

// The tasks of the way up, and of the way down. Their context is a taut_storey. The last saves the
// block's new sheet.
taut_task_fn taut_settle_block, taut_settle_region, taut_flood_region, taut_flood_block;

#endif
