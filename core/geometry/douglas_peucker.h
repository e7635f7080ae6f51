// Douglas-Peucker, from the top down. The caller says where the splitting stops.
#ifndef TAUT_GEOMETRY_DOUGLAS_PEUCKER_H
#define TAUT_GEOMETRY_DOUGLAS_PEUCKER_H

#include "geometry/scaled_metric.h"

// A stretch of a line, from one vertex to a later one.
typedef struct {
    uint32_t before, after;
    uint32_t lopsided; // How many of the splits that led to it were lopsided, less the fair ones.
} taut_stretch;

// A stretch and its two halves, which meet at the vertex `left.after`.
typedef struct {
    taut_stretch stretch, left, right;
    double error; // Of the shortcut across the whole stretch.
} taut_split;

// The stretch must have an inner vertex.
taut_split taut_split_stretch(const taut_point *points, const taut_scaled_metric *metric,
                              taut_stretch stretch);

// Returns whether the halves are to be split in their turn.
typedef bool taut_split_fn(void *context, const taut_split *split);

// Offers `visit` the split of each stretch that has more than `most_edges` edges, from `stretch`
// down and along the line. Inline, so that the call to `visit` is direct. The halves shrink by a
// steady share after a few lopsided splits, so it recurses a few hundred times at most.
static inline void taut_douglas_peucker(const taut_point *points, const taut_scaled_metric *metric,
                                        taut_stretch stretch, uint32_t most_edges,
                                        taut_split_fn *visit, void *context) {
    while (stretch.after - stretch.before > most_edges) {
        const taut_split split = taut_split_stretch(points, metric, stretch);
        if (!visit(context, &split))
            return;
        taut_douglas_peucker(points, metric, split.left, most_edges, visit, context);
        stretch = split.right;
    }
}

#endif
