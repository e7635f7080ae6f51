// Douglas-Peucker for a map that may be larger than memory.
//
// The plane is cut into cells. Each is simplified as an ordinary map of all the segments that meet
// it, and those between cells stay. A cell is convex, so none of its shortcuts reaches another.
#ifndef TAUT_JOBS_SIMPLIFY_LARGE_H
#define TAUT_JOBS_SIMPLIFY_LARGE_H

#include "taut/file.h"
#include "taut/simplify.h"

enum {
    TAUT_LARGE_MAP = 1 << 21, // A map with more points is worth cutting.
    TAUT_CELL_POINTS = 1 << 18,
};

typedef struct {
    const char *input, *output;
    taut_read_options reading;
    taut_write_options writing;
    taut_length tolerance;
    const taut_map *control_points; // May be NULL.
    // NULL, or called with the input's name, coordinate system and bounds, to reproject those.
    taut_status (*place_points)(const void *context, taut_map *model, taut_error *error);
    const void *place_context;
    size_t
        cell_points; // About the most in a cell. The fields after this one never change the result.
    size_t memory;   // For the whole process.
    const char *temp; // NULL for the output's folder.
    uint32_t threads;
    taut_progress_fn *progress;
    void *context;
} taut_large_job;

taut_status taut_simplify_large(const taut_large_job *job, taut_simplify_report *report,
                                taut_error *error);

#endif
