#include "map/map.h"
#include "support/maps.h"

static size_t chains_in(const char *text) {
    model m = model_of(map_of(text), NULL, TAUT_METRIC_EUCLIDEAN);
    const size_t count = taut_topology_chain_count(m.topology);
    model_free(&m);
    return count;
}

TEST(chains_are_cut_at_junctions_and_nowhere_else) {
    assert_int_equal(chains_in("S 0 0, 9 0, 9 9, 0 9"), 1);
    assert_int_equal(chains_in("S 0 0, 9 0, 9 9, 0 9; H 2 2, 4 2, 4 4 | S 4 4, 4 2, 2 2"), 2);
    assert_int_equal(chains_in("S 0 0, 5 0, 6 5, 5 9, 0 9 | S 6 5, 5 0, 9 0, 9 9, 5 9"), 3);
    assert_int_equal(chains_in("L 0 0, 5 1, 9 0 | L 5 1, 5 9"), 3);
    assert_int_equal(chains_in("L 0 0, 5 0 | L 5 0, 9 0"), 2);
    assert_int_equal(chains_in("L 0 0, 0 0, 5 1, 5 1, 9 0, 9 0 | L 9 0, 5 1, -0 0"), 1);
    assert_int_equal(chains_in("S 0 0, 9 0, 9 5, 14 5, 9 5, 9 9, 0 9"), 2);
    assert_int_equal(chains_in("P 1 1 | L 2 2 | L 3 3, 3 3 | "), 0);
}

static void assert_same_chains(const char *one, const char *other) {
    model a = model_of(map_of(one), NULL, TAUT_METRIC_EUCLIDEAN),
          b = model_of(map_of(other), NULL, TAUT_METRIC_EUCLIDEAN);
    assert_int_equal(taut_topology_chain_count(a.topology), taut_topology_chain_count(b.topology));
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(a.topology); chain++) {
        const taut_points p = taut_topology_chain(a.topology, chain),
                          q = taut_topology_chain(b.topology, chain);
        assert_int_equal(p.count, q.count);
        assert_memory_equal(p.items, q.items, p.count * sizeof *p.items);
    }
    model_free(&a);
    model_free(&b);
}

TEST(chains_do_not_depend_on_how_the_file_was_written) {
    assert_same_chains("S 15 0, 30 0, 30 30, 0 30, 0 0", "L 30 30, 30 0, 15 0, 0 0, 0 30, 30 30");
    assert_same_chains(
        "S 0 0, 5 0, 6 5, 5 9, 0 9 | S 6 5, 5 0, 9 0, 9 9, 5 9 | L 20 0, 21 4, 22 0",
        "L 22 0, 21 4, 20 0 | S 9 9, 9 0, 5 0, 6 5, 5 9 | S 6 5, 5 9, 0 9, 0 0, 5 0");
}

TEST(layers_share_their_borders) {
    taut_map *const maps[] = {map_of("S 0 0, 5 0, 6 5, 5 9, 0 9"),
                              map_of("P 7 7 | S 6 5, 5 0, 9 0, 9 9, 5 9")};
    taut_topology *topology;
    assert_ok(taut_topology_build((const taut_map *const *)maps, 2, NULL, &topology, &test_error));
    assert_int_equal(taut_topology_chain_count(topology), 3);
    assert_int_equal(taut_topology_vertex_count(topology), 8);
    assert_int_equal(taut_topology_points(topology).count, 1);
    bool left[3] = {false}, right[3] = {false};
    taut_topology_mark_feature(topology, 0, 0, left);
    taut_topology_mark_feature(topology, 1, 1, right);
    assert_int_equal(left[0] + left[1] + left[2], 2);
    assert_int_equal((left[0] && right[0]) + (left[1] && right[1]) + (left[2] && right[2]), 1);
    taut_topology_free(topology);
    taut_map_free(maps[0]);
    taut_map_free(maps[1]);
}

TEST(a_cut_at_the_antimeridian_or_a_pole_stays_there) {
    taut_map *const map = map_of("S 176 60, 180 60, 180 62, 180 64, 176 64 | S -180 -80, 0 -75, "
                                 "180 -80, 180 -90, 0 -90, -180 -90");
    assert_ok(taut_map_set_crs(map, &(taut_crs){"GEOGCRS", "degrees", true, 111000}, &test_error));
    model m = model_of(map, NULL, TAUT_METRIC_EUCLIDEAN);
    taut_map *const cut = cut_at(&m, 100);
    assert_true(map_has_point(cut, 180, 60) && map_has_point(cut, 180, 64) &&
                !map_has_point(cut, 180, 62));
    assert_non_null(strstr(text_of(cut), "S -180 -80, 180 -80, 180 -90, -180 -90, -180 -80"));
    taut_map_free(cut);
    model_free(&m);
}

TEST(a_map_refuses_what_it_cannot_hold) {
    taut_map *const map = map_of("L 0 0, 1 1");
    const double bad[] = {NAN, INFINITY, -3.4e38};
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        assert_int_equal(taut_map_add_part(
                             map,
                             &(taut_part){TAUT_PART_POINT, 1, &(taut_point){0, bad[i]}, NULL, NULL},
                             &test_error),
                         TAUT_ERROR_INPUT);
        assert_says("not a usable coordinate");
    }
    assert_int_equal(
        taut_map_add_part(map, &(taut_part){TAUT_PART_HOLE, 1, &(taut_point){0, 0}, NULL, NULL},
                          NULL),
        TAUT_ERROR_INPUT);
    assert_int_equal(taut_map_add_field(map, &(taut_field){.name = "late"}, NULL),
                     TAUT_ERROR_ARGUMENT);
    assert_string_equal(text_of(map), "L 0 0, 1 1");
    taut_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chains_are_cut_at_junctions_and_nowhere_else),
        cmocka_unit_test(chains_do_not_depend_on_how_the_file_was_written),
        cmocka_unit_test(layers_share_their_borders),
        cmocka_unit_test(a_cut_at_the_antimeridian_or_a_pole_stays_there),
        cmocka_unit_test(a_map_refuses_what_it_cannot_hold),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
