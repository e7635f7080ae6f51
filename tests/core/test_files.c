// Works in the current folder, on files whose names start with "files-".
#include "io/crs.h"
#include "support/maps.h"

#include <stdio.h>
#include <unistd.h>

#include <shapefil.h>

static const taut_write_options REPLACING = {.replace = true};

static const char UTM[] =
    "PROJCS[\"WGS_1984_UTM_Zone_33N\",GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_"
    "1984\",6378137,298.257223563]],"
    "PRIMEM[\"Greenwich\",0],UNIT[\"Degree\",0.0174532925199433]],PROJECTION[\"Transverse_"
    "Mercator\"],PARAMETER[\"False_Easting\",500000],"
    "PARAMETER[\"False_Northing\",0],PARAMETER[\"Central_Meridian\",15],PARAMETER[\"Scale_Factor\","
    "0.9996],PARAMETER[\"Latitude_Of_Origin\",0],UNIT[\"Meter\",1]]";

static taut_map *read_map(const char *path) {
    taut_map *map;
    assert_ok(taut_map_read(path, NULL, &map, &test_error));
    return map;
}

static void put_file(const char *path, const char *text) {
    assert_ok(taut_file_write(path, text, strlen(text), &REPLACING, &test_error));
}

static void assert_refused(const char *path, const char *reason) {
    taut_map *map;
    require(taut_map_read(path, NULL, &map, &test_error) == TAUT_ERROR_INPUT, "%s is accepted",
            path);
    assert_null(map);
    assert_says(path);
    assert_says(reason);
    assert_null(strchr(test_error.message, '\n'));
}

static const taut_field FIELDS[] = {{"name", TAUT_FIELD_TEXT, 30, 0},
                                    {"people", TAUT_FIELD_INTEGER, 18, 0},
                                    {"area", TAUT_FIELD_REAL, 8, 2},
                                    {"since", TAUT_FIELD_DATE, 0, 0}};
static const char *const ROWS[][4] = {{"México \"國\"", "9007199254740993", "12.25", "2024-02-29"},
                                      {NULL, NULL, NULL, NULL}};
static const taut_point ROAD[] = {
    {0.1, 500000.00000000006}, {1.0 / 3, 2e-7}, {179.99999999999997, -1}};

static void write_roads(const char *path) {
    taut_map *map;
    assert_ok(taut_map_create("roads", &map, &test_error));
    assert_ok(taut_crs_from_prj(UTM, map, &test_error));
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        assert_ok(taut_map_add_field(map, &FIELDS[i], &test_error));
    for (size_t i = 0; i < COUNT_OF(ROWS); i++) {
        assert_ok(taut_map_add_feature(map, ROWS[i], &test_error));
        assert_ok(taut_map_add_part(map,
                                    &(taut_part){TAUT_PART_LINE, 3, ROAD, (const double[]){5, 6, 7},
                                                 (const double[]){0, 4, 10}},
                                    &test_error));
    }
    assert_ok(taut_map_write(map, path, &REPLACING, &test_error));
    taut_map_free(map);
}

TEST(each_format_keeps_coordinates_attributes_and_the_coordinate_system) {
    const char *const paths[] = {"files-roads.geojson", "files-roads.shp", "files-roads.gpkg",
                                 "files-roads.fgb"};
    for (size_t p = 0; p < COUNT_OF(paths); p++) {
        write_roads(paths[p]);
        taut_map *const map = read_map(paths[p]);
        assert_int_equal(taut_map_feature_count(map), 2);
        const taut_part part = taut_map_part(map, 1, 0);
        assert_memory_equal(part.points, ROAD, sizeof ROAD);
        assert_true(part.z && part.z[2] == 7);
        assert_true(p == 0 || (part.m && part.m[2] == 10));
        for (size_t field = 0; field < COUNT_OF(FIELDS); field++) {
            assert_string_equal(taut_map_field(map, field).name, FIELDS[field].name);
            require(taut_map_field(map, field).type == FIELDS[field].type,
                    "%s changes the type of %s", paths[p], FIELDS[field].name);
            assert_string_equal(taut_map_value(map, 0, field), ROWS[0][field]);
            assert_null(taut_map_value(map, 1, field));
        }
        assert_non_null(strstr(taut_map_crs(map).name, "UTM zone 33N"));
        assert_near(taut_map_crs(map).metres_per_unit, 1, 0);
        taut_map_free(map);
    }
}

