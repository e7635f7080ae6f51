// What the stencil test does for real maps, and that it does the same whatever came before.
#include "app/navigation.h"
#include "support/compliance.h"
#include "support/screen.h"

static stage s;

static compliance compliance_with(engine_id engine) {
    s.settings.engine = engine;
    stage_draw(&s);
    return compliance_of(s.model.topology, &s.shown.drawing, &s.settings.view);
}

// Returns how many shortcuts trespass without the stencil test.
static size_t assert_complies(double pixels) {
    s.settings.detail.tolerance = pixels;
    const compliance exact = compliance_with(ENGINE_EXACT),
                     stencil = compliance_with(ENGINE_STENCIL);
    require(5 * stencil.trespassing <= exact.trespassing &&
                10 * stencil.vertices <= 13 * exact.vertices,
            "at %g px, %zu of %zu still trespass, with %zu vertices for %zu", pixels,
            stencil.trespassing, exact.trespassing, stencil.vertices, exact.vertices);
    return exact.trespassing;
}

static void assert_complies_in_every_view(void) {
    assert_true(assert_complies(4) + assert_complies(8) + assert_complies(16) > 10);
    s.settings.detail.lens = (taut_point){SCREEN_WIDTH / 2.0, SCREEN_HEIGHT / 2.0};
    s.settings.detail.lens_radius = 150;
    assert_true(assert_complies(32) > 2);
    s.settings.detail.lens_radius = 0;
    s.settings.view.tilt = 55;
    s.settings.view.turn = 30;
    assert_true(assert_complies(12) > 10);
}

TEST(provinces_stay_in_their_own_regions) {
    stage_open(&s, sample_model());
    s.settings.view = (taut_view){SCREEN_WIDTH, SCREEN_HEIGHT, {12, 47}, 0.08, 0, 0};
    assert_complies_in_every_view();
    stage_close(&s);
}

TEST(contours_stay_in_their_own_regions) {
    stage_open(&s, sample_contours(100));
    s.settings.view.pixel_size /= 2;
    assert_complies_in_every_view();
    stage_close(&s);
}

// A sum over the drawn vertices in a box, which any change to them would alter.
static double fingerprint(taut_box box) {
    const taut_points vertices = s.shown.drawing.vertices;
    int64_t sum = 0;
    for (const taut_point *p = vertices.items; p < vertices.items + vertices.count; p++)
        if (p->x > box.x0 && p->x < box.x1 && p->y > box.y0 && p->y < box.y1)
            sum += llround(1e6 * (p->x + 3 * p->y)) + 1;
    return (double)sum;
}

static taut_box shown_by_both(const taut_view *a, const taut_view *b) {
    const double x = a->pixel_size * a->width / 2, y = a->pixel_size * a->height / 2;
    return (taut_box){fmax(a->centre.x, b->centre.x) - x, fmax(a->centre.y, b->centre.y) - y,
                      fmin(a->centre.x, b->centre.x) + x, fmin(a->centre.y, b->centre.y) + y};
}

static void assert_panning_changes_no_line(void) {
    taut_view *const view = &s.settings.view;
    size_t culled = 0;
    stage_draw(&s);
    const size_t tested_at_first = s.report.stats.shortcuts_tested;
    for (int step = 0; step < 60; step++) {
        const taut_view before = *view;
        pan_view(view, (taut_point){0, 0}, (taut_point){-7.3, 2.1});
        const taut_box both = shown_by_both(&before, view);
        const double expected = fingerprint(both);
        stage_draw(&s);
        assert_near(fingerprint(both), expected, 0);
        assert_true(s.report.stats.shortcuts_tested < tested_at_first / 3);
        culled += s.report.stats.shortcuts_culled;
    }
    assert_true(culled > 10);
}

TEST(reuse_saves_work_and_changes_nothing) {
    stage_open(&s, sample_model());
    s.settings.keep_specks = false;
    s.settings.view = (taut_view){SCREEN_WIDTH, SCREEN_HEIGHT, {-5, 50}, 0.06, 0, 0};
    assert_panning_changes_no_line();

    const taut_box world = {-180, -90, 180, 90};
    for (int step = 0; step < 20; step++) {
        s.settings.view.pixel_size *= 1.07;
        stage_draw(&s);
    }
    const double after_flight = fingerprint(world);
    stage_draw(&s);
    assert_int_equal(s.report.rounds, 0);

    // From nothing, and spread over frames as the window does it.
    taut_frame_forget(s.shown.frame);
    s.settings.stencil_budget = 1e-9;
    stage_draw(&s);
    assert_true(s.report.stats.blocks_pending > 0 && fingerprint(world) != after_flight);
    while (s.report.stats.blocks_pending)
        stage_draw(&s);
    assert_near(fingerprint(world), after_flight, 0);
    stage_close(&s);
}

TEST(crowded_contours_stay_still_and_do_not_depend_on_earlier_frames) {
    stage_open(&s, sample_contours(20));
    const taut_view home = s.settings.view;
    const taut_box all = taut_topology_bounds(s.model.topology);
    for (int pixels = 4; pixels <= 16; pixels *= 2) {
        s.settings.detail.tolerance = pixels;
        s.settings.view = home;
        s.settings.view.pixel_size /= 4;
        assert_panning_changes_no_line();
        const double after_flight = fingerprint(all);
        taut_frame_forget(s.shown.frame);
        stage_draw(&s);
        assert_near(fingerprint(all), after_flight, 0);
        taut_frame_forget(s.shown.frame);
    }
    stage_close(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(provinces_stay_in_their_own_regions),
        cmocka_unit_test(contours_stay_in_their_own_regions),
        cmocka_unit_test(reuse_saves_work_and_changes_nothing),
        cmocka_unit_test(crowded_contours_stay_still_and_do_not_depend_on_earlier_frames),
    };
    return cmocka_run_group_tests(tests, open_screen, close_screen);
}
