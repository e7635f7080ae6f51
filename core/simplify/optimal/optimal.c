// The fewest vertices for a tolerance, or the least error for a budget, after chapter 6 of Lasse
// Deleuran's thesis. Douglas-Peucker gives a sound map to start from, and shortest paths through
// the graph of homotopic shortcuts improve it. docs/optimal.md says where that ends in a minimum.
#include "simplify/optimal/measure.h"
#include "simplify/optimal/steps.h"
#include "taut/error.h"

#include <string.h>

// The search for the least error stops within these shares of it.
static const double FINE = 1e-9, COARSE = 1e-2;
enum { MAX_VERTICES_FOR_FINE = 2000, MAX_TRIALS = 64 };

typedef struct {
    const taut_simplify_plan *plan;
    taut_simplify_options quiet; // The plan's, with no progress: for steps that are only a part.
    taut_obstacles obstacles;
    size_t skipped; // By the last search for plain homotopy.
} optimizer;

static taut_simplify_plan quietly(const optimizer *o, const taut_simplify_plan *plan) {
    taut_simplify_plan copy = *plan;
    copy.options = &o->quiet;
    return copy;
}

static taut_status start(optimizer *o, const taut_simplify_plan *plan, bool *kept,
                         taut_error *error) {
    const taut_simplify_plan quiet = quietly(o, plan);
    memset(kept, true, plan->topology->chain_vertex_count);
    TAUT_TRY(taut_simplify_dp(&quiet, kept, error));
    if (plan->options->error_measure == TAUT_FRECHET &&
        !taut_optimal_repair(plan, &o->obstacles, kept))
        return taut_out_of_memory(error);
    return TAUT_OK;
}

static taut_status find_fewest(optimizer *o, taut_simplify_plan plan, bool *kept,
                               taut_error *error) {
    plan.removals = SIZE_MAX;
    TAUT_TRY(start(o, &plan, kept, error));
    if (!taut_optimal_improve(&plan, &o->obstacles, kept) ||
        (plan.options->homotopy == TAUT_HOMOTOPY_PLAIN &&
         !taut_optimal_loosen(&plan, kept, &o->skipped)))
        return taut_out_of_memory(error);
    return TAUT_OK;
}

static bool meets_budget(const taut_simplify_plan *plan, const bool *kept) {
    size_t removed = 0;
    for (uint32_t vertex = 0; vertex < plan->topology->chain_vertex_count; vertex++)
        removed += !kept[vertex];
    return removed >= plan->removals;
}

// Bisects a cap on the tolerances. `kept` meets the budget throughout; the next two are for trials.
static taut_status lower_error(optimizer *o, bool *kept, double *tolerances, bool *scratch,
                               taut_error *error) {
    const taut_simplify_plan *const plan = o->plan;
    const uint32_t count = plan->topology->chain_vertex_count;
    const double precision = count <= MAX_VERTICES_FOR_FINE ? FINE : COARSE;
    taut_simplify_plan capped = quietly(o, plan);
    capped.tolerances = tolerances;
    double low = 0, high = taut_worst_error(plan, kept);
    for (uint32_t trial = 0; trial < MAX_TRIALS && high - low > precision * high; trial++) {
        const double cap = (low + high) / 2;
        for (taut_chain_id chain = 0; chain < plan->topology->chain_count; chain++)
            tolerances[chain] = taut_min(plan->tolerances[chain], cap);
        TAUT_TRY(find_fewest(o, capped, scratch, error));
        if (meets_budget(plan, scratch)) {
            memcpy(kept, scratch, count);
            high = taut_min(cap, taut_worst_error(plan, kept));
        } else {
            low = cap;
        }
        taut_plan_progress(plan, 1 - 4 / (trial + 5.0));
    }
    return TAUT_OK;
}

static taut_status find_least_error(optimizer *o, bool *kept, taut_error *error) {
    const taut_simplify_plan *const plan = o->plan;
    TAUT_TRY(start(o, plan, kept, error));
    if (!meets_budget(plan, kept))
        TAUT_TRY(find_fewest(o, quietly(o, plan), kept, error));
    if (!meets_budget(plan, kept))
        return TAUT_OK;
    double *const tolerances = taut_allocate(plan->topology->chain_count, sizeof *tolerances);
    bool *const scratch = taut_allocate(plan->topology->chain_vertex_count, sizeof *scratch);
    const taut_status status = tolerances && scratch
                                   ? lower_error(o, kept, tolerances, scratch, error)
                                   : taut_out_of_memory(error);
    TAUT_FREE(tolerances, scratch);
    return status;
}

static taut_status check_size_for_plain(const taut_topology *topology, taut_error *error) {
    uint32_t longest = 0;
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
        const uint32_t count = topology->chain_starts[chain + 1] - topology->chain_starts[chain];
        longest = count > longest ? count : longest;
    }
    if (longest <= TAUT_PLAIN_MAX_CHAIN && topology->point_count <= TAUT_PLAIN_MAX_POINTS)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "plain homotopy takes at most %d points, and %d from one junction to the "
                     "next, but this map has %u and %u; use strong homotopy",
                     TAUT_PLAIN_MAX_POINTS, TAUT_PLAIN_MAX_CHAIN, topology->point_count, longest);
}

taut_status taut_simplify_optimal(const taut_simplify_plan *plan, bool *kept, taut_error *error) {
    if (plan->options->homotopy == TAUT_HOMOTOPY_PLAIN)
        TAUT_TRY(check_size_for_plain(plan->topology, error));
    optimizer o = {.plan = plan, .quiet = *plan->options};
    o.quiet.progress = NULL;
    taut_status status;
    if (!taut_obstacles_start(&o.obstacles, plan))
        status = taut_out_of_memory(error);
    else if (plan->removals == SIZE_MAX)
        status = find_fewest(&o, *plan, kept, error);
    else
        status = find_least_error(&o, kept, error);
    taut_obstacles_free(&o.obstacles);
    if (status == TAUT_OK && o.skipped)
        taut_warn(plan->options->warn, plan->options->context,
                  "chains that pass too many obstacles for plain homotopy, and were simplified "
                  "with strong homotopy: %zu",
                  o.skipped);
    return status;
}
