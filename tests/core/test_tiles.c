// Tile files, with blocks so small that nearly everything lies across several.
#include "contour/fields.h"
#include "jobs/tile/job.h"
#include "support/referee.h"
#include "support/terrains.h"
#include "tiles/excerpt/excerpt.h"

#include <stdio.h>
#include <unistd.h>

static char folder[] = "/tmp/taut-test-XXXXXX", path[64];

static taut_tiler *tiny_tiler(taut_method method, uint32_t threads) {
    taut_tile_options options = taut_tile_defaults();
    options.method = method;
    options.threads = threads;
    taut_tiler *tiler;
    assert_ok(taut_tiler_create(&options, &tiler, &test_error));
    tiler->block_octaves = 4;
    tiler->batch_size = 100;
    tiler->crowd_size = 3;
    return tiler;
}

static taut_tiles *finish(taut_tiler *tiler) {
    taut_tiles *tiles;
    assert_ok(
        taut_tiler_write(tiler, path, &(taut_write_options){.replace = true}, NULL, &test_error));
    taut_tiler_free(tiler);
    assert_ok(taut_tiles_open(path, &tiles, &test_error));
    return tiles;
}

static taut_tiles *tiles_of(const taut_map *map, const taut_map *points, taut_method method) {
    taut_tiler *const tiler = tiny_tiler(method, 1);
    assert_ok(taut_tiler_add_map(tiler, map, TAUT_LAYER_MAP, &test_error));
    if (points)
        assert_ok(taut_tiler_add_map(tiler, points, TAUT_LAYER_CONTROL_POINTS, &test_error));
    return finish(tiler);
}

static void assert_reads_back(const taut_map *map) {
    taut_map *back;
    assert_ok(taut_map_read(path, NULL, &back, &test_error));
    char *const expected = strdup(text_of(map));
    assert_string_equal(text_of(back), expected);
    assert_memory_equal(back->points.items, map->points.items,
                        map->points.count * sizeof(taut_point));
    free(expected);
    taut_map_free(back);
}

// Fine near one point, and coarser in proportion to the distance from it, as in a tilted view.
typedef struct {
    taut_point focus;
    double slope;
} lens;

static double lens_tolerance(void *context, taut_box box) {
    const lens *const l = context;
    return l->slope * hypot(l->focus.x - taut_clamp(l->focus.x, box.x0, box.x1),
                            l->focus.y - taut_clamp(l->focus.y, box.y0, box.y1));
}

static lens random_lens(dice *d, taut_box box) {
    return (lens){{roll_between(d, box.x0, box.x1), roll_between(d, box.y0, box.y1)},
                  roll_between(d, 0.05, 2)};
}

static taut_excerpt *excerpt_of(taut_tiles *tiles, taut_excerpt_options options) {
    taut_excerpt *excerpt;
    assert_ok(taut_tiles_excerpt(tiles, &options, &excerpt, &test_error));
    return excerpt;
}

static void assert_within_tolerance(const taut_map *map, const taut_map *result, double most,
                                    lens *l) {
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++)
        for (size_t i = 0; i < taut_map_part_count(map, feature); i++) {
            const taut_part before = taut_map_part(map, feature, i),
                            after = taut_map_part(result, feature, i);
            for (size_t k = 0; k < before.count; k++)
                assert_true(distance_between((taut_points){before.points + k, 1},
                                             (taut_points){after.points, after.count},
                                             TAUT_METRIC_EUCLIDEAN) <=
                            fmin(most, lens_tolerance(l, taut_box_at(before.points[k]))) + 1e-9);
        }
}

