// The graph of the shortcuts in a window that may be within the tolerance. It has every one that
// is, between the vertices that it considers, and the search weeds out the rest as it meets them.
#ifndef TAUT_SIMPLIFY_OPTIMAL_GRAPH_H
#define TAUT_SIMPLIFY_OPTIMAL_GRAPH_H

#include "base/array.h"
#include "simplify/plan.h"

enum { TAUT_WINDOW_LINKS = 128 }; // At most.

// A stretch of one chain, between kept vertices, that is simplified as a whole.
typedef struct {
    taut_chain_id chain;
    uint32_t first, last;
    uint32_t links; // As it stands.
} taut_window;

typedef struct {
    uint32_t to;    // A node.
    uint32_t state; // For the search; 0 at first.
} taut_graph_edge;

// All zeros is empty.
typedef struct {
    taut_indices vertices;             // One for each node, in order.
    taut_indices starts;               // Into `edges`, for each node and one more.
    TAUT_ARRAY(taut_graph_edge) edges; // Each node's, the shortest first.
} taut_graph;

// Where not every vertex can be a node, `variant` changes which are. False when memory runs out.
bool taut_graph_build(taut_graph *graph, const taut_simplify_plan *plan, const bool *kept,
                      taut_window window, uint32_t variant);
void taut_graph_free(taut_graph *graph);

#endif
