// Each chosen ladder is tested by itself against the map as the round found it, and then its new
// edges against those of cheaper ladders. Nothing is changed meanwhile, so threads need no order.
//
// A ladder's rungs move at once: one may take the place that another leaves. That lets lines that
// nearly touch be simplified at all, since a collapse that keeps the area bulges both ways.
#include "simplify/harmony/round.h"

#include "base/cancel.h"
#include "geometry/meeting.h"
#include "simplify/harmony/alignment.h"
#include "simplify/harmony/placement.h"

static const double TINY = 1e-100; // A map reads smaller coordinates as 0.

// The vertices that must go to make up for a radian of alignment that is lost where a ladder is
// cut.
static const double CUT_PRICE = 8;

static uint32_t blocker_outside(const taut_round *round, const taut_attempt *attempt) {
    const taut_isolines *const lines = &round->harmony->lines;
    const uint32_t *const own = round->chosen.items + attempt->ladder;
    TAUT_EACH_NEAR (item, &lines->index, attempt->box) {
        const taut_edge edge = taut_indexed_edge(lines, item);
        if (!taut_box_overlaps(attempt->box, taut_segment_box(edge.a, edge.b)))
            continue;
        const uint32_t claim = round->claimed_by[*item];
        if ((claim < own[0] || claim >= own[1]) && taut_move_hits(&attempt->move, edge))
            return *item;
    }
    return TAUT_NONE;
}

// Rungs that share an end are not let into each other's place, as they could swap order round it.
static uint32_t blocker_inside(const taut_attempt *rungs, size_t count,
                               const taut_attempt *attempt) {
    for (const taut_attempt *other = rungs; other < rungs + count; other++) {
        if (other == attempt || !taut_box_overlaps(attempt->box, other->box))
            continue;
        if (other->is_allowed && taut_moves_clash(&attempt->move, &other->move))
            return other->edge;
        if ((!other->is_allowed || taut_moves_share_an_end(&attempt->move, &other->move)) &&
            taut_move_hits_path(&attempt->move, &other->move))
            return other->edge;
    }
    return TAUT_NONE;
}

static bool try_place(const taut_round *round, taut_attempt *attempt, taut_point place) {
    const taut_simplify_plan *const plan = round->plan;
    const taut_harmony *const harmony = round->harmony;
    const taut_chain_id chain = harmony->lines.nodes[attempt->edge].chain;
    taut_move *const move = &attempt->move;
    if (!taut_box_holds(round->world, place))
        return false;
    move->p = (taut_point){fabs(place.x) < TINY ? 0 : place.x, fabs(place.y) < TINY ? 0 : place.y};
    attempt->box = taut_move_box(move);
    if (taut_move_folds(move) ||
        taut_collapse_error(&harmony->lines, harmony->feet, &plan->metric, attempt->edge, move->p,
                            plan->tolerances[chain], attempt->feet) > plan->tolerances[chain])
        return false;
    if (!taut_rule_allows(plan, chain, move->s, move->p) ||
        !taut_rule_allows(plan, chain, move->p, move->v))
        return false;
    const uint32_t blocker = blocker_outside(round, attempt);
    if (blocker != TAUT_NONE)
        attempt->blocker = blocker;
    return blocker == TAUT_NONE;
}

// Goes on to the next place that nothing outside the ladder forbids.
static void try_other_places(const taut_round *round, taut_attempt *attempt) {
    taut_point places[TAUT_OTHER_PLACES];
    attempt->move.p = attempt->wanted;
    const size_t count = taut_other_places(&attempt->move, places);
    attempt->is_allowed = false;
    while (!attempt->is_allowed && attempt->tried < count)
        attempt->is_allowed = try_place(round, attempt, places[attempt->tried++]);
}

static void place_ladder(const taut_round *round, taut_attempt *rungs, size_t count) {
    const taut_node *const nodes = round->harmony->lines.nodes;
    uint32_t sides[TAUT_MAX_RUNGS];
    taut_point places[TAUT_MAX_RUNGS];
    sides[0] = rungs[0].side;
    for (size_t i = 1; i < count; i++)
        sides[i] = rungs[i].side;
    taut_place_ladder(nodes, sides, count, &round->options, places);
    if (round->options.collapse == TAUT_COLLAPSE_HYBRID)
        taut_adjust_ladder(nodes, round->matching.facing, sides, count, places);
    for (size_t i = 0; i < count; i++) {
        rungs[i].wanted = places[i];
        rungs[i].move = taut_move_of(nodes, rungs[i].edge);
        rungs[i].box = taut_move_box(&rungs[i].move);
        rungs[i].blocker = rungs[i].edge;
        rungs[i].tried = 0;
    }
}

