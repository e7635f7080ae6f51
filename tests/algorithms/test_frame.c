#include "support/maps.h"
#include "support/referee.h"
#include "support/shapes.h"
#include "taut/box.h"

typedef struct {
    uint64_t seed;
    bool by_piece; // Or else by chain.
} whim;

static double random_tolerance(void *context, const taut_piece *piece) {
    const whim *const w = context;
    dice d = {w->seed << 32 ^ piece->chain ^
              (w->by_piece ? (uint64_t)(int64_t)(1e4 * piece->box.x0) << 8 : 0)};
    return roll(&d, 8) ? exp2(roll_between(&d, -3, 6)) : 0;
}

// Stands in for a rasteriser that answers at random, and may stop early.
static void cull_at_random(taut_frame *frame, dice *d) {
    taut_stencil_batch batch;
    do {
        assert_ok(taut_frame_next_batch(frame, 2, &batch, &test_error));
        for (size_t i = 0; i < batch.shortcut_count; i++)
            if (roll(d, 3) == 0)
                taut_frame_cull(frame, i);
    } while (batch.block_count && roll(d, 20));
}

static bool has_segment(const taut_map *map, const taut_point ends[2]) {
    const taut_point reversed[] = {ends[1], ends[0]};
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
        if (!taut_map_part_count(map, feature))
            continue;
        const taut_part part = taut_map_part(map, feature, 0);
        for (const taut_point *p = part.points; p + 1 < part.points + part.count; p++)
            for (const taut_point *q = ends; q; q = q == ends ? reversed : NULL)
                if (p[0].x == q[0].x && p[0].y == q[0].y && p[1].x == q[1].x && p[1].y == q[1].y)
                    return true;
    }
    return false;
}

static bool is_on_screen(const taut_view *view, taut_point position) {
    taut_point p;
    return taut_view_to_screen(view, position, &p) && p.x >= 0 && p.x <= view->width && p.y >= 0 &&
           p.y <= view->height;
}

// Exporting certifies the rest of the map, which must change nothing that shows.
static void assert_screen_is_part_of(const taut_map *map, const taut_drawing *drawing,
                                     const taut_view *view) {
    for (size_t strip = 0; strip < drawing->strip_count; strip++)
        for (const taut_point *p = drawing->vertices.items + drawing->starts[strip];
             p + 1 < drawing->vertices.items + drawing->starts[strip + 1]; p++)
            assert_true(!(is_on_screen(view, p[0]) || is_on_screen(view, p[1])) ||
                        has_segment(map, p));
}

// Not even where certification has undone a longer shortcut that passed over it.
static void assert_nothing_culled_is_drawn(taut_frame *frame, const taut_drawing *drawing) {
    taut_points culled;
    assert_ok(taut_frame_list(frame, TAUT_LIST_CULLED, &culled, &test_error));
    for (size_t strip = 0; strip < drawing->strip_count; strip++)
        for (uint32_t i = drawing->starts[strip]; i + 1 < drawing->starts[strip + 1]; i++)
            for (size_t end = 0; end < culled.count; end += 2)
                assert_false(
                    taut_point_equal(drawing->vertices.items[i], culled.items[end]) &&
                    taut_point_equal(drawing->vertices.items[i + 1], culled.items[end + 1]));
}

static taut_view random_view(const model *m, dice *d) {
    taut_view view = whole_view(m);
    if (roll(d, 2)) {
        const double x = roll(d, view.width), y = roll(d, view.height);
        view.centre = taut_view_to_map(&view, (taut_point){x, y});
        view.pixel_size /= 1 + roll(d, 10);
        view.tilt = roll(d, 80);
        view.turn = roll(d, 360);
    }
    return view;
}

// The map less the features that the cut has lost. Each feature has one part, and only a ring
// within the largest tolerance may be lost.
static taut_map *without_specks(const taut_map *map, const taut_map *cut, size_t *specks) {
    taut_map *const rest = map_of("");
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
        const taut_part part = taut_map_part(map, feature, 0);
        assert_ok(taut_map_add_feature(rest, NULL, &test_error));
        if (taut_map_part_count(cut, feature)) {
            add_part(rest, part.kind, part.points, part.count);
            continue;
        }
        assert_true(part.count > 1 &&
                    taut_point_equal(part.points[0], part.points[part.count - 1]));
        assert_true(taut_box_longer_side(taut_box_of(part.points, part.count)) <= 64);
        ++*specks;
    }
    return rest;
}

