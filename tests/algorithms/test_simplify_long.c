// What only long chains and large maps reach: dp's pruning of whole spans, and the rounds in which
// visvalingam and gridgen work by cells.
#include "base/threads.h"
#include "lod/passes.h"
#include "lod/subtrees.h"
#include "support/jobs.h"
#include "support/referee.h"

enum { MAX_WALK = 400, STRIDE = 3, STRIP_LINES = 2, STRIP_POINTS = 6, STRIP_HEIGHT = 14 };

// The integer points of a box, for walks that cross, touch and overlap each other and themselves.
// They seldom take a point twice, since a junction would end their chains.
typedef struct {
    dice *dice;
    int32_t bottom, width, height;
    bool *taken;
} field;

typedef struct {
    taut_map *map, *points;
} scene;

static int32_t roll_round_zero(dice *d, int32_t reach) {
    return (int32_t)roll(d, 2 * reach + 1) - reach;
}

static int32_t reflect(int32_t value, int32_t size) {
    return value < 0 ? -value : value < size ? value : 2 * (size - 1) - value;
}

static taut_point any_point(const field *f) {
    const double x = roll(f->dice, f->width), y = roll(f->dice, f->height);
    return (taut_point){x, f->bottom + y};
}

// The walk drifts along the field, and turns at its ends.
static void walk(const field *f, taut_point *points, size_t count) {
    const taut_point start = any_point(f);
    int32_t x = (int32_t)start.x, y = (int32_t)start.y - f->bottom;
    int32_t drift = roll(f->dice, 2) ? 2 : -2;
    for (size_t i = 0; i < count; i++) {
        int32_t next_x, next_y;
        do {
            next_x = reflect(x + drift + roll_round_zero(f->dice, STRIDE), f->width);
            next_y = reflect(y + roll_round_zero(f->dice, STRIDE - 1), f->height);
        } while (f->taken[next_y * f->width + next_x] && roll(f->dice, 100));
        x = next_x, y = next_y;
        f->taken[y * f->width + x] = true;
        points[i] = (taut_point){x, f->bottom + y};
        if (x + drift < 0 || x + drift >= f->width)
            drift = -drift;
    }
}

static void add_feature(taut_map *map, taut_part_kind kind, const taut_point *points,
                        size_t count) {
    assert_ok(taut_map_add_feature(map, NULL, &test_error));
    add_part(map, kind, points, count);
}

// Some of the walks are closed, and some start with a stretch of the one before.
static void add_tangle(scene s, field f, size_t lines, size_t length, size_t point_count) {
    taut_point points[MAX_WALK];
    f.taken = calloc((size_t)f.width * f.height, sizeof *f.taken);
    require(f.taken, "no memory");
    for (size_t line = 0; line < lines; line++) {
        const size_t shared = line && !roll(f.dice, 4) ? roll(f.dice, length / 4) : 0;
        walk(&f, points + shared, length - shared);
        add_feature(s.map, roll(f.dice, 3) ? TAUT_PART_LINE : TAUT_PART_SHELL, points, length);
    }
    for (size_t i = 0; i < point_count; i++)
        add_feature(s.points, TAUT_PART_POINT, (taut_point[]){any_point(&f)}, 1);
    free(f.taken);
}

// Long level segments, along which a shortcut could fall, and scribbles that curl up or close,
// whose spans could collapse.
static void add_clutter(taut_map *map, const field *f) {
    for (uint32_t rules = roll(f->dice, 4); rules; rules--) {
        const double y = any_point(f).y;
        add_feature(map, TAUT_PART_LINE, (taut_point[]){{-1, y}, {f->width, y}}, 2);
    }
    for (uint32_t scribbles = roll(f->dice, 12); scribbles; scribbles--) {
        taut_point points[8] = {any_point(f)};
        const size_t count = 4 + roll(f->dice, COUNT_OF(points) - 3);
        for (size_t i = 1; i < count; i++) {
            points[i].x = points[0].x + roll_round_zero(f->dice, STRIDE);
            points[i].y = points[0].y + roll_round_zero(f->dice, STRIDE);
        }
        add_feature(map, roll(f->dice, 2) ? TAUT_PART_LINE : TAUT_PART_SHELL, points, count);
    }
}

