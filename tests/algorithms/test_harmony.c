// The method harmony. test_simplify.c has what it shares with the other methods.
#include "check/harmony.h"
#include "simplify/harmony/chord.h"
#include "simplify/keep.h"
#include "support/jobs.h"
#include "support/referee.h"
#include "support/shapes.h"

static taut_simplify_options keeping(double share) {
    taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, INFINITY);
    options.keep = share;
    return options;
}

static taut_simplify_options random_options(dice *d) {
    taut_simplify_options options =
        options_for(TAUT_METHOD_HARMONY, roll(d, 3) ? exp2(roll_between(d, -2, 3)) : INFINITY);
    options.keep = roll(d, 3) ? -1 : roll_between(d, 0, 1);
    options.harmony =
        (taut_harmony_options){(taut_collapse)roll(d, 5), roll(d, 6), roll(d, 4), !roll(d, 6)};
    return options;
}

// Frees the map, and returns how many vertices went.
static size_t removed_intact(taut_map *map, taut_simplify_options options) {
    taut_map *const result = simplified_intact(map, options);
    taut_topology *topology;
    assert_ok(taut_topology_build((const taut_map *const[]){result}, 1,
                                  &(taut_topology_options){.threads = 1}, &topology, &test_error));
    assert_int_equal(taut_topology_vertex_count(topology), report.vertices_out);
    taut_topology_free(topology);
    taut_map_free(result);
    taut_map_free(map);
    return report.vertices_in - report.vertices_out;
}

TEST(random_maps_hold_the_guarantee) {
    taut_map *const points = map_of("P 3 3 | P 4.5 2 | P 7 6.5 | P 30 41");
    size_t removed = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        dice d = {seed};
        taut_simplify_options options = random_options(&d);
        options.control_points = seed % 2 ? points : NULL;
        removed +=
            removed_intact(seed % 10 ? random_grid_map(&d) : random_clean_map(&d, 30), options);
    }
    assert_true(removed > 15000);
    taut_map_free(points);
}

// Short lines and little rings, one in each cell of a grid, with long thin ones between the rows.
static taut_map *scattered_map(dice *d) {
    taut_map *const map = map_of("");
    for (uint32_t cell = 0; cell < 12; cell++) {
        taut_point points[9];
        const uint32_t count = 4 + roll(d, 6), column = cell % 4, row = cell / 4;
        for (uint32_t i = 0; i < count; i++) {
            const double angle = 2 * M_PI * i / count, radius = roll_between(d, 0.02, 1);
            points[i] =
                (taut_point){2 * column + radius * cos(angle), 2 * row + radius * sin(angle)};
        }
        add_part(map, roll(d, 2) ? TAUT_PART_SHELL : TAUT_PART_LINE, points, count);
    }
    return map;
}

TEST(crowded_little_rings_and_lines_hold_it) {
    size_t removed = 0;
    for (uint64_t seed = 0; seed < 300; seed++) {
        dice d = {seed};
        removed += removed_intact(scattered_map(&d), random_options(&d));
    }
    assert_true(removed > 4000);
}

TEST(nested_spiral_and_nearly_touching_lines_hold_it) {
    for (uint64_t seed = 0; seed < 240; seed++) {
        dice d = {seed};
        const double gap = pow(10, roll_between(&d, seed % 2 ? -1 : -12, 1));
        removed_intact(slope_map((slope_id)(seed % SLOPE_COUNT), 2 + roll(&d, 5), 20 + roll(&d, 20),
                                 gap, seed),
                       random_options(&d));
    }
}

TEST(lines_too_close_to_move_alone_move_together) {
    for (slope_id slope = 0; slope < SLOPE_COUNT; slope++) {
        taut_simplify_options options = keeping(0.3);
        removed_intact(slope_map(slope, 6, 80, 1e-3, 1), options);
        assert_int_equal(report.budget_outcome, TAUT_BUDGET_MET);
        options.harmony.no_ladders = true;
        removed_intact(slope_map(slope, 6, 80, 1e-3, 1), options);
        assert_int_equal(report.budget_outcome, TAUT_BUDGET_HELD_BY_TOPOLOGY);
    }
}