TEST(any_tolerances_any_view_and_any_verdicts_give_a_valid_frame) {
    size_t restored = 0, culled = 0, specks = 0;
    for (uint64_t seed = 0; seed < 1200; seed++) {
        dice d = {seed};
        model m =
            model_of(seed % 4 ? random_grid_map(&d) : random_clean_map(&d, 20 + roll(&d, 150)),
                     NULL, (taut_metric)(seed % 3));
        for (uint64_t round = 0; round < 6; round++) {
            whim w = {6 * seed + round, round % 2};
            const taut_view view = random_view(&m, &d);
            const taut_frame_options options = {random_tolerance, &w, .keep_specks = round < 4,
                                                .stencil = roll(&d, 2)};
            taut_drawing drawing;
            taut_map *cut;
            assert_ok(taut_frame_select(m.frame, &view, &options, &test_error));
            cull_at_random(m.frame, &d);
            assert_ok(taut_frame_find_paths(m.frame, &test_error));
            assert_ok(taut_frame_certify(m.frame, &test_error));
            restored += taut_frame_statistics(m.frame).vertices_restored;
            culled += taut_frame_statistics(m.frame).shortcuts_culled;
            assert_ok(taut_frame_draw(m.frame, &drawing, &test_error));
            if (seed % 4 == 0 && !taut_frame_statistics(m.frame).blocks_pending)
                assert_nothing_culled_is_drawn(m.frame, &drawing);
            assert_ok(taut_frame_export(m.frame, 0, &cut, &test_error));
            taut_map *const rest = options.keep_specks ? NULL : without_specks(m.map, cut, &specks);
            assert_intact(rest ? rest : m.map, cut, NULL);
            assert_screen_is_part_of(cut, &drawing, &view);
            taut_map_free(rest);
            taut_map_free(cut);
        }
        model_free(&m);
    }
    assert_true(restored > 5000 && culled > 1000 && specks > 100);
}

TEST(each_chain_is_within_its_own_tolerance) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        dice d = {seed};
        whim w = {seed, false};
        const taut_metric metric = (taut_metric)(seed % 3);
        model m = model_of(random_clean_map(&d, 200), NULL, metric);
        const taut_view view = whole_view(&m);
        taut_drawing drawing;
        run_frame(&m, &view, &(taut_frame_options){random_tolerance, &w, .keep_specks = true});
        assert_ok(taut_frame_draw(m.frame, &drawing, &test_error));
        assert_int_equal(drawing.strip_count, taut_topology_chain_count(m.topology));
        for (taut_chain_id chain = 0; chain < drawing.strip_count; chain++) {
            const taut_points original = taut_topology_chain(m.topology, chain);
            size_t strip = 0;
            while (drawing.vertices.items[drawing.starts[strip]].y != original.items->y)
                strip++;
            const taut_points drawn = {drawing.vertices.items + drawing.starts[strip],
                                       drawing.starts[strip + 1] - drawing.starts[strip]};
            assert_true(distance_between(original, drawn, metric) <=
                        random_tolerance(&w, &(taut_piece){.chain = chain}));
        }
        model_free(&m);
    }
}

static taut_drawing drawing_of(const model *m, const taut_view *view, taut_detail *detail) {
    taut_drawing drawing;
    run_frame(
        m, view,
        &(taut_frame_options){.tolerance = taut_detail_tolerance, .tolerance_context = detail});
    assert_ok(taut_frame_draw(m->frame, &drawing, &test_error));
    return drawing;
}

static size_t vertices_in(const taut_drawing *drawing, const taut_view *view, taut_box screen) {
    size_t count = 0;
    for (size_t i = 0; i < drawing->vertices.count; i++) {
        taut_point p;
        count += taut_view_to_screen(view, drawing->vertices.items[i], &p) && p.x >= screen.x0 &&
                 p.x < screen.x1 && p.y >= screen.y0 && p.y < screen.y1;
    }
    return count;
}

