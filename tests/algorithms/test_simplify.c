// What every method that keeps a subset of the vertices must do, and harmony too where it can.
#include "map/map.h"
#include "support/jobs.h"
#include "support/referee.h"
#include "support/shapes.h"

// Returns the result as text. `points` may be NULL.
static const char *outcome(taut_method method, const char *text, const char *points,
                           double tolerance) {
    taut_map *const map = map_of(text), *const control = points ? map_of(points) : NULL;
    taut_simplify_options options = options_for(method, tolerance);
    options.control_points = control;
    taut_map *const result = simplified_intact(map, options);
    const char *const found = text_of(result);
    taut_map_free(result);
    taut_map_free(control);
    taut_map_free(map);
    return found;
}

// The referee judges each; the last column is something that the result must contain.
static const struct {
    const char *name, *map, *points;
    double tolerance;
    const char *expected;
} CASES[] = {
    {"a hole stays in its shell",
     "S 0 0, 100 0, 100 40, 56 40, 50 48, 44 40, 0 40; H 49 42, 51 42, 50 44", NULL, 10,
     "100 40, 50 48, 0 40"},
    {"an island stays in its bay",
     "S 0 0, 100 0, 100 40, 56 40, 50 32, 44 40, 0 40 | S 49 38, 51 38, 50 36", NULL, 10,
     "100 40, 50 32, 0 40"},
    {"and so when it comes first",
     "S 49 38, 51 38, 50 36 | S 0 0, 100 0, 100 40, 56 40, 50 32, 44 40, 0 40", NULL, 10,
     "100 40, 50 32, 0 40"},
    {"a line does not cross itself", "L 0 0, 10 3, 20 0, 20 -10, 11 -10, 10 1, 9 -10", NULL, 4,
     "10 3"},
    {"contours do not cross", "L 0 0, 10 3, 20 0 | L 0 -6, 10 2, 20 -6", NULL, 4, "10 3"},
    {"a shared border is simplified once",
     "S 0 0, 10 0, 10.4 5, 10 10, 0 10 | S 10.4 5, 10 0, 20 0, 20 10, 10 10", NULL, 1,
     "S 0 0, 10 0, 10 10, 0 10, 0 0 | S 10 0, 20 0, 20 10, 10 10, 10 0"},
    {"rings keep the point where they touch",
     "S 0 0, 40 0, 40 40, 0 40; H 20 20, 12 25, 8 20, 12 15; H 20 20, 28 15, 32 20, 28 25 | "
     "S 8 20, 12 25, 20 20, 12 15 | S 32 20, 28 15, 20 20, 28 25",
     NULL, 6, "H 20 20"},
    {"a junction in mid-line stays", "L 0 0, 50 0.4, 100 0 | L 50 0.4, 50 30", NULL, 1,
     "L 0 0, 50 0.4, 100 0"},
    {"no line is laid along another", "L 0 0, 10 0 | L 3 0, 5 1, 7 0", NULL, 2, "5 1"},
    {"a child is worse than its parent", "L 0 0, 2 -0.95, 8 1, 10 0", "P 8 0.5", 1.05,
     "L 0 0, 2 -0.95, 8 1, 10 0"},
    {"towns stay strictly inside", "S 0 0, 100 0, 100 40, 56 40, 50 48, 44 40, 0 40",
     "P 50 45 | P 50 40", 10, "50 48"},
    {"a spike of no width is accepted", "S 0 0, 10 0, 10 5, 14 5, 10 5, 10 10, 0 10", NULL, 1,
     "10 5, 14 5, 10 5"},
    {"tolerance 0 changes nothing", "L 0 0, 1 0, 1 0, 2 0, 3 1", NULL, 0,
     "L 0 0, 1 0, 1 0, 2 0, 3 1"},
};

TEST(inputs_that_break_other_simplifiers) {
    EACH_METHOD (method)
        for (size_t i = 0; i < COUNT_OF(CASES); i++) {
            const char *const found =
                outcome(method, CASES[i].map, CASES[i].points, CASES[i].tolerance);
            require(strstr(found, CASES[i].expected), "%s, by method %d: %s", CASES[i].name, method,
                    found);
            assert_int_equal(warnings, 0);
        }
}

