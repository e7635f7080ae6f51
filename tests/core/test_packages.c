// Maps in zips and folders, and small files that claim to be huge. Works on files named
// "packed-...".
#include "io/zip/deflate64.h"
#include "support/maps.h"
#include "support/zips.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

static const char SHAPES[] = "L 1 2, 3 4 | L 5 6, 7 8", PARCEL[] = "123456789012345678901234";
static const taut_write_options REPLACING = {.replace = true};
static taut_bytes shp, shx, dbf;

static int make_shapefile(void **state) {
    (void)state;
    taut_map *map;
    assert_ok(taut_map_create("roads", &map, &test_error));
    assert_ok(taut_map_add_field(map, &(taut_field){"n", TAUT_FIELD_REAL, 24, 0}, &test_error));
    for (int i = 0; i < 2; i++) {
        assert_ok(taut_map_add_feature(map, (const char *const[]){PARCEL}, &test_error));
        add_part(map, TAUT_PART_LINE,
                 (taut_point[]){{4 * i + 1, 4 * i + 2}, {4 * i + 3, 4 * i + 4}}, 2);
    }
    assert_ok(taut_map_write(map, "packed-roads.shp", &REPLACING, &test_error));
    taut_map_free(map);
    shp = content_of("packed-roads.shp");
    shx = content_of("packed-roads.shx");
    dbf = content_of("packed-roads.dbf");
    return 0;
}

static void put_file(const char *path, taut_bytes bytes) {
    assert_ok(taut_file_write(path, bytes.items, bytes.count, &REPLACING, &test_error));
}

static void put_zip(const char *path, const zip_member *members, size_t count, zip_style style) {
    const taut_bytes zip = zip_of(members, count, style);
    put_file(path, zip);
    free(zip.items);
}

static void assert_has_roads(const char *path, const char *layer) {
    taut_map *map;
    assert_ok(taut_map_read(path, &(taut_read_options){.layer = layer}, &map, &test_error));
    assert_string_equal(text_of(map), SHAPES);
    assert_int_equal(taut_map_field_count(map), 1);
    assert_string_equal(taut_map_value(map, 1, 0), PARCEL);
    taut_map_free(map);
}

static void assert_refused(const char *path, const char *reason) {
    taut_map *map;
    require(taut_map_read(path, NULL, &map, &test_error) == TAUT_ERROR_INPUT, "%s: %s", path,
            test_error.message);
    assert_says(path);
    assert_says(reason);
}

TEST(zips_of_any_system_are_read_by_the_same_rules) {
    const char *const names[][2] = {{"towns.shp", "towns.DBF"},
                                    {"a.b\\Towns.SHP", "a.b\\TOWNS.dbf"},
                                    {"/top/é {1}.shp", "/top/é {1}.dbf"},
                                    {"./caf\x82.shp", "./caf\x82.dbf"}};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (zip_style style = ZIP_STORED; style <= ZIP_64; style++) {
            const zip_member members[] = {{"__MACOSX/._towns.shp", dbf},
                                          {names[i][0], shp},
                                          {"about.json", dbf},
                                          {names[i][1], dbf}};
            put_zip("packed-}.ZIP", members, COUNT_OF(members), style);
            assert_has_roads("packed-}.ZIP", NULL);
        }
    const zip_member inner = {"data/inner.zip", content_of("packed-}.ZIP")};
    put_zip("packed-download", &inner, 1, ZIP_DEFLATED);
    assert_has_roads("packed-download", NULL);
    free(inner.content.items);
}

TEST(several_maps_are_layers) {
    const zip_member members[] = {
        {"towns.shp", shp}, {"a/ports.shp", shp}, {"b/ports.shp", shp}, {"b/ports.dbf", dbf}};
    put_zip("packed-two.zip", members, COUNT_OF(members), ZIP_STORED);
    assert_refused("packed-two.zip", "3 layers; pick one of a/ports, b/ports, towns with `layer`");
    assert_has_roads("packed-two.zip", "b/ports");
}

TEST(a_folder_or_a_side_file_stands_for_its_map) {
    mkdir("packed-v1.2", 0777);
    put_file("packed-v1.2/Roads.shp", shp);
    put_file("packed-v1.2/ROADS.DBF", dbf);
    assert_has_roads("packed-v1.2", NULL);
    assert_has_roads("packed-v1.2/", NULL);
    assert_has_roads("packed-roads.dbf", NULL);
}