// Two lines of the same roughness at every scale, which run north at x = -100 and x = 100.
static model rough_lines(void) {
    enum { COUNT = 100000 };
    static taut_point line[COUNT];
    taut_map *const map = map_of("");
    for (int side = -1; side <= 1; side += 2) {
        for (size_t i = 0; i < COUNT; i++) {
            line[i] = (taut_point){100.0 * side, (double)i / 25 - 1000};
            for (int octave = 0; octave < 8; octave++)
                line[i].x += ldexp(sin(ldexp(line[i].y, octave - 4)), 3 - octave);
        }
        assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, COUNT, line, NULL, NULL},
                                    &test_error));
    }
    return model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
}

TEST(a_lens_a_focus_and_a_tilt_put_detail_where_it_is_wanted) {
    model m = rough_lines();
    taut_view view = {800, 800, {0, 0}, 1, 0, 0};
    const taut_box left = {250, 350, 350, 450}, right = {450, 350, 550, 450};
    taut_detail detail = taut_detail_defaults();
    taut_drawing drawing = drawing_of(&m, &view, &detail);
    const size_t plain = vertices_in(&drawing, &view, left);

    detail.lens = (taut_point){300, 400};
    detail.lens_radius = 60;
    drawing = drawing_of(&m, &view, &detail);
    assert_true(vertices_in(&drawing, &view, left) > 4 * plain);
    assert_int_equal(vertices_in(&drawing, &view, right), plain);

    const bool left_is_first = taut_topology_chain(m.topology, 0).items->x < 0,
               focus[] = {!left_is_first, left_is_first};
    detail.lens_radius = 0;
    detail.focus = focus;
    drawing = drawing_of(&m, &view, &detail);
    assert_true(vertices_in(&drawing, &view, right) > 4 * plain);
    assert_int_equal(vertices_in(&drawing, &view, left), plain);

    detail.focus = NULL;
    taut_view tilted = view;
    tilted.tilt = 70;
    drawing = drawing_of(&m, &tilted, &detail);
    const size_t near = vertices_in(&drawing, &view, (taut_box){0, 600, 800, 1000}),
                 far = vertices_in(&drawing, &view, (taut_box){0, -2400, 800, -2000});
    assert_true(far > 0 && near > 2 * far);
    model_free(&m);
}

TEST(a_tilted_frame_is_within_its_tolerance_on_screen) {
    static taut_point projected[2][4000];
    dice d = {7};
    taut_map *const map = map_of("");
    for (size_t i = 0; i < 4000; i++)
        projected[0][i] = (taut_point){250 + 20 * sin((double)i / 90) + roll_between(&d, -1, 1),
                                       (double)i / 3 - 400};
    assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, 4000, projected[0], NULL, NULL},
                                &test_error));
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    const taut_view view = {800, 600, {0, 0}, 1, 60, 0};
    taut_detail detail = taut_detail_defaults();
    detail.tolerance = 2;
    const taut_drawing drawing = drawing_of(&m, &view, &detail);
    size_t count = 0;
    for (size_t i = 0; i < 4000; i++)
        if (is_on_screen(&view, projected[0][i]))
            taut_view_to_screen(&view, projected[0][i], &projected[0][count++]);
    for (size_t i = 0; i < drawing.vertices.count; i++)
        assert_true(taut_view_to_screen(&view, drawing.vertices.items[i], &projected[1][i]));
    const double deviation = distance_between((taut_points){projected[0], count},
                                              (taut_points){projected[1], drawing.vertices.count},
                                              TAUT_METRIC_EUCLIDEAN);
    assert_true(count > 2000 && deviation > 1 && deviation <= 2);
    model_free(&m);
}

TEST(work_follows_the_screen_and_not_the_map) {
    model m = model_of(shape_map(SHAPE_STAIRCASE, 200000), NULL, TAUT_METRIC_EUCLIDEAN);
    taut_detail detail = taut_detail_defaults();
    taut_view view = whole_view(&m);
    for (int octave = 0; octave < 16; octave++, view.pixel_size /= 2)
        assert_in_range(drawing_of(&m, &view, &detail).vertices.count, 2, 1000);
    model_free(&m);
}

