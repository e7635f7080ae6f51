#include "simplify/greedy/cell.h"

#include "base/cancel.h"
#include "taut/heap.h"

enum {
    // Measuring a long shortcut for each vertex that it grows by would be quadratic. So from this
    // length, one is measured only if neither of its halves is a mere fraction of it.
    LONG_SPAN = 2048,
    LOPSIDED = 64,
    // Cells cannot drop removed vertices from the index, so a sweep along the lines leaves longer
    // shortcuts than this to the last round.
    LONGEST_SWEPT = 1024,
    SLICE = 16, // Vertices that enter the heap together.
    PROGRESS_STEP = 1 << 16,
    CANCEL_STEP = 1 << 10,
};

static const double SHARPNESS_WEIGHT = 0.7; // A hairpin counts 0.3 of its area, a straight run 1.7.

typedef struct {
    taut_greedy *greedy;
    const taut_partition *grid;
    taut_indices *left;
    const uint32_t *unseen, *end; // The vertices that have yet to enter the heap.
    taut_heap heap;
    taut_waiters waiters;
    taut_sweep sweep;
    taut_heap_entry current;
    size_t removed;
    size_t stale; // The work that removed vertices in the index have caused, or are bound to.
} cell;

static double effective_area(const taut_greedy *g, uint32_t vertex) {
    const taut_triangle t = taut_thinning_triangle(&g->chains, vertex);
    const double x_scale = taut_metric_x_scale(&g->plan->metric, taut_box_at(t.b));
    const taut_point u = {(t.a.x - t.b.x) * x_scale, t.a.y - t.b.y},
                     v = {(t.c.x - t.b.x) * x_scale, t.c.y - t.b.y};
    const double area = fabs(u.x * v.y - u.y * v.x) / 2;
    if (!g->plan->options->weighted || area == 0)
        return area;
    const double cosine =
        (u.x * v.x + u.y * v.y) / (sqrt(u.x * u.x + u.y * u.y) * sqrt(v.x * v.x + v.y * v.y));
    return area * (1 - SHARPNESS_WEIGHT * cosine);
}

// Areas can overflow a float, and their roots cannot.
uint32_t taut_area_key(const taut_greedy *g, uint32_t vertex) {
    return taut_float_bits((float)sqrt(effective_area(g, vertex)));
}

static bool schedule(cell *b, uint32_t vertex) {
    const taut_greedy *const g = b->greedy;
    const taut_rank links = g->chains.ranks[vertex];
    if (g->chains.flags[vertex] & (TAUT_VERTEX_FIXED | TAUT_VERTEX_REMOVED))
        return true;
    g->chains.flags[vertex] = 0;
    // A vertex that the sweep along the lines has passed waits for the next sweep.
    if (!g->by_area)
        return taut_heap_set(
            &b->heap,
            (taut_heap_entry){b->current.major + (vertex <= b->current.minor), vertex, vertex});
    // Among equal areas, short spans go first.
    const taut_heap_entry entry = {taut_area_key(g, vertex), links.after - links.before, vertex};
    return (entry.major > g->largest_area && !g->place_after[vertex]) ||
           taut_heap_set(&b->heap, entry);
}

// Whether the vertex's shortcut is within tolerance. If so, `bound` is at least its error.
static bool is_close_enough(const taut_greedy *g, uint32_t vertex, float *bound) {
    const taut_simplify_plan *const plan = g->plan;
    const double tolerance =
        plan->tolerances[g->same_tolerance ? 0 : taut_chain_of(plan->topology, vertex)];
    const taut_point *const points = plan->topology->points;
    const taut_rank links = g->chains.ranks[vertex];
    *bound = 0;
    if (isinf(tolerance))
        return true;
    const double own = taut_metric_farthest(&plan->metric, points[links.before],
                                            points[links.after], &points[vertex], 1)
                           .distance;
    if (own > tolerance)
        return false;
    // The triangle inequality often settles it, but not where the scale varies with latitude.
    *bound = taut_round_up((own + taut_higher(g->chains.ranks[links.before].level, links.level)) *
                           (1 + FLT_EPSILON));
    if (*bound <= tolerance && !plan->metric.lonlat)
        return true;
    const uint32_t span = links.after - links.before;
    if (span > LONG_SPAN &&
        (vertex - links.before < span / LOPSIDED || links.after - vertex < span / LOPSIDED))
        return false;
    const double error = taut_metric_error(&plan->metric, points, links.before, links.after);
    *bound = taut_round_up(error);
    return error <= tolerance;
}

