// Ranks in rounds of doubling tolerance. A round passes over the map's cells twice: following the
// Cromley forest, then re-hanging it where it is still blocked.
//
// No heap is needed. A vertex's level is the largest among its own error and all that had to go
// before it, which makes every threshold a valid map whatever the order within the round was.
#include "lod/ranking.h"

#include "base/threads.h"
#include "lod/pruning.h"
#include "lod/removal.h"

#include <float.h>
#include <string.h>

enum { EXPONENTS = 256 };

typedef struct {
    taut_ranker ranker;
    bool is_unordered; // Only whether a vertex can go matters, which takes fewer rounds.
    taut_indices work; // What the next pass will try.
} ranking;

static bool run_passes(ranking *r, bool rehangs) {
    r->ranker.rehangs = rehangs;
    return taut_run_passes(&r->ranker.chains, &r->work, r->ranker.plan->threads,
                           taut_remove_in_cell, &r->ranker);
}

static float power_of_two_above(float value) {
    int exponent;
    const float fraction = frexpf(value, &exponent);
    return fraction == 0.5F ? value : ldexpf(1, exponent);
}

// Rounds below the median error would each scan the whole map to remove little.
static float first_tolerance(const taut_ranker *ranker) {
    const taut_indices inner = ranker->chains.inner;
    size_t counts[EXPONENTS] = {0};
#pragma omp parallel for num_threads(ranker->plan->threads) reduction(+ : counts)
    for (size_t i = 0; i < inner.count; i++)
        counts[taut_float_bits(ranker->planned[inner.items[i]].error) >> (FLT_MANT_DIG - 1)]++;
    int32_t exponent = 1;
    for (size_t below = counts[1]; 2 * below < inner.count; below += counts[exponent])
        exponent++;
    return fminf(ldexpf(FLT_MIN, exponent - 1), FLT_MAX);
}

// The tolerance of the next round in which something new comes within reach, or 0 if none will.
static float next_tolerance(const taut_ranker *ranker) {
    const taut_indices inner = ranker->chains.inner;
    float least = FLT_MAX; // Not infinity: clang starts each thread from this, whatever is here.
#pragma omp parallel for num_threads(ranker->plan->threads) reduction(min : least)
    for (size_t i = 0; i < inner.count; i++) {
        const float error = ranker->planned[inner.items[i]].error;
        if (error < least && error > ranker->tolerance &&
            taut_vertex_is_ready(ranker, inner.items[i]))
            least = error;
    }
    return least < FLT_MAX ? power_of_two_above(least) : 0;
}

static bool is_due(const void *context, uint32_t vertex) {
    const taut_ranker *const ranker = context;
    return (ranker->planned[vertex].error <= ranker->tolerance) &
           taut_vertex_is_ready(ranker, vertex);
}

static bool run_round(ranking *r) {
    const taut_indices inner = r->ranker.chains.inner;
    r->work.count = 0;
    if (!TAUT_RESERVE(r->work, inner.count))
        return false;
    r->work.count = taut_filter(inner.items, inner.count, is_due, &r->ranker,
                                r->ranker.plan->threads, r->work.items);
    return run_passes(r, false) && run_passes(r, true);
}

// The last round lets every vertex go that can, whatever is still below it in the forest.
static void open_last_round(taut_ranker *ranker) {
    const taut_indices inner = ranker->chains.inner;
    for (const uint32_t *vertex = inner.items; vertex < inner.items + inner.count; vertex++)
        if (!taut_vertex_is_ready(ranker, *vertex))
            ranker->planned[*vertex] = (taut_shortcut){*vertex, *vertex, 0};
    ranker->tolerance = FLT_MAX;
}

static bool run_rounds(ranking *r) {
    taut_ranker *const ranker = &r->ranker;
    const taut_ranking_plan *const plan = ranker->plan;
    const size_t total = ranker->chains.inner.count;
    size_t indexed = total;
    ranker->tolerance = r->is_unordered ? FLT_MAX : first_tolerance(ranker);
    for (bool is_last = false;;) {
        if (!run_round(r))
            return false;
        if (is_last)
            return true;
        ranker->floor = ranker->tolerance;
        taut_thinning_update_inner(&ranker->chains, plan->threads);
        ranker->tolerance = next_tolerance(ranker);
        is_last = ranker->tolerance == 0;
        if (is_last)
            open_last_round(ranker);
        if (indexed - ranker->chains.inner.count > ranker->chains.index.count / 8) {
            taut_thinning_compact(&ranker->chains, plan->threads);
            indexed = ranker->chains.inner.count;
        }
        if (plan->progress)
            plan->progress(plan->progress_context, "simplifying",
                           1 - (double)ranker->chains.inner.count / (double)total);
    }
}

// Follows the forest in `planned`, which it uses up. NULL when memory runs out.
static taut_rank *rank(const taut_topology *topology, const taut_ranking_plan *plan,
                       taut_shortcut *planned, bool is_unordered) {
    const uint32_t count = topology->chain_vertex_count;
    ranking r = {{.plan = plan, .planned = planned, .heights = taut_allocate(count, 1)},
                 .is_unordered = is_unordered};
    taut_thinning *const chains = &r.ranker.chains;
    taut_rank *ranks = NULL;
    if (r.ranker.heights &&
        taut_thinning_start(chains, topology, plan->tolerances, plan->threads) &&
        (!chains->inner.count || run_rounds(&r))) {
        ranks = chains->ranks;
        chains->ranks = NULL;
    }
    for (uint32_t vertex = 0; ranks && vertex < count; vertex++)
        if (!(chains->flags[vertex] & TAUT_VERTEX_REMOVED))
            ranks[vertex] = (taut_rank){vertex, vertex, INFINITY};
    taut_thinning_free(chains);
    TAUT_FREE(r.ranker.heights, r.work.items);
    return ranks;
}

taut_rank *taut_rank_vertices(const taut_topology *topology, const taut_ranking_plan *plan) {
    taut_shortcut *const planned = taut_allocate(topology->chain_vertex_count, sizeof *planned);
    if (!planned)
        return NULL;
    taut_cromley_forest(topology, plan, planned);
    taut_rank *const ranks = rank(topology, plan, planned, false);
    taut_free(planned);
    return ranks;
}

bool taut_find_kept_vertices(const taut_topology *topology, const taut_ranking_plan *plan,
                             bool *kept) {
    taut_pruned pruned;
    taut_rank *ranks = NULL;
    if (taut_prune(topology, plan, &pruned)) {
        taut_ranking_plan own = *plan;
        own.origins = (taut_origins){topology->points, pruned.origins};
        ranks = rank(&pruned.rest, &own, pruned.shortcuts, true);
    }
    memset(kept, false, topology->chain_vertex_count);
    for (uint32_t vertex = 0; ranks && vertex < pruned.rest.chain_vertex_count; vertex++)
        kept[pruned.origins[vertex]] = ranks[vertex].level == INFINITY;
    const bool ok = ranks;
    taut_free(ranks);
    taut_pruned_free(&pruned);
    return ok;
}