static taut_harmony_measures measured(const taut_map *map, taut_simplify_options options) {
    taut_map *const result = simplified(map, options);
    taut_check_options measuring = taut_check_defaults();
    measuring.harmony = true;
    measuring.threads = 1;
    taut_check *check;
    assert_ok(taut_check_run(map, result, &measuring, &check, &test_error));
    assert_true(taut_check_summarise(check)->passed);
    const taut_harmony_measures measures = *taut_check_harmony(check, result);
    taut_check_free(check);
    taut_map_free(result);
    return measures;
}

TEST(ladders_align_vertices_better_than_dp_and_the_baseline) {
    taut_map *const map = slope_map(SLOPE_NESTED, 12, 300, 1.5, 2);
    taut_simplify_options options = keeping(0.15);
    const double hybrid = measured(map, options).alignment;
    options.method = TAUT_METHOD_DP;
    assert_true(hybrid < 0.75 * measured(map, options).alignment);
    options = keeping(0.15);
    options.harmony.no_ladders = true;
    options.harmony.collapse = TAUT_COLLAPSE_MIN_AREA;
    assert_true(hybrid < 0.75 * measured(map, options).alignment);

    const taut_harmony_measures dp = measured(map, options_for(TAUT_METHOD_DP, 0.8)),
                                bounded = measured(map, options_for(TAUT_METHOD_HARMONY, 0.8));
    assert_true(bounded.alignment < 0.75 * dp.alignment && bounded.vertices < 1.25 * dp.vertices);
    taut_map_free(map);
}

TEST(a_rung_s_cost_is_the_area_between_its_two_paths) {
    dice d = {1};
    for (size_t i = 0; i < 2000; i++) {
        const double middle = roll_between(&d, 0.1, 0.9);
        const taut_point old[] = {{0, 0},
                                  {roll_between(&d, 0, middle), roll_between(&d, -1, 1)},
                                  {roll_between(&d, middle, 1), roll_between(&d, -1, 1)},
                                  {1, 0}};
        const taut_chord chord =
            taut_chord_of(&(taut_move){old[0], old[1], old[2], old[3], old[1]});
        double x[3] = {0, 0, roll_between(&d, 0, 1)}, area;
        taut_chord_corners(&chord, x);
        const double chosen = taut_clamp(x[i % 3], 0.01, 0.99);
        const taut_point path[] = {old[0], taut_chord_point(&chord, chosen), old[3]};
        assert_true(taut_area_between((taut_points){old, 4}, (taut_points){path, 3}, &area));
        assert_near(taut_chord_displacement(&chord, chosen), area, 1e-9);
    }
}

static const char *outcome(const char *text, taut_simplify_options options) {
    taut_map *const map = map_of(text), *const result = simplified_intact(map, options);
    const char *const found = text_of(result);
    taut_map_free(result);
    taut_map_free(map);
    return found;
}

TEST(single_rungs_collapse_as_in_the_paper) {
    taut_simplify_options options = keeping(0);
    options.harmony.collapse = TAUT_COLLAPSE_MIDPOINT;
    assert_string_equal(outcome("L 0 0, 2 2, 4 2, 8 0", options), "L 0 0, 3 2.5, 8 0");
    options.harmony.collapse = TAUT_COLLAPSE_MIN_AREA;
    assert_string_equal(outcome("L 0 0, 2 2, 4 2, 8 0", options), "L 0 0, 2.5 2.5, 8 0");
    assert_string_equal(outcome("L 0 0, 1 4, 4 2, 8 0", options), "L 0 0, 0.9375 3.75, 8 0");
}

TEST(a_straight_line_keeps_only_its_ends) {
    assert_string_equal(outcome("L 0 0, 1 1, 2 2, 3 3, 5 5, 8 8", keeping(0)), "L 0 0, 8 8");
    assert_string_equal(outcome("L 0 0, 1 2, 8 8", keeping(0)), "L 0 0, 1 2, 8 8");
}

TEST(pieces_are_one_line_and_keep_their_joint) {
    taut_map *const map = map_of("L 0 0, 3 0.1, 6 0, 9 0.2, 10 1 | L 0 2, 3 2.1, 6 2, 9 2.2, 10 1");
    taut_ladders *ladders;
    assert_ok(taut_ladders_of_map(map, NULL, &ladders, &test_error));
    assert_int_equal(taut_ladders_count(ladders), 8);
    taut_map *const result = simplified_intact(map, keeping(0));
    assert_true(report.vertices_out == 5 && warnings == 0);
    assert_true(taut_map_part(result, 1, 0).points[0].y == 2 && map_has_point(result, 10, 1));
    taut_ladders_free(ladders);
    taut_map_free(result);
    taut_map_free(map);
}

