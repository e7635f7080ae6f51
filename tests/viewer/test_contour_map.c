// Rasters and contours on screen. Most tests look at a cone, whose heights are known everywhere.
#include "app/events.h"
#include "app/internal.h"
#include "options/options.h"
#include "render/contours.h"
#include "support/screen.h"

#include <stdio.h>

enum { SIDE = 101, MOST_LABELS = 200 };

static app a;

// Its tip is at (50.5, 50.5).
static double cone(taut_point p) {
    return 100.25 - hypot(p.x - 50.5, p.y - 50.5);
}

static double pit(taut_point p) {
    return -cone(p);
}

static double holed_cone(taut_point p) {
    return p.x > 70 && p.y > 70 ? -9999 : cone(p);
}

static const char *raster_of(const char *path, double (*height)(taut_point)) {
    FILE *const file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "ncols %d\nnrows %d\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9999\n",
            SIDE, SIDE);
    for (int cell = 0; cell < SIDE * SIDE; cell++) {
        const int row = cell / SIDE;
        fprintf(file, "%.4f\n", height((taut_point){cell % SIDE + 0.5, SIDE - row - 0.5}));
    }
    fclose(file);
    return path;
}

static void settle(void) {
    while (app_update_jobs(&a) || a.worker.is_busy)
        ;
    assert_ok(app_draw(&a, &test_error));
}

static void start(const char *path, double interval) {
    view_arguments args = arguments_defaults(COMMAND_VIEW).view;
    args.levels.interval = interval;
    args.engine = ENGINE_EXACT;
    assert_ok(app_create(&a, &args, screen_surface(), &test_error));
    app_open(&a, &path, 1);
    settle();
    assert_non_null(a.scene);
}

static colour colour_at(taut_point pixel) {
    colour found;
    glReadPixels((GLint)pixel.x, SCREEN_HEIGHT - 1 - (GLint)pixel.y, 1, 1, GL_RGBA,
                 GL_UNSIGNED_BYTE, &found);
    return found;
}

static bool is_paper(double x, double y) {
    taut_point pixel;
    assert_true(taut_view_to_screen(&a.settings.view, (taut_point){x, y}, &pixel));
    const colour found = colour_at(pixel);
    return memcmp(&found, &a.ui.theme->paper, sizeof found) == 0;
}

static bool is_in_gap(const label_gap *gap, taut_point p) {
    bool is_in = true;
    for (size_t i = 0; i < 4; i++) {
        const taut_point u = gap->corners[i], v = gap->corners[(i + 1) % 4];
        is_in &= (v.x - u.x) * (p.y - u.y) - (v.y - u.y) * (p.x - u.x) > 1e-9;
    }
    return is_in;
}

static void stay_out_of_gaps(void *count, taut_points line, colour ink) {
    (void)ink;
    for (size_t i = 1; i < line.count; i++, ++*(size_t *)count)
        for (size_t gap = 0; gap < a.gaps.count; gap++)
            for (int part = 0; part <= 8; part++)
                assert_false(
                    is_in_gap(&a.gaps.items[gap],
                              point_between(line.items[i - 1], line.items[i], part / 8.0)));
}

static void check_label_on_cone(const height_label *label) {
    const taut_view *const view = &a.settings.view;
    const taut_point at = taut_view_to_map(view, label->at),
                     on = taut_view_to_map(view, (taut_point){label->at.x + label->way.x,
                                                              label->at.y + label->way.y});
    assert_near(strtod(label->text.text, NULL), cone(at), 0.9);
    assert_true(fabs(cone(on) - cone(at)) < 0.2 * hypot(on.x - at.x, on.y - at.y));
    assert_true(label->way.x >= 0);
}

TEST(heights_are_right_and_stand_upright_along_their_lines_in_gaps) {
    start(raster_of("view-cone.asc", cone), 2);
    for (int turn = 0; turn < 360; turn += 75) {
        a.settings.view.turn = turn;
        a.settings.view.tilt = turn % 2 ? 50 : 0;
        settle();
        assert_true(a.heights.count >= 3);
        for (size_t i = 0; i < a.heights.count; i++)
            check_label_on_cone(&a.heights.items[i]);
        size_t segments = 0;
        trace_contours(&a.scene->main.drawing, &a.settings.style, INDEX_CONTOUR,
                       a.settings.view.pixel_size, stay_out_of_gaps, &segments);
        assert_true(segments > 50);
    }
    app_key(&a, 'n');
    settle();
    assert_int_equal(a.heights.count + a.settings.style.gap_count, 0);
    app_free(&a);
}

