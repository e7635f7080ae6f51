// Ties each node to a point of the original line, its foot. The feet stay in order along the line,
// so each edge stands for one stretch of the original. The edge's error is the farthest that its
// ends are from their feet, or a vertex of the stretch from it. That bounds the Hausdorff distance.
#ifndef TAUT_SIMPLIFY_HARMONY_FOOT_POINTS_H
#define TAUT_SIMPLIFY_HARMONY_FOOT_POINTS_H

#include "geometry/scaled_metric.h"
#include "simplify/harmony/move.h"

// Distances are in the metric's units.
typedef struct {
    uint32_t edge;   // Of the original,
    uint32_t passed; // and how many of its vertices lie from here to the next node's foot.
    double share;    // How far along `edge` the foot is.
    double gap;      // From the node to its foot.
    double error;    // Of the edge that leaves the node.
} taut_foot_point;

// The feet of the original vertices. NULL when memory runs out.
taut_foot_point *taut_feet_create(const taut_topology *topology);

// Sets the feet that `s` and `p` would have after the collapse of an edge, and returns the greater
// of their errors. It may give up at an error above `limit`, and leave the feet unfinished.
double taut_collapse_error(const taut_isolines *lines, const taut_foot_point *feet,
                           const taut_scaled_metric *metric, uint32_t edge, taut_point p,
                           double limit, taut_foot_point after[2]);

#endif
