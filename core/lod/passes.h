// Thinning on all threads, with one result. A removal reads and writes only vertices inside its
// triangle, so cells of the map that take only the triangles wholly inside them are independent.
#ifndef TAUT_LOD_PASSES_H
#define TAUT_LOD_PASSES_H

#include "geometry/partition.h"
#include "lod/thinning.h"

// Tries the vertices, which lie in one cell, and appends to `left` those that the next pass should
// try. False when memory runs out.
typedef bool taut_cell_fn(void *context, const taut_partition *grid, const uint32_t *vertices,
                          size_t count, taut_indices *left);

// Whether so many present vertices make more than one cell.
bool taut_needs_cells(size_t vertices);

// Passes over fixed cells, then over shifted cells for the triangles that crossed an edge, then
// over the whole map. Each replaces `work` by what is left and still present. The cells are sized
// by the thinning's `inner`. False when memory runs out.
bool taut_run_passes(const taut_thinning *t, taut_indices *work, int32_t threads,
                     taut_cell_fn *try_cell, void *context);

#endif
