// The steps of the optimal method. Each takes a sound choice of vertices and leaves one, as links.h
// defines it. Those that return bool yield false when memory runs out.
#ifndef TAUT_SIMPLIFY_OPTIMAL_STEPS_H
#define TAUT_SIMPLIFY_OPTIMAL_STEPS_H

#include "simplify/optimal/obstacles.h"

// Restores vertices until every link fits its tolerance by the plan's measure.
bool taut_optimal_repair(const taut_simplify_plan *plan, taut_obstacles *obstacles, bool *kept);

// Replaces stretches with shorter paths of strongly homotopic shortcuts.
bool taut_optimal_improve(const taut_simplify_plan *plan, taut_obstacles *obstacles, bool *kept);

// Replaces chains with shorter ones that are homotopic only as a whole. That keeps the guarantee
// but not soundness, so it comes last. Sets how many chains were too intricate to try.
bool taut_optimal_loosen(const taut_simplify_plan *plan, bool *kept, size_t *skipped);

enum {
    TAUT_PLAIN_MAX_CHAIN = 100,   // Vertices.
    TAUT_PLAIN_MAX_POINTS = 2000, // Vertices and control points.
};

#endif
