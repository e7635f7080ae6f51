#include "base/array.h"
#include "geometry/metric.h"
#include "geometry/rings.h"
#include "geometry/sweep.h"
#include "support/maps.h"
#include "support/referee.h"

__extension__ typedef __int128 wide;

// Large integers close to one line, where rounding gives the plain determinant any sign.
TEST(orientation_is_exact_where_doubles_are_not) {
    dice d = {1};
    size_t plain_wrong = 0;
    for (int trial = 0; trial < 100000; trial++) {
        const int64_t dx = 1 + roll(&d, 1 << 26), dy = 1 + roll(&d, 1 << 26);
        int64_t x[3], y[3];
        taut_point p[3];
        for (size_t i = 0; i < 3; i++) {
            const int64_t step = (int64_t)roll(&d, 1 << 30) - (1 << 29),
                          along = step / (1 << roll(&d, 2) * 20);
            p[i] = (taut_point){(double)(along * dx + roll(&d, 2)),
                                (double)(along * dy + roll(&d, 2))};
            x[i] = (int64_t)p[i].x, y[i] = (int64_t)p[i].y;
        }
        const wide exact =
            (wide)(x[1] - x[0]) * (y[2] - y[0]) - (wide)(y[1] - y[0]) * (x[2] - x[0]);
        const double plain =
            (p[1].x - p[0].x) * (p[2].y - p[0].y) - (p[1].y - p[0].y) * (p[2].x - p[0].x);
        assert_int_equal(taut_orient(p[0], p[1], p[2]), (exact > 0) - (exact < 0));
        plain_wrong += (plain > 0) - (plain < 0) != (exact > 0) - (exact < 0);
    }
    assert_true(plain_wrong > 1000);
}

TEST(orientation_is_exact_at_both_ends_of_the_range) {
    const double tiny = 1e-100, huge = 1e30;
    assert_int_equal(taut_orient((taut_point){-huge, -huge}, (taut_point){huge, huge},
                                 (taut_point){tiny, nextafter(tiny, 1)}),
                     1);
    assert_int_equal(taut_orient((taut_point){0, 0}, (taut_point){2 * tiny, 2 * tiny},
                                 (taut_point){nextafter(tiny, 1), tiny}),
                     -1);
}

TEST(a_triangle_holds_its_border_even_when_flat) {
    const taut_triangle full =
        taut_triangle_of((taut_point){0, 0}, (taut_point){4, 0}, (taut_point){0, 4});
    const taut_triangle flat =
        taut_triangle_of((taut_point){0, 0}, (taut_point){4, 4}, (taut_point){2, 2});
    assert_true(taut_triangle_holds(&full, (taut_point){2, 2}));
    assert_false(taut_triangle_holds(&full, (taut_point){2, nextafter(2, 3)}));
    assert_true(taut_triangle_holds(&flat, (taut_point){3, 3}));
    assert_false(taut_triangle_holds(&flat, (taut_point){3, 2}));
    assert_false(taut_triangle_holds(&flat, (taut_point){5, 5}));
}

static taut_point random_point(dice *d, uint32_t side) {
    const double x = roll(d, side), y = roll(d, side);
    return (taut_point){x, y};
}

TEST(distances_match_a_search_in_every_metric) {
    dice d = {2};
    for (int trial = 0; trial < 30000; trial++) {
        const taut_metric metric = (taut_metric)(trial % 3);
        const taut_point p[] = {random_point(&d, 9), random_point(&d, 9), random_point(&d, 9)};
        assert_near(taut_farthest_from(metric, 1, p[0], p[1], &p[2], 1).distance,
                    distance_between((taut_points){&p[2], 1}, (taut_points){p, 2}, metric), 1e-12);
    }
}

// On a small grid many points are equally far, and the first must win.
TEST(wider_vectors_find_the_same_farthest_point) {
    dice d = {5};
    for (int trial = 0; trial < 20000; trial++) {
        taut_point p[40];
        for (size_t i = 0; i < 40; i++)
            p[i] = trial % 2 ? random_point(&d, 5)
                             : (taut_point){roll_between(&d, -1, 1), roll_between(&d, -1, 1)};
        const size_t count = 1 + roll(&d, 38);
        const double scale = trial % 3 ? 1 : 0.7;
        const taut_farthest quick = taut_farthest_from(TAUT_METRIC_EUCLIDEAN, scale, p[0], p[1],
                                                       p + 2, count),
                            plain = taut_farthest_portably(TAUT_METRIC_EUCLIDEAN, scale, p[0], p[1],
                                                           p + 2, count);
        assert_memory_equal(&quick, &plain, sizeof quick);
    }
}

