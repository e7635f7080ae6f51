// Fails each allocation of the readers and of the line writer in turn. Works on files named
// "starved-...".
#include "io/writer.h"
#include "support/allocations.h"
#include "support/maps.h"
#include "support/zips.h"

#include <glob.h>
#include <unistd.h>

static const taut_write_options REPLACING = {.replace = true};

// Returns whether the allocation was reached.
static bool judge(taut_status status, const char *path, long allocation) {
    const bool was_reached = until_failure < 0;
    until_failure = -1;
    require(status == (was_reached ? TAUT_ERROR_MEMORY : TAUT_OK), "%s, allocation %ld: %s", path,
            allocation, test_error.message);
    return was_reached;
}

TEST(each_reader_reports_every_failed_allocation) {
    const char *const paths[] = {"starved-in.topojson", "starved-in.txt",    "starved-in.gpkg",
                                 "starved-in.shp",      "starved-in.csv",    "starved-wkt.csv",
                                 "starved-in.zip",      "starved-in.geojson"};
    taut_map *map = map_of("L 0 0, 1 1, 2 0 | L 2 0, 3 3");
    for (size_t i = 0; i < 4; i++)
        assert_ok(taut_map_write(map, paths[i], &REPLACING, &test_error));
    taut_map_free(map);
    assert_ok(taut_file_write(paths[4], "Caf\xE9s\nlon;lat\n1,5;2\n", 20, &REPLACING, &test_error));
    assert_ok(taut_file_write(paths[5],
                              "W\0K\0T\0\n\0P\0O\0I\0N\0T\0(\0"
                              "1\0 \0"
                              "2\0)\0",
                              28, &REPLACING, &test_error));
    const char json[] =
        "{\"type\":\"Feature\",\"id\":\"a\",\"properties\":{\"id\":1,\"b\":[\"\xE9\"],\"c\":{}},"
        "\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2,3]}}";
    assert_ok(taut_file_write(paths[7], json, strlen(json), &REPLACING, &test_error));
    const zip_member member = {"caf\x82.shp", content_of(paths[3])};
    const taut_bytes zip = zip_of(&member, 1, ZIP_64);
    assert_ok(taut_file_write(paths[6], zip.items, zip.count, &REPLACING, &test_error));
    free(zip.items);
    free(member.content.items);
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        for (long allocation = 0, more = true; more; allocation++) {
            until_failure = allocation;
            more = judge(taut_map_read(paths[i], NULL, &map, &test_error), paths[i], allocation);
            taut_map_free(map);
        }
}

static taut_status write_line(const taut_map *fields, const char *path) {
    taut_writer *writer;
    taut_status status = taut_writer_open(&(taut_write_plan){fields, SIZE_MAX, .is_lines = true},
                                          path, &REPLACING, &writer, &test_error);
    status = status ? status
                    : taut_writer_begin_line(writer, (const char *const[]){"a"}, 2, &test_error);
    status = status
                 ? status
                 : taut_writer_add_points(writer, (taut_point[]){{0, 0}, {1, 1}}, 2, &test_error);
    return taut_writer_close(writer, status, &test_error);
}

TEST(so_does_the_line_writer_and_it_leaves_nothing) {
    const char *const paths[] = {"starved-out.shp", "starved-out.fgb", "starved-out.geojson",
                                 "starved-out.gpkg", "starved-out.svg"};
    taut_map *fields;
    assert_ok(taut_map_create("lines", &fields, &test_error));
    assert_ok(taut_map_add_field(fields, &(taut_field){.name = "name"}, &test_error));
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        unlink(paths[i]);
        for (long allocation = 0, more = true; more; allocation++) {
            until_failure = allocation;
            more = judge(write_line(fields, paths[i]), paths[i], allocation);
            assert_int_equal(access(paths[i], F_OK) == 0, !more);
            glob_t found;
            assert_int_equal(glob(".starved-*", 0, NULL, &found), GLOB_NOMATCH);
            globfree(&found);
        }
    }
    taut_map_free(fields);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_reader_reports_every_failed_allocation),
        cmocka_unit_test(so_does_the_line_writer_and_it_leaves_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
