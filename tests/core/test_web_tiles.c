// Single vector tiles, and the archive that holds them.
#include "io/pmtiles/archive.h"
#include "io/pmtiles/tile.h"
#include "support/maps.h"
#include "support/web_reader.h"

static const double FULL_AREA = 4224.0 * 4224;

// The map's coordinates are steps of the tile's grid.
static web_tile tile_of(const taut_map *map) {
    taut_web_layer layer = {.name = "map", .dots_name = "dots"};
    assert_ok(taut_columns_plan(map, (taut_column_rules){0}, &(taut_output){0}, &layer.columns,
                                &test_error));
    taut_primitives primitives = {0};
    taut_bytes values = {0}, packed = {0};
    for (size_t f = 0; f < taut_map_feature_count(map); f++) {
        for (size_t i = 0; i < taut_map_part_count(map, f); i++) {
            const taut_part part = taut_map_part(map, f, i);
            assert_true(taut_primitives_add(
                &primitives, (taut_primitive_tag){f, values.count, 0, part.kind}, part.points,
                part.count - taut_part_is_ring(part.kind), (taut_box){-64, -64, 4160, 4160}));
        }
        taut_map_values(map, f, layer.columns.values);
        taut_mvt_add_values(&values, &layer.columns, layer.columns.values);
    }
    taut_tile_maker maker = {0};
    assert_true(taut_make_tile(&maker, &primitives, (taut_point){0, 0}, &layer, &values, &packed));
    const web_tile tile =
        read_tile(packed.count ? (span){packed.items, packed.items + packed.count} : (span){0});
    taut_tile_maker_free(&maker);
    taut_primitives_free(&primitives);
    taut_columns_free(&layer.columns);
    free(values.items);
    free(packed.items);
    return tile;
}

// `expected` is a collection of the tile's features, in WKT.
static void assert_tile(const char *text, const char *expected) {
    taut_map *const map = map_of(text);
    web_tile tile = tile_of(map);
    GEOSGeometry *const wanted = GEOSGeomFromWKT(expected);
    assert_int_equal(tile.count, GEOSGetNumGeometries(wanted));
    for (size_t i = 0; i < tile.count; i++) {
        GEOSGeometry *const got = tile.features[i].geometry, *const want = GEOSGeom_clone(
                                                                 GEOSGetGeometryN(wanted, i));
        GEOSNormalize(got);
        GEOSNormalize(want);
        require(GEOSEqualsExact(got, want, 0) == 1, "%s gives %s", text, GEOSGeomToWKT(got));
        GEOSGeom_destroy(want);
    }
    GEOSGeom_destroy(wanted);
    free_tile(&tile);
    taut_map_free(map);
}

#define ALL(features) "GEOMETRYCOLLECTION(" features ")"

TEST(rings_are_wound_by_their_role_and_not_as_they_came) {
    const char *const expected = ALL("MULTIPOLYGON(((0 0,9 0,9 9,0 0),(6 2,8 2,8 4,6 2)))");
    assert_tile("S 0 0, 9 0, 9 9; H 6 2, 8 2, 8 4", expected);
    assert_tile("S 9 9, 9 0, 0 0; H 8 4, 8 2, 6 2", expected);
}

TEST(the_buffer_cuts_lines_and_rings_into_pieces) {
    assert_tile("L 0 0, -128 10, -128 20, 0 30 | P -65 0; P -64 99",
                ALL("MULTILINESTRING((0 0,-64 5),(-64 25,0 30)), MULTIPOINT(-64 99)"));
    assert_tile(
        "S 0 0, -128 0, -128 30, 0 30, 0 20, -99 20, -99 10, 0 10",
        ALL("MULTIPOLYGON(((0 0,-64 0,-64 10,0 10,0 0)),((0 30,-64 30,-64 20,0 20,0 30)))"));
    assert_tile("S -99 0, 50 0, 50 50, -99 50; H -80 10, 9 10, 9 20, -80 20",
                ALL("MULTIPOLYGON(((-64 0,50 0,50 50,-64 50,-64 20,9 20,9 10,-64 10,-64 0)))"));
}

