// How a taut_topology is stored.
//
// A vertex is an index into `points`. Each chain's vertices are consecutive, so a junction has one
// vertex for each chain end at it, and a stretch of chain is a range of vertices.
#ifndef TAUT_TOPOLOGY_TOPOLOGY_H
#define TAUT_TOPOLOGY_TOPOLOGY_H

#include "map/map.h"
#include "taut/box.h"
#include "taut/lod.h"

// The parts and points of all layers are numbered in one sequence each.
typedef struct {
    const taut_map *map;
    uint32_t first_part, first_point;
} taut_layer;

struct taut_topology {
    taut_layer *layers;
    size_t layer_count;
    taut_box bounds;
    size_t distinct_count;

    // The chains' vertices, then the free points: point features and control points.
    taut_point *points;
    uint32_t chain_vertex_count, point_count;
    uint32_t first_control_point; // The free points before it are the layers' own.
    uint32_t *chain_starts;       // One more than there are chains.
    uint32_t chain_count;

    // The way back to the features.
    uint32_t *vertex_of;  // For each point of the layers: its vertex or free point.
    uint32_t *use_starts; // For each part, and one more: where its chains start in `uses`.
    taut_chain_id *uses;
    uint32_t *owner_starts; // For each chain and then each free point of the layers, and one more.
    taut_owner *owners;
};

// False when memory runs out.
bool taut_owners_build(taut_topology *topology);

static inline taut_owners taut_owners_at(const taut_topology *topology, size_t slot) {
    const uint32_t *const starts = topology->owner_starts + slot;
    return (taut_owners){topology->owners + starts[0], starts[1] - starts[0]};
}

static inline uint32_t taut_chain_first(const taut_topology *topology, taut_chain_id chain) {
    return topology->chain_starts[chain];
}

static inline uint32_t taut_chain_last(const taut_topology *topology, taut_chain_id chain) {
    return topology->chain_starts[chain + 1] - 1;
}

// Chain c has the ends 2c and 2c + 1.
static inline uint32_t taut_chain_end(const taut_topology *topology, uint32_t end) {
    return end % 2 ? taut_chain_last(topology, end / 2) : taut_chain_first(topology, end / 2);
}

static inline taut_chain_id taut_chain_of(const taut_topology *topology, uint32_t vertex) {
    return (taut_chain_id)taut_lower_bound(topology->chain_starts, topology->chain_count,
                                           vertex + 1) -
           1;
}

static inline bool taut_chain_is_closed(const taut_topology *topology, taut_chain_id chain) {
    return taut_point_equal(topology->points[taut_chain_first(topology, chain)],
                            topology->points[taut_chain_last(topology, chain)]);
}

// Which of a topology's geometry a result keeps.
typedef struct {
    const bool *kept; // For each vertex of a chain. NULL keeps them all.
    // Asked about a ring that is one closed chain. NULL keeps them all.
    bool (*has_ring)(const void *context, taut_chain_id chain);
    const void *context;
    const taut_point *positions; // NULL, or where each of the topology's points moves to.
} taut_selection;

// Makes a new map of one layer's features, with only the selected points.
taut_status taut_topology_export(const taut_topology *topology, size_t layer,
                                 const taut_selection *selection, taut_map **map,
                                 taut_error *error);

// Likewise for every layer. After a failure all the maps are NULL.
taut_status taut_topology_export_all(const taut_topology *topology, const taut_selection *selection,
                                     taut_map **maps, taut_error *error);

// Makes a new map without the points that go, by the same rules but with no topology. The two ends
// of a closed part must agree.
taut_status taut_map_filter(const taut_map *source, const bool *goes, taut_map **map,
                            taut_error *error);

// Frees the maps and sets them to NULL.
void taut_maps_clear(taut_map **maps, size_t count);

#endif
