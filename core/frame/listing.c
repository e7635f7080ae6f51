// What each step of a frame worked on, for showing.
#include "frame/frame.h"
#include "taut/error.h"

static bool add_pair(taut_frame *frame, uint32_t a, uint32_t b) {
    const taut_point *const points = frame->lod->topology->points;
    return TAUT_PUSH(frame->listed, points[a]) && TAUT_PUSH(frame->listed, points[b]);
}

static bool add_edges(taut_frame *frame, const uint32_t *vertices, size_t count) {
    bool ok = true;
    for (size_t i = 1; ok && i < count; i++)
        ok = add_pair(frame, vertices[i - 1], vertices[i]);
    return ok;
}

static bool add_shortcuts(taut_frame *frame, const taut_leaf *leaf, taut_nodes nodes,
                          bool only_culled) {
    const taut_lod *const lod = frame->lod;
    bool ok = true;
    for (uint32_t i = 1; ok && i + 1 < nodes.count; i++) {
        const uint32_t vertex = nodes.vertices[i];
        const taut_rank rank = lod->ranks[vertex];
        if (lod->tier_of[vertex] <= leaf->candidates.id.tier && rank.level <= leaf->tolerance &&
            rank.level > taut_untested_level(leaf->candidates.grid) &&
            (!only_culled || (leaf->heeds_stencil && taut_leaf_culls(frame, leaf, vertex))))
            ok = add_pair(frame, rank.before, rank.after);
    }
    return ok;
}

static bool add_leaf(taut_frame *frame, size_t number, taut_frame_listing listing) {
    const taut_lod *const lod = frame->lod;
    const taut_leaf *const leaf = &frame->leaves.items[number];
    const taut_candidates c = leaf->candidates;
    const uint32_t path_start = number ? leaf[-1].path_end : 0;
    // A piece that has no candidates starts from its path.
    if (listing == TAUT_LIST_PATHS ||
        (listing == TAUT_LIST_TIER &&
         taut_tier_tolerance(lod, c.id.tier + 1) <= taut_untested_level(c.grid)))
        return add_edges(frame, frame->paths.items + path_start, leaf->path_end - path_start);
    const taut_nodes nodes = taut_piece_nodes(lod, c.id, c.grid);
    return listing == TAUT_LIST_TIER
               ? add_edges(frame, nodes.vertices, nodes.count)
               : add_shortcuts(frame, leaf, nodes, listing == TAUT_LIST_CULLED);
}

taut_status taut_frame_list(taut_frame *frame, taut_frame_listing listing, taut_points *points,
                            taut_error *error) {
    *points = (taut_points){0};
    TAUT_TRY(taut_frame_expect(frame, TAUT_STEP_CERTIFIED, __func__, error));
    frame->listed.count = 0;
    bool ok = true;
    for (size_t i = 0; ok && listing == TAUT_LIST_RESTORED && i < frame->restored.count; i++)
        ok = TAUT_PUSH(frame->listed, frame->lod->topology->points[frame->restored.items[i]]);
    for (size_t i = 0; ok && listing != TAUT_LIST_RESTORED && i < frame->leaves.count; i++)
        ok = add_leaf(frame, i, listing);
    TAUT_TRY(taut_frame_finish(frame, ok, TAUT_STEP_CERTIFIED, error));
    *points = (taut_points){frame->listed.items, frame->listed.count};
    return TAUT_OK;
}
