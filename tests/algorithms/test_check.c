// The checker: each kind of fault by example.
#include "check/order.h"
#include "support/jobs.h"

#include <stdio.h>

#define BOX "S 0 0, 10 0, 10 10, 0 10"
#define CAPE "S 0 0, 100 0, 100 40, 56 40, 50 48, 44 40, 0 40"
#define BAY "S 0 0, 100 0, 100 40, 56 40, 50 32, 44 40, 0 40"
#define PLAIN "S 0 0, 100 0, 100 40, 0 40"
// Two neighbours whose borders part at (100 0) and (100 100), with (x 50) on the second's.
#define WEST "S 0 0, 100 0, 100 100, 0 100"
#define EAST(x) "S 100 0, 200 0, 200 100, 100 100, " #x " 50"

// Such as "crossing, new gap". Lasts until the next call.
static const char *faults_in(const taut_check *check) {
    static char text[1024];
    text[0] = '\0';
    for (size_t i = 0; i < taut_check_fault_count(check) && i < 40; i++) {
        const taut_fault *const fault = taut_check_fault(check, i);
        const size_t used = strlen(text);
        snprintf(text + used, sizeof text - used, "%s%s%s", i ? ", " : "",
                 fault->is_new ? "new " : "", taut_fault_name(fault->kind));
    }
    return text;
}

typedef struct {
    const char *name, *faults, *before, *after, *points;
    double tolerance; // 0 for none.
} example;

static void check_examples(const example *examples, size_t count) {
    for (const example *e = examples; e < examples + count; e++) {
        taut_map *const before = map_of(e->before);
        taut_map *const after = e->after ? map_of(e->after) : NULL;
        taut_map *const points = e->points ? map_of(e->points) : NULL;
        taut_check *const check =
            check_of(before, after, points, e->tolerance > 0 ? e->tolerance : INFINITY);
        require(!strcmp(faults_in(check), e->faults), "%s: \"%s\"", e->name, faults_in(check));
        assert_int_equal(taut_check_summarise(check)->passed,
                         after ? !strstr(e->faults, "new") : !*e->faults);
        taut_check_free(check);
        taut_map_free(before);
        taut_map_free(after);
        taut_map_free(points);
    }
}

#define ONE(title, expected, map)                                                                  \
    { .name = title, .faults = expected, .before = map }
#define TWO(title, expected, map, ...)                                                             \
    { .name = title, .faults = expected, .before = map, .after = __VA_ARGS__ }

TEST(one_map_has_its_faults_and_no_others) {
    static const example examples[] = {
        ONE("nothing", "", ""),
        ONE("shared border", "", BOX " | S 10 0, 20 0, 20 10, 10 10"),
        ONE("lines cross", "crossing", "L 0 0, 2 2 | L 0 2, 2 0"),
        ONE("line ends in another", "crossing", "L 0 0, 2 0 | L 1 0, 1 1"),
        ONE("line along another", "crossing", "L 0 0, 9 0 | L 3 0, 7 0"),
        ONE("junction", "", "L 0 0, 1 0, 2 0 | L 1 0, 1 1"),
        ONE("lines enclose nothing", "",
            "L 0 0, 99 0 | L 0 0, 50 1, 99 0 | L -5 -5, 200 -5, -5 99, -5 -5"),
        ONE("spike", "", "S 0 0, 10 0, 10 5, 14 5, 10 5, 10 10, 0 10 | S 20 0, 30 0, 30 5"),
        ONE("sliver", "gap", WEST " | " EAST(101)),
        ONE("lake", "", WEST " | " EAST(150)),
        ONE("thin overlap", "overlap", WEST " | " EAST(99)),
        ONE("thin declared hole", "", WEST "; H 1 1, 99 1, 50 1.1 | S 100 0, 200 0, 100 100"),
        ONE("enclave", "", BOX "; H 2 2, 8 2, 8 8 | S 8 2, 8 8, 2 2"),
        ONE("loose enclave", "gap", BOX "; H 2 2, 8 2, 8 8 | S 2.1 2.05, 7.95 2.05, 7.95 7.9"),
        ONE("enclave with no hole", "overlap", BOX " | S 8 2, 8 8, 2 2"),
        ONE("duplicate", "overlap", BOX " | " BOX),
        ONE("corners", "crossing, crossing, overlap", BOX " | S 5 5, 15 5, 15 15, 5 15"),
        ONE("extra vertex", "crossing, crossing", WEST " | " EAST(100)),
    };
    check_examples(examples, COUNT_OF(examples));
}

