// The heights of the contours, and which side of each a sample is on.
#ifndef TAUT_CONTOUR_LEVELS_H
#define TAUT_CONTOUR_LEVELS_H

#include "taut/box.h"
#include "taut/contour.h"

typedef struct {
    uint32_t count;  // Those from the terrain's lowest height to its highest.
    double *heights; // Ascending.
    // Level k as a sample's type is at k + 1, between two infinities. Samples are compared with
    // these, so a height of 100.1 ties with the level 100.1 although no float is either.
    float *steps;
    int64_t first_number; // Counted from the base, or in the whole list.
    double interval;      // Or the least gap in a list.
    double per_height;    // Levels in a unit of height, on average.
} taut_levels;

// Free them whatever this returns. `lowest` is NaN for a terrain with no height.
taut_status taut_levels_choose(const taut_contour_options *options, double lowest, double highest,
                               taut_levels *levels, taut_error *error);
void taut_levels_free(taut_levels *levels);

uint32_t taut_levels_search(const taut_levels *levels, float z);

// How many levels are at or below the height `z`.
static inline uint32_t taut_levels_below(const taut_levels *levels, float z) {
    const uint32_t guess = (uint32_t)taut_clamp(
        ((double)z - levels->steps[1]) * levels->per_height + 1, 0, levels->count);
    return levels->steps[guess] <= z && z < levels->steps[guess + 1]
               ? guess
               : taut_levels_search(levels, z);
}

#endif