// Returns how many of its excerpts mixed tiers and left something out.
static size_t check_mixed_tiers(uint64_t seed, taut_method method) {
    dice d = {seed};
    taut_map *const map = seed % 3 ? random_grid_map(&d) : random_clean_map(&d, 40);
    taut_map *const points =
        seed % 2 ? NULL : map_of("P 2 2; P 2.1 2; P 2 2.1; P 3 4.5; P 1 3; P 5.5 1");
    taut_tiles *const tiles = tiles_of(map, points, method);
    assert_reads_back(map);
    size_t mixed = 0;
    for (int round = 0; round < 6; round++) {
        const taut_box box = taut_map_bounds(map);
        lens l = random_lens(&d, box);
        taut_excerpt_options options = taut_excerpt_defaults();
        options.tolerance = taut_box_longer_side(box) * roll_between(&d, 0, 0.3);
        options.finer = lens_tolerance;
        options.context = &l;
        options.keep_specks = options.every_feature = true;
        taut_excerpt *const excerpt = excerpt_of(tiles, options);
        const taut_map *const result = taut_excerpt_layer_at(excerpt, 0)->map;
        assert_intact_by(method, map, result, points);
        assert_within_tolerance(map, result, options.tolerance, &l);
        const taut_excerpt_summary *const summary = taut_excerpt_summarise(excerpt);
        mixed += summary->finest_tier < summary->coarsest_tier &&
                 taut_map_point_count(result) < taut_map_point_count(map);
        taut_excerpt_free(excerpt);
    }
    taut_tiles_free(tiles);
    taut_map_free(map);
    taut_map_free(points);
    return mixed;
}

TEST(any_mix_of_tiers_holds_the_guarantee_and_the_finest_is_the_map) {
    static const taut_method methods[] = {TAUT_METHOD_DP, TAUT_METHOD_HARMONY,
                                          TAUT_METHOD_VISVALINGAM, TAUT_METHOD_OPTIMAL};
    for (size_t i = 0; i < COUNT_OF(methods); i++) {
        const uint64_t seeds = SEEDS / (i < 2 ? 4 : 20);
        size_t mixed = 0;
        for (uint64_t seed = 1; seed <= seeds; seed++)
            mixed += check_mixed_tiers(seed, methods[i]);
        require(mixed > seeds / 2, "only %zu excerpts were mixed", mixed);
    }
}

