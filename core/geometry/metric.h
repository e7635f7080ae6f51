// Distances from points to a segment, in each metric.
#ifndef TAUT_GEOMETRY_METRIC_H
#define TAUT_GEOMETRY_METRIC_H

#include "taut/measure.h"

#include <float.h>
#include <string.h>

// No two points of the box are farther apart than this.
static inline double taut_box_diameter(taut_metric metric, taut_box box) {
    return taut_norm(metric, box.x1 - box.x0, box.y1 - box.y0);
}

// As taut_farthest_from, without the processor's wider vectors, and with the same result.
taut_farthest taut_farthest_portably(taut_metric metric, double x_scale, taut_point a, taut_point b,
                                     const taut_point *points, size_t count);

// Positive floats are ordered as their bits are.
static inline uint32_t taut_float_bits(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline float taut_float_of_bits(uint32_t bits) {
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

// The least float above 0 that is no less than `distance`, so that a stored error is still a bound.
static inline float taut_round_up(double distance) {
    const float rounded = (float)taut_max(distance, FLT_MIN);
    return taut_float_of_bits(taut_float_bits(rounded) + (rounded < distance));
}

#endif
