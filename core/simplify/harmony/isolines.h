// A topology's chains as linked lists that can be edited, with an index of their edges.
//
// A node has the number of the topology's vertex that it started as, and an edge has the number of
// the node that it leaves. A ring with no junction is a true cycle, without the repeated vertex.
// A free point is an edge of no length, from its node to itself.
#ifndef TAUT_SIMPLIFY_HARMONY_ISOLINES_H
#define TAUT_SIMPLIFY_HARMONY_ISOLINES_H

#include "taut/index.h"
#include "topology/topology.h"

enum { TAUT_WORTH_THREADS = 2048 }; // Edges. Fewer are quicker on one thread.

typedef struct {
    taut_point at;
    uint32_t previous, next; // TAUT_NONE past a chain's end, and once the node is gone.
    taut_chain_id chain;     // TAUT_NONE for a free point.
    bool is_fixed;
} taut_node;

typedef struct {
    taut_point a, b;
} taut_edge;

typedef struct {
    const taut_topology *topology;
    int32_t threads;
    taut_node *nodes;
    uint32_t *line_of;     // For each chain. Those that join end to end have the same.
    taut_indices branches; // A node at each junction of three or more edges.

    // As of the last refresh.
    taut_indices edges; // Of the chains, in rising order.
    taut_index index;   // Of those and the free points.
    taut_edge *indexed; // In the index's order, so that a leaf is read in one go.
    taut_box *boxes;    // By edge.
} taut_isolines;

// Ends and junctions are fixed. False when memory runs out; free it either way.
bool taut_isolines_build(taut_isolines *lines, const taut_topology *topology, int32_t threads);
void taut_isolines_free(taut_isolines *lines);

// Brings the edges and the index up to date with the nodes.
void taut_isolines_refresh(taut_isolines *lines);

// Fixes the ends of the edges that cross or touch anything, so that all other edges are known to be
// clear. Appends to `crossed` those that meet another edge. False when memory runs out.
bool taut_isolines_fix_contacts(taut_isolines *lines, taut_indices *crossed);

static inline taut_edge taut_edge_of(const taut_isolines *lines, uint32_t edge) {
    return (taut_edge){lines->nodes[edge].at, lines->nodes[lines->nodes[edge].next].at};
}

// `item` points into the index's order.
static inline taut_edge taut_indexed_edge(const taut_isolines *lines, const uint32_t *item) {
    return lines->indexed[item - lines->index.order];
}

#endif