TEST(two_maps_have_their_new_faults_and_no_others) {
    static const example examples[] = {
        TWO("self-crossing", "new crossing, new crossing",
            "L 0 0, 10 3, 20 0, 20 -10, 11 -10, 10 1, 9 -10",
            "L 0 0, 20 0, 20 -10, 11 -10, 10 1, 9 -10"),
        TWO("crossing slides", "crossing", "L 0 0, 4 6, 9 9 | L 0 9, 9 0",
            "L 0 0, 9 9 | L 0 9, 9 0"),
        TWO("hole left out", "new jump", CAPE "; H 49 42, 51 42, 50 44",
            PLAIN "; H 49 42, 51 42, 50 44"),
        TWO("island swallowed", "new overlap, new jump", BAY " | S 49 38, 51 38, 50 36",
            PLAIN " | S 49 38, 51 38, 50 36"),
        TWO("rounded island swallowed", "new jump", BAY "; S 49.1 38, 51.1 38, 50.1 36",
            "S 50 36, 51 38, 49 38; " PLAIN),
        TWO("line jumped", "new jump", "L 0 0, 5 5, 10 0 | L 4 1, 6 1", "L 0 0, 10 0 | L 4 1, 6 1"),
        TWO("town", "new moved point", CAPE, PLAIN, .points = "P 50 45 | P 50 20 | P -9 45"),
        TWO("town now on the border", "new moved point", CAPE, PLAIN, .points = "P 50 40"),
        TWO("town still on the border", "", CAPE, PLAIN, .points = "P 20 40 | P 100 40"),
        TWO("own point", "new moved point", CAPE " | P 50 45", PLAIN " | P 50 45"),
        TWO("ends rounded", "", "L 9 0.4, 9 5.4", "L 9 5, 9 0", .points = "P 0 0.2 | P 0 5.2"),
        TWO("only the ends rounded", "", "L 11 16, 9 15, 5 18, 2 16", "L 12 15, 9 15, 5 18, 3 17"),
        TWO("ring never had a body", "", "S 0 0, 5 1, 9 0, 5 1", "S 0 0, 9 0"),
        TWO("ring dropped", "new lost ring", "S 20 0, 21 0, 21 1; " BOX, BOX),
        TWO("ring collapsed", "new lost ring", BOX, "S 0 0, 10 10"),
        TWO("null feature", "new lost ring, new lost ring", BOX "; H 2 2, 8 2, 8 8 | P 30 0",
            " | P 30 0"),
        TWO("line dropped", "new lost line", "L 5 0, 5 9; L 7 0, 7 9", "L 7 0, 7 9",
            .points = "P 0 4"),
        TWO("reordered and reversed", "", BOX "; H 2 2, 8 2, 8 8; S 20 0, 21 0, 21 1",
            "S 21 1, 21 0, 20 0; S 10 10, 10 0, 0 0, 0 10; H 8 8, 8 2, 2 2"),
        TWO("border comes apart widely", "new gap",
            "S 0 0, 100 0, 150 50, 100 100, 0 100 | " EAST(150), WEST " | " EAST(150)),
        TWO("border slips over", "new overlap", "S 0 0, 100 0, 99 50, 100 100, 0 100 | " EAST(99),
            WEST " | " EAST(99)),
        TWO("sliver beside a lake", "new gap",
            "S 0 0, 100 0, 101 50, 100 100, 50 150, 100 200, 0 200 | S 100 0, 200 0, 200 200, 100 "
            "200, 150 150, 100 100, 101 50",
            "S 0 0, 100 0, 100 100, 50 150, 100 200, 0 200 | S 100 0, 200 0, 200 200, 100 200, 150 "
            "150, 100 100, 101 50"),
        TWO("spike widens", "", "S 0 0, 9 0, 0 9 | S 9 0, 20 0, 20 9, 9 9, 0 9, 9 9",
            "S 0 0, 9 0, 0 9 | S 9 0, 20 0, 20 9, 9 9, 5 12, 0 9, 9 9"),
        TWO("old sliver", "gap", WEST " | " EAST(101.2), WEST " | " EAST(101)),
        TWO("lake grows thin", "", "S 0 0, 100 0, 60 50, 100 100, 0 100 | " EAST(101),
            WEST " | " EAST(101)),
        TWO("at the tolerance", "", CAPE, PLAIN, .tolerance = 8),
        TWO("beyond it", "new stray", CAPE, PLAIN, .tolerance = 7.999999),
        TWO("new vertex beyond it", "new stray", "L 0 0, 9 0", "L 0 0, 4 2, 9 0", .tolerance = 1),
    };
    check_examples(examples, COUNT_OF(examples));
}

