// The checker on random maps: against GEOS, and on simplifications that are known to be sound.
#include "geometry/rays.h"
#include "support/jobs.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

static GEOSContextHandle_t geos;

static taut_map *random_triangles(dice *d, uint32_t count, uint32_t side) {
    taut_map *map;
    assert_ok(taut_map_create("triangles", &map, &test_error));
    while (taut_map_feature_count(map) < count) {
        const uint32_t size = roll(d, 2) ? side : 3, x = roll(d, side - size + 1),
                       y = roll(d, side - size + 1);
        taut_point p[3];
        for (size_t i = 0; i < 3; i++) {
            p[i].x = x + roll(d, size);
            p[i].y = y + roll(d, size);
        }
        if (!GEOSOrientationIndex_r(geos, p[0].x, p[0].y, p[1].x, p[1].y, p[2].x, p[2].y))
            continue;
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        assert_ok(
            taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, 3, p, NULL, NULL}, &test_error));
    }
    return map;
}

static GEOSCoordSequence *sequence_of(const taut_point *points, size_t count) {
    return GEOSCoordSeq_copyFromBuffer_r(geos, &points->x, (unsigned)count, 0, 0);
}

static GEOSGeometry *border_of(const taut_map *map, size_t feature) {
    return GEOSGeom_createLineString_r(geos, sequence_of(taut_map_part(map, feature, 0).points, 4));
}

static bool triangle_holds(const taut_map *map, size_t feature, const GEOSGeometry *point) {
    GEOSGeometry *const shell =
        GEOSGeom_createLinearRing_r(geos, sequence_of(taut_map_part(map, feature, 0).points, 4));
    GEOSGeometry *const polygon = GEOSGeom_createPolygon_r(geos, shell, NULL, 0);
    const bool holds = GEOSContains_r(geos, polygon, point) == 1;
    GEOSGeom_destroy_r(geos, polygon);
    return holds;
}

static size_t crossings_by_geos(const taut_map *map) {
    GEOSGeometry *segments[256];
    size_t count = 0, crossings = 0;
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
        const taut_part part = taut_map_part(map, feature, 0);
        for (const taut_point *p = part.points; p + 1 < part.points + part.count; p++) {
            if (p[0].x == p[1].x && p[0].y == p[1].y)
                continue;
            GEOSGeometry *const segment = GEOSGeom_createLineString_r(geos, sequence_of(p, 2));
            size_t met = 0;
            bool is_repeat = false;
            for (size_t i = 0; i < count && !is_repeat; i++) {
                if (GEOSIntersects_r(geos, segment, segments[i]) != 1)
                    continue;
                is_repeat = GEOSEquals_r(geos, segment, segments[i]) == 1;
                met += GEOSRelatePattern_r(geos, segment, segments[i], "FF*F*****") != 1;
            }
            if (is_repeat) {
                GEOSGeom_destroy_r(geos, segment);
            } else {
                segments[count++] = segment;
                crossings += met;
            }
        }
    }
    while (count)
        GEOSGeom_destroy_r(geos, segments[--count]);
    return crossings;
}

TEST(crossings_agree_with_geos) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        taut_map *const map = random_grid_map(&(dice){seed});
        taut_check *const check = check_of(map, NULL, NULL, INFINITY);
        require(taut_check_tally(check, TAUT_FAULT_CROSSING)->count == crossings_by_geos(map), "%s",
                text_of(map));
        taut_check_free(check);
        taut_map_free(map);
    }
}

TEST(crossings_round_hubs_agree_with_geos) {
    for (uint64_t seed = 0; seed < 3; seed++) {
        dice d = {seed};
        taut_map *const map = map_of("L 30 30, 31 30");
        for (uint32_t i = 0; i < 250; i++) {
            taut_point ends[2] = {{30, 30}};
            for (size_t end = i % 10 != 0; end < 2; end++) {
                ends[end].x = roll(&d, 61);
                ends[end].y = roll(&d, 61);
            }
            assert_ok(taut_map_add_feature(map, NULL, &test_error));
            add_part(map, TAUT_PART_LINE, ends, 2);
        }
        taut_check *const check = check_of(map, NULL, NULL, INFINITY);
        assert_int_equal(taut_check_tally(check, TAUT_FAULT_CROSSING)->count,
                         crossings_by_geos(map));
        taut_check_free(check);
        taut_map_free(map);
    }
}

typedef struct {
    size_t overlaps, surely_gaps, maybe_gaps;
    double overlap_area;
} coverage;

