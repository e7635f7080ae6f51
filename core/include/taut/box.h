// Points and axis-aligned boxes. All comparisons here are exact.
#ifndef TAUT_BOX_H
#define TAUT_BOX_H

#include "taut/base.h"

#include <math.h>

TAUT_BEGIN_DECLS

#define TAUT_EMPTY_BOX ((taut_box){INFINITY, INFINITY, -INFINITY, -INFINITY})

// Unlike fmin and fmax, these compile to one instruction.
static inline double taut_min(double a, double b) {
    return a < b ? a : b;
}
static inline double taut_max(double a, double b) {
    return a > b ? a : b;
}
static inline double taut_clamp(double value, double low, double high) {
    return taut_min(taut_max(value, low), high);
}

static inline bool taut_point_equal(taut_point a, taut_point b) {
    return a.x == b.x && a.y == b.y;
}

// Orders by x, then y.
static inline int32_t taut_point_compare(taut_point a, taut_point b) {
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y > b.y) - (a.y < b.y);
}

static inline taut_box taut_box_at(taut_point p) {
    return (taut_box){p.x, p.y, p.x, p.y};
}

static inline taut_box taut_box_join(taut_box a, taut_box b) {
    return (taut_box){taut_min(a.x0, b.x0), taut_min(a.y0, b.y0), taut_max(a.x1, b.x1),
                      taut_max(a.y1, b.y1)};
}

static inline taut_box taut_box_add(taut_box box, taut_point p) {
    return taut_box_join(box, taut_box_at(p));
}

static inline taut_box taut_box_of(const taut_point *points, size_t count) {
    taut_box box = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < count; i++)
        box = taut_box_add(box, points[i]);
    return box;
}

static inline taut_box taut_box_pad(taut_box box, double margin) {
    return (taut_box){box.x0 - margin, box.y0 - margin, box.x1 + margin, box.y1 + margin};
}

// The part of `box` in `bounds`, or where they do not meet, the nearest part of their border.
static inline taut_box taut_box_clamp(taut_box box, taut_box bounds) {
    return (taut_box){
        taut_clamp(box.x0, bounds.x0, bounds.x1), taut_clamp(box.y0, bounds.y0, bounds.y1),
        taut_clamp(box.x1, bounds.x0, bounds.x1), taut_clamp(box.y1, bounds.y0, bounds.y1)};
}

static inline bool taut_box_is_empty(taut_box box) {
    return box.x0 > box.x1;
}

// Without branches, since searches cannot predict these.
static inline bool taut_box_overlaps(taut_box a, taut_box b) {
    return (a.x0 <= b.x1) & (b.x0 <= a.x1) & (a.y0 <= b.y1) & (b.y0 <= a.y1);
}

static inline bool taut_box_holds(taut_box box, taut_point p) {
    return taut_box_overlaps(box, taut_box_at(p));
}

static inline bool taut_box_covers(taut_box outer, taut_box inner) {
    return (outer.x0 <= inner.x0) & (inner.x1 <= outer.x1) & (outer.y0 <= inner.y0) &
           (inner.y1 <= outer.y1);
}

static inline taut_point taut_box_centre(taut_box box) {
    return (taut_point){(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2};
}

static inline double taut_box_longer_side(taut_box box) {
    return taut_max(box.x1 - box.x0, box.y1 - box.y0);
}

// Shortens the segment to its part inside `box`. False if it has none. Rounds, so it is for
// drawing and never for topology.
bool taut_box_clip(taut_box box, taut_point *a, taut_point *b);

TAUT_END_DECLS

#endif
