// GIS Cup text, TopoJSON and SVG. Works in the current folder, on files named "text-...".
#include "base/text.h"
#include "io/crs.h"
#include "support/maps.h"

#include <stdio.h>

static char warnings[4096];

static void note_warning(void *context, const char *message) {
    (void)context;
    snprintf(warnings + strlen(warnings), sizeof warnings - strlen(warnings), "%s\n", message);
}

static const taut_write_options WRITING = {.replace = true, .warn = note_warning};

static taut_map *read_text(const char *path, const char *text) {
    taut_map *map;
    if (text)
        assert_ok(taut_file_write(path, text, strlen(text), &WRITING, &test_error));
    assert_ok(taut_map_read(path, NULL, &map, &test_error));
    return map;
}

// Frees the map. The result lasts until the next call.
static const char *written(taut_map *map, const char *path) {
    static char text[16384];
    *warnings = '\0';
    assert_ok(taut_map_write(map, path, &WRITING, &test_error));
    taut_map_free(map);
    FILE *const file = fopen(path, "rb");
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

static void assert_has(const char *text, const char *piece) {
    require(strstr(text, piece), "%s\nlacks %s", text, piece);
}

static void assert_refused(const char *path, const char *text, const char *reason) {
    taut_map *map;
    assert_ok(taut_file_write(path, text, strlen(text), &WRITING, &test_error));
    assert_int_equal(taut_map_read(path, NULL, &map, &test_error), TAUT_ERROR_INPUT);
    assert_says(path);
    assert_says(reason);
}

#define RECORD(id, type, coordinates)                                                              \
    id ":<gml:" type " srsName=\"EPSG:54004\" xmlns:gml=\"http://www.opengis.net/gml\">"           \
       "<gml:coordinates decimal=\".\" cs=\",\" ts=\" \">" coordinates                             \
       "</gml:coordinates></gml:" type ">"
#define ROAD RECORD("12", "LineString", "-7984749.593824852,0.30000000000000004 1,2 ")
#define TOWN RECORD("3", "Point", "5,6 ")

TEST(giscup_is_known_by_content_and_written_as_it_was_read) {
    taut_map *const map = read_text("text-cup.shp", "\xEF\xBB\xBF\r\n\r\n" ROAD "\r\n \r\n" TOWN);
    assert_true(taut_map_part(map, 0, 0).points->x == -7984749.593824852);
    assert_string_equal(taut_map_value(map, 1, 0), "3");
    assert_has(taut_map_crs(map).name, "Mercator");
    assert_string_equal(written(map, "text-cup.txt"), ROAD "\n" TOWN "\n");
    assert_string_equal(warnings, "");
}

TEST(giscup_errors_name_the_line) {
    static const char *const cases[][2] = {
        {TOWN "\n\n" RECORD("4", "Point", "5,six "), "line 3: expected a pair of numbers"},
        {TOWN "\n" RECORD("4", "Point", "5,6,7 "), "line 2: expected a pair of numbers"},
        {TOWN "\n" RECORD("4", "Point", "5,6 7,8"), "line 2: a point has 2 positions"},
        {TOWN "\n" RECORD("4", "Point", "1e31,6"), "line 2: (1e+31, 6)"},
        {TOWN "\n" RECORD("4", "Polygon", "5,6"), "line 2: expected <gml:Point> or"},
        {TOWN "\nfour", "line 2: expected a whole number"},
        {TOWN TOWN, "line 1: expected the end of the line"},
        {TOWN "\n4:<gml:Point srsName='EPSG:3857'><gml:coordinates>1,2</gml:coordinates>"
              "</gml:Point>",
         "line 2: the srsName is \"EPSG:3857\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_refused("text-bad.txt", cases[i][0], cases[i][1]);
    char text[] = TOWN "\n" ROAD;
    for (size_t length = sizeof text - 2; length > sizeof TOWN; length--) {
        text[length] = '\0';
        assert_refused("text-bad.txt", text, "line 2: ");
    }
}

TEST(giscup_says_what_it_cannot_hold) {
    written(map_of("S 0 0, 9 0, 9 9; H 6 2, 8 2, 8 4 | "), "text-rings.txt");
    assert_has(warnings, "text-rings.txt: GIS Cup text has no place for polygons");
    assert_has(warnings, "several parts");
    taut_map *const map = read_text("text-rings.txt", NULL);
    assert_string_equal(text_of(map), "L 0 0, 9 0, 9 9, 0 0 | L 6 2, 8 2, 8 4, 6 2 | ");
    assert_string_equal(taut_map_value(map, 1, 0), "1");
    assert_string_equal(taut_map_value(map, 2, 0), "2");
    taut_map_free(map);
}

TEST(decimals_are_rounded_as_strtod_rounds_them) {
    dice d = {1};
    for (uint32_t i = 0; i < 400000; i++) {
        char text[40];
        snprintf(text, sizeof text, "%s%u.%06u%0*u%s", i % 2 ? "-" : "", roll(&d, 10000000),
                 roll(&d, 1000000), (int)roll(&d, 8), roll(&d, 1000), i % 5 ? "" : "E7");
        double value = 0;
        assert_ptr_equal(taut_parse_number(text, &value), text + strlen(text));
        require(value == strtod(text, NULL), "%s is read as %.17g", text, value);
    }
}

TEST(topojson_stores_a_shared_border_once_and_winds_shells_clockwise) {
    const char *const text = written(
        map_of("S 0 0, 4 0, 5 2, 4 4, 0 4 | S 5 2, 4 0, 9 0, 9 4, 4 4"), "text-pair.topojson");
    assert_has(text, "\n[[4,0],[5,2],[4,4]]");
    assert_null(strstr(strstr(text, "[5,2]") + 1, "[5,2]"));
    assert_null(strstr(text, "transform"));
    taut_map *const map = read_text("text-pair.topojson", NULL);
    assert_string_equal(text_of(map),
                        "S 4 0, 0 0, 0 4, 4 4, 5 2, 4 0 | S 4 0, 5 2, 4 4, 9 4, 9 0, 4 0");
    taut_map_free(map);
}

TEST(topojson_shares_an_arc_only_where_heights_agree) {
    static const taut_point points[] = {{0, 0}, {1, 1}, {2, 0}};
    static const double heights[][3] = {{1, 2, 3}, {1, 7, 3}, {1, 2, 3}};
    taut_map *map;
    assert_ok(taut_map_create("decks", &map, &test_error));
    for (size_t i = 0; i < COUNT_OF(heights); i++) {
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, 3, points, heights[i], NULL},
                                    &test_error));
    }
    assert_has(written(map, "text-decks.topojson"),
               "\"arcs\":[\n[[0,0,1],[1,1,2],[2,0,3]],\n[[0,0,1],[1,1,7],[2,0,3]]\n]");
    map = read_text("text-decks.topojson", NULL);
    for (size_t i = 0; i < COUNT_OF(heights); i++)
        assert_memory_equal(taut_map_part(map, i, 0).z, heights[i], sizeof heights[i]);
    taut_map_free(map);
}

