// Branch-and-bound search of the index, for whatever a caller means by "nearest".
#ifndef TAUT_CHECK_NEAREST_H
#define TAUT_CHECK_NEAREST_H

#include "check/mesh.h"

// No item in the box is nearer than this. Infinite if none can count.
typedef double nearest_bound_fn(const void *context, taut_box box);

// Considers an item, and returns the distance within which a better one would have to be.
typedef double nearest_visit_fn(void *context, uint32_t item);

// Visits the items that may be nearer than `reach`, nearer boxes first. Inline, so that the two
// functions are too.
__attribute__((always_inline)) static inline void
nearest_search(const taut_index *index, double reach, nearest_bound_fn *bound,
               nearest_visit_fn *visit, void *context) {
    struct candidate {
        taut_index_node node;
        double bound;
    } stack[TAUT_INDEX_MAX_DEPTH * TAUT_INDEX_FAN];
    stack[0] = (struct candidate){{index->depth - 1, 0}, 0};
    for (uint32_t pending = index->count > 0; pending;) {
        const struct candidate next = stack[--pending];
        if (next.bound >= reach)
            continue;
        if (next.node.height == 0) {
            const taut_item_run run = taut_index_items(index, next.node);
            for (const uint32_t *item = run.first; item < run.end; item++)
                reach = visit(context, *item);
            continue;
        }
        for (uint32_t i = 0, base = pending; i < TAUT_INDEX_FAN; i++) {
            const taut_index_node node = {next.node.height - 1,
                                          next.node.position * TAUT_INDEX_FAN + i};
            const taut_box box = taut_index_box(index, node);
            const double least = taut_box_is_empty(box) ? INFINITY : bound(context, box);
            if (least >= reach)
                continue;
            uint32_t at = pending++;
            for (; at > base && stack[at - 1].bound < least; at--)
                stack[at] = stack[at - 1];
            stack[at] = (struct candidate){node, least};
        }
    }
}

static inline double distance_outside(double value, double low, double high) {
    return fabs(value - taut_clamp(value, low, high));
}

// A unit of x counts as `x_scale` units of y.
static inline double squared_distance(taut_point p, mesh_segment segment, double x_scale) {
    const double x = (p.x - segment.a.x) * x_scale, y = p.y - segment.a.y;
    const double dx = (segment.b.x - segment.a.x) * x_scale, dy = segment.b.y - segment.a.y;
    const double length = dx * dx + dy * dy;
    const double share = length > 0 ? taut_clamp((x * dx + y * dy) / length, 0, 1) : 0;
    return (x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy);
}

// A search for the segment nearest to `from`.
typedef struct {
    const taut_point *points;
    const mesh_edge *edges; // Indexed. NULL if the points themselves are.
    taut_point from;
    double x_scale;
    uint32_t item;  // Going in, a guess: this one or the next.
    double squared; // Its distance.
} nearest_edge;

// There must be at least one item. `index` may be NULL, and `count` of them are then tried in turn.
void taut_find_nearest_edge(nearest_edge *search, const taut_index *index, uint32_t count);

#endif
