#include "gl/stencil/stencil_test.h"

taut_status stencil_test_create(stencil_test *test, taut_error *error) {
    *test = (stencil_test){0};
    TAUT_TRY(voronoi_create(&test->voronoi, error));
    return cull_create(&test->cull, error);
}

void stencil_test_free(stencil_test *test) {
    cull_free(&test->cull);
    voronoi_free(&test->voronoi);
    gl_target_free(&test->atlas);
}

taut_status stencil_test_prepare(stencil_test *test, taut_error *error) {
    return test->atlas.framebuffer
               ? TAUT_OK
               : gl_target_create(&test->atlas, ATLAS_WIDTH, ATLAS_HEIGHT, true, error);
}

taut_status stencil_test_render(stencil_test *test, taut_frame *frame, size_t max_blocks,
                                taut_error *error) {
    TAUT_TRY(taut_frame_next_batch(frame, max_blocks, &test->batch, error));
    if (!test->batch.block_count)
        return TAUT_OK;
    atlas_bind(&test->atlas);
    TAUT_TRY(voronoi_render(&test->voronoi, &test->batch, error));
    if (!test->batch.shortcut_count)
        return TAUT_OK;
    TAUT_TRY(cull_begin(&test->cull, &test->batch, error));
    taut_frame_hold_batch(frame);
    test->frame = frame;
    return TAUT_OK;
}

taut_status stencil_test_cull(stencil_test *test, size_t *rounds, taut_error *error) {
    if (!test->frame)
        return TAUT_OK;
    if (test->cull.round) {
        TAUT_TRY(cull_read_round(&test->cull, &test->batch, error));
        ++*rounds;
    }
    if (test->cull.undecided.count) {
        atlas_bind(&test->atlas);
        cull_draw_round(&test->cull, &test->voronoi, &test->batch);
        return TAUT_OK;
    }
    for (size_t i = 0; i < test->batch.shortcut_count; i++)
        if (test->cull.culled_in.items[i])
            taut_frame_cull(test->frame, i);
    taut_frame_release_batch(test->frame);
    test->frame = NULL;
    return TAUT_OK;
}

bool stencil_test_would_wait(const stencil_test *test) {
    return test->frame && test->cull.round && !gl_readback_is_ready(&test->cull.pixels);
}

void stencil_test_abandon(stencil_test *test, const taut_frame *frame) {
    if (test->frame == frame)
        test->frame = NULL;
}