TEST(geojson_keeps_every_kind_of_geometry_and_value) {
    const char *const shapes = "P 1 2 | P 1 2; P 3 4 |  | S 0 0, 9 0, 9 9, 0 0; H 6 2, 8 4, 8 2, 6 "
                               "2; S 20 0, 29 0, 29 9, 20 0 | P 5 5; L 0 0, 1 1";
    taut_map *map = map_of(shapes);
    assert_ok(taut_map_write(map, "files-kinds.geojson", &REPLACING, &test_error));
    taut_map_free(map);
    map = read_map("files-kinds.geojson");
    assert_string_equal(text_of(map), shapes);
    taut_map_free(map);

    put_file("files-values.geojson",
             "{\"type\":\"Feature\",\"geometry\":null,\"properties\":{\"a\":true,\"b\":[1,2],\"c\":"
             "[\"x\\n\"],\"d\":\"2020-01-02T03:04:05+01:00\",\"e\":0.1}}");
    const char *const values[] = {"true", "[1,2]", "[\"x\\u000a\"]", "2020-01-02T03:04:05+01:00",
                                  "0.1"};
    for (int round = 0; round < 2; round++) {
        map = read_map("files-values.geojson");
        for (size_t i = 0; i < COUNT_OF(values); i++)
            assert_string_equal(taut_map_value(map, 0, i), values[i]);
        assert_ok(taut_map_write(map, "files-values.geojson", &REPLACING, &test_error));
        taut_map_free(map);
    }
}

// Two triangles a record, written as they are given.
static void write_raw(const char *stem, int type, const double *x, const double *y,
                      const char *name) {
    SHPHandle shp = SHPCreate(stem, type);
    DBFHandle dbf = DBFCreate(stem);
    DBFAddField(dbf, "name", FTString, 12, 0);
    for (int record = 0; record < 2; record++) {
        SHPObject *const shape =
            SHPCreateObject(type, -1, 2, (const int[]){0, 3}, NULL, 6, x, y, NULL, NULL);
        SHPWriteObject(shp, -1, shape);
        SHPDestroyObject(shape);
        DBFWriteStringAttribute(dbf, record, 0, name);
    }
    DBFMarkRecordDeleted(dbf, 0, true);
    SHPClose(shp);
    DBFClose(dbf);
}

static const double XS[] = {6, 8, 8, 0, 9, 9}, YS[] = {2, 2, 4, 0, 0, 9};

TEST(a_shapefile_is_read_as_it_was_meant) {
    write_raw("files-raw", SHPT_POLYGON, XS, YS, "M\xE9xico");
    unlink("files-raw.shx");
    assert_int_equal(rename("files-raw.dbf", "files-raw.Dbf"), 0);
    taut_map *map = read_map("files-raw.shp");
    assert_string_equal(text_of(map), "S 0 0, 9 0, 9 9, 0 0; H 6 2, 8 2, 8 4, 6 2");
    assert_string_equal(taut_map_value(map, 0, 0), "México");
    assert_null(taut_map_crs(map).wkt);
    assert_int_not_equal(access("files-raw.shx", F_OK), 0);
    taut_map_free(map);
}

TEST(text_is_read_in_its_code_page_or_refused) {
    static const struct {
        const char *label;
        uint8_t language;
        const char *name;
    } cases[] = {{"ANSI 1251\r\n", 0, "Mйxico"},
                 {"28591", 0, "México"},
                 {"20866", 0, "MИxico"},
                 {"System", 0, "México"},
                 {"ANSI", 201, "Mйxico"},
                 {"OEM", 0, "MΘxico"},
                 {"", 16, "MÚxico"},
                 {"", 4, "MÈxico"},
                 {"Western", 0, NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_raw("files-text", SHPT_POLYGON, XS, YS, "M\xE9xico");
        put_file("files-text.cpg", cases[i].label);
        FILE *const table = fopen("files-text.dbf", "r+b");
        assert_true(table && !fseek(table, 29, SEEK_SET) &&
                    fputc(cases[i].language, table) != EOF && !fclose(table));
        if (cases[i].name) {
            taut_map *const map = read_map("files-text.shp");
            assert_string_equal(taut_map_value(map, 0, 0), cases[i].name);
            taut_map_free(map);
        } else {
            assert_refused("files-text.shp", "names the encoding \"Western\"");
        }
    }
}

TEST(a_geojson_feature_of_another_type_is_refused_and_not_emptied) {
    const char *const members[] = {
        "\"type\":\"feature\",\"properties\":{\"a\":1},\"geometry\":null",
        "\"properties\":{\"a\":1},\"geometry\":null", "\"type\":\"Point\",\"coordinates\":[1,2]"};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        char text[200];
        snprintf(text, sizeof text, "{\"type\":\"FeatureCollection\",\"features\":[{%s}]}",
                 members[i]);
        put_file("files-odd.geojson", text);
        assert_refused("files-odd.geojson", "feature 1: all in the list of features");
    }
}

