// What contours must be, checked by brute force and GEOS on terrains that are full of ties.
#include "contour/fields.h"
#include "support/referee.h"
#include "support/terrains.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

static GEOSContextHandle_t geos;

static GEOSGeometry *geometry_of(taut_part line) {
    return GEOSGeom_createLineString_r(
        geos, GEOSCoordSeq_copyFromBuffer_r(geos, &line.points->x, line.count, 0, 0));
}

static bool lines_meet(const GEOSGeometry *line, taut_part other) {
    GEOSGeometry *const second = geometry_of(other);
    const bool meet = GEOSIntersects_r(geos, line, second);
    GEOSGeom_destroy_r(geos, second);
    return meet;
}

static double area_of(taut_part ring) {
    double area = 0;
    for (size_t i = 1; i < ring.count; i++)
        area += (ring.points[i - 1].x - ring.points[0].x) * (ring.points[i].y - ring.points[0].y) -
                (ring.points[i].x - ring.points[0].x) * (ring.points[i - 1].y - ring.points[0].y);
    return area / 2;
}

static bool encloses(taut_part ring, taut_point p) {
    bool is_inside = false;
    for (size_t i = 1; is_closed(ring) && i < ring.count; i++) {
        const taut_point a = ring.points[i - 1], b = ring.points[i];
        if ((a.y > p.y) != (b.y > p.y))
            is_inside ^=
                GEOSOrientationIndex_r(geos, a.x, a.y, b.x, b.y, p.x, p.y) == (b.y > a.y ? 1 : -1);
    }
    return is_inside;
}

// Simple and apart, with the parents and the depressions that the geometry has.
static void assert_well_formed(const taut_map *map) {
    for (size_t i = 0; i < taut_map_feature_count(map); i++) {
        const taut_part line = taut_map_part(map, i, 0);
        GEOSGeometry *const geometry = geometry_of(line);
        require(GEOSisSimple_r(geos, geometry) == 1, "line %zu touches itself", i);
        require(line.count >= (is_closed(line) ? 4 : 2), "line %zu is too short", i);
        size_t parent = 0;
        for (size_t k = 0; k < taut_map_feature_count(map); k++) {
            const taut_part other = taut_map_part(map, k, 0);
            require(k >= i || !lines_meet(geometry, other), "lines %zu and %zu meet", k, i);
            if (k != i && encloses(other, line.points[0]) &&
                (!parent || encloses(taut_map_part(map, parent - 1, 0), other.points[0])))
                parent = k + 1;
        }
        assert_int_equal(number_of(map, i, TAUT_ID), i + 1);
        assert_int_equal(number_of(map, i, TAUT_PARENT), parent);
        assert_int_equal(number_of(map, i, TAUT_DEPRESSION), is_closed(line) && area_of(line) < 0);
        GEOSGeom_destroy_r(geos, geometry);
    }
}

// How far a height is from those that cutting the cell either way gives. NaN where there are none.
static double height_error(const heights *h, taut_point p, double level, bool is_tin) {
    const int x = (int)floor(p.x), y = (int)floor(-p.y);
    const double u = p.x - x, v = -p.y - y, a = height_at(h, x, y), b = height_at(h, x + 1, y),
                 c = height_at(h, x, y + 1), d = height_at(h, x + 1, y + 1);
    const double one = u > v ? a + u * (b - a) + v * (d - b) : a + v * (c - a) + u * (d - c),
                 other = u + v < 1 ? a + u * (b - a) + v * (c - a)
                                   : d + (1 - u) * (c - d) + (1 - v) * (b - d);
    if (is_tin || isnan(a + b + c + d))
        return is_tin ? fabs(one - level) : NAN;
    return fmax(0, fmax(fmin(one, other) - level, level - fmax(one, other)));
}

