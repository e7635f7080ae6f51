// How much the ground can rise or fall over a distance. That bounds the height error of a line that
// is simplified further where the ground is no longer at hand.
#ifndef TAUT_CONTOUR_SPREAD_H
#define TAUT_CONTOUR_SPREAD_H

#include "contour/patch.h"

enum { TAUT_SPREAD_OCTAVES = 8 };

typedef struct {
    // The most that heights differ within 2^i cells each way. Infinite for a TIN.
    double by_octave[TAUT_SPREAD_OCTAVES];
    double whole;        // From the lowest to the highest.
    double cells_a_unit; // The most that a map unit covers, along a row or a column.
} taut_height_spread;

// Sets one chunk's share of `by_octave`, and overwrites the heights. The patch is square, and one
// sample wider than a multiple of the widest octave. False when memory runs out.
bool taut_spread_of_patch(const taut_patch *patch, double spreads[TAUT_SPREAD_OCTAVES]);

// For a distance in map units.
double taut_spread_within(const taut_height_spread *spread, double distance);

#endif
