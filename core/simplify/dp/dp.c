// Douglas-Peucker: a cut through the ranking.
#include "lod/ranking.h"
#include "simplify/plan.h"
#include "taut/error.h"

// The least level at which this many vertices are gone, found a byte at a time.
static float level_for(const taut_rank *ranks, uint32_t count, size_t removals) {
    uint32_t found = 0;
    for (int32_t shift = 24; shift >= 0; shift -= 8) {
        size_t counts[256] = {0};
        for (uint32_t vertex = 0; vertex < count; vertex++) {
            const uint32_t bits = taut_float_bits(ranks[vertex].level);
            counts[bits >> shift & 255] += (bits ^ found) >> shift < 256;
        }
        uint32_t byte = 0;
        for (; counts[byte] < removals; byte++)
            removals -= counts[byte];
        found |= byte << shift;
    }
    return fminf(taut_float_of_bits(found), FLT_MAX);
}

taut_status taut_simplify_dp(const taut_simplify_plan *plan, bool *kept, taut_error *error) {
    const uint32_t count = plan->topology->chain_vertex_count;
    const taut_ranking_plan ranking = {.metric = plan->metric,
                                       .tolerances = plan->tolerances,
                                       .threads = plan->threads,
                                       .progress = plan->options->progress,
                                       .progress_context = plan->options->context};
    if (plan->removals >= count)
        return taut_find_kept_vertices(plan->topology, &ranking, kept) ? TAUT_OK
                                                                       : taut_out_of_memory(error);
    taut_rank *const ranks = taut_rank_vertices(plan->topology, &ranking);
    if (!ranks)
        return taut_out_of_memory(error);
    const float cut = level_for(ranks, count, plan->removals);
    for (uint32_t vertex = 0; vertex < count; vertex++)
        kept[vertex] = ranks[vertex].level > cut;
    taut_free(ranks);
    return TAUT_OK;
}
