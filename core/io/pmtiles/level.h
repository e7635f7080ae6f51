// Makes the tiles of one zoom level after another, on all threads, and puts them in the archive.
// A level goes only where the one before it found lines or points. Elsewhere it repeats that one's
// tile, or has none, so the inside of a polygon and the open sea cost no work.
#ifndef TAUT_IO_PMTILES_LEVEL_H
#define TAUT_IO_PMTILES_LEVEL_H

#include "io/pmtiles/group.h"

#define TAUT_LEVEL_STAGE "making web tiles"

typedef struct {
    uint64_t tiles, plain_tiles;
    taut_box bounds;       // Of what it shows, in steps of the grid.
    uint32_t largest_tile; // In bytes.
    bool has_lost_points;
} taut_level_report;

// Set the first group of members, and leave zeros in the rest.
typedef struct {
    const char *source;
    const taut_map *model; // Has the coordinate system.
    taut_archive *archive;
    int32_t threads;
    size_t memory; // For all threads together.
    taut_progress_fn *progress;
    void *context;

    uint32_t zoom; // Of the next level.
    taut_group_maker *makers;
    taut_paged_array squares; // That the next level has.
} taut_level_maker;

void taut_level_maker_free(taut_level_maker *maker);

// Reports its progress as running from `done` to `goal`.
taut_status taut_make_level(taut_level_maker *maker, const taut_level_plan *plan, double done,
                            double goal, taut_level_report *report, taut_error *error);

#endif