static bool has_label_at(const height_label *labels, size_t count, taut_point at,
                         const char *text) {
    for (size_t i = 0; i < count; i++)
        if (hypot(labels[i].at.x - at.x, labels[i].at.y - at.y) < 1e-3)
            return strcmp(labels[i].text.text, text) == 0;
    return false;
}

// Each that the shift leaves on screen must be among the others.
static size_t count_kept(const height_label *labels, size_t count, taut_point shift,
                         const height_label *others, size_t other_count) {
    size_t kept = 0;
    for (const height_label *label = labels; label < labels + count; label++) {
        const taut_point at = {label->at.x + shift.x, label->at.y + shift.y};
        if (taut_box_holds((taut_box){0, 0, SCREEN_WIDTH, SCREEN_HEIGHT}, at) && ++kept)
            require(has_label_at(others, other_count, at, label->text.text), "%s jumped",
                    label->text.text);
    }
    return kept;
}

TEST(panning_moves_no_height_and_none_collide) {
    static height_label before[MOST_LABELS];
    start(SAMPLES "/jacksboro.tif", 20);
    taut_view *const view = &a.settings.view;
    view->pixel_size /= 5;
    settle();
    for (int step = 0; step < 6; step++) {
        const size_t count = a.heights.count;
        memcpy(before, a.heights.items, count * sizeof *before);
        view->centre.x += 61.3 * view->pixel_size;
        view->centre.y += 37.7 * view->pixel_size;
        memset(&a.scene->contour_labels, 0,
               sizeof a.scene->contour_labels); // It must not be memory that holds them.
        settle();
        assert_true(count_kept(before, count, (taut_point){-61.3, 37.7}, a.heights.items,
                               a.heights.count) >= 3);
        count_kept(a.heights.items, a.heights.count, (taut_point){61.3, -37.7}, before, count);
        for (size_t i = 0; i < a.gaps.count; i++)
            for (size_t k = 0; k < i; k++)
                assert_false(taut_box_overlaps(a.gaps.items[i].box, a.gaps.items[k].box));
    }
    app_free(&a);
}

TEST(light_comes_from_the_top_left_however_the_map_is_turned) {
    start(raster_of("view-cone.asc", cone), 1000); // No contour, so only the ground shows.
    for (int round = 0; round < 6; round++) {
        a.settings.view.turn = 120 * round;
        a.is_dark = round >= 3;
        settle();
        const double x = SCREEN_WIDTH / 2.0, y = SCREEN_HEIGHT / 2.0;
        assert_true(colour_at((taut_point){x - 80, y - 80}).green >
                    colour_at((taut_point){x + 80, y + 80}).green + 25);
    }
    app_free(&a);
}

TEST(the_ground_shows_only_where_it_has_heights_and_is_wanted) {
    start(raster_of("view-holed.asc", holed_cone), 1000);
    assert_true(is_paper(85, 85) && is_paper(-5, 50));
    assert_false(is_paper(85, 15) || is_paper(15, 85) || is_paper(68, 68));
    for (const char *key = "1b"; *key; key++) {
        app_key(&a, *key);
        settle();
        assert_true(is_paper(85, 15));
        app_key(&a, *key);
    }
    app_free(&a);
}

static void count_ticks(void *count, taut_points line, colour ink) {
    (void)ink;
    const taut_point from = line.items[0], to = line.items[line.count - 1];
    const double rise = cone(to) - cone(from), length = hypot(to.x - from.x, to.y - from.y);
    if (line.count == 2 && fabs(rise) > 0.9 * length && length > 2 * a.settings.view.pixel_size)
        ((size_t *)count)[rise > 0]++;
}

TEST(only_depressions_have_ticks_and_they_point_inwards) {
    for (int is_pit = 0; is_pit < 2; is_pit++) {
        size_t ticks[2] = {0}; // Outwards and inwards.
        start(raster_of("view-cone.asc", is_pit ? pit : cone), 10);
        trace_contours(&a.scene->main.drawing, &a.settings.style, INTERMEDIATE_CONTOUR,
                       a.settings.view.pixel_size, count_ticks, ticks);
        assert_int_equal(ticks[0], 0);
        assert_true(is_pit ? ticks[1] > 100 : ticks[1] == 0);
        assert_true(a.heights.count > 0);
        assert_int_equal(strncmp(a.heights.items[0].text.text, "−", strlen("−")) == 0, is_pit);
        app_free(&a);
    }
}

