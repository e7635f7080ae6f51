// Tables as spreadsheets save them. Works on files named "csv-...".
#include "support/maps.h"

#include <stdio.h>
#include <unistd.h>

static char warning[1024];

static void note_warning(void *context, const char *message) {
    (void)context;
    snprintf(warning, sizeof warning, "%s", message);
}

static void put_file(const char *path, const void *bytes, size_t size) {
    assert_ok(
        taut_file_write(path, bytes, size, &(taut_write_options){.replace = true}, &test_error));
}

static taut_status read_bytes(const void *bytes, size_t size, taut_map **map) {
    *warning = '\0';
    put_file("csv-points.csv", bytes, size);
    return taut_map_read("csv-points.csv", &(taut_read_options){.warn = note_warning}, map,
                         &test_error);
}

static taut_map *table_of(const char *text) {
    taut_map *map;
    require(read_bytes(text, strlen(text), &map) == TAUT_OK, "%s: %s", text, test_error.message);
    return map;
}

static void assert_reads_as(const char *text, const char *shapes, bool is_lonlat) {
    taut_map *const map = table_of(text);
    require(!strcmp(text_of(map), shapes), "%s gives %s", text, text_of(map));
    require(taut_map_crs(map).lonlat == is_lonlat, "%s has the wrong units", text);
    taut_map_free(map);
}

TEST(every_ordinary_form_gives_the_same_points) {
    const char *const forms[] = {
        "x,y\n1234.5,-2\n3,4.25\n",
        "\xEF\xBB\xBFX;Y\r\n1234,5;-2\r\n3;4,25",
        "y\tname\tx\r-2\t\t1234.5\r4.25\ta, b\t3\r",
        "x|y\n1234.5|-2\n3|4.25\n\x1A",
        "  x   y\n 1234.5  -2\n 3\t4.25\n",
        "sep=;\nx;y\n1.234,5;\u22122\n3;4,25\n",
        "x,y\n\"1234,5\",-2\n3,\"4,25\"\n",
        "\"x\" , \"y\"\n\"1,234.50\" , -2\u00A0\n+3 , 425e-2\n",
        "x;y\n1\u202F234,5;-2\n3;4,25\n",
        "x;y\n1'234.5;-2\n3;4.25\n",
        "Wells, by x, y\nSurveyed 2024,,\n\n,x,y,\n,1234.5,-2,\n,,,\n\n,3,4.25,,\n,,,\n",
        "\"A title, 5\"\" high\"\nid,POINT_X,POINT_Y\n1,1234.5,-2\n2,3,4.25\n",
        "Northing (m),Easting (m),max\n-2,1234.5,0\n4.25,3,0\n",
        "# made by hand\nx,y\n1234.5,-2\n# more\nx,y\n3,4.25\n",
        "name,x,y\n\"two\nlines \"\"here\"\"\",1234.5,-2\n#1,3,4.25\n",
        "name,x,y\na,1234.5,-2\nTotal,3,4.25\nGrand Total,1237.5,2.25\n",
        "id;Where\n1;POINT (1234.5 -2)\n2;point(3 4.25)\n",
        "WKT,x,y\nPOINT (1234.5 -2),0,0\nPOINT (3 4.25),0,0\n",
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_reads_as(forms[i], "P 1234.5 -2 | P 3 4.25", false);
        assert_string_equal(warning, "");
    }
}