TEST(damage_anywhere_in_a_zip_never_changes_the_map) {
    for (zip_style style = ZIP_STORED; style <= ZIP_DEFLATED; style++) {
        taut_bytes zip = zip_of(&(zip_member){"a.shp", shp}, 1, style);
        size_t refusals = 0;
        for (size_t at = 0; at < zip.count; at += 3) {
            taut_map *map;
            zip.items[at] ^= 4;
            put_file("packed-bad.zip", zip);
            zip.items[at] ^= 4;
            if (taut_map_read("packed-bad.zip", NULL, &map, &test_error) == TAUT_OK)
                assert_string_equal(text_of(map), SHAPES);
            refusals += !map;
            taut_map_free(map);
        }
        assert_true(refusals > zip.count / 6);
        zip.count -= 10;
        put_file("packed-bad.zip", zip);
        assert_refused("packed-bad.zip", "cut off");
        free(zip.items);
    }
}

TEST(deflate_gives_back_noise_runs_and_text) {
    enum { SIZE = 300000 };
    dice d = {5};
    taut_bytes text = {0};
    taut_bytes_add(&text, "x,y,note\n", 9);
    while (text.count < SIZE) {
        taut_bytes_add(&text, "1,2,", 4);
        for (uint32_t i = roll(&d, 900), kind = roll(&d, 3); i; i--) // Rare letters get long codes.
            taut_bytes_add_integer(&text,
                                   '0' + (kind ? roll(&d, 1 + roll(&d, 1 + roll(&d, 75))) : 0), 1);
        taut_bytes_add(&text, "\n", 1);
    }
    taut_map *plain, *unpacked;
    put_file("packed-notes.csv", text);
    put_zip("packed-notes.zip", &(zip_member){"notes.csv", text}, 1, ZIP_DEFLATED);
    assert_ok(taut_map_read("packed-notes.csv", NULL, &plain, &test_error));
    assert_ok(taut_map_read("packed-notes.zip", NULL, &unpacked, &test_error));
    assert_int_equal(taut_map_feature_count(unpacked), taut_map_feature_count(plain));
    taut_map_free(plain);
    taut_map_free(unpacked);
    free(text.items);
}

// "ab" stored; then "c", 50,000 more of it, and 3 bytes from 50,003 back. Deflate has neither.
TEST(deflate64_has_longer_runs_and_distances) {
    static const uint8_t packed[] = {0x00, 0x02, 0x00, 0xFD, 0xFF, 0x61, 0x62, 0x4B, 0x1E,
                                     0x6D, 0x1A, 0x06, 0xC0, 0x2F, 0x35, 0x00, 0x00};
    static uint8_t out[50006];
    assert_true(taut_inflate64(packed, sizeof packed, out, sizeof out));
    assert_memory_equal(out, "abcc", 4);
    assert_memory_equal(out + sizeof out - 5, "ccabc", 5);
    assert_false(taut_inflate64(packed, sizeof packed - 2, out, sizeof out));
}

// The two formats differ only in matches of 258 bytes or more, and random letters have none.
TEST(deflate64_reads_the_codes_that_deflate_has) {
    enum { SIZE = 200000, ZLIB_HEADER = 2 };
    static uint8_t text[SIZE], packed[SIZE], out[SIZE];
    dice d = {6};
    for (size_t i = 0; i < SIZE; i++) // Rare letters get long codes.
        text[i] = (uint8_t)roll(&d, 1 + roll(&d, 1 + roll(&d, 1 + roll(&d, 200))));
    uLongf size = SIZE;
    assert_int_equal(compress(packed, &size, text, SIZE), Z_OK);
    assert_true(taut_inflate64(packed + ZLIB_HEADER, size - ZLIB_HEADER, out, SIZE));
    assert_memory_equal(out, text, SIZE);
}

