// Takes a frame's batches through steps 2 and 3, one at a time.
//
// A batch needs a few rounds, each of which ends in a readback. The caller may draw whole frames
// while a round is under way, so it need never wait for the graphics card.
#ifndef TAUT_VIEWER_GL_STENCIL_STENCIL_TEST_H
#define TAUT_VIEWER_GL_STENCIL_STENCIL_TEST_H

#include "gl/stencil/cull.h"

typedef struct {
    gl_target atlas;
    voronoi_pass voronoi;
    cull_pass cull;
    taut_stencil_batch batch; // The latest.
    taut_frame *frame;        // Which holds that batch until it is decided; then NULL.
} stencil_test;

// Free it whatever this returns.
taut_status stencil_test_create(stencil_test *test, taut_error *error);
void stencil_test_free(stencil_test *test);

// Makes the atlas, if it has not been made.
taut_status stencil_test_prepare(stencil_test *test, taut_error *error);

// Renders the diagram of the frame's next batch, if it has one, and leaves the atlas bound. No
// batch may be under way. One that has shortcuts is under way afterwards.
taut_status stencil_test_render(stencil_test *test, taut_frame *frame, size_t max_blocks,
                                taut_error *error);

// Reads the round that is under way, if any, and counts it. Then draws the next, or gives the frame
// its verdicts.
taut_status stencil_test_cull(stencil_test *test, size_t *rounds, taut_error *error);

// Whether stencil_test_cull would have to wait for the graphics card.
bool stencil_test_would_wait(const stencil_test *test);

// Call before a frame is freed.
void stencil_test_abandon(stencil_test *test, const taut_frame *frame);

#endif
