#include "simplify/harmony/foot_points.h"

// The original between the feet of `s` and `v`. Round a ring, it may pass the chain's end.
typedef struct {
    const taut_point *points; // The chain's.
    uint32_t edge_count;      // Likewise.
    uint32_t start, passed;   // The first edge, and how many more follow.
    double from, to;          // Shares of the first edge and of the last.
} stretch;

taut_foot_point *taut_feet_create(const taut_topology *topology) {
    taut_foot_point *const feet = taut_allocate(topology->chain_vertex_count, sizeof *feet);
    for (uint32_t i = 0; feet && i < topology->chain_vertex_count; i++)
        feet[i] = (taut_foot_point){.edge = i, .passed = 1};
    return feet;
}

// Here `edge` counts from the chain's start, `passed` from the stretch's, and `gap` is in map
// units.
static taut_foot_point nearest_foot(const stretch *s, taut_point p, double x_scale) {
    const uint32_t count = s->passed + (s->to > 0 || !s->passed);
    taut_foot_point best = {.gap = INFINITY};
    for (uint32_t i = 0, edge = s->start; i < count; i++) {
        const taut_point a = s->points[edge], b = s->points[edge + 1];
        const double x = (p.x - a.x) * x_scale, y = p.y - a.y;
        const double dx = (b.x - a.x) * x_scale, dy = b.y - a.y;
        const double share = taut_clamp((x * dx + y * dy) / (dx * dx + dy * dy), i ? 0 : s->from,
                                        i == s->passed ? s->to : 1);
        const double squared =
            (x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy);
        if (squared < best.gap)
            best = (taut_foot_point){edge, i, share, squared, 0};
        edge = edge + 1 == s->edge_count ? 0 : edge + 1;
    }
    const taut_point a = s->points[best.edge], b = s->points[best.edge + 1];
    best.gap = sqrt(best.gap);
    if (x_scale != 1) // A degree may be longer at the foot than at `p`.
        best.gap *= taut_max(
            1, taut_metric_x_scale(&(taut_scaled_metric){.lonlat = true},
                                   taut_box_at((taut_point){0, a.y + best.share * (b.y - a.y)})) /
                   x_scale);
    return best;
}

// The farthest from a-b of the `count` vertices that follow the start of `edge`.
static double farthest(const stretch *s, const taut_scaled_metric *metric, uint32_t edge,
                       uint32_t count, taut_point a, taut_point b) {
    const uint32_t before_end = count < s->edge_count - edge ? count : s->edge_count - edge;
    double distance = 0;
    if (before_end)
        distance = taut_metric_farthest(metric, a, b, s->points + edge + 1, before_end).distance;
    if (count > before_end)
        distance = taut_max(
            distance,
            taut_metric_farthest(metric, a, b, s->points + 1, count - before_end).distance);
    return distance;
}

double taut_collapse_error(const taut_isolines *lines, const taut_foot_point *feet,
                           const taut_scaled_metric *metric, uint32_t edge, taut_point p,
                           double limit, taut_foot_point after[2]) {
    const taut_node *const nodes = lines->nodes;
    const uint32_t s = nodes[edge].previous, u = nodes[edge].next, v = nodes[u].next;
    const uint32_t first = taut_chain_first(lines->topology, nodes[edge].chain);
    const stretch old = {lines->topology->points + first,
                         taut_chain_last(lines->topology, nodes[edge].chain) - first,
                         feet[s].edge - first,
                         feet[s].passed + feet[edge].passed + feet[u].passed,
                         feet[s].share,
                         feet[v].share};
    taut_foot_point foot = nearest_foot(&old, p, taut_metric_x_scale(metric, taut_box_at(p)));
    foot.gap *= metric->scale;
    if (foot.gap > limit)
        return foot.gap;
    after[0] = feet[s];
    after[0].passed = foot.passed;
    after[0].error = taut_max(taut_max(feet[s].gap, foot.gap),
                              farthest(&old, metric, old.start, foot.passed, nodes[s].at, p));
    if (after[0].error > limit)
        return after[0].error;
    foot.passed = old.passed - foot.passed;
    foot.error = taut_max(taut_max(feet[v].gap, foot.gap),
                          farthest(&old, metric, foot.edge, foot.passed, p, nodes[v].at));
    foot.edge += first;
    after[1] = foot;
    return taut_max(after[0].error, foot.error);
}
