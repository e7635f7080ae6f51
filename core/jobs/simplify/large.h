// Douglas-Peucker for a map that may be larger than memory.
//
// The plane is cut into cells. Each is simplified as an ordinary map of all the segments that meet
// it, and those between cells stay. A cell is convex, so none of its shortcuts reaches another.
#ifndef TAUT_JOBS_SIMPLIFY_LARGE_H
#define TAUT_JOBS_SIMPLIFY_LARGE_H

#include "taut/inputs.h"
#include "taut/simplify.h"

enum {
    TAUT_LARGE_MAP = 1 << 21, // A map with more points is worth cutting.
    TAUT_CELL_POINTS = 1 << 18,
};

typedef struct {
    taut_job job; // With one input.
    taut_length tolerance;
    taut_map *control_points; // May be NULL. They are moved to the input's coordinate system.
    size_t cell_points;       // About the most in a cell.
} taut_large_job;

taut_status taut_simplify_large(const taut_large_job *large, taut_simplify_report *report,
                                taut_error *error);

#endif
