// Finds the indexed points that a triangle holds.
//
// Successive triangles tend to lie side by side along a chain, so a sweep keeps a copy of the
// points round the last one, and searches the index again only on leaving them.
#ifndef TAUT_GEOMETRY_SWEEP_H
#define TAUT_GEOMETRY_SWEEP_H

#include "geometry/point_filter.h"
#include "geometry/predicates.h"
#include "taut/index.h"

// As taut_search_next_leaf, but passes over the nodes that the triangle misses.
bool taut_search_next_leaf_in(taut_search *search, const taut_triangle *triangle,
                              taut_item_run *run);

// One thread's state. It is stale once the index is repacked.
typedef struct taut_sweep {
    const taut_index *index;
    const taut_point *points;
    size_t point_count;
    double margin;     // How far to look round a triangle. Follows the density of the points.
    bool is_scattered; // Set it if the triangles come in no order, when copying would be a waste.
    taut_point_filter nearby; // Has every indexed point in its window.
} taut_sweep;

// Returns false to end the search.
typedef bool taut_sweep_visitor(void *context, uint32_t point);

void taut_sweep_start(taut_sweep *sweep, const taut_index *index, const taut_point *points,
                      size_t point_count);

// Visits the points in `triangle`, but for those numbered from `skip_first` to `skip_last`.
// False if the visitor ended the search.
bool taut_sweep_triangle(taut_sweep *sweep, const taut_triangle *triangle, uint32_t skip_first,
                         uint32_t skip_last, taut_sweep_visitor *visit, void *context);

#endif
