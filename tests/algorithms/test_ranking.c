#include "lod/lod.h"
#include "support/maps.h"
#include "support/referee.h"
#include "support/shapes.h"

// Checks the guarantee too. `points` may be NULL.
static void assert_cut(const char *text, const char *points, double tolerance,
                       const char *expected) {
    model m = model_of(map_of(text), points ? map_of(points) : NULL, TAUT_METRIC_EUCLIDEAN);
    taut_map *const cut = cut_at(&m, tolerance);
    assert_intact(m.map, cut, m.points);
    assert_true(deviation_of(m.map, cut, TAUT_METRIC_EUCLIDEAN) <= tolerance);
    assert_string_equal(text_of(cut), expected);
    taut_map_free(cut);
    model_free(&m);
}

TEST(the_referee_sees_each_kind_of_fault) {
    const char *const cases[][3] = {
        {"L 0 0, 10 3, 20 0 | L 0 -6, 10 2, 20 -6", "L 0 0, 20 0 | L 0 -6, 10 2, 20 -6",
         "lines meet more often"},
        {"L 0 0, 10 0 | L 3 0, 5 1, 7 0", "L 0 0, 10 0 | L 3 0, 6 0, 7 0 | P 0 0",
         "a part is lost"},
        {"L 0 0, 10 3, 20 0 | S 9 1, 11 1, 10 2", "L 0 0, 20 0 | S 9 1, 11 1, 10 2",
         "something is jumped over"},
        {"S 0 0, 9 0, 5 1", "S 0 0, 9 0", "the number of faces has changed"},
        {"L 0 0, 5 1, 9 0", "L 0 0, 5 1", "a line's end has moved"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        taut_map *const before = map_of(cases[i][0]), *const after = map_of(cases[i][1]);
        assert_string_equal(broken_rule(before, after, NULL), cases[i][2]);
        taut_map_free(before);
        taut_map_free(after);
    }
}

TEST(a_hole_stays_inside_its_shell) {
    assert_cut("S 0 0, 100 0, 100 40, 56 40, 50 48, 44 40, 0 40; H 49 42, 51 42, 50 44", NULL, 10,
               "S 0 0, 100 0, 100 40, 50 48, 0 40, 0 0; H 49 42, 51 42, 50 44, 49 42");
}

TEST(an_island_stays_outside_the_bay) {
    assert_cut("S 49 38, 51 38, 50 36 | S 0 0, 100 0, 100 40, 56 40, 50 32, 44 40, 0 40", NULL, 10,
               "S 49 38, 51 38, 50 36, 49 38 | S 0 0, 100 0, 100 40, 50 32, 0 40, 0 0");
}

TEST(a_line_does_not_cross_itself) {
    assert_cut("L 0 0, 10 3, 20 0, 20 -10, 11 -10, 10 1, 9 -10", NULL, 4,
               "L 0 0, 10 3, 20 0, 20 -10, 11 -10, 10 1, 9 -10");
}

TEST(contours_do_not_cross) {
    assert_cut("L 0 0, 10 3, 20 0 | L 0 -6, 10 2, 20 -6", NULL, 4,
               "L 0 0, 10 3, 20 0 | L 0 -6, 10 2, 20 -6");
    assert_cut("L 0 0, 10 3, 20 0 | L 0 -6, 10 2, 20 -6", NULL, 8, "L 0 0, 20 0 | L 0 -6, 20 -6");
}

TEST(a_shared_border_is_simplified_once) {
    assert_cut("S 0 0, 10 0, 10.4 5, 10 10, 0 10 | S 10.4 5, 10 0, 20 0, 20 10, 10 10", NULL, 1,
               "S 0 0, 10 0, 10 10, 0 10, 0 0 | S 10 0, 20 0, 20 10, 10 10, 10 0");
}

TEST(a_junction_in_mid_line_stays) {
    assert_cut("L 0 0, 50 0.4, 100 0 | L 50 0.4, 50 30", NULL, 1,
               "L 0 0, 50 0.4, 100 0 | L 50 0.4, 50 30");
}

TEST(a_line_is_not_laid_along_another) {
    assert_cut("L 0 0, 10 0 | L 3 0, 5 1, 7 0", NULL, 2, "L 0 0, 10 0 | L 3 0, 5 1, 7 0");
    assert_cut("L 0 0, 10 0 | L 0 0, 5 1, 7 0", NULL, 2, "L 0 0, 10 0 | L 0 0, 5 1, 7 0");
    assert_cut("L 0 0, 5 -2, 10 0 | L 0 0, 5 1, 10 0", NULL, 9, "L 0 0, 5 -2, 10 0 | L 0 0, 10 0");
}

TEST(a_child_worse_than_its_parent_holds_it_back) {
    assert_cut("L 0 0, 2 -0.95, 8 1, 10 0", "P 8 0.5", 1.05, "L 0 0, 2 -0.95, 8 1, 10 0");
}

TEST(a_ring_does_not_turn_inside_out) {
    assert_cut("S 0 0, 10 2, 20 0, 21 1, 10 3, -1 1", NULL, 1e9, "S 21 1, 10 3, -1 1, 21 1");
}

TEST(a_ring_may_lose_its_start) {
    assert_cut("S 15 0, 30 0, 30 30, 0 30, 0 0", NULL, 1, "S 30 0, 30 30, 0 30, 0 0, 30 0");
}

TEST(towns_stay_strictly_inside) {
    assert_cut("S 0 0, 100 0, 100 40, 56 40, 50 48, 44 40, 0 40", "P 50 45 | P 50 40", 10,
               "S 0 0, 100 0, 100 40, 50 48, 0 40, 0 0");
    assert_cut("L 0 0, 5 1, 10 0", "P 5 0", 10, "L 0 0, 5 1, 10 0");
    assert_cut("L 0 0, 5 1, 10 0", "P 0 0", 10, "L 0 0, 10 0");
}

TEST(a_spike_of_no_width_is_accepted) {
    assert_cut("S 0 0, 10 0, 10 5, 14 5, 10 5, 10 10, 0 10", NULL, 1,
               "S 0 0, 10 0, 10 5, 14 5, 10 5, 10 10, 0 10, 0 0");
}

TEST(degenerate_records_pass_through) {
    assert_cut(" | P 50 50 | L 60 60 | S 70 70, 71 71 | S 0 0, 5 0, 9 0, 9 9", NULL, 1,
               " | P 50 50 | L 60 60 | S 70 70, 71 71, 70 70 | S 0 0, 9 0, 9 9, 0 0");
}

TEST(tolerance_zero_changes_nothing) {
    assert_cut("L 0 0, 1 0, 2 0, 3 1", NULL, 0, "L 0 0, 1 0, 2 0, 3 1");
}

static size_t points_at(taut_map *map, double tolerance) {
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    taut_map *const cut = cut_at(&m, tolerance);
    assert_intact(m.map, cut, NULL);
    const size_t count = taut_map_point_count(cut);
    taut_map_free(cut);
    model_free(&m);
    return count;
}

TEST(one_obstacle_does_not_freeze_a_line) {
    taut_map *const map = shape_map(SHAPE_STAIRCASE, 1001);
    const taut_point island[] = {{250.6, 250.1}, {250.8, 250.1}, {250.8, 250.3}};
    assert_ok(
        taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, 3, island, NULL, NULL}, &test_error));
    assert_in_range(points_at(map, 2) - 4, 3, 20);
}

