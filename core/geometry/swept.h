// Whether a change to a line sweeps over a point.
//
// The old path and the new one form a loop. If that loop neither winds round nor passes through any
// other vertex, nothing changes sides. Nor can a segment that was clear of the old path cross the
// new one, since the winding numbers of its ends would then differ by one.
//
// Every method asks this one question, and they differ only in how they find the points to ask
// about. For a loop of three corners, taut_triangle_holds gives the same answer sooner.
#ifndef TAUT_GEOMETRY_SWEPT_H
#define TAUT_GEOMETRY_SWEPT_H

#include "geometry/predicates.h"

// Of a path round one point. Starts as zeros.
typedef struct {
    int32_t turns; // Crossings of the ray to the right of the point, upwards less downwards.
    bool touches;  // The path passes through the point.
} taut_winding;

// Adds the edge from `a` to `b`.
static inline void taut_wind(taut_winding *winding, taut_point a, taut_point b, taut_point p) {
    if (p.y < taut_min(a.y, b.y) || p.y > taut_max(a.y, b.y))
        return;
    const int32_t side = taut_orient(a, b, p), rise = (b.y > p.y) - (a.y > p.y);
    winding->touches |= !side && p.x >= taut_min(a.x, b.x) && p.x <= taut_max(a.x, b.x);
    winding->turns += side == rise ? rise : 0;
}

static inline taut_winding taut_path_winding(const taut_point *path, size_t count, taut_point p) {
    taut_winding winding = {0};
    for (size_t i = 1; i < count; i++)
        taut_wind(&winding, path[i - 1], path[i], p);
    return winding;
}

// Closes the path, which has at least one point, with the edge back to its start.
static inline taut_winding taut_loop_winding(const taut_point *path, size_t count, taut_point p) {
    taut_winding winding = taut_path_winding(path, count, p);
    taut_wind(&winding, path[count - 1], path[0], p);
    return winding;
}

static inline bool taut_is_swept(taut_winding loop) {
    return loop.touches || loop.turns;
}

// Whether the shortcut a-b would run along the segment p-q. A loop cannot show that, because it
// need hold no vertex but its own ends.
static inline bool taut_runs_along(taut_point a, taut_point b, taut_point p, taut_point q) {
    const taut_triangle segment = taut_triangle_of(p, q, q);
    return taut_box_holds(segment.box, b) && taut_triangle_holds(&segment, a) &&
           taut_triangle_holds(&segment, b);
}

#endif
