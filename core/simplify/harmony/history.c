#include "simplify/harmony/history.h"

#include "base/error.h"

// What each node is, as the edits are replayed.
typedef struct {
    taut_vertex_id vertex;
    uint32_t maker; // The step that made its edge, or TAUT_NONE.
} identity;

static taut_history_step replay(const taut_history *history, uint32_t number, taut_harmony *state,
                                identity *ids, uint32_t makers[3]) {
    const taut_edit *const edit = &history->edits[number];
    const taut_node *const nodes = state->lines.nodes;
    const bool moves = edit->kept != TAUT_NONE;
    const uint32_t s = edit->s, t = nodes[s].next, u = moves ? nodes[t].next : t, v = nodes[u].next;
    const taut_history_step step = {
        .chain = nodes[s].chain,
        .ladder = edit->ladder,
        .before = ids[s].vertex,
        .removed = {ids[t].vertex, moves ? ids[u].vertex : TAUT_NO_VERTEX},
        .after = ids[v].vertex,
        .made = moves ? history->topology->point_count + number : TAUT_NO_VERTEX,
        .swept = taut_move_box(
            &(taut_move){nodes[s].at, nodes[t].at, nodes[u].at, nodes[v].at, edit->p}),
        .error = taut_max(edit->feet[0].error, edit->feet[1].error)};
    makers[0] = ids[s].maker;
    makers[1] = ids[t].maker;
    makers[2] = ids[u].maker;
    ids[s].maker = number;
    if (moves)
        ids[edit->kept] = (identity){step.made, number};
    taut_harmony_apply(state, edit);
    return step;
}

static bool describe_steps(taut_history *history, int32_t threads) {
    const taut_topology *const topology = history->topology;
    taut_harmony state;
    identity *const ids = taut_allocate(topology->chain_vertex_count, sizeof *ids);
    uint32_t *const makers = taut_allocate(3 * (size_t)history->count, sizeof *makers);
    history->steps = taut_allocate(history->count, sizeof *history->steps);
    bool ok = taut_harmony_start(&state, topology, threads) && ids && makers && history->steps;
    for (uint32_t node = 0; ok && node < topology->chain_vertex_count; node++)
        ids[node] = (identity){node, TAUT_NONE};
    for (uint32_t i = 0; ok && i < history->count; i++)
        history->steps[i] = replay(history, i, &state, ids, makers + 3 * (size_t)i);
    taut_harmony_free(&state);
    ok = ok && taut_history_find_needs(history, makers, threads);
    free(ids);
    free(makers);
    return ok;
}

static uint32_t end_of_ladder(const taut_history *history, uint32_t first) {
    uint32_t end = first;
    while (end < history->count && history->steps[end].ladder == history->steps[first].ladder)
        end++;
    return end;
}

// A ladder's collapses share one level, so that every threshold keeps its lines in harmony.
static void set_levels(taut_history *history) {
    taut_history_step *const steps = history->steps;
    for (uint32_t first = 0; first < history->count;) {
        const uint32_t end = end_of_ladder(history, first);
        double level = 0;
        for (uint32_t i = first; i < end; i++) {
            level = taut_max(level, steps[i].error);
            for (size_t need = 0; need < steps[i].need_count; need++)
                level = taut_max(level, steps[steps[i].needs[need]].level);
        }
        for (; first < end; first++)
            steps[first].level = level;
    }
}

taut_history *taut_history_of(taut_harmony_plan plan) {
    taut_history *const history = taut_allocate(1, sizeof *history);
    if (!history)
        return NULL;
    taut_harmony harmony;
    plan.keeps_history = true;
    const bool ok = taut_harmony_run(&plan, &harmony);
    *history =
        (taut_history){plan.topology, (uint32_t)harmony.edits.count, .edits = harmony.edits.items};
    harmony.edits.items = NULL;
    taut_harmony_free(&harmony);
    if (!ok || !describe_steps(history, plan.threads)) {
        taut_history_free(history);
        return NULL;
    }
    set_levels(history);
    return history;
}

void taut_history_free(taut_history *history) {
    if (history)
        taut_free_all(
            (void *const[]){history->edits, history->steps, history->needs.items, history}, 4);
}

size_t taut_history_count(const taut_history *history) {
    return history->count;
}

const taut_history_step *taut_history_at(const taut_history *history, size_t index) {
    return &history->steps[index];
}

taut_point taut_history_vertex(const taut_history *history, taut_vertex_id vertex) {
    const taut_topology *const topology = history->topology;
    return vertex < topology->point_count ? topology->points[vertex]
                                          : history->edits[vertex - topology->point_count].p;
}

static bool lacks_a_need(const taut_history_step *step, const bool *chosen) {
    for (size_t i = 0; i < step->need_count; i++)
        if (!chosen[step->needs[i]])
            return true;
    return false;
}

void taut_history_close(const taut_history *history, bool *chosen) {
    for (uint32_t first = 0, end; first < history->count; first = end) {
        end = end_of_ladder(history, first);
        for (bool has_changed = true; has_changed;) {
            has_changed = false;
            for (uint32_t i = first; i < end; i++)
                if (chosen[i] && lacks_a_need(&history->steps[i], chosen)) {
                    chosen[i] = false;
                    has_changed = true;
                }
        }
    }
}

taut_status taut_history_export(const taut_history *history, const bool *chosen, size_t layer,
                                taut_map **map, taut_error *error) {
    *map = NULL;
    for (uint32_t i = 0; i < history->count; i++)
        if (chosen[i] && lacks_a_need(&history->steps[i], chosen))
            return TAUT_FAIL(
                error, TAUT_ERROR_ARGUMENT,
                "collapse %u needs one that is not chosen; call taut_history_close first", i);
    taut_harmony state;
    const bool ok = taut_harmony_start(&state, history->topology, 1);
    for (uint32_t i = 0; ok && i < history->count; i++)
        if (chosen[i])
            taut_harmony_apply(&state, &history->edits[i]);
    const taut_status status =
        ok ? taut_harmony_export(&state, layer, map, error) : taut_out_of_memory(error);
    taut_harmony_free(&state);
    return status;
}
