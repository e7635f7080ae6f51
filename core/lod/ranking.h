// The ranking: for every vertex, the tolerance at which it can go without changing the topology.
#ifndef TAUT_LOD_RANKING_H
#define TAUT_LOD_RANKING_H

#include "geometry/scaled_metric.h"
#include "topology/topology.h"

// A tight spiral can only be unwound from its end, a vertex at a time, which would take quadratic
// time and make its tree a list. A vertex whose subtree would be higher than this stays instead.
enum { TAUT_MAX_HEIGHT = 200 };

// A node of the forest as ranked, after re-hanging.
//
// Its level is at least its shortcut's error, its children's levels, and the level of every vertex
// in its triangle. A vertex that always stays has an infinite level and no shortcut.
typedef struct {
    uint32_t before, after;
    float level;
} taut_rank;

static inline float taut_higher(float a, float b) {
    return a > b ? a : b;
}

// For a topology that has already lost vertices: the points of the whole one, and where each of its
// own vertices is among them. Errors are measured there.
typedef struct {
    const taut_point *points;
    const uint32_t *vertices;
} taut_origins;

typedef struct {
    taut_scaled_metric metric;
    const double *tolerances; // NULL, or for each chain the most error that a shortcut may have.
    int32_t threads;
    taut_progress_fn *progress; // May be NULL.
    void *progress_context;
    taut_origins origins; // All NULL as a rule.
} taut_ranking_plan;

// Returns a new array with a rank for each vertex of a chain, or NULL when memory runs out.
taut_rank *taut_rank_vertices(const taut_topology *topology, const taut_ranking_plan *plan);

// Sets kept[v] to whether each vertex of a chain must stay under the plan's tolerances. That is
// much less work than ranking. False when memory runs out.
bool taut_find_kept_vertices(const taut_topology *topology, const taut_ranking_plan *plan,
                             bool *kept);

// As taut_rank_vertices, by plain Douglas-Peucker. A level is then only no lower than its
// children's.
taut_rank *taut_rank_plainly(const taut_topology *topology, const taut_ranking_plan *plan);

#endif
