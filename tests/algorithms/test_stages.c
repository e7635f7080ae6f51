// The stages before and after simplifying: snapping, dropping and rounding.
#include "support/jobs.h"
#include "support/referee.h"

static taut_map *nearly_shared_border(size_t second_stride) {
    taut_point left[103] = {{0, 100}, {0, 0}}, right[103] = {{20, 100}, {20, 0}};
    size_t count = 2;
    for (size_t y = 0; y <= 100; y++) {
        left[y + 2] = (taut_point){second_stride > 1 ? 10 : 10 + sin((double)y), (double)y};
        if (y % second_stride == 0)
            right[count++] = (taut_point){left[y + 2].x + (y % 2 ? 1e-7 : -1e-7), (double)y};
    }
    taut_map *const map = map_of("");
    add_part(map, TAUT_PART_SHELL, left, 103);
    assert_ok(taut_map_add_feature(map, NULL, &test_error));
    add_part(map, TAUT_PART_SHELL, right, count);
    return map;
}

// In the second map the two sides have different vertices.
TEST(a_nearly_shared_border_gets_a_warning_and_snapping_makes_it_one) {
    EACH_METHOD (method)
        for (size_t stride = 1; stride <= 5; stride += 4) {
            taut_map *const map = nearly_shared_border(stride);
            taut_simplify_options options = options_for(method, 2);
            taut_map_free(simplified_intact(map, options));
            assert_true(warnings == 1 && strstr(warning.message, "`snap`"));
            options.snap.value = 1e-5;
            model m = model_of(simplified(map, options), NULL, TAUT_METRIC_EUCLIDEAN);
            assert_true(warnings == 0 && report.vertices_snapped == 101 &&
                        report.vertices_out == 6);
            assert_int_equal(taut_topology_chain_count(m.topology), 3);
            model_free(&m);
            taut_map_free(map);
        }
}

// Adds a zigzag, and a second one `gap` above it that has its vertices a third of the way along the
// first one's segments as well as at its corners.
static void add_twin_zigzags(taut_map *map, taut_point start, double step, double gap) {
    taut_point plain[9], dense[17];
    for (size_t i = 0; i < 9; i++)
        plain[i] = (taut_point){start.x + step * (double)i, start.y + step * (double)(i % 2)};
    for (size_t i = 0; i < 17; i++) {
        const taut_point a = plain[i / 2], b = plain[(i + 1) / 2];
        dense[i] = (taut_point){a.x + (b.x - a.x) / 3, a.y + (b.y - a.y) / 3 + gap};
    }
    add_part(map, TAUT_PART_LINE, plain, 9);
    add_part(map, TAUT_PART_LINE, dense, 17);
}

// With a step of 3 they overlap exactly, and with the others as nearly as doubles allow.
TEST(borders_that_lie_on_each_other_are_told_a_snap_that_joins_them) {
    const double steps[] = {3, 0.7, 0.7}, origins[] = {0, 0.1, -5e6};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        taut_map *const map = map_of("");
        add_twin_zigzags(map, (taut_point){origins[i], origins[i] / 7}, steps[i], 0);
        taut_simplify_options options = options_for(TAUT_METHOD_DP, 1e-20);
        taut_map_free(simplified(map, options));
        require(warnings == 1 && strstr(warning.message, "lie on each other"), "case %zu: %s", i,
                warning.message);
        options.snap.value = strtod(strrchr(warning.message, ' '), NULL);
        assert_true(options.snap.value > 0 && options.snap.value < 1e-6);
        options.tolerance.value = 10;
        taut_map_free(simplified(map, options));
        assert_int_equal(report.vertices_out, 2);
        taut_map_free(map);
    }
}

TEST(borders_with_no_gap_do_not_shrink_the_gap_that_is_told) {
    taut_map *const map = map_of("");
    for (int i = 0; i < 10; i++)
        add_twin_zigzags(map, (taut_point){0, 10.0 * i}, 3, i ? 0 : 1e-5 * sqrt(2));
    taut_map_free(simplified(map, options_for(TAUT_METHOD_DP, 1e-20)));
    require(warnings == 1 && strstr(warning.message, "about 1e-05 apart"), "%s", warning.message);
    taut_map_free(map);
}