TEST(faults_say_where_and_come_new_first_then_worst_first) {
    taut_map *const before =
        map_of("L 0 0, 90 0 | L 10 -9, 10 9, 20 9, 30 9, 40 9, 50 9, 60 9, 70 9");
    taut_map *const after =
        map_of("L 0 0, 90 0 | L 10 -9, 10 9, 20 9, 30 -1, 40 9, 50 9, 60 -3, 70 9");
    taut_check *const check = check_of(before, after, NULL, INFINITY);
    const taut_fault_tally *const tally = taut_check_tally(check, TAUT_FAULT_CROSSING);
    assert_true(tally->in_original == 1 && tally->count == 5 && tally->new_count == 4);
    const double xs[] = {57.5, 62.5, 29, 31, 10};
    for (size_t i = 0; i < COUNT_OF(xs); i++) {
        const taut_fault *const fault = taut_check_fault(check, tally->first + i);
        assert_near(fault->at.x, xs[i], 1e-12);
        assert_true(fault->is_new == (i < 4) && fault->feature == 0 && fault->other_feature == 1);
    }
    assert_near(taut_check_deviations(check, after, 1, 0)[3], 10.0, 1e-6);
    assert_near(taut_check_deviations(check, before, 1, 0)[3], sqrt(50), 1e-6);
    assert_near(taut_check_feature(check, 0)->deviation, 0, 0);
    assert_near(taut_check_feature(check, 1)->deviation, 12, 1e-12);
    taut_check_free(check);
    taut_map_free(before);
    taut_map_free(after);
}

TEST(a_gap_that_opens_onto_a_lake_is_sized_without_the_lake) {
#define SHORE                                                                                      \
    " | S 100 0, 200 0, 200 100, 102 100, 150 50 | S 102 100, 200 100, 200 200, 100 200, 102 150"
    taut_map *const before = map_of("S 0 0, 100 0, 102 100, 102 150, 100 200, 0 200" SHORE);
    taut_map *const after = map_of("S 0 0, 100 0, 100 200, 0 200" SHORE);
    taut_check *const check = check_of(before, after, NULL, INFINITY);
    assert_string_equal(faults_in(check), "new gap");
    assert_near(taut_check_fault(check, 0)->size, 250.0, 1e-9);
    taut_check_free(check);
    taut_map_free(before);
    taut_map_free(after);
}

TEST(crossings_one_bit_apart_are_ordered_at_any_scale) {
    const int exponents[] = {-330, 0, 95};
    for (size_t i = 0; i < COUNT_OF(exponents); i++) {
        const double u = ldexp(1, exponents[i]);
        // All three meet at (1/3, 1/3), which no double holds.
        const mesh_segment along = {{0, 0}, {u, u}}, f = {{u, 0}, {-u, u}};
        for (int32_t step = -1; step <= 1; step++) {
            const mesh_segment g = {{0, u}, {step ? nextafter(u, step * 2 * u) : u, -u}};
            assert_int_equal(taut_crossing_order(along, g, f), step);
            assert_int_equal(taut_crossing_order((mesh_segment){along.b, along.a}, g, f), -step);
        }
    }
}

enum { HOLES = 100000 };

// Every hole is in one row, so a ray from any of them crosses all that follow.
static taut_map *row_of_holes(double shift, size_t count) {
    taut_map *const map = map_of("S -9 -9, -8 -9, -8 -8 | S -2 -2, 400000 -2, 400000 4, -2 4");
    for (size_t i = 0; i < count; i++) {
        const double x = 3.0 * (double)i + shift, top = i % 100 == 0 && shift > 0 ? 5 : 2;
        const taut_point p[] = {{x, 0}, {x + 2, 0}, {x + 1, top}};
        assert_ok(
            taut_map_add_part(map, &(taut_part){TAUT_PART_HOLE, 3, p, NULL, NULL}, &test_error));
    }
    return map;
}

