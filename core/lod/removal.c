// A vertex that becomes ready as planned is tried at once, while its surroundings are in the cache.
// Others wait for the next sweep over the queue, and for one more whenever a neighbour goes, which
// keeps re-hung trees shallow. A blocked vertex sleeps on its blocker's list.
#include "lod/removal.h"

typedef struct {
    const taut_ranker *ranker;
    const taut_partition *grid;
    taut_sweep sweep;
    taut_indices at_once, queue, *left;
    taut_waiters waiters;
} cell;

static bool is_as_planned(const taut_ranker *r, uint32_t vertex) {
    return r->planned[vertex].before == r->chains.ranks[vertex].before &&
           r->planned[vertex].after == r->chains.ranks[vertex].after;
}

static bool enqueue(cell *b, uint32_t vertex, taut_indices *list) {
    uint8_t *const flags = &b->ranker->chains.flags[vertex];
    if (*flags & TAUT_VERTEX_QUEUED || !taut_vertex_is_ready(b->ranker, vertex))
        return true;
    *flags |= TAUT_VERTEX_QUEUED;
    return TAUT_PUSH(*list, vertex);
}

static bool wake_neighbour(cell *b, uint32_t vertex) {
    uint8_t *const flags = &b->ranker->chains.flags[vertex];
    *flags &= (uint8_t)~TAUT_VERTEX_BARRED;
    if (*flags & TAUT_VERTEX_QUEUED)
        *flags |= TAUT_VERTEX_POSTPONED;
    return enqueue(b, vertex, is_as_planned(b->ranker, vertex) ? &b->at_once : &b->queue);
}

static uint8_t height_of(const taut_ranker *r, uint32_t vertex) {
    const uint8_t left = r->heights[r->chains.ranks[vertex].before], right = r->heights[vertex];
    return 1 + (left > right ? left : right);
}

static bool remove_vertex(cell *b, uint32_t vertex, float level) {
    const taut_ranker *const r = b->ranker;
    const uint32_t before = r->chains.ranks[vertex].before, after = r->chains.ranks[vertex].after;
    taut_thinning_remove(&r->chains, vertex);
    r->heights[before] = height_of(r, vertex);
    r->chains.ranks[vertex].level = r->chains.ranks[before].level = level;

    bool ok = wake_neighbour(b, before) && wake_neighbour(b, after);
    for (uint32_t at = r->chains.first_waiter[vertex]; ok && at; at = b->waiters.items[at - 1].next)
        ok = enqueue(b, b->waiters.items[at - 1].vertex, &b->queue);
    return ok;
}

// An empty plan makes a vertex ready at once, and has it measured against whatever its neighbours
// are when its turn comes.
static bool let_go_early(cell *b, uint32_t vertex) {
    if (taut_vertex_is_ready(b->ranker, vertex) ||
        b->ranker->chains.flags[vertex] & TAUT_VERTEX_BARRED)
        return true;
    b->ranker->planned[vertex] = (taut_shortcut){vertex, vertex, 0};
    return enqueue(b, vertex, &b->queue);
}

static bool wait_for(cell *b, uint32_t vertex, uint32_t blocker) {
    const taut_ranker *const r = b->ranker;
    if (blocker != TAUT_NONE) {
        if (!taut_thinning_wait(&r->chains, &b->waiters, vertex, blocker))
            return false;
    } else {
        r->chains.flags[vertex] |= TAUT_VERTEX_BARRED;
    }
    // There is no point in waiting to see whether a barred vertex comes free by itself.
    const bool rehang = r->rehangs || blocker == TAUT_NONE;
    return (blocker == TAUT_NONE || TAUT_PUSH(*b->left, vertex)) &&
           (!rehang || (let_go_early(b, r->chains.ranks[vertex].before) &&
                        let_go_early(b, r->chains.ranks[vertex].after)));
}

static bool try_vertex(cell *b, uint32_t vertex) {
    const taut_ranker *const r = b->ranker;
    const taut_rank links = r->chains.ranks[vertex];
    if (!is_as_planned(r, vertex))
        r->planned[vertex] =
            taut_shortcut_of(r->chains.topology, r->plan, links.before, links.after);
    const float error = r->planned[vertex].error;
    if (error > r->tolerance)
        return true;
    if (taut_partition_cuts(b->grid, taut_thinning_triangle(&r->chains, vertex).box))
        return TAUT_PUSH(*b->left, vertex);
    if (height_of(r, vertex) > TAUT_MAX_HEIGHT)
        return wait_for(b, vertex, TAUT_NONE);
    const taut_clearance clearance = taut_thinning_test(&r->chains, &b->sweep, vertex);
    if (!clearance.is_clear)
        return wait_for(b, vertex, clearance.blocker);
    const float children = taut_higher(r->chains.ranks[links.before].level, links.level);
    return remove_vertex(
        b, vertex,
        taut_higher(taut_higher(error, r->floor), taut_higher(children, clearance.removed_level)));
}

static bool take_turn(cell *b, uint32_t vertex) {
    uint8_t *const flags = &b->ranker->chains.flags[vertex];
    const bool postponed = *flags & TAUT_VERTEX_POSTPONED;
    *flags &= (uint8_t) ~(TAUT_VERTEX_QUEUED | TAUT_VERTEX_POSTPONED);
    return postponed ? enqueue(b, vertex, &b->queue) : try_vertex(b, vertex);
}

static bool run_sweep(cell *b, const taut_indices *vertices) {
    bool ok = true;
    for (size_t i = 0; ok && (i < vertices->count || b->at_once.count);)
        ok = take_turn(b, b->at_once.count ? b->at_once.items[--b->at_once.count]
                                           : vertices->items[i++]);
    return ok;
}

bool taut_remove_in_cell(void *context, const taut_partition *grid, const uint32_t *vertices,
                         size_t count, taut_indices *left) {
    const taut_ranker *const ranker = context;
    cell b = {.ranker = ranker, .grid = grid, .left = left};
    taut_thinning_start_sweep(&ranker->chains, &b.sweep);
    taut_indices current = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = enqueue(&b, vertices[i], &b.queue);
    while (ok && b.queue.count) {
        const taut_indices spent = {current.items, 0, current.capacity};
        current = b.queue;
        b.queue = spent;
        ok = run_sweep(&b, &current);
    }
    taut_thinning_end_waits(&ranker->chains, &b.waiters);
    TAUT_FREE(current.items, b.at_once.items, b.queue.items);
    return ok;
}
