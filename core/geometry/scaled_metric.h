// Measures errors in the units that the user asked for.
#ifndef TAUT_GEOMETRY_SCALED_METRIC_H
#define TAUT_GEOMETRY_SCALED_METRIC_H

#include "geometry/metric.h"
#include "taut/map.h"

typedef struct {
    taut_metric norm;
    double scale; // The user's units in one map unit; of latitude, if `lonlat`.
    bool lonlat;  // A degree of longitude shrinks away from the equator.
} taut_scaled_metric;

static inline taut_scaled_metric taut_plane_metric(taut_metric norm) {
    return (taut_scaled_metric){norm, 1, false};
}

// For a length that is `on_ground`, in a map whose units are known; or else the plane metric.
static inline taut_scaled_metric taut_metric_for(bool on_ground, taut_crs crs) {
    return (taut_scaled_metric){TAUT_METRIC_EUCLIDEAN, on_ground ? crs.metres_per_unit : 1,
                                on_ground && crs.lonlat};
}

// The most that a unit of x is worth anywhere in the box, in units of y.
static inline double taut_metric_x_scale(const taut_scaled_metric *metric, taut_box box) {
    if (!metric->lonlat)
        return 1;
    return cos(taut_min(fabs(taut_clamp(0, box.y0, box.y1)), 89.999) * (M_PI / 180));
}

// The first of at least one point to be farthest from the segment a-b. On the globe the distance is
// never too small.
static inline taut_farthest taut_metric_farthest(const taut_scaled_metric *metric, taut_point a,
                                                 taut_point b, const taut_point *points,
                                                 size_t count) {
    const double x_scale =
        metric->lonlat ? taut_metric_x_scale(
                             metric, taut_box_add(taut_box_add(taut_box_of(points, count), a), b))
                       : 1;
    taut_farthest farthest = taut_farthest_from(metric->norm, x_scale, a, b, points, count);
    farthest.distance *= metric->scale;
    return farthest;
}

// The error of the shortcut between two vertices of a chain; 0 if they are neighbours.
static inline double taut_metric_error(const taut_scaled_metric *metric, const taut_point *points,
                                       uint32_t before, uint32_t after) {
    return after - before < 2 ? 0
                              : taut_metric_farthest(metric, points[before], points[after],
                                                     points + before + 1, after - before - 1)
                                    .distance;
}

#endif
