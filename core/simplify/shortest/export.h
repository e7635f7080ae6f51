// Puts the pulled chains back into their features.
#ifndef TAUT_SIMPLIFY_SHORTEST_EXPORT_H
#define TAUT_SIMPLIFY_SHORTEST_EXPORT_H

#include "simplify/shortest/funnel.h"
#include "topology/topology.h"

// `paths` has one entry for each chain, which is empty if the chain stays as it is. `*map` is NULL
// after a failure.
taut_status taut_export_pulled(const taut_topology *topology, size_t layer,
                               const taut_polyline *paths, taut_map **map, taut_error *error);

#endif