// Some points are outside the window, and some are too far in number for 16 bits.
TEST(a_point_filter_loses_no_point_with_or_without_wider_vectors) {
    enum { COUNT = 200000, MIDDLE = COUNT / 2 };
    static taut_point points[COUNT];
    dice d = {6};
    for (size_t i = 0; i < COUNT; i++)
        points[i] = i % 97 ? random_point(&d, 30) : (taut_point){1e30, -1e30};
    for (int trial = 0; trial < 2000; trial++) {
        taut_point_filter quick = {.count = roll(&d, TAUT_POINT_FILTER_SIZE + 1)};
        for (size_t i = 0; i < quick.count; i++)
            quick.points[i] = i % 2 ? roll(&d, COUNT) : MIDDLE - 50 + roll(&d, 100);
        taut_point_filter plain = quick;
        plain.is_portable = true;
        taut_point_filter_load(&quick, points, (taut_box){0, 0, 20, 20}, MIDDLE);
        taut_point_filter_load(&plain, points, (taut_box){0, 0, 20, 20}, MIDDLE);
        const taut_box box = taut_box_add(taut_box_at(random_point(&d, 20)), random_point(&d, 20));
        const uint32_t first = trial % 2 ? roll(&d, COUNT) : MIDDLE - roll(&d, 40),
                       last = first + roll(&d, trial % 2 ? 90000 : 60);
        uint32_t found[TAUT_POINT_FILTER_SIZE], same[TAUT_POINT_FILTER_SIZE], next = 0;
        const uint32_t count = taut_point_filter_select(&quick, &box, first, last, found);
        assert_int_equal(taut_point_filter_select(&plain, &box, first, last, same), count);
        assert_memory_equal(found, same, count * sizeof *found);
        for (const uint32_t *p = quick.points; p < quick.points + quick.count; p++) {
            const bool came_through = next < count && found[next] == *p;
            const bool is_skipped = first <= *p && *p <= last;
            next += came_through;
            if (!is_skipped || abs((int)*p - MIDDLE) <= 32000)
                assert_int_equal(came_through, taut_box_holds(box, points[*p]) && !is_skipped);
        }
    }
}

TEST(stored_errors_never_round_down) {
    assert_true(taut_round_up(0) > 0);
    assert_true(taut_round_up(1) == 1);
    assert_true(taut_round_up(1 + 1e-12) == nextafterf(1, 2));
}

static bool add_to_sum(void *sum, uint32_t point) {
    *(uint64_t *)sum += ((uint64_t)1 << 32) + point;
    return true;
}

// With repeated points and a far outlier, which would put all the others in one cell of the curve.
TEST(a_sweep_finds_what_a_scan_finds) {
    enum { COUNT = 5000 };
    static taut_point points[COUNT];
    dice d = {3};
    for (size_t i = 0; i < COUNT; i++)
        points[i] = i ? random_point(&d, 100) : (taut_point){1e30, -1e30};
    taut_index index;
    taut_sweep sweep;
    assert_true(taut_index_build(&index, taut_point_items(points), COUNT, 1));
    taut_sweep_start(&sweep, &index, points, COUNT);
    taut_point corners[3] = {{50, 50}, {50, 50}, {50, 50}};
    for (int trial = 0; trial < 3000; trial++) {
        const taut_point step = random_point(&d, 5), last = corners[(trial + 2) % 3];
        corners[trial % 3] = roll(&d, 50) ? (taut_point){last.x + step.x - 2, last.y + step.y - 2}
                                          : random_point(&d, 100);
        const taut_triangle triangle = taut_triangle_of(corners[0], corners[1], corners[2]);
        uint64_t found = 0, expected = 0;
        taut_sweep_triangle(&sweep, &triangle, 100, 199, add_to_sum, &found);
        for (uint32_t i = 0; i < COUNT; i++)
            if (i / 100 != 1 && taut_triangle_holds(&triangle, points[i]))
                add_to_sum(&expected, i);
        assert_int_equal(found, expected);
    }
    double area = 0;
    for (uint32_t leaf = 0; leaf < COUNT / TAUT_INDEX_LEAF; leaf++) {
        const taut_box box = taut_index_box(&index, (taut_index_node){0, leaf});
        area += box.x1 < 1e30 ? (box.x1 - box.x0) * (box.y1 - box.y0) : 0;
    }
    assert_true(area < 2 * 100 * 100);
    taut_index_free(&index);
}

// A square with a notch in its top, whose tip is at the height of several of the points.
TEST(a_ring_holds_its_inside_and_its_border_whether_closed_or_not) {
    const taut_point ring[] = {{0, 0}, {4, 0}, {4, 4}, {2, 2}, {0, 4}, {0, 0}};
    for (size_t count = 5; count <= 6; count++)
        for (int x = -1; x <= 5; x++)
            for (int y = -1; y <= 5; y++)
                assert_int_equal(taut_ring_holds(ring, count, (taut_point){x, y}),
                                 x >= 0 && x <= 4 && y >= 0 && y <= 2 + abs(x - 2));
}

