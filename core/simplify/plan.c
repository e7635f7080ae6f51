// From a caller's options to what a method is given.
#include "base/threads.h"
#include "simplify/stages.h"
#include "taut/error.h"

taut_simplify_options taut_simplify_defaults(void) {
    return (taut_simplify_options){
        .tolerance = {INFINITY, false}, .vertices = TAUT_NO_BUDGET, .keep = -1};
}

static taut_status check_length(taut_length length, const char *name, const taut_map *map,
                                taut_error *error) {
    if (!(length.value >= 0))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s must be 0 or more", name);
    if (length.on_ground && taut_map_crs(map).metres_per_unit == 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: its units are unknown, so metres mean nothing in it; give %s as a "
                         "bare number in map units",
                         map->name, name);
    return TAUT_OK;
}

taut_status taut_check_simplify_options(const taut_map *const *maps, size_t count,
                                        const taut_simplify_options *o, taut_error *error) {
    if (!count || o->method > TAUT_METHOD_HARMONY || o->harmony.collapse > TAUT_COLLAPSE_SPLINE ||
        !(o->keep <= 1) || !(o->precision >= 0 && isfinite(o->precision)) || isinf(o->snap.value))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "there is no map, or an option is out of range; see taut/simplify.h");
    TAUT_TRY(check_length(o->tolerance, "the tolerance", maps[0], error));
    TAUT_TRY(check_length(o->snap, "the distance to snap", maps[0], error));
    TAUT_TRY(check_length(o->drop_smaller_than, "the size to drop", maps[0], error));
    bool is_bounded = isfinite(o->tolerance.value) || o->vertices != TAUT_NO_BUDGET || o->keep >= 0;
    for (size_t layer = 0; o->feature_tolerances && layer < count; layer++)
        for (size_t feature = 0;
             o->feature_tolerances[layer] && feature < maps[layer]->features.count; feature++) {
            const double own = o->feature_tolerances[layer][feature];
            if (own < 0)
                return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                                 "%s: feature %zu: its tolerance is negative; make it 0 or more",
                                 maps[layer]->name, feature + 1);
            is_bounded |= own > 0 && isfinite(own);
        }
    if (o->method == TAUT_METHOD_SHORTEST && is_bounded)
        return TAUT_FAIL(
            error, TAUT_ERROR_ARGUMENT,
            "the method shortest takes no tolerance or budget; leave them out, or use optimal");
    return TAUT_OK;
}

size_t taut_budget_for(const taut_simplify_options *options, size_t vertices) {
    // A share too small for one vertex is still a budget that can be missed, unlike 0.
    const double share =
        options->keep > 0 ? taut_max(1, floor(options->keep * (double)vertices + 1e-6)) : 0;
    return options->keep >= 0 && share < (double)options->vertices ? (size_t)share
                                                                   : options->vertices;
}

bool taut_plan_start(taut_simplify_plan *plan, const taut_topology *topology,
                     const taut_simplify_options *options, size_t budget) {
    const size_t count = topology->distinct_count, excess = count > budget ? count - budget : 0;
    *plan = (taut_simplify_plan){topology,
                                 options,
                                 taut_metric_of(topology, options->tolerance),
                                 taut_chain_tolerances(topology, options),
                                 budget == TAUT_NO_BUDGET ? SIZE_MAX : excess,
                                 taut_thread_count(options->threads),
                                 NULL};
    taut_plan_progress(plan, 0);
    return plan->tolerances;
}

void taut_plan_free(taut_simplify_plan *plan) {
    taut_free((void *)plan->tolerances);
}
