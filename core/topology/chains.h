#ifndef TAUT_TOPOLOGY_CHAINS_H
#define TAUT_TOPOLOGY_CHAINS_H

#include "topology/junctions.h"
#include "topology/topology.h"

// Cuts the paths at their junctions, and fills in the topology's chains and its way back to the
// features. Leaves room for `spare` more points. False when memory runs out.
bool taut_chains_build(const taut_paths *paths, const taut_junctions *junctions, size_t spare,
                       int32_t threads, taut_topology *topology);

#endif
