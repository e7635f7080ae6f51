// Covers the view with blocks, for showing the whole Voronoi diagram.
#include "frame/frame.h"

// Regions are shown out to this many of the grid's pixels at most. Finding the nearest site to a
// block that is farther from all would mean searching much of the map.
static const double FARTHEST_SHOWN = 512;

static double tolerance_in(const taut_frame *frame, taut_box box) {
    const taut_piece piece = taut_camera_piece(&frame->camera, box, TAUT_ANY_CHAIN);
    return taut_frame_tolerance(frame, &piece);
}

// Quarters the block until its pixels are finer than the screen's, as under a tilt they differ.
static bool cover(taut_frame *frame, taut_block_key key) {
    const taut_stencil_block block = taut_block_at(key);
    const taut_box box = taut_block_box(block);
    if (!taut_camera_sees(&frame->camera, box))
        return true;
    const double screen_pixel = taut_camera_piece(&frame->camera, box, TAUT_ANY_CHAIN).pixel_size;
    const bool is_too_coarse = key.grid > taut_grid_finer_than(frame->lod, screen_pixel);
    const double least = tolerance_in(frame, box);
    double most = least;
    for (uint32_t i = 0; i < 4; i++) {
        const taut_point corner = {i % 2 ? box.x1 : box.x0, i / 2 ? box.y1 : box.y0};
        const taut_block_key quarter = {2 * key.column + i % 2, 2 * key.row + i / 2,
                                        (taut_grid)(key.grid - 1)};
        if (!is_too_coarse)
            most = taut_max(most, tolerance_in(frame, taut_box_at(corner)));
        else if (!cover(frame, quarter))
            return false;
    }
    return is_too_coarse ||
           TAUT_PUSH(frame->test.diagram_blocks,
                     (taut_diagram_block){key, taut_min(least / block.pixel_size, FARTHEST_SHOWN),
                                          taut_min(most / block.pixel_size, FARTHEST_SHOWN)});
}

bool taut_frame_queue_diagram(taut_frame *frame) {
    const taut_camera *const camera = &frame->camera;
    const taut_grid grid = taut_grid_finer_than(frame->lod, camera->largest_pixel);
    const double side = TAUT_STENCIL_BLOCK_SIDE * taut_grid_pixel(grid);
    if (camera->largest_pixel > FLT_MAX) // No grid is that coarse, and any map is a dot.
        return true;
    // Blocks are numbered in 64 bits, and a tilt splits them a few times more.
    const taut_box box = taut_box_clamp(camera->bounds, taut_box_pad((taut_box){0}, 0x1p50 * side));
    for (int64_t row = (int64_t)floor(box.y0 / side); (double)row <= box.y1 / side; row++)
        for (int64_t column = (int64_t)floor(box.x0 / side); (double)column <= box.x1 / side;
             column++)
            if (!cover(frame, (taut_block_key){column, row, grid}))
                return false;
    return true;
}
