// What every method is given.
#ifndef TAUT_SIMPLIFY_PLAN_H
#define TAUT_SIMPLIFY_PLAN_H

#include "geometry/scaled_metric.h"
#include "simplify/keep.h"
#include "topology/topology.h"

typedef struct {
    const taut_topology *topology;
    const taut_simplify_options *options;
    taut_scaled_metric metric;
    // For each chain, in the metric's units. 0 keeps all its vertices; infinity sets no bound.
    const double *tolerances;
    // How many vertices must go to meet the budget, which the tolerances and the topology may not
    // allow. More may go only where that adds no error. SIZE_MAX with no budget. Never 0.
    size_t removals;
    int32_t threads;
    const taut_segment_rule *rule; // NULL but for harmony.
} taut_simplify_plan;

// `count` may be 0, which is refused.
taut_status taut_check_simplify_options(const taut_map *const *maps, size_t count,
                                        const taut_simplify_options *o, taut_error *error);

// The lesser of the options' budgets for a map of this many vertices, or TAUT_NO_BUDGET.
size_t taut_budget_for(const taut_simplify_options *options, size_t vertices);

// False when memory runs out. Free it either way.
bool taut_plan_start(taut_simplify_plan *plan, const taut_topology *topology,
                     const taut_simplify_options *options, size_t budget);
void taut_plan_free(taut_simplify_plan *plan);

// Call from the thread that called taut_simplify.
static inline void taut_plan_progress(const taut_simplify_plan *plan, double done) {
    if (plan->options->progress)
        plan->options->progress(plan->options->context, "simplifying", done);
}

// The one entry to every method but shortest. `kept` is about the topology's points; free it
// whatever this returns. Sets the report's `vertices_out` and `max_deviation`.
taut_status taut_keep_vertices(const taut_simplify_plan *plan, taut_kept_points *kept,
                               taut_simplify_report *report, taut_error *error);

// `kept` has an entry for each vertex of a chain, all true. A method clears those that go.
typedef taut_status taut_method_fn(const taut_simplify_plan *plan, bool *kept, taut_error *error);

taut_method_fn taut_simplify_dp, taut_simplify_visvalingam, taut_simplify_gridgen,
    taut_simplify_optimal;

// `kept->stays` starts as all true. False when memory runs out.
bool taut_harmony_keep(const taut_simplify_plan *plan, taut_kept_points *kept,
                       taut_simplify_report *report);

// These methods bring in other vertices, so they make the maps: one for each layer, which the
// caller frees even after a failure. Chains of tolerance 0 stay as they are. They set the report's
// `max_deviation`, and harmony its `vertices_out`.
taut_status taut_simplify_shortest(const taut_simplify_plan *plan, taut_map **results,
                                   taut_simplify_report *report, taut_error *error);
taut_status taut_simplify_harmony(const taut_simplify_plan *plan, taut_map **results,
                                  taut_simplify_report *report, taut_error *error);

#endif
