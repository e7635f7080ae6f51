// Where the blocks of each tier lie. docs/tile-format.md has the reasons.
//
// The block of tier t turns tier t - 1 into tier t inside its square. Each tier's squares are twice
// as wide as the last's and moved by a quarter, so no border ever lies where an earlier one did.
#ifndef TAUT_TILES_GRID_H
#define TAUT_TILES_GRID_H

#include "geometry/partition.h"

enum {
    TAUT_MOST_TIERS = 40,
    // How many tolerances wide a block is, as a power of two. Dots are numbered as in the widest.
    TAUT_LEAST_BLOCK_OCTAVES = 3,
    TAUT_BLOCK_OCTAVES = 9,
    TAUT_BLOCK_DOTS = 1 << TAUT_BLOCK_OCTAVES,
};

// Tier 1's tolerance is 2^exponent. The blocks of tier `top` hold all that is left.
typedef struct {
    int32_t exponent;
    uint32_t top, block_octaves;
} taut_pyramid;

static inline double taut_pyramid_tolerance(taut_pyramid pyramid, uint32_t tier) {
    return tier ? ldexp(1, pyramid.exponent + (int32_t)tier - 1) : 0;
}

// The blocks of a tier, or squares that are `1 << octaves` of those wide.
static inline taut_partition taut_tier_grid(taut_pyramid pyramid, uint32_t tier, uint32_t octaves) {
    const double side = taut_pyramid_tolerance(pyramid, tier) * (1 << pyramid.block_octaves);
    return taut_grid_of((taut_point){side / 4, side / 4}, side * (1 << octaves));
}

#endif
