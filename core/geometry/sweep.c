#include "geometry/sweep.h"

#include <string.h>

enum {
    // Past this many nodes the triangle is long and thin, and testing its sides pays.
    CHEAP_NODES = 32,
    STEPS_AHEAD = 64,
    PAD = 2, // A window is padded on every side by the margin divided by this.
};

typedef struct {
    const taut_triangle *triangle;
    uint32_t skip_first, skip_span;
    taut_sweep_visitor *visit;
    void *context;
} query;

bool taut_search_next_leaf_in(taut_search *search, const taut_triangle *triangle,
                              taut_item_run *run) {
    for (taut_index_node node; taut_search_next(search, &node);) {
        const taut_box box = taut_index_box(search->index, node);
        if (!taut_box_holds(box, triangle->b) && taut_triangle_misses(triangle, box))
            continue;
        if (!node.height) {
            *run = taut_index_items(search->index, node);
            return true;
        }
        taut_search_enter(search, node);
    }
    return false;
}

void taut_sweep_start(taut_sweep *sweep, const taut_index *index, const taut_point *points,
                      size_t point_count) {
    *sweep = (taut_sweep){.index = index,
                          .points = points,
                          .point_count = point_count,
                          .nearby.window = TAUT_EMPTY_BOX};
}

// Lists the points of the leaves that meet the box. False if they are too many.
static bool list_points(const taut_index *index, taut_box box, taut_point_filter *filter) {
    taut_search search;
    taut_item_run run;
    filter->window = TAUT_EMPTY_BOX;
    filter->count = 0;
    for (taut_search_start(&search, index, box); taut_search_next_leaf(&search, &run);) {
        const uint32_t count = (uint32_t)(run.end - run.first);
        if (filter->count + count > TAUT_POINT_FILTER_SIZE)
            return false;
        if (count == TAUT_INDEX_LEAF) // A fixed size is copied without a call.
            memcpy(filter->points + filter->count, run.first, TAUT_INDEX_LEAF * sizeof *run.first);
        else
            memcpy(filter->points + filter->count, run.first, count * sizeof *run.first);
        filter->count += count;
    }
    return true;
}

// Points that follow in number tend to follow on the map, and the next triangles will be there.
static taut_box way_ahead(const taut_sweep *sweep, const query *q) {
    const uint64_t stride = 2 * (uint64_t)q->skip_span + 2;
    uint64_t point = (uint64_t)q->skip_first + q->skip_span + stride;
    taut_box box = q->triangle->box;
    for (size_t i = 0; i < STEPS_AHEAD && point < sweep->point_count; i++, point += stride) {
        const taut_box wider = taut_box_add(box, sweep->points[point]);
        if (taut_box_longer_side(wider) > 2 * sweep->margin)
            break;
        box = wider;
    }
    return box;
}

// Moves to the surroundings of the triangle, unless that is large or crowded.
static bool move_to(taut_sweep *sweep, const query *q) {
    const double size = taut_box_longer_side(q->triangle->box);
    if (size > sweep->margin) {
        sweep->margin = taut_max(1.25 * sweep->margin, size / 16);
        return false;
    }
    const taut_box window = taut_box_pad(way_ahead(sweep, q), sweep->margin / PAD);
    if (!list_points(sweep->index, window, &sweep->nearby)) {
        sweep->margin /= 2;
        return false;
    }
    taut_point_filter_load(&sweep->nearby, sweep->points, window, q->skip_first);
    if (sweep->nearby.count < TAUT_POINT_FILTER_SIZE / 2 && sweep->margin < 256 * size)
        sweep->margin *= 1.25;
    return true;
}

static bool visit_point(const taut_sweep *sweep, const query *q, uint32_t point) {
    return point - q->skip_first <= q->skip_span ||
           !taut_triangle_holds(q->triangle, sweep->points[point]) || q->visit(q->context, point);
}

static bool visit_nearby(const taut_sweep *sweep, const query *q) {
    uint32_t found[TAUT_POINT_FILTER_SIZE];
    const uint32_t count = taut_point_filter_select(
        &sweep->nearby, &q->triangle->box, q->skip_first, q->skip_first + q->skip_span, found);
    for (uint32_t i = 0; i < count; i++)
        if (!visit_point(sweep, q, found[i]))
            return false;
    return true;
}

// What blocks a large triangle is most often next to its middle corner, so the search starts there.
static void enter_towards(taut_search *search, taut_index_node node, taut_point corner) {
    const uint32_t first = search->pending;
    taut_search_enter(search, node);
    for (uint32_t i = first; i + 1 < search->pending; i++)
        if (taut_box_holds(taut_index_box(search->index, search->stack[i]), corner)) {
            const taut_index_node nearest = search->stack[i];
            search->stack[i] = search->stack[search->pending - 1];
            search->stack[search->pending - 1] = nearest;
            return;
        }
}

static bool visit_index(const taut_sweep *sweep, const query *q) {
    taut_search search;
    taut_index_node node;
    uint32_t seen = 0;
    for (taut_search_start(&search, sweep->index, q->triangle->box);
         taut_search_next(&search, &node);) {
        if (++seen > CHEAP_NODES &&
            taut_triangle_misses(q->triangle, taut_index_box(sweep->index, node)))
            continue;
        if (node.height) {
            enter_towards(&search, node, q->triangle->b);
            continue;
        }
        for (taut_item_run run = taut_index_items(sweep->index, node); run.first < run.end;
             run.first++)
            if (!visit_point(sweep, q, *run.first))
                return false;
    }
    return true;
}

bool taut_sweep_triangle(taut_sweep *sweep, const taut_triangle *triangle, uint32_t skip_first,
                         uint32_t skip_last, taut_sweep_visitor *visit, void *context) {
    const query q = {triangle, skip_first, skip_last - skip_first, visit, context};
    if (taut_box_covers(sweep->nearby.window, triangle->box) ||
        (!sweep->is_scattered && move_to(sweep, &q)))
        return visit_nearby(sweep, &q);
    return visit_index(sweep, &q);
}
