// Homotopic shortest paths, the problem of chapter 5 of Lasse Deleuran's thesis, in its two phases:
// cancelling a chain's canonical sequence gives its x-shortest path, and a funnel then pulls each
// monotone piece taut. Shortest paths round the same pegs may touch, but never cross.
#include "base/cancel.h"
#include "simplify/plan.h"
#include "simplify/shortest/export.h"
#include "taut/error.h"
#include "taut/index.h"

typedef struct {
    const taut_simplify_plan *plan;
    bool *is_fixed;     // For each chain.
    taut_polyline pegs; // Free points, the ends of chains, and all the vertices of fixed ones.
    taut_index index;   // Of the pegs.
    taut_polyline *paths;
} puller;

static taut_status refuse_polygons(const taut_topology *topology, taut_error *error) {
    for (size_t layer = 0; layer < topology->layer_count; layer++) {
        const taut_map *const map = topology->layers[layer].map;
        for (size_t part = 0; part < map->parts.count; part++)
            if (taut_part_is_ring(map->parts.items[part].kind))
                return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                                 "%s has polygons, which the shortest method would collapse; use "
                                 "another method",
                                 map->name);
    }
    return TAUT_OK;
}

// A loop round no peg would shrink to nothing, so loops and closed lines stay, as locked chains do.
// A single segment is taut already.
static void find_fixed_chains(const puller *p) {
    const taut_topology *const topology = p->plan->topology;
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        p->is_fixed[chain] = p->plan->tolerances[chain] == 0 ||
                             taut_chain_is_closed(topology, chain) ||
                             taut_topology_chain(topology, chain).count == 2;
    for (size_t layer = 0; layer < topology->layer_count; layer++) {
        const taut_map *const map = topology->layers[layer].map;
        const uint32_t *const starts = topology->use_starts + topology->layers[layer].first_part;
        for (size_t part = 0; part < map->parts.count; part++) {
            const taut_point *const points = map->points.items + map->parts.items[part].first;
            if (taut_point_equal(points[0], points[map->parts.items[part].count - 1]))
                for (uint32_t use = starts[part]; use < starts[part + 1]; use++)
                    p->is_fixed[topology->uses[use]] = true;
        }
    }
}

static bool place_pegs(puller *p) {
    const taut_topology *const topology = p->plan->topology;
    bool ok = true;
    for (taut_chain_id chain = 0; ok && chain < topology->chain_count; chain++) {
        const taut_points path = taut_topology_chain(topology, chain);
        for (size_t i = 0; ok && i < path.count; i += p->is_fixed[chain] ? 1 : path.count - 1)
            ok = TAUT_PUSH(p->pegs, path.items[i]);
    }
    for (uint32_t i = topology->chain_vertex_count; ok && i < topology->point_count; i++)
        ok = TAUT_PUSH(p->pegs, topology->points[i]);
    return ok && taut_index_build(&p->index, taut_point_items(p->pegs.items),
                                  (uint32_t)p->pegs.count, p->plan->threads);
}

// The shortest path stays in the chain's convex hull, so pegs outside its box do not count.
static bool pull_chain(const puller *p, taut_chain_id chain, taut_sequence *sequence) {
    const taut_points path = taut_topology_chain(p->plan->topology, chain);
    const taut_box box = taut_box_of(path.items, path.count);
    sequence->obstacles.count = 0;
    TAUT_EACH_NEAR (item, &p->index, box)
        if (taut_box_holds(box, p->pegs.items[*item]) &&
            !TAUT_PUSH(sequence->obstacles, p->pegs.items[*item]))
            return false;
    taut_sequence_start(sequence);
    return taut_sequence_trace(sequence, path.items, path.count) &&
           taut_pull_taut(sequence, path.items[0], &p->paths[chain]);
}

// Tries segments outwards from the last vertex's nearest, until one is too near to matter.
static double deviation_of(const taut_scaled_metric *metric, taut_points original,
                           const taut_polyline *path) {
    const size_t segments = path->count - 1;
    double worst = 0;
    for (size_t i = 0, nearest = 0; i < original.count; i++) {
        double least = INFINITY;
        for (size_t tried = 0, start = nearest; tried < segments && least > worst; tried++) {
            const size_t at =
                (tried % 2 ? start + (tried + 1) / 2 : start + segments - tried / 2) % segments;
            const double distance = taut_metric_farthest(metric, path->items[at],
                                                         path->items[at + 1], original.items + i, 1)
                                        .distance;
            nearest = distance < least ? at : nearest;
            least = taut_min(least, distance);
        }
        worst = taut_max(worst, least);
    }
    return worst;
}

static bool pull_chains(const puller *p, double *max_deviation) {
    const taut_topology *const topology = p->plan->topology;
    bool ok = true;
    double worst = 0;
    taut_cancellation *const cancellation = taut_current_cancellation();
#pragma omp parallel num_threads(p->plan->threads) reduction(&& : ok) reduction(max : worst)
    {
        taut_sequence sequence = {0};
#pragma omp for schedule(dynamic, 16)
        for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
            ok = ok && !taut_has_come(cancellation) &&
                 (p->is_fixed[chain] || pull_chain(p, chain, &sequence));
            if (ok && p->paths[chain].count > 1)
                worst = taut_max(worst, deviation_of(&p->plan->metric,
                                                     taut_topology_chain(topology, chain),
                                                     &p->paths[chain]));
        }
        taut_sequence_free(&sequence);
    }
    *max_deviation = worst;
    return ok;
}

static taut_status run(puller *p, taut_map **results, double *max_deviation, taut_error *error) {
    const taut_topology *const topology = p->plan->topology;
    TAUT_TRY(refuse_polygons(topology, error));
    if (!(p->is_fixed = taut_allocate(topology->chain_count, sizeof *p->is_fixed)) ||
        !(p->paths = taut_allocate(topology->chain_count, sizeof *p->paths)))
        return taut_out_of_memory(error);
    find_fixed_chains(p);
    if (!place_pegs(p) || !pull_chains(p, max_deviation))
        return taut_out_of_memory(error);
    for (size_t layer = 0; layer < topology->layer_count; layer++)
        TAUT_TRY(taut_export_pulled(topology, layer, p->paths, &results[layer], error));
    return TAUT_OK;
}

taut_status taut_simplify_shortest(const taut_simplify_plan *plan, taut_map **results,
                                   taut_simplify_report *report, taut_error *error) {
    const taut_topology *const topology = plan->topology;
    puller p = {.plan = plan};
    const taut_status status = run(&p, results, &report->max_deviation, error);
    for (taut_chain_id chain = 0; p.paths && chain < topology->chain_count; chain++)
        taut_free(p.paths[chain].items);
    TAUT_FREE(p.paths, p.is_fixed, p.pegs.items);
    taut_index_free(&p.index);
    return status;
}
