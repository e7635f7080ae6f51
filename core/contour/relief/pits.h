// Topological persistence (Edelsbrunner, Letscher and Zomorodian, 2000) on a graph of basins, a
// region at a time.
//
// As water rises, basins join over passes. When two do, the one with the higher bottom ends, and
// its depth then is its persistence; if that is too small, it is filled to the pass. A basin that
// is deep enough stays, and to all that joins it later it is as good as the edge of the map, which
// drains. So a region can settle every basin that ends before it meets a border shared with another
// region, and hand on a graph of the rest that is about as large as that border.
#ifndef TAUT_CONTOUR_RELIEF_PITS_H
#define TAUT_CONTOUR_RELIEF_PITS_H

#include "base/array.h"

enum { TAUT_DRAIN = 0 }; // Every graph's first basin, infinitely deep.

typedef struct {
    uint64_t place; // Names its bottom in the whole terrain. Of equal bottoms, the first is lower.
    float bottom;
    uint32_t is_open; // What lies beyond the region may decide what becomes of it.
} taut_basin;

// Also: basin `from` ended in `to` at this height.
typedef struct {
    uint32_t from, to;
    float height;
} taut_spillway;

typedef TAUT_ARRAY(taut_spillway) taut_spillways;

typedef struct {
    TAUT_ARRAY(taut_basin) basins;
    taut_spillways spillways;
} taut_basin_graph;

// Starts a graph with the drain. False when memory runs out.
bool taut_basin_graph_start(taut_basin_graph *graph);
void taut_basin_graph_free(taut_basin_graph *graph);

// Lists in `fillings` the basins that are filled, in the order in which they end. Opens more
// basins, and leaves only the spillways that join the open ones. False when memory runs out.
bool taut_settle_basins(taut_basin_graph *graph, double min_depth, taut_spillways *fillings);

// `waters` has the level of each open basin and the bottom of every other. Sets the rest.
void taut_fill_basins(const taut_spillway *fillings, size_t count, float *waters);

#endif
