#include "topology/topology.h"

#include "base/threads.h"
#include "taut/error.h"
#include "topology/chains.h"
#include "topology/positions.h"

taut_topology_options taut_topology_defaults(void) {
    return (taut_topology_options){0};
}

// Views the layers as one run of parts and points. One layer needs no copy.
static bool join_layers(const taut_topology *topology, taut_paths *paths) {
    if (topology->layer_count == 1) {
        paths->points = topology->layers[0].map->points.items;
        paths->parts = topology->layers[0].map->parts.items;
        return true;
    }
    taut_point *const points = taut_allocate(paths->point_count, sizeof *points);
    taut_stored_part *const parts = taut_allocate(paths->part_count, sizeof *parts);
    paths->points = points;
    paths->parts = parts;
    if (!points || !parts)
        return false;
    for (size_t i = 0; i < topology->layer_count; i++) {
        const taut_layer layer = topology->layers[i];
        for (size_t point = 0; point < layer.map->points.count; point++)
            points[layer.first_point + point] = layer.map->points.items[point];
        for (size_t part = 0; part < layer.map->parts.count; part++) {
            parts[layer.first_part + part] = layer.map->parts.items[part];
            parts[layer.first_part + part].first += layer.first_point;
        }
    }
    return true;
}

// Appends the parts that have no length and the control points, each position once.
static bool add_free_points(const taut_paths *paths, const taut_map *control, int32_t threads,
                            taut_topology *topology) {
    taut_point *const points = topology->points + topology->chain_vertex_count;
    uint32_t count = 0;
    for (uint32_t part = 0; part < paths->part_count; part++)
        if (topology->use_starts[part] == topology->use_starts[part + 1])
            points[count++] = paths->points[paths->parts[part].first];
    const uint32_t own_count = count;
    for (size_t i = 0; control && i < control->points.count; i++)
        points[count++] = control->points.items[i];
    uint32_t *const first = taut_first_occurrences(points, count, threads);
    if (!first)
        return false;
    // From here on, `first` gives each one's place in the topology.
    topology->first_control_point = topology->point_count = topology->chain_vertex_count;
    for (uint32_t i = 0; i < count; i++) {
        const bool is_new = first[i] == i;
        first[i] = is_new ? topology->point_count : first[first[i]];
        if (is_new)
            topology->points[topology->point_count++] = points[i];
        if (i < own_count)
            topology->first_control_point = topology->point_count;
    }
    for (uint32_t part = 0, next = 0; part < paths->part_count; part++) {
        if (topology->use_starts[part] != topology->use_starts[part + 1])
            continue;
        for (uint32_t i = 0; i < paths->parts[part].count; i++)
            topology->vertex_of[paths->parts[part].first + i] = first[next];
        next++;
    }
    taut_free(first);
    return true;
}

static bool build(taut_topology *topology, taut_paths paths, const taut_topology_options *options) {
    const int32_t threads = taut_thread_count(options->threads);
    const taut_map *const control = options->control_points;
    const size_t spare = paths.part_count + (control ? control->points.count : 0);
    taut_junctions junctions = {0};
    const bool ok =
        join_layers(topology, &paths) && taut_junctions_find(&paths, threads, &junctions) &&
        taut_chains_build(&paths, &junctions, spare, threads, topology) &&
        add_free_points(&paths, control, threads, topology) && taut_owners_build(topology);
    topology->distinct_count = junctions.distinct_count;
    if (control && taut_box_is_empty(topology->bounds))
        topology->bounds = control->bounds;
    taut_junctions_free(&junctions);
    if (topology->layer_count != 1) {
        TAUT_FREE((void *)paths.points, (void *)paths.parts);
    }
    return ok;
}

// Numbers the layers, and returns the totals.
static taut_paths add_layers(taut_topology *topology, const taut_map *const *maps, size_t count) {
    taut_paths paths = {0};
    topology->bounds = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        topology->layers[topology->layer_count++] =
            (taut_layer){maps[i], paths.part_count, paths.point_count};
        topology->bounds = taut_box_join(topology->bounds, maps[i]->bounds);
        paths.part_count += (uint32_t)maps[i]->parts.count;
        paths.point_count += (uint32_t)maps[i]->points.count;
        paths.lonlat |= taut_map_crs(maps[i]).lonlat;
    }
    return paths;
}

taut_status taut_topology_build(const taut_map *const *maps, size_t map_count,
                                const taut_topology_options *options, taut_topology **topology,
                                taut_error *error) {
    const taut_topology_options chosen = options ? *options : taut_topology_defaults();
    *topology = NULL;
    size_t total = chosen.control_points ? chosen.control_points->points.count : 0;
    for (size_t i = 0; i < map_count; i++)
        total += maps[i]->points.count;
    if (total > TAUT_MAX_POINTS)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the maps have more than %u points together; use fewer", TAUT_MAX_POINTS);
    taut_topology *const built = taut_allocate(1, sizeof *built);
    if (!built || !(built->layers = taut_allocate(map_count, sizeof *built->layers)) ||
        !build(built, add_layers(built, maps, map_count), &chosen)) {
        taut_topology_free(built);
        return taut_out_of_memory(error);
    }
    *topology = built;
    return TAUT_OK;
}

void taut_topology_free(taut_topology *topology) {
    if (!topology)
        return;
    TAUT_FREE(topology->layers, topology->points, topology->chain_starts, topology->vertex_of,
              topology->use_starts, topology->uses, topology->owner_starts, topology->owners,
              topology);
}

taut_box taut_topology_bounds(const taut_topology *topology) {
    return topology->bounds;
}

size_t taut_topology_vertex_count(const taut_topology *topology) {
    return topology->distinct_count;
}

size_t taut_topology_chain_count(const taut_topology *topology) {
    return topology->chain_count;
}

taut_points taut_topology_chain(const taut_topology *topology, taut_chain_id chain) {
    const uint32_t first = taut_chain_first(topology, chain);
    return (taut_points){topology->points + first, topology->chain_starts[chain + 1] - first};
}

taut_points taut_topology_points(const taut_topology *topology) {
    return (taut_points){topology->points + topology->chain_vertex_count,
                         topology->point_count - topology->chain_vertex_count};
}

void taut_topology_mark_feature(const taut_topology *topology, size_t layer, size_t feature,
                                bool *marks) {
    const taut_feature *const stored = &topology->layers[layer].map->features.items[feature];
    const uint32_t *const starts =
        topology->use_starts + topology->layers[layer].first_part + stored->first_part;
    for (uint32_t use = starts[0]; use < starts[stored->part_count]; use++)
        marks[topology->uses[use]] = true;
}