// Harmony makes new vertices, and keeps those that it cannot remove without changing an area.
TEST(harmony_survives_those_inputs_too) {
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        outcome(TAUT_METHOD_HARMONY, CASES[i].map, CASES[i].points, CASES[i].tolerance);
    assert_string_equal(outcome(TAUT_METHOD_HARMONY, "L 0 0, 1 0, 1 0, 2 0, 3 1", NULL, 0),
                        "L 0 0, 1 0, 1 0, 2 0, 3 1");
}

static double twice_area(taut_part ring) {
    double sum = 0;
    for (size_t i = 1; i < ring.count; i++)
        sum += ring.points[i - 1].x * ring.points[i].y - ring.points[i].x * ring.points[i - 1].y;
    return sum;
}

TEST(a_ring_never_turns_inside_out) {
    taut_map *const map = map_of("S 0 0, 10 2, 20 0, 21 1, 10 3, -1 1");
    EACH_METHOD_AND_HARMONY (method)
        for (int octave = -2; octave < 12; octave++) {
            taut_map *const result = simplified_intact(map, options_for(method, ldexp(1, octave)));
            assert_true(twice_area(taut_map_part(result, 0, 0)) > 0);
            taut_map_free(result);
        }
    taut_map_free(map);
}

TEST(a_ring_gives_its_corners_wherever_it_starts) {
    const taut_point ring[] = {{15, 0}, {30, 0}, {30, 30}, {0, 30}, {0, 0}};
    EACH_METHOD_AND_HARMONY (method)
        for (size_t variant = 0; variant < 10; variant++) {
            taut_point turned[5];
            for (size_t i = 0; i < 5; i++)
                turned[i] = ring[(variant + (variant < 5 ? i : 5 - i)) % 5];
            taut_map *const map = map_of("");
            assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, 5, turned, NULL, NULL},
                                        &test_error));
            taut_map *const result = simplified_intact(map, options_for(method, 1));
            assert_true(report.vertices_out == 4 && !map_has_point(result, 15, 0));
            taut_map_free(result);
            taut_map_free(map);
        }
}

TEST(degenerate_records_pass_through_with_one_warning) {
    EACH_METHOD_AND_HARMONY (method) {
        assert_string_equal(outcome(method,
                                    " | P 50 50 | L 60 60 | S 70 70, 71 71 | S 0 0, 5 0, 9 0, 9 9",
                                    NULL, 1),
                            " | P 50 50 | L 60 60 | S 70 70, 71 71, 70 70 | S 0 0, 9 0, 9 9, 0 0");
        assert_true(warnings == 1 && strstr(warning.message, "2 parts have too few points") &&
                    strstr(warning.message, "feature 3"));
    }
}

static void add_square(taut_map *map, double x, double y, double side) {
    add_part(map, TAUT_PART_SHELL,
             (const taut_point[]){{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}}, 4);
}

// Frees the map.
static void assert_each_keeps_at_most(taut_map *map, double tolerance, size_t most) {
    EACH_METHOD_AND_HARMONY (method) {
        taut_map_free(simplified_intact(map, options_for(method, tolerance)));
        require(report.vertices_out <= most, "method %d keeps %zu", method, report.vertices_out);
    }
    taut_map_free(map);
}

TEST(an_old_crossing_does_not_block_the_rest) {
    assert_each_keeps_at_most(crossing_diagonals(), 1, 12);
}

TEST(one_obstacle_does_not_freeze_a_line) {
    taut_map *const map = shape_map(SHAPE_STAIRCASE, 1001);
    add_square(map, 250.6, 250.1, 0.2);
    assert_each_keeps_at_most(map, 2, 20 + 3);
}