TEST(an_old_crossing_does_not_block_the_rest) {
    assert_in_range(points_at(crossing_diagonals(), 1), 4, 12);
}

TEST(a_junction_on_another_line_holds_all_its_chains) {
    assert_cut("L 0 0, 10 0 | L 3 0, 3 9 | L 3 0, 5 1, 7 0 | L 3 0, 5 -1, 8 0 | L 8 0, 8 -9", NULL,
               2, "L 0 0, 10 0 | L 3 0, 3 9 | L 3 0, 5 1, 7 0 | L 3 0, 5 -1, 8 0 | L 8 0, 8 -9");
}

TEST(the_metric_decides_the_error) {
    const double levels[] = {sqrt(2), 2, 1};
    for (taut_metric metric = 0; metric < 3; metric++) {
        model m = model_of(map_of("L 0 0, 4 6, 10 10"), NULL, metric);
        assert_near(taut_lod_level(m.lod, 0, 1), levels[metric], 1e-6);
        assert_true(isinf(taut_lod_level(m.lod, 0, 0)));
        model_free(&m);
    }
}

TEST(every_threshold_is_a_valid_map) {
    size_t removed = 0;
    for (uint64_t seed = 0; seed < 3000; seed++) {
        dice d = {seed};
        const taut_metric metric = (taut_metric)(seed % 3);
        model m =
            model_of(seed % 10 ? random_grid_map(&d) : random_clean_map(&d, 40), NULL, metric);
        for (int octave = -1; octave < 5; octave += 2) {
            const double tolerance = ldexp(roll_between(&d, 0.5, 2), octave);
            taut_map *const cut = cut_at(&m, tolerance);
            assert_intact(m.map, cut, NULL);
            assert_true(deviation_of(m.map, cut, metric) <= tolerance);
            removed += taut_map_point_count(m.map) - taut_map_point_count(cut);
            taut_map_free(cut);
        }
        model_free(&m);
    }
    assert_true(removed > 50000);
}

