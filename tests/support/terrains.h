// Small terrains, and their contours.
#ifndef TESTS_TERRAINS_H
#define TESTS_TERRAINS_H

#include "contour/collector.h"
#include "jobs/contour/job.h"
#include "support/maps.h"
#include "support/referee.h"

enum { MOST_CELLS = 128 * 128 };

#ifndef SEEDS
#define SEEDS 120
#endif

// Cell (x, y) has its middle at (x, -y).
typedef struct {
    int columns, rows;
    float z[MOST_CELLS];
} heights;

static inline taut_raster_grid grid_of(const heights *h) {
    return (taut_raster_grid){h->columns, h->rows, {-0.5, 0.5}, {1, 0}, {0, -1}};
}

static inline float height_at(const heights *h, int x, int y) {
    return x < 0 || y < 0 || x >= h->columns || y >= h->rows ? NAN : h->z[y * h->columns + x];
}

// Rows are separated by "/".
static inline heights heights_of(const char *text) {
    heights h = {.rows = 1};
    int count = 0;
    for (char *rest; *text; text = rest + (*rest == '/')) {
        h.z[count++] = strtof(text, &rest);
        h.rows += *rest == '/';
    }
    h.columns = count / h.rows;
    return h;
}

// Whole numbers up to `top`, so that flats and ties are the rule; sometimes with holes.
static inline heights random_steps(dice *d, int side, int top) {
    heights h = {.columns = 2 + roll(d, side), .rows = 2 + roll(d, side)};
    const uint32_t holes = roll(d, 3) ? 0 : 1 + roll(d, 15);
    for (int i = 0; i < h.columns * h.rows; i++)
        h.z[i] = roll(d, 100) < holes ? NAN : (float)roll(d, top + 1);
    return h;
}

// Waves with noise on them; sometimes rounded, or with holes.
static inline heights random_hills(dice *d, int columns, int rows, double length) {
    heights h = {.columns = columns, .rows = rows};
    double waves[4][3];
    for (int i = 0; i < 12; i++)
        waves[i / 3][i % 3] = roll_between(d, -1, 1) * (i % 3 < 2 ? 6 / length : 3);
    const double noise = roll(d, 3) * 0.2;
    const bool is_rounded = !roll(d, 4), has_holes = !roll(d, 4);
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++) {
            double z = roll_between(d, -noise, noise);
            for (int k = 0; k < 4; k++)
                z += sin(waves[k][0] * x + waves[k][1] * y + waves[k][2]);
            h.z[y * columns + x] =
                has_holes && !roll(d, 60) ? NAN : (float)(is_rounded ? round(2 * z) / 2 : z);
        }
    return h;
}

static inline taut_contour_options raw_every(double interval, double base) {
    taut_contour_options options = taut_contour_defaults();
    options.interval = interval;
    options.base = base;
    options.tolerance.value = 0;
    options.threads = 1;
    return options;
}

// In chunks of `side` cells.
static inline taut_map *contours_in_chunks(const taut_terrain *terrain,
                                           taut_contour_options options, uint32_t side,
                                           taut_contour_report *report) {
    taut_collector collector = {0};
    const taut_line_sink sink = taut_collect_lines(&collector);
    assert_ok(taut_contour_run(terrain, &options, side, NULL, &sink, report, &test_error));
    return collector.map;
}

static inline taut_map *contours_of(const heights *h, taut_contour_options options, uint32_t side,
                                    taut_contour_report *report) {
    const taut_raster_grid grid = grid_of(h);
    taut_terrain *terrain;
    assert_ok(taut_terrain_from_grid(&grid, h->z, &terrain, &test_error));
    taut_map *const map = contours_in_chunks(terrain, options, side, report);
    taut_terrain_free(terrain);
    return map;
}

// Each cell is cut in two from its first corner. Triangles with a missing corner are left out.
static inline taut_map *triangles_of(const heights *h) {
    taut_map *map;
    assert_ok(taut_map_create("triangles", &map, &test_error));
    for (int y = 0; y + 1 < h->rows; y++)
        for (int i = 0; i < 2 * (h->columns - 1); i++) {
            const int x = i / 2, half = i % 2;
            const taut_point points[] = {{x, -y}, {x + 1, -y - 1}, {x + half, half - y - 1}};
            const double z[] = {height_at(h, x, y), height_at(h, x + 1, y + 1),
                                height_at(h, x + half, y + 1 - half)};
            if (isnan(z[0] + z[1] + z[2]))
                continue;
            assert_ok(taut_map_add_feature(map, NULL, &test_error));
            assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, 3, points, z, NULL},
                                        &test_error));
        }
    return map;
}

static inline taut_map *tin_contours_of(const heights *h, taut_contour_options options,
                                        taut_contour_report *report) {
    taut_map *const triangles = triangles_of(h), *map;
    taut_terrain *terrain;
    assert_ok(taut_terrain_from_triangles(triangles, &terrain, &test_error));
    taut_map_free(triangles);
    assert_ok(taut_contour(terrain, &options, &map, report, &test_error));
    taut_terrain_free(terrain);
    return map;
}

static inline double number_of(const taut_map *map, size_t feature, size_t field) {
    const char *const value = taut_map_value(map, feature, field);
    return !value ? 0 : *value == 't' ? 1 : strtod(value, NULL);
}

static inline bool is_closed(taut_part line) {
    return line.points[0].x == line.points[line.count - 1].x &&
           line.points[0].y == line.points[line.count - 1].y;
}

// The referee takes kept vertices for witnesses of sides, so where vertices are new, the checker
// judges.
static inline void assert_intact_by(taut_method method, const taut_map *before,
                                    const taut_map *after, const taut_map *points) {
    if (method != TAUT_METHOD_HARMONY) {
        assert_intact(before, after, points);
        return;
    }
    taut_check_options options = taut_check_defaults();
    options.control_points = points;
    taut_check *check;
    assert_ok(taut_check_run(before, after, &options, &check, &test_error));
    for (size_t i = 0; i < taut_check_fault_count(check); i++)
        require(!taut_check_fault(check, i)->is_new, "a new %s in %s",
                taut_fault_name(taut_check_fault(check, i)->kind), text_of(before));
    taut_check_free(check);
}

static inline void assert_same_maps(const taut_map *a, const taut_map *b) {
    assert_int_equal(taut_map_feature_count(a), taut_map_feature_count(b));
    for (size_t i = 0; i < taut_map_feature_count(a); i++) {
        const taut_part one = taut_map_part(a, i, 0), other = taut_map_part(b, i, 0);
        assert_int_equal(one.count, other.count);
        assert_memory_equal(one.points, other.points, one.count * sizeof *one.points);
        for (size_t field = 0; field < taut_map_field_count(a); field++)
            assert_true(number_of(a, i, field) == number_of(b, i, field));
    }
}

#endif
