#include "simplify/plan.h"
#include "taut/error.h"

#include <string.h>

static double greatest_deviation(const taut_simplify_plan *plan, const bool *kept) {
    const taut_topology *const topology = plan->topology;
    double greatest = 0;
    for (uint32_t from = 0, to = 1; to < topology->chain_vertex_count; to++)
        if (kept[to]) {
            greatest =
                taut_max(greatest, taut_metric_error(&plan->metric, topology->points, from, to));
            from = to;
        }
    return greatest;
}

taut_status taut_keep_vertices(const taut_simplify_plan *plan, taut_kept_points *kept,
                               taut_simplify_report *report, taut_error *error) {
    static taut_method_fn *const methods[] = {taut_simplify_dp, taut_simplify_visvalingam,
                                              taut_simplify_gridgen, taut_simplify_optimal};
    const taut_topology *const topology = plan->topology;
    *kept = (taut_kept_points){.stays = taut_allocate(topology->point_count, sizeof(bool))};
    if (!kept->stays)
        return taut_out_of_memory(error);
    memset(kept->stays, true, topology->point_count);
    if (plan->options->method == TAUT_METHOD_HARMONY)
        return taut_harmony_keep(plan, kept, report) ? TAUT_OK : taut_out_of_memory(error);
    if (plan->removals)
        TAUT_TRY(methods[plan->options->method](plan, kept->stays, error));
    report->vertices_out = topology->distinct_count;
    for (uint32_t vertex = 0; vertex < topology->chain_vertex_count; vertex++)
        report->vertices_out -= !kept->stays[vertex];
    report->max_deviation = greatest_deviation(plan, kept->stays);
    return TAUT_OK;
}

// From the topology's vertices to the points of its one map.
static bool look_up_points(const taut_topology *topology, taut_kept_points vertices,
                           taut_kept_points *points) {
    const size_t count = topology->layers[0].map->points.count;
    if (!(points->stays = taut_allocate(count, sizeof(bool))) ||
        (vertices.positions && !(points->positions = taut_allocate(count, sizeof(taut_point)))))
        return false;
    for (size_t i = 0; i < count; i++)
        points->stays[i] = vertices.stays[topology->vertex_of[i]];
    for (size_t i = 0; vertices.positions && i < count; i++)
        points->positions[i] = vertices.positions[topology->vertex_of[i]];
    return true;
}

taut_status taut_keep_points(const taut_map *map, const taut_simplify_options *options,
                             const taut_segment_rule *rule, taut_kept_points *kept,
                             taut_simplify_report *report, taut_error *error) {
    const taut_topology_options joining = {options->control_points, options->threads};
    taut_topology *topology;
    *kept = (taut_kept_points){0};
    TAUT_TRY(taut_check_simplify_options(&map, 1, options, error));
    TAUT_TRY(taut_topology_build(&map, 1, &joining, &topology, error));
    *report = (taut_simplify_report){.vertices_in = topology->distinct_count,
                                     .budget = taut_budget_for(options, topology->distinct_count)};
    taut_simplify_plan plan;
    taut_kept_points vertices = {0};
    const bool has_started = taut_plan_start(&plan, topology, options, report->budget);
    plan.rule = rule;
    taut_status status = has_started ? taut_keep_vertices(&plan, &vertices, report, error)
                                     : taut_out_of_memory(error);
    if (status == TAUT_OK && !look_up_points(topology, vertices, kept))
        status = taut_out_of_memory(error);
    TAUT_FREE(vertices.stays, vertices.positions);
    taut_plan_free(&plan);
    taut_topology_free(topology);
    return status;
}