// A point on a side of a cell may be taken for either cell's.
static double worst_height_error(const heights *h, const taut_map *map, bool is_tin) {
    double worst = 0;
    for (size_t i = 0; i < taut_map_feature_count(map); i++) {
        const taut_part line = taut_map_part(map, i, 0);
        for (size_t k = 0; k < 40 * (line.count - 1); k++) {
            const taut_point a = line.points[k / 40], b = line.points[k / 40 + 1];
            const double t = ((double)(k % 40) + 0.5) / 40;
            double error = INFINITY;
            for (int shift = 0; shift < 4; shift++)
                error = fmin(
                    error,
                    height_error(h,
                                 (taut_point){a.x + t * (b.x - a.x) + (shift & 1 ? 1e-9 : -2e-9),
                                              a.y + t * (b.y - a.y) + (shift & 2 ? 3e-9 : -4e-9)},
                                 number_of(map, i, TAUT_ELEVATION), is_tin));
            worst = fmax(worst, error);
        }
    }
    return worst;
}

// The same for the same set of directed segments, however lines are ordered and rings start.
static uint64_t digest_of(const taut_map *map) {
    uint64_t sum = taut_map_feature_count(map);
    for (size_t i = 0; i < taut_map_feature_count(map); i++) {
        const taut_part line = taut_map_part(map, i, 0);
        for (size_t k = 0; k + 1 < line.count; k++) {
            uint64_t hash = 0;
            for (size_t byte = 0; byte < 2 * sizeof(taut_point); byte++)
                hash = (hash ^ ((const uint8_t *)&line.points[k])[byte]) * 0x100000001B3U + 1;
            sum += hash;
        }
    }
    return sum;
}

TEST(raw_contours_are_simple_apart_and_on_their_level_in_chunks_of_any_size) {
    size_t rings = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        dice d = {seed};
        const heights h = seed % 3 ? random_steps(&d, 9, 3) : random_hills(&d, 14, 11, 7);
        const taut_contour_options options = raw_every(seed % 5 ? 1 : 0.5, 0);
        taut_map *const whole = contours_of(&h, options, 512, NULL);
        taut_map *const pieced = contours_of(&h, options, 4 + 2 * roll(&d, 3), NULL);
        assert_well_formed(pieced);
        assert_true(digest_of(whole) == digest_of(pieced));
        assert_true(worst_height_error(&h, whole, false) < 1e-3);
        for (size_t i = 0; i < taut_map_feature_count(whole); i++) {
            const taut_part line = taut_map_part(whole, i, 0);
            rings += is_closed(line);
            require(seed % 3 == 0 || !is_closed(line) || fabs(area_of(line)) > 0.01,
                    "seed %d has a hair-thin ring", (int)seed);
        }
        taut_map_free(whole);
        taut_map_free(pieced);
    }
    assert_true(rings > SEEDS);
}

TEST(high_ground_is_on_the_left_however_the_grid_lies) {
    const heights h = heights_of("0 0 0 0 0/0 9 9 9 0/0 9 2 9 0/0 9 9 9 0/0 0 0 0 0");
    const taut_point steps[][2] = {{{1, 0}, {0, -1}}, {{1, 0}, {0, 1}}, {{0.6, 0.8}, {-0.8, 0.6}}};
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        const taut_raster_grid grid = {5, 5, {5e5, 6e6}, steps[i][0], steps[i][1]};
        taut_terrain *terrain;
        assert_ok(taut_terrain_from_grid(&grid, h.z, &terrain, &test_error));
        taut_map *const map = contours_in_chunks(terrain, raw_every(10, 5), 2, NULL);
        assert_int_equal(taut_map_feature_count(map), 2);
        assert_true(area_of(taut_map_part(map, 0, 0)) > 0);
        assert_true(number_of(map, 1, TAUT_DEPRESSION));
        assert_well_formed(map);
        taut_map_free(map);
        taut_terrain_free(terrain);
    }
}

static taut_map *random_points(dice *d, const heights *h) {
    taut_map *const points = map_of("P 0 0");
    for (int i = 0; i < 20; i++) {
        const taut_point p = {roll(d, 4 * h->columns) / 4.0, roll(d, 4 * h->rows) / -4.0};
        add_part(points, TAUT_PART_POINT, &p, 1);
    }
    return points;
}