// Each edge counts for a number of its own, whichever way it is run.
static double sum_of_edges(taut_part part) {
    double sum = 0;
    for (size_t i = 1; i < part.count; i++) {
        const taut_point a = part.points[i - 1], b = part.points[i];
        if (a.x != b.x || a.y != b.y)
            sum += (a.x * 101 + a.y + 7) * (b.x * 101 + b.y + 7);
    }
    return sum;
}

TEST(topojson_keeps_the_edges_of_tangled_maps) {
    dice d = {2};
    for (uint32_t round = 0; round < 200; round++) {
        taut_map *const map = random_grid_map(&d);
        assert_ok(taut_map_write(map, "text-grid.topojson", &WRITING, &test_error));
        taut_map *const back = read_text("text-grid.topojson", NULL);
        assert_int_equal(taut_map_feature_count(back), taut_map_feature_count(map));
        for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
            assert_int_equal(taut_map_part_count(back, feature), taut_map_part_count(map, feature));
            for (size_t i = 0; i < taut_map_part_count(map, feature); i++)
                assert_near(sum_of_edges(taut_map_part(back, feature, i)),
                            sum_of_edges(taut_map_part(map, feature, i)), 1e-6);
        }
        taut_map_free(map);
        taut_map_free(back);
    }
}

#define TOPOLOGY(objects)                                                                          \
    "{\"type\":\"Topology\", \"arcs\":[ [[0,0],[2,4]], [[6,0],[-4,4]] ],\n"                        \
    "\"transform\":{\"scale\":[0.5,2],\"translate\":[10,20]},\"objects\":{" objects "}}"
#define PATH(name, arcs) "\"" name "\":{\"type\":\"LineString\",\"id\":48,\"arcs\":" arcs "}"

TEST(quantised_topojson_is_read_with_its_ids_and_layers) {
    taut_map *map = read_text("text-quantised.json", TOPOLOGY(PATH("a", "[0, -2]")));
    assert_string_equal(text_of(map), "L 10 20, 11 28, 13 20");
    assert_string_equal(taut_map_value(map, 0, 0), "48");
    taut_map_free(map);
    assert_refused(
        "text-two.topojson",
        TOPOLOGY("\"town\":{\"type\":\"Point\",\"coordinates\":[2,1]}," PATH("b", "[0]")),
        "pick one of town, b with `layer`");
    assert_ok(taut_map_read("text-two.topojson", &(taut_read_options){.layer = "town"}, &map,
                            &test_error));
    assert_string_equal(text_of(map), "P 11 22");
    taut_map_free(map);
    assert_refused("text-bad.topojson", TOPOLOGY(PATH("a", "[2]")), "feature 1: it names an arc");
    assert_refused("text-bad.topojson", TOPOLOGY(PATH("a", "[[0]]")),
                   "feature 1: the coordinates are not nested");
    assert_refused("text-bad.topojson", "{\"type\":\"Topology\",\"arcs\":[[[0,", "cut off");
}