TEST(specks_become_dots_at_most_one_a_pixel) {
    taut_map *const map = map_of("");
    for (size_t i = 0; i < 10000; i++) {
        const double x = (double)(i % 100), y = floor((double)i / 100);
        const taut_point speck[] = {{x, y}, {x + 0.5, y}, {x, y + 0.5}};
        assert_ok(taut_map_add_part(
            map, &(taut_part){i % 2 ? TAUT_PART_SHELL : TAUT_PART_LINE, 3, speck, NULL, NULL},
            &test_error));
    }
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    taut_detail detail = taut_detail_defaults();
    const taut_drawing drawing =
        drawing_of(&m, &(taut_view){40, 40, {49.9, 49.9}, 5, 0, 0}, &detail);
    assert_int_equal(drawing.strip_count, 0);
    assert_in_range(drawing.dots.count, 390, 400);
    for (size_t i = 0; i < drawing.dots.count; i++)
        for (size_t j = 0; j < i; j++)
            assert_true(drawing.dots.items[i].x != drawing.dots.items[j].x ||
                        drawing.dots.items[i].y != drawing.dots.items[j].y);
    model_free(&m);
}

TEST(a_short_line_is_no_speck_and_only_rings_leave_an_export) {
    model m = model_of(map_of("S 0 0, 99 0, 99 99; H 80 20, 83 20, 83 23 | S 9 50, 12 50, 12 53; H "
                              "11 50.5, 11.5 50.5, 11.5 51 | L 9 70, 12 70"),
                       NULL, TAUT_METRIC_EUCLIDEAN);
    taut_detail detail = taut_detail_defaults();
    detail.tolerance = 8;
    const taut_drawing drawing = drawing_of(&m, &(taut_view){200, 200, {50, 50}, 1, 0, 0}, &detail);
    assert_int_equal(drawing.strip_count, 2);
    taut_map *cut;
    assert_ok(taut_frame_export(m.frame, 0, &cut, &test_error));
    assert_string_equal(text_of(cut), "S 0 0, 99 0, 99 99, 0 0 |  | L 9 70, 12 70");
    taut_map_free(cut);
    model_free(&m);
}

// The middle of the island's box is on the cape that it curves round.
TEST(a_dot_stays_on_its_own_side_of_the_shore) {
    model m = model_of(
        map_of("S 0 0, 99 0, 99 40, 54 40, 50 56, 46 40, 0 40 | S 44 46, 50 58, 56 46, 50 59"),
        NULL, TAUT_METRIC_EUCLIDEAN);
    taut_detail detail = taut_detail_defaults();
    detail.tolerance = 20;
    const taut_drawing drawing = drawing_of(&m, &(taut_view){100, 100, {50, 50}, 1, 0, 0}, &detail);
    assert_true(drawing.dots.count == 1 && drawing.dots.items[0].x == 44.5 &&
                drawing.dots.items[0].y == 54.5);
    model_free(&m);
}

TEST(a_small_lake_stays_round_islands_that_stay) {
    const char *const text =
        "S 0 0, 99 0, 99 99; H 60 20, 66 20, 66 26 | S 63 21, 65 21, 65 22 | S 63 21, 65 22, 65 24";
    model m = model_of(map_of(text), NULL, TAUT_METRIC_EUCLIDEAN);
    taut_detail detail = taut_detail_defaults();
    detail.tolerance = 20;
    assert_int_equal(drawing_of(&m, &(taut_view){100, 100, {50, 50}, 1, 0, 0}, &detail).dots.count,
                     0);
    taut_map *cut;
    assert_ok(taut_frame_export(m.frame, 0, &cut, &test_error));
    assert_intact(m.map, cut, NULL);
    taut_map_free(cut);
    taut_simplify_options options = taut_simplify_defaults();
    options.drop_smaller_than.value = 20;
    assert_ok(
        taut_simplify((const taut_map *const[]){m.map}, 1, &options, &cut, NULL, &test_error));
    assert_intact(m.map, cut, NULL);
    taut_map_free(cut);
    model_free(&m);
}

