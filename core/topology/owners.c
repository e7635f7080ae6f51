// The way from chains and free points back to their features.
#include "topology/topology.h"

// Counts on the first pass, and fills on the second.
static void add_owner(taut_topology *topology, size_t slot, taut_owner owner) {
    if (topology->owners)
        topology->owners[topology->owner_starts[slot + 1]++] = owner;
    else
        topology->owner_starts[slot + 2]++;
}

static void add_layer(taut_topology *topology, uint32_t number) {
    const taut_layer layer = topology->layers[number];
    for (uint32_t feature = 0; feature < layer.map->features.count; feature++) {
        const taut_feature stored = layer.map->features.items[feature];
        for (uint32_t part = stored.first_part; part < stored.first_part + stored.part_count;
             part++) {
            const taut_stored_part own = layer.map->parts.items[part];
            const uint32_t *const starts = topology->use_starts + layer.first_part + part;
            for (uint32_t use = starts[0]; use < starts[1]; use++)
                add_owner(topology, topology->uses[use],
                          (taut_owner){number, feature, taut_part_is_ring(own.kind)});
            if (starts[0] == starts[1]) {
                const uint32_t point = topology->vertex_of[layer.first_point + own.first] -
                                       topology->chain_vertex_count;
                add_owner(topology, (size_t)topology->chain_count + point,
                          (taut_owner){number, feature, false});
            }
        }
    }
}

static size_t slot_count(const taut_topology *topology) {
    return (size_t)topology->chain_count + topology->first_control_point -
           topology->chain_vertex_count;
}

bool taut_owners_build(taut_topology *topology) {
    const size_t slots = slot_count(topology);
    topology->owner_starts = taut_allocate(slots + 2, sizeof *topology->owner_starts);
    if (!topology->owner_starts)
        return false;
    for (uint32_t layer = 0; layer < topology->layer_count; layer++)
        add_layer(topology, layer);
    for (size_t slot = 2; slot < slots + 2; slot++)
        topology->owner_starts[slot] += topology->owner_starts[slot - 1];
    topology->owners = taut_allocate(topology->owner_starts[slots + 1], sizeof *topology->owners);
    for (uint32_t layer = 0; topology->owners && layer < topology->layer_count; layer++)
        add_layer(topology, layer);
    return topology->owners;
}

taut_owners taut_topology_chain_owners(const taut_topology *topology, taut_chain_id chain) {
    return taut_owners_at(topology, chain);
}

taut_owners taut_topology_point_owners(const taut_topology *topology, size_t point) {
    const size_t slot = topology->chain_count + point;
    return slot < slot_count(topology) ? taut_owners_at(topology, slot) : (taut_owners){NULL, 0};
}

const uint32_t *taut_topology_part_vertices(const taut_topology *topology, size_t layer,
                                            size_t feature, size_t part) {
    const taut_layer own = topology->layers[layer];
    return topology->vertex_of + own.first_point +
           own.map->parts.items[own.map->features.items[feature].first_part + part].first;
}

size_t taut_topology_vertex_limit(const taut_topology *topology) {
    return topology->point_count;
}
