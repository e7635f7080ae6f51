// Reading GeoJSON, GeoJSON lines and TopoJSON. Works on files named "json-...". The texts here have
// single quotes in place of double ones.
#include "io/reader.h"
#include "map/map.h"
#include "support/maps.h"

#include <stdio.h>

#define POINT "{'type':'Point','coordinates':[1,2]}"
#define ROW(properties) "{'type':'Feature','geometry':" POINT ",'properties':{" properties "}}"
#define WITH_ID(id, properties) "{'type':'Feature','id':" id ",'properties':{" properties "}}"
#define ROWS(features) "{'type':'FeatureCollection','features':[" features "]}"

static const char PATH[] = "json-map.json";

static void put_json(FILE *file, const char *text) {
    for (; *text; text++)
        fputc(*text == '\'' ? '"' : *text, file);
}

static taut_status try_reading(size_t spaces, const char *text, taut_map **map) {
    FILE *const file = fopen(PATH, "wb");
    fprintf(file, "%*s", (int)spaces, "");
    put_json(file, text);
    fclose(file);
    return taut_map_read(PATH, NULL, map, &test_error);
}

static taut_map *read_json(const char *text) {
    taut_map *map;
    assert_ok(try_reading(0, text, &map));
    return map;
}

// Each field's name, type and values. Frees the map. The result lasts until the next call.
static const char *table_of(taut_map *map) {
    static const char *const types[] = {"text", "integer", "real", "boolean",
                                        "date", "time",    "json"};
    static char text[1024];
    FILE *const file = fmemopen(text, sizeof text, "w");
    *text = '\0';
    for (size_t field = 0; field < taut_map_field_count(map); field++) {
        fprintf(file, "%s%s %s:", field ? "; " : "", taut_map_field(map, field).name,
                types[taut_map_field(map, field).type]);
        for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
            const char *const value = taut_map_value(map, feature, field);
            fprintf(file, " %s", value ? value : "-");
        }
    }
    fclose(file);
    taut_map_free(map);
    return text;
}

static void assert_tables(const char *const (*cases)[2], size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_string_equal(table_of(read_json(cases[i][0])), cases[i][1]);
}

#define PAIR(first, second) ROWS(ROW("'a':" first) "," ROW("'a':" second))

TEST(a_fields_type_suits_all_its_values) {
    static const char *const cases[][2] = {
        {PAIR("null", "true"), "a boolean: - true"},
        {PAIR("true", "7"), "a integer: 1 7"},
        {PAIR("1", "2.50"), "a real: 1 2.5"},
        {PAIR("2.0", "'x'"), "a text: 2.0 x"},
        {PAIR("NaN", "-Infinity"), "a real: nan -inf"},
        {PAIR("123456789012345678901234", "-0"), "a integer: 123456789012345678901234 0"},
        {PAIR("'2020-01-02'", "null"), "a date: 2020-01-02 -"},
        {PAIR("'2020-01-02'", "'soon'"), "a text: 2020-01-02 soon"},
        {PAIR("[1, 2.0]", "1.5"), "a json: [1,2] [1.5]"},
        {PAIR("['a/b']", "[]"), "a json: [\"a/b\"] []"},
        {PAIR("[1]", "{'b':[2.0,'/\\n']}"), "a json: [ 1 ] { \"b\": [ 2.0, \"\\/\\n\" ] }"},
        {PAIR("'\\ud83d\\ude00\\u00e9'", "'caf\xE9'"), "a text: \U0001F600\u00E9 caf\u00E9"}};
    assert_tables(cases, COUNT_OF(cases));
}

TEST(fields_keep_the_order_that_the_features_give_them) {
    static const char *const cases[][2] = {
        {ROWS(ROW("'z':1,'c':2") "," ROW("'z':3,'m':4,'c':5")),
         "z integer: 1 3; m integer: - 4; c integer: 2 5"},
        {ROWS(ROW("'z':1,'c':2") "," ROW("'c':3,'z':4")), "z integer: 1 4; c integer: 2 3"},
        {ROWS(ROW("'z':1") "," ROW("'c':2")), "c integer: - 2; z integer: 1 -"},
        {ROW("'a':1,'a':2"), "a integer: 2"},
        {"{'type':'Feature','bbox':[1,2,1,2],'title':'x','geometry':null}", "title text: x"}};
    assert_tables(cases, COUNT_OF(cases));
}

TEST(ids_are_kept_unless_they_say_nothing) {
    static const char *const cases[][2] = {
        {ROWS(WITH_ID("0", "") "," WITH_ID("1", "")), ""},
        {ROWS(WITH_ID("5", "'id':5")), "id integer: 5"},
        {ROWS(WITH_ID("'x'", "'a':1")), "id text: x; a integer: 1"},
        {ROWS(WITH_ID("7", "'a':1") "," ROW("")), "a integer: 1 -; id integer: 7 -"},
        {ROWS(WITH_ID("1", "") "," WITH_ID("'b'", "")), "id text: 1 b"},
        {ROWS(WITH_ID("'x'", "'id':1")), "id integer: 1; feature_id text: x"},
        {WITH_ID("5", "") "\n" WITH_ID("6", "") "\n", "id integer: 5 6"}};
    assert_tables(cases, COUNT_OF(cases));
}

