// Van den Broek, Meulemans, Reimer and Speckmann, Scalable Harmonious Simplification of Isolines
// (2024), in rounds: match the lines, choose the cheapest ladders, validate them, and collapse
// them.
#include "simplify/harmony/round.h"

#include "base/cancel.h"
#include "geometry/predicates.h"
#include "taut/error.h"

enum {
    DEFAULT_SAMPLES = 15,
    DEFAULT_SPLINE_FITS = 2,
    // Rungs that block each other can go only together, so now and then all are tried again.
    ROUNDS_BETWEEN_RETRIES = 8,
};

static const taut_box PLANE = {-1e30, -1e30, 1e30, 1e30}, GLOBE = {-180, -90, 180, 90};

static taut_box world_of(const taut_topology *topology) {
    for (size_t layer = 0; layer < topology->layer_count; layer++)
        if (taut_map_crs(topology->layers[layer].map).lonlat)
            return taut_box_join(GLOBE, topology->bounds);
    return PLANE;
}

static void fix_locked_nodes(const taut_round *round) {
    const taut_box inner = taut_box_pad(GLOBE, -1e-9);
    for (uint32_t i = 0; i < round->plan->topology->chain_vertex_count; i++) {
        taut_node *const node = &round->harmony->lines.nodes[i];
        // A ring that only touches the edge of the globe starts there, with no other junction.
        const bool is_cut = round->world.x1 < PLANE.x1 && !taut_box_holds(inner, node->at) &&
                            i == taut_chain_first(round->plan->topology, node->chain);
        node->is_fixed |= is_cut || round->plan->tolerances[node->chain] == 0;
    }
}

static bool fix_contacts(const taut_round *round) {
    taut_isolines *const lines = &round->harmony->lines;
    taut_indices crossed = {0};
    const bool ok = taut_isolines_fix_contacts(lines, &crossed);
    const taut_indices *const first = crossed.count ? &crossed : &lines->branches;
    if (ok && first->count)
        taut_warn(
            round->plan->options->warn, round->plan->options->context,
            "these are not all isolines: %zu segments cross or touch, and lines branch at %zu "
            "points; those spots stay as they are, the first at %.10g,%.10g",
            crossed.count, lines->branches.count, lines->nodes[first->items[0]].at.x,
            lines->nodes[first->items[0]].at.y);
    taut_free(crossed.items);
    return ok;
}

static bool make_edit(taut_round *round, const taut_edit *edit) {
    taut_harmony *const harmony = round->harmony;
    taut_harmony_apply(harmony, edit);
    round->changed_in[edit->s] = round->changed_in[edit->gone] = round->number;
    if (edit->kept != TAUT_NONE)
        round->changed_in[edit->kept] = round->number;
    return !round->lists_edits || TAUT_PUSH(harmony->edits, *edit);
}

// A lone vertex between fixed ones is on no rung. It can go only if that changes no area.
static bool straighten(taut_round *round) {
    const taut_simplify_plan *const plan = round->plan;
    taut_harmony *const harmony = round->harmony;
    const taut_node *const nodes = harmony->lines.nodes;
    bool ok = true;
    for (size_t i = 0; ok && i < harmony->lines.edges.count && harmony->removed < plan->removals;
         i++) {
        const uint32_t t = harmony->lines.edges.items[i], s = nodes[t].previous, v = nodes[t].next;
        if (nodes[t].is_fixed || !nodes[s].is_fixed || !nodes[v].is_fixed ||
            taut_orient(nodes[s].at, nodes[t].at, nodes[v].at) != 0 ||
            !taut_rule_allows(plan, nodes[t].chain, nodes[s].at, nodes[v].at))
            continue;
        taut_edit edit = {s,           TAUT_NONE,         t, harmony->ladder_count++,
                          nodes[t].at, {harmony->feet[s]}};
        edit.feet[0].passed += harmony->feet[t].passed;
        edit.feet[0].error = taut_max(edit.feet[0].error, harmony->feet[t].error);
        ok = make_edit(round, &edit);
    }
    taut_isolines_refresh(&harmony->lines);
    return ok;
}