static scene empty_scene(void) {
    scene s;
    assert_ok(taut_map_create("lines", &s.map, &test_error));
    assert_ok(taut_map_create("points", &s.points, &test_error));
    return s;
}

static void scene_free(scene s) {
    taut_map_free(s.map);
    taut_map_free(s.points);
}

// The inner vertices of the chains that have more edges than this.
static size_t inner_vertices(const taut_map *map, size_t edges) {
    taut_topology_options options = taut_topology_defaults();
    options.threads = 1;
    taut_topology *topology;
    assert_ok(taut_topology_build(&map, 1, &options, &topology, &test_error));
    size_t total = 0;
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(topology); chain++) {
        const size_t count = taut_topology_chain(topology, chain).count;
        total += count - 1 > edges ? count - 2 : 0;
    }
    taut_topology_free(topology);
    return total;
}

// Tangles in strips, one above the other, so that the upright edges of the cells cut through many.
// No line can leave its strip by losing vertices, so the referee can take one strip at a time.
static scene strips(uint64_t seed, int32_t count) {
    dice d = {seed};
    const scene s = empty_scene();
    for (int32_t i = 0; i < count; i++)
        add_tangle(s, (field){&d, i * STRIP_HEIGHT, 600, STRIP_HEIGHT, NULL}, STRIP_LINES, 200,
                   STRIP_POINTS);
    assert_true(taut_needs_cells(inner_vertices(s.map, 1)));
    return s;
}

static taut_map *features_of(const taut_map *map, size_t first, size_t count) {
    taut_map *some;
    assert_ok(taut_map_create("some", &some, &test_error));
    for (size_t feature = first; feature < first + count; feature++) {
        const taut_part part = taut_map_part(map, feature, 0);
        add_feature(some, part.kind, part.points, part.count);
    }
    return some;
}

static void assert_strips_intact(scene s, const taut_map *result, double tolerance) {
    assert_int_equal(taut_map_feature_count(result), taut_map_feature_count(s.map));
    for (size_t strip = 0; strip < taut_map_feature_count(s.map) / STRIP_LINES; strip++) {
        const scene before = {features_of(s.map, strip * STRIP_LINES, STRIP_LINES),
                              features_of(s.points, strip * STRIP_POINTS, STRIP_POINTS)};
        taut_map *const after = features_of(result, strip * STRIP_LINES, STRIP_LINES);
        const char *const broken = broken_rule(before.map, after, before.points);
        require(!broken, "%s in strip %zu", broken, strip);
        assert_true(deviation_of(before.map, after, TAUT_METRIC_EUCLIDEAN) <= tolerance + 1e-12);
        taut_map_free(after);
        scene_free(before);
    }
}

static size_t distinct_vertices(const taut_map *map) {
    const taut_box box = taut_map_bounds(map);
    const size_t width = (size_t)box.x1 + 1;
    bool *const seen = calloc(width * ((size_t)box.y1 + 1), sizeof *seen);
    require(seen, "no memory");
    size_t count = 0;
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
        const taut_part part = taut_map_part(map, feature, 0);
        for (const taut_point *p = part.points; p < part.points + part.count; p++) {
            bool *const place = &seen[(size_t)p->y * width + (size_t)p->x];
            count += !*place;
            *place = true;
        }
    }
    free(seen);
    return count;
}

static taut_simplify_options options_on(scene s, taut_method method, double tolerance,
                                        size_t budget) {
    taut_simplify_options options = options_for(method, tolerance);
    options.control_points = s.points;
    options.vertices = budget;
    return options;
}

