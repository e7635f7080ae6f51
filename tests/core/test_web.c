// Whole web maps: where things land, and what each zoom level shows.
#include "io/crs.h"
#include "io/pmtiles.h"
#include "support/maps.h"
#include "support/web_reader.h"

#include <unistd.h>

static const double FULL_AREA = 4224.0 * 4224, PI = 3.14159265358979323846;

static char folder[] = "/tmp/taut-test-XXXXXX", source[64], output[64];
static taut_error last_warning;

static void note(void *context, const char *message) {
    (void)context;
    snprintf(last_warning.message, sizeof last_warning.message, "%s", message);
}

static taut_map *in_crs(const char *crs, taut_map *map) {
    assert_ok(taut_crs_from_name(crs, map, &test_error));
    return map;
}

// Frees the maps, of which all but the first may be NULL.
static void make_source(taut_map *first, taut_map *second, taut_map *control_points) {
    const taut_tile_options options = taut_tile_defaults();
    taut_map *const maps[] = {first, second, control_points};
    taut_tiler *tiler;
    assert_ok(taut_tiler_create(&options, &tiler, &test_error));
    for (size_t i = 0; i < 3; i++)
        if (maps[i])
            assert_ok(taut_tiler_add_map(
                tiler, maps[i], i < 2 ? TAUT_LAYER_MAP : TAUT_LAYER_CONTROL_POINTS, &test_error));
    assert_ok(
        taut_tiler_write(tiler, source, &(taut_write_options){.replace = true}, NULL, &test_error));
    taut_tiler_free(tiler);
    for (size_t i = 0; i < 3; i++)
        taut_map_free(maps[i]);
}

static taut_status try_to_write(uint32_t threads, size_t megabytes, taut_tile_report *report) {
    taut_tile_options options = taut_tile_defaults();
    options.threads = threads;
    options.memory = megabytes << 20;
    options.warn = note;
    last_warning.message[0] = '\0';
    unlink(output);
    return taut_pmtiles_write(source, output, NULL, &options, report, &test_error);
}

static web_archive write_with(uint32_t threads, size_t megabytes) {
    taut_tile_report report;
    assert_ok(try_to_write(threads, megabytes, &report));
    const web_archive a = read_archive(fopen(output, "rb"));
    assert_int_equal(report.blocks, a.tile_count);
    assert_int_equal(report.bytes, a.file.end - a.file.at);
    assert_int_equal(report.tiers, a.most_zoom - a.least_zoom + 1);
    return a;
}

static web_archive archive_of(const char *crs, const char *text) {
    make_source(in_crs(crs, map_of(text)), NULL, NULL);
    return write_with(0, 1024);
}

// In tiles.
static taut_point position(int zoom, double longitude, double latitude) {
    return (taut_point){ldexp((longitude + 180) / 360, zoom),
                        ldexp(1 - log(tan(PI / 4 + latitude * PI / 360)) / PI, zoom - 1)};
}

static web_tile tile_at(const web_archive *a, int zoom, taut_point p) {
    return read_tile(find_tile(a, tile_id(zoom, (uint64_t)p.x, (uint64_t)p.y)));
}

// From a place to the feature with that id in the place's tile, in steps of the grid.
static double distance_to(const web_archive *a, int zoom, double longitude, double latitude,
                          int64_t id) {
    const taut_point p = position(zoom, longitude, latitude);
    web_tile tile = tile_at(a, zoom, p);
    GEOSGeometry *const point =
        GEOSGeom_createPointFromXY(fmod(p.x, 1) * 4096, fmod(p.y, 1) * 4096);
    double distance = INFINITY;
    for (size_t i = 0; i < tile.count; i++)
        if (tile.features[i].id == id)
            GEOSDistance(tile.features[i].geometry, point, &distance);
    GEOSGeom_destroy(point);
    free_tile(&tile);
    return distance;
}

// At every zoom level.
static void assert_filled(const web_archive *a, double longitude, double latitude, bool is_filled) {
    for (int zoom = 0; zoom <= a->most_zoom; zoom++)
        require((distance_to(a, zoom, longitude, latitude, 0) == 0) == is_filled,
                "(%g, %g) is wrong at zoom level %d", longitude, latitude, zoom);
}

