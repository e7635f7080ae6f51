// The empty-triangle test of Gruppi et al. (2015), with the border counted as inside.
#include "lod/thinning.h"

#include "base/threads.h"
#include "topology/positions.h"

typedef struct {
    const taut_thinning *thinning;
    taut_point from, to; // The shortcut.
    taut_clearance result;
} attempt;

static void link_chain(taut_thinning *t, taut_chain_id chain, bool is_fixed) {
    const uint32_t first = taut_chain_first(t->topology, chain),
                   last = taut_chain_last(t->topology, chain);
    for (uint32_t vertex = first; vertex <= last; vertex++) {
        t->ranks[vertex] = (taut_rank){vertex - (vertex > first), vertex + (vertex < last), 0};
        t->flags[vertex] = is_fixed || vertex == first || vertex == last ? TAUT_VERTEX_FIXED : 0;
        t->inner.items[vertex] = vertex;
    }
    t->flags[first] |= TAUT_VERTEX_END;
    t->flags[last] |= TAUT_VERTEX_END;
}

static bool match_ends(taut_thinning *t, int32_t threads) {
    const taut_topology *const topology = t->topology;
    const uint32_t chains = topology->chain_count;
    taut_point *const keys = taut_allocate(2 * (size_t)chains, sizeof *keys);
    for (uint32_t end = 0; keys && end < 2 * chains; end++)
        keys[end] = topology->points[taut_chain_end(topology, end)];
    uint32_t *const stand_ins = t->end_stand_ins =
        keys ? taut_first_occurrences(keys, 2 * chains, threads) : NULL;
    for (uint32_t end = 0; stand_ins && end < 2 * chains; end++) {
        if (stand_ins[end] != end)
            t->flags[taut_chain_end(topology, end)] |= TAUT_VERTEX_STOOD_FOR;
        stand_ins[end] = taut_chain_end(topology, stand_ins[end]);
    }
    // Chains run from their lesser end, so twins have equal pairs of stand-ins.
    for (size_t chain = 0; stand_ins && chain < chains; chain++)
        keys[chain] = (taut_point){stand_ins[2 * chain], stand_ins[2 * chain + 1]};
    t->twin_of = stand_ins ? taut_first_occurrences(keys, chains, threads) : NULL;
    t->ends_are_joined = t->twin_of ? taut_allocate(chains, sizeof(bool)) : NULL;
    for (taut_chain_id chain = 0; t->ends_are_joined && chain < chains; chain++)
        t->ends_are_joined[t->twin_of[chain]] |=
            taut_chain_last(topology, chain) == taut_chain_first(topology, chain) + 1;
    taut_free(keys);
    return t->ends_are_joined;
}

bool taut_thinning_start(taut_thinning *t, const taut_topology *topology, const double *tolerances,
                         int32_t threads) {
    const size_t count = topology->chain_vertex_count;
    *t = (taut_thinning){.topology = topology,
                         .ranks = taut_allocate(count, sizeof *t->ranks),
                         .flags = taut_allocate(count, sizeof *t->flags),
                         .first_waiter = taut_allocate(count, sizeof *t->first_waiter)};
    if (!t->ranks || !t->flags || !t->first_waiter || !TAUT_RESERVE(t->inner, count + 1))
        return false;
#pragma omp parallel for schedule(dynamic, 16) num_threads(threads)
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        link_chain(t, chain, tolerances && tolerances[chain] == 0);
    t->inner.count = count;
    taut_thinning_update_inner(t, threads);
    if (!t->inner.count)
        return true;
    if (!match_ends(t, threads) || !taut_index_build(&t->index, taut_point_items(topology->points),
                                                     topology->point_count, threads))
        return false;
    taut_thinning_compact(t, threads);
    return taut_touches_find(topology, &t->index, threads, &t->touches);
}

void taut_thinning_free(taut_thinning *t) {
    TAUT_FREE(t->ranks, t->flags, t->first_waiter, t->inner.items, t->end_stand_ins, t->twin_of,
              t->ends_are_joined);
    taut_index_free(&t->index);
    taut_touches_free(&t->touches);
}

