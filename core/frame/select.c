// Step 1: find the visible pieces, and give each a tolerance and a pixel grid.
#include "frame/frame.h"
#include "geometry/metric.h"
#include "taut/error.h"

#include <string.h>

// Pieces this many pixels off screen are selected too. Certification can pass a vertex's effect on
// to a neighbour, and this lets that happen before either comes into view.
static const double MARGIN = 32;

// A leaf's whole length is tested at the screen's resolution, off screen too. So with the stencil
// test, a piece of more pixels than this is opened.
static const double LARGEST_TESTED_PIECE = 4 * TAUT_LONGEST_RENDERED;

// An open chain must fit in a pixel as well, or its dot would leave a gap in the lines it joins.
static bool is_speck(const taut_frame *frame, taut_box box, taut_chain_id chain, bool closed) {
    if (frame->options.keep_specks)
        return false;
    if (!closed && taut_box_longer_side(box) > frame->camera.largest_pixel)
        return false;
    const double size = taut_box_diameter(frame->lod->metric, box);
    const taut_piece piece = taut_camera_piece(&frame->camera, box, chain);
    return (closed || size <= piece.pixel_size) && size <= taut_frame_tolerance(frame, &piece);
}

bool taut_frame_is_speck(const taut_frame *frame, taut_chain_id chain) {
    const taut_chain_root *const root = &frame->lod->roots[chain];
    return is_speck(frame, root->box, chain, root->closed && !root->may_hold_lines);
}

// Recurses once for each tier at most.
static bool select_piece(taut_frame *frame, taut_piece_id id) {
    const taut_lod *const lod = frame->lod;
    const taut_tier_piece *const piece = taut_piece_at(lod, id);
    if (!taut_camera_sees(&frame->camera, piece->box))
        return TAUT_PUSH(frame->unseen, id);
    const taut_piece seen = taut_camera_piece(&frame->camera, piece->box, piece->chain);
    const double tolerance = taut_frame_tolerance(frame, &seen);
    if (piece->below <= tolerance) {
        const taut_grid grid = taut_grid_for(lod, tolerance, seen.pixel_size);
        const double untested = taut_untested_level(grid);
        const bool heeds_stencil = frame->options.stencil && tolerance > untested &&
                                   taut_tier_tolerance(lod, id.tier + 1) > untested;
        if (!heeds_stencil || piece->below <= untested ||
            taut_box_longer_side(piece->box) <= LARGEST_TESTED_PIECE * taut_grid_pixel(grid)) {
            const int16_t octave =
                (int16_t)(heeds_stencil ? taut_exponent_below(taut_min(tolerance, FLT_MAX)) : 0);
            frame->ceiling = taut_max(frame->ceiling, tolerance);
            return TAUT_PUSH(
                frame->leaves,
                (taut_leaf){{id, grid, octave}, piece->chain, tolerance, heeds_stencil, 0});
        }
    }
    bool ok = TAUT_PUSH(frame->opened, id);
    for (uint32_t i = 0; ok && i < piece->child_count; i++)
        ok = select_piece(frame, (taut_piece_id){id.tier - 1, piece->first_child + i});
    return ok;
}

// At a vertex that always stays, since no line passes over that. The middle of the box may be
// ashore.
static bool plot_speck(taut_frame *frame, taut_chain_id chain) {
    return taut_frame_plot(frame, frame->lod->roots[chain].start, true, chain, &frame->dots);
}

static bool select_chain(taut_frame *frame, taut_chain_id chain) {
    const taut_chain_root *const root = &frame->lod->roots[chain];
    if (!taut_box_overlaps(frame->camera.bounds, root->box) ||
        (frame->options.hidden_layers &&
         taut_frame_hides(frame, taut_owners_at(frame->lod->topology, chain))))
        return true;
    if (taut_frame_is_speck(frame, chain))
        return plot_speck(frame, chain);
    frame->walked_in[chain] = frame->number;
    bool ok = true;
    for (uint32_t i = 0; ok && i < root->piece_count; i++)
        ok = select_piece(frame, (taut_piece_id){root->top_tier, root->first_piece + i});
    return ok;
}

static bool plot_cluster(taut_frame *frame, taut_box box, taut_item_run chains) {
    while (frame->options.hidden_layers && chains.first < chains.end &&
           taut_frame_hides(frame, taut_owners_at(frame->lod->topology, *chains.first)))
        chains.first++;
    return chains.first == chains.end ||
           taut_frame_plot(frame, taut_box_centre(box), true, *chains.first, &frame->dots);
}

// A node of the index that fits in a pixel is one dot, however many chains are below it.
static bool select_chains(taut_frame *frame) {
    const taut_index *const index = &frame->lod->chain_index;
    taut_search search;
    taut_index_node node;
    bool ok = true;
    for (taut_search_start(&search, index, frame->camera.bounds);
         ok && taut_search_next(&search, &node);) {
        const taut_box box = taut_index_box(index, node);
        if (!taut_camera_sees(&frame->camera, box))
            continue;
        if (is_speck(frame, box, TAUT_ANY_CHAIN, false)) {
            ok = plot_cluster(frame, box, taut_index_items(index, node));
        } else if (node.height) {
            for (taut_item_run run = taut_index_items(index, node);
                 node.height == 1 && run.first < run.end; run.first++)
                __builtin_prefetch(&frame->lod->roots[*run.first]);
            taut_search_enter(&search, node);
        } else {
            for (taut_item_run run = taut_index_items(index, node); ok && run.first < run.end;
                 run.first++)
                ok = select_chain(frame, *run.first);
        }
    }
    return ok;
}

static void start_frame(taut_frame *frame) {
    if (++frame->number == 0) {
        for (uint32_t vertex = 0; vertex < frame->lod->topology->chain_vertex_count; vertex++)
            frame->states[vertex].present_in = 0;
        memset(frame->walked_in, 0, frame->lod->topology->chain_count * sizeof *frame->walked_in);
        frame->number = 1;
    }
    frame->stats = (taut_frame_stats){0};
    frame->leaves.count = frame->opened.count = frame->unseen.count = frame->restored.count = 0;
    frame->dots.places.count = frame->dots.names.count = frame->starts.count = 0;
    frame->ceiling = 0;
}

taut_status taut_frame_select(taut_frame *frame, const taut_view *view,
                              const taut_frame_options *options, taut_error *error) {
    if (!taut_view_is_valid(view))
        return TAUT_FAIL(
            error, TAUT_ERROR_ARGUMENT,
            "the view's size, centre, pixel size or angles are out of range; see taut/view.h");
    frame->options = options ? *options : taut_frame_defaults();
    // Looking up each chain's layers is slow, so that is spared unless some layer is hidden.
    if (frame->options.hidden_layers &&
        !memchr(frame->options.hidden_layers, true, frame->lod->topology->layer_count))
        frame->options.hidden_layers = NULL;
    frame->camera = taut_camera_of(view, MARGIN);
    start_frame(frame);
    const bool ok =
        taut_frame_clear_pixels(frame) && select_chains(frame) && taut_frame_queue_tests(frame);
    return taut_frame_finish(frame, ok, TAUT_STEP_SELECTED, error);
}
