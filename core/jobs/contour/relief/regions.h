// Persistence out of core, on a quadtree of regions whose leaves are the chunks. On the way up each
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

// The regions of one size. The chunks are stage 0, and the root is stage `top`.
typedef struct {
    const taut_contour_job *job;
    bool is_upside_down;
    uint32_t number, top;
} taut_relief_stage;

// Along a side of the grid that has this many chunks.
static inline uint64_t taut_regions_in(uint32_t chunks, uint32_t stage) {
    return (((uint64_t)chunks - 1) >> stage) + 1;
}

typedef struct {
    char text[32];
} taut_blob_kind;

// Of the blobs that stage `number` saves on the `way`, which is "up" or "down".
taut_blob_kind taut_relief_kind(const taut_relief_stage *stage, const char *way, uint32_t number);

// Loads a chunk's heights, and labels them. Free the basins whatever this returns.
taut_status taut_basins_of_chunk(const taut_relief_stage *stage, uint64_t chunk,
                                 taut_basins *basins, taut_error *error);

// The tasks of the way up, and of the way down. Their context is a taut_relief_stage. The last
// saves the chunk's new heights.
taut_task_fn taut_settle_chunk, taut_settle_region, taut_flood_region, taut_flood_chunk;

#endif
