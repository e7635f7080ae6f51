// Finds, for the cells of one block, the few sites that can be nearest there.
//
// Rendering every site out to the tolerance would take time with the square of the tolerance. So
// the block is quartered down to cells of 8 by 8 pixels, and each quarter keeps only the sites that
// are not clearly farther from it than another.
#ifndef TAUT_FRAME_CELLS_H
#define TAUT_FRAME_CELLS_H

#include "frame/sites.h"

enum { TAUT_CELL_SIDE = 8, TAUT_CELL_COUNT = 64 };

typedef uint64_t taut_cell_set; // One bit a cell, row by row.

// A site that is to be rendered in one cell.
typedef struct {
    uint32_t site, cell;
} taut_patch;

typedef struct {
    taut_stencil_block block;
    taut_grid grid;
    taut_cell_set cells;
    double reach; // Pixels. Sites farther than this from the cells do not matter.
    // Where one chain has a whole cell, one of its sites can stand for the rest. That is done only
    // if the cell is all within this many pixels of that site.
    double stand_in_reach;
} taut_cell_request;

// Start with all zeros.
typedef struct {
    TAUT_ARRAY(taut_site) sites; // In the block's pixels.
    TAUT_ARRAY(taut_patch) patches;
    taut_indices kept;           // Scratch: a stack of lists of sites.
    TAUT_ARRAY(float) distances; // Scratch.
} taut_cell_sites;

// False when memory runs out.
bool taut_find_cell_sites(taut_cell_sites *found, const taut_lod *lod,
                          const taut_cell_request *request);
void taut_cell_sites_free(taut_cell_sites *found);

// The cells in which a rasteriser may draw a line that lies in the block.
taut_cell_set taut_cells_along(taut_stencil_line line);

// A map position in the block's pixels.
static inline taut_point taut_in_block(taut_stencil_block block, taut_point p) {
    const double scale = 1 / block.pixel_size;
    return (taut_point){(p.x - block.origin.x) * scale, (p.y - block.origin.y) * scale};
}

enum { TAUT_SUBPIXELS = 16, TAUT_FARTHEST_SITE = 2 * TAUT_LONGEST_RENDERED };

// Rounds to a subpixel, so that floats stay exact wherever the rasteriser puts the block.
static inline float taut_snap_to_subpixel(double pixel) {
    const int32_t offset = 2 * TAUT_FARTHEST_SITE * TAUT_SUBPIXELS; // Makes truncation round down.
    return (float)((int32_t)(pixel * TAUT_SUBPIXELS + 0.5 + offset) - offset) / TAUT_SUBPIXELS;
}

#endif
