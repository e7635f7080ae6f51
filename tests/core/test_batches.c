// Reading in batches gives what reading whole does. Works on files named "batches-...".
#include "io/reader.h"
#include "support/maps.h"

#include <sqlite3.h>
#include <stdio.h>

enum { ROWS = 40 };

static const char *const PATHS[] = {
    "batches-map.shp",      "batches-map.gpkg", "batches-map.fgb", "batches-map.geojson",
    "batches-map.topojson", "batches-map.txt",  "batches-map.csv", "batches-map.gml"};

// Only one late row has a time of day, Z and M, and it widens the bounds.
static void write_rows(const char *path) {
    static const taut_field fields[] = {{"name", TAUT_FIELD_TEXT, 0, 0},
                                        {"day", TAUT_FIELD_DATE, 0, 0},
                                        {"moment", TAUT_FIELD_DATETIME, 10, 0}};
    taut_map *map;
    assert_ok(taut_map_create("rows", &map, &test_error));
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_ok(taut_map_add_field(map, &fields[i], &test_error));
    for (size_t row = 0; row < ROWS; row++) {
        char name[16];
        snprintf(name, sizeof name, "row %zu", row);
        const bool is_odd = row == ROWS - 9;
        const char *const values[] = {row % 7 ? name : NULL, "2024-02-29",
                                      is_odd ? "2024-02-29T12:00:00" : "2024-02-29T00:00:00"};
        const taut_point points[] = {{row, 0}, {is_odd ? 500 : row, 1}, {row, 2}};
        const double *const extra = is_odd ? (const double[]){1, 2, 3} : NULL;
        assert_ok(taut_map_add_feature(map, values, &test_error));
        if (row % 11)
            assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, 3, points, extra, extra},
                                        &test_error));
    }
    assert_ok(taut_map_write(map, path, &(taut_write_options){.replace = true}, &test_error));
    taut_map_free(map);
}

typedef struct {
    taut_map *whole;
    size_t features, batches;
    double done;
} comparison;

static void assert_same_bytes(const void *a, const void *b, size_t size) {
    assert_int_equal(!a, !b);
    if (a && b)
        assert_memory_equal(a, b, size);
}

static void assert_same_feature(const taut_map *a, size_t i, const taut_map *b, size_t k) {
    for (size_t field = 0; field < taut_map_field_count(a); field++) {
        const char *const value = taut_map_value(a, i, field);
        assert_same_bytes(value, taut_map_value(b, k, field), value ? strlen(value) + 1 : 0);
    }
    assert_int_equal(taut_map_part_count(a, i), taut_map_part_count(b, k));
    for (size_t part = 0; part < taut_map_part_count(a, i); part++) {
        const taut_part p = taut_map_part(a, i, part), q = taut_map_part(b, k, part);
        assert_true(p.kind == q.kind && p.count == q.count);
        assert_same_bytes(p.points, q.points, p.count * sizeof *p.points);
        assert_same_bytes(p.z, q.z, p.count * sizeof *p.z);
        assert_same_bytes(p.m, q.m, p.count * sizeof *p.m);
    }
}

static taut_status compare(void *context, const taut_map *batch, double done, taut_error *error) {
    (void)error;
    comparison *const c = context;
    const taut_box bounds[] = {taut_map_bounds(batch), taut_map_bounds(c->whole)};
    assert_memory_equal(bounds, bounds + 1, sizeof *bounds);
    assert_int_equal(taut_map_field_count(batch), taut_map_field_count(c->whole));
    for (size_t i = 0; i < taut_map_field_count(batch); i++) {
        const taut_field a = taut_map_field(batch, i), b = taut_map_field(c->whole, i);
        assert_string_equal(a.name, b.name);
        assert_true(a.type == b.type && a.width == b.width && a.decimals == b.decimals);
    }
    for (size_t i = 0; i < taut_map_feature_count(batch); i++)
        assert_same_feature(batch, i, c->whole, c->features++);
    assert_true(done > c->done);
    c->done = done;
    c->batches++;
    return TAUT_OK;
}

static size_t count_faithful_batches(const char *path, size_t points) {
    comparison c = {0};
    assert_ok(taut_map_read(path, NULL, &c.whole, &test_error));
    assert_ok(taut_read_features(path, NULL, &(taut_read_plan){.take = compare, points, &c}, NULL,
                                 &test_error));
    assert_int_equal(c.features, taut_map_feature_count(c.whole));
    assert_near(c.done, 1, 0);
    taut_map_free(c.whole);
    return c.batches;
}

TEST(batches_of_any_size_add_up_to_the_map) {
    for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
        write_rows(PATHS[i]);
        assert_int_equal(count_faithful_batches(PATHS[i], 1), ROWS);
        assert_in_range(count_faithful_batches(PATHS[i], 30), 4, ROWS / 2);
        assert_int_equal(count_faithful_batches(PATHS[i], 10000), 1);
    }
}