TEST(harmony_gives_that_warning_too) {
    taut_map *const map = nearly_shared_border(1);
    taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, 2);
    taut_map_free(simplified_intact(map, options));
    assert_non_null(strstr(warning.message, "`snap`"));
    options.snap.value = 1e-5;
    model m = model_of(simplified(map, options), NULL, TAUT_METRIC_EUCLIDEAN);
    assert_true(report.vertices_out < 20 && taut_topology_chain_count(m.topology) == 3);
    model_free(&m);
    taut_map_free(map);
}

TEST(snapping_spares_shared_borders_short_lines_and_locked_features) {
    const char *const cases[][2] = {
        {"S 0 0, 5 0, 5.1 5, 5 9, 0 9 | S 5 0, 5.2 -1, 5.3 5, 5.2 10, 5 9, 5.1 5 | S 5.2 -1, 9 0, "
         "9 9, 5.2 10, 5.3 5",
         NULL},
        {"L -9 0, 0 0 | L 0 0, 0.2 0 | L 0.2 0, 9 0", NULL},
        {"L 0 0.1, 5 0.1 | L 0.1 0, 2 0, 5.1 0", "L 0.1 0, 2 0, 5.1 0 | L 0.1 0, 2 0, 5.1 0"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        taut_map *const map = map_of(cases[i][0]);
        taut_simplify_options options = options_for(TAUT_METHOD_DP, 0);
        options.snap.value = 0.3;
        options.feature_tolerances =
            (const double *const[]){cases[i][1] ? (const double[]){NAN, 0} : NULL};
        taut_map *const result = simplified(map, options);
        if (cases[i][1])
            assert_string_equal(text_of(result), cases[i][1]);
        else
            assert_int_equal(report.vertices_snapped, 0);
        taut_map_free(result);
        taut_map_free(map);
    }
}

TEST(a_closed_line_is_not_an_island_to_drop) {
    taut_map *const map = map_of("L 0 0, 1 0, 1 1, 0 0 | S 5 0, 6 0, 6 1");
    taut_simplify_options options = options_for(TAUT_METHOD_DP, 0);
    options.drop_smaller_than.value = 2;
    taut_map *const result = simplified(map, options);
    assert_string_equal(text_of(result), "L 0 0, 1 0, 1 1, 0 0 | ");
    taut_map_free(result);
    taut_map_free(map);
}

TEST(rounding_takes_more_digits_where_it_would_make_a_crossing) {
    taut_map *const map = map_of("L 0 0.4, 10 1.4 | L 3 0.6, 3 -5 | P 20.26 -0.1");
    EACH_METHOD (method) {
        taut_simplify_options options = options_for(method, 0);
        options.precision = 1;
        taut_map *const result = simplified(map, options);
        assert_string_equal(text_of(result), "L 0 0.4, 10 1.4 | L 3 0.6, 3 -5 | P 20 0");
        assert_int_equal(report.vertices_with_more_digits, 3);
        taut_map_free(result);
    }
    taut_map_free(map);
}

TEST(rounding_never_changes_the_topology) {
    size_t vertices = 0, unrounded = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        dice d = {seed};
        taut_map *const map = seed % 8 ? random_grid_map(&d) : random_clean_map(&d, 30);
        taut_simplify_options options = options_for(TAUT_METHOD_DP, 0);
        options.precision = (const double[]){0.3, 2, 2.5, 5}[roll(&d, 4)];
        taut_map *const result = simplified(map, options);
        const char *const broken = broken_by_moving(map, result, options.precision / sqrt(2));
        require(!broken, "%s at %g in %s", broken, options.precision, text_of(map));
        vertices += report.vertices_out;
        unrounded += report.vertices_with_more_digits;
        taut_map_free(result);
        taut_map_free(map);
    }
    assert_true(unrounded > vertices / 20 && unrounded < vertices * 9 / 10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_nearly_shared_border_gets_a_warning_and_snapping_makes_it_one),
        cmocka_unit_test(borders_that_lie_on_each_other_are_told_a_snap_that_joins_them),
        cmocka_unit_test(borders_with_no_gap_do_not_shrink_the_gap_that_is_told),
        cmocka_unit_test(harmony_gives_that_warning_too),
        cmocka_unit_test(snapping_spares_shared_borders_short_lines_and_locked_features),
        cmocka_unit_test(a_closed_line_is_not_an_island_to_drop),
        cmocka_unit_test(rounding_takes_more_digits_where_it_would_make_a_crossing),
        cmocka_unit_test(rounding_never_changes_the_topology),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