TEST(a_tile_inside_a_polygon_is_a_square_and_inside_its_hole_is_empty) {
    assert_tile("S -9e4 -9e4, 9e4 -9e4, 0 9e4",
                ALL("MULTIPOLYGON(((-64 -64,4160 -64,4160 4160,-64 4160,-64 -64)))"));
    assert_tile("S -9e4 -9e4, 9e4 -9e4, 0 9e4; H -5e4 -5e4, 5e4 -5e4, 0 5e4",
                "GEOMETRYCOLLECTION EMPTY");
}

TEST(what_rounding_collapses_leaves_a_dot) {
    assert_tile("S 5.1 5.1, 5.3 5.1, 5.2 5.3 | L 8.1 8, 8.2 8 | S 20 20, 30 20.1, 25 20.3",
                ALL("MULTIPOINT(5 5,8 8,20 20)"));
    assert_tile("S 0 0, 9 0, 9 9; H 6.1 2.1, 6.3 2.1, 6.3 2.3",
                ALL("MULTIPOLYGON(((0 0,9 0,9 9,0 0)))"));
}

TEST(a_neck_that_closes_parts_a_polygon) {
    assert_tile("S 0 0, 10 4.9, 20 4.9, 30 0, 30 10, 20 5.1, 10 5.1, 0 10",
                ALL("MULTIPOLYGON(((0 0,10 5,0 10,0 0)),((20 5,30 0,30 10,20 5)))"));
}

// Rounding each vertex alone would put the tip at (5, 1), across the other line.
TEST(a_line_is_bent_rather_than_crossed) {
    assert_tile("L 0 0.4, 10 1.4 | L 3 -5, 5 0.6, 7 -5",
                ALL("MULTILINESTRING((0 0,5 1,10 1)), MULTILINESTRING((3 -5,5 1,7 -5))"));
}

enum { CELLS = 12, OWNERS = 3 };

// Triangles on a shaken grid, shared out among a few features. The outermost lie round the tile.
static taut_map *random_coverage(dice *d) {
    const double pitch = roll(d, 2) ? 1 : roll_between(d, 0.2, 3), start = roll(d, 2) ? -68 : 100;
    const bool has_ties = roll(d, 2);
    taut_point corners[CELLS + 1][CELLS + 1];
    for (int i = 0; i <= CELLS; i++)
        for (int j = 0; j <= CELLS; j++) {
            const double dx = has_ties ? roll(d, 2) / 4.0 : roll_between(d, 0, 0.3),
                         dy = has_ties ? roll(d, 2) / 4.0 : roll_between(d, 0, 0.3);
            corners[i][j] = (taut_point){start + (i + dx) * pitch + 0.25, start + j + dy + 0.25};
        }
    const taut_point frame[] = {{-5e3, -5e3}, {9e3, -5e3}, {9e3, 9e3}, {-5e3, 9e3}};
    taut_point rim[4 * CELLS];
    for (int i = 0; i < CELLS; i++) {
        rim[i] = corners[i][0];
        rim[CELLS + i] = corners[CELLS][i];
        rim[2 * CELLS + i] = corners[CELLS - i][CELLS];
        rim[3 * CELLS + i] = corners[0][CELLS - i];
    }
    taut_map *const map = map_of("P -999 -999");
    add_part(map, TAUT_PART_SHELL, frame, 4);
    add_part(map, TAUT_PART_HOLE, rim, COUNT_OF(rim));
    for (uint32_t owner = 0; owner < OWNERS; owner++) {
        dice same = *d;
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        for (int n = 0; n < 2 * CELLS * CELLS; n++) {
            const int i = n / 2 / CELLS, j = n / 2 % CELLS;
            const taut_point triangle[] = {corners[i][j], corners[i + n % 2][j + 1 - n % 2],
                                           corners[i + 1][j + 1]};
            if (roll(&same, OWNERS) == owner)
                add_part(map, TAUT_PART_SHELL, triangle, 3);
        }
    }
    return map;
}

TEST(a_coverage_finer_than_the_grid_stays_a_coverage_of_valid_polygons) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        taut_map *const map = random_coverage(&(dice){seed});
        web_tile tile = tile_of(map);
        assert_near(check_coverage(&tile), FULL_AREA, 0);
        free_tile(&tile);
        taut_map_free(map);
    }
}