TEST(rings_nest_by_containment_whatever_their_order_and_winding) {
    // An island in a lake; the lake, touching its shore; an island in a bay; the land.
    const taut_point points[] = {{2, 3},  {3, 3}, {3, 4},  {0, 0}, {4, 2}, {4, 8},
                                 {1, 8},  {7, 7}, {8, 7},  {8, 8}, {0, 0}, {10, 0},
                                 {10, 5}, {5, 5}, {5, 10}, {0, 10}};
    uint32_t shell_of[4];
    assert_true(taut_nest_rings(points, (const uint32_t[]){0, 3, 7, 10, 16}, 4, shell_of));
    assert_memory_equal(shell_of, ((const uint32_t[]){0, 3, 2, 3}), sizeof shell_of);
}

TEST(rings_nested_deep_are_shells_and_holes_in_turn) {
    enum { RINGS = 50000 };
    static taut_point points[3 * RINGS];
    static uint32_t starts[RINGS + 1], shell_of[RINGS];
    for (uint32_t i = 0; i < RINGS; i++) {
        const double r = i + 1;
        memcpy(points + starts[i], (taut_point[]){{-r, -r}, {r, -r}, {0, r}}, 3 * sizeof *points);
        starts[i + 1] = starts[i] + 3;
    }
    assert_true(taut_nest_rings(points, starts, RINGS, shell_of));
    for (uint32_t i = 0; i < RINGS; i++)
        assert_int_equal(shell_of[i], i | 1);
}

// Each tooth has a hole, and each gap between teeth an island at the same height. The shell does
// not repeat its first point, and the edge that closes it is the one that every ray crosses last.
static void assert_comb_nests(uint32_t teeth, double lean) {
    const uint32_t rings = 1 + 2 * teeth;
    taut_point *const points = calloc(10 * (size_t)teeth + 2, sizeof *points), *next = points;
    uint32_t *const starts = calloc(rings + 1, sizeof *starts);
    uint32_t *const shell_of = calloc(rings, sizeof *shell_of);
    require(points && starts && shell_of, "no memory");
    *next++ = (taut_point){8.0 * teeth - 4, 0};
    *next++ = (taut_point){0, 0};
    for (uint32_t tooth = 0; tooth < teeth; tooth++) {
        const double x = 8.0 * tooth;
        if (tooth) {
            *next++ = (taut_point){x - 4, 1};
            *next++ = (taut_point){x, 1};
        }
        *next++ = (taut_point){x, 20};
        *next++ = (taut_point){x + 4, 20};
    }
    starts[1] = (uint32_t)(next - points);
    for (uint32_t ring = 1; ring < rings; ring++) {
        const double x = 4.0 * ring - 3, y = 2 + ring / 2 % 16;
        *next++ = (taut_point){x, y};
        *next++ = (taut_point){x + 2, y};
        *next++ = (taut_point){x + 1, y + 1};
        starts[ring + 1] = starts[ring] + 3;
    }
    for (taut_point *p = points; p < next; p++)
        p->x += lean * p->y;
    assert_true(taut_nest_rings(points, starts, rings, shell_of));
    for (uint32_t ring = 0; ring < rings; ring++)
        assert_int_equal(shell_of[ring], ring % 2 ? 0 : ring);
    free(points);
    free(starts);
    free(shell_of);
}

TEST(a_comb_has_the_holes_in_its_teeth_and_not_the_islands_between_them) {
    for (uint32_t teeth = 1; teeth < 5000; teeth *= 3) {
        assert_comb_nests(teeth, 0);
        assert_comb_nests(teeth, 500);
        assert_comb_nests(teeth, -500);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orientation_is_exact_where_doubles_are_not),
        cmocka_unit_test(orientation_is_exact_at_both_ends_of_the_range),
        cmocka_unit_test(a_triangle_holds_its_border_even_when_flat),
        cmocka_unit_test(distances_match_a_search_in_every_metric),
        cmocka_unit_test(stored_errors_never_round_down),
        cmocka_unit_test(wider_vectors_find_the_same_farthest_point),
        cmocka_unit_test(a_sweep_finds_what_a_scan_finds),
        cmocka_unit_test(a_point_filter_loses_no_point_with_or_without_wider_vectors),
        cmocka_unit_test(a_ring_holds_its_inside_and_its_border_whether_closed_or_not),
        cmocka_unit_test(rings_nest_by_containment_whatever_their_order_and_winding),
        cmocka_unit_test(rings_nested_deep_are_shells_and_holes_in_turn),
        cmocka_unit_test(a_comb_has_the_holes_in_its_teeth_and_not_the_islands_between_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
