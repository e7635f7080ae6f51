// The forest of shortcuts. Each inner vertex k of a chain is a node: the shortcut from `before` to
// `after` that replaces it, and the triangle (before, k, after) that taking the shortcut sweeps.
// One of those two is its parent and the other a higher ancestor, unless they are the chain's ends.
#ifndef TAUT_LOD_FOREST_H
#define TAUT_LOD_FOREST_H

#include "geometry/douglas_peucker.h"
#include "lod/ranking.h"

typedef struct {
    uint32_t before, after;
    float error; // No original vertex between the two is farther than this from the shortcut.
} taut_shortcut;

static inline taut_stretch taut_whole_chain(const taut_topology *topology, taut_chain_id chain) {
    return (taut_stretch){taut_chain_first(topology, chain), taut_chain_last(topology, chain), 0};
}

// One chain's tree, while it grows.
typedef struct {
    const taut_point *points;
    const taut_scaled_metric *metric;
    double tolerance; // An error beyond it is stored as infinite.
    taut_shortcut *shortcuts;
} taut_tree;

static inline taut_tree taut_tree_of(const taut_topology *topology, const taut_ranking_plan *plan,
                                     taut_chain_id chain, taut_shortcut *shortcuts) {
    return (taut_tree){topology->points, &plan->metric,
                       plan->tolerances ? plan->tolerances[chain] : INFINITY, shortcuts};
}

// Gives the vertex at which a stretch is split the shortcut across that stretch.
void taut_tree_add(const taut_tree *tree, const taut_split *split);

// Adds all the inner vertices of `root`.
void taut_tree_grow(taut_tree tree, taut_stretch root);

// Fills shortcuts[k] for every inner vertex, by Douglas-Peucker run to the end (Cromley, 1991).
void taut_cromley_forest(const taut_topology *topology, const taut_ranking_plan *plan,
                         taut_shortcut *shortcuts);

// The shortcut between two vertices of a chain that are not neighbours.
taut_shortcut taut_shortcut_of(const taut_topology *topology, const taut_ranking_plan *plan,
                               uint32_t before, uint32_t after);

#endif
