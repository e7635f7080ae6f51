// The public record of a run, from which any closed subset of its collapses can be replayed. No
// command uses it, and a run knows nothing of it but to list its edits.
#include "taut/harmony.h"

#include "simplify/harmony/run.h"
#include "taut/error.h"

struct taut_history {
    const taut_topology *topology;
    uint32_t count;
    taut_edit *edits;
    taut_history_step *steps;
    taut_indices needs; // Of all steps, one after another.
};

typedef struct {
    taut_history *history;
    const uint32_t *makers;
    taut_index index;  // Of the steps' boxes.
    uint32_t *seen_by; // For each step, one more than the last that found it to be an ancestor.
    taut_indices pending;
} finder;

static taut_move move_of(const taut_history *history, uint32_t number) {
    const taut_history_step *const step = &history->steps[number];
    const taut_vertex_id u = step->removed[step->made != TAUT_NO_VERTEX];
    return (taut_move){taut_history_vertex(history, step->before),
                       taut_history_vertex(history, step->removed[0]),
                       taut_history_vertex(history, u), taut_history_vertex(history, step->after),
                       history->edits[number].p};
}

// Adds the makers to the needs. Their own makers are needed through them, so those nearby are only
// marked, to be left out.
static bool add_makers(finder *f, uint32_t number) {
    const taut_history_step *const steps = f->history->steps;
    bool ok = TAUT_PUSH(f->pending, number);
    while (ok && f->pending.count) {
        const uint32_t heir = f->pending.items[--f->pending.count];
        for (size_t i = 0; ok && i < 3; i++) {
            const uint32_t maker = f->makers[3 * (size_t)heir + i];
            if (maker == TAUT_NONE || f->seen_by[maker] == number + 1 ||
                !taut_box_overlaps(steps[maker].swept, steps[number].swept))
                continue;
            f->seen_by[maker] = number + 1;
            ok = TAUT_PUSH(f->pending, maker) &&
                 (heir != number || TAUT_PUSH(f->history->needs, maker));
        }
    }
    return ok;
}

static bool add_blockers(finder *f, uint32_t number) {
    const taut_history_step *const steps = f->history->steps, *const own = &steps[number];
    const taut_move move = move_of(f->history, number);
    TAUT_EACH_NEAR (item, &f->index, own->swept) {
        const uint32_t other = *item;
        if (other == number || f->seen_by[other] == number + 1 ||
            steps[other].ladder > own->ladder || !taut_box_overlaps(own->swept, steps[other].swept))
            continue;
        const taut_move theirs = move_of(f->history, other);
        if (taut_move_hits_path(&move, &theirs) && !TAUT_PUSH(f->history->needs, other))
            return false;
    }
    return true;
}

// A replayed collapse meets the edges that were there in the run, which it cleared, and the edges
// that a left-out collapse would have removed. So it needs just the makers of its own edges, and
// the collapses whose old paths it would hit. `makers` has three entries for each step, or
// TAUT_NONE.
static bool find_needs(taut_history *history, const uint32_t *makers, int32_t threads) {
    taut_history_step *const steps = history->steps;
    finder f = {history, makers, .seen_by = taut_allocate(history->count, sizeof(uint32_t))};
    bool ok = f.seen_by && TAUT_RESERVE(history->needs, 1) &&
              taut_index_build(&f.index, taut_box_items(&steps->swept, sizeof *steps),
                               history->count, threads);
    for (uint32_t i = 0; ok && i < history->count; i++) {
        const size_t before = history->needs.count;
        ok = add_makers(&f, i) && (steps[i].made == TAUT_NO_VERTEX || add_blockers(&f, i));
        steps[i].need_count = history->needs.count - before;
    }
    for (size_t i = 0, first = 0; ok && i < history->count; first += steps[i++].need_count)
        steps[i].needs = history->needs.items + first;
    taut_index_free(&f.index);
    TAUT_FREE(f.seen_by, f.pending.items);
    return ok;
}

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
    ok = ok && find_needs(history, makers, threads);
    TAUT_FREE(ids, makers);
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

static taut_status check_history_options(const taut_topology *topology,
                                         const taut_simplify_options *options, taut_error *error) {
    if (options->snap.value != 0 || options->drop_smaller_than.value != 0 ||
        options->precision != 0)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "a history cannot snap, drop or round; do that with taut_simplify first");
    const taut_map **const maps = taut_allocate(topology->layer_count, sizeof(taut_map *));
    if (!maps)
        return taut_out_of_memory(error);
    for (size_t layer = 0; layer < topology->layer_count; layer++)
        maps[layer] = topology->layers[layer].map;
    const taut_status status =
        taut_check_simplify_options(maps, topology->layer_count, options, error);
    taut_free((void *)maps);
    return status;
}

taut_status taut_history_build(const taut_topology *topology, const taut_simplify_options *options,
                               taut_history **history, taut_error *error) {
    taut_simplify_options chosen = options ? *options : taut_simplify_defaults();
    chosen.method = TAUT_METHOD_HARMONY;
    *history = NULL;
    TAUT_TRY(check_history_options(topology, &chosen, error));
    taut_simplify_plan plan;
    taut_harmony run = {0};
    bool ok = taut_plan_start(&plan, topology, &chosen,
                              taut_budget_for(&chosen, topology->distinct_count)) &&
              taut_harmony_run(&plan, true, &run) &&
              (*history = taut_allocate(1, sizeof **history));
    if (ok) {
        **history = (taut_history){topology, (uint32_t)run.edits.count, .edits = run.edits.items};
        run.edits.items = NULL;
    }
    taut_harmony_free(&run);
    ok = ok && describe_steps(*history, plan.threads);
    taut_plan_free(&plan);
    if (ok) {
        set_levels(*history);
        return TAUT_OK;
    }
    taut_history_free(*history);
    *history = NULL;
    return taut_out_of_memory(error);
}

void taut_history_free(taut_history *history) {
    if (history)
        TAUT_FREE(history->edits, history->steps, history->needs.items, history);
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
