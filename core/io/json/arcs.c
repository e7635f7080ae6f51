#include "io/json/arcs.h"

#include "taut/error.h"
#include "topology/topology.h"

typedef struct {
    const taut_map *map;
    const taut_topology *topology;
    bool *is_end;      // For each vertex of a chain.
    uint32_t *arc_end; // For each chain: one more than its first arc, or 0 while it has none.
    taut_arcs *arcs;
} builder;

// The part's next point at another position. Only a closed part is asked to go past its end.
static uint32_t advance(const taut_point *points, taut_stored_part part, uint32_t point) {
    const taut_point here = points[point];
    while (taut_point_equal(points[point], here))
        point = point + 1 < part.first + part.count ? point + 1 : part.first;
    return point;
}

static bool same_heights(const taut_map *map, const uint32_t *a, const uint32_t *b, size_t count) {
    for (size_t i = 0; map->z.count && i < count; i++) {
        const double first = map->z.items[a[i]], second = map->z.items[b[i]];
        if (first != second && !(isnan(first) && isnan(second)))
            return false;
    }
    return true;
}

// Follows the part along one chain from `*point`, and moves that to the chain's other end.
static bool add_use(builder *b, taut_stored_part part, taut_chain_id chain, uint32_t *point) {
    taut_arcs *const arcs = b->arcs;
    const taut_point *const points = b->map->points.items;
    const taut_points line = taut_topology_chain(b->topology, chain);
    const bool reversed = !taut_point_equal(points[*point], line.items[0]) ||
                          !taut_point_equal(points[advance(points, part, *point)], line.items[1]);
    if (!TAUT_RESERVE(arcs->points, line.count) || !arcs->points.items)
        return false;
    uint32_t *const path = arcs->points.items + arcs->points.count;
    for (size_t i = 0; i < line.count; i++) {
        *point = i ? advance(points, part, *point) : *point;
        path[reversed ? line.count - 1 - i : i] = *point;
    }
    uint32_t end = b->arc_end[chain];
    if (!end || !same_heights(b->map, path, arcs->points.items + arcs->arc_starts.items[end - 1],
                              line.count)) {
        end = (uint32_t)arcs->arc_starts.count;
        arcs->points.count += line.count;
        if (!TAUT_PUSH(arcs->arc_starts, (uint32_t)arcs->points.count))
            return false;
    }
    if (!b->arc_end[chain])
        b->arc_end[chain] = end;
    return TAUT_PUSH(arcs->uses, reversed ? -(int32_t)end : (int32_t)end - 1);
}

// An arc needs two positions, even for a part of one.
static bool add_still_part(taut_arcs *arcs, taut_stored_part part) {
    for (uint32_t i = 0; i < part.count || i < 2; i++)
        if (!TAUT_PUSH(arcs->points, part.first + (i < part.count ? i : 0)))
            return false;
    return TAUT_PUSH(arcs->uses, (int32_t)arcs->arc_starts.count - 1) &&
           TAUT_PUSH(arcs->arc_starts, (uint32_t)arcs->points.count);
}

// A part's chains are listed from its first junction on.
static bool add_part(builder *b, size_t index) {
    const taut_topology *const topology = b->topology;
    const taut_stored_part part = b->map->parts.items[index];
    const uint32_t first_use = topology->use_starts[index], end = topology->use_starts[index + 1];
    if (first_use == end)
        return part.kind == TAUT_PART_POINT || add_still_part(b->arcs, part);
    uint32_t point = part.first;
    while (!b->is_end[topology->vertex_of[point]])
        point++;
    for (uint32_t use = first_use; use < end; use++)
        if (!add_use(b, part, topology->uses[use], &point))
            return false;
    return true;
}

taut_status taut_arcs_build(const taut_map *map, taut_arcs *arcs, taut_error *error) {
    *arcs = (taut_arcs){0};
    taut_topology *topology;
    TAUT_TRY(
        taut_topology_build(&map, 1, &(taut_topology_options){.threads = 1}, &topology, error));
    builder b = {map, topology, taut_allocate(topology->chain_vertex_count, sizeof *b.is_end),
                 taut_allocate(topology->chain_count, sizeof *b.arc_end), arcs};
    bool ok =
        b.is_end && b.arc_end && TAUT_PUSH(arcs->arc_starts, 0) && TAUT_PUSH(arcs->use_starts, 0);
    for (taut_chain_id chain = 0; ok && chain < topology->chain_count; chain++)
        b.is_end[taut_chain_first(topology, chain)] = b.is_end[taut_chain_last(topology, chain)] =
            true;
    for (size_t part = 0; ok && part < map->parts.count; part++)
        ok = add_part(&b, part) && TAUT_PUSH(arcs->use_starts, (uint32_t)arcs->uses.count);
    free(b.is_end);
    free(b.arc_end);
    taut_topology_free(topology);
    return ok ? TAUT_OK : taut_out_of_memory(error);
}

void taut_arcs_free(taut_arcs *arcs) {
    TAUT_FREE(arcs->points.items, arcs->arc_starts.items, arcs->uses.items, arcs->use_starts.items);
}
