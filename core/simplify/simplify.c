// Snap, drop, simplify, round. Each stage builds a topology of the maps that the last one made.
#include "simplify/stages.h"
#include "taut/error.h"

// A missed budget is put down to the tolerance if there is one, unless junctions and rings alone
// exceed the budget.
static taut_budget_outcome why_over_budget(const taut_simplify_plan *plan) {
    const taut_topology *const topology = plan->topology;
    size_t removable = 0;
    bool is_bounded = false;
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
        removable += taut_chain_last(topology, chain) - taut_chain_first(topology, chain) -
                     (taut_chain_is_closed(topology, chain) ? 3 : 1);
        is_bounded |= isfinite(plan->tolerances[chain]);
    }
    return is_bounded && removable >= plan->removals ? TAUT_BUDGET_HELD_BY_TOLERANCE
                                                     : TAUT_BUDGET_HELD_BY_TOPOLOGY;
}

static taut_status keep_and_export(const taut_simplify_plan *plan, taut_map **results,
                                   taut_simplify_report *report, taut_error *error) {
    taut_kept_points kept;
    taut_status status = taut_keep_vertices(plan, &kept, report, error);
    if (status == TAUT_OK && plan->options->warn && plan->options->snap.value == 0 &&
        !taut_warn_of_near_borders(plan, kept.stays))
        status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = taut_topology_export_all(plan->topology, &(taut_selection){.kept = kept.stays},
                                          results, error);
    taut_free(kept.stays);
    return status;
}

static taut_status apply_method(const taut_topology *topology, const taut_simplify_options *options,
                                const taut_segment_rule *rule, taut_map **results,
                                taut_simplify_report *report, taut_error *error) {
    taut_simplify_plan plan;
    taut_status status;
    if (!taut_plan_start(&plan, topology, options, report->budget))
        return taut_out_of_memory(error);
    plan.rule = rule;
    if (options->method == TAUT_METHOD_SHORTEST)
        status = taut_simplify_shortest(&plan, results, report, error);
    else if (options->method == TAUT_METHOD_HARMONY)
        status = taut_simplify_harmony(&plan, results, report, error);
    else
        status = keep_and_export(&plan, results, report, error);
    // A budget of 0 asks only for the fewest.
    if (status == TAUT_OK && report->budget && report->vertices_out > report->budget)
        report->budget_outcome = why_over_budget(&plan);
    taut_plan_free(&plan);
    return status;
}

typedef struct {
    const taut_map *const *inputs;
    size_t count;
    const taut_simplify_options *options;
    const taut_segment_rule *rule;
    taut_map **latest, **next; // `latest` is all NULL before the first stage.
    taut_simplify_report report;
} pipeline;

// Builds the topology for the stage of this name, and counts its vertices.
static taut_status join_maps(pipeline *p, const char *name, taut_topology **topology,
                             taut_error *error) {
    const bool is_first = !p->latest[0];
    const taut_topology_options joining = {p->options->control_points, p->options->threads};
    if (p->options->progress)
        p->options->progress(p->options->context, name, 0);
    TAUT_TRY(taut_topology_build(is_first ? p->inputs : (const taut_map *const *)p->latest,
                                 p->count, &joining, topology, error));
    p->report.vertices_out = (*topology)->distinct_count;
    if (is_first) {
        p->report.vertices_in = p->report.vertices_out;
        p->report.budget = taut_budget_for(p->options, p->report.vertices_in);
    }
    return TAUT_OK;
}

// A NULL stage stands for the method itself.
static taut_status run_stage(pipeline *p, const char *name, taut_stage_fn *stage,
                             taut_error *error) {
    taut_topology *topology;
    TAUT_TRY(join_maps(p, name, &topology, error));
    const taut_status status =
        stage ? stage(topology, p->options, p->next, &p->report, error)
              : apply_method(topology, p->options, p->rule, p->next, &p->report, error);
    taut_topology_free(topology);
    for (size_t i = 0; i < p->count; i++) {
        taut_map_free(p->latest[i]);
        p->latest[i] = p->next[i];
        p->next[i] = NULL;
    }
    return status;
}

static taut_status count_vertices(pipeline *p, taut_error *error) {
    taut_topology *topology;
    TAUT_TRY(join_maps(p, "counting", &topology, error));
    taut_topology_free(topology);
    return TAUT_OK;
}

static taut_status run_stages(pipeline *p, taut_error *error) {
    const taut_simplify_options *const options = p->options;
    if (options->snap.value > 0) {
        TAUT_TRY(run_stage(p, "snapping vertices", taut_snap_vertices, error));
        TAUT_TRY(run_stage(p, "snapping borders", taut_snap_segments, error));
    }
    if (options->drop_smaller_than.value > 0)
        TAUT_TRY(run_stage(p, "dropping rings", taut_drop_small_rings, error));
    TAUT_TRY(run_stage(p, "finding shared borders", NULL, error));
    if (options->precision > 0)
        return run_stage(p, "rounding", taut_round_coordinates, error);
    return options->method == TAUT_METHOD_SHORTEST ? count_vertices(p, error) : TAUT_OK;
}

// Parts with too few points are passed through, and hold their place as control points do.
static void warn_of_degenerate_parts(const taut_map *map, const taut_simplify_options *options) {
    size_t count = 0, first = 0;
    for (size_t feature = map->features.count; feature-- > 0;)
        for (size_t i = 0; i < taut_map_part_count(map, feature); i++) {
            const taut_part part = taut_map_part(map, feature, i);
            if (part.kind != TAUT_PART_POINT &&
                part.count < (taut_part_is_ring(part.kind) ? 4U : 2U)) {
                count++;
                first = feature;
            }
        }
    if (count)
        taut_warn(
            options->warn, options->context,
            "%s: %zu %s too few points to be a line or ring, first in feature %zu; kept unchanged",
            map->name, count, count > 1 ? "parts have" : "part has", first + 1);
}

static taut_status simplify(const taut_map *const *maps, size_t map_count,
                            const taut_simplify_options *options, const taut_segment_rule *rule,
                            taut_map **results, taut_simplify_report *report, taut_error *error) {
    const taut_simplify_options chosen = options ? *options : taut_simplify_defaults();
    for (size_t i = 0; i < map_count; i++)
        results[i] = NULL;
    TAUT_TRY(taut_check_simplify_options(maps, map_count, &chosen, error));
    for (size_t i = 0; i < map_count; i++)
        warn_of_degenerate_parts(maps[i], &chosen);
    pipeline p = {maps,
                  map_count,
                  &chosen,
                  rule,
                  results,
                  taut_allocate(map_count, sizeof(taut_map *)),
                  {.on_ground = chosen.tolerance.on_ground}};
    const taut_status status = p.next ? run_stages(&p, error) : taut_out_of_memory(error);
    taut_free((void *)p.next);
    if (status != TAUT_OK)
        taut_maps_clear(results, map_count);
    else if (report)
        *report = p.report;
    return status;
}

taut_status taut_simplify(const taut_map *const *maps, size_t map_count,
                          const taut_simplify_options *options, taut_map **results,
                          taut_simplify_report *report, taut_error *error) {
    return simplify(maps, map_count, options, NULL, results, report, error);
}

taut_status taut_simplify_ruled(const taut_map *map, const taut_simplify_options *options,
                                const taut_segment_rule *rule, taut_map **result,
                                taut_simplify_report *report, taut_error *error) {
    taut_simplify_options chosen = options ? *options : taut_simplify_defaults();
    chosen.method = TAUT_METHOD_HARMONY;
    return simplify(&map, 1, &chosen, rule, result, report, error);
}
