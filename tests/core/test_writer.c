// Maps written line by line, and in batches. Works in the current folder, on files named
// "lines-...".
#include "io/writer.h"
#include "map/map.h"
#include "support/maps.h"

#include <glob.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *const STREAMED[] = {"lines-out.shp", "lines-out.fgb", "lines-out.geojson",
                                       "lines-out.gpkg"};
static const taut_write_options REPLACING = {.replace = true};

enum { ENOUGH = 4 << 20, LONG = 5000 };

// Short lines, but for the second.
static taut_map *contours(size_t count) {
    static taut_point points[LONG];
    const taut_field fields[] = {{"elevation", TAUT_FIELD_REAL, 8, 2},
                                 {"parent", TAUT_FIELD_INTEGER, 9, 0},
                                 {"index", TAUT_FIELD_BOOLEAN, 0, 0},
                                 {"it's \"so\"", TAUT_FIELD_TEXT, 12, 0}};
    taut_map *map;
    dice d = {7};
    assert_ok(taut_map_create("it's \"high\"", &map, &test_error));
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_ok(taut_map_add_field(map, &fields[i], &test_error));
    for (size_t line = 0; line < count; line++) {
        const char *const values[] = {line % 2 ? "-0.25" : "10.5", line % 3 ? "123456789" : NULL,
                                      line % 5 ? "false" : "true", "'); -- é"};
        const size_t size = line == 1 ? LONG : 2 + roll(&d, 4);
        points[0] = (taut_point){roll_between(&d, -500, 500), roll_between(&d, -500, 500)};
        for (size_t i = 1; i < size; i++)
            points[i] =
                (taut_point){points[i - 1].x + roll_between(&d, -1, 1), points[i - 1].y + 0.1};
        assert_ok(taut_map_add_feature(map, values, &test_error));
        add_part(map, TAUT_PART_LINE, points, size);
    }
    return map;
}

// Gives the points in runs of `run`.
static taut_status stream(const taut_map *map, const char *path, size_t memory, size_t run) {
    taut_map *const empty = contours(0);
    taut_writer *writer;
    taut_status status = taut_writer_open(&(taut_write_plan){empty, memory, .is_lines = true}, path,
                                          &REPLACING, &writer, &test_error);
    for (size_t line = 0; status == TAUT_OK && line < map->features.count; line++) {
        const taut_part part = taut_map_part(map, line, 0);
        const char *values[4];
        taut_map_values(map, line, values);
        status = taut_writer_begin_line(writer, values, part.count, &test_error);
        for (size_t at = 0; status == TAUT_OK && at < part.count; at += run)
            status =
                taut_writer_add_points(writer, part.points + at,
                                       part.count - at < run ? part.count - at : run, &test_error);
    }
    status = taut_writer_close(writer, status, &test_error);
    taut_map_free(empty);
    return status;
}

static uint64_t digest(const char *path) {
    FILE *const file = fopen(path, "rb");
    require(file, "%s is missing", path);
    uint64_t hash = 1;
    for (int byte; (byte = getc(file)) != EOF;)
        hash = (hash ^ (uint64_t)byte) * 0x100000001B3U;
    fclose(file);
    return hash;
}

static size_t count_files(const char *pattern) {
    glob_t found;
    const size_t count = glob(pattern, 0, NULL, &found) == 0 ? found.gl_pathc : 0;
    globfree(&found);
    return count;
}

static void assert_holds(const char *path, const taut_map *map) {
    taut_map *read;
    assert_ok(taut_map_read(path, NULL, &read, &test_error));
    assert_int_equal(read->features.count, map->features.count);
    assert_int_equal(read->points.count, map->points.count);
    if (map->features.count) {
        assert_memory_equal(read->points.items, map->points.items,
                            map->points.count * sizeof(taut_point));
        assert_int_equal(read->text.count, map->text.count);
        assert_memory_equal(read->text.items, map->text.items, map->text.count);
    }
    taut_map_free(read);
}

static void assert_query(const char *sql, const char *expected) {
    sqlite3 *database;
    sqlite3_stmt *query;
    assert_int_equal(sqlite3_open("lines-out.gpkg", &database), SQLITE_OK);
    require(sqlite3_prepare_v2(database, sql, -1, &query, NULL) == SQLITE_OK, "%s",
            sqlite3_errmsg(database));
    assert_int_equal(sqlite3_step(query), SQLITE_ROW);
    assert_string_equal(sqlite3_column_text(query, 0), expected);
    sqlite3_finalize(query);
    sqlite3_close(database);
}

TEST(lines_read_back_and_neither_memory_nor_runs_change_a_byte) {
    for (size_t count = 0; count <= 60; count += 60) {
        taut_map *const map = contours(count);
        for (size_t i = 0; i < COUNT_OF(STREAMED); i++) {
            assert_ok(stream(map, STREAMED[i], ENOUGH, 3));
            assert_holds(STREAMED[i], map);
            const uint64_t first = digest(STREAMED[i]);
            assert_ok(stream(map, STREAMED[i], SIZE_MAX, LONG));
            assert_int_equal(digest(STREAMED[i]), first);
        }
        taut_map_free(map);
    }
}