TEST(islands_stay_though_the_budget_is_missed_unless_they_may_go) {
    taut_map *const map = map_of("S 0 0, 100 0, 100 100, 0 100"), *const town =
                                                                      map_of("P 110.5 0.5");
    for (int i = 0; i < 20; i++)
        add_square(map, 110 + 3 * i, 0, 1);
    EACH_METHOD_AND_HARMONY (method) {
        taut_simplify_options options = options_for(method, INFINITY);
        options.keep = 0.05;
        taut_map *result = simplified_intact(map, options);
        assert_true(taut_map_part_count(result, 0) == 21 && report.budget == 4 &&
                    report.budget_outcome == TAUT_BUDGET_HELD_BY_TOPOLOGY);
        taut_map_free(result);
        options.drop_smaller_than.value = 2;
        options.control_points = town;
        result = simplified(map, options);
        assert_true(taut_map_part_count(result, 0) == 2 && report.rings_dropped == 19 &&
                    taut_map_bounds(result).x1 > 110);
        assert_true(method == TAUT_METHOD_HARMONY || map_has_point(result, 110, 0));
        taut_map_free(result);
    }
    taut_map_free(map);
    taut_map_free(town);
}

TEST(a_budget_is_met_unless_the_tolerance_holds_it) {
    dice d = {4};
    taut_map *const map = random_clean_map(&d, 300);
    EACH_METHOD_AND_HARMONY (method) {
        taut_simplify_options options = options_for(method, INFINITY);
        options.vertices = 200;
        taut_map_free(simplified_intact(map, options));
        require(report.vertices_out <= 200 && report.vertices_out >= 180, "method %d keeps %zu",
                method, report.vertices_out);
        assert_int_equal(report.budget_outcome, TAUT_BUDGET_MET);
        options.tolerance.value = 0.1;
        taut_map_free(simplified_intact(map, options));
        assert_true(report.vertices_out > 200 &&
                    report.budget_outcome == TAUT_BUDGET_HELD_BY_TOLERANCE);
    }
    taut_map_free(map);
}

TEST(layers_do_not_drift_apart) {
    const taut_map *const maps[] = {
        map_of("S 0 0, 5 0.4, 10 0, 10.3 5, 10 10, 5 9.6, 0 10, 0.7 5 | S 10 0, 15 -0.8, 20 0, "
               "21.5 5, 20 10, 15 10.2, 10 10, 10.3 5 | "
               "S 0 10, 5 9.6, 10 10, 9.5 15, 10 20, 5 22, 0 20, -0.2 15 | S 10 10, 15 10.2, 20 "
               "10, 19 15, 20 20, 15 20.1, 10 20, 9.5 15"),
        map_of("S 15 -0.8, 20 0, 21.5 5, 20 10, 19 15, 20 20, 15 20.1, 10 20, 5 22, 0 20, -0.2 15, "
               "0 10, 0.7 5, 0 0, 5 0.4, 10 0")};
    const taut_part outline = taut_map_part(maps[1], 0, 0);
    EACH_METHOD (method)
        for (int octave = -2; octave < 6; octave++) {
            const taut_simplify_options options = options_for(method, ldexp(1, octave));
            taut_map *results[2];
            assert_ok(taut_simplify(maps, 2, &options, results, &report, &test_error));
            assert_true(report.vertices_out < report.vertices_in);
            for (const taut_point *p = outline.points; p < outline.points + outline.count; p++)
                assert_int_equal(map_has_point(results[0], p->x, p->y),
                                 map_has_point(results[1], p->x, p->y));
            taut_map_free(results[0]);
            taut_map_free(results[1]);
        }
    taut_map_free((taut_map *)maps[0]);
    taut_map_free((taut_map *)maps[1]);
}

TEST(kept_vertices_keep_z_and_m) {
    taut_map *const map = map_of("");
    const taut_point line[] = {{0, 0}, {4, 2.6}, {8, 5}, {12, 0}};
    assert_ok(taut_map_add_part(map,
                                &(taut_part){TAUT_PART_LINE, 4, line, (const double[]){5, 6, 7, 8},
                                             (const double[]){0, 4, 10, 16}},
                                &test_error));
    EACH_METHOD (method) {
        taut_map *const result = simplified_intact(map, options_for(method, 1));
        const taut_part part = taut_map_part(result, 0, 0);
        assert_true(part.count == 3 && part.z[1] == 7 && part.m[1] == 10 && part.z[2] == 8 &&
                    part.m[2] == 16);
        taut_map_free(result);
    }
    taut_map_free(map);
}

