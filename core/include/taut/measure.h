// Lengths, distances and areas in the plane.
#ifndef TAUT_MEASURE_H
#define TAUT_MEASURE_H

#include "taut/box.h"

TAUT_BEGIN_DECLS

static inline double taut_norm(taut_metric metric, double x, double y) {
    if (metric == TAUT_METRIC_EUCLIDEAN)
        return sqrt(x * x + y * y);
    return metric == TAUT_METRIC_MANHATTAN ? fabs(x) + fabs(y) : taut_max(fabs(x), fabs(y));
}

typedef struct taut_farthest {
    size_t index;
    double distance;
} taut_farthest;

// The first of at least one point to be farthest from the segment a-b, where a unit of x counts as
// `x_scale` units of y.
taut_farthest taut_farthest_from(taut_metric metric, double x_scale, taut_point a, taut_point b,
                                 const taut_point *points, size_t count);

// Positive if the ring runs anticlockwise. It need not repeat its first point.
double taut_ring_area(const taut_point *points, size_t count);

TAUT_END_DECLS

#endif