static void assert_same_on_more_threads(scene s, taut_simplify_options options) {
    taut_map *const alone = simplified(s.map, options);
    assert_true(report.vertices_out < report.vertices_in);
    for (options.threads = 2; options.threads <= 3; options.threads++) {
        taut_map *const result = simplified(s.map, options);
        for (size_t feature = 0; feature < taut_map_feature_count(alone); feature++) {
            const taut_part a = taut_map_part(alone, feature, 0),
                            b = taut_map_part(result, feature, 0);
            assert_int_equal(a.count, b.count);
            assert_memory_equal(a.points, b.points, a.count * sizeof *a.points);
        }
        taut_map_free(result);
    }
    taut_map_free(alone);
}

TEST(dp_holds_the_guarantee_on_long_tangled_chains) {
    size_t vertices = 0, removed = 0, on_long_chains = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        dice d = {seed};
        const scene s = empty_scene();
        const int32_t width = 100 + (int32_t)roll(&d, 700), height = 8 + (int32_t)roll(&d, 30);
        const size_t lines = 1 + roll(&d, 3), length = 200 + roll(&d, MAX_WALK / lines / 2);
        const field f = {&d, 0, width, height, NULL};
        add_tangle(s, f, lines, length, roll(&d, 60));
        add_clutter(s.map, &f);
        const double tolerance = roll(&d, 5) ? exp2(roll_between(&d, -1, 5)) : INFINITY;
        taut_map_free(
            simplified_intact(s.map, options_on(s, TAUT_METHOD_DP, tolerance, TAUT_NO_BUDGET)));
        vertices += report.vertices_in;
        removed += report.vertices_in - report.vertices_out;
        on_long_chains += inner_vertices(s.map, 2 * (size_t)TAUT_SUBTREE_EDGES);
        scene_free(s);
    }
    assert_true(removed > vertices / 2 && on_long_chains > vertices / 2);
}

TEST(work_by_cells_holds_the_guarantee) {
    const scene s = strips(1, 95);
    for (taut_method method = TAUT_METHOD_VISVALINGAM; method <= TAUT_METHOD_GRIDGEN; method++) {
        taut_map *const result = simplified(s.map, options_on(s, method, 4, TAUT_NO_BUDGET));
        assert_true(report.vertices_out < report.vertices_in / 2 && report.max_deviation <= 4);
        assert_strips_intact(s, result, report.max_deviation);
        taut_map_free(result);
    }
    scene_free(s);
}

TEST(a_large_map_meets_its_budget_exactly) {
    const scene s = strips(2, 95);
    const size_t all = distinct_vertices(s.map), budgets[] = {all - 1, all * 9 / 10, all / 3};
    for (taut_method method = TAUT_METHOD_VISVALINGAM; method <= TAUT_METHOD_GRIDGEN; method++)
        for (size_t i = 0; i < COUNT_OF(budgets); i++) {
            taut_map *const result = simplified(s.map, options_on(s, method, INFINITY, budgets[i]));
            assert_int_equal(distinct_vertices(result), budgets[i]);
            assert_true(report.vertices_out == budgets[i] &&
                        report.budget_outcome == TAUT_BUDGET_MET);
            if (i + 1 == COUNT_OF(budgets))
                assert_strips_intact(s, result, report.max_deviation);
            taut_map_free(result);
        }
    scene_free(s);
}

// Large enough for visvalingam to take more than one round.
TEST(threads_do_not_change_a_large_result) {
    if (taut_thread_count(0) < 2)
        skip();
    const scene s = strips(3, 250);
    for (taut_method method = TAUT_METHOD_DP; method <= TAUT_METHOD_GRIDGEN; method++) {
        assert_same_on_more_threads(s, options_on(s, method, 4, TAUT_NO_BUDGET));
        assert_same_on_more_threads(s, options_on(s, method, INFINITY, 35000));
    }
    scene_free(s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dp_holds_the_guarantee_on_long_tangled_chains),
        cmocka_unit_test(work_by_cells_holds_the_guarantee),
        cmocka_unit_test(a_large_map_meets_its_budget_exactly),
        cmocka_unit_test(threads_do_not_change_a_large_result),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
