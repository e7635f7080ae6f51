// Tests what a stretch of one chain may become, while the rest of the map stands still.
#ifndef TAUT_SIMPLIFY_OPTIMAL_OBSTACLES_H
#define TAUT_SIMPLIFY_OPTIMAL_OBSTACLES_H

#include "simplify/optimal/links.h"
#include "simplify/plan.h"
#include "simplify/shortest/sequence.h"

// The map as it is simplified so far. Threads may share it.
typedef struct {
    const taut_topology *topology;
    taut_index free_points; // Numbered from the first of them.
    taut_links links;       // Owned by their chains.
} taut_obstacles;

// These two yield false when memory runs out. Free the obstacles either way.
bool taut_obstacles_start(taut_obstacles *obstacles, const taut_simplify_plan *plan);
bool taut_obstacles_update(taut_obstacles *obstacles, const bool *kept, int32_t threads);
void taut_obstacles_free(taut_obstacles *obstacles);

// One thread's state. Free `sequence` when done.
typedef struct {
    const taut_obstacles *obstacles;
    uint32_t first, last; // The links between these kept vertices are being replaced.
    int64_t work;         // Steps left. A test that runs out of them, or of memory, says no.
    bool out_of_memory;
    taut_sequence sequence;
} taut_probe;

// Whether the link is homotopic to its stretch among the free points and the vertices that stay,
// and runs along no link that stays.
bool taut_probe_link(taut_probe *probe, const taut_link *link);

// Whether no link that stays covers the vertex.
bool taut_probe_vertex(taut_probe *probe, uint32_t vertex);

#endif
