// Drops small islands and holes. A ring that is cut at junctions is part of a coverage, where it
// would leave a gap, so only rings of one chain go. A hole and the island that fills it are one.
#include "base/threads.h"
#include "geometry/rings.h"
#include "simplify/stages.h"
#include "taut/error.h"
#include "taut/index.h"

static bool holds_a_point(taut_points ring, taut_box box, const taut_point *points,
                          const taut_index *index) {
    TAUT_EACH_NEAR (item, index, box)
        if (taut_box_holds(box, points[*item]) &&
            taut_ring_holds(ring.items, ring.count, points[*item]))
            return true;
    return false;
}

static bool stays(const void *goes, taut_chain_id chain) {
    return !((const bool *)goes)[chain];
}

// A chain that is also a stretch of a longer part must stay for both.
static void spare_stretches(const taut_topology *topology, bool *goes) {
    for (size_t layer = 0; layer < topology->layer_count; layer++) {
        const uint32_t *const starts = topology->use_starts + topology->layers[layer].first_part;
        for (size_t part = 0; part < topology->layers[layer].map->parts.count; part++)
            for (uint32_t use = starts[part];
                 starts[part + 1] - starts[part] > 1 && use < starts[part + 1]; use++)
                goes[topology->uses[use]] = false;
    }
}

static bool is_a_line(const taut_topology *topology, taut_chain_id chain) {
    const taut_owners owners = taut_owners_at(topology, chain);
    for (size_t i = 0; i < owners.count; i++)
        if (!owners.items[i].is_ring)
            return true;
    return false;
}

static void mark_small_rings(const taut_topology *topology, taut_length limit,
                             const double *tolerances, bool *goes) {
    const taut_scaled_metric metric = taut_metric_of(topology, limit);
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
        if (!taut_chain_is_closed(topology, chain) || tolerances[chain] == 0 ||
            is_a_line(topology, chain))
            continue;
        const taut_points ring = taut_topology_chain(topology, chain);
        const taut_box box = taut_box_of(ring.items, ring.count);
        goes[chain] = metric.scale * taut_max((box.x1 - box.x0) * taut_metric_x_scale(&metric, box),
                                              box.y1 - box.y0) <
                      limit.value;
    }
    spare_stretches(topology, goes);
}

// A ring stays if it holds a point, or a chain that stays. That chain is stood for by the middle of
// its first segment, because its ends may merely touch the ring.
static bool spare_occupied(const taut_topology *topology, int32_t threads, bool *goes) {
    const taut_points free_points = taut_topology_points(topology);
    taut_point *const points =
        taut_allocate(free_points.count + topology->chain_count, sizeof *points);
    if (!points)
        return false;
    uint32_t count = 0;
    for (; count < free_points.count; count++)
        points[count] = free_points.items[count];
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        if (!goes[chain])
            points[count++] =
                taut_box_centre(taut_box_of(taut_topology_chain(topology, chain).items, 2));
    taut_index index;
    const bool ok = taut_index_build(&index, taut_point_items(points), count, threads);
    for (taut_chain_id chain = 0; ok && chain < topology->chain_count; chain++) {
        const taut_points ring = taut_topology_chain(topology, chain);
        goes[chain] = goes[chain] &&
                      !holds_a_point(ring, taut_box_of(ring.items, ring.count), points, &index);
    }
    taut_index_free(&index);
    taut_free(points);
    return ok;
}

taut_status taut_drop_small_rings(const taut_topology *topology,
                                  const taut_simplify_options *options, taut_map **results,
                                  taut_simplify_report *report, taut_error *error) {
    double *const tolerances = taut_chain_locks(topology, options);
    bool *const goes = tolerances ? taut_allocate(topology->chain_count, sizeof *goes) : NULL;
    if (goes)
        mark_small_rings(topology, options->drop_smaller_than, tolerances, goes);
    const bool ok = goes && spare_occupied(topology, taut_thread_count(options->threads), goes);
    const taut_status status =
        ok ? taut_topology_export_all(
                 topology, &(taut_selection){.has_ring = stays, .context = goes}, results, error)
           : taut_out_of_memory(error);
    for (size_t layer = 0; status == TAUT_OK && layer < topology->layer_count; layer++)
        report->rings_dropped +=
            topology->layers[layer].map->parts.count - results[layer]->parts.count;
    TAUT_FREE(tolerances, goes);
    return status;
}