TEST(points_land_where_they_belong) {
    const struct {
        const char *crs, *text;
        double longitude, latitude;
    } cases[] = {
        {"EPSG:4326", "P 13.4 52.5 | P 14 53", 13.4, 52.5},
        {"EPSG:4326", "P 286 -40.7", -74, -40.7},
        {"EPSG:32633", "P 500000 0 | P 510000 9000", 15, 0},
        {"EPSG:3857", "P -10018754.171395 8399737.889818", -90, 60},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        web_archive a = archive_of(cases[i].crs, cases[i].text);
        assert_in_range(a.most_zoom, 14, 20);
        assert_true(distance_to(&a, a.most_zoom, cases[i].longitude, cases[i].latitude, 0) < 0.71);
        assert_near(a.west, cases[i].longitude, 1e-4);
        assert_near(a.south, cases[i].latitude, 1e-4);
        assert_true(a.west < a.east && a.south < a.north);
        assert_string_equal(last_warning.message, "");
        free_archive(&a);
    }
}

TEST(a_straight_line_bends_as_mercator_bends_it) {
    web_archive a = archive_of("EPSG:4326", "L -70 -70, 70 70");
    for (int zoom = 0; zoom <= a.most_zoom; zoom++)
        for (int degrees = -69; degrees < 70; degrees += 7)
            assert_true(distance_to(&a, zoom, degrees, degrees, 0) < 1);
    free_archive(&a);
}

