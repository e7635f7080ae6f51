// The sites of the Voronoi diagram on a grid: the lines of the tier that is within a pixel of the
// original, and the points. Whatever fits in a pixel is one site of length zero.
#ifndef TAUT_FRAME_SITES_H
#define TAUT_FRAME_SITES_H

#include "frame/grid.h"

// `chain` is TAUT_NONE for a site of length zero. Returns false to end the search.
typedef bool taut_site_fn(void *context, taut_point from, taut_point to, taut_chain_id chain);

// Visits the sites that meet `box`, and some near it, but for those of the chain `skipped`, which
// may be TAUT_NONE. False if the visitor ended the search.
bool taut_visit_sites(const taut_lod *lod, taut_grid grid, taut_box box, taut_chain_id skipped,
                      taut_site_fn *visit, void *context);

// A site in pixels, for measuring distances.
typedef struct {
    float x, y, span_x, span_y;
    float inverse_square; // Of its length; 0 for a point.
    taut_chain_id chain;
} taut_site;

static inline taut_site taut_site_of(taut_point from, taut_point to, taut_chain_id chain) {
    const float x = (float)(to.x - from.x), y = (float)(to.y - from.y), square = x * x + y * y;
    return (taut_site){(float)from.x, (float)from.y, x, y, square > FLT_MIN ? 1 / square : 0,
                       chain};
}

// Euclidean.
static inline float taut_site_distance_squared(const taut_site *site, float x, float y) {
    x -= site->x;
    y -= site->y;
    float along = (x * site->span_x + y * site->span_y) * site->inverse_square;
    along = along > 0 ? along : 0;
    along = along < 1 ? along : 1;
    x -= along * site->span_x;
    y -= along * site->span_y;
    return x * x + y * y;
}

#endif
