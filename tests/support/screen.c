#include "support/screen.h"

#include "gl/headless.h"

static headless gl;

int open_screen(void **state) {
    (void)state;
    assert_ok(headless_open(&gl, SCREEN_WIDTH, SCREEN_HEIGHT, &test_error));
    const char *const wanted = getenv("GALLIUM_DRIVER");
    assert_true(!wanted || strstr((const char *)glGetString(GL_RENDERER), wanted));
    return 0;
}

int close_screen(void **state) {
    (void)state;
    headless_close(&gl);
    return 0;
}

surface screen_surface(void) {
    return (surface){gl.screen.framebuffer, SCREEN_WIDTH, SCREEN_HEIGHT, 1};
}

void stage_open(stage *s, model m) {
    *s = (stage){.model = m,
                 .shown = {.topology = m.topology, .lod = m.lod},
                 .settings = {.view = taut_view_fit(taut_topology_bounds(m.topology), SCREEN_WIDTH,
                                                    SCREEN_HEIGHT),
                              .detail = taut_detail_defaults(),
                              .keep_specks = true,
                              .style.theme = &LIGHT_THEME,
                              .target = screen_surface()}};
    assert_ok(renderer_create(&s->renderer, &test_error));
}

void stage_close(stage *s) {
    map_frame_free(&s->shown);
    renderer_free(&s->renderer);
    model_free(&s->model);
}

void stage_draw(stage *s) {
    assert_ok(renderer_frame(&s->renderer, &s->shown, &s->settings, &s->report, &test_error));
}

taut_map *stage_cut(stage *s, engine_id engine, double tolerance) {
    s->settings.engine = engine;
    s->settings.detail.tolerance = tolerance;
    s->settings.detail.in_pixels = false;
    stage_draw(s);
    taut_map *cut;
    assert_ok(taut_frame_export(s->shown.frame, 0, &cut, &test_error));
    return cut;
}

void stage_cut_is(stage *s, engine_id engine, double tolerance, const char *expected) {
    taut_map *const cut = stage_cut(s, engine, tolerance);
    assert_string_equal(text_of(cut), expected);
    taut_map_free(cut);
}

model sample_contours(double interval) {
    taut_terrain *terrain;
    taut_map *lines;
    taut_contour_options options = taut_contour_defaults();
    options.interval = interval;
    options.tolerance.value = 0;
    assert_ok(taut_terrain_open((const char *const[]){SAMPLES "/jacksboro.tif"}, 1, NULL, &terrain,
                                &test_error));
    assert_ok(taut_contour(terrain, &options, &lines, NULL, &test_error));
    taut_terrain_free(terrain);
    return model_of(lines, NULL, TAUT_METRIC_EUCLIDEAN);
}

model sample_model(void) {
    taut_map *provinces, *towns;
    assert_ok(taut_map_read(SAMPLES "/provinces.shp", NULL, &provinces, &test_error));
    assert_ok(taut_map_read(SAMPLES "/towns.shp", NULL, &towns, &test_error));
    return model_of(provinces, towns, TAUT_METRIC_EUCLIDEAN);
}
