// A triangulated irregular network: heights at the corners of triangles, and planes between.
#ifndef TAUT_TERRAIN_TIN_H
#define TAUT_TERRAIN_TIN_H

#include "map/map.h"
#include "taut/index.h"

// Side s belongs to triangle s / 3, and runs anticlockwise from corners[s] to the next corner.
typedef struct {
    taut_point *points; // Distinct, ordered by x and then y.
    float *heights;
    uint32_t point_count, side_count;
    uint32_t *corners;
    uint32_t *twins; // The same side of the neighbouring triangle, or TAUT_NONE on the border.
    taut_box *boxes; // Of the triangles.
    taut_index index;
} taut_tin;

// Leaves out triangles of no area. Free it whatever this returns.
taut_status taut_tin_build(const taut_map *map, taut_tin *tin, taut_error *error);
void taut_tin_free(taut_tin *tin);

static inline uint32_t taut_next_side(uint32_t side) {
    return side % 3 == 2 ? side - 2 : side + 1;
}

#endif
