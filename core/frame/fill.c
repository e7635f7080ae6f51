// Fills polygons by scanline, from the very segments that the frame draws, so that fills and
// borders cannot disagree. A pixel is inside a feature if the feature's rings cross its row an odd
// number of times to its left.
//
// What is not drawn still counts. But a stretch whose box is off screen, or that is a speck, can be
// replaced by its chord without passing over a pixel, so nothing is read at more than that detail.
#include "frame/frame.h"
#include "taut/error.h"

#include <string.h>

void taut_filler_free(taut_filler *f) {
    TAUT_FREE(f->node_has_open_ring, f->crossings.items, f->spare.items, f->counts.items,
              f->at_left_edge.items, f->inside.items, f->spans.items);
}

static bool bounds_a_polygon(const taut_topology *topology, taut_chain_id chain) {
    const taut_owners owners = taut_owners_at(topology, chain);
    for (size_t i = 0; i < owners.count; i++)
        if (owners.items[i].is_ring)
            return true;
    return false;
}

static bool mark_open_rings(const taut_lod *lod, taut_filler *f) {
    const taut_index *const index = &lod->chain_index;
    f->node_has_open_ring =
        taut_allocate(index->height_start[index->depth - 1] + (size_t)1, sizeof(bool));
    for (uint32_t i = 0; f->node_has_open_ring && i < index->count; i++)
        if (!lod->roots[index->order[i]].closed && bounds_a_polygon(lod->topology, index->order[i]))
            for (uint32_t level = 0, node = i / TAUT_INDEX_LEAF; level < index->depth;
                 level++, node /= TAUT_INDEX_FAN)
                f->node_has_open_ring[index->height_start[level] + node] = true;
    return f->node_has_open_ring;
}

// The end of a segment, brought within the camera's depths and projected.
typedef struct {
    taut_point ground, screen;
    uint32_t row; // The first whose middle is below it.
    bool is_moved;
} corner;

static uint32_t first_pixel_after(double position, uint32_t limit) {
    return limit - (uint32_t)taut_clamp(limit + 0.5 - position, 0, limit);
}

static corner corner_at(const taut_camera *camera, taut_point ground) {
    const double v = taut_clamp(ground.y, camera->near, camera->far);
    const taut_point screen = taut_camera_ground_to_screen(camera, (taut_point){ground.x, v});
    return (corner){ground, screen, first_pixel_after(screen.y, camera->view.height),
                    v != ground.y};
}

static taut_point clipped(const taut_camera *camera, const corner *end, const corner *other) {
    if (!end->is_moved)
        return end->screen;
    const taut_point a = end->ground, b = other->ground;
    const double v = taut_clamp(a.y, camera->near, camera->far);
    return taut_camera_ground_to_screen(
        camera, (taut_point){a.x + (b.x - a.x) * ((v - a.y) / (b.y - a.y)), v});
}

static bool add_segment(taut_frame *frame, const corner *from, const corner *to,
                        taut_chain_id chain) {
    if (from->row == to->row)
        return true;
    const corner *const top = from->row < to->row ? from : to, *const bottom =
                                                                   top == from ? to : from;
    const taut_point a = clipped(&frame->camera, top, bottom),
                     b = clipped(&frame->camera, bottom, top);
    const uint32_t width = frame->camera.view.width;
    taut_filler *const f = &frame->filler;
    if (a.x >= width && b.x >= width)
        return true;
    if (a.x <= 0 && b.x <= 0)
        return TAUT_PUSH(f->crossings, (taut_crossing){(uint16_t)top->row, 0, chain}) &&
               TAUT_PUSH(f->crossings, (taut_crossing){(uint16_t)bottom->row, 0, chain});
    if (!TAUT_RESERVE(f->crossings, bottom->row - top->row))
        return false;
    const double slope = (b.x - a.x) / (b.y - a.y);
    for (uint32_t row = top->row; row < bottom->row; row++)
        f->crossings.items[f->crossings.count++] = (taut_crossing){
            (uint16_t)row,
            (uint16_t)(1 + first_pixel_after(a.x + slope * (row + 0.5 - a.y), width)), chain};
    return true;
}

static bool add_line(taut_frame *frame, const taut_point *points, size_t count,
                     taut_chain_id chain) {
    if (!bounds_a_polygon(frame->lod->topology, chain))
        return true;
    corner from = corner_at(&frame->camera, taut_camera_to_ground(&frame->camera, points[0]));
    for (size_t i = 1; i < count; i++) {
        const corner to =
            corner_at(&frame->camera, taut_camera_to_ground(&frame->camera, points[i]));
        if (!add_segment(frame, &from, &to, chain))
            return false;
        from = to;
    }
    return true;
}

static bool add_chord(taut_frame *frame, uint32_t first, uint32_t last, taut_chain_id chain) {
    const taut_point *const points = frame->lod->topology->points;
    return add_line(frame, (const taut_point[]){points[first], points[last]}, 2, chain);
}

// False for a box that lies between two rows, or beyond the right edge.
static bool may_cross_a_row(const taut_camera *camera, taut_box box) {
    const taut_box ground = taut_box_pad(taut_camera_ground_box(camera, box), 1e-3);
    const corner top = corner_at(camera, (taut_point){ground.x0, ground.y1}),
                 bottom = corner_at(camera, (taut_point){ground.x0, ground.y0});
    return top.row != bottom.row && taut_min(top.screen.x, bottom.screen.x) < camera->view.width;
}

