// Taking vertices out of chains one at a time without changing the topology. The ranking and the
// simplifiers differ only in the order in which they try.
#ifndef TAUT_LOD_THINNING_H
#define TAUT_LOD_THINNING_H

#include "geometry/sweep.h"
#include "lod/ranking.h"
#include "lod/touches.h"

enum {
    TAUT_VERTEX_FIXED = 1, // A chain's end, or in a chain that may lose nothing.
    TAUT_VERTEX_REMOVED = 2,
    TAUT_VERTEX_END = 4,
    TAUT_VERTEX_STOOD_FOR =
        8, // An end that is left out of the index, as another there stands for it.
    TAUT_VERTEX_FIRST_SPARE_FLAG = 16,
};

typedef struct {
    const taut_topology *topology;
    // The present points, and those removed since it was last compacted. One chain's end stands for
    // all that meet there, or each triangle at a hub would visit every spoke.
    taut_index index;
    uint32_t *end_stand_ins; // For each chain's first and last vertex, at 2c and 2c + 1.
    uint32_t *twin_of;       // For each chain, the first with the same two ends.
    bool *ends_are_joined;   // For that first one: whether one of them is a single segment.
    taut_touches touches;
    // While a vertex is present, its rank links it to its present neighbours. A chain's end links
    // to itself on its outer side. The levels are the caller's, and start at 0.
    taut_rank *ranks;
    uint8_t *flags;
    uint32_t *first_waiter; // One more than an index into a taut_waiters; 0 for none.
    taut_indices inner;     // The vertices that are not fixed, ascending.
} taut_thinning;

// `tolerances` is NULL, or has one for each chain, where 0 fixes it. False when memory runs out;
// free it either way.
bool taut_thinning_start(taut_thinning *t, const taut_topology *topology, const double *tolerances,
                         int32_t threads);
void taut_thinning_free(taut_thinning *t);

// Drops the removed vertices from `inner`.
void taut_thinning_update_inner(taut_thinning *t, int32_t threads);

// Drops the removed vertices from the index, which makes every sweep stale.
void taut_thinning_compact(taut_thinning *t, int32_t threads);

static inline void taut_thinning_start_sweep(const taut_thinning *t, taut_sweep *sweep) {
    taut_sweep_start(sweep, &t->index, t->topology->points, t->topology->point_count);
}

static inline taut_triangle taut_thinning_triangle(const taut_thinning *t, uint32_t vertex) {
    const taut_point *const points = t->topology->points;
    return taut_triangle_of(points[t->ranks[vertex].before], points[vertex],
                            points[t->ranks[vertex].after]);
}

typedef struct {
    bool is_clear;
    uint32_t blocker; // If not clear: a vertex that must go first, or TAUT_NONE if waiting is vain.
    uint32_t removed_count; // Of the removed vertices met in the triangle,
    float removed_level;    // and the highest level among them.
} taut_clearance;

// Whether the vertex can go: its triangle holds no other present point, and its shortcut runs along
// no present segment. Reads only the state of vertices in the triangle.
taut_clearance taut_thinning_test(const taut_thinning *t, taut_sweep *sweep, uint32_t vertex);

static inline void taut_thinning_remove(const taut_thinning *t, uint32_t vertex) {
    const taut_rank links = t->ranks[vertex];
    t->flags[vertex] |= TAUT_VERTEX_REMOVED;
    t->ranks[links.before].after = links.after;
    t->ranks[links.after].before = links.before;
    if (t->flags[links.before] & t->flags[links.after] & TAUT_VERTEX_END)
        t->ends_are_joined[t->twin_of[taut_chain_of(t->topology, vertex)]] = true;
}

// Blocked vertices, in one list for each blocker.
typedef struct {
    uint32_t vertex, blocker;
    uint32_t next; // As `first_waiter`.
} taut_waiter;

typedef TAUT_ARRAY(taut_waiter) taut_waiters;

// False when memory runs out.
bool taut_thinning_wait(const taut_thinning *t, taut_waiters *waiters, uint32_t vertex,
                        uint32_t blocker);

// Empties every list that has one of the waiters, and frees them.
void taut_thinning_end_waits(const taut_thinning *t, taut_waiters *waiters);

#endif
