// The tile file as a store: its attributes, its first version, and what damage does to it.
#include "jobs/tile/job.h"
#include "support/terrains.h"
#include "tiles/excerpt/excerpt.h"
#include "tiles/file/checksum.h"

#include <stdio.h>
#include <unistd.h>

// Written by the first release, with blocks 16 tolerances wide. Never make it again.
static char version_1[4096];
static char folder[] = "/tmp/taut-test-XXXXXX", path[64];

static const char *const ROWS[][5] = {{"Åland", "007", "1.50", "true", "2024-02-29"},
                                      {"it's 100%", "-12", "1e3", "false", NULL},
                                      {NULL, "123456789012345678901", NULL, NULL, NULL},
                                      {"12", "0", "-0.25", "true", "1999-12-31"}};
static const taut_field FIELDS[] = {{"name", TAUT_FIELD_TEXT, 20, 0},
                                    {"count", TAUT_FIELD_INTEGER, 0, 0},
                                    {"odd \"size\"", TAUT_FIELD_REAL, 8, 2},
                                    {"wet", TAUT_FIELD_BOOLEAN, 0, 0},
                                    {"seen", TAUT_FIELD_DATE, 0, 0}};

// A polygon with a hole and an island, a line with Z and M, no geometry, and two points.
static taut_map *sampler(void) {
    taut_map *map;
    assert_ok(taut_map_create("things", &map, &test_error));
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        assert_ok(taut_map_add_field(map, &FIELDS[i], &test_error));
    assert_ok(taut_map_add_feature(map, ROWS[0], &test_error));
    taut_point coast[40];
    for (int i = 0; i < 40; i++)
        coast[i] = (taut_point){i < 20 ? i : 39 - i, (i < 20 ? -9 : 2) + i * i % 7 / 8.0};
    add_part(map, TAUT_PART_SHELL, coast, 40);
    add_part(map, TAUT_PART_HOLE, (taut_point[]){{5, -5}, {5, -4}, {6.1, -4}}, 3);
    add_part(map, TAUT_PART_SHELL, (taut_point[]){{21, 0}, {21.25, 0}, {21, 0.125}}, 3);
    assert_ok(taut_map_add_feature(map, ROWS[1], &test_error));
    const taut_part line = {TAUT_PART_LINE, 5,
                            (taut_point[]){{-1e-7, 5}, {4, 5.1}, {4, 5.1}, {8, 7}, {12, 5}},
                            (double[]){5, 6, 6.5, NAN, 8}, (double[]){0, 4, 4, 10, 16}};
    assert_ok(taut_map_add_part(map, &line, &test_error));
    assert_ok(taut_map_add_feature(map, ROWS[2], &test_error));
    assert_ok(taut_map_add_feature(map, ROWS[3], &test_error));
    add_part(map, TAUT_PART_POINT, &(taut_point){3, 3.5}, 1);
    add_part(map, TAUT_PART_POINT, &(taut_point){-3, 1e-3}, 1);
    return map;
}

static void write_sampler(const char *name, uint32_t threads) {
    const heights h = heights_of("0 0 0 0 0/0 9 9 9 0/0 9 2 9 0/0 9 9 9 0/0 0 0 0 0");
    const taut_raster_grid grid = grid_of(&h);
    const taut_contour_options contours = raw_every(5, 0);
    taut_map *const map = sampler(), *const points = map_of("P 8 6; P 9 -8.9");
    taut_tile_options options = taut_tile_defaults();
    options.threads = threads;
    taut_terrain *terrain;
    taut_tiler *tiler;
    assert_ok(taut_terrain_from_grid(&grid, h.z, &terrain, &test_error));
    assert_ok(taut_tiler_create(&options, &tiler, &test_error));
    tiler->block_octaves = 4;
    assert_ok(taut_tiler_add_terrain(tiler, terrain, &contours, &test_error));
    assert_ok(taut_tiler_add_map(tiler, map, TAUT_LAYER_MAP, &test_error));
    assert_ok(taut_tiler_add_map(tiler, points, TAUT_LAYER_CONTROL_POINTS, &test_error));
    assert_ok(
        taut_tiler_write(tiler, name, &(taut_write_options){.replace = true}, NULL, &test_error));
    taut_tiler_free(tiler);
    taut_terrain_free(terrain);
    taut_map_free(map);
    taut_map_free(points);
}

static bool are_same_numbers(const double *a, const double *b, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (a[i] != b[i] && !(isnan(a[i]) && isnan(b[i])))
            return false;
    return true;
}

