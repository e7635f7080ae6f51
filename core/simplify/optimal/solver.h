// Finds the fewest links for one window, while the rest of the map stands still.
#ifndef TAUT_SIMPLIFY_OPTIMAL_SOLVER_H
#define TAUT_SIMPLIFY_OPTIMAL_SOLVER_H

#include "simplify/optimal/graph.h"
#include "simplify/optimal/obstacles.h"

typedef struct {
    uint16_t hops[2]; // No path to the end is shorter. The second is for a ring's second corner.
    bool is_probed, is_covered, is_banned;
} taut_graph_node;

// One thread's state. Set `plan` and the probe's obstacles, and leave the rest zero.
typedef struct {
    const taut_simplify_plan *plan;
    taut_probe probe;
    taut_graph graph;
    TAUT_ARRAY(taut_graph_node) nodes;
    TAUT_ARRAY(taut_link) cleared; // The links of the edges that have passed their tests.
} taut_solver;

typedef struct {
    uint32_t links;  // The window's own number, if no fewer were found.
    bool is_settled; // No change elsewhere could make it fewer, or the work ran out for nothing.
} taut_solution;

// If it finds fewer links, marks which of the window's inner vertices they keep in `proposed`.
// `spare_work` is a number of steps beyond the window's own share. False when memory runs out.
bool taut_solve_window(taut_solver *solver, const bool *kept, taut_window window, uint32_t variant,
                       int64_t spare_work, bool *proposed, taut_solution *solution);
void taut_solver_free(taut_solver *solver);

#endif
