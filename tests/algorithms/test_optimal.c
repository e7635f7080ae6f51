// The optimal method against exhaustive search, which shares no code with it, and on random maps.
#include "support/maps.h"
#include "support/referee.h"
#include "support/shapes.h"

#include <time.h>

enum { MAX_VERTICES = 12, MAX_OBSTACLES = 8 };

static taut_simplify_report report;

static taut_simplify_options optimal(double tolerance) {
    taut_simplify_options options = taut_simplify_defaults();
    options.method = TAUT_METHOD_OPTIMAL;
    options.tolerance.value = tolerance;
    options.threads = 1;
    return options;
}

static taut_map *simplified(const taut_map *map, taut_simplify_options options) {
    taut_map *result;
    assert_ok(taut_simplify(&map, 1, &options, &result, &report, &test_error));
    return result;
}

static size_t vertices_left(const taut_map *map, taut_simplify_options options) {
    taut_map *const result = simplified(map, options);
    assert_intact(map, result, options.control_points);
    assert_true(deviation_of(map, result, TAUT_METRIC_EUCLIDEAN) <= options.tolerance.value + 1e-9);
    taut_map_free(result);
    return report.vertices_out;
}

static taut_map *map_with(taut_part_kind kind, const taut_point *points, size_t count) {
    taut_map *const map = map_of("");
    const size_t size = kind == TAUT_PART_POINT ? 1 : count;
    for (size_t i = 0; i < count; i += size)
        assert_ok(
            taut_map_add_part(map, &(taut_part){kind, size, points + i, NULL, NULL}, &test_error));
    return map;
}

// One line or ring among control points, all in general position.
typedef struct {
    taut_point vertices[MAX_VERTICES], obstacles[MAX_OBSTACLES + 2];
    size_t last, obstacle_count;
    bool is_ring;
    taut_simplify_options options;
} puzzle;