TEST(bad_input_gets_one_line_that_names_the_file) {
    assert_refused("files-absent.shp", "No such file");
    put_file("files-empty.shp", "");
    assert_refused("files-empty.shp", "empty");
    put_file("files-prose.shp", "not a map");
    assert_refused("files-prose.shp", "does not start as a shapefile");
    put_file("files-prose.gpkg", "not a map");
    assert_refused("files-prose.gpkg", "");
    write_raw("files-nan", SHPT_ARC, (const double[]){0, 1, NAN, 3, 4, 5}, YS, "");
    assert_refused("files-nan.shp", "record 2: (nan, 4)");
    write_raw("files-solid", SHPT_MULTIPATCH, XS, YS, "");
    assert_refused("files-solid.shp", "3D solid");
}

TEST(a_malformed_geojson_geometry_is_refused_and_not_dropped) {
    const char *const cases[][3] = {
        {"LineString", "[[0,0],[null,1],[2,2]]", "lacks a number"},
        {"LineString", "[[0,0],[],[2,2]]", "lacks a number"},
        {"Point", "[1,2,null]", "lacks a number"},
        {"Polygon", "[[[0,0],[9,9],[9,0],[0,0]],[[5,1],[6,1],[6],[5,1]]]", "lacks a number"},
        {"Polygon", "[[0,0],[1,1],[2,0],[0,0]]", "not nested as"},
        {"Line", "[[0,0],[1,1]]", "not one that GeoJSON has"},
        {"Point", "[null,null]", NULL},
        {"MultiLineString", "[[],[[0,0],[1,1]]]", NULL}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[400];
        snprintf(
            text, sizeof text,
            "{\"type\":\"FeatureCollection\",\"features\":[{\"type\":\"Feature\",\"geometry\":null,"
            "\"properties\":{\"a\":\"\\\"]\",\"geometry\":{\"coordinates\":[1]}}},\n{\"type\":"
            "\"Feature\","
            "\"geometry\":{\"coordinates\":%s,\"type\":\"%s\"}}]}",
            cases[i][1], cases[i][0]);
        put_file("files-odd.geojson", text);
        if (cases[i][2]) {
            assert_refused("files-odd.geojson", cases[i][2]);
            assert_says("line 2, feature 2: ");
        } else {
            taut_map_free(read_map("files-odd.geojson"));
        }
    }
}

TEST(maps_come_to_the_first_known_coordinate_system) {
    // ETRS89 is taken to be where WGS 84 is, so that map does not move.
    const char *const systems[] = {NULL, "EPSG:4326", "EPSG:3857", "EPSG:4258", NULL};
    const char *const points[] = {"P 5 5", "P 1 0", "P 111319.49079327357 0", "P 1 0", "P 7 7"};
    const double expected[] = {5, 1, 1, 1, 7};
    taut_map *maps[COUNT_OF(systems)];
    taut_crs common = {0};
    for (size_t i = 0; i < COUNT_OF(systems); i++) {
        bool moved;
        maps[i] = map_of(points[i]);
        if (systems[i])
            assert_ok(taut_crs_from_name(systems[i], maps[i], &test_error));
        assert_ok(taut_map_reconcile(maps[i], &common, &moved, &test_error));
        assert_int_equal(moved, i == 2);
        assert_near(taut_map_part(maps[i], 0, 0).points->x, expected[i], 1e-9);
        assert_ptr_equal(common.wkt, i ? taut_map_crs(maps[1]).wkt : NULL);
    }
    for (size_t i = 0; i < COUNT_OF(systems); i++)
        taut_map_free(maps[i]);
}

