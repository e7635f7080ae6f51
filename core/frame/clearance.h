// Which part of a shortcut the stencil test has to look at. Most shortcuts are far from any other
// chain, or near one for only a few pixels, and rendering the rest would be wasted.
#ifndef TAUT_FRAME_CLEARANCE_H
#define TAUT_FRAME_CLEARANCE_H

#include "frame/grid.h"

typedef struct {
    taut_point from, to; // On the map.
    double reach;        // No point of it is more pixels than this from its own chain.
} taut_stretch;

// Finds the stretch of a vertex's shortcut outside which no other chain or point is near enough to
// take it by more than the margin. False if there is none, so that the shortcut is compliant.
bool taut_find_doubtful_stretch(const taut_lod *lod, taut_grid grid, taut_chain_id chain,
                                uint32_t vertex, taut_stretch *stretch);

#endif