// The paper's own test: no line meets the contours that lie the height tolerance above and below.
static void assert_between_constraint_contours(const heights *h, const taut_map *map, double reach,
                                               bool is_tin) {
    for (int sign = -1; sign <= 1; sign += 2) {
        const taut_contour_options options = raw_every(1, sign * (reach + 1e-4));
        taut_map *const limits =
            is_tin ? tin_contours_of(h, options, NULL) : contours_of(h, options, 512, NULL);
        for (size_t i = 0; i < taut_map_feature_count(map); i++) {
            GEOSGeometry *const line = geometry_of(taut_map_part(map, i, 0));
            for (size_t k = 0; k < taut_map_feature_count(limits); k++)
                if (fabs(number_of(limits, k, TAUT_ELEVATION) - options.base -
                         number_of(map, i, TAUT_ELEVATION)) < 1e-9)
                    assert_false(lines_meet(line, taut_map_part(limits, k, 0)));
            GEOSGeom_destroy_r(geos, line);
        }
        taut_map_free(limits);
    }
}

// Returns the share of the vertices that is kept.
static double check_simplifying(uint64_t seed, bool is_tin, taut_method method) {
    dice d = {seed};
    const heights h =
        seed % 4 ? random_hills(&d, 17, 15, 4 + roll(&d, 20)) : random_steps(&d, 9, 3);
    const uint32_t side = 6 + 2 * roll(&d, 6);
    taut_map *const points = seed % 3 ? NULL : random_points(&d, &h);
    taut_contour_options options = raw_every(1, 0);
    taut_map *const raw =
        is_tin ? tin_contours_of(&h, options, NULL) : contours_of(&h, options, side, NULL);
    options.method = method;
    options.control_points = points;
    options.tolerance.value = (const double[]){0.3, 1, 3, 50}[roll(&d, 4)];
    options.height_tolerance = (const double[]){0.15, 0.4, 1.3, 1e9}[roll(&d, 4)];
    taut_contour_report report;
    taut_map *const map =
        is_tin ? tin_contours_of(&h, options, &report) : contours_of(&h, options, side, &report);
    assert_well_formed(map);
    assert_intact_by(method, raw, map, points);
    assert_true(deviation_of(raw, map, TAUT_METRIC_EUCLIDEAN) <= report.max_deviation + 1e-12);
    assert_true(report.max_deviation <= options.tolerance.value);
    require(worst_height_error(&h, map, is_tin) <= options.height_tolerance + 1e-6,
            "seed %d strays in height", (int)seed);
    if (options.height_tolerance < 2)
        assert_between_constraint_contours(&h, map, options.height_tolerance, is_tin);
    size_t distinct = taut_map_point_count(map);
    for (size_t i = 0; i < taut_map_feature_count(map); i++) {
        distinct -= is_closed(taut_map_part(map, i, 0));
        assert_true(number_of(map, i, TAUT_PARENT) == number_of(raw, i, TAUT_PARENT));
    }
    assert_int_equal(report.vertices_out, distinct);
    assert_int_equal(report.kept_for_tolerance + report.kept_for_height + report.kept_for_topology,
                     method == TAUT_METHOD_DP ? distinct : 0);
    taut_map_free(raw);
    taut_map_free(map);
    taut_map_free(points);
    return report.vertices_in ? (double)distinct / (double)report.vertices_in : 1;
}

static double mean_share_kept(uint64_t seeds, bool is_tin, taut_method method) {
    double sum = 0;
    for (uint64_t seed = 1; seed <= seeds; seed++)
        sum += check_simplifying(seed, is_tin, method);
    return sum / (double)seeds;
}

TEST(simplified_contours_keep_the_guarantee_and_both_bounds) {
    assert_true(mean_share_kept(SEEDS, false, TAUT_METHOD_DP) < 0.6);
}

TEST(so_do_those_of_triangles) {
    assert_true(mean_share_kept(SEEDS / 3, true, TAUT_METHOD_DP) < 0.5);
}