TEST(a_zip_may_not_grow_or_nest_without_end) {
    taut_bytes zip = zip_of(&(zip_member){"a.shp", shp}, 1, ZIP_DEFLATED);
    size_t at = zip.count - 4;
    while (memcmp(zip.items + at, "PK\1\2", 4) != 0)
        at--;
    zip.items[at + 27] = 0xF0; // The top byte of its size.
    put_file("packed-bomb.zip", zip);
    assert_refused("packed-bomb.zip", "would unpack to far more");
    for (int depth = 0; depth < 4; depth++) {
        const zip_member inner = {"a.zip", zip};
        zip = zip_of(&inner, 1, ZIP_STORED);
        free(inner.content.items);
    }
    put_file("packed-deep.zip", zip);
    assert_refused("packed-deep.zip", "nested more than 4 deep");
    free(zip.items);
}

TEST(a_shapefiles_counts_must_fit_its_size) {
    const struct {
        const char *path;
        taut_bytes *bytes;
        size_t at;
        const char *reason;
    } claims[] = {{"packed-claim.shp", &shp, 24, "cut off"},           // Its length.
                  {"packed-claim.shp", &shp, 147, "record 1"},         // A record's parts.
                  {"packed-claim.shp", &shp, 151, "record 1"},         // Its points.
                  {"packed-claim.shx", &shx, 24, "index is damaged"},  // The records.
                  {"packed-claim.shx", &shx, 104, "index is damaged"}, // A record's length.
                  {"packed-claim.dbf", &dbf, 7, "record 3"}};          // The rows.
    for (size_t i = 0; i < COUNT_OF(claims); i++) {
        put_file("packed-claim.shp", shp);
        put_file("packed-claim.shx", shx);
        put_file("packed-claim.dbf", dbf);
        claims[i].bytes->items[claims[i].at] ^= 0x3F;
        put_file(claims[i].path, *claims[i].bytes);
        claims[i].bytes->items[claims[i].at] ^= 0x3F;
        assert_refused("packed-claim.shp", claims[i].reason);
    }
}

// The gap takes no room on disk.
TEST(a_record_may_lie_past_2_gb) {
    const uint64_t offset = 3500000000, size = (shp.count - 100) / 2;
    taut_bytes header = {0}, index = {0};
    taut_bytes_add(&header, shp.items, 24);
    taut_bytes_add_big_endian(&header, (offset + size) / 2, 4);
    taut_bytes_add(&header, shp.items + 28, 72 + size);
    taut_bytes_add(&index, shx.items, 108);
    taut_bytes_add_big_endian(&index, offset / 2, 4);
    taut_bytes_add(&index, shx.items + 112, 4);
    put_file("packed-far.shp", header);
    put_file("packed-far.shx", index);
    put_file("packed-far.dbf", dbf);
    FILE *const file = fopen("packed-far.shp", "r+b");
    assert_int_equal(fseeko(file, offset, SEEK_SET), 0);
    fwrite(shp.items + 100 + size, 1, size, file);
    fclose(file);
    assert_has_roads("packed-far.shp", NULL);
    unlink("packed-far.shp");
    free(header.items);
    free(index.items);
}

TEST(topojson_may_not_use_its_arcs_without_end) {
    FILE *const file = fopen("packed-arcs.topojson", "w");
    fputs("{\"type\":\"Topology\",\"arcs\":[[[0,0]", file);
    for (int i = 0; i < 9999; i++)
        fputs(",[0,0]", file);
    fputs("]],\"objects\":{\"a\":{\"type\":\"LineString\",\"arcs\":[0", file);
    for (int i = 0; i < 99999; i++)
        fputs(",0", file);
    fputs("]}}}", file);
    fclose(file);
    assert_refused("packed-arcs.topojson", "more than 100 times");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(zips_of_any_system_are_read_by_the_same_rules),
        cmocka_unit_test(several_maps_are_layers),
        cmocka_unit_test(a_folder_or_a_side_file_stands_for_its_map),
        cmocka_unit_test(damage_anywhere_in_a_zip_never_changes_the_map),
        cmocka_unit_test(deflate_gives_back_noise_runs_and_text),
        cmocka_unit_test(deflate64_has_longer_runs_and_distances),
        cmocka_unit_test(deflate64_reads_the_codes_that_deflate_has),
        cmocka_unit_test(a_zip_may_not_grow_or_nest_without_end),
        cmocka_unit_test(a_shapefiles_counts_must_fit_its_size),
        cmocka_unit_test(a_record_may_lie_past_2_gb),
        cmocka_unit_test(topojson_may_not_use_its_arcs_without_end),
    };
    return cmocka_run_group_tests(tests, make_shapefile, NULL);
}
