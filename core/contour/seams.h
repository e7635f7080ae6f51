// A grid's lines are simplified in two passes. The first takes each chunk, but leaves raw what lies
// next to a seam. The second finishes that, in chunks that are centred on the first ones' corners.
// A shortcut stays inside its chunk, so the chunks of a pass are independent.
#ifndef TAUT_CONTOUR_SEAMS_H
#define TAUT_CONTOUR_SEAMS_H

#include "contour/chunk.h"
#include "contour/ground.h"

// The first pass. Compacts the chunk. False when memory runs out.
bool taut_simplify_chunk(const taut_ground *ground, taut_chunk *chunk);

enum { TAUT_UNCHANGED = 0xFF }; // In place of a state.

// The four chunks round a corner, row by row. One that is off the grid is all zeros.
typedef struct {
    taut_chunk chunks[4];
    uint8_t *changes[4]; // For each of their vertices, its new state or TAUT_UNCHANGED.
    double deviation;
} taut_seam_corner;

// The second pass, on the quarter of each chunk that is at the corner. Sets the changes, which the
// caller frees either way, and the deviation. False when memory runs out.
bool taut_simplify_seams(const taut_ground *ground, taut_seam_corner *corner);

#endif
