// Removing vertices within one cell of the map, up to one round's tolerance.
#ifndef TAUT_LOD_REMOVAL_H
#define TAUT_LOD_REMOVAL_H

#include "lod/forest.h"
#include "lod/passes.h"

enum {
    TAUT_VERTEX_QUEUED = TAUT_VERTEX_FIRST_SPARE_FLAG,
    TAUT_VERTEX_POSTPONED = 2 * TAUT_VERTEX_QUEUED,
    // Blocked by something that never goes. It is tried again only when a neighbour has gone.
    TAUT_VERTEX_BARRED = 2 * TAUT_VERTEX_POSTPONED,
};

typedef struct {
    const taut_ranking_plan *plan;
    // A present vertex's level is the highest among the removed vertices between it and the next.
    // The index keeps the vertices removed in this round. Waiting lists are empty between cells.
    taut_thinning chains;
    taut_shortcut *planned; // The shortcut that each vertex expects to leave by.
    uint8_t *heights;       // Of the subtree between a present vertex and the next.
    float floor, tolerance; // Of the round before, and of this one.
    bool rehangs;           // A blocked vertex lets its neighbours go before it.
} taut_ranker;

// Whether every vertex that the plan has below this one has gone.
static inline bool taut_vertex_is_ready(const taut_ranker *ranker, uint32_t vertex) {
    const taut_rank rank = ranker->chains.ranks[vertex];
    const taut_shortcut plan = ranker->planned[vertex];
    const uint8_t flags = ranker->chains.flags[vertex];
    return ((flags & (TAUT_VERTEX_FIXED | TAUT_VERTEX_REMOVED | TAUT_VERTEX_BARRED)) == 0) &
           (rank.before <= plan.before) & (rank.after >= plan.after);
}

// The context is a taut_ranker. Also tries the vertices that become ready. Leaves those that are
// blocked or reach out of the cell, some more than once.
taut_cell_fn taut_remove_in_cell;

#endif