// The depth of a node is how many shortcuts pass over it.
static size_t greatest_depth(const taut_lod *lod) {
    const uint32_t count = lod->topology->chain_vertex_count;
    long *const change = calloc(count + 1, sizeof *change);
    long depth = 0, greatest = 0;
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        change[lod->ranks[vertex].before]++;
        change[lod->ranks[vertex].after]--;
    }
    for (uint32_t vertex = 0; vertex < count; vertex++) {
        depth += change[vertex];
        greatest = depth > greatest ? depth : greatest;
    }
    free(change);
    return (size_t)greatest;
}

TEST(staircases_zigzags_and_spirals_give_shallow_trees_and_small_pieces) {
    for (shape_id shape = 0; shape < SHAPE_COUNT; shape++) {
        model m = model_of(shape_map(shape, 50000), NULL, TAUT_METRIC_EUCLIDEAN);
        require(greatest_depth(m.lod) <=
                    (shape == SHAPE_SPIRAL || shape == SHAPE_SQUARE_SPIRAL ? TAUT_MAX_HEIGHT : 64),
                "the %s is %zu deep", SHAPE_NAMES[shape], greatest_depth(m.lod));
        for (uint32_t t = 0; t < m.lod->tier_count; t++)
            for (size_t i = 0; i < m.lod->tiers[t].pieces.count; i++)
                assert_in_range(m.lod->tiers[t].pieces.items[i].count, 2, 64);
        model_free(&m);
    }
}

TEST(the_ranking_is_the_same_on_any_number_of_threads) {
    enum { LINES = 60, COUNT = 3000 };
    static taut_point line[COUNT];
    dice d = {5};
    taut_map *const map = map_of("");
    for (size_t l = 0; l < LINES; l++) {
        for (size_t i = 0; i < COUNT; i++)
            line[i] = (taut_point){(double)i, (i ? line[i - 1].y : 40.0 * (double)l) +
                                                  roll_between(&d, -2, 2)};
        assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, COUNT, line, NULL, NULL},
                                    &test_error));
    }
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    taut_topology *topology;
    taut_lod *lod;
    assert_ok(taut_topology_build((const taut_map *const[]){map}, 1, NULL, &topology, &test_error));
    assert_ok(taut_lod_build(topology, NULL, &lod, &test_error));
    assert_memory_equal(topology->points, m.topology->points, sizeof(taut_point) * LINES * COUNT);
    assert_memory_equal(lod->ranks, m.lod->ranks, sizeof(taut_rank) * LINES * COUNT);
    taut_lod_free(lod);
    taut_topology_free(topology);
    model_free(&m);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_referee_sees_each_kind_of_fault),
        cmocka_unit_test(a_hole_stays_inside_its_shell),
        cmocka_unit_test(an_island_stays_outside_the_bay),
        cmocka_unit_test(a_line_does_not_cross_itself),
        cmocka_unit_test(contours_do_not_cross),
        cmocka_unit_test(a_shared_border_is_simplified_once),
        cmocka_unit_test(a_junction_in_mid_line_stays),
        cmocka_unit_test(a_line_is_not_laid_along_another),
        cmocka_unit_test(a_child_worse_than_its_parent_holds_it_back),
        cmocka_unit_test(a_ring_does_not_turn_inside_out),
        cmocka_unit_test(a_ring_may_lose_its_start),
        cmocka_unit_test(towns_stay_strictly_inside),
        cmocka_unit_test(a_spike_of_no_width_is_accepted),
        cmocka_unit_test(degenerate_records_pass_through),
        cmocka_unit_test(tolerance_zero_changes_nothing),
        cmocka_unit_test(one_obstacle_does_not_freeze_a_line),
        cmocka_unit_test(an_old_crossing_does_not_block_the_rest),
        cmocka_unit_test(a_junction_on_another_line_holds_all_its_chains),
        cmocka_unit_test(the_metric_decides_the_error),
        cmocka_unit_test(every_threshold_is_a_valid_map),
        cmocka_unit_test(staircases_zigzags_and_spirals_give_shallow_trees_and_small_pieces),
        cmocka_unit_test(the_ranking_is_the_same_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
