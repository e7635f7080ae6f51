// From the features' tolerances and locks to the chains'.
#include "simplify/stages.h"

#include <string.h>

taut_scaled_metric taut_metric_of(const taut_topology *topology, taut_length length) {
    return topology->layer_count
               ? taut_metric_for(length.on_ground, taut_map_crs(topology->layers[0].map))
               : taut_plane_metric(TAUT_METRIC_EUCLIDEAN);
}

// Lowers each chain's tolerance to its features', and counts the rings along it, up to 2.
static void apply_layer(const taut_topology *topology, size_t layer,
                        const taut_simplify_options *options, double *tolerances, uint8_t *sides) {
    const taut_map *const map = topology->layers[layer].map;
    const uint32_t *const use_starts = topology->use_starts + topology->layers[layer].first_part;
    const double *const own =
        options->feature_tolerances ? options->feature_tolerances[layer] : NULL;
    for (size_t feature = 0; feature < map->features.count; feature++) {
        const double tolerance =
            own && !isnan(own[feature]) ? own[feature] : options->tolerance.value;
        const taut_feature stored = map->features.items[feature];
        for (uint32_t part = stored.first_part; part < stored.first_part + stored.part_count;
             part++)
            for (uint32_t use = use_starts[part]; use < use_starts[part + 1]; use++) {
                const taut_chain_id chain = topology->uses[use];
                tolerances[chain] = taut_min(tolerances[chain], tolerance);
                if (taut_part_is_ring(map->parts.items[part].kind) && sides[chain] < 2)
                    sides[chain]++;
            }
    }
}

double *taut_chain_tolerances(const taut_topology *topology, const taut_simplify_options *options) {
    double *const tolerances = taut_allocate(topology->chain_count, sizeof *tolerances);
    uint8_t *const sides = tolerances ? taut_allocate(topology->chain_count, sizeof *sides) : NULL;
    if (!sides) {
        taut_free(tolerances);
        return NULL;
    }
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        tolerances[chain] = INFINITY;
    for (size_t layer = 0; layer < topology->layer_count; layer++) {
        memset(sides, 0, topology->chain_count);
        apply_layer(topology, layer, options, tolerances, sides);
        for (taut_chain_id chain = 0; options->lock_border && chain < topology->chain_count;
             chain++)
            if (sides[chain] == 1)
                tolerances[chain] = 0;
    }
    taut_free(sides);
    return tolerances;
}

double *taut_chain_locks(const taut_topology *topology, const taut_simplify_options *options) {
    taut_simplify_options locks = *options;
    locks.tolerance.value = INFINITY;
    locks.lock_border = false;
    return taut_chain_tolerances(topology, &locks);
}
