// Turns a choice of vertices back into features. Each part is filtered where it lies in its map,
// so it keeps its direction, its Z and M, and its start if that survives.
#include "taut/error.h"
#include "topology/topology.h"

typedef struct {
    const taut_topology *topology;
    const taut_selection *selection;
    taut_layer layer;
    TAUT_ARRAY(taut_point) points;
    TAUT_ARRAY(double) z, m;
    taut_indices chosen; // The current part's points that are selected.
    const bool *goes;    // For each point of the map, if there is no topology.
} exporter;

static void keep_point(exporter *e, const taut_part *source, const uint32_t *vertices, size_t i) {
    const size_t at = e->points.count++;
    e->points.items[at] = vertices ? e->selection->positions[vertices[i]] : source->points[i];
    if (source->z)
        e->z.items[at] = source->z[i];
    if (source->m)
        e->m.items[at] = source->m[i];
}

static bool is_mere_repeat(const taut_part *source, size_t i) {
    return i && taut_point_equal(source->points[i], source->points[i - 1]) &&
           !(source->z && islessgreater(source->z[i], source->z[i - 1])) &&
           !(source->m && islessgreater(source->m[i], source->m[i - 1]));
}

// A part that loses no vertex stays exactly as it was, repeated points included. `vertices` is NULL
// unless they move.
static taut_status add_chosen(exporter *e, const taut_part *source, const uint32_t *vertices,
                              taut_map *map, taut_error *error) {
    const size_t count = e->chosen.count, room = count + 1;
    e->points.count = 0;
    if (!TAUT_RESERVE(e->points, room) || !e->points.items ||
        (source->z && !TAUT_RESERVE(e->z, room)) || (source->m && !TAUT_RESERVE(e->m, room)))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        if (count == source->count || !is_mere_repeat(source, e->chosen.items[i]))
            keep_point(e, source, vertices, e->chosen.items[i]);
    // Only a closed part can lose its start, and then it has lost its end too.
    if (count && e->chosen.items[0])
        keep_point(e, source, vertices, e->chosen.items[0]);
    const taut_part part = {source->kind, e->points.count, e->points.items,
                            source->z ? e->z.items : NULL, source->m ? e->m.items : NULL};
    return taut_map_add_part(map, &part, error);
}

static bool make_room_to_choose(exporter *e, const taut_part *part) {
    e->chosen.count = 0;
    return TAUT_RESERVE(e->chosen, part->count) && e->chosen.items;
}

static taut_status add_selected(exporter *e, const taut_part *part, const uint32_t *vertices,
                                taut_map *map, taut_error *error) {
    const taut_selection selection = *e->selection;
    if (!make_room_to_choose(e, part))
        return taut_out_of_memory(error);
    size_t count = 0;
    for (uint32_t i = 0; i < part->count; i++) {
        e->chosen.items[count] = i;
        count += !selection.kept || vertices[i] >= e->topology->chain_vertex_count ||
                 selection.kept[vertices[i]];
    }
    e->chosen.count = count;
    return add_chosen(e, part, selection.positions ? vertices : NULL, map, error);
}

static bool is_dropped_ring(const exporter *e, const uint32_t *use_starts) {
    if (!e->selection->has_ring || use_starts[1] - use_starts[0] != 1)
        return false;
    const taut_chain_id chain = e->topology->uses[use_starts[0]];
    return taut_chain_is_closed(e->topology, chain) &&
           !e->selection->has_ring(e->selection->context, chain);
}

static taut_status add_parts(void *context, const taut_map *source, size_t feature, taut_map *map,
                             taut_error *error) {
    exporter *const e = context;
    const taut_feature stored = source->features.items[feature];
    bool dropped_shell = false;
    for (uint32_t i = 0; i < stored.part_count; i++) {
        const taut_part part = taut_map_part(source, feature, i);
        const uint32_t *const use_starts =
            e->topology->use_starts + e->layer.first_part + stored.first_part + i;
        const bool dropped = is_dropped_ring(e, use_starts);
        if (part.kind != TAUT_PART_HOLE)
            dropped_shell = dropped;
        if (dropped || dropped_shell)
            continue;
        const uint32_t first =
            e->layer.first_point + source->parts.items[stored.first_part + i].first;
        TAUT_TRY(add_selected(e, &part, e->topology->vertex_of + first, map, error));
    }
    return TAUT_OK;
}

static taut_status export(exporter e, const taut_map *source, taut_add_parts_fn *add,
                          taut_map **map, taut_error *error) {
    const taut_status status = taut_map_reshape(source, add, &e, map, error);
    TAUT_FREE(e.points.items, e.z.items, e.m.items, e.chosen.items);
    return status;
}

taut_status taut_topology_export(const taut_topology *topology, size_t layer,
                                 const taut_selection *selection, taut_map **map,
                                 taut_error *error) {
    const exporter e = {topology, selection, .layer = topology->layers[layer]};
    return export(e, e.layer.map, add_parts, map, error);
}

static taut_status filter_parts(void *context, const taut_map *source, size_t feature,
                                taut_map *map, taut_error *error) {
    exporter *const e = context;
    for (size_t i = 0; i < taut_map_part_count(source, feature); i++) {
        const taut_part part = taut_map_part(source, feature, i);
        const bool *const goes = e->goes + (part.points - source->points.items);
        if (!make_room_to_choose(e, &part))
            return taut_out_of_memory(error);
        size_t count = 0;
        for (uint32_t k = 0; k < part.count; k++) {
            e->chosen.items[count] = k;
            count += !goes[k];
        }
        e->chosen.count = count;
        TAUT_TRY(add_chosen(e, &part, NULL, map, error));
    }
    return TAUT_OK;
}

taut_status taut_map_filter(const taut_map *source, const bool *goes, taut_map **map,
                            taut_error *error) {
    return export((exporter){.goes = goes}, source, filter_parts, map, error);
}

void taut_maps_clear(taut_map **maps, size_t count) {
    for (size_t i = 0; i < count; i++) {
        taut_map_free(maps[i]);
        maps[i] = NULL;
    }
}

taut_status taut_topology_export_all(const taut_topology *topology, const taut_selection *selection,
                                     taut_map **maps, taut_error *error) {
    for (size_t layer = 0; layer < topology->layer_count; layer++) {
        const taut_status status =
            taut_topology_export(topology, layer, selection, &maps[layer], error);
        if (status != TAUT_OK) {
            taut_maps_clear(maps, layer);
            return status;
        }
    }
    return TAUT_OK;
}
