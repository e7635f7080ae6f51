#include "app/navigation.h"
#include "support/screen.h"

static stage s;
static uint8_t pixels[SCREEN_HEIGHT][SCREEN_WIDTH]; // How much ink, bottom row first.

static void draw_and_read(void) {
    stage_draw(&s);
    glReadPixels(0, 0, SCREEN_WIDTH, SCREEN_HEIGHT, GL_GREEN, GL_UNSIGNED_BYTE, pixels);
    for (size_t y = 0; y < SCREEN_HEIGHT; y++)
        for (size_t x = 0; x < SCREEN_WIDTH; x++)
            pixels[y][x] = (uint8_t)(LIGHT_THEME.paper.green - pixels[y][x]);
}

// Where the ink in a row is, on average.
static double ink_in_row(size_t y) {
    double ink = 0, moment = 0;
    for (size_t x = 0; x < SCREEN_WIDTH; x++) {
        ink += pixels[SCREEN_HEIGHT - 1 - y][x];
        moment += pixels[SCREEN_HEIGHT - 1 - y][x] * ((double)x + 0.5);
    }
    return moment / ink;
}

TEST(the_picture_and_the_library_use_one_camera) {
    stage_open(&s, model_of(map_of("L 30 -5000, 30 5000"), NULL, 0));
    s.settings.view = (taut_view){SCREEN_WIDTH, SCREEN_HEIGHT, {0, 0}, 1, 55, 12};
    s.settings.style.smooth = true;
    for (engine_id engine = 0; engine < ENGINE_COUNT; engine++) {
        s.settings.engine = engine;
        draw_and_read();
        for (size_t y = 10; y < SCREEN_HEIGHT; y += 50)
            assert_near(
                taut_view_to_map(&s.settings.view, (taut_point){ink_in_row(y), (double)y + 0.5}).x,
                30, 0.2);
    }
    stage_close(&s);
}

// At Web Mercator's edge a float steps by 2 m. Here a pixel is 1 cm, and the view moves by 1 mm.
TEST(a_line_glides_at_centimetre_zoom) {
    stage_open(
        &s, model_of(map_of("L 20000000.37 19999900, 20000000.37 20000100 | L 0 0, 1 1"), NULL, 0));
    s.settings.style.smooth = true;
    for (int step = 0; step < 30; step++) {
        s.settings.engine = (engine_id)(step % ENGINE_COUNT);
        s.settings.view =
            (taut_view){SCREEN_WIDTH, SCREEN_HEIGHT, {2e7 + 0.001 * step, 2e7}, 0.01, 0, 0};
        draw_and_read();
        assert_near(ink_in_row(200), SCREEN_WIDTH / 2.0 + 37 - 0.1 * step, 0.03);
    }
    stage_close(&s);
}

TEST(a_segment_of_a_billion_pixels_stays_in_place) {
    stage_open(&s, model_of(map_of("L 10000000.5 10000000, 30000000.5 30000000"), NULL, 0));
    s.settings.style.smooth = true;
    s.settings.view = (taut_view){SCREEN_WIDTH, SCREEN_HEIGHT, {2e7, 2e7}, 0.01, 0, 0};
    draw_and_read();
    assert_near(ink_in_row(200), SCREEN_WIDTH / 2.0 + 49.5, 0.03);
    stage_close(&s);
}

// Dense dots are painted as a picture and sparse ones as points. Both must hit the same pixels.
TEST(dots_land_on_their_pixels) {
    for (size_t count = 100; count <= 20000; count *= 200) {
        taut_map *const map = map_of("");
        for (size_t i = 0; i < count; i++) {
            const double x = 3.2 * (double)(i % 200), y = 3 * floor((double)i / 200) + 0.4;
            const taut_point speck[] = {{x + 0.01, y}, {x + 0.1, y}, {x + 0.1, y + 0.1}};
            assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, 3, speck, NULL, NULL},
                                        &test_error));
        }
        stage_open(&s, model_of(map, NULL, 0));
        s.settings.keep_specks = false;
        s.settings.view = (taut_view){
            SCREEN_WIDTH, SCREEN_HEIGHT, {SCREEN_WIDTH / 2.0, SCREEN_HEIGHT / 2.0}, 1, 0, 0};
        draw_and_read();
        size_t inked = 0;
        for (size_t i = 0; i < sizeof pixels; i++)
            inked += pixels[i / SCREEN_WIDTH][i % SCREEN_WIDTH] > 0;
        assert_int_equal(inked, count);
        for (size_t i = 0; i < count; i++)
            assert_true(pixels[3 * (i / 200)][32 * (i % 200) / 10] > 0);
        stage_close(&s);
    }
}

TEST(the_plain_viewer_keeps_a_long_line_at_deep_zoom) {
    stage_open(&s, model_of(map_of("L 550000 3985000, 550000 4085000"), NULL, 0));
    s.settings.style.smooth = true;
    s.settings.engine = ENGINE_NONE;
    for (int step = 0; step < 5; step++) {
        s.settings.view = (taut_view){
            SCREEN_WIDTH, SCREEN_HEIGHT, {550000 + 0.05 * step, 4035000.1}, 0.001, 0, 0};
        draw_and_read();
        assert_near(ink_in_row(200), SCREEN_WIDTH / 2.0 - 50 * step, 0.1);
    }
    stage_close(&s);
}

TEST(a_drag_near_the_horizon_does_not_throw_the_map_away) {
    taut_view view = {1280, 800, {0, 0}, 1, 80, 0};
    pan_view(&view, (taut_point){640, 60}, (taut_point){640, 80});
    assert_true(view.centre.y > 0 && view.centre.y < 1280);
}

TEST(the_map_stays_under_the_cursor) {
    taut_view view = {800, 600, {2e7, -1e7}, 3, 50, 30};
    const taut_point cursor = {700, 100}, moved = {100, 500},
                     under = taut_view_to_map(&view, cursor);
    taut_point at;
    zoom_view(&view, cursor, 4, (taut_box){0, -2e7, 3e7, 0});
    assert_near(view.pixel_size, 0.75, 0);
    pan_view(&view, cursor, moved);
    assert_true(taut_view_to_screen(&view, under, &at));
    assert_near(at.x, moved.x, 1e-6);
    assert_near(at.y, moved.y, 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_picture_and_the_library_use_one_camera),
        cmocka_unit_test(a_line_glides_at_centimetre_zoom),
        cmocka_unit_test(a_segment_of_a_billion_pixels_stays_in_place),
        cmocka_unit_test(dots_land_on_their_pixels),
        cmocka_unit_test(the_plain_viewer_keeps_a_long_line_at_deep_zoom),
        cmocka_unit_test(a_drag_near_the_horizon_does_not_throw_the_map_away),
        cmocka_unit_test(the_map_stays_under_the_cursor),
    };
    return cmocka_run_group_tests(tests, open_screen, close_screen);
}
