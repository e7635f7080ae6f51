// Removing shallow pits and peaks, against a brute-force version of the definition.
#include "contour/fields.h"
#include "support/terrains.h"

// A sample's neighbours: in a grid the first 4 or 8, and among its triangles the first 6.
static const int AROUND[8][2] = {{1, 0}, {-1, 0},  {0, 1},  {0, -1},
                                 {1, 1}, {-1, -1}, {1, -1}, {-1, 1}};

static bool is_at_edge(const heights *h, int at, int neighbours) {
    for (int i = 0; i < neighbours; i++)
        if (isnan(height_at(h, at % h->columns + AROUND[i][0], at / h->columns + AROUND[i][1])))
            return true;
    return false;
}

// Lowers each sample's water to the least height at which it can reach one that has any.
static void let_water_run(const heights *h, int neighbours, float *water) {
    for (bool has_run = true; has_run;) {
        has_run = false;
        for (int k = 0; k < h->columns * h->rows * neighbours; k++) {
            const int at = k / neighbours, x = at % h->columns + AROUND[k % neighbours][0],
                      y = at / h->columns + AROUND[k % neighbours][1];
            if (isnan(h->z[at] + height_at(h, x, y)))
                continue;
            const float level = fmaxf(h->z[at], water[y * h->columns + x]);
            has_run |= level < water[at];
            water[at] = fminf(water[at], level);
        }
    }
}

// A sample is the bottom of a lasting pit if the way to any that is lower, or to the edge, climbs
// at least `depth`. Of equals, the first is lower.
static bool lasts(const heights *h, int bottom, int neighbours, bool drains, double depth) {
    static float water[MOST_CELLS];
    for (int at = 0; at < h->columns * h->rows; at++) {
        const bool is_lower = h->z[at] < h->z[bottom] || (h->z[at] == h->z[bottom] && at < bottom);
        water[at] = is_lower || (drains && is_at_edge(h, at, neighbours)) ? h->z[at] : INFINITY;
    }
    let_water_run(h, neighbours, water);
    return water[bottom] - h->z[bottom] >= depth;
}

// Returns how many samples rise. The heights end up negated.
static uint64_t fill_and_negate(heights *h, int neighbours, bool drains, double depth) {
    static float water[MOST_CELLS];
    const int count = h->columns * h->rows;
    for (int at = 0; at < count; at++)
        water[at] = isnan(h->z[at]) || (drains && is_at_edge(h, at, neighbours)) ||
                            lasts(h, at, neighbours, drains, depth)
                        ? h->z[at]
                        : INFINITY;
    let_water_run(h, neighbours, water);
    uint64_t raised = 0;
    for (int at = 0; at < count; at++) {
        raised += water[at] > h->z[at];
        h->z[at] = -water[at];
    }
    return raised;
}

// With a level between every two whole numbers, equal contours mean equal terrain.
TEST(persistence_in_chunks_is_that_of_the_whole_grid) {
    uint64_t raised = 0, lowered = 0, lines = 0;
    for (uint64_t seed = 1; seed <= SEEDS; seed++) {
        dice d = {seed};
        heights h = random_steps(&d, 14, 2 + (int)roll(&d, 10));
        for (int at = 0; seed % 2 && at < h.columns * h.rows; at++) // A wide pit, or a wide hill.
            h.z[at] += (seed % 4 == 1 ? 1.0F : -1.0F) *
                       roundf(hypotf(at % h.columns - 7, (int)(at / h.columns) - 7));
        const uint32_t side = 2 + 2 * roll(&d, 3) + (h.columns > 8) * 2;
        taut_contour_options options = raw_every(1, 0.5);
        options.min_relief = 1.5 + 0.5 * roll(&d, 10);
        taut_contour_report report;
        taut_map *const map = contours_of(&h, options, side, &report);
        assert_int_equal(report.cells_raised, fill_and_negate(&h, 8, true, options.min_relief));
        assert_int_equal(report.cells_lowered, fill_and_negate(&h, 4, false, options.min_relief));
        taut_map *const expected = contours_of(&h, raw_every(1, 0.5), side, NULL);
        assert_same_maps(map, expected);
        raised += report.cells_raised;
        lowered += report.cells_lowered;
        lines += report.lines;
        taut_map_free(map);
        taut_map_free(expected);
    }
    assert_true(raised > 100 && lowered > 100 && lines > 100);
}

// A TIN orders its corners by x first, so no two heights here are equal.
TEST(so_is_that_of_triangles) {
    uint64_t changed = 0;
    for (uint64_t seed = 1; seed <= 30; seed++) {
        dice d = {seed};
        heights h = {.columns = 9, .rows = 8};
        for (int at = 0; at < 72; at++) {
            const int other = (int)roll(&d, at + 1);
            h.z[at] = h.z[other];
            h.z[other] = (float)at;
        }
        taut_contour_options options = raw_every(1, 0.5);
        options.min_relief = 2 + roll(&d, 30);
        taut_contour_report report;
        taut_map *const map = tin_contours_of(&h, options, &report);
        assert_int_equal(report.cells_raised, fill_and_negate(&h, 6, true, options.min_relief));
        assert_int_equal(report.cells_lowered, fill_and_negate(&h, 6, false, options.min_relief));
        taut_map *const expected = tin_contours_of(&h, raw_every(1, 0.5), NULL);
        assert_same_maps(map, expected);
        changed += report.cells_raised + report.cells_lowered;
        taut_map_free(map);
        taut_map_free(expected);
    }
    assert_true(changed > 100);
}

TEST(noise_on_a_plain_goes_and_a_narrow_peak_stays) {
    dice d = {1};
    heights h = {.columns = 100, .rows = 100};
    for (int at = 0; at < 10000; at++)
        h.z[at] = at == 5050 ? 130 : (float)roll_between(&d, 99.8, 100.2);
    taut_contour_options options = raw_every(15, 100);
    taut_map *const noisy = contours_of(&h, options, 32, NULL);
    options.min_relief = 0.5;
    taut_map *const map = contours_of(&h, options, 32, NULL);
    assert_true(taut_map_feature_count(noisy) > 500);
    // What is left at 100 is the foot of the peak.
    assert_int_equal(taut_map_feature_count(map), 2);
    assert_near(number_of(map, 1, TAUT_ELEVATION), 115, 0);
    assert_true(is_closed(taut_map_part(map, 1, 0)));
    assert_int_equal(number_of(map, 1, TAUT_PARENT), is_closed(taut_map_part(map, 0, 0)));
    taut_map_free(noisy);
    taut_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(persistence_in_chunks_is_that_of_the_whole_grid),
        cmocka_unit_test(so_is_that_of_triangles),
        cmocka_unit_test(noise_on_a_plain_goes_and_a_narrow_peak_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