static void label_as_degrees(taut_map *map) {
    assert_ok(taut_map_set_crs(map, &(taut_crs){"GEOGCRS", "degrees", true, 111694}, &test_error));
}

// Simplifies the same wiggly ring on the ground to 100 m, and returns how many vertices stay.
static size_t ground_ring(taut_method method, double latitude) {
    enum { COUNT = 600 };
    static taut_point ring[COUNT], metres[2][COUNT + 1];
    const double north = 111694, east = north * cos(latitude * M_PI / 180);
    for (size_t i = 0; i < COUNT; i++) {
        const double angle = 2 * M_PI * (double)i / COUNT,
                     radius = 5000 + 400 * sin(11 * angle) + 90 * sin(47 * angle);
        metres[0][i] = (taut_point){radius * cos(angle), radius * sin(angle)};
        ring[i] = (taut_point){metres[0][i].x / east, latitude + metres[0][i].y / north};
    }
    taut_map *const map = map_of("");
    add_part(map, TAUT_PART_SHELL, ring, COUNT);
    label_as_degrees(map);
    taut_simplify_options options = options_for(method, 100);
    options.tolerance.on_ground = true;
    taut_map *const result = simplified(map, options);
    const taut_part kept = taut_map_part(result, 0, 0);
    for (size_t i = 0; i < kept.count; i++)
        metres[1][i] = (taut_point){kept.points[i].x * east, (kept.points[i].y - latitude) * north};
    const double deviation =
        distance_between((taut_points){metres[0], COUNT}, (taut_points){metres[1], kept.count},
                         TAUT_METRIC_EUCLIDEAN);
    assert_true(deviation > 80 && deviation <= 100.5 &&
                report.max_deviation <= 100); // The flat frame is off by 0.5%.
    taut_map_free(result);
    taut_map_free(map);
    return report.vertices_out;
}

TEST(a_ground_tolerance_is_the_same_at_every_latitude) {
    EACH_METHOD_AND_HARMONY (method) {
        const double at_equator = (double)ground_ring(method, 0),
                     up_north = (double)ground_ring(method, 80);
        assert_near(up_north / at_equator, 1, 0.1);
    }
}

TEST(edges_on_the_antimeridian_and_the_pole_stay_there) {
    taut_map *const map = map_of("S 176 60, 180 60, 180 64, 176 64 | S -176 60, -180 60, -180 64, "
                                 "-176 64 | S -180 -80, 0 -75, 180 -80, 180 -90, -180 -90");
    label_as_degrees(map);
    EACH_METHOD (method) {
        taut_map *const result = simplified_intact(map, options_for(method, 10));
        for (int side = -180; side <= 180; side += 360)
            assert_true(map_has_point(result, side, 60) && map_has_point(result, side, 64) &&
                        map_has_point(result, side, -80) && map_has_point(result, side, -90));
        assert_false(map_has_point(result, 0, -75));
        taut_map_free(result);
    }
    taut_map_free(map);
}

TEST(features_have_their_own_tolerances_and_locks) {
    taut_map *const map = map_of(
        "S 0 0, 5 0.5, 10 0, 10.5 5, 10 10, 0 10 | S 10 0, 15 0.5, 20 0, 20 10, 10 10, 10.5 5");
    EACH_METHOD (method) {
        taut_simplify_options options = options_for(method, 1);
        options.feature_tolerances = (const double *const[]){(const double[]){NAN, 0.1}};
        taut_map *result = simplified_intact(map, options);
        assert_true(!map_has_point(result, 5, 0.5) && map_has_point(result, 10.5, 5) &&
                    map_has_point(result, 15, 0.5));
        taut_map_free(result);
        options.feature_tolerances = NULL;
        options.lock_border = true;
        result = simplified_intact(map, options);
        assert_true(map_has_point(result, 5, 0.5) && !map_has_point(result, 10.5, 5) &&
                    map_has_point(result, 15, 0.5));
        taut_map_free(result);
    }
    taut_map_free(map);
}

