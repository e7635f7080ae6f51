// Douglas-Peucker under three conditions, as in the paper: a shortcut is taken only if it keeps the
// tolerance, the height tolerance and the topology. Each is tested against the lines as they then
// are, so no crossing ever needs repair. Afterwards each vertex that is left is tried again.
#ifndef TAUT_CONTOUR_SIMPLIFY_H
#define TAUT_CONTOUR_SIMPLIFY_H

#include "contour/chunk.h"
#include "contour/ground.h"

// Raw vertices of one line, of which the first and the last stay.
typedef struct {
    uint32_t first, last, level;
    uint32_t least_inner; // Vertices that must stay between those: 2 in a ring.
} taut_raw_stretch;

typedef TAUT_ARRAY(taut_raw_stretch) taut_raw_stretches;

// The points hold every present vertex that the stretches' shortcuts could meet.
typedef struct {
    taut_ground ground;
    const taut_point *points;
    uint8_t *states;
    uint32_t count;
} taut_contour_vertices;

// Sets the states, and raises `deviation` to the greatest that results. False when memory runs out.
bool taut_simplify_stretches(const taut_contour_vertices *vertices,
                             const taut_raw_stretches *stretches, double *deviation);

// The vertex that Douglas-Peucker would keep next to `end`, on the way to `other`, topology aside.
// Splits further until that is at most `reach`, which is 1 or more, vertices away.
uint32_t taut_vertex_next_to(const taut_contour_vertices *vertices, uint32_t level, uint32_t end,
                             uint32_t other, uint32_t reach);

#endif
