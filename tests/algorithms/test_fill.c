#include "support/maps.h"

enum { WIDTH = 96, HEIGHT = 64, NOTHING = -1 };

static int32_t filled[HEIGHT][WIDTH];

static void fill(const model *m, const taut_view *view, const taut_frame_options *options) {
    taut_drawing drawing;
    taut_spans spans;
    run_frame(m, view, options);
    assert_ok(taut_frame_draw(m->frame, &drawing, &test_error));
    assert_ok(taut_frame_fill(m->frame, &spans, &test_error));
    memset(filled, 0xFF, sizeof filled);
    for (const taut_span *span = spans.items; span < spans.items + spans.count; span++)
        for (uint32_t x = span->start; x < span->end; x++) {
            assert_true(span->row < HEIGHT && x < WIDTH && filled[span->row][x] == NOTHING);
            filled[span->row][x] = (int32_t)span->feature;
        }
}

static int32_t last_feature_round(const taut_map *map, taut_point p) {
    for (size_t feature = taut_map_feature_count(map); feature-- > 0;) {
        bool is_inside = false;
        for (size_t part = 0; part < taut_map_part_count(map, feature); part++) {
            const taut_part ring = taut_map_part(map, feature, part);
            for (const taut_point *a = ring.points;
                 ring.kind >= TAUT_PART_SHELL && a + 1 < ring.points + ring.count; a++)
                is_inside ^= (a->y > p.y) != (a[1].y > p.y) &&
                             p.x < a->x + (a[1].x - a->x) * (p.y - a->y) / (a[1].y - a->y);
        }
        if (is_inside)
            return (int32_t)feature;
    }
    return NOTHING;
}

// Returns how many pixels are filled.
static size_t assert_fill_is_of(const taut_map *map, const taut_view *view) {
    size_t count = 0;
    for (size_t y = 0; y < HEIGHT; y++)
        for (size_t x = 0; x < WIDTH; x++) {
            const int32_t expected = last_feature_round(
                map, taut_view_to_map(view, (taut_point){(double)x + 0.5, (double)y + 0.5}));
            require(filled[y][x] == expected, "pixel %zu, %zu has %d, not %d", x, y, filled[y][x],
                    expected);
            count += expected != NOTHING;
        }
    return count;
}

TEST(fills_agree_with_the_frames_own_borders_in_any_view) {
    size_t count = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        dice d = {seed};
        model m = model_of(seed % 5 ? random_grid_map(&d) : random_clean_map(&d, 300), NULL,
                           TAUT_METRIC_EUCLIDEAN);
        const taut_box bounds = taut_topology_bounds(m.topology);
        taut_view view = taut_view_fit(bounds, WIDTH, HEIGHT);
        view.centre.x = roll_between(&d, bounds.x0 - 1, bounds.x1 + 1);
        view.centre.y = roll_between(&d, bounds.y0 - 1, bounds.y1 + 1);
        view.pixel_size *= exp2(roll_between(&d, -6, 1));
        view.tilt = seed % 2 ? roll_between(&d, 0, 70) : 0;
        view.turn = seed % 3 ? roll_between(&d, 0, 360) : 0;
        taut_detail detail = taut_detail_defaults();
        detail.tolerance = exp2(roll_between(&d, -1, 4));
        fill(&m, &view, &(taut_frame_options){taut_detail_tolerance, &detail, .keep_specks = true});
        taut_map *cut;
        assert_ok(taut_frame_export(m.frame, 0, &cut, &test_error));
        count += assert_fill_is_of(cut, &view);
        taut_map_free(cut);
        model_free(&m);
    }
    assert_true(count > 100000);
}

TEST(a_mosaic_of_specks_has_no_holes) {
    taut_map *map;
    assert_ok(taut_map_create("mosaic", &map, &test_error));
    for (size_t i = 0; i < (size_t)200 * 200; i++) {
        const double x = (double)(i % 200), y = floor((double)i / 200);
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        assert_ok(taut_map_add_part(
            map,
            &(taut_part){TAUT_PART_SHELL, 4,
                         (const taut_point[]){{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}, NULL,
                         NULL},
            &test_error));
    }
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    fill(&m, &(taut_view){WIDTH, HEIGHT, {100, 100}, 1 / 0.3, 0, 0}, NULL);
    for (size_t y = 0; y < HEIGHT; y++)
        for (size_t x = 0; x < WIDTH; x++)
            assert_int_equal(filled[y][x] != NOTHING, x >= 18 && x < 78 && y >= 2 && y < 62);
    model_free(&m);
}

TEST(a_fill_does_not_spill_or_jitter_at_deep_zoom) {
    model m = model_of(map_of("S 2e7 2e7, 2.09e7 2e7, 2.09e7 2.09e7, 2.06e7 2.09e7, 2.06e7 2.03e7, "
                              "2.03e7 2.03e7, 2.03e7 2.09e7, 2e7 2.09e7"),
                       NULL, TAUT_METRIC_EUCLIDEAN);
    for (int step = 0; step < 20; step++) {
        const taut_view corner = {
            WIDTH, HEIGHT, {2.03e7 + 0.0013 * step, 2.03e7}, 1.0 / WIDTH, step % 2 ? 50 : 0, 0};
        fill(&m, &corner, NULL);
        assert_in_range(assert_fill_is_of(m.map, &corner), WIDTH * HEIGHT * 7 / 10,
                        WIDTH * HEIGHT * 3 / 4);
    }
    const taut_view inside = {WIDTH, HEIGHT, {2.08e7, 2.05e7}, 1.0 / WIDTH, 0, 0};
    fill(&m, &inside, NULL);
    assert_int_equal(assert_fill_is_of(m.map, &inside), WIDTH * HEIGHT);
    model_free(&m);
}

TEST(a_hidden_layer_is_not_drawn_but_holds_lines_in_place) {
    model m = {.map = map_of("S 0 0, 90 0, 90 30, 45 34, 0 30"),
               .points = map_of("S 44 31, 47 31, 45 33 | P 10 10")};
    assert_ok(taut_topology_build((const taut_map *const[]){m.map, m.points}, 2, NULL, &m.topology,
                                  &test_error));
    assert_ok(taut_lod_build(m.topology, NULL, &m.lod, &test_error));
    assert_ok(taut_frame_create(m.lod, &m.frame, &test_error));
    taut_detail detail = taut_detail_defaults();
    detail.tolerance = 8;
    const taut_view view = {WIDTH, HEIGHT, {45.1, 20.1}, 1, 0, 0};
    fill(&m, &view,
         &(taut_frame_options){taut_detail_tolerance, &detail,
                               .hidden_layers = (const bool[]){false, true}});
    assert_fill_is_of(m.map, &view);
    taut_drawing drawing;
    assert_ok(taut_frame_draw(m.frame, &drawing, &test_error));
    assert_true(drawing.strip_count == 1 && drawing.vertices.count == 6 &&
                drawing.dots.count + drawing.points.count == 0);
    model_free(&m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fills_agree_with_the_frames_own_borders_in_any_view),
        cmocka_unit_test(a_mosaic_of_specks_has_no_holes),
        cmocka_unit_test(a_fill_does_not_spill_or_jitter_at_deep_zoom),
        cmocka_unit_test(a_hidden_layer_is_not_drawn_but_holds_lines_in_place),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
