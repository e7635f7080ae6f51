// A grid's lines are simplified in two passes. The first takes each block, but leaves raw what lies
// next to a seam. The second finishes that, in blocks that are centred on the first ones' corners.
// A shortcut stays inside its block, so the blocks of a pass are independent.
#ifndef TAUT_CONTOUR_SEAMS_H
#define TAUT_CONTOUR_SEAMS_H

#include "contour/block.h"
#include "contour/ground.h"

// The first pass. Compacts the block. False when memory runs out.
bool taut_simplify_block(const taut_ground *ground, taut_block *block);

enum { TAUT_UNCHANGED = 0xFF }; // In place of a fate.

// The four blocks round a corner, row by row. One that is off the grid is all zeros.
typedef struct {
    taut_block blocks[4];
    uint8_t *verdicts[4]; // For each of their vertices, its new fate or TAUT_UNCHANGED.
    double deviation;
} taut_seam_corner;

// The second pass, on the quarter of each block that is at the corner. Sets the verdicts, which the
// caller frees either way, and the deviation. False when memory runs out.
bool taut_simplify_seams(const taut_ground *ground, taut_seam_corner *corner);

#endif