static double area(taut_point a, taut_point b, taut_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool same(taut_point a, taut_point b) {
    return a.x == b.x && a.y == b.y;
}

static bool crosses_itself(const taut_point *p, size_t count) {
    for (size_t i = 1; i < count; i++)
        for (size_t j = i + 2; j < count; j++)
            if (area(p[i - 1], p[i], p[j - 1]) * area(p[i - 1], p[i], p[j]) < 0 &&
                area(p[j - 1], p[j], p[i - 1]) * area(p[j - 1], p[j], p[i]) < 0)
                return true;
    return false;
}

static int by_height(const void *left, const void *right) {
    const taut_point *const a = left, *const b = right;
    return (a->y > b->y) - (a->y < b->y);
}

// Whether a closed path can shrink to nothing, by the rays that run right from the obstacles.
static bool shrinks(const taut_point *loop, size_t count, taut_point *obstacles, size_t total) {
    size_t word[2 * MAX_VERTICES * (MAX_OBSTACLES + 2)], length = 0;
    qsort(obstacles, total, sizeof *obstacles, by_height);
    for (size_t i = 0; i < count; i++) {
        const taut_point a = loop[i], b = loop[(i + 1) % count];
        for (size_t k = 0; k < total; k++) {
            const size_t at = b.y > a.y ? k : total - 1 - k, letter = 2 * at + (b.y > a.y);
            const taut_point p = obstacles[at];
            if ((a.y > p.y) == (b.y > p.y) || (area(a, b, p) > 0) != (b.y > a.y))
                continue;
            if (length && word[length - 1] == (letter ^ 1))
                length--;
            else
                word[length++] = letter;
        }
    }
    return !length;
}

// The Fréchet distance from a segment is set by one vertex, or by two that are out of order and
// share the point of the segment that is equally far from both.
static double error_of(const puzzle *z, size_t from, size_t to) {
    const taut_point *const v = z->vertices, a = v[from], b = v[to];
    double worst = distance_between((taut_points){v + from, to - from},
                                    (taut_points){(taut_point[]){a, b}, 2}, TAUT_METRIC_EUCLIDEAN);
    for (size_t i = from + 1; z->options.error_measure == TAUT_FRECHET && i < to; i++)
        for (size_t j = i + 1; j < to; j++) {
            const taut_point p = {v[i].x - a.x, v[i].y - a.y}, q = {v[j].x - a.x, v[j].y - a.y};
            const taut_point d = {b.x - a.x, b.y - a.y};
            const double p_along = p.x * d.x + p.y * d.y, q_along = q.x * d.x + q.y * d.y;
            const double t =
                (p.x * p.x + p.y * p.y - q.x * q.x - q.y * q.y) / (2 * (p_along - q_along));
            const double along = t * (d.x * d.x + d.y * d.y);
            if (q_along < along && along < p_along && t > 0 && t < 1)
                worst = fmax(worst, hypot(p.x - t * d.x, p.y - t * d.y));
        }
    return worst;
}

static bool is_strong(const puzzle *z, uint32_t subset, size_t from, size_t to) {
    const taut_point *const v = z->vertices;
    taut_point obstacles[MAX_OBSTACLES + 2];
    size_t count = z->obstacle_count;
    memcpy(obstacles, z->obstacles, sizeof obstacles);
    for (size_t i = 0; i <= z->last; i++) {
        taut_point p = v[i];
        if (!(subset >> i & 1) || same(p, v[from]) || same(p, v[to]))
            continue;
        if (!shrinks(v + from, to - from + 1, &p, 1))
            return false;
        if (!i || (i == z->last && !z->is_ring))
            obstacles[count++] = p;
    }
    return shrinks(v + from, to - from + 1, obstacles, count);
}

static bool is_homotopic(const puzzle *z, uint32_t subset) {
    taut_point loop[2 * MAX_VERTICES], obstacles[MAX_OBSTACLES + 2];
    size_t count = z->last + 1;
    memcpy(loop, z->vertices, sizeof z->vertices);
    memcpy(obstacles, z->obstacles, sizeof obstacles);
    for (size_t i = MAX_VERTICES - 1; i > 0; i--)
        if (i < z->last && subset >> i & 1)
            loop[count++] = z->vertices[i];
    return shrinks(loop, count, obstacles, z->obstacle_count);
}

// The error of keeping the vertices whose bits are set; infinite if that is not allowed.
static double error_of_subset(const puzzle *z, uint32_t subset) {
    const bool strong = z->options.homotopy == TAUT_HOMOTOPY_STRONG;
    double worst = 0;
    for (size_t from = 0, to = 1; to <= z->last; to++) {
        if (!(subset >> to & 1))
            continue;
        if (strong && !is_strong(z, subset, from, to))
            return INFINITY;
        worst = fmax(worst, error_of(z, from, to));
        from = to;
    }
    return strong || is_homotopic(z, subset) ? worst : INFINITY;
}

#define EACH_SUBSET(z, subset)                                                                     \
    for (uint32_t subset = 1U << (z)->last | 1; subset < 2U << (z)->last; subset += 2)

static size_t size_of(const puzzle *z, uint32_t subset) {
    return (size_t)__builtin_popcount(subset) - z->is_ring;
}

static size_t fewest(const puzzle *z) {
    size_t best = SIZE_MAX;
    EACH_SUBSET(z, subset) {
        const size_t size = size_of(z, subset);
        if (size < best && size >= 2U + z->is_ring &&
            error_of_subset(z, subset) <= z->options.tolerance.value)
            best = size;
    }
    return best;
}

static bool a_best_path_crosses_itself(const puzzle *z, size_t best) {
    EACH_SUBSET(z, subset) {
        taut_point path[MAX_VERTICES];
        size_t count = 0;
        for (size_t i = 0; i <= z->last; i++)
            if (subset >> i & 1)
                path[count++] = z->vertices[i];
        if (count == best && crosses_itself(path, count) &&
            error_of_subset(z, subset) <= z->options.tolerance.value)
            return true;
    }
    return false;
}

// A ring starts at its leftmost vertex, as the library's do. One line in three is x-monotone.
static puzzle random_puzzle(dice *d, bool is_ring) {
    puzzle z = {.last = 4 + roll(d, MAX_VERTICES - 4), .is_ring = is_ring};
    const bool monotone = !is_ring && !roll(d, 3);
    do {
        for (size_t i = 0; i <= z.last; i++)
            z.vertices[i] =
                (taut_point){monotone ? (double)i : roll_between(d, 1, 10), roll_between(d, 0, 10)};
        if (is_ring)
            z.vertices[0] = z.vertices[z.last] = (taut_point){0, 5};
        // Reversing the stretch between two segments that cross undoes that crossing.
        for (size_t round = 0; round < 200 && crosses_itself(z.vertices, z.last + 1); round++) {
            const size_t i = 1 + roll(d, z.last - 1), j = 1 + roll(d, z.last - 1);
            const taut_point *const v = z.vertices;
            if (area(v[i - 1], v[i], v[j]) * area(v[i - 1], v[i], v[j + 1]) >= 0 ||
                area(v[j], v[j + 1], v[i - 1]) * area(v[j], v[j + 1], v[i]) >= 0)
                continue;
            for (size_t low = i, high = j; low < high; low++, high--) {
                const taut_point swapped = z.vertices[low];
                z.vertices[low] = z.vertices[high];
                z.vertices[high] = swapped;
            }
        }
    } while (crosses_itself(z.vertices, z.last + 1));
    z.obstacle_count = roll(d, MAX_OBSTACLES + 1);
    for (size_t i = 0; i < z.obstacle_count; i++)
        z.obstacles[i] = (taut_point){roll_between(d, 0, 10), roll_between(d, 0, 10)};
    z.options = optimal(roll_between(d, 0.5, 9));
    z.options.error_measure = (taut_error_measure)roll(d, 2);
    return z;
}

// The subset that the library keeps.
static uint32_t solve(const puzzle *z) {
    taut_map *const map =
        map_with(z->is_ring ? TAUT_PART_SHELL : TAUT_PART_LINE, z->vertices, z->last + 1);
    taut_map *const control = map_with(TAUT_PART_POINT, z->obstacles, z->obstacle_count);
    taut_simplify_options options = z->options;
    options.control_points = control;
    taut_map *const result = simplified(map, options);
    assert_intact(map, result, control);
    uint32_t subset = 0;
    for (size_t i = 0; i <= z->last; i++)
        subset |= (uint32_t)map_has_point(result, z->vertices[i].x, z->vertices[i].y) << i;
    taut_map_free(result);
    taut_map_free(control);
    taut_map_free(map);
    return subset;
}

TEST(no_subset_within_the_tolerance_is_smaller) {
    for (uint64_t seed = 0; seed < 2500; seed++) {
        const puzzle z = random_puzzle(&(dice){seed}, seed % 3 == 0);
        const uint32_t subset = solve(&z);
        require(error_of_subset(&z, subset) <= z.options.tolerance.value, "seed %d", (int)seed);
        require(size_of(&z, subset) == fewest(&z), "seed %d", (int)seed);
    }
}

TEST(no_subset_within_the_budget_has_less_error) {
    for (uint64_t seed = 0; seed < 300; seed++) {
        dice d = {seed};
        puzzle z = random_puzzle(&d, seed % 3 == 0);
        z.options.tolerance.value = INFINITY;
        z.options.vertices = 3 + roll(&d, z.last - 3);
        double least = INFINITY;
        EACH_SUBSET(&z, subset) {
            if (size_of(&z, subset) <= z.options.vertices && size_of(&z, subset) >= 2U + z.is_ring)
                least = fmin(least, error_of_subset(&z, subset));
        }
        const uint32_t subset = solve(&z);
        assert_int_equal(report.budget_outcome == TAUT_BUDGET_MET, isfinite(least) != 0);
        if (isfinite(least))
            assert_near(error_of_subset(&z, subset), least, 1e-6);
    }
}

TEST(plain_homotopy_finds_the_smallest_subset_unless_that_crosses_itself) {
    size_t gains = 0;
    for (uint64_t seed = 0; seed < 2500; seed++) {
        puzzle z = random_puzzle(&(dice){seed}, false);
        const size_t strong = fewest(&z);
        z.options.homotopy = TAUT_HOMOTOPY_PLAIN;
        const uint32_t subset = solve(&z);
        const size_t size = size_of(&z, subset), best = fewest(&z);
        require(error_of_subset(&z, subset) <= z.options.tolerance.value, "seed %d", (int)seed);
        require(size == best || (size == strong && a_best_path_crosses_itself(&z, best)), "seed %d",
                (int)seed);
        gains += size < strong;
    }
    assert_true(gains > 20);
}

TEST(plain_homotopy_refuses_a_long_chain) {
    taut_map *const map = shape_map(SHAPE_ZIGZAG, 101), *result;
    taut_simplify_options options = optimal(1);
    options.homotopy = TAUT_HOMOTOPY_PLAIN;
    assert_int_equal(
        taut_simplify((const taut_map *const[]){map}, 1, &options, &result, NULL, &test_error),
        TAUT_ERROR_ARGUMENT);
    assert_says("100 from one junction to the next");
    taut_map_free(map);
}

TEST(frechet_error_counts_doubling_back) {
    taut_map *const map = map_of("L 0 0, 8 0.1, 2 0.2, 10 0.3");
    taut_simplify_options options = optimal(1);
    assert_int_equal(vertices_left(map, options), 2);
    options.error_measure = TAUT_FRECHET;
    assert_int_equal(vertices_left(map, options), 4);
    options.tolerance.value = 3.1;
    assert_int_equal(vertices_left(map, options), 2);
    taut_map_free(map);
}

TEST(dirty_maps_stay_intact_with_every_option) {
    for (uint64_t seed = 0; seed < 5000; seed++) {
        dice d = {seed};
        taut_map *const map = random_grid_map(&d);
        taut_simplify_options options = optimal(roll(&d, 4) ? 0.5 * (1 + roll(&d, 8)) : INFINITY);
        options.error_measure = (taut_error_measure)roll(&d, 2);
        options.homotopy = (taut_homotopy)(roll(&d, 3) == 0);
        options.keep = roll(&d, 40) ? -1 : 0.8;
        vertices_left(map, options);
        taut_map_free(map);
    }
}

TEST(crowded_maps_stay_intact_and_end_smaller_than_by_douglas_peucker) {
    size_t total = 0, total_by_dp = 0;
    for (uint64_t seed = 0; seed < 30; seed++) {
        dice d = {seed};
        taut_map *const map = random_clean_map(&d, seed % 15 ? 90 : 600);
        taut_simplify_options options = optimal(roll_between(&d, 0.5, 6));
        const size_t left = vertices_left(map, options);
        options.error_measure = TAUT_FRECHET;
        vertices_left(map, options);
        options = optimal(options.tolerance.value);
        options.method = TAUT_METHOD_DP;
        taut_map_free(simplified(map, options));
        assert_true(left <= report.vertices_out);
        total += left;
        total_by_dp += report.vertices_out;
        taut_map_free(map);
    }
    assert_true(total < 0.95 * total_by_dp);
}

TEST(neither_threads_nor_the_order_of_features_change_the_result) {
    for (uint64_t seed = 0; seed < 2; seed++) {
        taut_map *const map = random_clean_map(&(dice){seed}, 2000), *const reversed = map_of("");
        const size_t count = taut_map_feature_count(map);
        for (size_t feature = count; feature--;) {
            const taut_part part = taut_map_part(map, feature, 0);
            assert_ok(taut_map_add_part(reversed, &part, &test_error));
        }
        taut_simplify_options options = optimal(2);
        taut_map *const first = simplified(map, options);
        options.threads = 3;
        taut_map *const second = simplified(reversed, options);
        for (size_t feature = 0; feature < count; feature++) {
            const taut_part a = taut_map_part(first, feature, 0),
                            b = taut_map_part(second, 0, count - 1 - feature);
            assert_int_equal(a.count, b.count);
            assert_memory_equal(a.points, b.points, a.count * sizeof *a.points);
        }
        taut_map_free(second);
        taut_map_free(first);
        taut_map_free(reversed);
        taut_map_free(map);
    }
}

static double seconds_for(shape_id shape, size_t count, double tolerance) {
    taut_map *const map = shape_map(shape, count);
    const clock_t start = clock();
    taut_map_free(simplified(map, optimal(tolerance)));
    taut_map_free(map);
    return (double)(clock() - start) / CLOCKS_PER_SEC;
}

// Sixteen times the vertices would take 256 times as long if the work were quadratic.
TEST(long_chains_do_not_take_quadratic_time) {
    const shape_id shapes[] = {SHAPE_STAIRCASE, SHAPE_ZIGZAG, SHAPE_SPIRAL};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        require(seconds_for(shapes[i], 160000, 2) < 80 * seconds_for(shapes[i], 10000, 2) + 0.2,
                "%s", SHAPE_NAMES[shapes[i]]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_subset_within_the_tolerance_is_smaller),
        cmocka_unit_test(no_subset_within_the_budget_has_less_error),
        cmocka_unit_test(plain_homotopy_finds_the_smallest_subset_unless_that_crosses_itself),
        cmocka_unit_test(plain_homotopy_refuses_a_long_chain),
        cmocka_unit_test(frechet_error_counts_doubling_back),
        cmocka_unit_test(dirty_maps_stay_intact_with_every_option),
        cmocka_unit_test(crowded_maps_stay_intact_and_end_smaller_than_by_douglas_peucker),
        cmocka_unit_test(neither_threads_nor_the_order_of_features_change_the_result),
        cmocka_unit_test(long_chains_do_not_take_quadratic_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