TEST(so_do_those_that_bend_together) {
    assert_true(mean_share_kept(SEEDS / 3, false, TAUT_METHOD_HARMONY) < 0.7);
    assert_true(mean_share_kept(SEEDS / 10, true, TAUT_METHOD_HARMONY) < 0.7);
}

TEST(a_sample_that_equals_the_level_makes_a_ring_only_if_that_has_an_area) {
    const struct {
        const char *heights;
        size_t rings;
    } cases[] = {{"0 0 0/0 10 0/0 0 0", 0},
                 {"0 0 0 0 0/0 10 10 10 0/0 0 0 0 0", 0},
                 {"20 20 20/20 10 20/20 20 20", 0},
                 {"20 20 20 20 20/20 10 10 10 20/20 20 20 20 20", 0},
                 {"0 0 0 0/0 10 10 0/0 10 10 0/0 0 0 0", 1}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const heights h = heights_of(cases[i].heights);
        taut_map *const map = contours_of(&h, raw_every(100, 10), 512, NULL);
        assert_int_equal(taut_map_feature_count(map), cases[i].rings);
        if (cases[i].rings)
            assert_near(area_of(taut_map_part(map, 0, 0)), 1, 1e-3);
        taut_map_free(map);
    }
}

TEST(a_decimal_level_ties_with_the_float_that_stands_for_it) {
    const heights h = heights_of("100 100 100/100 100.3 100/100 100 100");
    taut_map *const map = contours_of(&h, raw_every(0.1, 0), 512, NULL);
    assert_int_equal(taut_map_feature_count(map), 2);
    assert_string_equal(taut_map_value(map, 0, TAUT_ELEVATION), "100.1");
    assert_string_equal(taut_map_value(map, 1, TAUT_ELEVATION), "100.2");
    taut_map_free(map);
}

TEST(low_ground_joins_across_a_saddle) {
    heights h = heights_of("9 1/1 9");
    taut_contour_options options = raw_every(0, 0);
    options.levels = (const double[]){6, 4, 5, 4};
    options.level_count = 4;
    taut_map *map = contours_of(&h, options, 512, NULL);
    assert_int_equal(taut_map_feature_count(map), 6);
    assert_well_formed(map);
    for (size_t i = 0; i < 6; i++) {
        const taut_point *const ends = taut_map_part(map, i, 0).points;
        assert_true((ends[0].x - ends[0].y < 1) == (ends[1].x - ends[1].y < 1));
    }
    taut_map_free(map);
    h = (heights){.columns = 6, .rows = 6};
    for (int i = 0; i < 36; i++)
        h.z[i] = (i + i / 6) % 2 ? 9 : 1;
    map = contours_of(&h, options, 4, NULL);
    assert_int_equal(taut_map_feature_count(map), 3 * 18);
    assert_well_formed(map);
    taut_map_free(map);
}

TEST(a_cone_on_the_corner_of_four_chunks_is_as_from_one) {
    heights h = {.columns = 128, .rows = 128};
    for (int y = 0; y < 128; y++)
        for (int x = 0; x < 128; x++)
            h.z[128 * y + x] = (float)fmax(20.5, 50 - hypot(x - 64, y - 64));
    taut_contour_options options = raw_every(5, 2);
    options.tolerance.value = 0.5;
    taut_map *const whole = contours_of(&h, options, 512, NULL), *const pieced = contours_of(
                                                                     &h, options, 64, NULL);
    assert_int_equal(taut_map_feature_count(pieced), 6);
    assert_true(digest_of(whole) == digest_of(pieced));
    for (size_t i = 0; i < 6; i++) {
        assert_true(is_closed(taut_map_part(pieced, i, 0)));
        assert_int_equal(number_of(pieced, i, TAUT_PARENT), i);
        assert_int_equal(number_of(pieced, i, TAUT_INDEX), i == 1); // 27 is the fifth from 2.
    }
    taut_map_free(whole);
    taut_map_free(pieced);
}