TEST(a_polygon_goes_on_across_the_antimeridian) {
    const char *const cases[][2] = {
        {"EPSG:4326", "S 170 -20, 190 -20, 190 -10, 170 -10"},
        {"EPSG:4326",
         "S 170 -20, 180 -20, 180 -10, 170 -10; S -180 -20, -170 -20, -170 -10, -180 -10"},
        {"EPSG:3832", "S 2226000 -2258000, 4453000 -2258000, 4453000 -1111000, 2226000 -1111000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        web_archive a = archive_of(cases[i][0], cases[i][1]);
        assert_filled(&a, 179.9, -15, true);
        assert_filled(&a, -171, -15, true);
        assert_filled(&a, -169, -15, false);
        assert_filled(&a, 0, -15, false);
        web_tile tile = tile_at(&a, 3, position(3, 179, -15));
        require(tile.count == 1, "%zu features", tile.count);
        assert_int_equal(GEOSGetNumGeometries(tile.features[0].geometry), 1); // So no seam shows.
        assert_true(i == 1 || fabs(a.longitude) > 179);
        free_tile(&tile);
        free_archive(&a);
    }
}

TEST(a_polygon_round_a_pole_fills_the_edge_of_the_world) {
    const char *const cases[][2] = {
        {"EPSG:4326", "S -180 -90, 180 -90, 180 -72, -180 -72"},
        {"EPSG:3031", "S -2e6 -1.9e6, 2e6 -2e6, 2.1e6 2e6, -2e6 2e6"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        web_archive a = archive_of(cases[i][0], cases[i][1]);
        for (int longitude = -179; longitude < 180; longitude += 51) {
            assert_filled(&a, longitude, -85, true);
            assert_filled(&a, longitude, -74, true);
            assert_filled(&a, longitude, -62, false);
        }
        web_tile tile = tile_at(&a, 0, (taut_point){0, 0});
        check_coverage(&tile);
        assert_int_equal(GEOSGetNumGeometries(tile.features[0].geometry), 1);
        free_tile(&tile);
        free_archive(&a);
    }
}

// Wavy rings, each the hole of one feature and the shell of the next, in a sea that is all round.
static taut_map *nested_regions(double x, double y, double radius) {
    enum { RINGS = 5, POINTS = 300 };
    taut_map *const map = map_of("S -180 -90, 180 -90, 180 90, -180 90");
    dice d = {7};
    for (int r = 0; r < RINGS; r++) {
        taut_point ring[POINTS];
        for (int i = 0; i < POINTS; i++) {
            const double angle = 2 * PI * i / POINTS,
                         reach =
                             1 + 0.2 * sin(9 * angle) - 0.004 * r * r + roll_between(&d, 0, 0.003);
            ring[i] =
                (taut_point){x + radius * reach * cos(angle), y + radius * reach * sin(angle)};
        }
        add_part(map, TAUT_PART_HOLE, ring, POINTS);
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        add_part(map, TAUT_PART_SHELL, ring, POINTS);
    }
    return in_crs("EPSG:4326", map);
}

TEST(no_tile_of_a_coverage_has_a_crack_and_the_inside_is_runs) {
    make_source(nested_regions(0.1, 41, 0.5), NULL, NULL);
    web_archive a = write_with(0, 1024);
    assert_in_range(a.most_zoom, 5, 9);
    assert_int_equal(a.tile_count, tile_id(a.most_zoom + 1, 0, 0));
    assert_true(a.entry_count < a.tile_count / 5);
    for (const web_entry *e = a.entries; e < a.entries + a.entry_count; e++) {
        web_tile tile = read_tile(part_of(a.data, e->offset, e->size));
        assert_near(check_coverage(&tile), FULL_AREA, 0);
        free_tile(&tile);
    }
    for (int zoom = 0; zoom <= a.most_zoom; zoom++) {
        assert_near(distance_to(&a, zoom, 0.1, 41, 5), 0, 0);
        assert_near(distance_to(&a, zoom, -100, -44, 0), 0, 0);
    }
    free_archive(&a);
}

TEST(a_large_polygon_limits_the_depth) {
    make_source(in_crs("EPSG:4326", map_of("S -180 -90, 180 -90, 180 90, -180 90")),
                in_crs("EPSG:4326", map_of("P 1 44")), NULL);
    web_archive a = write_with(0, 1024);
    assert_in_range(a.tile_count, 1e6, 1e8);
    assert_in_range(a.file.end - a.file.at, 1, 40000);
    free_archive(&a);
}

TEST(threads_and_memory_change_no_byte) {
    make_source(nested_regions(0.1, 41, 2), NULL, NULL);
    web_archive alone = write_with(1, 80), together = write_with(3, 4096);
    assert_int_equal(alone.file.end - alone.file.at, together.file.end - together.file.at);
    assert_memory_equal(alone.file.at, together.file.at, alone.file.end - alone.file.at);
    free_archive(&alone);
    free_archive(&together);
}

TEST(each_level_is_within_a_pixel_and_the_deepest_has_every_vertex) {
    enum { POINTS = 400 };
    taut_point walk[POINTS];
    dice d = {3};
    for (int i = 0; i < POINTS; i++)
        walk[i] =
            (taut_point){20 + 0.01 * i, (i ? walk[i - 1].y : 55) + roll_between(&d, -.02, .02)};
    taut_map *const map = map_of("L 0 50, 1 50");
    add_part(map, TAUT_PART_LINE, walk, POINTS);
    make_source(in_crs("EPSG:4326", map), NULL, NULL);
    web_archive a = write_with(0, 1024);
    for (int zoom = 0; zoom <= a.most_zoom; zoom++) {
        double farthest = 0;
        for (int i = 0; i < POINTS; i++)
            farthest = fmax(farthest, distance_to(&a, zoom, walk[i].x, walk[i].y, 0));
        require(zoom == a.most_zoom ? farthest < 0.71 : farthest < 9 && (farthest > 1 || zoom > 4),
                "zoom level %d strays %g steps", zoom, farthest);
    }
    free_archive(&a);
}

static size_t count_in(const web_archive *a, int zoom, taut_point p, const char *layer) {
    web_tile tile = tile_at(a, zoom, position(zoom, p.x, p.y));
    size_t count = 0;
    for (size_t i = 0; i < tile.count; i++)
        count += !strcmp(tile.features[i].layer, layer);
    free_tile(&tile);
    return count;
}

static taut_map *named(const char *name, const char *text) {
    taut_map *const map = map_of(text);
    free(map->name);
    map->name = strdup(name);
    return in_crs("EPSG:4326", map);
}

TEST(specks_are_dots_until_they_show_and_control_points_stay_out) {
    make_source(named("land", "S 5 5, 9 5, 9 9 | S 30 30, 30.05 30, 30.05 30.05"),
                named("land", "L 5 4, 9 4"), named("towns", "P 6 4.5 | P -100 -40"));
    web_archive a = write_with(0, 1024);
    const taut_point islet = {30.03, 30.01};
    assert_int_equal(count_in(&a, 0, islet, "land"), 1);
    assert_int_equal(count_in(&a, 0, islet, "land_2"), 1);
    assert_int_equal(count_in(&a, 0, islet, "land_dots"), 1);
    assert_int_equal(count_in(&a, a.most_zoom, islet, "land_dots"), 0);
    assert_near(distance_to(&a, a.most_zoom, islet.x, islet.y, 1), 0, 0);
    assert_int_equal(count_in(&a, 0, islet, "towns"), 0);
    assert_near(a.west, 5, 0.01);
    assert_non_null(strstr(a.metadata, "\"vector_layers\":[{\"id\":\"land\",\"minzoom\":0,"));
    assert_non_null(strstr(a.metadata, "\"land_dots\""));
    assert_null(strstr(a.metadata, "towns"));
    free_archive(&a);
}

// Counts the heights of the contours in the tile that holds a place.
static size_t count_levels(const web_archive *a, int zoom, taut_point p) {
    web_tile tile = tile_at(a, zoom, position(zoom, p.x, p.y));
    uint64_t seen = 0;
    for (size_t i = 0; i < tile.count; i++) {
        assert_memory_equal(tile.features[i].values, "elevation=", 10);
        seen |= (uint64_t)1 << lround(strtod(tile.features[i].values + 10, NULL));
    }
    free_tile(&tile);
    return __builtin_popcountll(seen);
}

// A cone, and far from it a knoll that only the deepest levels show.
TEST(contours_have_fewer_levels_from_afar_and_all_from_near) {
    enum { COLUMNS = 400, ROWS = 60 };
    static float z[ROWS][COLUMNS];
    for (int y = 0; y < ROWS; y++)
        for (int x = 0; x < COLUMNS; x++)
            z[y][x] = fmax(1.5, 55.5 - 2 * hypot(x - 30, y - 30));
    z[30][390] = 2.5F;
    taut_terrain *terrain;
    const taut_raster_grid grid = {COLUMNS, ROWS, {10, 10}, {0.001, 0}, {0, -0.001}};
    assert_ok(taut_terrain_from_grid(&grid, z[0], &terrain, &test_error));
    taut_contour_options levels = taut_contour_defaults();
    levels.interval = 1;
    const taut_tile_options options = taut_tile_defaults();
    taut_map *const placed = named("posts", "P 10 10");
    taut_tiler *tiler;
    assert_ok(taut_tiler_create(&options, &tiler, &test_error));
    assert_ok(taut_tiler_add_terrain(tiler, terrain, &levels, &test_error));
    assert_ok(taut_tiler_add_map(tiler, placed, TAUT_LAYER_CONTROL_POINTS, &test_error));
    assert_ok(
        taut_tiler_write(tiler, source, &(taut_write_options){.replace = true}, NULL, &test_error));
    web_archive a = write_with(0, 1024);
    const taut_point peak = {10.0305, 9.9695}, knoll = {10.3905, 9.9695};
    assert_in_range(count_levels(&a, 7, peak), 1, 12);
    assert_in_range(count_levels(&a, a.most_zoom, knoll), 1, 1);
    assert_in_range(count_levels(&a, 13, peak), 40, 54);
    free_archive(&a);
    taut_tiler_free(tiler);
    taut_map_free(placed);
    taut_terrain_free(terrain);
}

TEST(what_cannot_be_shown_gets_a_warning_or_an_error) {
    web_archive a = archive_of("EPSG:4326", "L 0 80, 9 87, 19 80");
    assert_non_null(strstr(last_warning.message, "latitude 85.05"));
    free_archive(&a);
    const taut_tile_options options = taut_tile_defaults();
    assert_int_equal(taut_pmtiles_write(source, output, NULL, &options, NULL, &test_error),
                     TAUT_ERROR_OUTPUT);
    const char *const cases[][3] = {{NULL, "L 0 0, 9 9", "coordinate system is unknown"},
                                    {"EPSG:4326", "L 0 0, 5e5 5e6", "not the degrees"},
                                    {"EPSG:4326", "L 0 87, 9 88", "nothing between latitudes"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        taut_map *const map = map_of(cases[i][1]);
        make_source(cases[i][0] ? in_crs(cases[i][0], map) : map, NULL, NULL);
        assert_int_equal(try_to_write(0, 1024, NULL), TAUT_ERROR_INPUT);
        assert_says(cases[i][2]);
        assert_int_equal(access(output, F_OK), -1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_land_where_they_belong),
        cmocka_unit_test(a_straight_line_bends_as_mercator_bends_it),
        cmocka_unit_test(a_polygon_goes_on_across_the_antimeridian),
        cmocka_unit_test(a_polygon_round_a_pole_fills_the_edge_of_the_world),
        cmocka_unit_test(no_tile_of_a_coverage_has_a_crack_and_the_inside_is_runs),
        cmocka_unit_test(a_large_polygon_limits_the_depth),
        cmocka_unit_test(threads_and_memory_change_no_byte),
        cmocka_unit_test(each_level_is_within_a_pixel_and_the_deepest_has_every_vertex),
        cmocka_unit_test(specks_are_dots_until_they_show_and_control_points_stay_out),
        cmocka_unit_test(contours_have_fewer_levels_from_afar_and_all_from_near),
        cmocka_unit_test(what_cannot_be_shown_gets_a_warning_or_an_error),
    };
    if (!mkdtemp(folder))
        return 1;
    snprintf(source, sizeof source, "%s/map.taut", folder);
    snprintf(output, sizeof output, "%s/map.pmtiles", folder);
    initGEOS(NULL, NULL);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    finishGEOS();
    unlink(source);
    unlink(output);
    return rmdir(folder) != 0 || failures; // Nothing else may have been left in it.
}