TEST(the_files_are_those_of_the_whole_map) {
    const char *const files[][2] = {
        {"lines-out.shp", "lines-out.shp"},   {"lines-out.shp", "lines-out.shx"},
        {"lines-out.shp", "lines-out.dbf"},   {"lines-out.fgb", "lines-out.fgb"},
        {"lines-out.json", "lines-out.json"}, {"lines-out.topojson", "lines-out.topojson"}};
    taut_map *const map = contours(20);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_ok(taut_map_write(map, files[i][0], &REPLACING, &test_error));
        const uint64_t whole = digest(files[i][1]);
        unlink(files[i][1]);
        assert_ok(stream(map, files[i][0], ENOUGH, 1000));
        require(digest(files[i][1]) == whole, "%s differs", files[i][1]);
    }
    taut_map_free(map);
}

static taut_status give_batches(const taut_map *map, size_t size, taut_writer *writer,
                                taut_status give(taut_writer *, const taut_map *, taut_error *)) {
    taut_status status = TAUT_OK;
    for (size_t first = 0; status == TAUT_OK && first < map->features.count; first += size) {
        taut_map *batch;
        assert_ok(taut_map_create_like(map, &batch, &test_error));
        for (size_t line = first; line < first + size && line < map->features.count; line++) {
            const taut_part part = taut_map_part(map, line, 0);
            const char *values[4];
            taut_map_values(map, line, values);
            assert_ok(taut_map_add_feature(batch, values, &test_error));
            add_part(batch, part.kind, part.points, part.count);
        }
        status = give(writer, batch, &test_error);
        taut_map_free(batch);
    }
    return status;
}

// The last line changes a column's type and another's width.
TEST(batches_give_the_bytes_of_the_whole_map_in_every_format) {
    const char *const files[][2] = {
        {"lines-out.shp", "lines-out.shp"},   {"lines-out.shp", "lines-out.dbf"},
        {"lines-out.fgb", "lines-out.fgb"},   {"lines-out.gpkg", "lines-out.gpkg"},
        {"lines-out.json", "lines-out.json"}, {"lines-out.topojson", "lines-out.topojson"},
        {"lines-out.svg", "lines-out.svg"},   {"lines-out.txt", "lines-out.txt"},
        {"lines-out.csv", "lines-out.csv"}};
    taut_map *const map = contours(20), *const empty = contours(0);
    assert_ok(taut_map_add_feature(
        map, (const char *const[]){"1", "2.5", NULL, "longer than twelve"}, &test_error));
    add_part(map, TAUT_PART_LINE, (const taut_point[]){{0, 0}, {900, 900}}, 2);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        assert_ok(taut_map_write(map, files[i][0], &REPLACING, &test_error));
        const uint64_t whole = digest(files[i][1]);
        unlink(files[i][1]);
        taut_writer *writer;
        assert_ok(taut_writer_open(&(taut_write_plan){empty, .memory = ENOUGH}, files[i][0],
                                   &REPLACING, &writer, &test_error));
        if (taut_writer_needs_survey(writer))
            assert_ok(give_batches(map, 4, writer, taut_writer_survey));
        assert_ok(
            taut_writer_close(writer, give_batches(map, 3, writer, taut_writer_add), &test_error));
        require(digest(files[i][1]) == whole, "%s differs", files[i][1]);
    }
    taut_writer *writer;
    assert_ok(taut_writer_open(&(taut_write_plan){empty, .memory = ENOUGH}, "lines-none.shp", NULL,
                               &writer, &test_error));
    assert_int_equal(
        taut_writer_close(writer, give_batches(map, 3, writer, taut_writer_add), &test_error),
        TAUT_ERROR_ARGUMENT);
    assert_says("survey every batch");
    taut_map_free(map);
    taut_map_free(empty);
}

TEST(a_geopackages_index_is_sound_and_finds_each_line) {
    const size_t counts[] = {0, 1, 51, 52, 2602, 13056, 13057}; // Round a node and a batch.
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        taut_map *const map = contours(counts[i]);
        assert_ok(stream(map, "lines-out.gpkg", ENOUGH, LONG));
        assert_query("PRAGMA integrity_check", "ok");
        assert_query("SELECT rtreecheck('rtree_it''s \"high\"_geom')", "ok");
        size_t sum = 0;
        for (size_t line = 0; line < counts[i]; line++) {
            const taut_part part = taut_map_part(map, line, 0);
            bool east = false, south = false;
            for (size_t k = 0; k < part.count; k++) {
                east |= part.points[k].x >= 100;
                south |= part.points[k].y <= 50;
            }
            sum += east && south ? line + 1 : 0;
        }
        char expected[32];
        snprintf(expected, sizeof expected, "%zu", sum);
        assert_query("SELECT ifnull(sum(id), 0) FROM \"rtree_it's \"\"high\"\"_geom\" "
                     "WHERE maxx >= 100 AND miny <= 50",
                     expected);
        assert_query("SELECT count(*) > 0 FROM sqlite_master WHERE name LIKE 'rtree%insert'", "1");
        taut_map_free(map);
    }
}

