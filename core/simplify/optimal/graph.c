// The rays from a vertex that pass near each later one form a wedge, which narrows along the chain
// until it closes (Chan and Chin). Limits on the nodes and their reach keep the work linear.
#include "simplify/optimal/graph.h"

enum {
    REACH = 512,       // The most nodes that an edge spans. In a chain no longer, all vertices are.
    NODES_A_LINK = 32, // In a longer chain, the most for each link that it has now.
};

// Keeps rounding from losing a shortcut whose error is just the tolerance.
static const double SLACK = 1 + 1e-7;

// Directions are unit vectors from the source.
typedef struct {
    double radius;
    double farthest_squared; // Until it passes the radius, the wedge is the whole plane.
    taut_point left, right;
} wedge;

static double cross(taut_point a, taut_point b) {
    return a.x * b.y - a.y * b.x;
}

static double dot(taut_point a, taut_point b) {
    return a.x * b.x + a.y * b.y;
}

static bool is_whole(const wedge *w) {
    return w->farthest_squared <= w->radius * w->radius;
}

static bool holds(const wedge *w, taut_point p) {
    return cross(w->right, p) >= 0 && cross(p, w->left) >= 0 &&
           dot(p, w->left) + dot(p, w->right) > 0;
}

static bool passes_near(const wedge *w, taut_point direction, taut_point p) {
    return fabs(cross(direction, p)) <= w->radius && dot(direction, p) > 0;
}

// False when the wedge closes.
static bool narrow(wedge *w, taut_point p) {
    const double squared = dot(p, p), r = w->radius;
    if (squared <= r * r)
        return true;
    const bool was_whole = is_whole(w);
    w->farthest_squared = taut_max(w->farthest_squared, squared);
    const bool moves_left = was_whole || !passes_near(w, w->left, p),
               moves_right = was_whole || !passes_near(w, w->right, p);
    if (!moves_left && !moves_right)
        return true;
    const double inverse = 1 / squared, c = sqrt(squared - r * r) * inverse, s = r * inverse;
    const taut_point left = {p.x * c - p.y * s, p.y * c + p.x * s},
                     right = {p.x * c + p.y * s, p.y * c - p.x * s};
    if (!was_whole && ((moves_left && !holds(w, left)) || (moves_right && !holds(w, right))))
        return false;
    w->left = moves_left ? left : w->left;
    w->right = moves_right ? right : w->right;
    return true;
}

// Whether `p` is at most `allowance` nearer to the source than the farthest vertex so far.
static bool is_far_enough(const wedge *w, taut_point p, double allowance) {
    const double squared = dot(p, p);
    return squared >= w->farthest_squared || sqrt(squared) + allowance >= sqrt(w->farthest_squared);
}

// There must be room for REACH edges.
static void add_edges(taut_graph *graph, const taut_simplify_plan *plan, double tolerance,
                      uint32_t source) {
    const uint32_t *const vertices = graph->vertices.items;
    const taut_point *const points = plan->topology->points, origin = points[vertices[source]];
    // No stretch from here is measured with a smaller scale, so no shortcut is lost.
    const double x_scale = taut_metric_x_scale(&plan->metric, taut_box_at(origin));
    const bool in_order = plan->options->error_measure == TAUT_FRECHET;
    wedge w = {.radius = tolerance / plan->metric.scale * SLACK};
    for (uint32_t vertex = vertices[source] + 1, node = source + 1;
         node < graph->vertices.count && node - source <= REACH; vertex++) {
        if (isinf(tolerance))
            vertex = vertices[node];
        const taut_point p = {(points[vertex].x - origin.x) * x_scale, points[vertex].y - origin.y};
        if (vertex == vertices[node]) {
            if (is_whole(&w) || (holds(&w, p) && is_far_enough(&w, p, w.radius)))
                graph->edges.items[graph->edges.count++] = (taut_graph_edge){node, 0};
            else if (in_order && !plan->metric.lonlat && !is_far_enough(&w, p, 2 * w.radius))
                return;
            node++;
        }
        if (!narrow(&w, p))
            return;
    }
}

static bool choose_nodes(taut_graph *graph, const taut_simplify_plan *plan, const bool *kept,
                         taut_window window, uint32_t variant) {
    const uint32_t *const starts = plan->topology->chain_starts + window.chain;
    const bool takes_all = starts[1] - starts[0] <= REACH;
    for (uint32_t from = window.first, to = from + 1; to <= window.last; to++) {
        if (!kept[to])
            continue;
        const uint32_t stride = takes_all ? 1 : (to - from - 1) / NODES_A_LINK + 1;
        if (!TAUT_PUSH(graph->vertices, from))
            return false;
        for (uint32_t at = from + stride - stride * (variant % 4) / 4; at < to; at += stride)
            if (!TAUT_PUSH(graph->vertices, at))
                return false;
        from = to;
    }
    return TAUT_PUSH(graph->vertices, window.last);
}

bool taut_graph_build(taut_graph *graph, const taut_simplify_plan *plan, const bool *kept,
                      taut_window window, uint32_t variant) {
    graph->vertices.count = graph->starts.count = graph->edges.count = 0;
    if (!choose_nodes(graph, plan, kept, window, variant) || !TAUT_PUSH(graph->starts, 0))
        return false;
    for (uint32_t node = 0; node < graph->vertices.count; node++) {
        if (!TAUT_RESERVE(graph->edges, REACH))
            return false;
        add_edges(graph, plan, plan->tolerances[window.chain], node);
        if (!TAUT_PUSH(graph->starts, (uint32_t)graph->edges.count))
            return false;
    }
    return true;
}

void taut_graph_free(taut_graph *graph) {
    TAUT_FREE(graph->vertices.items, graph->starts.items, graph->edges.items);
}
