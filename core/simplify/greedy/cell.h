// Removing vertices one at a time within a cell of the map, in the order of a heap.
#ifndef TAUT_SIMPLIFY_GREEDY_CELL_H
#define TAUT_SIMPLIFY_GREEDY_CELL_H

#include "lod/passes.h"
#include "simplify/plan.h"

// The vertex is too far from its shortcut, or something that never goes blocks it. It is tried
// again only when a neighbour has gone.
enum { TAUT_VERTEX_REFUSED = TAUT_VERTEX_FIRST_SPARE_FLAG };

typedef struct {
    const taut_simplify_plan *plan;
    bool by_area;
    bool same_tolerance;   // For all chains.
    taut_thinning chains;  // A present vertex's level bounds the error of its segment to the next.
    uint32_t *place_after; // For the cells' heaps.
    size_t removed;
    // The last round is one cell that takes the whole map, and every area.
    bool is_last_round;
    uint32_t largest_area; // That this round takes, as a key.
} taut_greedy;

// Orders vertices as their effective areas do.
uint32_t taut_area_key(const taut_greedy *g, uint32_t vertex);

// The context is a taut_greedy. Under a budget, a cell of an earlier round removes no more
// vertices than it is given.
taut_cell_fn taut_thin_cell;

#endif