// Long segments at every slope, with ends on quarters of the grid so that they hit its corners.
TEST(segments_that_were_apart_meet_only_at_vertices_and_stay_near) {
    for (uint64_t seed = 0; seed < 100; seed++) {
        dice d = {seed};
        taut_map *const map = map_of("P -999 -999");
        enum { MOST_LINES = 60 };
        GEOSGeometry *lines[MOST_LINES];
        size_t count = 0;
        for (int tries = 0; tries < 300 && count < MOST_LINES; tries++) {
            const double reach = roll(&d, 4) ? 0.25 : 2, x = roll(&d, 80) / 4.0 - 10,
                         y = roll(&d, 80) / 4.0 - 10;
            const taut_point ends[] = {
                {x, y}, {x + (roll(&d, 21) - 10.0) * reach, y + (roll(&d, 20) - 9.5) * 2 * reach}};
            lines[count] =
                GEOSGeom_createLineString(GEOSCoordSeq_copyFromBuffer(&ends->x, 2, false, false));
            size_t apart = 0;
            while (apart < count && GEOSDisjoint(lines[apart], lines[count]) == 1)
                apart++;
            if (apart < count) {
                GEOSGeom_destroy(lines[count]);
                continue;
            }
            assert_ok(taut_map_add_feature(map, NULL, &test_error));
            add_part(map, TAUT_PART_LINE, ends, 2);
            count++;
        }
        web_tile tile = tile_of(map);
        for (const web_feature *a = tile.features; a < tile.features + tile.count && a->id > 0;
             a++) {
            double distance;
            GEOSHausdorffDistance(a->geometry, lines[a->id - 1], &distance);
            assert_true(distance <= sqrt(0.5) + 1e-9);
            for (const web_feature *b = tile.features; b < a; b++)
                assert_meet_at_vertices(a->geometry, b->geometry);
        }
        while (count)
            GEOSGeom_destroy(lines[--count]);
        free_tile(&tile);
        taut_map_free(map);
    }
}

TEST(values_keep_their_types_and_misfits_become_text) {
    taut_map *map;
    assert_ok(taut_map_create("map", &map, &test_error));
    const taut_field fields[] = {{"name", .type = TAUT_FIELD_TEXT},
                                 {"n", .type = TAUT_FIELD_INTEGER},
                                 {"x", .type = TAUT_FIELD_REAL},
                                 {"x", .type = TAUT_FIELD_BOOLEAN}};
    const char *const rows[][4] = {{"Åre", "-9007199254740993", "2.5", "true"},
                                   {"", "7", NULL, "false"},
                                   {"7", "99999999999999999999", "n/a", "maybe"},
                                   {NULL, "1.5", NULL, NULL}};
    const char *const expected[] = {
        "name=\"Åre\" n=-9007199254740993 x=2.5e+00 x_1=true", "name=\"\" n=7 x_1=false",
        "name=\"7\" n=\"99999999999999999999\" x=\"n/a\" x_1=\"maybe\"", "n=1.5e+00"};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_ok(taut_map_add_field(map, &fields[i], &test_error));
    for (size_t i = 0; i < 200; i++) {
        char number[16];
        snprintf(number, sizeof number, "%zu", i);
        const char *const counted[] = {"same", number, NULL, NULL};
        assert_ok(taut_map_add_feature(map, i < 4 ? rows[i] : counted, &test_error));
        add_part(map, TAUT_PART_POINT, &(taut_point){1, 1}, 1);
    }
    web_tile tile = tile_of(map);
    require(tile.count == 200, "%zu features", tile.count);
    for (size_t i = 0; i < tile.count; i++) {
        char counted[64];
        snprintf(counted, sizeof counted, "name=\"same\" n=%zu", i);
        assert_int_equal(tile.features[i].id, i);
        assert_string_equal(tile.features[i].values, i < 4 ? expected[i] : counted);
    }
    free_tile(&tile);
    taut_map_free(map);
}

TEST(tiles_are_numbered_as_the_specification_lists_them) {
    const uint64_t listed[][4] = {{0, 0, 0, 0},
                                  {1, 0, 0, 1},
                                  {1, 0, 1, 2},
                                  {1, 1, 1, 3},
                                  {1, 1, 0, 4},
                                  {2, 0, 0, 5},
                                  {12, 3423, 1763, 19078479}};
    for (size_t i = 0; i < COUNT_OF(listed); i++)
        assert_int_equal(tile_id(listed[i][0], listed[i][1], listed[i][2]), listed[i][3]);
    dice d = {1};
    for (int i = 0; i < 2000; i++) {
        const uint32_t zoom = roll(&d, 21);
        const uint64_t first = (uint64_t)roll(&d, 1U << zoom) << zoom | roll(&d, 1U << zoom);
        const taut_quad tile = {first, zoom, 0};
        const taut_box box = taut_quad_box(tile), deeper = taut_quad_box(taut_quad_deeper(tile));
        assert_int_equal(taut_quad_id(tile), tile_id(zoom, box.x0 / 4096, box.y0 / 4096));
        assert_true(deeper.x0 == 2 * box.x0 && deeper.y1 == 2 * box.y1);
    }
}