static uint32_t step_within(relief_limits limits) {
    const char *const path = raster_of("view-cone.asc", cone);
    view_arguments args = arguments_defaults(COMMAND_VIEW).view;
    args.levels.interval = 5;
    taut_terrain *terrain;
    taut_map *contours;
    relief r = {0};
    assert_ok(taut_terrain_open(&path, 1, NULL, &terrain, &test_error));
    assert_ok(relief_make(terrain, &args, limits, (progress_sink){0}, &r, &contours, &test_error));
    assert_true((double)r.columns * r.rows <= limits.cells);
    assert_true(taut_map_point_count(contours) <= 1.3 * limits.vertices);
    assert_true(taut_map_feature_count(contours) > 10);
    for (size_t feature = 0; feature < taut_map_feature_count(contours); feature++) {
        const taut_part line = taut_map_part(contours, feature, 0);
        const double height = strtod(taut_map_value(contours, feature, 0), NULL);
        for (size_t i = 0; height < 90 && i < line.count; i++)
            assert_near(cone(line.points[i]), height, 0.3);
    }
    taut_map_free(contours);
    taut_terrain_free(terrain);
    relief_free(&r);
    return r.step;
}

TEST(a_raster_past_the_limits_is_read_coarsely_and_its_contours_stay_in_place) {
    assert_int_equal(step_within((relief_limits){SIDE * SIDE, 1e6}), 1);
    assert_int_equal(step_within((relief_limits){SIDE * SIDE - 1, 1e6}), 2);
    assert_int_equal(step_within((relief_limits){700, 1e6}), 4);
    assert_in_range(step_within((relief_limits){1e6, 1000}), 3, 4);
}

static void wake(void) {
}

TEST(a_dropped_raster_joins_its_mosaic_or_becomes_a_layer_and_a_bad_one_changes_nothing) {
    start(raster_of("view-holed.asc", holed_cone), 1000);
    a.worker.wake = wake;
    app_open(&a, (const char *const[]){raster_of("view-cone.asc", cone)}, 1);
    settle();
    assert_true(a.scene->in.map_count == 1 && !is_paper(85, 85));
    static const char cut_off[] = "ncols 9\nnrows 9\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2";
    assert_ok(taut_file_write("view-cut.asc", cut_off, strlen(cut_off),
                              &(taut_write_options){.replace = true}, &test_error));
    app_open(&a, (const char *const[]){"view-cut.asc", SAMPLES "/jacksboro.tif"}, 2);
    settle();
    assert_true(a.message_is_error && strstr(a.message.text, "view-cut.asc"));
    assert_true(a.scene->in.map_count == 2 && a.scene->reliefs.count == 2);
    app_free(&a);
}

// Three like zigzags, one above the other.
TEST(ladders_show_between_neighbouring_lines_when_asked_for) {
    taut_map *const map = map_of("L 0 0, 10 2, 20 0, 30 2, 40 0 | L 0 3, 10 5, 20 3, 30 5, 40 3 | "
                                 "L 0 6, 10 8, 20 6, 30 8, 40 6");
    assert_ok(taut_map_write(map, "view-lines.geojson", &(taut_write_options){.replace = true},
                             &test_error));
    taut_map_free(map);
    start("view-lines.geojson", 0);
    assert_true(is_paper(15, 2.5));
    app_key(&a, 'r');
    settle();
    assert_false(is_paper(15, 2.5) || is_paper(25, 5.5));
    assert_true(is_paper(15, 9));
    app_key(&a, '1');
    settle();
    assert_true(is_paper(15, 2.5));
    app_free(&a);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(heights_are_right_and_stand_upright_along_their_lines_in_gaps),
        cmocka_unit_test(panning_moves_no_height_and_none_collide),
        cmocka_unit_test(light_comes_from_the_top_left_however_the_map_is_turned),
        cmocka_unit_test(the_ground_shows_only_where_it_has_heights_and_is_wanted),
        cmocka_unit_test(only_depressions_have_ticks_and_they_point_inwards),
        cmocka_unit_test(a_raster_past_the_limits_is_read_coarsely_and_its_contours_stay_in_place),
        cmocka_unit_test(
            a_dropped_raster_joins_its_mosaic_or_becomes_a_layer_and_a_bad_one_changes_nothing),
        cmocka_unit_test(ladders_show_between_neighbouring_lines_when_asked_for),
    };
    return cmocka_run_group_tests(tests, open_screen, close_screen);
}