// The alignment that a collapse would lose, if the edge that `side` faces is out of bounds and so
// will not follow. `next` is the ladder's rung there, or NULL.
static double loss_at(const taut_round *round, const taut_move *m, uint32_t side,
                      const taut_attempt *next) {
    const uint32_t faced = round->matching.facing[side];
    if (faced == TAUT_NONE || (next ? next->blocker : round->held_by[faced / 2]) != faced / 2)
        return 0;
    const taut_caps caps = taut_caps_of(round->harmony->lines.nodes, faced);
    const taut_corner p = taut_corner_of(m->s, m->p, m->v), t = taut_corner_of(m->s, m->t, m->u),
                      u = taut_corner_of(m->t, m->u, m->v);
    return taut_misalignment_with(&caps, &p) -
           (taut_misalignment_with(&caps, &t) + taut_misalignment_with(&caps, &u)) / 2;
}

// Holds back a short piece of a ladder if its collapse would spoil the alignment. Otherwise a run
// to a tolerance would end by picking every ladder apart, for a few more vertices.
static void hold_short_pieces(const taut_round *round, taut_attempt *rungs, size_t count) {
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && rungs[end].is_allowed)
            end++;
        if (end == first)
            continue;
        const taut_attempt *const bottom = &rungs[first], *const top = &rungs[end - 1];
        const double loss =
            loss_at(round, &bottom->move, bottom->side ^ 1, first ? bottom - 1 : NULL) +
            loss_at(round, &top->move, top->side, end < count ? top + 1 : NULL);
        for (size_t i = first; CUT_PRICE * loss > (double)(end - first) && i < end; i++) {
            rungs[i].is_allowed = false;
            rungs[i].blocker = rungs[i].edge;
        }
    }
}

static void validate_ladder(const taut_round *round, taut_attempt *rungs, size_t count) {
    place_ladder(round, rungs, count);
    for (taut_attempt *attempt = rungs; attempt < rungs + count; attempt++) {
        attempt->is_allowed = try_place(round, attempt, attempt->wanted);
        if (!attempt->is_allowed &&
            (count == 1 || attempt->blocker != attempt->edge || round->is_stuck))
            try_other_places(round, attempt);
    }
    if (!round->is_stuck)
        hold_short_pieces(round, rungs, count);
    // A rung that stays can hold back its neighbours in turn, so passes go up and down the ladder.
    for (bool has_changed = count > 1, upwards = true; has_changed; upwards = !upwards) {
        has_changed = false;
        for (size_t i = 0; i < count; i++) {
            taut_attempt *const attempt = &rungs[upwards ? i : count - 1 - i];
            for (uint32_t blocker; attempt->is_allowed &&
                                   (blocker = blocker_inside(rungs, count, attempt)) != TAUT_NONE;
                 has_changed = true) {
                attempt->blocker = blocker;
                try_other_places(round, attempt);
            }
        }
    }
}

static bool clashes_with_cheaper(const taut_attempt *attempts, const taut_index *index,
                                 const taut_attempt *attempt) {
    TAUT_EACH_NEAR (item, index, attempt->box) {
        const taut_attempt *const other = &attempts[*item];
        if (other < attempt && taut_box_overlaps(attempt->box, other->box) &&
            other->ladder != attempt->ladder && other->is_allowed &&
            taut_moves_clash(&attempt->move, &other->move))
            return true;
    }
    return false;
}

bool taut_round_validate(taut_round *round) {
    taut_attempt *const attempts = round->attempts.items;
    const uint32_t *const starts = round->chosen.items;
    const size_t count = round->chosen.count - 1;
    const int32_t threads =
        round->harmony->lines.edges.count > TAUT_WORTH_THREADS ? round->plan->threads : 1;
    taut_cancellation *const cancellation = taut_current_cancellation();
#pragma omp parallel for num_threads(threads) schedule(dynamic, 32)
    for (size_t i = 0; i < count; i++)
        if (!taut_has_come(cancellation))
            validate_ladder(round, attempts + starts[i], starts[i + 1] - starts[i]);
    if (taut_has_come(cancellation))
        return false;
    taut_index index;
    const bool ok = taut_index_build(&index, taut_box_items(attempts, sizeof *attempts),
                                     starts[count], threads);
#pragma omp parallel for num_threads(threads) schedule(dynamic, 64)
    for (size_t i = 0; i < count; i++) {
        bool gives_way = false;
        for (uint32_t rung = starts[i]; ok && !gives_way && rung < starts[i + 1]; rung++)
            gives_way = attempts[rung].is_allowed &&
                        clashes_with_cheaper(attempts, &index, &attempts[rung]);
        round->gives_way[i] = gives_way;
    }
    taut_index_free(&index);
    return ok;
}