TEST(crossings_and_branches_stay_with_a_warning) {
    const char *const found =
        outcome("L 0 0, 1 1, 2 0, 4 1, 6 0, 7 1, 8 0, 9 1 | L 5 -3, 5 3", keeping(0));
    assert_true(strstr(found, "4 1, 6 0") && report.vertices_out <= 8);
    assert_true(warnings == 1 && strstr(warning.message, "2 segments cross"));
    assert_non_null(
        strstr(outcome("L 0 0, 1 1, 2 0, 4 1, 6 0 | L 4 1, 4 5", keeping(0)), "4 1, 6 0"));
    assert_true(warnings == 1 && strstr(warning.message, "at 4,1"));
}

// With Z = x and M = the point's number, on a line that doubles as its own reverse.
TEST(new_vertices_take_z_and_m_from_the_original) {
    enum { COUNT = 41 };
    taut_point points[COUNT];
    double z[COUNT], m[COUNT];
    for (uint32_t variant = 0; variant < 4; variant++) {
        for (uint32_t i = 0; i < COUNT; i++) {
            const double angle = (variant % 2 ? 1 : -1) * (variant < 2 ? 2 : 1.5) * M_PI *
                                 (i % (variant < 2 ? COUNT - 1 : COUNT)) / (COUNT - 1);
            points[i] = (taut_point){10 * cos(angle), 10 * sin(angle)};
            z[i] = points[i].x;
            m[i] = i;
        }
        taut_map *const map = map_of("");
        assert_ok(
            taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, COUNT, points, z, m}, &test_error));
        taut_map *const result = simplified_intact(map, options_for(TAUT_METHOD_HARMONY, 0.5));
        const taut_part part = taut_map_part(result, 0, 0);
        assert_true(part.count < COUNT / 2 && (variant < 2 || part.m[part.count - 1] == COUNT - 1));
        for (size_t i = 0; i + 1 < part.count; i++) {
            assert_near(part.z[i], part.points[i].x, 0.5);
            assert_true(i == 0 || part.m[i] > part.m[i - 1]);
        }
        taut_map_free(result);
        taut_map_free(map);
    }
}

TEST(layers_share_their_new_vertices_and_locks_hold) {
    const taut_map *const maps[] = {slope_map(SLOPE_NESTED, 3, 60, 2, 1),
                                    slope_map(SLOPE_NESTED, 2, 60, 2, 1)};
    taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, 2);
    options.feature_tolerances =
        (const double *const[]){(const double[]){NAN, NAN, 0}, (const double[]){0.3, NAN}};
    taut_map *results[2];
    assert_ok(taut_simplify(maps, 2, &options, results, &report, &test_error));
    for (size_t feature = 0; feature < 2; feature++) {
        const taut_part a = taut_map_part(results[0], feature, 0),
                        b = taut_map_part(results[1], feature, 0),
                        was = taut_map_part(maps[0], feature, 0);
        assert_true(a.count == b.count && a.count < was.count);
        assert_memory_equal(a.points, b.points, a.count * sizeof *a.points);
        assert_true(distance_between((taut_points){was.points, was.count},
                                     (taut_points){a.points, a.count},
                                     TAUT_METRIC_EUCLIDEAN) <= (feature ? 2 : 0.3));
    }
    assert_int_equal(taut_map_part(results[0], 2, 0).count, 61);
    for (size_t i = 0; i < 2; i++) {
        taut_map_free(results[i]);
        taut_map_free((taut_map *)maps[i]);
    }
}

TEST(nothing_leaves_the_globe_or_its_cut) {
    taut_map *const map = map_of("S 170 60, 179.9 60, 179.9 64, 175 66, 170 64 | S -180 5, -179 "
                                 "4.9, -175 4, -175 6, -179 5.2 | "
                                 "S 170 0, 180 0, 180 1, 180 2, 180 4, 170 4");
    assert_ok(taut_map_set_crs(map, &(taut_crs){"GEOGCRS", "degrees", true, 111694}, &test_error));
    taut_map *const result = simplified_intact(map, keeping(0));
    assert_true(taut_map_bounds(result).x1 == 180 && report.vertices_out < 12);
    assert_true(map_has_point(result, -180, 5) && map_has_point(result, 180, 0) &&
                map_has_point(result, 180, 4));
    taut_map_free(result);
    taut_map_free(map);
}