static web_archive finish(taut_archive *archive) {
    FILE *const file = tmpfile();
    uint64_t size;
    const taut_archive_summary summary = {0, 20, 3, {-10.5, -20, 30, 40}, {1, -2}, "{}"};
    assert_ok(taut_archive_write(archive, &summary, file, &size, &test_error));
    taut_archive_free(archive);
    const web_archive a = read_archive(file);
    assert_int_equal(size, a.file.end - a.file.at);
    assert_true(a.west == -10.5 && a.north == 40 && a.latitude == -2);
    return a;
}

static void put(taut_archive *archive, uint64_t id, uint64_t count, const char *text) {
    taut_content content;
    assert_ok(taut_archive_store(archive, (taut_section){(char *)text, strlen(text)}, &content,
                                 &test_error));
    assert_ok(taut_archive_place(archive, id, count, content, &test_error));
}

TEST(equal_tiles_are_stored_once_and_make_runs) {
    taut_archive archive = taut_archive_of(&(taut_scratch){"/tmp", -1});
    put(&archive, 1, 1, "sea");
    put(&archive, 2, 3, "sea");
    put(&archive, 5, 1, "coast");
    put(&archive, 7, 1, "coast");
    put(&archive, 8, 5000000000, "sea");
    web_archive a = finish(&archive);
    assert_int_equal(a.content_count, 2);
    assert_int_equal(a.entry_count, 6);
    assert_int_equal(a.tile_count, 5000000006);
    assert_ptr_equal(a.leaves.at, a.leaves.end);
    assert_null(find_tile(&a, 6).at);
    assert_memory_equal(find_tile(&a, 5000000007).at, "sea", 3);
    free_archive(&a);
}

// The first count is too much for the root only once it has been packed.
TEST(many_tiles_go_into_leaf_directories) {
    for (size_t count = 15000; count < 200000; count *= 10) {
        taut_archive archive = taut_archive_of(&(taut_scratch){"/tmp", -1});
        dice d = {count};
        char text[32];
        for (uint64_t i = 0, id = 0; i < count; i++, id += 1 + roll(&d, 1000)) {
            snprintf(text, sizeof text, "%llu", (unsigned long long)id);
            put(&archive, id, 1, text);
        }
        web_archive a = finish(&archive);
        assert_true(a.leaves.at < a.leaves.end);
        assert_int_equal(a.entry_count, count);
        for (const web_entry *e = a.entries; e < a.entries + a.entry_count; e++) {
            assert_int_equal(e->size,
                             snprintf(text, sizeof text, "%llu", (unsigned long long)e->id));
            assert_memory_equal(a.data.at + e->offset, text, e->size);
        }
        free_archive(&a);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_are_wound_by_their_role_and_not_as_they_came),
        cmocka_unit_test(the_buffer_cuts_lines_and_rings_into_pieces),
        cmocka_unit_test(a_tile_inside_a_polygon_is_a_square_and_inside_its_hole_is_empty),
        cmocka_unit_test(what_rounding_collapses_leaves_a_dot),
        cmocka_unit_test(a_neck_that_closes_parts_a_polygon),
        cmocka_unit_test(a_line_is_bent_rather_than_crossed),
        cmocka_unit_test(a_coverage_finer_than_the_grid_stays_a_coverage_of_valid_polygons),
        cmocka_unit_test(segments_that_were_apart_meet_only_at_vertices_and_stay_near),
        cmocka_unit_test(values_keep_their_types_and_misfits_become_text),
        cmocka_unit_test(tiles_are_numbered_as_the_specification_lists_them),
        cmocka_unit_test(equal_tiles_are_stored_once_and_make_runs),
        cmocka_unit_test(many_tiles_go_into_leaf_directories),
    };
    initGEOS(NULL, NULL);
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    finishGEOS();
    return failures;
}