TEST(a_repeated_point_stays_if_its_height_differs) {
    taut_map *const map = map_of("");
    const taut_point line[] = {{0, 0}, {5, 0.1}, {10, 0}, {10, 0}, {10, 0}};
    assert_ok(taut_map_add_part(
        map, &(taut_part){TAUT_PART_LINE, 5, line, (const double[]){1, 2, 3, 3, 99}, NULL},
        &test_error));
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    taut_map *const cut = cut_at(&m, 1);
    assert_int_equal(taut_map_part(cut, 0, 0).count, 3);
    assert_memory_equal(taut_map_part(cut, 0, 0).z, ((const double[]){1, 3, 99}),
                        3 * sizeof(double));
    taut_map_free(cut);
    model_free(&m);
}

TEST(an_export_keeps_attributes_z_and_m) {
    taut_map *map;
    const taut_point line[] = {{0, 0}, {4, 0.1}, {8, 5}, {12, 0}};
    assert_ok(taut_map_create("zm", &map, &test_error));
    assert_ok(taut_map_add_field(map, &(taut_field){.name = "name"}, &test_error));
    assert_ok(taut_map_add_feature(map, (const char *const[]){"road"}, &test_error));
    assert_ok(taut_map_add_part(map,
                                &(taut_part){TAUT_PART_LINE, 4, line, (const double[]){5, 6, 7, 8},
                                             (const double[]){0, 4, 10, 16}},
                                &test_error));
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    taut_map *const cut = cut_at(&m, 3);
    const taut_part part = taut_map_part(cut, 0, 0);
    assert_int_equal(part.count, 3);
    assert_memory_equal(part.z, ((const double[]){5, 7, 8}), 3 * sizeof(double));
    assert_memory_equal(part.m, ((const double[]){0, 10, 16}), 3 * sizeof(double));
    assert_string_equal(taut_map_value(cut, 0, 0), "road");
    taut_map_free(cut);
    model_free(&m);
}

// The frame's number has 16 bits. A vertex last kept one lap ago must not count as present.
TEST(a_long_flight_forgets_old_frames) {
    model m = model_of(map_of("L 0 0, 5 1, 10 0"), NULL, TAUT_METRIC_EUCLIDEAN);
    taut_map_free(cut_at(&m, 0));
    for (int frame = 0; frame < 65530; frame++)
        assert_ok(
            taut_frame_select(m.frame, &(taut_view){1, 1, {0, 0}, 1, 0, 0}, NULL, &test_error));
    for (int frame = 0; frame < 10; frame++) {
        taut_map *const cut = cut_at(&m, 2);
        assert_string_equal(text_of(cut), "L 0 0, 10 0");
        taut_map_free(cut);
    }
    model_free(&m);
}

TEST(steps_out_of_order_and_bad_views_are_refused) {
    model m = model_of(map_of("L 0 0, 5 1, 10 0"), NULL, TAUT_METRIC_EUCLIDEAN);
    taut_view view = whole_view(&m);
    taut_drawing drawing;
    assert_ok(taut_frame_select(m.frame, &view, NULL, &test_error));
    assert_ok(taut_frame_find_paths(m.frame, &test_error));
    assert_int_equal(taut_frame_draw(m.frame, &drawing, &test_error), TAUT_ERROR_ARGUMENT);
    assert_says("after taut_frame_certify");
    view.pixel_size = NAN;
    assert_int_equal(taut_frame_select(m.frame, &view, NULL, NULL), TAUT_ERROR_ARGUMENT);
    model_free(&m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_tolerances_any_view_and_any_verdicts_give_a_valid_frame),
        cmocka_unit_test(each_chain_is_within_its_own_tolerance),
        cmocka_unit_test(a_lens_a_focus_and_a_tilt_put_detail_where_it_is_wanted),
        cmocka_unit_test(a_tilted_frame_is_within_its_tolerance_on_screen),
        cmocka_unit_test(work_follows_the_screen_and_not_the_map),
        cmocka_unit_test(specks_become_dots_at_most_one_a_pixel),
        cmocka_unit_test(a_short_line_is_no_speck_and_only_rings_leave_an_export),
        cmocka_unit_test(a_dot_stays_on_its_own_side_of_the_shore),
        cmocka_unit_test(a_small_lake_stays_round_islands_that_stay),
        cmocka_unit_test(a_repeated_point_stays_if_its_height_differs),
        cmocka_unit_test(an_export_keeps_attributes_z_and_m),
        cmocka_unit_test(a_long_flight_forgets_old_frames),
        cmocka_unit_test(steps_out_of_order_and_bad_views_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
