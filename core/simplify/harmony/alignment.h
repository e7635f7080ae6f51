// How well a new vertex would line up with its neighbours across the slope.
#ifndef TAUT_SIMPLIFY_HARMONY_ALIGNMENT_H
#define TAUT_SIMPLIFY_HARMONY_ALIGNMENT_H

#include "simplify/harmony/isolines.h"

typedef struct {
    taut_point at, tangent; // The tangent is a unit vector, square to the bisector.
} taut_corner;

static inline taut_point taut_unit_vector(double x, double y) {
    const double scale = 1 / sqrt(x * x + y * y);
    return (taut_point){x * scale, y * scale};
}

static inline taut_corner taut_corner_of(taut_point before, taut_point at, taut_point after) {
    const taut_point in = taut_unit_vector(at.x - before.x, at.y - before.y),
                     out = taut_unit_vector(after.x - at.x, after.y - at.y);
    return (taut_corner){at, taut_unit_vector(in.x + out.x, in.y + out.y)};
}

// The paper's measure of alignment, with sines for its two angles: from 0 to 2.
static inline double taut_misalignment(const taut_corner *a, const taut_corner *b) {
    const taut_point d = taut_unit_vector(b->at.x - a->at.x, b->at.y - a->at.y);
    return fabs(d.x * a->tangent.x + d.y * a->tangent.y) +
           fabs(d.x * b->tangent.x + d.y * b->tangent.y);
}

// The ends of the edge that a ladder's last rung faces. Either may become the ladder's cap.
typedef struct {
    taut_corner ends[2];
    bool exist;
} taut_caps;

// `faced` is a side, or TAUT_NONE.
static inline taut_caps taut_caps_of(const taut_node *nodes, uint32_t faced) {
    const taut_node *const t = faced == TAUT_NONE ? NULL : &nodes[faced / 2];
    if (!t || t->previous == TAUT_NONE || nodes[t->next].next == TAUT_NONE)
        return (taut_caps){.exist = false};
    const taut_node *const u = &nodes[t->next];
    return (taut_caps){{taut_corner_of(nodes[t->previous].at, t->at, u->at),
                        taut_corner_of(t->at, u->at, nodes[u->next].at)},
                       true};
}

// With the nearer cap; 0 if there is none.
static inline double taut_misalignment_with(const taut_caps *caps, const taut_corner *corner) {
    if (!caps->exist)
        return 0;
    const taut_point a = caps->ends[0].at, b = caps->ends[1].at, p = corner->at;
    const bool is_past_middle =
        (p.x - a.x + p.x - b.x) * (b.x - a.x) + (p.y - a.y + p.y - b.y) * (b.y - a.y) > 0;
    return taut_misalignment(corner, &caps->ends[is_past_middle]);
}

#endif
