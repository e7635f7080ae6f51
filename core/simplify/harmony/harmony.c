// From a run of harmony to what taut_simplify and taut_keep_vertices give.
#include "simplify/harmony/run.h"
#include "simplify/stages.h"
#include "taut/error.h"

// Lines that hold each other back have kept their vertices where they were.
static bool warn_of_near_borders(const taut_simplify_plan *plan, const taut_node *nodes) {
    const taut_topology *const topology = plan->topology;
    if (!plan->options->warn || plan->options->snap.value > 0 || plan->rule)
        return true;
    bool *const kept = taut_allocate(topology->chain_vertex_count, sizeof *kept);
    for (uint32_t i = 0; kept && i < topology->chain_vertex_count; i++)
        kept[i] = nodes[i].is_fixed || nodes[i].next != TAUT_NONE;
    const bool ok = kept && taut_warn_of_near_borders(plan, kept);
    taut_free(kept);
    return ok;
}

taut_status taut_simplify_harmony(const taut_simplify_plan *plan, taut_map **results,
                                  taut_simplify_report *report, taut_error *error) {
    taut_harmony harmony;
    taut_status status =
        taut_harmony_run(plan, false, &harmony) && warn_of_near_borders(plan, harmony.lines.nodes)
            ? TAUT_OK
            : taut_out_of_memory(error);
    for (size_t layer = 0; status == TAUT_OK && layer < plan->topology->layer_count; layer++)
        status = taut_harmony_export(&harmony, layer, &results[layer], error);
    if (status == TAUT_OK) {
        report->vertices_out = plan->topology->distinct_count - harmony.removed;
        report->max_deviation = taut_harmony_error(&harmony);
    }
    taut_harmony_free(&harmony);
    return status;
}

bool taut_harmony_keep(const taut_simplify_plan *plan, taut_kept_points *kept,
                       taut_simplify_report *report) {
    const uint32_t count = plan->topology->point_count;
    taut_harmony harmony;
    const bool ok = taut_harmony_run(plan, false, &harmony) &&
                    (kept->positions = taut_allocate(count, sizeof *kept->positions));
    for (uint32_t i = 0; ok && i < count; i++) {
        const taut_node *node = &harmony.lines.nodes[i];
        // A ring's repeated vertex is in no list, and follows the ring's first.
        if (node->is_fixed && node->previous == TAUT_NONE && node->next == TAUT_NONE)
            node = &harmony.lines.nodes[taut_chain_first(plan->topology, node->chain)];
        kept->stays[i] = node->is_fixed || node->next != TAUT_NONE;
        kept->positions[i] = node->at;
    }
    report->vertices_out = plan->topology->distinct_count - harmony.removed;
    report->max_deviation = ok ? taut_harmony_error(&harmony) : 0;
    taut_harmony_free(&harmony);
    return ok;
}
