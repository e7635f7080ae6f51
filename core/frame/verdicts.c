// Most shortcuts are nowhere near another chain, and pass at once. The others are sorted into
// blocks and handed to the rasteriser.
#include "frame/frame.h"
#include "taut/error.h"

// Pieces are taken from the queue until there are this many shortcuts for each block of a batch.
enum { SHORTCUTS_A_BLOCK = 8 };

void taut_stencil_work_free(taut_stencil_work *work) {
    taut_batch_free(&work->batch);
    TAUT_FREE(work->queue.items, work->prefetched.items, work->diagram_blocks.items,
              work->awaited.items, work->in_blocks.items);
}

static uint16_t bit_of(const taut_frame *frame, taut_grid_shortcut shortcut) {
    return taut_verdict_bit(shortcut.grid, frame->lod->ranks[shortcut.vertex].level);
}

// Call taut_frame_touch before mark_tested or cull.
static void mark_tested(taut_frame *frame, taut_grid_shortcut shortcut) {
    taut_vertex_state *const state = &frame->states[shortcut.vertex];
    const uint16_t bit = bit_of(frame, shortcut);
    frame->stats.shortcuts_tested += !(state->tested & bit);
    state->tested |= bit;
}

static void cull(taut_frame *frame, taut_grid_shortcut shortcut) {
    taut_vertex_state *const state = &frame->states[shortcut.vertex];
    const uint16_t bit = bit_of(frame, shortcut);
    frame->stats.shortcuts_culled += !(state->culled & bit);
    state->culled |= bit;
}

// The vertex's verdict bit, or 0 if its shortcut is not one of the candidates.
static uint16_t candidate_bit(const taut_lod *lod, taut_candidates candidates, uint32_t vertex) {
    const float level = lod->ranks[vertex].level;
    return lod->tier_of[vertex] <= candidates.id.tier &&
                   taut_exponent_below(level) <= candidates.octave
               ? taut_verdict_bit(candidates.grid, level)
               : 0;
}

void taut_frame_review(taut_frame *frame, taut_candidates candidates, taut_piece_state *state) {
    const taut_nodes nodes = taut_piece_nodes(frame->lod, candidates.id, candidates.grid);
    state->has_culled = false;
    for (uint32_t i = 1; i + 1 < nodes.count; i++) {
        const uint16_t bit = candidate_bit(frame->lod, candidates, nodes.vertices[i]);
        if (!bit)
            continue;
        if (!(frame->states[nodes.vertices[i]].tested & bit))
            return;
        state->has_culled |= (frame->states[nodes.vertices[i]].culled & bit) != 0;
    }
    state->is_tested = true;
}

static bool is_too_long(taut_stretch stretch, taut_grid grid) {
    return taut_box_longer_side(taut_box_add(taut_box_at(stretch.from), stretch.to)) >
           TAUT_LONGEST_RENDERED * taut_grid_pixel(grid);
}

// Gives the shortcut its verdict, or leaves that to the rasteriser.
static bool start_shortcut(taut_frame *frame, taut_grid_shortcut shortcut, taut_chain_id chain) {
    taut_stretch stretch;
    if (!taut_frame_touch(frame, shortcut.vertex))
        return false;
    if (bit_of(frame, shortcut) == TAUT_BEYOND_TESTING) {
        cull(frame, shortcut);
    } else if (taut_find_doubtful_stretch(frame->lod, shortcut.grid, chain, shortcut.vertex,
                                          &stretch)) {
        if (!is_too_long(stretch, shortcut.grid))
            return TAUT_PUSH(frame->test.awaited, shortcut) &&
                   taut_list_blocks_along(shortcut, chain, stretch, &frame->test.in_blocks);
        cull(frame, shortcut);
    }
    mark_tested(frame, shortcut);
    return true;
}

static bool start_piece(taut_frame *frame, taut_candidates candidates) {
    const taut_lod *const lod = frame->lod;
    const taut_tier_piece *const piece = taut_piece_at(lod, candidates.id);
    const taut_nodes nodes = taut_piece_nodes(lod, candidates.id, candidates.grid);
    for (uint32_t i = 1; i + 1 < nodes.count; i++) {
        const taut_grid_shortcut shortcut = {nodes.vertices[i], candidates.grid};
        const uint16_t bit = candidate_bit(lod, candidates, shortcut.vertex);
        if (bit && !(frame->states[shortcut.vertex].tested & bit) &&
            !start_shortcut(frame, shortcut, piece->chain))
            return false;
    }
    return true;
}

void taut_frame_settle_batch(taut_frame *frame) {
    taut_stencil_work *const work = &frame->test;
    if (work->is_held)
        return;
    work->batch.tested.count = 0;
    if (work->in_blocks_done < work->in_blocks.count)
        return;
    for (size_t i = 0; i < work->awaited.count; i++)
        mark_tested(frame, work->awaited.items[i]);
    work->awaited.count = work->in_blocks.count = work->in_blocks_done = 0;
}

