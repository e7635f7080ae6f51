// Makes the tiles of one zoom after another, on all threads, and puts them in the archive.
// A zoom goes only where the one before it found lines or points. Elsewhere it repeats that one's
// tile, or has none, so the inside of a polygon and the open sea cost no work.
#ifndef TAUT_IO_PMTILES_ZOOM_H
#define TAUT_IO_PMTILES_ZOOM_H

#include "io/pmtiles/metatile.h"

#define TAUT_ZOOM_STAGE "making web tiles"

typedef struct {
    uint64_t tiles, uniform_tiles;
    taut_box bounds;       // Of what it shows, in steps of the grid.
    uint32_t largest_tile; // In bytes.
    bool has_lost_points;
} taut_zoom_report;

// Set the first members, and leave zeros in the rest.
typedef struct {
    const char *source;
    const taut_map *model; // Has the coordinate system.
    taut_archive *archive;
    int32_t threads;
    size_t memory; // For all threads together.
    taut_progress_fn *progress;
    void *context;

    uint32_t zoom; // Of the next zoom.
    taut_metatile_maker *makers;
    taut_paged_array squares; // That the next zoom has.
} taut_zoom_maker;

void taut_zoom_maker_free(taut_zoom_maker *maker);

// Reports its progress as running from `done` to `goal`.
taut_status taut_make_zoom(taut_zoom_maker *maker, const taut_zoom_plan *plan, double done,
                           double goal, taut_zoom_report *report, taut_error *error);

#endif
