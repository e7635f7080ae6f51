// The history of a run of harmony, and the subsets of it that are promised to be valid.
#include "support/jobs.h"
#include "support/shapes.h"
#include "taut/box.h"

typedef struct {
    taut_map *map, *points;
    taut_topology *topology;
    taut_history *history;
    size_t count;
    bool *chosen;
} run;

static run run_of(taut_map *map, taut_simplify_options options) {
    run r = {map, .points = map_of("P 3 3 | P 30 41")};
    assert_ok(taut_topology_build((const taut_map *const[]){map}, 1,
                                  &(taut_topology_options){r.points, 1}, &r.topology, &test_error));
    assert_ok(taut_history_build(r.topology, &options, &r.history, &test_error));
    r.count = taut_history_count(r.history);
    r.chosen = calloc(r.count + 1, sizeof *r.chosen);
    require(r.chosen, "out of memory");
    return r;
}

static run random_run(uint64_t seed) {
    dice d = {seed};
    taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, INFINITY);
    options.harmony.collapse = (taut_collapse)roll(&d, 5);
    if (seed % 4 < 2)
        return run_of(seed % 4 ? random_grid_map(&d) : random_clean_map(&d, 20), options);
    return run_of(slope_map((slope_id)roll(&d, SLOPE_COUNT), 2 + roll(&d, 4), 24,
                            exp2(roll_between(&d, -6, 2)), seed),
                  options);
}

static void run_free(run *r) {
    free(r->chosen);
    taut_history_free(r->history);
    taut_topology_free(r->topology);
    taut_map_free(r->points);
    taut_map_free(r->map);
}

// Returns how many collapses are chosen.
static size_t assert_valid(const run *r) {
    double error = 0;
    size_t count = 0;
    for (size_t i = 0; i < r->count; i++) {
        error = r->chosen[i] ? fmax(error, taut_history_at(r->history, i)->error) : error;
        count += r->chosen[i];
    }
    taut_map *cut;
    assert_ok(taut_history_export(r->history, r->chosen, 0, &cut, &test_error));
    assert_collapsed_within(r->map, cut, r->points, error);
    taut_map_free(cut);
    return count;
}

TEST(every_threshold_and_every_prefix_of_ladders_is_valid) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        run r = random_run(seed);
        dice d = {seed};
        for (size_t cut = 0; r.count && cut < 4; cut++) {
            const taut_history_step *const last = taut_history_at(r.history, roll(&d, r.count));
            for (size_t i = 0; i < r.count; i++) {
                const taut_history_step *const step = taut_history_at(r.history, i);
                assert_true(step->error <= step->level);
                r.chosen[i] = cut % 2 ? step->level <= last->level : step->ladder <= last->ladder;
            }
            assert_true(assert_valid(&r) > 0);
        }
        run_free(&r);
    }
}

// Whole chains are left out, or a half of the map, or collapses here and there.
TEST(any_mix_of_levels_is_valid_once_closed) {
    size_t made = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        run r = random_run(seed);
        dice d = {seed};
        for (size_t cut = 0; cut < 3; cut++) {
            const double edge = roll_between(&d, -40, 60), fine = roll_between(&d, 0, 2);
            for (size_t i = 0; i < r.count; i++) {
                const taut_history_step *const step = taut_history_at(r.history, i);
                const bool is_coarse[] = {step->chain % 2, step->swept.x0 > edge, roll(&d, 12)};
                r.chosen[i] = is_coarse[cut] || (cut < 2 && step->level <= fine);
            }
            taut_history_close(r.history, r.chosen);
            made += assert_valid(&r);
        }
        run_free(&r);
    }
    assert_true(made > 15000);
}

// A reader that knows only the steps can follow them, vertex by vertex.
static void assert_steps_link_up(const run *r) {
    const size_t limit = taut_topology_vertex_limit(r->topology);
    bool *const is_gone = calloc(limit + r->count, sizeof *is_gone);
    require(is_gone, "out of memory");
    for (size_t i = 0; i < r->count; i++) {
        const taut_history_step *const step = taut_history_at(r->history, i);
        const taut_vertex_id path[] = {step->before, step->removed[0], step->removed[1],
                                       step->after, step->made};
        assert_true(step->made ==
                    (step->removed[1] == TAUT_NO_VERTEX ? TAUT_NO_VERTEX : limit + i));
        for (size_t j = 0; j < COUNT_OF(path); j++) {
            if (path[j] == TAUT_NO_VERTEX)
                continue;
            assert_true(path[j] <= limit + i && !is_gone[path[j]]);
            assert_true(taut_box_holds(step->swept, taut_history_vertex(r->history, path[j])));
            is_gone[path[j]] = j == 1 || j == 2;
        }
        for (size_t j = 0; j < step->need_count; j++) {
            const taut_history_step *const need = taut_history_at(r->history, step->needs[j]);
            assert_true(need->ladder <= step->ladder && need->level <= step->level &&
                        taut_box_overlaps(need->swept, step->swept));
        }
    }
    free(is_gone);
}

TEST(steps_name_present_vertices_and_nearby_needs) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        run r = random_run(seed);
        assert_steps_link_up(&r);
        run_free(&r);
    }
}

TEST(the_whole_history_is_the_simplified_map) {
    taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, 1);
    run r = run_of(slope_map(SLOPE_NESTED, 3, 30, 1, 1), options);
    options.control_points = r.points;
    taut_map *const result = simplified(r.map, options), *cut;
    memset(r.chosen, true, r.count);
    assert_ok(taut_history_export(r.history, r.chosen, 0, &cut, &test_error));
    char *const expected = strdup(text_of(result));
    assert_string_equal(text_of(cut), expected);
    assert_int_equal(r.count, report.vertices_in - report.vertices_out);
    free(expected);
    taut_map_free(cut);
    taut_map_free(result);
    run_free(&r);
}

TEST(an_open_set_and_rounding_are_refused) {
    taut_simplify_options options = options_for(TAUT_METHOD_HARMONY, INFINITY);
    run r = run_of(slope_map(SLOPE_OPEN, 2, 30, 1, 1), options);
    taut_map *cut;
    r.chosen[r.count - 1] = true;
    assert_int_equal(taut_history_export(r.history, r.chosen, 0, &cut, &test_error),
                     TAUT_ERROR_ARGUMENT);
    assert_says("taut_history_close");
    taut_history *history;
    options.precision = 1;
    assert_int_equal(taut_history_build(r.topology, &options, &history, &test_error),
                     TAUT_ERROR_ARGUMENT);
    assert_true(!cut && !history);
    run_free(&r);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_threshold_and_every_prefix_of_ladders_is_valid),
        cmocka_unit_test(any_mix_of_levels_is_valid_once_closed),
        cmocka_unit_test(steps_name_present_vertices_and_nearby_needs),
        cmocka_unit_test(the_whole_history_is_the_simplified_map),
        cmocka_unit_test(an_open_set_and_rounding_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
