// Step 5: while a left-out vertex's triangle holds a present vertex, restore it and its ancestors.
//
// When none does, the left-out vertices can be removed in ranking order with every triangle empty,
// so the frame is valid. A vertex lies only in triangles of its own level or above. For the screen
// that leaves few suspects: the present vertices no higher than the highest that is left out there.
#include "frame/frame.h"
#include "geometry/predicates.h"
#include "taut/error.h"

// Each restored vertex becomes a suspect, and is then searched for missing ancestors.
static bool restore(taut_frame *frame, uint32_t vertex) {
    if (taut_frame_has_vertex(frame, vertex))
        return true;
    frame->states[vertex].present_in = frame->number;
    return TAUT_PUSH(frame->restored, vertex) && TAUT_PUSH(frame->suspects, vertex);
}

// Restores the piece's own vertices whose triangles hold the suspect, and notes if there are any.
static bool check_piece(taut_frame *frame, taut_piece_id id, uint32_t suspect, bool *is_clear) {
    const taut_lod *const lod = frame->lod;
    const taut_point *const points = lod->topology->points;
    const uint32_t count = taut_piece_at(lod, id)->count, *const vertices =
                                                              taut_piece_vertices(lod, id);
    for (uint32_t i = 1; i + 1 < count; i++) {
        const uint32_t vertex = vertices[i];
        if (lod->tier_of[vertex] != id.tier)
            continue;
        const taut_rank rank = lod->ranks[vertex];
        if (rank.before <= suspect && suspect <= rank.after) // An ancestor, or a corner.
            continue;
        const taut_triangle triangle =
            taut_triangle_of(points[rank.before], points[vertex], points[rank.after]);
        if (!taut_triangle_holds(&triangle, points[suspect]))
            continue;
        *is_clear = false;
        if (!restore(frame, vertex))
            return false;
    }
    return true;
}

static bool check_tier(taut_frame *frame, uint32_t t, uint32_t suspect, bool *is_clear) {
    const taut_tier *const tier = &frame->lod->tiers[t];
    const taut_point p = frame->lod->topology->points[suspect];
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &tier->index, taut_box_at(p));
         taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++)
            if (taut_box_holds(tier->pieces.items[*run.first].box, p) &&
                !check_piece(frame, (taut_piece_id){t, *run.first}, suspect, is_clear))
                return false;
    return true;
}

// Most vertices are in nobody else's triangle. That is remembered, so they are searched for once.
static bool check_suspect(taut_frame *frame, uint32_t suspect, uint32_t last_tier) {
    taut_vertex_state *const state = &frame->states[suspect];
    uint32_t t = state->clear_below ? state->clear_below
                                    : taut_tier_below(frame->lod, frame->lod->ranks[suspect].level);
    for (bool is_clear = true; t <= last_tier; t++) {
        if (!check_tier(frame, t, suspect, &is_clear) ||
            (is_clear && !taut_frame_touch(frame, suspect)))
            return false;
        if (is_clear)
            state->clear_below = (uint8_t)(t + 1);
    }
    return true;
}

// A restored vertex lays its children's shortcuts bare, and those may have been culled.
static bool restore_culled(taut_frame *frame) {
    bool ok = true;
    for (size_t i = 0; ok && frame->restored.count && i < frame->passed_over.count; i++) {
        const taut_rank rank = frame->lod->ranks[frame->passed_over.items[i]];
        if (taut_frame_has_vertex(frame, rank.before) && taut_frame_has_vertex(frame, rank.after))
            ok = restore(frame, frame->passed_over.items[i]);
    }
    return ok;
}

static bool certify(taut_frame *frame, double ceiling) {
    const taut_lod *const lod = frame->lod;
    if (lod->ignores_topology)
        return true;
    const uint32_t last_tier = lod->last_holder[taut_tier_below(lod, ceiling)];
    while (frame->suspects.count) {
        const uint32_t suspect = frame->suspects.items[--frame->suspects.count];
        const taut_rank rank = lod->ranks[suspect];
        if (!restore(frame, rank.before) || !restore(frame, rank.after) ||
            (rank.level <= ceiling && !check_suspect(frame, suspect, last_tier)) ||
            (!frame->suspects.count && !restore_culled(frame)))
            return false;
    }
    taut_indices_sort(&frame->restored);
    return true;
}

taut_status taut_frame_certify(taut_frame *frame, taut_error *error) {
    TAUT_TRY(taut_frame_expect(frame, TAUT_STEP_PATHS, __func__, error));
    return taut_frame_finish(frame, certify(frame, frame->ceiling), TAUT_STEP_CERTIFIED, error);
}

bool taut_frame_certify_everywhere(taut_frame *frame) {
    for (uint32_t vertex = 0; vertex < frame->lod->topology->chain_vertex_count; vertex++)
        if (frame->states[vertex].present_in == frame->number &&
            frame->lod->tier_of[vertex] != TAUT_ALWAYS && !TAUT_PUSH(frame->suspects, vertex))
            return false;
    return certify(frame, INFINITY);
}
