// A stretch is within Fréchet distance of a segment when its vertices can be matched, in order, to
// points of the segment within that distance (Alt and Godau).
#include "simplify/optimal/measure.h"

enum { BISECTIONS = 50 };

// Assumes that every vertex is within the tolerance of the segment.
static bool keeps_order(const taut_simplify_plan *plan, uint32_t from, uint32_t to,
                        double tolerance) {
    const taut_point *const points = plan->topology->points, a = points[from];
    const double x_scale =
        plan->metric.lonlat
            ? taut_metric_x_scale(&plan->metric, taut_box_of(points + from, to - from + 1))
            : 1;
    const double dx = (points[to].x - a.x) * x_scale, dy = points[to].y - a.y;
    const double length = sqrt(dx * dx + dy * dy), radius = tolerance / plan->metric.scale;
    double reached = -INFINITY;
    for (uint32_t i = from + 1; i < to; i++) {
        const double x = (points[i].x - a.x) * x_scale, y = points[i].y - a.y;
        const double along = (x * dx + y * dy) / length, across = (x * dy - y * dx) / length;
        const double play = sqrt(taut_max(radius * radius - across * across, 0));
        if (along + play < reached)
            return false;
        reached = taut_max(reached, along - play);
    }
    return true;
}

bool taut_shortcut_fits(const taut_simplify_plan *plan, uint32_t from, uint32_t to,
                        double tolerance) {
    if (to - from < 2 || isinf(tolerance))
        return true;
    return taut_metric_error(&plan->metric, plan->topology->points, from, to) <= tolerance &&
           (plan->options->error_measure != TAUT_FRECHET || keeps_order(plan, from, to, tolerance));
}

// The greater of `floor` and the shortcut's error.
static double raise_to_error(const taut_simplify_plan *plan, uint32_t from, uint32_t to,
                             double floor) {
    const taut_point *const points = plan->topology->points;
    double low = taut_max(floor, taut_metric_error(&plan->metric, points, from, to));
    if (plan->options->error_measure != TAUT_FRECHET || keeps_order(plan, from, to, low))
        return low;
    double high = 2 * plan->metric.scale *
                  taut_box_diameter(plan->metric.norm, taut_box_of(points + from, to - from + 1));
    for (uint32_t i = 0; i < BISECTIONS; i++) {
        const double middle = (low + high) / 2;
        *(keeps_order(plan, from, to, middle) ? &high : &low) = middle;
    }
    return high;
}

double taut_worst_error(const taut_simplify_plan *plan, const bool *kept) {
    double worst = 0;
    // Chains keep their ends, so no gap runs from one into the next.
    for (uint32_t from = 0, to = 1; to < plan->topology->chain_vertex_count; to++) {
        if (!kept[to])
            continue;
        if (to - from > 1)
            worst = raise_to_error(plan, from, to, worst);
        from = to;
    }
    return worst;
}