TEST(svg_flips_y_and_keeps_holes_and_every_digit) {
    const char *const text = written(
        map_of("S 0 0, 0 49, 98 0; H 1 1, 1 2.0000000000000004, 2 1 | L 3 4, 5 6 | P 7 8 | "),
        "text-map.svg");
    assert_has(text, "width=\"1000\" height=\"510\" viewBox=\"-1 -50 100 51\"");
    assert_has(text, "<path d=\"M0,0L98,0 0,-49ZM1,-1L1,-2.0000000000000004 2,-1Z\"/>\n"
                     "<path fill=\"none\" d=\"M3,-4L5,-6\"/>\n<circle cx=\"7\" cy=\"-8\"");
    assert_has(text, "<g></g>\n</g>\n</svg>\n");
}

TEST(svg_brings_a_small_far_map_near_zero) {
    const char *const text =
        written(map_of("L 500000 6000000, 500000.25 6000000.125"), "text-far.svg");
    assert_has(text, "data-origin=\"500000 6000000\" data-scale=\"2048\"");
    assert_has(text, "d=\"M0,0L512,-256\"");
}

TEST(svg_escapes_attributes) {
    taut_map *map;
    assert_ok(taut_map_create("names", &map, &test_error));
    assert_ok(taut_map_add_field(map, &(taut_field){.name = "Full \"name"}, &test_error));
    assert_ok(taut_map_add_feature(map, (const char *const[]){"<é & \"b\">\n\x01"}, &test_error));
    assert_has(written(map, "text-names.svg"),
               " data-full.20.22name=\"&#60;é &#38; &#34;b&#34;&#62;&#10;\xEF\xBF\xBD\"");
}

TEST(geojson_names_no_crs_for_the_wgs84_of_a_prj) {
    taut_map *const map = map_of("P 1 2");
    assert_ok(
        taut_crs_from_prj("GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\","
                          "6378137,298.257223563]],PRIMEM[\"Greenwich\",0],"
                          "UNIT[\"Degree\",0.017453292519943295]]",
                          map, &test_error));
    assert_null(strstr(written(map, "text-plain.geojson"), "crs"));
    assert_string_equal(warnings, "");
}

#define FEATURE(id, properties)                                                                    \
    "{\"type\":\"Feature\",\"id\":" id ",\"geometry\":null,\"properties\":{" properties "}}"
#define COLLECTION(features) "{\"type\":\"FeatureCollection\",\"features\":[" features "]}"

TEST(geojson_ids_become_a_field) {
    const char *const text =
        written(read_text("text-ids.geojson",
                          COLLECTION(FEATURE("48", "\"a\":\"x\"") "," FEATURE("6", ""))),
                "text-ids.geojson");
    assert_has(text, "{\"a\":\"x\",\"id\":48}");
    assert_has(text, "{\"a\":null,\"id\":6}");
    taut_map *const map = read_text("text-ids.geojson", NULL);
    assert_int_equal(taut_map_field_count(map), 2);
    taut_map_free(map);
}

TEST(geojson_dates_keep_their_spelling) {
    const char *const text =
        COLLECTION(FEATURE("0", "\"a\":\"2020/01/02\",\"b\":\"2020-01-02T03:04:05.123456Z\""));
    taut_map *const map = read_text("text-dates.geojson", text);
    assert_int_equal(taut_map_field(map, 0).type, TAUT_FIELD_TEXT);
    assert_int_equal(taut_map_field(map, 1).type, TAUT_FIELD_DATETIME);
    assert_has(written(map, "text-dates.geojson"),
               "{\"a\":\"2020/01/02\",\"b\":\"2020-01-02T03:04:05.123456Z\"}");
}

TEST(geojson_with_heights_names_no_crs) {
    taut_map *const map =
        read_text("text-high.geojson", "{\"type\":\"Point\",\"coordinates\":[1,2,3]}");
    assert_null(strstr(written(map, "text-high.geojson"), "crs"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(giscup_is_known_by_content_and_written_as_it_was_read),
        cmocka_unit_test(giscup_errors_name_the_line),
        cmocka_unit_test(giscup_says_what_it_cannot_hold),
        cmocka_unit_test(decimals_are_rounded_as_strtod_rounds_them),
        cmocka_unit_test(topojson_stores_a_shared_border_once_and_winds_shells_clockwise),
        cmocka_unit_test(topojson_shares_an_arc_only_where_heights_agree),
        cmocka_unit_test(topojson_keeps_the_edges_of_tangled_maps),
        cmocka_unit_test(quantised_topojson_is_read_with_its_ids_and_layers),
        cmocka_unit_test(svg_flips_y_and_keeps_holes_and_every_digit),
        cmocka_unit_test(svg_brings_a_small_far_map_near_zero),
        cmocka_unit_test(svg_escapes_attributes),
        cmocka_unit_test(geojson_names_no_crs_for_the_wgs84_of_a_prj),
        cmocka_unit_test(geojson_ids_become_a_field),
        cmocka_unit_test(geojson_dates_keep_their_spelling),
        cmocka_unit_test(geojson_with_heights_names_no_crs),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
