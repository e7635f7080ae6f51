// Step 4: each leaf's shortest path, by breadth-first search. The graph's nodes are the piece's
// vertices in a tier, and its edges are that tier's own and the surviving shortcuts.
//
// The tier is the one that needs no stencil test. Where nothing is culled, no shortest path leaves
// the piece's own tier, so that smaller graph is searched, and its path is remembered.
#include "frame/frame.h"
#include "taut/error.h"

#include <string.h>

enum { REMEMBERED_NODES = 64, PREFETCH_LEAVES = 8 };

// Nodes are positions in the piece. A shortcut is named by the node that it replaces.
typedef struct {
    uint32_t count;
    uint32_t *first_shortcut; // Of those that start at a node; 0 for none.
    uint32_t *next_shortcut;  // From the same start.
    uint32_t *target;
    uint32_t *reached_from, *queue;
} graph;

static bool survives(const taut_frame *frame, const taut_leaf *leaf, const taut_piece_state *state,
                     uint32_t vertex) {
    const float level = frame->lod->ranks[vertex].level;
    if (frame->lod->tier_of[vertex] > leaf->candidates.id.tier || level > leaf->tolerance)
        return false;
    if (!state->is_tested)
        return level <= taut_untested_level(leaf->candidates.grid);
    return !state->has_culled || !taut_leaf_culls(frame, leaf, vertex);
}

static void add_shortcuts(const taut_frame *frame, const taut_leaf *leaf,
                          const taut_piece_state *state, const uint32_t *vertices, graph *g) {
    memset(g->first_shortcut, 0, g->count * sizeof *g->first_shortcut);
    for (uint32_t node = 1; node + 1 < g->count; node++) {
        if (!survives(frame, leaf, state, vertices[node]))
            continue;
        const taut_rank rank = frame->lod->ranks[vertices[node]];
        uint32_t start = node - 1, end = node + 1;
        while (vertices[start] != rank.before)
            start--;
        while (vertices[end] != rank.after)
            end++;
        g->target[node] = end;
        g->next_shortcut[node] = g->first_shortcut[start];
        g->first_shortcut[start] = node;
    }
}

static void reach(graph *g, uint32_t from, uint32_t node, uint32_t *queued) {
    if (g->reached_from[node] != TAUT_NONE)
        return;
    g->reached_from[node] = from;
    g->queue[(*queued)++] = node;
}

// Writes the vertices of the shortest path, and returns how many.
static uint32_t search(graph *g, const uint32_t *vertices, uint32_t *path) {
    const uint32_t goal = g->count - 1;
    memset(g->reached_from, 0xFF, g->count * sizeof *g->reached_from);
    g->queue[0] = 0;
    for (uint32_t next = 0, queued = 1; g->reached_from[goal] == TAUT_NONE; next++) {
        const uint32_t node = g->queue[next];
        for (uint32_t shortcut = g->first_shortcut[node]; shortcut;
             shortcut = g->next_shortcut[shortcut])
            reach(g, node, g->target[shortcut], &queued);
        reach(g, node, node + 1, &queued);
    }
    uint32_t length = 1;
    for (uint32_t node = goal; node; node = g->reached_from[node])
        length++;
    for (uint32_t node = goal, at = length; at; node = g->reached_from[node])
        path[--at] = vertices[node];
    return length;
}

// Returns the length of the path, which it writes at the end of the frame's.
static size_t search_leaf(taut_frame *frame, const taut_leaf *leaf, const taut_piece_state *state,
                          taut_nodes nodes) {
    const size_t count = nodes.count;
    uint32_t *const scratch = frame->search.items;
    graph g = {nodes.count,         scratch,
               scratch + count,     scratch + 2 * count,
               scratch + 3 * count, scratch + 4 * count};
    add_shortcuts(frame, leaf, state, nodes.vertices, &g);
    return search(&g, nodes.vertices, frame->paths.items + frame->paths.count);
}

// The path stands until the tolerance passes the level of one of the piece's own vertices.
static void remember_path(const taut_lod *lod, const taut_leaf *leaf, taut_nodes nodes,
                          const uint32_t *path, taut_piece_state *state) {
    state->least = 0;
    state->limit = state->lowest_kept = INFINITY;
    state->path_nodes = 0;
    for (uint32_t node = 0; node < nodes.count; node++) {
        const bool is_kept = nodes.vertices[node] == *path;
        path += is_kept;
        state->path_nodes |= (uint64_t)is_kept << node;
        if (lod->tier_of[nodes.vertices[node]] != leaf->candidates.id.tier)
            continue;
        const float level = lod->ranks[nodes.vertices[node]].level;
        if (level <= leaf->tolerance)
            state->least = taut_higher(state->least, level);
        else if (level < state->limit)
            state->limit = level;
        if (is_kept && level < state->lowest_kept)
            state->lowest_kept = level;
    }
}

