// A rung in the frame of its chord, where `s` is (0, 0) and `v` is (1, 0). There the new vertex
// keeps the line's area if its y is `height`, so placing it is a choice of x alone.
#ifndef TAUT_SIMPLIFY_HARMONY_CHORD_H
#define TAUT_SIMPLIFY_HARMONY_CHORD_H

#include "simplify/harmony/move.h"

typedef struct {
    taut_point origin, step; // `s`, and from there to `v`, in map units.
    double squared;          // The length of `step`, squared.
    taut_point t, u;
    double height;
} taut_chord;

taut_chord taut_chord_of(const taut_move *move);

// From the map's frame to the chord's, for a difference of points and for a point.
static inline taut_point taut_chord_turn(const taut_chord *c, taut_point d) {
    return (taut_point){(d.x * c->step.x + d.y * c->step.y) / c->squared,
                        (d.y * c->step.x - d.x * c->step.y) / c->squared};
}

static inline taut_point taut_chord_see(const taut_chord *c, taut_point p) {
    return taut_chord_turn(c, (taut_point){p.x - c->origin.x, p.y - c->origin.y});
}

// The new vertex, in the map's frame.
static inline taut_point taut_chord_point(const taut_chord *c, double x) {
    return (taut_point){c->origin.x + (x * c->step.x - c->height * c->step.y),
                        c->origin.y + (x * c->step.y + c->height * c->step.x)};
}

// The nearest x in the rung's span.
double taut_chord_clamp(const taut_chord *chord, double x);

// The area between the old path and the new, in square map units.
double taut_chord_displacement(const taut_chord *chord, double x);

// The farthest that a vertex of either path is from the other, squared, in map units.
double taut_chord_reach(const taut_chord *chord, double x);

// Where the new vertex would continue the edge before the rung, and the one after it. One of the
// two displaces the least area (Kronenfeld, Stanislawski, Buttenfield and Brockmeyer, 2020).
void taut_chord_corners(const taut_chord *chord, double x[2]);

static inline double taut_chord_midpoint(const taut_chord *c) {
    return (c->t.x + c->u.x) / 2;
}

#endif
