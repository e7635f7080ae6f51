// The pixel grids on which the Voronoi diagram is rendered.
//
// A grid's pixel is a power of two in map units, and the grid is fixed to the map. So a verdict on
// a shortcut depends on nothing but the map and the grid, and holds for every later view.
#ifndef TAUT_FRAME_GRID_H
#define TAUT_FRAME_GRID_H

#include "geometry/metric.h"
#include "lod/lod.h"
#include "taut/stencil.h"

typedef int16_t taut_grid; // The binary logarithm of its pixel's side.

enum {
    // A shortcut within this many pixels of its line is taken untested.
    TAUT_UNTESTED_PIXELS = 2,
    // A stretch of more pixels than this would cost more to render than its vertices do to draw.
    TAUT_LONGEST_RENDERED = 4096,
};

// The greatest e with 2^e below `value`, which must be a positive, normal double.
static inline int32_t taut_exponent_below(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (int32_t)((bits - 1) >> (DBL_MANT_DIG - 1)) - (DBL_MAX_EXP - 1);
}

static inline double taut_grid_pixel(taut_grid grid) {
    const uint64_t bits = (uint64_t)(grid + DBL_MAX_EXP - 1) << (DBL_MANT_DIG - 1);
    double pixel;
    memcpy(&pixel, &bits, sizeof pixel);
    return pixel;
}

// The coarsest grid whose pixels are smaller than `size`, as far as the coordinates resolve that.
static inline taut_grid taut_grid_finer_than(const taut_lod *lod, double size) {
    return (taut_grid)taut_exponent_below(taut_clamp(size, lod->resolution, FLT_MAX));
}

// The grid for a piece with this tolerance, where a pixel of the screen has this size. It is finer
// than the screen, and fine enough to test the shortcuts near the tolerance.
static inline taut_grid taut_grid_for(const taut_lod *lod, double tolerance, double screen_pixel) {
    return taut_grid_finer_than(lod, taut_min(screen_pixel, tolerance / TAUT_UNTESTED_PIXELS));
}

// Shortcuts up to this level need no test on the grid.
static inline double taut_untested_level(taut_grid grid) {
    return TAUT_UNTESTED_PIXELS * taut_grid_pixel(grid);
}

// The coarsest tier that is within `tolerance`, a power of two, of the original.
static inline uint32_t taut_tier_within(const taut_lod *lod, double tolerance) {
    return taut_tier_below(lod, 2 * tolerance);
}

// A block of a grid.
typedef struct {
    int64_t column, row;
    taut_grid grid;
} taut_block_key;

static inline taut_stencil_block taut_block_at(taut_block_key key) {
    const double pixel = taut_grid_pixel(key.grid), side = TAUT_STENCIL_BLOCK_SIDE * pixel;
    return (taut_stencil_block){{(double)key.column * side, (double)key.row * side}, pixel};
}

static inline taut_box taut_block_box(taut_stencil_block block) {
    const double side = TAUT_STENCIL_BLOCK_SIDE * block.pixel_size;
    return (taut_box){block.origin.x, block.origin.y, block.origin.x + side, block.origin.y + side};
}

// The most that a distance in the metric and the Euclidean one can differ by, as a factor.
static inline double taut_metric_distortion(taut_metric metric) {
    return metric == TAUT_METRIC_EUCLIDEAN ? 1 : M_SQRT2;
}

#endif