static size_t recall_path(taut_nodes nodes, uint64_t on_path, uint32_t *path) {
    size_t length = 0;
    for (; on_path; on_path &= on_path - 1)
        path[length++] = nodes.vertices[__builtin_ctzll(on_path)];
    return length;
}

// Marks the vertices between the first and the last as present. `suspects` must have room.
static void keep_vertices(taut_frame *frame, uint32_t tier, const uint32_t *vertices, size_t count,
                          bool may_be_suspect) {
    for (size_t i = 1; i + 1 < count; i++) {
        const uint32_t vertex = vertices[i];
        frame->states[vertex].present_in = frame->number;
        if (may_be_suspect && frame->lod->tier_of[vertex] <= tier &&
            frame->lod->ranks[vertex].level <= frame->ceiling)
            frame->suspects.items[frame->suspects.count++] = vertex;
    }
}

static bool note_passed_over(taut_frame *frame, const taut_leaf *leaf, taut_nodes nodes) {
    bool ok = true;
    for (uint32_t i = 1; ok && i + 1 < nodes.count; i++)
        if (taut_leaf_culls(frame, leaf, nodes.vertices[i]) &&
            !taut_frame_has_vertex(frame, nodes.vertices[i]))
            ok = TAUT_PUSH(frame->passed_over, nodes.vertices[i]);
    return ok;
}

static bool find_path(taut_frame *frame, taut_leaf *leaf) {
    const taut_lod *const lod = frame->lod;
    const taut_piece_id id = leaf->candidates.id;
    taut_piece_state *const state = taut_leaf_state(frame, leaf);
    if (!state->is_tested)
        taut_frame_review(frame, leaf->candidates, state);
    const bool has_culled = state->is_tested && state->has_culled;
    const taut_nodes nodes =
        has_culled ? taut_piece_nodes(lod, id, leaf->candidates.grid)
                   : (taut_nodes){taut_piece_vertices(lod, id), taut_piece_at(lod, id)->count};
    if (!TAUT_RESERVE(frame->search, 5 * (size_t)nodes.count) ||
        !TAUT_RESERVE(frame->paths, nodes.count) || !TAUT_RESERVE(frame->suspects, nodes.count))
        return false;
    uint32_t *const path = frame->paths.items + frame->paths.count;
    const bool is_lasting = state->is_tested && !has_culled && nodes.count <= REMEMBERED_NODES;
    const bool is_known =
        is_lasting && state->least <= leaf->tolerance && leaf->tolerance < state->limit;
    const size_t length = is_known ? recall_path(nodes, state->path_nodes, path)
                                   : search_leaf(frame, leaf, state, nodes);
    if (is_lasting && !is_known)
        remember_path(lod, leaf, nodes, path, state);
    keep_vertices(frame, id.tier, path, length,
                  !is_lasting || state->lowest_kept <= frame->ceiling);
    frame->paths.count += length;
    leaf->path_end = (uint32_t)frame->paths.count;
    return !has_culled || note_passed_over(frame, leaf, nodes);
}

static bool keep_opened(taut_frame *frame, taut_piece_id id) {
    const uint32_t count = taut_piece_at(frame->lod, id)->count;
    if (!TAUT_RESERVE(frame->suspects, count))
        return false;
    // A tier's own levels exceed its tolerance, but for those of vertices that were moved up.
    const bool may_be_suspect =
        id.tier <= frame->lod->last_holder[taut_tier_below(frame->lod, frame->ceiling)];
    keep_vertices(frame, id.tier, taut_piece_vertices(frame->lod, id), count, may_be_suspect);
    return true;
}

static void prefetch_leaf(const taut_frame *frame, size_t leaf) {
    if (leaf >= frame->leaves.count)
        return;
    const taut_piece_id id = frame->leaves.items[leaf].candidates.id;
    __builtin_prefetch(&frame->piece_states[frame->lod->tiers[id.tier].first_piece + id.piece]);
    __builtin_prefetch(taut_piece_vertices(frame->lod, id));
}

taut_status taut_frame_find_paths(taut_frame *frame, taut_error *error) {
    TAUT_TRY(taut_frame_expect(frame, TAUT_STEP_SELECTED, __func__, error));
    taut_frame_settle_batch(frame);
    frame->paths.count = frame->suspects.count = frame->passed_over.count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < frame->opened.count; i++)
        ok = keep_opened(frame, frame->opened.items[i]);
    for (size_t i = 0; ok && i < frame->leaves.count; i++) {
        prefetch_leaf(frame, i + PREFETCH_LEAVES);
        ok = find_path(frame, &frame->leaves.items[i]);
    }
    return taut_frame_finish(frame, ok, TAUT_STEP_PATHS, error);
}
