// The two passes that make a grid's lines. The first traces and simplifies each block, but leaves
// raw what lies next to a seam. The second finishes that, in blocks that are centred on the first
// ones' corners. A shortcut stays inside its block, so the blocks of a pass are independent.
#ifndef TAUT_CONTOUR_PASSES_H
#define TAUT_CONTOUR_PASSES_H

#include "contour/block.h"
#include "contour/ground.h"

taut_status taut_trace_blocks(taut_contour_job *job, taut_error *error);
taut_status taut_mend_seams(taut_contour_job *job, taut_error *error);

// Simplifies all that is not next to a seam, and compacts the block. False when memory runs out.
bool taut_simplify_block(const taut_ground *ground, taut_block *block);

// A block as both passes have left it. Free it whatever this returns.
taut_status taut_load_finished_block(const taut_contour_job *job, uint64_t number,
                                     taut_block *block, taut_error *error);

#endif
