// Slope ladders as geometry, and the measures of harmony.
#include "support/jobs.h"
#include "support/shapes.h"

// Frees the map.
static taut_ladders *ladders_of(taut_map *map) {
    taut_ladders *ladders;
    assert_ok(taut_ladders_of_map(map, NULL, &ladders, &test_error));
    taut_map_free(map);
    return ladders;
}

TEST(parallel_edges_form_ladders_in_order_whichever_way_they_run) {
    taut_ladders *const ladders =
        ladders_of(map_of("L 0 0, 4 0, 8 0 | L 0 2, 4 2, 8 2 | L 8 1, 4 1, 0 1 | P 2 0.5"));
    assert_int_equal(taut_ladders_count(ladders), 2);
    for (size_t i = 0; i < 2; i++) {
        const taut_ladder ladder = taut_ladders_at(ladders, i);
        assert_true(ladder.count == 3 && ladder.rungs[1].left.y == 1);
        for (size_t rung = 1; rung < 3; rung++)
            assert_true(ladder.rungs[rung].left.x == ladder.rungs[0].left.x);
    }
    taut_ladders_free(ladders);
}

TEST(nested_rings_have_a_ladder_for_each_edge_of_one) {
    taut_ladders *const ladders = ladders_of(slope_map(SLOPE_NESTED, 5, 50, 0.5, 1));
    assert_int_equal(taut_ladders_count(ladders), 50);
    taut_ladders_free(ladders);
}

TEST(a_line_does_not_match_itself_across_a_spur_nor_one_that_is_far) {
    const char *const texts[] = {"L 0 0, 4 0, 4 1, 0 1", "L 0 0, 1 0, 2 0 | L 0 90, 1 90", "P 1 1"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        taut_ladders *const ladders = ladders_of(map_of(texts[i]));
        assert_int_equal(taut_ladders_count(ladders), i < 2 ? 3 : 0);
        taut_ladders_free(ladders);
    }
}

static taut_harmony_measures measures_of(const char *before, const char *after) {
    taut_map *const original = map_of(before), *const result = after ? map_of(after) : NULL;
    taut_check_options options = taut_check_defaults();
    options.harmony = true;
    taut_check *check;
    assert_ok(taut_check_run(original, result, &options, &check, &test_error));
    const taut_harmony_measures measures = *taut_check_harmony(check, after ? result : original);
    taut_check_free(check);
    taut_map_free(original);
    taut_map_free(result);
    return measures;
}

TEST(alignment_adds_the_angles_at_both_vertices) {
    const taut_harmony_measures level = measures_of("L -9 0, 0 0, 9 0 | L -9 1, 0 1, 9 1", NULL);
    assert_true(level.pairs == 1 && level.alignment < 1e-12);
    assert_near(level.ladders_per_vertex, 2.0 / 6, 1e-12);
    assert_near(measures_of("L -9 0, 0 0, 9 0 | L 9 1, 1 1, -9 1", NULL).alignment, M_PI / 2,
                1e-12);
    assert_true(
        isnan(measures_of("L -9 0, 0 0, 9 0 | L -9 2, 0 2, 9 2 | L -9 1, 9 1", NULL).alignment));
}

TEST(symmetric_difference_is_a_share_of_the_bounding_box) {
    const char *const square = "S 0 0, 4 0, 4 4, 0 4";
    assert_near(measures_of(square, "S 4 4, 4 0, 0 0, 0 4").symmetric_difference, 0, 1e-12);
    assert_near(measures_of(square, "S 1 0, 5 0, 5 4, 1 4").symmetric_difference, 0.5, 1e-12);
    assert_near(measures_of(square, "S 2 -1, 5 2, 2 5, -1 2").symmetric_difference, 6.0 / 16,
                1e-12);
    assert_near(measures_of("L 0 0, 1 1, 3 -1, 4 0", "L 0 0, 4 0").symmetric_difference, 0.25,
                1e-12);
    assert_true(isnan(measures_of("L 0 0, 1 0, 4 0", "L 0 0, 4 0").symmetric_difference));
}

TEST(measures_are_taken_only_on_request) {
    taut_map *const map = map_of("L 0 0, 1 1");
    taut_check *const check = check_of(map, NULL, NULL, INFINITY);
    assert_null(taut_check_harmony(check, map));
    taut_check_free(check);
    taut_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(parallel_edges_form_ladders_in_order_whichever_way_they_run),
        cmocka_unit_test(nested_rings_have_a_ladder_for_each_edge_of_one),
        cmocka_unit_test(a_line_does_not_match_itself_across_a_spur_nor_one_that_is_far),
        cmocka_unit_test(alignment_adds_the_angles_at_both_vertices),
        cmocka_unit_test(symmetric_difference_is_a_share_of_the_bounding_box),
        cmocka_unit_test(measures_are_taken_only_on_request),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
