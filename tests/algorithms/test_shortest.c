// Lines pulled taut. A path is the shortest of its kind when it bends only round pegs, so the
// random test eases each bend outwards and checks that the path is then homotopic to the original.
#include "support/maps.h"

enum { MAX_PEGS = 32, MAX_POINTS = 256 };

static taut_simplify_report report;

static taut_simplify_options shortest(const taut_map *control) {
    taut_simplify_options options = taut_simplify_defaults();
    options.method = TAUT_METHOD_SHORTEST;
    options.control_points = control;
    options.threads = 1;
    return options;
}

static taut_map *pulled(const taut_map *map, taut_simplify_options options) {
    taut_map *result;
    assert_ok(taut_simplify(&map, 1, &options, &result, &report, &test_error));
    return result;
}

static const struct {
    const char *name, *map, *points, *expected;
} CASES[] = {
    {"with no peg a line is straight", "L 0 0, 3 9, 6 -4, 10 0", "", "L 0 0, 10 0"},
    {"it bends at pegs on both hands", "L 0 0, 3 9, 7 -9, 10 0", "P 3 2; P 7 -3; P 5 20",
     "L 0 0, 3 2, 7 -3, 10 0"},
    {"it keeps its direction", "L 10 0, 7 -9, 7 -9, 3 9, 0 0", "P 3 2; P 7 -3",
     "L 10 0, 7 -3, 3 2, 0 0"},
    {"it turns back round a peg", "L 0 0, 9 0, 9 4, 0 4", "P 6 2", "L 0 0, 6 2, 0 4"},
    {"and round pegs in a column", "L 0 0, 9 0, 9 4, 0 4", "P 6 1; P 6 2; P 6 3",
     "L 0 0, 6 1, 6 3, 0 4"},
    {"a point on the line stays on it", "L 0 0, 4 4, 8 0", "P 2 2", "L 0 0, 2 2, 8 0"},
    {"another line's end is a peg", "L 0 0, 5 9, 10 0 | L 5 4, 6 0, 5 -4", "",
     "L 0 0, 5 4, 10 0 | L 5 4, 5 -4"},
    {"so is its own", "L 0 0, 5 0, 5 3, -3 3, -3 -3, 8 -3", "P 4 2", "L 0 0, 4 2, 0 0, 8 -3"},
    {"a junction stays", "L 0 0, 2 3, 5 1, 8 3, 10 0 | L 5 1, 6 -2, 5 -5", "",
     "L 0 0, 5 1, 10 0 | L 5 1, 5 -5"},
    {"a closed line stays, and is gone round", "L 0 0, 5 9, 10 0 | L 4 -1, 6 -1, 5 3, 4 -1", "",
     "L 0 0, 5 3, 10 0 | L 4 -1, 6 -1, 5 3, 4 -1"},
    {"a point feature is a peg", "P 5 2 | L 0 0, 5 9, 10 0", "", "P 5 2 | L 0 0, 5 2, 10 0"},
};

TEST(lines_are_pulled_round_their_pegs) {
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        taut_map *const map = map_of(CASES[i].map), *const control = map_of(CASES[i].points);
        taut_map *const result = pulled(map, shortest(control));
        require(!strcmp(text_of(result), CASES[i].expected), "%s: %s", CASES[i].name,
                text_of(result));
        taut_map_free(result);
        taut_map_free(control);
        taut_map_free(map);
    }
}

TEST(a_locked_line_stays_and_is_not_crossed) {
    taut_map *const map = map_of("L 0 0, 5 9, 10 0 | L 3 -1, 5 3, 7 -1");
    taut_simplify_options options = shortest(NULL);
    options.feature_tolerances = (const double *const[]){(const double[]){NAN, 0}};
    taut_map *const result = pulled(map, options);
    assert_string_equal(text_of(result), "L 0 0, 5 3, 10 0 | L 3 -1, 5 3, 7 -1");
    assert_near(report.max_deviation, 6, 1e-12);
    taut_map_free(result);
    taut_map_free(map);
}

TEST(polygons_are_refused) {
    taut_map *const map = map_of("L 0 0, 1 1 | S 5 5, 9 5, 9 9"), *result;
    const taut_simplify_options options = shortest(NULL);
    assert_int_equal(
        taut_simplify((const taut_map *const[]){map}, 1, &options, &result, NULL, &test_error),
        TAUT_ERROR_ARGUMENT);
    assert_says("has polygons");
    assert_null(result);
    taut_map_free(map);
}

