// Whether a shortcut keeps the topology of lines that neither cross nor touch, by the test of
// geometry/swept.h.
#ifndef TAUT_CONTOUR_LOOPS_H
#define TAUT_CONTOUR_LOOPS_H

#include "contour/chunk.h"
#include "geometry/partition.h"

// Contour vertices lie along a grid, so buckets find them faster than a tree.
typedef struct {
    const taut_point *points;
    const uint8_t *states;
    const taut_contour_plan *plan; // For its control points.
    taut_partition grid;
    uint32_t columns;
    uint32_t *starts, *order;
} taut_buckets;

// False when memory runs out. Free them either way. The states may change afterwards.
bool taut_buckets_build(taut_buckets *buckets, const taut_contour_plan *plan,
                        const taut_point *points, const uint8_t *states, uint32_t count);
void taut_buckets_free(taut_buckets *buckets);

// For the shortcut between two present vertices of one line, `first` before `last`.
bool taut_loop_is_empty(const taut_buckets *buckets, uint32_t first, uint32_t last);

#endif
