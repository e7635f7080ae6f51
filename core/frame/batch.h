// What one batch of the stencil test draws, built up block by block.
#ifndef TAUT_FRAME_BATCH_H
#define TAUT_FRAME_BATCH_H

#include "frame/cells.h"
#include "frame/clearance.h"

// A vertex's shortcut on one grid.
typedef struct {
    uint32_t vertex;
    taut_grid grid;
} taut_grid_shortcut;

// A shortcut that passes through a block.
typedef struct {
    taut_block_key block;
    taut_chain_id chain;
    uint32_t vertex;
    taut_stretch stretch; // What is to be drawn of it, in all its blocks.
} taut_block_shortcut;

// A block of the whole diagram. The tolerance in it ranges from `least` to `most`, in its pixels.
typedef struct {
    taut_block_key block;
    double least, most;
} taut_diagram_block;

typedef TAUT_ARRAY(taut_block_shortcut) taut_block_shortcuts;

// A shortcut's part in the block that is being added.
typedef struct {
    taut_stencil_line line;
    taut_cell_set cells;
    taut_chain_id chain;
    uint32_t vertex;
} taut_clipped_shortcut;

// A chain that needs a stencil value of its own in that block.
typedef struct {
    taut_cell_set cells;
    uint8_t value;
} taut_chain_colour;

// Start with all zeros.
typedef struct {
    TAUT_ARRAY(taut_stencil_block) blocks;
    TAUT_ARRAY(taut_stencil_line) sites, shortcuts;
    taut_indices site_chains;
    TAUT_ARRAY(taut_grid_shortcut) tested; // What each of `shortcuts` is a part of.
    double reach;
    size_t uncoloured_chains;

    // Scratch for one block.
    taut_cell_sites cell_sites;
    TAUT_ARRAY(taut_clipped_shortcut) clipped;
    taut_indices chains, site_colours;     // Ascending; and for each site, its place among those.
    TAUT_ARRAY(taut_chain_colour) colours; // For each of `chains`, and then for all the others.
} taut_batch;

// Each function that adds something returns false when memory runs out.

// Appends the shortcut once for each block that the stretch passes through.
bool taut_list_blocks_along(taut_grid_shortcut shortcut, taut_chain_id chain, taut_stretch stretch,
                            taut_block_shortcuts *list);

// By block, and in each by chain.
void taut_block_shortcuts_sort(taut_block_shortcuts *list);

// Adds the block of the sorted list's shortcut `*next`, and moves that on past those that it took.
bool taut_batch_add_shortcuts(taut_batch *batch, const taut_lod *lod,
                              const taut_block_shortcuts *list, size_t *next);

// Adds the block with the sites of all its cells, unless it has none.
bool taut_batch_add_diagram(taut_batch *batch, const taut_lod *lod, taut_diagram_block block);

void taut_batch_clear(taut_batch *batch);
void taut_batch_free(taut_batch *batch);

#endif
