// Step 3: find the shortcuts that leave their chain's region of the diagram.
#ifndef TAUT_VIEWER_GL_STENCIL_CULL_H
#define TAUT_VIEWER_GL_STENCIL_CULL_H

#include "gl/readback.h"
#include "gl/stencil/voronoi.h"

typedef struct {
    float pixel[2];
    uint32_t identity; // The shortcut's number plus one. Its bytes go to the GPU and come back.
} cull_vertex;

// What the latest round did in one block, a bit for each row or pixel.
typedef struct {
    uint64_t drawn_rows;
    uint64_t lit[BLOCK_SIDE]; // By the shortcuts that it culled. Stale in the other rows.
} cull_block;

typedef struct {
    GLuint program;
    gl_mesh mesh;
    taut_indices undecided; // By value.
    TAUT_ARRAY(cull_vertex) vertices;
    uint32_t round;
    atlas_region drawn; // By the latest round.
    gl_readback pixels;
    taut_indices culled_in; // For each shortcut of the latest batch: the round, or 0 if it passed.
    TAUT_ARRAY(cull_block) blocks;
} cull_pass;

// Free it whatever this returns.
taut_status cull_create(cull_pass *pass, taut_error *error);
void cull_free(cull_pass *pass);

// Makes all the batch's shortcuts undecided. The atlas must be bound and hold its diagram, for this
// and for each round.
taut_status cull_begin(cull_pass *pass, const taut_stencil_batch *batch, taut_error *error);

// Draws the undecided shortcuts, and starts to read back `pixels`.
void cull_draw_round(cull_pass *pass, voronoi_pass *voronoi, const taut_stencil_batch *batch);

// Waits for those pixels, and notes what they decide. Once no shortcut is undecided, `culled_in` is
// complete.
taut_status cull_read_round(cull_pass *pass, const taut_stencil_batch *batch, taut_error *error);

#endif
