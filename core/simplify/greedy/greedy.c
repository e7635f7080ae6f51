// TopoVW and Grid-Gen, from Gruppi et al. (2015). Both remove one vertex at a time when its
// triangle is empty: TopoVW the one of least area, as Visvalingam and Whyatt do, and Grid-Gen the
// next along the lines. Beyond the paper, a blocked vertex is tried again once its blocker has
// gone, and no removal may take an original vertex beyond the tolerance.
//
// A large map is first thinned in rounds, cell by cell on all threads. Each round of TopoVW takes
// the smaller areas, and within it a vertex goes before any neighbour of larger area, unless its
// triangle crosses the edge of a cell. The last round has one heap for the whole map.
#include "base/threads.h"
#include "simplify/greedy/cell.h"
#include "taut/error.h"

enum {
    SAMPLES = 4096,
    LEAST_GAIN = 16, // Rounds end when one removes under 1/16 of what might go.
};

static const double ROUND_SHARE = 0.8; // Of the vertices that might go.

static bool might_go(const void *context, uint32_t vertex) {
    return !((const taut_greedy *)context)->chains.flags[vertex];
}

static bool is_small_enough(const void *context, uint32_t vertex) {
    const taut_greedy *const g = context;
    return taut_area_key(g, vertex) <= g->largest_area;
}

static void list_work(const taut_greedy *g, taut_indices *work) {
    work->count = taut_filter(g->chains.inner.items, g->chains.inner.count, might_go, g,
                              g->plan->threads, work->items);
}

// Keeps the smaller areas, and as a rule no more of them than the budget allows.
static void choose_areas(taut_greedy *g, taut_indices *work) {
    uint32_t keys[SAMPLES];
    for (size_t i = 0; i < SAMPLES; i++)
        keys[i] = taut_area_key(g, work->items[work->count * i / SAMPLES]);
    taut_indices_sort(&(taut_indices){keys, SAMPLES, SAMPLES});
    const double allowed = (double)(g->plan->removals - g->removed) / (double)work->count;
    g->largest_area = keys[(size_t)(SAMPLES * ROUND_SHARE * taut_min(allowed, 1))];
    work->count =
        taut_filter(work->items, work->count, is_small_enough, g, g->plan->threads, work->items);
}

// Under a budget Grid-Gen skips the rounds, since it could not tell which cells should spend it.
static bool run_rounds(taut_greedy *g, taut_indices *work) {
    const taut_simplify_plan *const plan = g->plan;
    const double most = taut_min((double)plan->removals, (double)g->chains.inner.count);
    for (bool pays = g->by_area || plan->removals >= g->chains.inner.count;
         pays && taut_needs_cells(work->count);) {
        const size_t before = g->removed, candidates = work->count;
        if (g->by_area)
            choose_areas(g, work);
        if (work->count > plan->removals - g->removed)
            break;
        if (!taut_run_passes(&g->chains, work, plan->threads, taut_thin_cell, g))
            return false;
        pays = g->by_area && g->removed - before > candidates / LEAST_GAIN;
        taut_thinning_update_inner(&g->chains, plan->threads);
        taut_thinning_compact(&g->chains, plan->threads);
        taut_plan_progress(plan, (double)g->removed / most);
        list_work(g, work);
    }
    return true;
}

static bool run(taut_greedy *g) {
    taut_indices work = {0};
    if (!TAUT_RESERVE(work, g->chains.inner.count + 1))
        return false;
    list_work(g, &work);
    bool ok = run_rounds(g, &work);
    if (ok) {
        list_work(g, &work);
        g->is_last_round = true;
        g->largest_area = UINT32_MAX;
        const taut_partition whole = taut_grid_of((taut_point){0, 0}, INFINITY);
        ok = taut_thin_cell(g, &whole, work.items, work.count, &(taut_indices){0});
    }
    taut_free(work.items);
    return ok;
}

static taut_status simplify(const taut_simplify_plan *plan, bool by_area, bool *kept,
                            taut_error *error) {
    const taut_topology *const topology = plan->topology;
    taut_greedy g = {.plan = plan, .by_area = by_area, .same_tolerance = true};
    for (taut_chain_id chain = 1; chain < topology->chain_count; chain++)
        g.same_tolerance &= plan->tolerances[chain] == plan->tolerances[0];
    const bool ok =
        taut_thinning_start(&g.chains, topology, plan->tolerances, plan->threads) &&
        (g.place_after = taut_allocate(topology->chain_vertex_count, sizeof(uint32_t))) && run(&g);
    for (uint32_t vertex = 0; ok && vertex < topology->chain_vertex_count; vertex++)
        kept[vertex] = !(g.chains.flags[vertex] & TAUT_VERTEX_REMOVED);
    taut_thinning_free(&g.chains);
    taut_free(g.place_after);
    return ok ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_simplify_visvalingam(const taut_simplify_plan *plan, bool *kept,
                                      taut_error *error) {
    return simplify(plan, true, kept, error);
}

taut_status taut_simplify_gridgen(const taut_simplify_plan *plan, bool *kept, taut_error *error) {
    return simplify(plan, false, kept, error);
}