static bool is_inside(const taut_map *map, size_t feature, taut_point p) {
    bool inside = false;
    for (size_t i = 0; i < taut_map_part_count(map, feature); i++) {
        const taut_part ring = taut_map_part(map, feature, i);
        for (size_t k = 1; ring.kind >= TAUT_PART_SHELL && k < ring.count; k++) {
            const taut_point a = ring.points[k - 1], b = ring.points[k];
            inside ^=
                (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
        }
    }
    return inside;
}

// Each segment that has an end in the window counts once, by its place.
static double weight_in(const taut_map *map, taut_box window) {
    double sum = 0;
    for (size_t part = 0; part < map->parts.count; part++) {
        const taut_point *const points = map->points.items + map->parts.items[part].first;
        for (size_t k = 1; k < map->parts.items[part].count; k++)
            if (taut_box_holds(window, points[k - 1]) || taut_box_holds(window, points[k]))
                sum += 1 + sin(points[k - 1].x + 2 * points[k].x + 3 * points[k - 1].y +
                               5 * points[k].y) /
                               2;
    }
    return sum;
}

TEST(a_window_has_the_same_lines_and_fills_as_the_whole) {
    size_t saved = 0;
    for (uint64_t seed = 1; seed <= SEEDS / 6; seed++) {
        dice d = {seed};
        taut_map *const map = seed % 2 ? random_grid_map(&d) : random_clean_map(&d, 60);
        taut_tiles *const tiles = tiles_of(map, NULL, TAUT_METHOD_DP);
        const taut_box box = taut_map_bounds(map);
        taut_excerpt_options options = taut_excerpt_defaults();
        options.window =
            taut_box_pad(taut_box_at(random_lens(&d, box).focus), taut_box_longer_side(box) / 6);
        taut_excerpt *const excerpt = excerpt_of(tiles, options);
        const taut_excerpt_layer *const layer = taut_excerpt_layer_at(excerpt, 0);
        assert_near(weight_in(layer->map, options.window), weight_in(map, options.window), 1e-6);
        for (int probe = 0; probe < 50; probe++) {
            const taut_point p = random_lens(&d, options.window).focus;
            for (size_t feature = 0, shown = 0; feature < taut_map_feature_count(map); feature++) {
                const bool is_shown =
                    shown < taut_map_feature_count(layer->map) && layer->features[shown] == feature;
                assert_int_equal(is_shown && is_inside(layer->map, shown, p),
                                 is_inside(map, feature, p));
                shown += is_shown;
            }
        }
        saved += 2 * taut_map_point_count(layer->map) < taut_map_point_count(map);
        bool suffices;
        assert_ok(taut_tiles_check_excerpt(tiles, excerpt, &options, &suffices, &test_error));
        assert_true(suffices);
        options.window.x1 += 1;
        assert_ok(taut_tiles_check_excerpt(tiles, excerpt, &options, &suffices, &test_error));
        assert_false(suffices);
        taut_excerpt_free(excerpt);
        taut_tiles_free(tiles);
        taut_map_free(map);
    }
    assert_true(saved > SEEDS / 24);
}

static taut_map *mosaic_of(int side) {
    taut_map *map;
    assert_ok(taut_map_create("mosaic", &map, &test_error));
    for (int y = 0; y < side; y++)
        for (int x = 0; x < side; x++) {
            assert_ok(taut_map_add_feature(map, NULL, &test_error));
            add_part(map, TAUT_PART_SHELL,
                     (taut_point[]){{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}}, 4);
        }
    return map;
}

TEST(specks_become_dots_that_leave_no_hole) {
    taut_map *const map = mosaic_of(200);
    taut_tiler *tiler;
    assert_ok(taut_tiler_create(NULL, &tiler, &test_error));
    assert_ok(taut_tiler_add_map(tiler, map, TAUT_LAYER_MAP, &test_error));
    taut_tiles *const tiles = finish(tiler);
    taut_excerpt_options options = taut_excerpt_defaults();
    options.tolerance = 1.5;
    taut_excerpt *const coarse = excerpt_of(tiles, options);
    const taut_excerpt_layer *const dots = taut_excerpt_layer_at(coarse, 0);
    assert_int_equal(taut_map_feature_count(dots->map), 0);
    assert_int_equal(dots->dot_count, 100 * 100);
    for (size_t i = 0; i < dots->dot_count; i++)
        assert_true(fmod(dots->dots[i].x, 2) == 1 && fmod(dots->dots[i].y, 2) == 1 &&
                    dots->dots[i].x < 200);
    options.keep_specks = true;
    taut_excerpt *const kept = excerpt_of(tiles, options);
    assert_int_equal(taut_map_feature_count(taut_excerpt_layer_at(kept, 0)->map), 200 * 200);
    assert_int_equal(taut_excerpt_layer_at(kept, 0)->dot_count, 0);
    options.memory = 8 << 20;
    taut_excerpt *const capped = excerpt_of(tiles, options);
    assert_true(taut_excerpt_summarise(capped)->is_short_of_memory);
    taut_excerpt_summary plan;
    assert_ok(taut_tiles_plan_excerpt(tiles, &options, &plan, &test_error));
    assert_true(plan.is_short_of_memory && plan.blocks == taut_excerpt_summarise(capped)->blocks);
    assert_int_equal(taut_excerpt_layer_at(capped, 0)->dot_count, 100 * 100);
    assert_true(tiles->cached_bytes <= options.memory / 4);
    taut_excerpt_free(coarse);
    taut_excerpt_free(kept);
    taut_excerpt_free(capped);
    taut_tiles_free(tiles);
    taut_map_free(map);
}

static double bilinear(const heights *h, taut_point p) {
    const int x = (int)fmin(p.x, h->columns - 2), y = (int)fmin(-p.y, h->rows - 2);
    const double u = p.x - x, v = -p.y - y;
    return (1 - v) * ((1 - u) * height_at(h, x, y) + u * height_at(h, x + 1, y)) +
           v * ((1 - u) * height_at(h, x, y + 1) + u * height_at(h, x + 1, y + 1));
}

// The features that the excerpt shows, as the finest tier has them.
static taut_map *originals_of(const taut_excerpt_layer *layer, const taut_map *finest) {
    taut_map *map;
    assert_ok(taut_map_create("originals", &map, &test_error));
    for (size_t i = 0; i < taut_map_feature_count(layer->map); i++) {
        const taut_part line = taut_map_part(finest, layer->features[i], 0);
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        add_part(map, TAUT_PART_LINE, line.points, line.count);
        assert_true(number_of(layer->map, i, TAUT_ELEVATION) ==
                    number_of(finest, layer->features[i], TAUT_ELEVATION));
    }
    return map;
}

static void check_contour_tiers(const heights *h, taut_tiles *tiles, const taut_map *finest,
                                taut_method method, dice *d) {
    size_t thinned = 0;
    for (size_t tier = 0; tier < taut_tiles_tier_count(tiles); tier++) {
        const taut_tile_tier *const about = taut_tiles_tier(tiles, tier);
        lens l = random_lens(d, taut_tiles_bounds(tiles));
        taut_excerpt_options options = taut_excerpt_defaults();
        options.tolerance = about->tolerance;
        options.finer = lens_tolerance;
        options.context = &l;
        taut_excerpt *const excerpt = excerpt_of(tiles, options);
        const taut_excerpt_layer *const layer = taut_excerpt_layer_at(excerpt, 0);
        taut_map *const originals = originals_of(layer, finest);
        assert_int_equal(taut_excerpt_summarise(excerpt)->level_tier, tier);
        assert_intact_by(method, originals, layer->map, NULL);
        assert_within_tolerance(originals, layer->map, about->tolerance, &l);
        const size_t shown = taut_map_feature_count(layer->map);
        thinned += shown && about->level_step > 1;
        for (size_t i = 0; i < shown; i++) {
            const taut_part line = taut_map_part(layer->map, i, 0);
            const double level = number_of(layer->map, i, TAUT_ELEVATION);
            assert_near(fmod(4 * level, about->level_step), 0, 0);
            for (size_t k = 0; k < line.count; k++)
                assert_true(fabs(bilinear(h, line.points[k]) - level) <=
                            about->height_tolerance + 1e-4);
        }
        taut_map_free(originals);
        taut_excerpt_free(excerpt);
    }
    assert_true(thinned > 0);
}

TEST(coarser_tiers_of_contours_show_fewer_levels_within_their_stated_bounds) {
    for (uint64_t seed = 1; seed <= SEEDS / 60; seed++) {
        dice d = {seed};
        heights h = {.columns = 44, .rows = 12};
        for (int y = 0; y < h.rows; y++)
            for (int x = 0; x < h.columns; x++)
                h.z[y * h.columns + x] =
                    (float)(sin(x / 3.0) + cos(y / 2.0) + x / 20.0 + roll_between(&d, 0, 0.2));
        const taut_raster_grid grid = grid_of(&h);
        taut_terrain *terrain;
        assert_ok(taut_terrain_from_grid(&grid, h.z, &terrain, &test_error));
        const taut_contour_options options = raw_every(0.25, 0);
        const taut_method method = seed % 2 ? TAUT_METHOD_DP : TAUT_METHOD_HARMONY;
        taut_tiler *const tiler = tiny_tiler(method, 2);
        assert_ok(taut_tiler_add_terrain(tiler, terrain, &options, &test_error));
        taut_tiles *const tiles = finish(tiler);
        taut_map *const finest = contours_of(&h, options, TAUT_CHUNK_SIDE, NULL), *back;
        assert_ok(taut_map_read(path, NULL, &back, &test_error));
        assert_same_maps(back, finest);
        check_contour_tiers(&h, tiles, finest, method, &d);
        taut_map_free(back);
        taut_map_free(finest);
        taut_tiles_free(tiles);
        taut_terrain_free(terrain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_mix_of_tiers_holds_the_guarantee_and_the_finest_is_the_map),
        cmocka_unit_test(a_window_has_the_same_lines_and_fills_as_the_whole),
        cmocka_unit_test(specks_become_dots_that_leave_no_hole),
        cmocka_unit_test(coarser_tiers_of_contours_show_fewer_levels_within_their_stated_bounds),
    };
    if (!mkdtemp(folder))
        return 1;
    snprintf(path, sizeof path, "%s/a ?#%%.taut", folder);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    remove(path);
    return failed || rmdir(folder);
}
