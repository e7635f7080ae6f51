// Douglas-Peucker as the textbook has it, blind to topology.
#include "lod/forest.h"

// A vertex goes when its own shortcut or any above it is within tolerance. Recurses to the root.
static float level_of(const taut_shortcut *shortcuts, taut_rank *ranks, uint32_t vertex) {
    const taut_shortcut own = shortcuts[vertex];
    if (ranks[vertex].level == 0 && own.error == 0) // A chain's end has no shortcut.
        ranks[vertex] = (taut_rank){vertex, vertex, INFINITY};
    if (ranks[vertex].level == 0)
        ranks[vertex] = (taut_rank){own.before, own.after,
                                    fminf(own.error, fminf(level_of(shortcuts, ranks, own.before),
                                                           level_of(shortcuts, ranks, own.after)))};
    return ranks[vertex].level;
}

taut_rank *taut_rank_plainly(const taut_topology *topology, const taut_ranking_plan *plan) {
    taut_shortcut *const shortcuts = taut_allocate(topology->chain_vertex_count, sizeof *shortcuts);
    taut_rank *const ranks =
        shortcuts ? taut_allocate(topology->chain_vertex_count, sizeof *ranks) : NULL;
    if (ranks)
        taut_cromley_forest(topology, plan, shortcuts);
    for (uint32_t vertex = 0; ranks && vertex < topology->chain_vertex_count; vertex++)
        level_of(shortcuts, ranks, vertex);
    taut_free(shortcuts);
    return ranks;
}