TEST(lines_end_at_a_ragged_collar_and_do_not_turn_back) {
    dice d = {5};
    heights h = {.columns = 30, .rows = 30};
    for (int x = 0; x < 30; x++)
        for (int y = 0, top = roll(&d, 5), bottom = 29 - roll(&d, 5); y < 30; y++)
            h.z[30 * y + x] = y < top || y > bottom ? NAN : (float)x;
    taut_map *const map = contours_of(&h, raw_every(1, 0.5), 8, NULL);
    assert_int_equal(taut_map_feature_count(map), 29);
    for (size_t i = 0; i < 29; i++) {
        const taut_part line = taut_map_part(map, i, 0);
        assert_true(line.count >= 22);
        for (size_t k = 1; k < line.count; k++) {
            assert_near(line.points[k].x, number_of(map, i, TAUT_ELEVATION), 0);
            assert_near(line.points[k].y, line.points[k - 1].y - 1, 0);
        }
    }
    taut_map_free(map);
}

TEST(an_island_in_a_hole_of_a_tin_is_inside_the_ring_round_that) {
    heights h = {.columns = 13, .rows = 13};
    for (int y = 0; y < 13; y++)
        for (int x = 0; x < 13; x++) {
            const int ring = abs(x - 6) > abs(y - 6) ? abs(x - 6) : abs(y - 6);
            h.z[13 * y + x] = ring == 3 ? NAN : (float)(6 - ring);
        }
    taut_map *const map = tin_contours_of(&h, raw_every(5, 0.5), NULL);
    assert_int_equal(taut_map_feature_count(map), 2);
    assert_int_equal(number_of(map, 1, TAUT_PARENT), 1);
    taut_map_free(map);
}

TEST(triangles_that_are_no_terrain_are_refused) {
    const heights h = heights_of("1 2/3 4");
    const struct {
        taut_part part;
        const char *message;
    } cases[] = {
        {{TAUT_PART_SHELL, 3, (taut_point[]){{0, 0}, {1, 0}, {0, 1}}, (double[]){1, 7, 1}, NULL},
         "features 2 and 3 give (1, 0) the heights 2 and 7"},
        {{TAUT_PART_SHELL, 3, (taut_point[]){{0, 0}, {1, 0}, {1, -1}}, (double[]){1, 2, 4}, NULL},
         "feature 3: the triangle overlaps"},
        {{TAUT_PART_SHELL, 3, (taut_point[]){{5, 0}, {6, 0}, {5, 1}}, NULL, NULL},
         "feature 3: a corner has no height"},
        {{TAUT_PART_LINE, 2, (taut_point[]){{5, 0}, {6, 0}}, NULL, NULL},
         "feature 3: this is not a triangle"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        taut_map *const map = triangles_of(&h);
        taut_terrain *terrain;
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        assert_ok(taut_map_add_part(map, &cases[i].part, &test_error));
        assert_int_equal(taut_terrain_from_triangles(map, &terrain, &test_error), TAUT_ERROR_INPUT);
        assert_says(cases[i].message);
        taut_map_free(map);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(raw_contours_are_simple_apart_and_on_their_level_in_chunks_of_any_size),
        cmocka_unit_test(high_ground_is_on_the_left_however_the_grid_lies),
        cmocka_unit_test(simplified_contours_keep_the_guarantee_and_both_bounds),
        cmocka_unit_test(so_do_those_of_triangles),
        cmocka_unit_test(so_do_those_that_bend_together),
        cmocka_unit_test(a_sample_that_equals_the_level_makes_a_ring_only_if_that_has_an_area),
        cmocka_unit_test(a_decimal_level_ties_with_the_float_that_stands_for_it),
        cmocka_unit_test(low_ground_joins_across_a_saddle),
        cmocka_unit_test(a_cone_on_the_corner_of_four_chunks_is_as_from_one),
        cmocka_unit_test(lines_end_at_a_ragged_collar_and_do_not_turn_back),
        cmocka_unit_test(an_island_in_a_hole_of_a_tin_is_inside_the_ring_round_that),
        cmocka_unit_test(triangles_that_are_no_terrain_are_refused),
    };
    geos = GEOS_init_r();
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    GEOS_finish_r(geos);
    return failed;
}