TEST(a_format_that_needs_more_memory_says_so) {
    const char *const paths[] = {"lines-none.topojson", "lines-none.gpkg"};
    taut_map *const map = contours(3000);
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        assert_int_equal(stream(map, paths[i], 1 << 20, LONG), TAUT_ERROR_MEMORY);
        assert_says("raise `memory`");
    }
    assert_int_equal(count_files("lines-none*") + count_files(".lines-none*"), 0);
    taut_map_free(map);
}

TEST(a_full_disk_leaves_the_old_file) {
    taut_map *const old = contours(1), *const map = contours(3000);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < COUNT_OF(STREAMED); i++) {
        assert_ok(stream(old, STREAMED[i], ENOUGH, LONG));
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){200000, usual.rlim_max});
        const taut_status status = stream(map, STREAMED[i], ENOUGH, LONG);
        setrlimit(RLIMIT_FSIZE, &usual);
        assert_int_equal(status, TAUT_ERROR_OUTPUT);
        assert_says(STREAMED[i]);
        assert_says("space");
        assert_holds(STREAMED[i], old);
    }
    assert_int_equal(count_files(".lines-out*"), 0);
    taut_map_free(old);
    taut_map_free(map);
}

static taut_status begin_only(const char *path, const char *parent, uint64_t point_count) {
    taut_map *const empty = contours(0);
    taut_writer *writer;
    assert_ok(taut_writer_open(&(taut_write_plan){empty, ENOUGH, .is_lines = true}, path, NULL,
                               &writer, &test_error));
    const char *const values[] = {"1", parent, NULL, NULL};
    const taut_status status = taut_writer_close(
        writer, taut_writer_begin_line(writer, values, point_count, &test_error), &test_error);
    taut_map_free(empty);
    assert_int_not_equal(access(path, F_OK), 0);
    return status;
}

TEST(what_a_format_cannot_hold_is_refused_at_once) {
    assert_int_equal(begin_only("lines-none.shp", "1", 300000000), TAUT_ERROR_OUTPUT);
    assert_says("at most 4 GB");
    assert_int_equal(begin_only("lines-none.fgb", "1", 140000000), TAUT_ERROR_OUTPUT);
    assert_says("at most 2 GB");
    assert_int_equal(begin_only("lines-none.gpkg", "1", 70000000), TAUT_ERROR_OUTPUT);
    assert_says("at most 1 GB");
    assert_int_equal(begin_only("lines-none.shp", "1234567890", 2), TAUT_ERROR_ARGUMENT);
    assert_says("wider than the 9 bytes");
    assert_int_equal(begin_only("lines-none.fgb", "1", 2), TAUT_ERROR_ARGUMENT);
    assert_says("got 0 of its 2 points");
}

TEST(the_next_write_removes_a_killed_runs_folder_but_not_a_live_ones) {
    taut_map *const empty = contours(0);
    const taut_write_plan plan = {empty, ENOUGH, .is_lines = true};
    taut_writer *writer;
    const pid_t child = fork();
    if (!child) {
        taut_writer_open(&plan, "lines-killed.shp", &REPLACING, &writer, NULL);
        raise(SIGKILL);
    }
    waitpid(child, NULL, 0);
    assert_int_equal(count_files(".lines-killed*"), 1);
    assert_ok(taut_writer_open(&plan, "lines-killed.shp", &REPLACING, &writer, &test_error));
    assert_int_equal(count_files(".lines-killed*"), 1);
    assert_ok(taut_map_write(empty, "lines-killed.shp", &REPLACING, &test_error));
    assert_int_equal(count_files(".lines-killed*"), 1);
    assert_ok(taut_writer_close(writer, TAUT_OK, &test_error));
    assert_int_equal(count_files(".lines-killed*"), 0);
    taut_map_free(empty);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_read_back_and_neither_memory_nor_runs_change_a_byte),
        cmocka_unit_test(the_files_are_those_of_the_whole_map),
        cmocka_unit_test(batches_give_the_bytes_of_the_whole_map_in_every_format),
        cmocka_unit_test(a_geopackages_index_is_sound_and_finds_each_line),
        cmocka_unit_test(a_format_that_needs_more_memory_says_so),
        cmocka_unit_test(a_full_disk_leaves_the_old_file),
        cmocka_unit_test(what_a_format_cannot_hold_is_refused_at_once),
        cmocka_unit_test(the_next_write_removes_a_killed_runs_folder_but_not_a_live_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