static void assert_holds_the_sampler(const char *name) {
    taut_map *const expected = sampler(), *map;
    assert_ok(taut_map_read(name, &(taut_read_options){.layer = "things"}, &map, &test_error));
    char *const text = strdup(text_of(expected));
    assert_string_equal(text_of(map), text);
    free(text);
    assert_memory_equal(map->points.items, expected->points.items,
                        map->points.count * sizeof(taut_point));
    assert_true(map->z.count == map->points.count &&
                are_same_numbers(map->z.items, expected->z.items, map->z.count));
    assert_true(map->m.count == map->points.count &&
                are_same_numbers(map->m.items, expected->m.items, map->m.count));
    assert_int_equal(map->text.count, expected->text.count);
    assert_memory_equal(map->text.items, expected->text.items, map->text.count);
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++) {
        const taut_field field = taut_map_field(map, i);
        assert_string_equal(field.name, FIELDS[i].name);
        assert_true(field.type == FIELDS[i].type && field.width == FIELDS[i].width &&
                    field.decimals == FIELDS[i].decimals);
    }
    taut_map_free(map);
    taut_map_free(expected);
}

static uint8_t *bytes_of(const char *name, size_t *size) {
    static uint8_t buffers[2][1 << 18];
    static int turn;
    FILE *const file = fopen(name, "rb");
    require(file, "cannot open %s", name);
    *size = fread(buffers[turn ^= 1], 1, sizeof *buffers, file);
    fclose(file);
    return buffers[turn];
}

TEST(everything_comes_back_and_threads_change_no_byte) {
    size_t size, other_size;
    write_sampler(path, 1);
    assert_holds_the_sampler(path);
    const uint8_t *const first = bytes_of(path, &size);
    write_sampler(path, 3);
    const uint8_t *const second = bytes_of(path, &other_size);
    assert_int_equal(size, other_size);
    assert_memory_equal(first, second, size);
    taut_map *map;
    assert_int_equal(taut_map_read(path, NULL, &map, &test_error), TAUT_ERROR_INPUT);
    assert_says("things");
}

TEST(a_file_of_version_1_opens_whole) {
    assert_holds_the_sampler(version_1);
    taut_map *contours;
    assert_ok(
        taut_map_read(version_1, &(taut_read_options){.layer = "terrain"}, &contours, &test_error));
    assert_int_equal(taut_map_point_count(contours), 18);
    assert_string_equal(taut_map_value(contours, 1, 2), "1");
    taut_map_free(contours);
    taut_tiles *tiles;
    taut_excerpt *excerpt;
    assert_ok(taut_tiles_open(version_1, &tiles, &test_error));
    taut_excerpt_options options = taut_excerpt_defaults();
    options.tolerance = 0.5;
    assert_ok(taut_tiles_excerpt(tiles, &options, &excerpt, &test_error));
    const taut_excerpt_layer *const layer = taut_excerpt_layer_at(excerpt, 1);
    assert_int_equal(taut_map_part_count(layer->map, 0), 2);
    assert_int_equal(layer->dot_count, 1);
    assert_near(layer->dots[0].x, 21.5, 0);
    assert_int_equal(taut_map_point_count(taut_excerpt_control_points(excerpt)), 2);
    taut_excerpt_free(excerpt);
    taut_tiles_free(tiles);
}

// One bit for each feature that the excerpt has.
static int shown_under(taut_tiles *tiles, const char *condition) {
    taut_excerpt *excerpt;
    assert_ok(taut_tiles_filter(tiles, condition, &test_error));
    assert_ok(taut_tiles_excerpt(tiles, NULL, &excerpt, &test_error));
    const taut_excerpt_layer *const layer = taut_excerpt_layer_at(excerpt, 1);
    int shown = 0;
    for (size_t i = 0; i < taut_map_feature_count(layer->map); i++)
        shown |= 1 << layer->features[i];
    taut_excerpt_free(excerpt);
    return shown;
}

TEST(a_filter_sees_fields_by_name_and_type_and_can_only_read) {
    taut_tiles *tiles;
    assert_ok(taut_tiles_open(version_1, &tiles, &test_error));
    assert_int_equal(shown_under(tiles, "count = 7"), 1);
    assert_int_equal(shown_under(tiles, "\"odd \"\"size\"\"\" > 2 -- a comment"), 2);
    assert_int_equal(shown_under(tiles, "wet AND seen < '2000'"), 8);
    assert_int_equal(shown_under(tiles, "NAME = '12' OR name LIKE 'IT''%'"), 10);
    assert_int_equal(shown_under(tiles, "elevation = 5"), 11); // Only the other layer has it.
    assert_int_equal(shown_under(tiles, NULL), 11);
    static const char *const refused[][2] = {
        {"size > 2", "no such column: size"},
        {"name = \"Åland\"", "single quotes"},
        {"1); DELETE FROM blocks; SELECT (1", "more than one condition"},
        {"name = ?", "more than one condition"},
        {"(WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n)",
         "not authorized"}};
    for (size_t i = 0; i < COUNT_OF(refused); i++) {
        assert_int_equal(taut_tiles_filter(tiles, refused[i][0], &test_error), TAUT_ERROR_ARGUMENT);
        assert_says(refused[i][1]);
    }
    taut_tiles_free(tiles);
}

static bool note_match(void *found, const taut_tile_row *row) {
    if (row && row->layer == 1)
        *(int *)found |= 1 << row->feature;
    return true;
}

