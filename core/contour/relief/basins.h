// The basins of one chunk: the samples that run down to the same bottom.
#ifndef TAUT_CONTOUR_RELIEF_BASINS_H
#define TAUT_CONTOUR_RELIEF_BASINS_H

#include "contour/patch.h"
#include "contour/relief/pits.h"

// Pits are searched through all 8 neighbours of a sample, and drain where there is no height. Peaks
// are the pits of the negated heights, through 4 neighbours, and nothing drains them.
typedef struct {
    // The chunk's samples, with those that it shares with the next, inside a margin of 1.
    taut_patch patch;
    bool is_upside_down;
    bool is_shared[4]; // The top, right, bottom and left sides.
    uint32_t *labels;  // Each sample's basin.
    taut_basin_graph graph;
} taut_basins;

// Labels the samples and lists the basins. A sample on a shared side is an open basin of its own.
// Changes the patch: heights are negated for peaks, and missing ones become infinite. Whatever
// these return, free the basins. False when memory runs out.
bool taut_basins_find(taut_basins *basins);

// Lists the lowest spillway between each two neighbouring basins, and some higher ones.
bool taut_basins_connect(taut_basins *basins);

// With the heights of its patch.
void taut_basins_free(taut_basins *basins);

#endif
