// Step 2: the epsilon-Voronoi diagram of a batch's sites, in the atlas's stencil buffer. The depth
// buffer holds each pixel's distance from the nearest site.
#ifndef TAUT_VIEWER_GL_STENCIL_VORONOI_H
#define TAUT_VIEWER_GL_STENCIL_VORONOI_H

#include "gl/stencil/atlas.h"

// The distance, in pixels, at depth 1. It is the same for all batches, so that none rounds
// otherwise.
enum { VORONOI_DEPTH_RANGE = 1 << 14 };

typedef struct {
    float ends[4], square[3];
} voronoi_vertex;

// A bit for each stencil value.
typedef struct {
    uint64_t words[STENCIL_VALUES / 64];
} value_set;

typedef struct {
    GLuint program;
    gl_mesh mesh;
    taut_indices order;
    TAUT_ARRAY(voronoi_vertex) vertices;
    // The sites of the regions that are to be widened, by value, and where each value's end.
    taut_indices chosen;
    size_t chosen_ends[STENCIL_VALUES];
    value_set wanted[ATLAS_BLOCKS];
} voronoi_pass;

// Free it whatever this returns.
taut_status voronoi_create(voronoi_pass *pass, taut_error *error);
void voronoi_free(voronoi_pass *pass);

// The atlas must be bound for all that follows, and the batch must have a block.
taut_status voronoi_render(voronoi_pass *pass, const taut_stencil_batch *batch, taut_error *error);

// Prepares to widen the regions of these of the rendered batch's shortcuts.
void voronoi_choose_regions(voronoi_pass *pass, const taut_stencil_batch *batch,
                            const taut_indices *shortcuts);

// Gives the value's chosen regions every pixel that they miss by no more than the margin. That
// takes pixels from their neighbours, until those are widened in their turn.
void voronoi_widen(const voronoi_pass *pass, uint8_t value);

#endif