// The chains that selection did not walk. A closed one's chord is nothing.
static bool add_undrawn_chains(taut_frame *frame) {
    const taut_lod *const lod = frame->lod;
    const taut_index *const index = &lod->chain_index;
    taut_search search;
    taut_index_node node;
    bool ok = true;
    for (taut_search_start(&search, index, lod->topology->bounds);
         ok && taut_search_next(&search, &node);) {
        if (!frame->filler.node_has_open_ring[index->height_start[node.height] + node.position] ||
            !may_cross_a_row(&frame->camera, taut_index_box(index, node)))
            continue;
        if (node.height)
            taut_search_enter(&search, node);
        for (taut_item_run run = taut_index_items(index, node);
             ok && !node.height && run.first < run.end; run.first++)
            if (frame->walked_in[*run.first] != frame->number)
                ok = add_chord(frame, taut_chain_first(lod->topology, *run.first),
                               taut_chain_last(lod->topology, *run.first), *run.first);
    }
    return ok;
}

static bool find_crossings(taut_frame *frame) {
    bool ok = add_undrawn_chains(frame);
    for (size_t i = 0; ok && i < frame->unseen.count; i++) {
        const taut_tier_piece *const piece = taut_piece_at(frame->lod, frame->unseen.items[i]);
        const uint32_t *const vertices = taut_piece_vertices(frame->lod, frame->unseen.items[i]);
        ok = add_chord(frame, vertices[0], vertices[piece->count - 1], piece->chain);
    }
    const uint32_t *const starts = frame->starts.items;
    for (size_t i = 0; ok && i < frame->strip_chains.count; i++)
        ok = add_line(frame, frame->vertices.items + starts[i], starts[i + 1] - starts[i],
                      frame->strip_chains.items[i]);
    return ok;
}

// One pass of a counting sort. Keys are below `limit`.
static void distribute(const taut_crossing *from, taut_crossing *to, size_t count, bool by_row,
                       uint32_t *next, size_t limit) {
    memset(next, 0, (limit + 1) * sizeof *next);
    for (size_t i = 0; i < count; i++)
        next[(by_row ? from[i].row : from[i].column) + 1]++;
    for (size_t key = 1; key < limit; key++)
        next[key] += next[key - 1];
    for (size_t i = 0; i < count; i++)
        to[next[by_row ? from[i].row : from[i].column]++] = from[i];
}

static bool sort_crossings(taut_filler *f, const taut_view *view) {
    const size_t limit = (size_t)view->width + view->height + 2;
    if (!TAUT_RESERVE(f->spare, f->crossings.count) || !TAUT_RESERVE(f->counts, limit + 1))
        return false;
    distribute(f->crossings.items, f->spare.items, f->crossings.count, false, f->counts.items,
               limit);
    distribute(f->spare.items, f->crossings.items, f->crossings.count, true, f->counts.items,
               limit);
    return true;
}

static bool step_over(const taut_frame *frame, taut_chain_id chain, taut_feature_set *set) {
    const taut_owners owners = taut_owners_at(frame->lod->topology, chain);
    if (!TAUT_RESERVE(*set, owners.count))
        return false;
    for (const taut_owner *owner = owners.items; owner < owners.items + owners.count; owner++) {
        if (!owner->is_ring ||
            (frame->options.hidden_layers && frame->options.hidden_layers[owner->layer]))
            continue;
        const uint64_t key = (uint64_t)owner->layer << 32 | owner->feature;
        size_t at = 0;
        while (at < set->count && set->items[at] != key)
            at++;
        if (at < set->count)
            set->items[at] = set->items[--set->count];
        else
            set->items[set->count++] = key;
    }
    return true;
}

// The last feature of the last layer is on top.
static bool add_span(taut_filler *f, uint32_t row, uint32_t start, uint32_t end) {
    uint64_t top = 0;
    for (size_t i = 0; i < f->inside.count; i++)
        top = f->inside.items[i] > top ? f->inside.items[i] : top;
    return start >= end || !f->inside.count ||
           TAUT_PUSH(f->spans, (taut_span){row, start, end, (uint32_t)(top >> 32), (uint32_t)top});
}

static bool scan_rows(taut_frame *frame) {
    taut_filler *const f = &frame->filler;
    const taut_crossing *const all = f->crossings.items;
    bool ok = true;
    for (size_t row = 0, next = 0; ok && row < frame->camera.view.height; row++) {
        for (; ok && next < f->crossings.count && all[next].row == row && all[next].column == 0;
             next++)
            ok = step_over(frame, all[next].chain, &f->at_left_edge);
        f->inside.count = 0;
        for (size_t i = 0; ok && i < f->at_left_edge.count; i++)
            ok = TAUT_PUSH(f->inside, f->at_left_edge.items[i]);
        uint32_t start = 0;
        for (; ok && next < f->crossings.count && all[next].row == row; next++) {
            ok = add_span(f, (uint32_t)row, start, all[next].column - 1U) &&
                 step_over(frame, all[next].chain, &f->inside);
            start = all[next].column - 1U;
        }
        ok = ok && add_span(f, (uint32_t)row, start, frame->camera.view.width);
    }
    return ok;
}

taut_status taut_frame_fill(taut_frame *frame, taut_spans *spans, taut_error *error) {
    taut_filler *const f = &frame->filler;
    *spans = (taut_spans){0};
    if (frame->step != TAUT_STEP_CERTIFIED || !frame->starts.count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s is out of order; call it after taut_frame_draw", __func__);
    f->crossings.count = f->at_left_edge.count = f->spans.count = 0;
    const bool ok = (f->node_has_open_ring || mark_open_rings(frame->lod, f)) &&
                    find_crossings(frame) && sort_crossings(f, &frame->camera.view) &&
                    scan_rows(frame);
    TAUT_TRY(taut_frame_finish(frame, ok, TAUT_STEP_CERTIFIED, error));
    *spans = (taut_spans){f->spans.items, f->spans.count};
    return TAUT_OK;
}