TEST(attributes_are_kept_and_a_bend_takes_z_and_m_from_its_share_of_the_length) {
    const taut_point points[] = {{8, 0}, {8, 8}, {0, 8}, {0, 0}};
    const double z[] = {1, 10, 20, 2}, m[] = {0, 8, 16, 24};
    taut_map *map, *const control = map_of("P 4 3");
    assert_ok(taut_map_create("roads", &map, &test_error));
    assert_ok(taut_map_add_field(map, &(taut_field){.name = "name"}, &test_error));
    assert_ok(taut_map_add_feature(map, (const char *const[]){"bypass"}, &test_error));
    assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, 4, points, z, m}, &test_error));
    taut_map *const result = pulled(map, shortest(control));
    const taut_part part = taut_map_part(result, 0, 0);
    assert_string_equal(taut_map_value(result, 0, 0), "bypass");
    assert_string_equal(text_of(result), "L 8 0, 4 3, 0 0");
    assert_memory_equal(part.z, ((const double[]){1, 15, 2}), 3 * sizeof(double));
    assert_memory_equal(part.m, ((const double[]){0, 12, 24}), 3 * sizeof(double));
    taut_map_free(result);
    taut_map_free(control);
    taut_map_free(map);
}

static double area(taut_point a, taut_point b, taut_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool same(taut_point a, taut_point b) {
    return a.x == b.x && a.y == b.y;
}

static bool cross(const taut_point *s, const taut_point *t) {
    return area(s[0], s[1], t[0]) * area(s[0], s[1], t[1]) < 0 &&
           area(t[0], t[1], s[0]) * area(t[0], t[1], s[1]) < 0;
}

static bool lines_cross(taut_part a, taut_part b) {
    for (size_t i = 1; i < a.count; i++)
        for (size_t j = 1; j < b.count; j++)
            if (cross(a.points + i - 1, b.points + j - 1))
                return true;
    return false;
}

static bool lies_on(taut_part line, taut_point p) {
    for (size_t i = 1; i < line.count; i++) {
        const taut_point a = line.points[i - 1], b = line.points[i];
        if (area(a, b, p) == 0 && (p.x - a.x) * (p.x - b.x) + (p.y - a.y) * (p.y - b.y) <= 0)
            return true;
    }
    return false;
}

static double length_of(taut_part line) {
    double length = 0;
    for (size_t i = 1; i < line.count; i++)
        length +=
            hypot(line.points[i].x - line.points[i - 1].x, line.points[i].y - line.points[i - 1].y);
    return length;
}

static int by_height(const void *left, const void *right) {
    const taut_point *const a = left, *const b = right;
    return (a->y > b->y) - (a->y < b->y);
}

typedef struct {
    size_t letters[MAX_PEGS * MAX_POINTS], first, end;
} word;

// The crossings of the rays that run right from the sorted pegs, less the turns round its own ends
// with which the line starts and finishes.
static void spell(taut_part line, const taut_point *pegs, size_t count, word *w) {
    w->first = w->end = 0;
    for (size_t i = 1; i < line.count; i++) {
        const taut_point a = line.points[i - 1], b = line.points[i];
        for (size_t k = 0; k < count; k++) {
            const size_t at = b.y > a.y ? k : count - 1 - k, letter = 2 * at + (b.y > a.y);
            if ((a.y > pegs[at].y) == (b.y > pegs[at].y) ||
                (area(a, b, pegs[at]) > 0) != (b.y > a.y))
                continue;
            if (w->end && w->letters[w->end - 1] == (letter ^ 1))
                w->end--;
            else
                w->letters[w->end++] = letter;
        }
    }
    while (w->first < w->end && same(pegs[w->letters[w->first] / 2], line.points[0]))
        w->first++;
    while (w->first < w->end && same(pegs[w->letters[w->end - 1] / 2], line.points[line.count - 1]))
        w->end--;
}

// Moves each bend a little outwards.
static taut_part eased(taut_part line, taut_point *points) {
    size_t count = 0;
    points[count++] = line.points[0];
    for (size_t i = 1; i + 1 < line.count; i++) {
        const taut_point a = line.points[i - 1], p = line.points[i], b = line.points[i + 1];
        const double in = 1e-7 / hypot(p.x - a.x, p.y - a.y),
                     out = 1e-7 / hypot(b.x - p.x, b.y - p.y);
        points[count++] = (taut_point){p.x + in * (p.x - a.x) + out * (p.x - b.x),
                                       p.y + in * (p.y - a.y) + out * (p.y - b.y)};
    }
    points[count++] = line.points[line.count - 1];
    return (taut_part){TAUT_PART_LINE, count, points, NULL, NULL};
}

// Adds a line that wanders about without crossing itself or the map's other lines.
static taut_part add_wandering_line(dice *d, taut_map *map) {
    taut_point points[24];
    size_t count = 0;
    for (size_t tries = 0; count < 2 || (tries < 200 && count < COUNT_OF(points)); tries++) {
        points[count] = (taut_point){roll_between(d, 0, 10), roll_between(d, 0, 10)};
        const taut_part step = {.count = count ? 2 : 1, .points = points + count - (count > 0)};
        bool is_free = !lines_cross(step, (taut_part){.count = count, .points = points});
        for (size_t p = 0; is_free && p < taut_map_part_count(map, 0); p++)
            is_free = !lines_cross(step, taut_map_part(map, 0, p));
        count += is_free;
    }
    assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, count, points, NULL, NULL},
                                &test_error));
    return taut_map_part(map, 0, taut_map_part_count(map, 0) - 1);
}

