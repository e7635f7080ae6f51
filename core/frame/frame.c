// A frame's life, and the order of its steps.
#include "frame/frame.h"

#include "taut/error.h"

taut_frame_options taut_frame_defaults(void) {
    return (taut_frame_options){0};
}

taut_status taut_frame_create(const taut_lod *lod, taut_frame **frame, taut_error *error) {
    taut_frame *const created = taut_allocate(1, sizeof *created);
    *frame = NULL;
    if (!created ||
        !(created->walked_in =
              taut_allocate(lod->topology->chain_count, sizeof *created->walked_in)) ||
        !(created->states =
              taut_allocate(lod->topology->chain_vertex_count, sizeof *created->states)) ||
        !(created->piece_states = taut_allocate(lod->piece_count, sizeof *created->piece_states))) {
        taut_frame_free(created);
        return taut_out_of_memory(error);
    }
    created->lod = lod;
    created->generation = 1;
    *frame = created;
    return TAUT_OK;
}

void taut_frame_free(taut_frame *frame) {
    if (!frame)
        return;
    taut_stencil_work_free(&frame->test);
    taut_filler_free(&frame->filler);
    TAUT_FREE(frame->states, frame->touched.items, frame->piece_states, frame->leaves.items,
              frame->opened.items, frame->unseen.items, frame->walked_in, frame->dots.places.items,
              frame->dots.names.items, frame->taken.items, frame->passed_over.items,
              frame->paths.items, frame->search.items, frame->suspects.items, frame->restored.items,
              frame->vertices.items, frame->points.places.items, frame->points.names.items,
              frame->listed.items, frame->vertex_numbers.items, frame->strip_chains.items,
              frame->starts.items, frame);
}

void taut_frame_forget(taut_frame *frame) {
    for (size_t i = 0; i < frame->touched.count; i++)
        frame->states[frame->touched.items[i]] = (taut_vertex_state){0};
    frame->touched.count = 0;
    frame->generation++;
    taut_stencil_work *const work = &frame->test;
    work->prefetched.count = work->awaited.count = work->batch.tested.count = 0;
    work->in_blocks.count = work->in_blocks_done = work->prefetch_due = 0;
    frame->step = TAUT_STEP_NONE;
}

taut_status taut_frame_expect(const taut_frame *frame, taut_step expected, const char *function,
                              taut_error *error) {
    static const char *const after[] = {"", "taut_frame_select", "taut_frame_find_paths",
                                        "taut_frame_certify"};
    if (frame->step == expected)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s is out of order; call it after %s", function,
                     after[expected]);
}

taut_status taut_frame_finish(taut_frame *frame, bool ok, taut_step reached, taut_error *error) {
    if (!ok) {
        taut_frame_forget(frame); // Some shortcuts may be awaited without all their blocks.
        return taut_out_of_memory(error);
    }
    frame->step = reached;
    return TAUT_OK;
}

taut_frame_stats taut_frame_statistics(const taut_frame *frame) {
    taut_frame_stats stats = frame->stats;
    stats.pieces = frame->leaves.count;
    const taut_stencil_work *const work = &frame->test;
    stats.blocks_pending = taut_pieces_waiting(work) +
                           (work->in_blocks.count - work->in_blocks_done) +
                           work->diagram_blocks.count + work->is_held;
    stats.vertices_restored = frame->restored.count;
    return stats;
}

static bool has_ring(const void *frame, taut_chain_id chain) {
    return ((const taut_frame *)frame)->lod->roots[chain].may_hold_lines ||
           !taut_frame_is_speck(frame, chain);
}

taut_status taut_frame_export(taut_frame *frame, size_t layer, taut_map **map, taut_error *error) {
    const taut_topology *const topology = frame->lod->topology;
    *map = NULL;
    TAUT_TRY(taut_frame_expect(frame, TAUT_STEP_CERTIFIED, __func__, error));
    if (layer >= topology->layer_count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "there is no layer %zu; the topology has %zu",
                         layer, topology->layer_count);
    TAUT_TRY(
        taut_frame_finish(frame, taut_frame_certify_everywhere(frame), TAUT_STEP_CERTIFIED, error));
    bool *const kept = taut_allocate(topology->chain_vertex_count, sizeof *kept);
    if (!kept)
        return taut_out_of_memory(error);
    for (uint32_t vertex = 0; vertex < topology->chain_vertex_count; vertex++)
        kept[vertex] = taut_frame_has_vertex(frame, vertex);
    const taut_selection selection = {kept, has_ring, frame, NULL};
    const taut_status status = taut_topology_export(topology, layer, &selection, map, error);
    free(kept);
    return status;
}