TEST(longitude_and_latitude_are_wgs_84_in_either_order) {
    const char *const forms[] = {"lon,lat\n-3.125,40.375\n",
                                 "Latitude;Longitude\n40,375;-3,125\n",
                                 "stop_lat,stop_lon\n40.375,-3.125\n",
                                 "x,y,lat,lng\n7,8,40.375,-3.125\n",
                                 "decimalLatitude,decimalLongitude\n40.375\u00B0 N,3.125\u00B0W\n",
                                 "geom\nSRID=4326;POINT(-3.125 40.375)\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        assert_reads_as(forms[i], "P -3.125 40.375", true);
}

TEST(side_files_give_the_coordinate_system_and_the_types) {
    const char *const prj = "GEOGCS[\"GCS_North_American_1983\",DATUM[\"D_North_American_1983\","
                            "SPHEROID[\"GRS_1980\",6378137,298.257222101]],PRIMEM[\"Greenwich\",0],"
                            "UNIT[\"Degree\",0.0174532925199433]]";
    put_file("csv-points.prj", prj, strlen(prj));
    put_file("csv-points.csvt", "Real,Real,\"Integer(5)\"", 22);
    taut_map *const map = table_of("x,y,depth\n1,2,3\n");
    unlink("csv-points.prj");
    unlink("csv-points.csvt");
    assert_non_null(strstr(taut_map_crs(map).name, "NAD83"));
    assert_int_equal(taut_map_field(map, 2).type, TAUT_FIELD_INTEGER);
    taut_map_free(map);
}

TEST(any_encoding_gives_the_same_text) {
    static const uint32_t codes[] = {0xFEFF, 'n',    ',',    'x', ',', 'y', '\n', 0xE9,
                                     0x570B, 0xD83C, 0xDF0D, ',', '1', ',', '2'};
    for (size_t form = 0; form < 6; form++) { // Either byte order; with a mark, without, and wider.
        const size_t unit = form < 4 ? 2 : 4;
        uint8_t bytes[sizeof codes];
        size_t size = 0;
        for (size_t i = form / 2 == 1; i < COUNT_OF(codes); i++)
            for (size_t k = 0; k < unit; k++)
                bytes[size++] = (uint8_t)(codes[i] >> 8 * (form % 2 ? unit - 1 - k : k));
        taut_map *map;
        assert_ok(read_bytes(bytes, size, &map));
        assert_string_equal(taut_map_field(map, 0).name, "n");
        assert_string_equal(taut_map_value(map, 0, 0), "é國\xF0\x9F\x8C\x8D");
        assert_string_equal(text_of(map), "P 1 2");
        taut_map_free(map);
    }
    taut_map *const map = table_of("n,x,y\nM\xE9xico,1,2\n");
    assert_string_equal(taut_map_value(map, 0, 0), "México");
    assert_non_null(strstr(warning, "Windows-1252"));
    taut_map_free(map);
}

TEST(rows_without_coordinates_are_kept_and_counted) {
    assert_reads_as("n,x,y\na,,\nb,1,2\nc,NA,NA\nTotal\n", " | P 1 2 |  | ", false);
    assert_non_null(strstr(warning, "no coordinates in 3 of 4 rows, first on line 2"));
    assert_reads_as("x,y\n", "", false);
    assert_reads_as("WKT\nLINESTRING (0 0, 1 1)\n", "L 0 0, 1 1", false);
    assert_reads_as("WKT,name\n,a\nPOINT (1 2),b\n", " | P 1 2", false);
    assert_reads_as("WKT\nMULTIPOINT Z (1 2 3, EMPTY, (4 5 6))\npointm(7 8 9)\n",
                    "P 1 2; P 4 5 | P 7 8", false);
    assert_reads_as(
        "WKT\nGEOMETRYCOLLECTION(POINT EMPTY, MULTIPOLYGON(((0 0,9 0,9 9),(6 2,8 4,8 2))))\n",
        "S 0 0, 9 0, 9 9, 0 0; H 6 2, 8 4, 8 2, 6 2", false);
    assert_reads_as("WKT\nPOINT (1 2)\nCOMPOUNDCURVE ((0 0, 1 1))\n", "P 1 2 | L 0 0, 1 1", false);
}

TEST(an_ambiguous_or_damaged_table_is_refused_with_the_cause) {
    const char *const cases[][2] = {
        {"1,2\n3,4\n", "no header says"},
        {"POINT (1 2)\nPOINT (3 4)\n", "no header says"},
        {"x;y\n512,345;145,678\n",
         "line 2: the comma in \"512,345\" may mark decimals or thousands"},
        {"x;y\n1.5;2\n\n3;4,5\n", "line 4: \"4,5\" has a decimal comma"},
        {"x,y\n1,5,2,5\n", "line 2: 4 cells, but the header names 2"},
        {"from_lon,from_lat,to_lon,to_lat\n1,2,3,4\n", "both \"from_lon\" and \"to_lon\""},
        {"lon,lat\r\n1,2\r\n3,\r\n", "line 3: \"\" under \"lat\" is not a number"},
        {"lon,lat\n12\u00B030',5\n", "is not a number"},
        {"lon,lat\n35,139\n", "swapped"},
        {"x,y\n1,2\n1e31,0\n", "line 3: (1e+31, 0) is not a usable coordinate"},
        {"x,y,n\n1,2,a\n3,4,\"cut", "line 3: a quote is never closed"},
        {"WKT\nPOINT (1 2)\nPOINT (3", "line 3: \"POINT (3\" is not well-known text"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        taut_map *map;
        require(read_bytes(cases[i][0], strlen(cases[i][0]), &map) == TAUT_ERROR_INPUT,
                "%s is read", cases[i][0]);
        assert_says("csv-points.csv: ");
        assert_says(cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_ordinary_form_gives_the_same_points),
        cmocka_unit_test(longitude_and_latitude_are_wgs_84_in_either_order),
        cmocka_unit_test(side_files_give_the_coordinate_system_and_the_types),
        cmocka_unit_test(any_encoding_gives_the_same_text),
        cmocka_unit_test(rows_without_coordinates_are_kept_and_counted),
        cmocka_unit_test(an_ambiguous_or_damaged_table_is_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