TEST(a_set_of_maps_appears_whole_or_not_at_all) {
    taut_map *const line = map_of("L 0 0, 1 1"), *const mixed = map_of("L 5 5, 6 6 | P 1 1");
    const char *const paths[] = {"files-first.geojson", "files-second.shp"};
    unlink(paths[0]);
    assert_int_equal(
        taut_maps_write((const taut_map *const[]){line, mixed}, paths, 2, &REPLACING, &test_error),
        TAUT_ERROR_OUTPUT);
    assert_says("files-second.shp: feature 2");
    assert_int_not_equal(access(paths[0], F_OK), 0);
    assert_ok(
        taut_maps_write((const taut_map *const[]){mixed, line}, paths, 2, &REPLACING, &test_error));
    assert_true(access(paths[0], F_OK) == 0 && access(paths[1], F_OK) == 0);
    taut_map_free(line);
    taut_map_free(mixed);
}

TEST(a_file_cut_off_anywhere_is_refused) {
    const char *const files[][2] = {
        {"files-cut.shp", "files-cut.shp"}, {"files-cut.shp", "files-cut.shx"},
        {"files-cut.shp", "files-cut.dbf"}, {"files-cut.geojson", "files-cut.geojson"},
        {"files-cut.fgb", "files-cut.fgb"}, {"files-cut.gpkg", "files-cut.gpkg"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        write_roads(files[i][0]);
        FILE *const file = fopen(files[i][1], "rb");
        fseek(file, 0, SEEK_END);
        const long size = ftell(file);
        fclose(file);
        for (long left = size - 2; left > 0; left -= 1 + size / 200) {
            assert_int_equal(truncate(files[i][1], left), 0);
            assert_refused(files[i][0], "");
        }
    }
}

TEST(a_failed_write_leaves_the_old_file) {
    taut_map *map = map_of("L 0 0, 1 1");
    assert_ok(taut_map_write(map, "files-old.shp", &REPLACING, &test_error));
    taut_map_free(map);
    map = map_of("L 5 5, 6 6 | P 1 1");
    assert_int_equal(taut_map_write(map, "files-old.shp", NULL, &test_error), TAUT_ERROR_OUTPUT);
    assert_says("files-old.shp: the file exists");
    assert_int_equal(taut_map_write(map, "files-old.shp", &REPLACING, &test_error),
                     TAUT_ERROR_OUTPUT);
    assert_int_equal(taut_map_write(map, "files-nowhere/new.geojson", NULL, &test_error),
                     TAUT_ERROR_OUTPUT);
    assert_says("folder");
    taut_map_free(map);
    map = read_map("files-old.shp");
    assert_string_equal(text_of(map), "L 0 0, 1 1");
    taut_map_free(map);
}

TEST(a_replaced_shapefile_loses_its_old_projection) {
    write_roads("files-again.shp");
    taut_map *map = map_of("L 0 0, 1 1");
    assert_ok(taut_map_write(map, "files-again.shp", &REPLACING, &test_error));
    taut_map_free(map);
    map = read_map("files-again.shp");
    assert_null(taut_map_crs(map).wkt);
    taut_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_format_keeps_coordinates_attributes_and_the_coordinate_system),
        cmocka_unit_test(geojson_keeps_every_kind_of_geometry_and_value),
        cmocka_unit_test(a_shapefile_is_read_as_it_was_meant),
        cmocka_unit_test(text_is_read_in_its_code_page_or_refused),
        cmocka_unit_test(a_geojson_feature_of_another_type_is_refused_and_not_emptied),
        cmocka_unit_test(bad_input_gets_one_line_that_names_the_file),
        cmocka_unit_test(a_malformed_geojson_geometry_is_refused_and_not_dropped),
        cmocka_unit_test(maps_come_to_the_first_known_coordinate_system),
        cmocka_unit_test(a_set_of_maps_appears_whole_or_not_at_all),
        cmocka_unit_test(a_file_cut_off_anywhere_is_refused),
        cmocka_unit_test(a_failed_write_leaves_the_old_file),
        cmocka_unit_test(a_replaced_shapefile_loses_its_old_projection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