static void add_face(coverage *found, const taut_map *map, const GEOSGeometry *face) {
    double area, length;
    GEOSArea_r(geos, face, &area);
    GEOSLength_r(geos, face, &length);
    if (area < 1e-9) // GEOS rounds crossings, which leaves specks where three lines meet.
        return;
    GEOSGeometry *const inside = GEOSPointOnSurface_r(geos, face);
    size_t depth = 0;
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++)
        depth += triangle_holds(map, feature, inside);
    GEOSGeom_destroy_r(geos, inside);
    const int rings = 1 + GEOSGetNumInteriorRings_r(geos, face);
    const double width = 2 * area / length,
                 edge = length / (GEOSGetNumCoordinates_r(geos, face) - rings);
    found->overlaps += depth > 1;
    found->overlap_area += depth > 1 ? area : 0;
    found->surely_gaps += depth == 0 && width < 0.099 * edge;
    found->maybe_gaps += depth == 0 && width < 0.101 * edge;
}

static coverage coverage_by_geos(const taut_map *map) {
    GEOSGeometry *borders[16];
    const size_t count = taut_map_feature_count(map);
    for (size_t feature = 0; feature < count; feature++)
        borders[feature] = border_of(map, feature);
    GEOSGeometry *const all =
        GEOSGeom_createCollection_r(geos, GEOS_MULTILINESTRING, borders, (unsigned)count);
    GEOSGeometry *const noded = GEOSUnaryUnion_r(geos, all);
    GEOSGeometry *const faces = GEOSPolygonize_r(geos, (const GEOSGeometry *const[]){noded}, 1);
    coverage found = {0};
    for (int i = 0; i < GEOSGetNumGeometries_r(geos, faces); i++)
        add_face(&found, map, GEOSGetGeometryN_r(geos, faces, i));
    GEOSGeom_destroy_r(geos, faces);
    GEOSGeom_destroy_r(geos, noded);
    GEOSGeom_destroy_r(geos, all);
    return found;
}

TEST(gaps_and_overlaps_agree_with_geos) {
    size_t all_gaps = 0;
    for (uint64_t seed = 0; seed < 1500; seed++) {
        dice d = {seed};
        const uint32_t count = 2 + roll(&d, 9);
        taut_map *const map = random_triangles(&d, count, 4 + roll(&d, 20));
        taut_check *const check = check_of(map, NULL, NULL, INFINITY);
        const coverage expected = coverage_by_geos(map);
        const taut_fault_tally *const overlaps = taut_check_tally(check, TAUT_FAULT_OVERLAP);
        const size_t gaps = taut_check_tally(check, TAUT_FAULT_GAP)->count;
        double area = 0;
        for (size_t i = 0; i < overlaps->count; i++)
            area += taut_check_fault(check, overlaps->first + i)->size;
        require(overlaps->count == expected.overlaps && fabs(area - expected.overlap_area) < 1e-7 &&
                    expected.surely_gaps <= gaps && gaps <= expected.maybe_gaps,
                "%zu overlaps of %g and %zu gaps, not %zu of %g and %zu, in %s", overlaps->count,
                area, gaps, expected.overlaps, expected.overlap_area, expected.surely_gaps,
                text_of(map));
        all_gaps += gaps;
        taut_check_free(check);
        taut_map_free(map);
    }
    assert_true(all_gaps > 20);
}

static double reach_by_geos(const taut_map *from, const taut_map *to, size_t feature) {
    GEOSGeometry *const border = border_of(to, feature);
    double worst = 0, distance;
    for (size_t i = 0; i < 3; i++) {
        const taut_point p = taut_map_part(from, feature, 0).points[i];
        GEOSGeometry *const point = GEOSGeom_createPointFromXY_r(geos, p.x, p.y);
        GEOSDistance_r(geos, point, border, &distance);
        worst = fmax(worst, distance);
        GEOSGeom_destroy_r(geos, point);
    }
    GEOSGeom_destroy_r(geos, border);
    return worst;
}

static bool is_on_a_border(const taut_map *map, const GEOSGeometry *point) {
    bool is_on = false;
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
        GEOSGeometry *const border = border_of(map, feature);
        is_on |= GEOSIntersects_r(geos, border, point) == 1;
        GEOSGeom_destroy_r(geos, border);
    }
    return is_on;
}

