// Hands a job to core/harmony.
#include "base/error.h"
#include "simplify/harmony/history.h"
#include "simplify/stages.h"

enum { BYTES_A_POINT = 500, FIXED_BYTES = 1 << 20 };

static bool rule_allows(const void *context, taut_chain_id chain, taut_point from, taut_point to) {
    const taut_job *const job = context;
    return job->rule->allows(job->rule->context,
                             taut_owners_at(job->topology, chain).items[0].feature, from, to);
}

static taut_harmony_plan plan_for(const taut_job *job) {
    return (taut_harmony_plan){job->topology,
                               job->options,
                               job->ruler,
                               job->tolerances,
                               job->removals,
                               job->threads,
                               job->rule ? rule_allows : NULL,
                               job,
                               false};
}

// Lines that hold each other back have kept their vertices where they were.
static bool warn_of_near_borders(const taut_job *job, const taut_node *nodes) {
    const taut_topology *const topology = job->topology;
    if (!job->options->warn || job->options->snap.value > 0 || job->rule)
        return true;
    bool *const kept = taut_allocate(topology->chain_vertex_count, sizeof *kept);
    for (uint32_t i = 0; kept && i < topology->chain_vertex_count; i++)
        kept[i] = nodes[i].is_fixed || nodes[i].next != TAUT_NONE;
    const bool ok = kept && taut_warn_of_near_borders(job, kept);
    free(kept);
    return ok;
}

taut_status taut_simplify_harmony(const taut_job *job, taut_map **results,
                                  taut_simplify_report *report, taut_error *error) {
    const taut_harmony_plan plan = plan_for(job);
    taut_harmony harmony;
    taut_status status =
        taut_harmony_run(&plan, &harmony) && warn_of_near_borders(job, harmony.lines.nodes)
            ? TAUT_OK
            : taut_out_of_memory(error);
    for (size_t layer = 0; status == TAUT_OK && layer < job->topology->layer_count; layer++)
        status = taut_harmony_export(&harmony, layer, &results[layer], error);
    if (status == TAUT_OK) {
        report->vertices_out = job->topology->distinct_count - harmony.removed;
        report->max_deviation = taut_harmony_error(&harmony);
    } else {
        taut_maps_clear(results, job->topology->layer_count);
    }
    taut_harmony_free(&harmony);
    return status;
}

bool taut_harmony_keep(const taut_job *job, taut_kept_points *kept, taut_simplify_report *report) {
    const taut_harmony_plan plan = plan_for(job);
    const uint32_t count = job->topology->point_count;
    taut_harmony harmony;
    const bool ok = taut_harmony_run(&plan, &harmony) &&
                    (kept->positions = taut_allocate(count, sizeof *kept->positions));
    for (uint32_t i = 0; ok && i < count; i++) {
        const taut_node *node = &harmony.lines.nodes[i];
        // A ring's repeated vertex is in no list, and follows the ring's first.
        if (node->is_fixed && node->previous == TAUT_NONE && node->next == TAUT_NONE)
            node = &harmony.lines.nodes[taut_chain_first(job->topology, node->chain)];
        kept->stays[i] = node->is_fixed || node->next != TAUT_NONE;
        kept->positions[i] = node->at;
    }
    report->vertices_out = job->topology->distinct_count - harmony.removed;
    report->max_deviation = ok ? taut_harmony_error(&harmony) : 0;
    taut_harmony_free(&harmony);
    return ok;
}

static taut_status check_history_options(const taut_topology *topology,
                                         const taut_simplify_options *options, taut_error *error) {
    if (options->snap.value != 0 || options->drop_smaller_than.value != 0 ||
        options->precision != 0)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "a history cannot snap, drop or round; do that with taut_simplify first");
    const taut_map **const maps = taut_allocate(topology->layer_count, sizeof(taut_map *));
    if (!maps)
        return taut_out_of_memory(error);
    for (size_t layer = 0; layer < topology->layer_count; layer++)
        maps[layer] = topology->layers[layer].map;
    const taut_status status =
        taut_check_simplify_options(maps, topology->layer_count, options, error);
    free((void *)maps);
    return status;
}

taut_status taut_history_build(const taut_topology *topology, const taut_simplify_options *options,
                               taut_history **history, taut_error *error) {
    taut_simplify_options chosen = options ? *options : taut_simplify_defaults();
    chosen.method = TAUT_METHOD_HARMONY;
    *history = NULL;
    TAUT_TRY(check_history_options(topology, &chosen, error));
    taut_job job;
    if (!taut_job_start(&job, topology, &chosen,
                        taut_budget_for(&chosen, topology->distinct_count)))
        return taut_out_of_memory(error);
    *history = taut_history_of(plan_for(&job));
    taut_job_free(&job);
    return *history ? TAUT_OK : taut_out_of_memory(error);
}

size_t taut_harmony_memory(size_t points) {
    return points * BYTES_A_POINT + FIXED_BYTES;
}