TEST(visvalingam_goes_by_area_and_weighting_takes_sharp_corners_first) {
    taut_map *const map = map_of("L 0 0, 10 0.5, 20 0, 21 8, 22 0");
    taut_simplify_options options = options_for(TAUT_METHOD_VISVALINGAM, INFINITY);
    options.vertices = 4;
    const char *const expected[] = {"L 0 0, 20 0, 21 8, 22 0", "L 0 0, 10 0.5, 20 0, 22 0"};
    for (size_t weighted = 0; weighted < 2; weighted++) {
        options.weighted = weighted;
        taut_map *const result = simplified_intact(map, options);
        assert_string_equal(text_of(result), expected[weighted]);
        taut_map_free(result);
    }
    taut_map_free(map);
}

// The narrow hump has the smaller triangle and comes first along the lines, but holds the other's
// tip.
TEST(a_blocked_vertex_goes_once_its_blocker_has) {
    EACH_METHOD (method)
        assert_string_equal(outcome(method, "L 0 0, 5 2, 10 0 | L 1 -30, 5 1, 9 -30", NULL, 50),
                            "L 0 0, 10 0 | L 1 -30, 9 -30");
}

TEST(random_maps_hold_the_guarantee_by_every_method) {
    size_t removed = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        dice d = {seed};
        taut_map *const map = seed % 10 ? random_grid_map(&d) : random_clean_map(&d, 40);
        taut_map *const points = map_of(seed % 2 ? "P 3 3 | P 4.5 2 | P 7 6.5" : "");
        EACH_METHOD (method) {
            taut_simplify_options options =
                options_for(method, roll(&d, 4) ? exp2(roll_between(&d, -1, 3)) : INFINITY);
            options.keep = roll(&d, 3) ? -1 : roll_between(&d, 0, 1);
            options.weighted = roll(&d, 2);
            options.control_points = points;
            taut_map_free(simplified_intact(map, options));
            removed += report.vertices_in - report.vertices_out;
        }
        taut_map_free(points);
        taut_map_free(map);
    }
    assert_true(removed > 20000);
}

TEST(options_that_make_no_sense_are_refused) {
    const taut_map *const map = map_of("L 0 0, 1 1");
    taut_map *result;
    taut_simplify_options options = options_for(TAUT_METHOD_SHORTEST, 1);
    assert_int_equal(taut_simplify(&map, 1, &options, &result, NULL, &test_error),
                     TAUT_ERROR_ARGUMENT);
    assert_says("takes no tolerance");
    options = options_for(TAUT_METHOD_DP, NAN);
    assert_int_equal(taut_simplify(&map, 1, &options, &result, NULL, &test_error),
                     TAUT_ERROR_ARGUMENT);
    options.tolerance = (taut_length){5, true};
    assert_int_equal(taut_simplify(&map, 1, &options, &result, NULL, &test_error),
                     TAUT_ERROR_INPUT);
    assert_says("units are unknown");
    assert_null(result);
    taut_map_free((taut_map *)map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(inputs_that_break_other_simplifiers),
        cmocka_unit_test(harmony_survives_those_inputs_too),
        cmocka_unit_test(a_ring_never_turns_inside_out),
        cmocka_unit_test(a_ring_gives_its_corners_wherever_it_starts),
        cmocka_unit_test(degenerate_records_pass_through_with_one_warning),
        cmocka_unit_test(an_old_crossing_does_not_block_the_rest),
        cmocka_unit_test(one_obstacle_does_not_freeze_a_line),
        cmocka_unit_test(islands_stay_though_the_budget_is_missed_unless_they_may_go),
        cmocka_unit_test(a_budget_is_met_unless_the_tolerance_holds_it),
        cmocka_unit_test(layers_do_not_drift_apart),
        cmocka_unit_test(kept_vertices_keep_z_and_m),
        cmocka_unit_test(a_ground_tolerance_is_the_same_at_every_latitude),
        cmocka_unit_test(edges_on_the_antimeridian_and_the_pole_stay_there),
        cmocka_unit_test(features_have_their_own_tolerances_and_locks),
        cmocka_unit_test(visvalingam_goes_by_area_and_weighting_takes_sharp_corners_first),
        cmocka_unit_test(a_blocked_vertex_goes_once_its_blocker_has),
        cmocka_unit_test(random_maps_hold_the_guarantee_by_every_method),
        cmocka_unit_test(options_that_make_no_sense_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