TEST(moved_points_and_deviation_agree_with_geos) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        dice d = {seed};
        taut_map *const before = random_triangles(&d, 3, 8), *const after =
                                                                 random_triangles(&d, 3, 8);
        taut_map *const points = map_of("");
        size_t moved = 0;
        for (size_t i = 0; i < 30; i++) {
            const double x = roll(&d, 16) / 2.0;
            const taut_point p = {x, roll(&d, 16) / 2.0};
            assert_ok(taut_map_add_part(points, &(taut_part){TAUT_PART_POINT, 1, &p, NULL, NULL},
                                        &test_error));
            GEOSGeometry *const point = GEOSGeom_createPointFromXY_r(geos, p.x, p.y);
            bool has_moved = false;
            for (size_t f = 0; f < 3; f++)
                has_moved |= triangle_holds(before, f, point) != triangle_holds(after, f, point);
            const bool was_on = is_on_a_border(before, point), is_on = is_on_a_border(after, point);
            moved += was_on != is_on || (!is_on && has_moved);
            GEOSGeom_destroy_r(geos, point);
        }
        taut_check *const check = check_of(before, after, points, INFINITY);
        assert_int_equal(taut_check_tally(check, TAUT_FAULT_MOVED_POINT)->count, moved);
        for (size_t f = 0; f < 3; f++)
            assert_near(taut_check_feature(check, f)->deviation,
                        fmax(reach_by_geos(before, after, f), reach_by_geos(after, before, f)),
                        1e-12);
        taut_check_free(check);
        taut_map_free(before);
        taut_map_free(after);
        taut_map_free(points);
    }
}

TEST(rays_cast_together_agree_with_each_alone) {
    enum { RAYS = 3000 };
    static taut_point points[RAYS];
    static uint64_t keys[RAYS];
    dice d = {1};
    for (size_t i = 0; i < RAYS; i++) {
        points[i].x = roll(&d, 40);
        points[i].y = roll(&d, 40);
    }
    taut_rays rays;
    assert_true(taut_rays_start(&rays, points, keys, RAYS));
    for (size_t line = 0; line < 64; line++)
        assert_true(taut_rays_add(&rays, points + 3 * line, 3, (uint64_t)1 << line));
    assert_true(taut_rays_finish(&rays));
    taut_rays_free(&rays);
    for (size_t i = 0; i < RAYS; i++)
        for (size_t line = 0; line < 64; line++)
            assert_int_equal(keys[i] >> line & 1, taut_ray_is_odd(points[i], points + 3 * line, 3));
}

// Jagged rings that cross their neighbours again and again.
static taut_map *random_tangle(dice *d) {
    taut_map *map;
    assert_ok(taut_map_create("tangle", &map, &test_error));
    for (uint32_t count = 3 + roll(d, 5); count; count--) {
        taut_point p[16];
        const double x = roll(d, 60), y = roll(d, 60);
        for (size_t i = 0; i < COUNT_OF(p); i++) {
            const double radius = roll_between(d, 10, 25), angle = (double)i * M_PI / 8;
            p[i] = (taut_point){round(x + radius * cos(angle)), round(y + radius * sin(angle))};
        }
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, COUNT_OF(p), p, NULL, NULL},
                                    &test_error));
    }
    return map;
}

TEST(a_sound_simplification_of_a_dirty_map_passes) {
    for (uint64_t seed = 0; seed < 3000; seed++) {
        dice d = {seed};
        taut_map *const before = seed % 2 ? random_grid_map(&d) : random_tangle(&d), *after;
        taut_simplify_options options = taut_simplify_defaults();
        options.method = (taut_method)roll(&d, 3);
        options.tolerance.value = 1 + roll(&d, 12);
        options.threads = 1;
        assert_ok(taut_simplify((const taut_map *const[]){before}, 1, &options, &after, NULL,
                                &test_error));
        taut_check *const check = check_of(before, after, NULL, options.tolerance.value);
        for (size_t i = 0; i < taut_check_fault_count(check); i++)
            require(!taut_check_fault(check, i)->is_new, "seed %zu: a new %s in %s", (size_t)seed,
                    taut_fault_name(taut_check_fault(check, i)->kind), text_of(before));
        taut_check_free(check);
        taut_map_free(before);
        taut_map_free(after);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(crossings_agree_with_geos),
        cmocka_unit_test(crossings_round_hubs_agree_with_geos),
        cmocka_unit_test(rays_cast_together_agree_with_each_alone),
        cmocka_unit_test(gaps_and_overlaps_agree_with_geos),
        cmocka_unit_test(moved_points_and_deviation_agree_with_geos),
        cmocka_unit_test(a_sound_simplification_of_a_dirty_map_passes),
    };
    geos = GEOS_init_r();
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    GEOS_finish_r(geos);
    return failures;
}