TEST(many_holes_give_the_same_faults_on_any_number_of_threads) {
    taut_map *const before = row_of_holes(0, HOLES), *const after = row_of_holes(0.25, HOLES - 7);
    taut_check *const alone = check_of(before, after, NULL, INFINITY), *team;
    taut_check_options options = taut_check_defaults();
    options.threads = 3;
    assert_ok(taut_check_run(before, after, &options, &team, &test_error));
    assert_int_equal(taut_check_tally(alone, TAUT_FAULT_CROSSING)->new_count, 2 * HOLES / 100);
    assert_int_equal(taut_check_tally(alone, TAUT_FAULT_LOST_RING)->new_count, 7);
    assert_int_equal(taut_check_fault_count(alone), 2 * HOLES / 100 + 7);
    assert_int_equal(taut_check_fault_count(team), taut_check_fault_count(alone));
    for (size_t i = 0; i < taut_check_fault_count(alone); i++)
        assert_memory_equal(&taut_check_fault(alone, i)->at, &taut_check_fault(team, i)->at,
                            sizeof(taut_point));
    taut_check_free(alone);
    taut_check_free(team);
    taut_map_free(before);
    taut_map_free(after);
}

// Lines from one hub to each whole point of a square, five of which a rung crosses. On one side,
// every hundredth has a twin twice as long, which runs along it unless it is bent.
static taut_map *star(int32_t reach, double bend) {
    taut_map *const map = map_of("");
    add_part(map, TAUT_PART_LINE, (taut_point[]){{reach - 1, -2.5}, {reach - 1, 2.5}}, 2);
    for (int32_t i = 0; i < 8 * reach; i++) {
        const int32_t side = i / (2 * reach), sign = side < 2 ? 1 : -1;
        const double out = sign * reach, along = sign * (i % (2 * reach) - reach);
        const taut_point tip = side % 2 ? (taut_point){-along, out} : (taut_point){out, along};
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        add_part(map, TAUT_PART_LINE, (taut_point[]){{0, 0}, tip}, 2);
        if (side == 2 && i % 100 == 50)
            add_part(map, TAUT_PART_LINE, (taut_point[]){{2 * tip.x, 2 * tip.y + bend}, {0, 0}}, 2);
    }
    return map;
}

TEST(faults_among_lines_that_meet_at_a_hub_are_found) {
    enum { REACH = 1000 };
    taut_map *const before = star(REACH, 0.25), *const after = star(REACH, 0);
    taut_check *const check = check_of(before, after, NULL, INFINITY);
    assert_int_equal(taut_check_tally(check, TAUT_FAULT_CROSSING)->in_original, 5);
    assert_int_equal(taut_check_tally(check, TAUT_FAULT_CROSSING)->new_count, 2 * REACH / 100);
    taut_check_free(check);
    taut_map_free(before);
    taut_map_free(after);
}

// Piles at three places, taken in turn: passed over, left alone, and newly on the line.
TEST(every_point_of_a_pile_that_changes_sides_is_a_fault) {
    taut_map *const before = map_of("L 0 0, 5 4, 10 0"), *const after = map_of("L 0 0, 10 0");
    taut_map *const points = map_of("P 5 2; P 5 9; P 5 0; P 5 2; P 5 9; P 5 0; P 5 2");
    taut_check *const check = check_of(before, after, points, INFINITY);
    assert_int_equal(taut_check_fault_count(check), 5);
    for (size_t i = 0; i < 5; i++) {
        const taut_fault *const fault = taut_check_fault(check, i);
        assert_int_equal(fault->kind, TAUT_FAULT_MOVED_POINT);
        assert_true(fault->size == (i < 3 ? 2 : 0) && fault->at.y == fault->size);
    }
    taut_check_free(check);
    taut_map_free(points);
    taut_map_free(after);
    taut_map_free(before);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_map_has_its_faults_and_no_others),
        cmocka_unit_test(two_maps_have_their_new_faults_and_no_others),
        cmocka_unit_test(faults_say_where_and_come_new_first_then_worst_first),
        cmocka_unit_test(a_gap_that_opens_onto_a_lake_is_sized_without_the_lake),
        cmocka_unit_test(crossings_one_bit_apart_are_ordered_at_any_scale),
        cmocka_unit_test(faults_among_lines_that_meet_at_a_hub_are_found),
        cmocka_unit_test(every_point_of_a_pile_that_changes_sides_is_a_fault),
        cmocka_unit_test(many_holes_give_the_same_faults_on_any_number_of_threads),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
