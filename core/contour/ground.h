// The height tolerance: whether the ground under a segment stays near a level.
#ifndef TAUT_CONTOUR_GROUND_H
#define TAUT_CONTOUR_GROUND_H

#include "contour/patch.h"
#include "contour/plan.h"

typedef struct {
    const taut_contour_plan *plan;
    const taut_patch *patch;  // NULL for a TIN,
    const float *tin_heights; // whose corners then have these.
    bool has_new_vertices;    // Segments may end anywhere, and not only on the raw contour.
} taut_ground;

// Never where there is no ground, whatever the tolerance.
bool taut_ground_allows(const taut_ground *ground, uint32_t level, taut_point from, taut_point to);

#endif