static bool turns_straight_back(taut_part line) {
    for (size_t i = 2; i < line.count; i++)
        if (same(line.points[i - 2], line.points[i]))
            return true;
    return false;
}

static void assert_shortest(taut_part was, taut_part is, const taut_point *pegs, size_t count) {
    static word before, after;
    taut_point points[MAX_POINTS];
    for (size_t i = 0; i < is.count; i++) {
        const taut_point *const peg = bsearch(is.points + i, pegs, count, sizeof *pegs, by_height);
        assert_true(peg && same(*peg, is.points[i]));
    }
    spell(was, pegs, count, &before);
    spell(eased(is, points), pegs, count, &after);
    assert_int_equal(before.end - before.first, after.end - after.first);
    assert_memory_equal(before.letters + before.first, after.letters + after.first,
                        (after.end - after.first) * sizeof(size_t));
}

TEST(random_lines_become_the_shortest_of_their_kind_and_do_not_cross) {
    size_t bends = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        dice d = {seed};
        taut_map *const map = map_of(""), *const control = map_of("");
        taut_point pegs[MAX_PEGS];
        size_t count = 0;
        const size_t lines = 1 + roll(&d, 3);
        for (size_t i = 0; i < lines; i++) {
            const taut_part line = add_wandering_line(&d, map);
            pegs[count++] = line.points[0];
            pegs[count++] = line.points[line.count - 1];
        }
        for (size_t left = roll(&d, 25); left; left--) {
            pegs[count] = (taut_point){roll_between(&d, 0, 10), roll_between(&d, 0, 10)};
            const taut_part point = {TAUT_PART_POINT, 1, &pegs[count++], NULL, NULL};
            assert_ok(taut_map_add_part(control, &point, &test_error));
        }
        qsort(pegs, count, sizeof *pegs, by_height);
        taut_map *const result = pulled(map, shortest(control));
        for (size_t i = 0; i < lines; i++) {
            const taut_part line = taut_map_part(result, 0, i);
            for (size_t j = 0; j <= i; j++)
                assert_false(lines_cross(line, taut_map_part(result, 0, j)));
            // Such a path could pass its peg either way round, and does not say which.
            if (turns_straight_back(line))
                continue;
            assert_shortest(taut_map_part(map, 0, i), line, pegs, count);
            bends += line.count - 2;
        }
        taut_map_free(result);
        taut_map_free(control);
        taut_map_free(map);
    }
    assert_true(bends > 5000);
}

static bool lines_meet(taut_part a, taut_part b) {
    bool meet = lines_cross(a, b);
    for (size_t i = 0; i < a.count + b.count; i++)
        meet |= i < a.count ? lies_on(b, a.points[i]) : lies_on(a, b.points[i - a.count]);
    return meet;
}

TEST(dirty_lines_keep_their_ends_and_points_and_cross_only_lines_that_they_met) {
    for (uint64_t seed = 0; seed < 10000; seed++) {
        taut_map *const grid = random_grid_map(&(dice){seed}), *const map = map_of("");
        const size_t count = taut_map_feature_count(grid);
        for (size_t i = 0; i < count; i++) {
            taut_part part = taut_map_part(grid, i, 0);
            part.kind = part.count > 1 ? TAUT_PART_LINE : TAUT_PART_POINT;
            assert_ok(taut_map_add_part(map, &part, &test_error));
        }
        taut_map *const result = pulled(map, shortest(NULL));
        for (size_t i = 0; i < count; i++) {
            const taut_part was = taut_map_part(map, 0, i), is = taut_map_part(result, 0, i);
            assert_true(same(was.points[0], is.points[0]));
            assert_true(same(was.points[was.count - 1], is.points[is.count - 1]));
            assert_true(length_of(is) <= length_of(was) + 1e-9);
            for (size_t j = 0; j < count; j++) {
                const taut_part other = taut_map_part(map, 0, j);
                require(!lines_cross(is, taut_map_part(result, 0, j)) || lines_meet(was, other),
                        "a crossing in %s", text_of(map));
                require(other.count > 1 || !lies_on(was, *other.points) ||
                            lies_on(is, *other.points),
                        "a point is left in %s", text_of(map));
            }
        }
        taut_map_free(result);
        taut_map_free(map);
        taut_map_free(grid);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_pulled_round_their_pegs),
        cmocka_unit_test(a_locked_line_stays_and_is_not_crossed),
        cmocka_unit_test(polygons_are_refused),
        cmocka_unit_test(attributes_are_kept_and_a_bend_takes_z_and_m_from_its_share_of_the_length),
        cmocka_unit_test(random_lines_become_the_shortest_of_their_kind_and_do_not_cross),
        cmocka_unit_test(dirty_lines_keep_their_ends_and_points_and_cross_only_lines_that_they_met),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
