#include "lod/lod.h"

#include "base/threads.h"
#include "taut/error.h"

taut_lod_options taut_lod_defaults(void) {
    return (taut_lod_options){.metric = TAUT_METRIC_EUCLIDEAN};
}

static void mark_rings_round_lines(taut_lod *lod) {
    const uint32_t count = lod->topology->chain_count;
    bool has_rings = false;
    for (taut_chain_id chain = 0; chain < count; chain++)
        has_rings |= lod->roots[chain].closed;
    for (taut_chain_id chain = 0; has_rings && chain < count; chain++) {
        const taut_chain_root line = lod->roots[chain];
        taut_search search;
        taut_item_run run;
        for (taut_search_start(&search, &lod->chain_index, taut_box_at(line.start));
             !line.closed && taut_search_next_leaf(&search, &run);)
            for (; run.first < run.end; run.first++)
                lod->roots[*run.first].may_hold_lines |=
                    lod->roots[*run.first].closed &&
                    taut_box_covers(lod->roots[*run.first].box, line.box);
    }
}

static bool build(taut_lod *lod, const taut_lod_options *options) {
    const taut_topology *const topology = lod->topology;
    const taut_points free_points = taut_topology_points(topology);
    const int32_t threads = taut_thread_count(options->threads);
    const taut_ranking_plan plan = {.metric = taut_plane_metric(lod->metric),
                                    .threads = threads,
                                    .progress = options->progress,
                                    .progress_context = options->progress_context};
    lod->ignores_topology = options->ignore_topology;
    lod->ranks =
        (options->ignore_topology ? taut_rank_plainly : taut_rank_vertices)(topology, &plan);
    lod->tier_of = taut_allocate(topology->chain_vertex_count, sizeof *lod->tier_of);
    lod->roots = taut_allocate(topology->chain_count, sizeof *lod->roots);
    return lod->ranks && lod->tier_of && lod->roots && taut_assign_tiers(lod, threads) &&
           taut_build_tiers(lod, threads) &&
           taut_index_build(&lod->chain_index, taut_box_items(lod->roots, sizeof *lod->roots),
                            topology->chain_count, threads) &&
           taut_index_build(&lod->point_index, taut_point_items(free_points.items),
                            (uint32_t)free_points.count, threads);
}

taut_status taut_lod_build(const taut_topology *topology, const taut_lod_options *options,
                           taut_lod **lod, taut_error *error) {
    const taut_lod_options chosen = options ? *options : taut_lod_defaults();
    *lod = taut_allocate(1, sizeof **lod);
    if (!*lod)
        return taut_out_of_memory(error);
    (*lod)->topology = topology;
    (*lod)->metric = chosen.metric;
    if (build(*lod, &chosen)) {
        mark_rings_round_lines(*lod);
        return TAUT_OK;
    }
    taut_lod_free(*lod);
    *lod = NULL;
    return taut_out_of_memory(error);
}

void taut_lod_free(taut_lod *lod) {
    if (!lod)
        return;
    for (size_t t = 0; t < TAUT_MAX_TIERS; t++) {
        free(lod->tiers[t].vertices.items);
        free(lod->tiers[t].pieces.items);
        taut_index_free(&lod->tiers[t].index);
    }
    taut_index_free(&lod->chain_index);
    taut_index_free(&lod->point_index);
    TAUT_FREE(lod->ranks, lod->tier_of, lod->roots, lod);
}

double taut_lod_level(const taut_lod *lod, taut_chain_id chain, size_t index) {
    return lod->ranks[taut_chain_first(lod->topology, chain) + index].level;
}