TEST(a_late_gap_in_the_keys_gives_every_batch_a_field_for_them) {
    write_rows(PATHS[1]);
    sqlite3 *database;
    assert_int_equal(sqlite3_open(PATHS[1], &database), SQLITE_OK);
    assert_int_equal(
        sqlite3_exec(database, "DELETE FROM \"rows\" WHERE fid = 35", NULL, NULL, NULL), SQLITE_OK);
    sqlite3_close(database);
    assert_int_equal(count_faithful_batches(PATHS[1], 1), ROWS - 1);
}

TEST(a_map_is_given_whole_only_within_the_limits) {
    for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
        comparison c = {0};
        taut_map *map;
        write_rows(PATHS[i]);
        assert_ok(taut_map_read(PATHS[i], NULL, &c.whole, &test_error));
        taut_read_plan plan = {taut_map_point_count(c.whole), 0, compare, 30, &c};
        assert_ok(taut_read_features(PATHS[i], NULL, &plan, &map, &test_error));
        assert_true(map && !c.batches);
        taut_map_free(map);
        plan.max_points--;
        assert_ok(taut_read_features(PATHS[i], NULL, &plan, &map, &test_error));
        assert_true(!map && c.features == ROWS);
        assert_ok(taut_read_features(PATHS[i], NULL, &(taut_read_plan){.max_bytes = 500}, &map,
                                     &test_error));
        assert_null(map);
        taut_map_free(c.whole);
    }
}

// Without times and booleans, a whole FlatGeobuf comes through GDAL's Arrow stream. Batches do not.
// not.
static void write_plain_rows(const char *path, size_t count) {
    static const taut_field fields[] = {{"name", TAUT_FIELD_TEXT, 0, 0},
                                        {"small", TAUT_FIELD_INTEGER, 5, 0},
                                        {"large", TAUT_FIELD_INTEGER, 0, 0},
                                        {"real", TAUT_FIELD_REAL, 0, 0}};
    taut_map *map;
    assert_ok(taut_map_create("rows", &map, &test_error));
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_ok(taut_map_add_field(map, &fields[i], &test_error));
    for (size_t row = 0; row < count; row++) {
        const char *values[] = {row % 2 ? "é" : "", "-7", "9007199254740993", "0.1"};
        values[row % COUNT_OF(values)] = NULL;
        assert_ok(taut_map_add_feature(map, values, &test_error));
        if (row % 11)
            add_part(map, TAUT_PART_LINE, (const taut_point[]){{row, 0}, {row, 1}}, 2);
    }
    assert_ok(taut_map_write(map, path, &(taut_write_options){.replace = true}, &test_error));
    taut_map_free(map);
}

TEST(the_arrow_stream_gives_what_single_features_do) {
    write_plain_rows("batches-map.fgb", 9000);
    assert_true(count_faithful_batches("batches-map.fgb", 1000) > 1);
}

TEST(damage_in_the_middle_is_reported_with_its_place) {
    static const char zeros[1 << 16];
    for (size_t i = 1; i <= 2; i++) {
        write_plain_rows(PATHS[i], 9000);
        FILE *const file = fopen(PATHS[i], "r+b");
        fseek(file, 8 * sizeof zeros, SEEK_SET);
        fwrite(zeros, 1, sizeof zeros, file);
        fclose(file);
        taut_map *map;
        assert_int_equal(taut_map_read(PATHS[i], NULL, &map, &test_error), TAUT_ERROR_INPUT);
        assert_says("feature ");
    }
}

static taut_status refuse(void *context, const taut_map *batch, double done, taut_error *error) {
    (void)batch, (void)done;
    ++*(size_t *)context;
    *error = (taut_error){"no room"};
    return TAUT_ERROR_OUTPUT;
}

TEST(a_refusal_ends_the_reading_and_keeps_its_message) {
    for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
        size_t calls = 0;
        write_rows(PATHS[i]);
        assert_int_equal(taut_read_features(PATHS[i], NULL,
                                            &(taut_read_plan){.take = refuse, 1, &calls}, NULL,
                                            &test_error),
                         TAUT_ERROR_OUTPUT);
        assert_int_equal(calls, 1);
        assert_string_equal(test_error.message, "no room");
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(batches_of_any_size_add_up_to_the_map),
        cmocka_unit_test(a_late_gap_in_the_keys_gives_every_batch_a_field_for_them),
        cmocka_unit_test(a_map_is_given_whole_only_within_the_limits),
        cmocka_unit_test(the_arrow_stream_gives_what_single_features_do),
        cmocka_unit_test(damage_in_the_middle_is_reported_with_its_place),
        cmocka_unit_test(a_refusal_ends_the_reading_and_keeps_its_message),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
