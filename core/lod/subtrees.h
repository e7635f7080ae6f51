// The subtrees at the bottom of the forest each cover a short stretch of a chain. Where one
// tolerance is all that matters, most of a subtree can go in a few large steps, without a search
// for each vertex.
#ifndef TAUT_LOD_SUBTREES_H
#define TAUT_LOD_SUBTREES_H

#include "lod/forest.h"
#include "taut/index.h"

enum { TAUT_SUBTREE_EDGES = 64 };

typedef struct {
    taut_box box;
    taut_stretch stretch;
    taut_chain_id chain; // TAUT_NONE for a free point, which is a stretch of no length.
} taut_subtree;

// Between them, the subtrees have every segment and free point of the topology.
typedef struct {
    const taut_topology *topology;
    const taut_ranking_plan *plan;
    TAUT_ARRAY(taut_subtree) list;
    taut_index index;
    taut_shortcut *shortcuts; // For each vertex of a chain.
} taut_subtrees;

// Gives a shortcut to those inner vertices of the subtree that cannot go at once. It writes nothing
// else, and the others can go whatever becomes of any other subtree.
void taut_subtree_prune(const taut_subtrees *subtrees, const taut_subtree *subtree);

#endif