// A refused rung is tried again when it or its blocker has changed. This says which others are.
typedef enum { RETRY_NONE, RETRY_BLOCKED, RETRY_ALL } retry;

static taut_edge_state update_edge(const taut_round *round, uint32_t edge, retry retries) {
    const taut_node *const nodes = round->harmony->lines.nodes, *const t = &nodes[edge];
    if (t->is_fixed || nodes[t->next].is_fixed ||
        taut_point_equal(nodes[t->previous].at, nodes[nodes[t->next].next].at))
        return TAUT_EDGE_CLOSED;
    const uint32_t blocker = round->held_by[edge], *const changed_in = round->changed_in;
    if (blocker != TAUT_NONE && retries < (blocker == edge ? RETRY_ALL : RETRY_BLOCKED) &&
        changed_in[blocker] != round->number && changed_in[t->previous] != round->number &&
        changed_in[edge] != round->number && changed_in[t->next] != round->number)
        return TAUT_EDGE_CLOSED;
    round->held_by[edge] = TAUT_NONE;
    return round->states[edge] == TAUT_EDGE_CLOSED || changed_in[edge] == round->number
               ? TAUT_EDGE_FRESH
               : TAUT_EDGE_STEADY;
}

static size_t open_edges(const taut_round *round, retry retries) {
    const taut_indices *const edges = &round->harmony->lines.edges;
    size_t count = 0;
#pragma omp parallel for num_threads(round->plan->threads) if (edges->count > TAUT_WORTH_THREADS)  \
    reduction(+ : count)
    for (size_t i = 0; i < edges->count; i++) {
        const uint32_t edge = edges->items[i];
        round->claimed_by[edge] = TAUT_NONE;
        round->states[edge] = (uint8_t)update_edge(round, edge, retries);
        count += round->states[edge] != TAUT_EDGE_CLOSED;
    }
    return count;
}

// The node that is nearer to the new vertex becomes it, which keeps the index tight.
static taut_edit edit_of(const taut_harmony *harmony, const taut_attempt *attempt) {
    const taut_move *const m = &attempt->move;
    const uint32_t t = attempt->edge, u = harmony->lines.nodes[t].next;
    const bool keeps_t = fabs(m->p.x - m->t.x) + fabs(m->p.y - m->t.y) <=
                         fabs(m->p.x - m->u.x) + fabs(m->p.y - m->u.y);
    return (taut_edit){harmony->lines.nodes[t].previous,
                       keeps_t ? t : u,
                       keeps_t ? u : t,
                       harmony->ladder_count,
                       m->p,
                       {attempt->feet[0], attempt->feet[1]}};
}

static bool collapse_ladder(taut_round *round, size_t ladder) {
    taut_harmony *const harmony = round->harmony;
    const size_t before = harmony->removed;
    bool ok = true;
    for (uint32_t i = round->chosen.items[ladder]; ok && i < round->chosen.items[ladder + 1]; i++) {
        const taut_attempt *const attempt = &round->attempts.items[i];
        if (attempt->is_allowed) {
            const taut_edit edit = edit_of(harmony, attempt);
            ok = make_edit(round, &edit);
        } else {
            round->held_by[attempt->edge] = attempt->blocker;
        }
    }
    harmony->ladder_count += harmony->removed > before;
    return ok;
}

// A ladder goes whole or not at all. One that would pass the budget goes only if no others meet it.
static bool collapse_ladders(taut_round *round) {
    const size_t *const removed = &round->harmony->removed, goal = round->plan->removals;
    size_t spare = SIZE_MAX;
    bool ok = true;
    for (size_t i = 0; ok && i + 1 < round->chosen.count; i++) {
        if (round->gives_way[i])
            continue;
        size_t count = 0;
        for (uint32_t rung = round->chosen.items[i]; rung < round->chosen.items[i + 1]; rung++)
            count += round->attempts.items[rung].is_allowed;
        if (*removed + count <= goal)
            ok = collapse_ladder(round, i);
        else if (spare == SIZE_MAX)
            spare = i;
    }
    return ok && (spare == SIZE_MAX || *removed == goal || collapse_ladder(round, spare));
}

