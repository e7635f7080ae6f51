// Exact predicates on doubles: a floating-point filter, then error-free arithmetic in the manner of
// Shewchuk (1997). They are exact for the coordinates that taut_map_add_part lets in.
#ifndef TAUT_GEOMETRY_PREDICATES_H
#define TAUT_GEOMETRY_PREDICATES_H

#include "taut/box.h"

#include <float.h>

int32_t taut_orient_exactly(taut_point a, taut_point b, taut_point c);

// 1 if `c` is to the left of the line from `a` to `b`, -1 if to the right, 0 if on it.
static inline int32_t taut_orient(taut_point a, taut_point b, taut_point c) {
    const double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    const double determinant = left - right;
    if (fabs(determinant) >= 2 * DBL_EPSILON * (fabs(left) + fabs(right)))
        return (determinant > 0) - (determinant < 0);
    return taut_orient_exactly(a, b, c);
}

// Closed. Its corners may be collinear or equal, so a segment is a triangle too.
typedef struct taut_triangle {
    taut_point a, b, c;
    taut_box box;
} taut_triangle;

static inline taut_triangle taut_triangle_of(taut_point a, taut_point b, taut_point c) {
    return (taut_triangle){a, b, c, taut_box_add(taut_box_add(taut_box_at(a), b), c)};
}

// The border counts as inside.
static inline bool taut_triangle_holds(const taut_triangle *t, taut_point p) {
    if (!taut_box_holds(t->box, p))
        return false;
    const int32_t ab = taut_orient(t->a, t->b, p), ca = taut_orient(t->c, t->a, p);
    if (ab * ca < 0)
        return false;
    return (ab + ca) * taut_orient(t->b, t->c, p) >= 0;
}

// True only if a side of the triangle has all of `box` strictly beyond it.
bool taut_triangle_misses(const taut_triangle *triangle, taut_box box);

#endif