TEST(members_come_in_any_order_and_features_in_any_wrapping) {
    static const char *const texts[] = {
        "{'features':[{'geometry':{'coordinates':[1,2],'type':'Point'},'type':'Feature'},null," ROW(
            "") "],'type':'FeatureCollection'}",
        "{'properties':{'about':1},'type':'FeatureCollection','features':[" ROW("") "," ROW(
            "") "]}",
        ROW("") "\r\n" POINT,
        "\x1E" ROW("") "\n\x1E" ROW("") "\n",
        "\xEF\xBB\xBFjsonp(" ROWS(ROW("") "," ROW("")) ");",
        "{'objects':{'a':{'geometries':[" POINT "," POINT
        "],'type':'GeometryCollection'}},'type':'Topology'}"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        taut_map *const map = read_json(texts[i]);
        assert_string_equal(text_of(map), "P 1 2 | P 1 2");
        assert_string_equal(taut_map_crs(map).name, "WGS 84 (EPSG:4326)");
        assert_string_equal(table_of(map), "");
    }
}

TEST(esris_json_is_left_to_gdal) {
    const char text[] =
        "{'geometryType':'esriGeometryPoint','fields':[{'name':'a','type':'esriFieldTypeInteger'}],"
        "'features':[{'attributes':{'a':1},'geometry':{'x':1,'y':2}}]}";
    assert_string_equal(table_of(read_json(text)), "a integer: 1");
}

TEST(the_end_of_the_scanners_buffer_may_fall_anywhere) {
    const char text[] = ROW("'n\\u00e9':'\\ud83d\\ude00 \u00E9\\\\','b':-12.5e1,'c':false");
    for (size_t spaces = (1 << 16) - 700; spaces < 1 << 16; spaces++) {
        taut_map *map;
        assert_ok(try_reading(spaces, text, &map));
        assert_string_equal(table_of(map),
                            "n\u00E9 text: \U0001F600 \u00E9\\; b real: -125; c boolean: false");
    }
    static char long_text[300000];
    sprintf(long_text, ROW("'a':'%0200000d\\t'"), 7);
    taut_map *const map = read_json(long_text);
    assert_string_equal(taut_map_value(map, 0, 0) + 199998, "07\t");
    taut_map_free(map);
}

TEST(damage_is_refused_with_its_place) {
    static const char *const cases[][2] = {
        {ROWS(ROW("") ",\n" ROW("'a':'c:\\dir'")), "line 2, feature 2: the file is damaged"},
        {ROWS(ROW("") ROW("")), "expected \",\" or \"]\" at byte 123"},
        {ROW("") "\n{'type':'Feat", "line 2, feature 2: the file is cut off"},
        {ROWS("") "\n" ROWS(""), "line 2: what follows the map is not a part of it"},
        {ROW("") ROWS(ROW("")), "must be alone in its file"},
        {"{'type':'FeatureCollection'}", "no list of features"},
        {ROWS("7"), "feature 1: all in the list of features"},
        {"{'type':'Feature','geometry':'POINT (1 2)'}", "a geometry is not an object"},
        {"{'type':'Point','coordinates':[NaN,2]}", "lacks a number"},
        {"{'type':'Topology','arcs':[[[0,0],[1]]],'objects':{}}", "lacks a number"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        taut_map *map;
        assert_int_equal(try_reading(0, cases[i][0], &map), TAUT_ERROR_INPUT);
        assert_says(cases[i][1]);
    }
    char deep[4000] = "{'type':'Point','coordinates':";
    memset(deep + strlen(deep), '[', 2000);
    taut_map *map;
    assert_int_equal(try_reading(0, deep, &map), TAUT_ERROR_INPUT);
    assert_says("less nesting");
}

static taut_status check_batch(void *count, const taut_map *batch, double done, taut_error *error) {
    (void)done, (void)error;
    assert_in_range(batch->points.capacity + batch->features.capacity + batch->text.capacity, 1,
                    5000);
    assert_int_equal(taut_map_field(batch, 0).type, TAUT_FIELD_REAL);
    assert_string_equal(taut_map_field(batch, 1).name, "late");
    assert_string_equal(taut_map_crs(batch).name, "WGS 84 / Pseudo-Mercator (EPSG:3857)");
    *(size_t *)count += taut_map_feature_count(batch);
    return TAUT_OK;
}

TEST(batches_stay_small_and_know_what_the_file_says_last) {
    FILE *const file = fopen(PATH, "wb");
    put_json(file, "{'type':'FeatureCollection','features':[");
    for (size_t i = 0; i < 20000; i++)
        put_json(file, ROW("'a':1") ",");
    put_json(file, ROW("'a':0.5,'late':1") "],'crs':{'properties':{'name':'EPSG:3857'}}}");
    fclose(file);
    size_t count = 0;
    assert_ok(taut_read_features(PATH, NULL, &(taut_read_plan){.take = check_batch, 100, &count},
                                 NULL, &test_error));
    assert_int_equal(count, 20001);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fields_type_suits_all_its_values),
        cmocka_unit_test(fields_keep_the_order_that_the_features_give_them),
        cmocka_unit_test(ids_are_kept_unless_they_say_nothing),
        cmocka_unit_test(members_come_in_any_order_and_features_in_any_wrapping),
        cmocka_unit_test(esris_json_is_left_to_gdal),
        cmocka_unit_test(the_end_of_the_scanners_buffer_may_fall_anywhere),
        cmocka_unit_test(damage_is_refused_with_its_place),
        cmocka_unit_test(batches_stay_small_and_know_what_the_file_says_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
