// Joins borders that nearly match. A chain snaps only to other chains, so a distance larger than
// its own segments does not crumple it.
#ifndef TAUT_SIMPLIFY_SNAP_SNAPPING_H
#define TAUT_SIMPLIFY_SNAP_SNAPPING_H

#include "simplify/segments.h"
#include "simplify/stages.h"

// A vertex or a segment of some chain that is within the distance.
typedef struct {
    taut_chain_id chain;
    uint32_t item;
    double distance;
} taut_neighbour;

typedef struct {
    const taut_topology *topology;
    taut_scaled_metric metric;
    double distance;
    taut_segments segments;
    uint32_t *first_at;              // For each vertex, the first at its position.
    uint32_t *next_copy;             // The next at its position, or TAUT_NONE.
    double *locks;                   // By chain: see taut_chain_locks.
    TAUT_ARRAY(taut_neighbour) near; // The latest that were found.
} taut_snapping;

// False when memory runs out. Free it either way.
bool taut_snapping_start(taut_snapping *s, const taut_topology *topology,
                         const taut_simplify_options *options);
void taut_snapping_free(taut_snapping *s);

// Lists in `near` each other chain's nearest vertex, or nearest segment, if it is within the
// distance. False when memory runs out.
bool taut_find_neighbours(taut_snapping *s, uint32_t vertex, bool segments);

// From a vertex to the segment between two others, which may be one, in the metric's units.
static inline double taut_snapping_gap(const taut_snapping *s, uint32_t vertex, uint32_t from,
                                       uint32_t to) {
    const taut_point *const points = s->topology->points;
    return taut_metric_farthest(&s->metric, points[from], points[to], &points[vertex], 1).distance;
}

#endif
