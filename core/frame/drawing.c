// Step 6, up to the rasteriser: the certified paths as strips, and the dots and points by pixel.
#include "frame/frame.h"
#include "taut/error.h"

#include <string.h>

bool taut_frame_clear_pixels(taut_frame *frame) {
    const size_t words = (size_t)frame->camera.view.width * frame->camera.view.height / 64 + 1;
    if (!TAUT_RESERVE(frame->taken, words))
        return false;
    memset(frame->taken.items, 0, words * sizeof *frame->taken.items);
    return true;
}

bool taut_frame_plot(taut_frame *frame, taut_point position, bool snap, uint32_t name,
                     taut_plot *plot) {
    const taut_view *const view = &frame->camera.view;
    taut_point at;
    if (!taut_camera_project(&frame->camera, position, &at) ||
        !(at.x >= 0 && at.x < view->width && at.y >= 0 && at.y < view->height))
        return true;
    const uint32_t x = (uint32_t)at.x, y = (uint32_t)at.y, pixel = y * view->width + x;
    uint64_t *const word = &frame->taken.items[pixel / 64];
    const uint64_t bit = UINT64_C(1) << pixel % 64;
    if (*word & bit)
        return true;
    *word |= bit;
    return TAUT_PUSH(plot->places, snap ? (taut_point){x + 0.5, y + 0.5} : at) &&
           TAUT_PUSH(plot->names, name);
}

static bool plot_points(taut_frame *frame) {
    const taut_index *const index = &frame->lod->point_index;
    const taut_point *const points = taut_topology_points(frame->lod->topology).items;
    const taut_camera *const camera = &frame->camera;
    taut_search search;
    taut_index_node node;
    bool ok = !index->count || taut_frame_clear_pixels(frame);
    for (taut_search_start(&search, index, camera->bounds);
         ok && taut_search_next(&search, &node);) {
        const taut_box box = taut_index_box(index, node);
        const bool fits_a_pixel =
            taut_box_longer_side(box) <= taut_camera_piece(camera, box, TAUT_ANY_CHAIN).pixel_size;
        if (node.height && !fits_a_pixel) {
            taut_search_enter(&search, node);
            continue;
        }
        for (taut_item_run run = taut_index_items(index, node); ok && run.first < run.end;
             run.first++) {
            if (frame->options.hidden_layers &&
                taut_frame_hides(frame,
                                 taut_topology_point_owners(frame->lod->topology, *run.first)))
                continue;
            if (taut_camera_sees(camera, taut_box_at(points[*run.first])))
                ok = taut_frame_plot(frame, points[*run.first], false, *run.first, &frame->points);
            if (fits_a_pixel)
                break;
        }
    }
    return ok;
}

// Appends a path but for its first vertex, with the restored vertices in their places.
static bool append_path(taut_frame *frame, const uint32_t *path, size_t length) {
    const taut_indices restored = frame->restored;
    taut_indices *const numbers = &frame->vertex_numbers;
    size_t next = taut_lower_bound(restored.items, restored.count, path[0] + 1);
    if (!TAUT_RESERVE(*numbers, length + restored.count - next))
        return false;
    for (size_t i = 1; i < length; i++) {
        for (; next < restored.count && restored.items[next] < path[i]; next++)
            numbers->items[numbers->count++] = restored.items[next];
        numbers->items[numbers->count++] = path[i];
    }
    return true;
}

static bool join_strips(taut_frame *frame) {
    taut_indices *const numbers = &frame->vertex_numbers;
    uint32_t path_start = 0, last_vertex = TAUT_NONE;
    for (size_t i = 0; i < frame->leaves.count; i++) {
        const uint32_t *const path = frame->paths.items + path_start;
        const uint32_t length = frame->leaves.items[i].path_end - path_start;
        if (path[0] != last_vertex &&
            !(TAUT_PUSH(frame->starts, (uint32_t)numbers->count) && TAUT_PUSH(*numbers, path[0]) &&
              TAUT_PUSH(frame->strip_chains, frame->leaves.items[i].chain)))
            return false;
        if (!append_path(frame, path, length))
            return false;
        last_vertex = path[length - 1];
        path_start += length;
    }
    if (!TAUT_RESERVE(frame->vertices, numbers->count))
        return false;
    for (; frame->vertices.count < numbers->count; frame->vertices.count++)
        frame->vertices.items[frame->vertices.count] =
            frame->lod->topology->points[numbers->items[frame->vertices.count]];
    return TAUT_PUSH(frame->starts, (uint32_t)numbers->count);
}

taut_status taut_frame_draw(taut_frame *frame, taut_drawing *drawing, taut_error *error) {
    *drawing = (taut_drawing){0};
    TAUT_TRY(taut_frame_expect(frame, TAUT_STEP_CERTIFIED, __func__, error));
    frame->vertices.count = frame->vertex_numbers.count = frame->starts.count =
        frame->strip_chains.count = 0;
    frame->points.places.count = frame->points.names.count = 0;
    TAUT_TRY(taut_frame_finish(frame, join_strips(frame) && plot_points(frame), TAUT_STEP_CERTIFIED,
                               error));
    *drawing = (taut_drawing){.vertices = {frame->vertices.items, frame->vertices.count},
                              .starts = frame->starts.items,
                              .strip_count = frame->strip_chains.count,
                              .dots = {frame->dots.places.items, frame->dots.places.count},
                              .points = {frame->points.places.items, frame->points.places.count},
                              .vertex_numbers = frame->vertex_numbers.items,
                              .strip_chains = frame->strip_chains.items,
                              .dot_chains = frame->dots.names.items,
                              .point_indices = frame->points.names.items};
    return TAUT_OK;
}
