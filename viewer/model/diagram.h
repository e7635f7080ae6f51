// The Voronoi diagram as the screen shows it, read from the stencil and depth buffers.
#ifndef TAUT_VIEWER_MODEL_DIAGRAM_H
#define TAUT_VIEWER_MODEL_DIAGRAM_H

#include "gl/stencil/atlas.h"

#define NO_REGION (TAUT_ANY_CHAIN - 1)

// Start with all zeros.
typedef struct {
    taut_view view;
    taut_detail detail;
    // For each pixel, from the top row: the nearest chain, TAUT_ANY_CHAIN for a point or a speck,
    // or NO_REGION if none is within the tolerance.
    TAUT_ARRAY(taut_chain_id) chains;
    TAUT_ARRAY(uint32_t) atlas; // Scratch.
} diagram;

// Whether it was begun with these.
bool diagram_is_of(const diagram *d, const taut_view *view, const taut_detail *detail);

// Starts with no regions. False when memory runs out, here and below.
bool diagram_begin(diagram *d, const taut_view *view, const taut_detail *detail);

// Adds the batch's blocks from the bound atlas.
bool diagram_read(diagram *d, const taut_stencil_batch *batch, const taut_chain_id *site_chains);

// Leaves it as it started.
void diagram_free(diagram *d);

#endif