bool taut_frame_queue_tests(taut_frame *frame) {
    taut_stencil_work *const work = &frame->test;
    taut_frame_settle_batch(frame);
    work->queue.count = work->queue_done = work->diagram_blocks.count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < frame->leaves.count; i++) {
        const taut_leaf *const leaf = &frame->leaves.items[i];
        if (!leaf->heeds_stencil)
            continue;
        taut_piece_state *const state = taut_leaf_state(frame, leaf);
        if (!state->is_tested)
            taut_frame_review(frame, leaf->candidates, state);
        ok = state->is_tested || TAUT_PUSH(work->queue, leaf->candidates);
    }
    work->prefetch_due += work->prefetch_share;
    if (work->prefetch_due > work->prefetched.count)
        work->prefetch_due = work->prefetched.count;
    return ok && (!frame->options.stencil || !frame->options.whole_diagram ||
                  taut_frame_queue_diagram(frame));
}

taut_status taut_frame_prefetch(taut_frame *frame, const taut_view *view,
                                const taut_frame_options *options, size_t frames,
                                taut_error *error) {
    taut_stencil_work *const work = &frame->test;
    work->prefetched.count = work->prefetch_due = 0;
    if (!frames || !taut_view_is_valid(view))
        return TAUT_OK;
    TAUT_TRY(taut_frame_select(frame, view, options, error));
    const taut_candidate_queue needed = work->queue;
    work->queue = work->prefetched;
    work->prefetched = needed;
    work->prefetch_share = needed.count / frames + 1;
    frame->step = TAUT_STEP_NONE;
    return TAUT_OK;
}

taut_status taut_frame_foresee(taut_frame *frame, const taut_view *view,
                               const taut_frame_options *options, size_t frames,
                               taut_error *error) {
    return taut_frame_prefetch(frame, view, options, frames, error);
}

// The view's own pieces come first.
static taut_candidates next_piece(taut_stencil_work *work) {
    if (work->queue_done < work->queue.count)
        return work->queue.items[work->queue_done++];
    work->prefetch_due--;
    return work->prefetched.items[--work->prefetched.count];
}

static bool add_shortcut_blocks(taut_frame *frame, size_t max_blocks) {
    taut_stencil_work *const work = &frame->test;
    bool ok = true;
    if (!work->in_blocks.count) {
        while (ok && taut_pieces_waiting(work) &&
               work->in_blocks.count / SHORTCUTS_A_BLOCK < max_blocks)
            ok = start_piece(frame, next_piece(work));
        taut_block_shortcuts_sort(&work->in_blocks);
    }
    while (ok && work->in_blocks_done < work->in_blocks.count &&
           work->batch.blocks.count < max_blocks)
        ok = taut_batch_add_shortcuts(&work->batch, frame->lod, &work->in_blocks,
                                      &work->in_blocks_done);
    return ok;
}

static bool fill_batch(taut_frame *frame, size_t max_blocks) {
    taut_stencil_work *const work = &frame->test;
    taut_batch_clear(&work->batch);
    bool ok = true;
    while (ok && max_blocks && !work->batch.blocks.count) {
        taut_frame_settle_batch(frame);
        if (!work->in_blocks.count && !taut_pieces_waiting(work))
            break;
        ok = add_shortcut_blocks(frame, max_blocks);
    }
    while (ok && !work->batch.shortcuts.count && work->batch.blocks.count < max_blocks &&
           work->diagram_blocks.count)
        ok = taut_batch_add_diagram(&work->batch, frame->lod,
                                    work->diagram_blocks.items[--work->diagram_blocks.count]);
    frame->stats.chains_uncoloured += work->batch.uncoloured_chains;
    return ok;
}

taut_status taut_frame_next_batch(taut_frame *frame, size_t max_blocks, taut_stencil_batch *batch,
                                  taut_error *error) {
    if (frame->test.is_held)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s is out of order; call it after taut_frame_release_batch", __func__);
    *batch = (taut_stencil_batch){.metric = frame->lod->metric};
    TAUT_TRY(taut_frame_expect(frame, TAUT_STEP_SELECTED, __func__, error));
    TAUT_TRY(taut_frame_finish(frame, fill_batch(frame, max_blocks), TAUT_STEP_SELECTED, error));
    const taut_batch *const filled = &frame->test.batch;
    batch->reach = (float)filled->reach;
    batch->blocks = filled->blocks.items;
    batch->block_count = filled->blocks.count;
    batch->sites = filled->sites.items;
    batch->site_count = filled->sites.count;
    batch->shortcuts = filled->shortcuts.items;
    batch->shortcut_count = filled->shortcuts.count;
    return TAUT_OK;
}

const taut_chain_id *taut_frame_site_chains(const taut_frame *frame) {
    return frame->test.batch.site_chains.items;
}

void taut_frame_cull(taut_frame *frame, size_t shortcut) {
    if (shortcut < frame->test.batch.tested.count)
        cull(frame, frame->test.batch.tested.items[shortcut]);
}

void taut_frame_hold_batch(taut_frame *frame) {
    frame->test.is_held = true;
}

void taut_frame_release_batch(taut_frame *frame) {
    frame->test.is_held = false;
    taut_frame_settle_batch(frame);
}