TEST(search_takes_its_text_as_it_is) {
    static const struct {
        const char *text;
        int features;
    } cases[] = {{"LAND", 1}, {"'s 100%", 2}, {"%", 2}, {"12", 14}, {"' OR 1 --", 0}};
    taut_tiles *tiles;
    assert_ok(taut_tiles_open(version_1, &tiles, &test_error));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int found = 0;
        assert_ok(taut_tiles_search(tiles, cases[i].text, note_match, &found, &test_error));
        assert_int_equal(found, cases[i].features);
    }
    const taut_tile_row *row;
    assert_ok(taut_tiles_row(tiles, 1, 1, &row, &test_error));
    assert_string_equal(row->values[0], ROWS[1][0]);
    assert_true(row->box.x0 <= -1e-7 && row->box.x0 > -2e-7 && row->box.y1 == 7);
    assert_int_equal(taut_tiles_row(tiles, 1, 4, &row, &test_error), TAUT_ERROR_ARGUMENT);
    taut_tiles_free(tiles);
}

static void save(const uint8_t *bytes, size_t size) {
    FILE *const file = fopen(path, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && !fclose(file), "cannot write %s", path);
}

static void assert_refused_after(const char *change, const char *message) {
    size_t size;
    const uint8_t *const bytes = bytes_of(version_1, &size);
    save(bytes, size);
    sqlite3 *database;
    sqlite3_open(path, &database);
    assert_int_equal(sqlite3_exec(database, change, NULL, NULL, NULL), SQLITE_OK);
    if (strstr(change, "tiers")) // So that it is the directory that disagrees.
        assert_int_equal(taut_seal_head(database), SQLITE_OK);
    sqlite3_close(database);
    taut_map *map;
    assert_int_equal(
        taut_map_read(path, &(taut_read_options){.layer = "things"}, &map, &test_error),
        TAUT_ERROR_INPUT);
    assert_says(path);
    assert_says(message);
}

TEST(a_newer_version_or_a_lost_or_misplaced_block_is_refused) {
    assert_refused_after("PRAGMA user_version = 2", "version 2 of the format");
    assert_refused_after("PRAGMA application_id = 0", "not a tile file");
    assert_refused_after("DELETE FROM blocks WHERE id = 3", "block 3, of tier");
    assert_refused_after(
        "UPDATE blocks SET data = (SELECT data FROM blocks WHERE id = 2) WHERE id = 3", "block 3,");
    assert_refused_after("UPDATE tiers SET level_step = 2 WHERE tier = 0", "the directory");
    assert_refused_after("UPDATE tiers SET tolerance = 2 * tolerance, block_side = 2 * block_side",
                         "the directory");
    assert_refused_after("DELETE FROM features_1 WHERE feature = 2", "the attribute table");
    assert_refused_after("ALTER TABLE blocks RENAME TO b; CREATE VIEW blocks AS SELECT * FROM b",
                         "is damaged");
}

TEST(a_changed_value_or_name_is_refused) {
    assert_refused_after("UPDATE features_1 SET v2 = '1.51' WHERE feature = 0",
                         "the attribute table");
    assert_refused_after("UPDATE features_1 SET z = m", "the attribute table");
    assert_refused_after("UPDATE fields SET name = 'dry' WHERE name = 'wet'", "layers, fields");
    assert_refused_after("UPDATE levels SET elevation = '6'", "layers, fields");
}

TEST(no_damaged_byte_gives_another_map) {
    size_t size, refusals = 0;
    uint8_t *const bytes = bytes_of(version_1, &size);
    dice d = {1};
    for (size_t at = 0; at < size; at++) {
        if (!bytes[at] || roll(&d, 1000) >= SEEDS)
            continue;
        const uint8_t flip = 1 << roll(&d, 8);
        bytes[at] ^= flip;
        save(bytes, roll(&d, 50) ? size : at);
        bytes[at] ^= flip;
        taut_map *map;
        if (taut_map_read(path, &(taut_read_options){.layer = "things"}, &map, &test_error) ==
            TAUT_OK) {
            assert_holds_the_sampler(path);
        } else {
            assert_says(path);
            refusals++;
        }
        taut_map_free(map);
    }
    assert_true(refusals > SEEDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(everything_comes_back_and_threads_change_no_byte),
        cmocka_unit_test(a_file_of_version_1_opens_whole),
        cmocka_unit_test(a_filter_sees_fields_by_name_and_type_and_can_only_read),
        cmocka_unit_test(search_takes_its_text_as_it_is),
        cmocka_unit_test(a_newer_version_or_a_lost_or_misplaced_block_is_refused),
        cmocka_unit_test(a_changed_value_or_name_is_refused),
        cmocka_unit_test(no_damaged_byte_gives_another_map),
    };
    snprintf(version_1, sizeof version_1, "%.*s/../data/version-1.taut",
             (int)(strrchr(__FILE__, '/') - __FILE__), __FILE__);
    if (!mkdtemp(folder))
        return 1;
    snprintf(path, sizeof path, "%s/a.taut", folder);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    remove(path);
    return failed || rmdir(folder);
}