static bool may_go(const void *flags, uint32_t vertex) {
    return !(((const uint8_t *)flags)[vertex] & (TAUT_VERTEX_FIXED | TAUT_VERTEX_REMOVED));
}

void taut_thinning_update_inner(taut_thinning *t, int32_t threads) {
    t->inner.count =
        taut_filter(t->inner.items, t->inner.count, may_go, t->flags, threads, t->inner.items);
}

static bool stays_indexed(const void *context, uint32_t point) {
    const taut_thinning *const t = context;
    return point >= t->topology->chain_vertex_count ||
           !(t->flags[point] & (TAUT_VERTEX_REMOVED | TAUT_VERTEX_STOOD_FOR));
}

void taut_thinning_compact(taut_thinning *t, int32_t threads) {
    t->index.count = (uint32_t)taut_filter(t->index.order, t->index.count, stays_indexed, t,
                                           threads, t->index.order);
    taut_index_repack(&t->index, taut_point_items(t->topology->points), threads);
}

static uint32_t as_indexed(const taut_thinning *t, uint32_t vertex) {
    if (!t->touches.list.count || !(t->flags[vertex] & TAUT_VERTEX_STOOD_FOR))
        return vertex;
    const taut_chain_id chain = taut_chain_of(t->topology, vertex);
    return t->end_stand_ins[2 * chain + (vertex != taut_chain_first(t->topology, chain))];
}

// Refusing such a shortcut keeps three corners in a ring, and lets only one of two chains between
// the same junctions become straight.
static bool would_run_along_a_segment(const taut_thinning *t, taut_rank links) {
    const taut_point *const points = t->topology->points;
    if (t->flags[links.before] & t->flags[links.after] & TAUT_VERTEX_END &&
        t->ends_are_joined[t->twin_of[taut_chain_of(t->topology, links.before)]])
        return true;
    return taut_point_equal(points[t->ranks[links.before].before], points[links.after]) ||
           taut_point_equal(points[t->ranks[links.after].after], points[links.before]) ||
           taut_touches_bar(&t->touches, points, as_indexed(t, links.before),
                            as_indexed(t, links.after));
}

static bool lets_pass(void *context, uint32_t point) {
    attempt *const a = context;
    const taut_thinning *const t = a->thinning;
    if (taut_point_equal(t->topology->points[point], a->from) ||
        taut_point_equal(t->topology->points[point], a->to))
        return true;
    if (point >= t->topology->chain_vertex_count || t->flags[point] & TAUT_VERTEX_FIXED)
        return false;
    if (t->flags[point] & TAUT_VERTEX_REMOVED) {
        a->result.removed_count++;
        a->result.removed_level = taut_higher(a->result.removed_level, t->ranks[point].level);
        return true;
    }
    a->result.blocker = point;
    return false;
}

taut_clearance taut_thinning_test(const taut_thinning *t, taut_sweep *sweep, uint32_t vertex) {
    const taut_rank links = t->ranks[vertex];
    const taut_triangle triangle = taut_thinning_triangle(t, vertex);
    attempt a = {t, triangle.a, triangle.c, {.blocker = TAUT_NONE}};
    a.result.is_clear =
        !would_run_along_a_segment(t, links) &&
        taut_sweep_triangle(sweep, &triangle, links.before, links.after, lets_pass, &a);
    return a.result;
}

bool taut_thinning_wait(const taut_thinning *t, taut_waiters *waiters, uint32_t vertex,
                        uint32_t blocker) {
    if (!TAUT_PUSH(*waiters, (taut_waiter){vertex, blocker, t->first_waiter[blocker]}))
        return false;
    t->first_waiter[blocker] = (uint32_t)waiters->count;
    return true;
}

void taut_thinning_end_waits(const taut_thinning *t, taut_waiters *waiters) {
    for (size_t i = 0; i < waiters->count; i++)
        t->first_waiter[waiters->items[i].blocker] = 0;
    taut_free(waiters->items);
    *waiters = (taut_waiters){0};
}