// A round takes time in proportion to the open edges, and those dwindle by a steady share.
static double share_done(const taut_round *round, size_t open) {
    const double all = round->plan->topology->chain_vertex_count;
    return taut_max((double)round->harmony->removed / (double)round->plan->removals,
                    1 - (double)open / all);
}

static bool run_rounds(taut_round *round) {
    const taut_simplify_options *const options = round->plan->options;
    taut_harmony *const harmony = round->harmony;
    size_t removed_at_retry = harmony->removed;
    double done = 0;
    for (size_t open = 1; harmony->removed < round->plan->removals;) {
        retry retries = RETRY_NONE;
        if (harmony->removed > removed_at_retry &&
            (!open || round->number % ROUNDS_BETWEEN_RETRIES == 0)) {
            retries = RETRY_BLOCKED;
            removed_at_retry = harmony->removed;
        } else if (!open && !round->is_stuck && round->plan->removals != SIZE_MAX) {
            retries = RETRY_ALL; // A budget comes before harmony.
            round->is_stuck = true;
        } else if (!open) {
            break;
        }
        open = open_edges(round, retries);
        round->number++;
        done = taut_max(done, share_done(round, open));
        if (options->progress)
            options->progress(options->context, "simplifying", done);
        if (!open)
            continue;
        taut_matching_update(&round->matching, &harmony->lines, round->states,
                             !round->options.no_ladders);
        if (taut_is_cancelled() || !taut_round_choose(round) || !taut_round_validate(round) ||
            !collapse_ladders(round))
            return false;
        taut_isolines_refresh(&harmony->lines);
    }
    return true;
}

static bool allocate_round(taut_round *r) {
    const size_t count = r->plan->topology->point_count;
    r->states = taut_allocate(count, sizeof *r->states);
    r->held_by = taut_allocate(count, sizeof *r->held_by);
    r->changed_in = taut_allocate(count, sizeof *r->changed_in);
    r->claimed_by = taut_allocate(count, sizeof *r->claimed_by);
    r->grades = taut_allocate(count, sizeof *r->grades);
    r->queue = taut_allocate(count, sizeof *r->queue);
    r->gives_way = taut_allocate(count, sizeof *r->gives_way);
    if (!r->states || !r->held_by || !r->changed_in || !r->claimed_by || !r->grades || !r->queue ||
        !r->gives_way)
        return false;
    for (size_t i = 0; i < count; i++)
        r->held_by[i] = r->claimed_by[i] = TAUT_NONE;
    return taut_matching_create(&r->matching, &r->harmony->lines);
}

static void free_round(taut_round *r) {
    TAUT_FREE(r->states, r->held_by, r->changed_in, r->claimed_by, r->grades, r->queue,
              r->gives_way, r->attempts.items, r->chosen.items);
    taut_matching_free(&r->matching);
}

bool taut_harmony_run(const taut_simplify_plan *plan, bool lists_edits, taut_harmony *harmony) {
    taut_round round = {plan,
                        harmony,
                        plan->options->harmony,
                        world_of(plan->topology),
                        .number = 1,
                        .lists_edits = lists_edits};
    if (!round.options.samples)
        round.options.samples = DEFAULT_SAMPLES;
    if (!round.options.spline_fits)
        round.options.spline_fits = DEFAULT_SPLINE_FITS;
    bool ok = taut_harmony_start(harmony, plan->topology, plan->threads) &&
              allocate_round(&round) && fix_contacts(&round);
    if (ok)
        fix_locked_nodes(&round);
    ok = ok && straighten(&round) && run_rounds(&round) && straighten(&round);
    free_round(&round);
    return ok;
}