static bool remove_vertex(cell *b, uint32_t vertex, float bound) {
    const taut_thinning *const chains = &b->greedy->chains;
    const taut_rank links = chains->ranks[vertex];
    taut_thinning_remove(chains, vertex);
    chains->ranks[links.before].level = bound;
    b->removed++;
    b->stale += 4;
    bool ok = schedule(b, links.before) && schedule(b, links.after);
    for (uint32_t at = chains->first_waiter[vertex]; ok && at; at = b->waiters.items[at - 1].next)
        ok = schedule(b, b->waiters.items[at - 1].vertex);
    return ok;
}

static bool try_vertex(cell *b, uint32_t vertex) {
    const taut_greedy *const g = b->greedy;
    const taut_rank links = g->chains.ranks[vertex];
    if (!g->by_area && !g->is_last_round && links.after - links.before > LONGEST_SWEPT)
        return true;
    if (taut_partition_cuts(b->grid, taut_thinning_triangle(&g->chains, vertex).box))
        return TAUT_PUSH(*b->left, vertex);
    float bound;
    taut_clearance clearance = {.blocker = TAUT_NONE};
    if (is_close_enough(g, vertex, &bound))
        clearance = taut_thinning_test(&g->chains, &b->sweep, vertex);
    b->stale += clearance.removed_count;
    if (clearance.is_clear)
        return remove_vertex(b, vertex, bound);
    if (clearance.blocker != TAUT_NONE)
        return taut_thinning_wait(&g->chains, &b->waiters, vertex, clearance.blocker);
    g->chains.flags[vertex] = TAUT_VERTEX_REFUSED;
    return true;
}

static void restart_sweep(cell *b) {
    taut_thinning_start_sweep(&b->greedy->chains, &b->sweep);
    b->sweep.is_scattered = b->greedy->by_area && b->greedy->is_last_round;
    b->stale = 0;
}

// Reports progress and compacts the index. Only the last round may, as it runs on one thread.
static void keep_house(cell *b, size_t turn) {
    taut_greedy *const g = b->greedy;
    if (turn % PROGRESS_STEP == 0)
        taut_plan_progress(g->plan, (double)(g->removed + b->removed) /
                                        taut_min((double)g->plan->removals,
                                                 (double)(g->removed + g->chains.inner.count)));
    if (b->stale > g->chains.index.count) {
        taut_thinning_compact(&g->chains, g->plan->threads);
        restart_sweep(b);
    }
}

static bool admit(cell *b, size_t count) {
    bool ok = true;
    for (; ok && count && b->unseen < b->end; count--)
        ok = schedule(b, *b->unseen++);
    return ok;
}

static bool is_ascending(const uint32_t *vertices, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (vertices[i] < vertices[i - 1])
            return false;
    return true;
}

// Vertices enter the heap in order along the lines, and only when it is empty or its least one is
// next to them. So each still goes before a neighbour of larger area, yet the work stays in one
// place.
static bool take_turn(cell *b) {
    const taut_greedy *const g = b->greedy;
    if (b->unseen < b->end && (!b->heap.entries.count ||
                               g->chains.ranks[b->heap.entries.items[0].item].after >= *b->unseen))
        return admit(b, SLICE);
    b->current = taut_heap_pop(&b->heap);
    return (g->by_area && b->current.major > g->largest_area) || try_vertex(b, b->current.item);
}

bool taut_thin_cell(void *context, const taut_partition *grid, const uint32_t *vertices,
                    size_t count, taut_indices *left) {
    taut_greedy *const g = context;
    const size_t budget = g->plan->removals;
    const size_t most = g->is_last_round     ? budget - g->removed
                        : budget == SIZE_MAX ? budget
                                             : count;
    cell b = {g, grid, left, vertices, vertices + count, .heap.place_after = g->place_after};
    restart_sweep(&b);
    bool ok = (!g->is_last_round && is_ascending(vertices, count)) || admit(&b, count);
    for (size_t turn = 1;
         ok && (b.heap.entries.count || b.unseen < b.end) && b.removed + left->count < most;
         turn++) {
        ok = take_turn(&b) && (turn % CANCEL_STEP || !taut_is_cancelled());
        if (g->is_last_round)
            keep_house(&b, turn);
    }
    for (size_t i = 0; i < b.heap.entries.count; i++)
        g->place_after[b.heap.entries.items[i].item] = 0;
    taut_free(b.heap.entries.items);
    taut_thinning_end_waits(&g->chains, &b.waiters);
#pragma omp atomic
    g->removed += b.removed;
    return ok;
}