static bool is_short_enough(const void *limits, size_t feature, taut_point from, taut_point to) {
    return hypot(to.x - from.x, to.y - from.y) <= ((const double *)limits)[feature];
}

TEST(a_rule_holds_for_every_new_segment) {
    const double limits[] = {6, 30, 12, 30};
    taut_map *const map = slope_map(SLOPE_OPEN, 4, 200, 2, 3), *result;
    const taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, 50);
    assert_ok(taut_simplify_ruled(map, &options, &(taut_segment_rule){is_short_enough, limits},
                                  &result, &report, &test_error));
    assert_collapsed_within(map, result, NULL, report.max_deviation);
    for (size_t feature = 0; feature < 4; feature++) {
        const taut_part part = taut_map_part(result, feature, 0);
        for (size_t i = 1; i < part.count; i++)
            assert_true(is_short_enough(limits, feature, part.points[i - 1], part.points[i]));
        assert_true(part.count < 100);
    }
    taut_map_free(result);
    taut_map_free(map);
}

TEST(threads_do_not_change_the_result) {
    taut_map *const map = slope_map(SLOPE_NESTED, 30, 400, 0.5, 4), *results[2];
    for (uint32_t i = 0; i < 2; i++) {
        taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, 0.5);
        options.threads = 1 + 2 * i;
        results[i] = simplified(map, options);
    }
    assert_int_equal(results[0]->points.count, results[1]->points.count);
    assert_memory_equal(results[0]->points.items, results[1]->points.items,
                        results[0]->points.count * sizeof(taut_point));
    taut_map_free(results[0]);
    taut_map_free(results[1]);
    taut_map_free(map);
}

TEST(threads_change_neither_shortest_paths_nor_the_measures) {
    taut_map *const map = slope_map(SLOPE_OPEN, 40, 120, 0.5, 4), *results[2];
    taut_check *checks[2];
    for (uint32_t i = 0; i < 2; i++) {
        taut_simplify_options options = options_for(TAUT_METHOD_SHORTEST, INFINITY);
        taut_check_options checking = taut_check_defaults();
        options.threads = checking.threads = 1 + 2 * i;
        checking.harmony = true;
        results[i] = simplified(map, options);
        assert_ok(taut_check_run(map, NULL, &checking, &checks[i], &test_error));
    }
    assert_int_equal(results[0]->points.count, results[1]->points.count);
    assert_memory_equal(results[0]->points.items, results[1]->points.items,
                        results[0]->points.count * sizeof(taut_point));
    assert_true(taut_check_harmony(checks[0], map)->alignment > 0);
    assert_true(taut_check_harmony(checks[0], map)->alignment ==
                taut_check_harmony(checks[1], map)->alignment);
    for (uint32_t i = 0; i < 2; i++) {
        taut_check_free(checks[i]);
        taut_map_free(results[i]);
    }
    taut_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_maps_hold_the_guarantee),
        cmocka_unit_test(crowded_little_rings_and_lines_hold_it),
        cmocka_unit_test(nested_spiral_and_nearly_touching_lines_hold_it),
        cmocka_unit_test(lines_too_close_to_move_alone_move_together),
        cmocka_unit_test(ladders_align_vertices_better_than_dp_and_the_baseline),
        cmocka_unit_test(a_rung_s_cost_is_the_area_between_its_two_paths),
        cmocka_unit_test(single_rungs_collapse_as_in_the_paper),
        cmocka_unit_test(a_straight_line_keeps_only_its_ends),
        cmocka_unit_test(pieces_are_one_line_and_keep_their_joint),
        cmocka_unit_test(crossings_and_branches_stay_with_a_warning),
        cmocka_unit_test(new_vertices_take_z_and_m_from_the_original),
        cmocka_unit_test(layers_share_their_new_vertices_and_locks_hold),
        cmocka_unit_test(nothing_leaves_the_globe_or_its_cut),
        cmocka_unit_test(a_rule_holds_for_every_new_segment),
        cmocka_unit_test(threads_do_not_change_the_result),
        cmocka_unit_test(threads_change_neither_shortest_paths_nor_the_measures),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
