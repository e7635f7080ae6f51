// A rectangle of a grid's heights in memory, and the surface between them.
//
// A cell has four samples at its corners, and is void if one has no height. The ground is linear
// along its sides. Inside, each height's contour is straight from side to side; where a saddle
// leaves a choice, the two low corners are joined. So the raw contours lie on this surface exactly.
#ifndef TAUT_CONTOUR_PATCH_H
#define TAUT_CONTOUR_PATCH_H

#include "terrain/terrain.h"

typedef struct {
    const taut_raster_grid *grid;
    int64_t column, row; // Of the first sample, which may be outside the grid.
    uint32_t columns, rows;
    float *heights; // NaN where there is none.
} taut_patch;

// The heights that the ground under a line may have.
typedef struct {
    double low, high;
} taut_height_range;

// Whether all of the segment is on ground within the range. With `ends_are_known`, its ends are
// taken to be.
bool taut_patch_keeps_to(const taut_patch *patch, taut_height_range range, taut_point from,
                         taut_point to, bool ends_are_known);

// A cell's corners are numbered clockwise from its first sample, as rows are seen on a screen. Side
// i runs from corner i to the next. `highs` has bit i for a high corner i. Gives a bit for each
// side by which a contour enters.
static inline uint32_t taut_entry_sides(uint32_t highs) {
    return ~highs & (highs >> 1 | highs << 3) & 15;
}

// Where the contour that enters by `side`, with high ground on its left, leaves the cell.
static inline uint32_t taut_exit_side(uint32_t highs, uint32_t side) {
    const uint32_t ahead = (highs | highs << 4) >> (side + 2);
    return (side + 1 + (ahead & 1) + ((ahead & 3) == 3)) % 4;
}

#endif
