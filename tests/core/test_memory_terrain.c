// Fails each allocation of contours and of tiles in turn.
#include "jobs/tile/job.h"
#include "support/allocations.h"
#include "support/terrains.h"

#include <stdio.h>
#include <unistd.h>

static char folder[] = "/tmp/taut-test-XXXXXX", path[64];
static heights hills;

// Returns how many allocations the job makes.
static long starve(taut_status (*job)(void)) {
    for (long allocation = 0;; allocation++) {
        until_failure = allocation;
        const taut_status status = job();
        const bool was_reached = until_failure < 0;
        until_failure = -1;
        require(status == (was_reached ? TAUT_ERROR_MEMORY : TAUT_OK), "allocation %ld: %s",
                allocation, test_error.message);
        if (!was_reached)
            return allocation;
    }
}

static taut_contour_options full_job(void) {
    taut_contour_options options = raw_every(1, 0);
    options.tolerance.value = options.min_relief = 1;
    options.temp = folder;
    return options;
}

static taut_status contour(taut_status status, taut_terrain *terrain) {
    taut_collector collector = {0};
    const taut_line_sink sink = taut_collect_lines(&collector);
    const taut_contour_options options = full_job();
    if (status == TAUT_OK)
        status = taut_contour_run(terrain, &options, 6, NULL, &sink, NULL, &test_error);
    taut_map_free(collector.map);
    taut_terrain_free(terrain);
    return status;
}

static taut_status contour_grid(void) {
    const taut_raster_grid grid = grid_of(&hills);
    taut_terrain *terrain;
    const taut_status status = taut_terrain_from_grid(&grid, hills.z, &terrain, &test_error);
    return contour(status, terrain);
}

static taut_map *subject;

static taut_status contour_triangles(void) {
    taut_terrain *terrain;
    const taut_status status = taut_terrain_from_triangles(subject, &terrain, &test_error);
    return contour(status, terrain);
}

TEST(contours_report_every_failed_allocation) {
    subject = triangles_of(&hills);
    assert_true(starve(contour_grid) > 100);
    assert_true(starve(contour_triangles) > 30);
    taut_map_free(subject);
}

static taut_status build_tiles(void) {
    taut_tile_options options = taut_tile_defaults();
    options.threads = 1;
    taut_tiler *tiler;
    taut_status status = taut_tiler_create(&options, &tiler, &test_error);
    if (status == TAUT_OK)
        status = taut_tiler_add_map(tiler, subject, TAUT_LAYER_MAP, &test_error);
    if (status == TAUT_OK)
        status = taut_tiler_write(tiler, path, NULL, NULL, &test_error);
    taut_tiler_free(tiler);
    assert_int_equal(access(path, F_OK) == 0, status == TAUT_OK);
    return status;
}

static taut_status read_tiles(void) {
    taut_tiles *tiles;
    taut_excerpt *excerpt = NULL;
    taut_excerpt_options options = taut_excerpt_defaults();
    options.window = (taut_box){1, 1, 200, 200};
    options.tolerance = 0.1;
    taut_status status = taut_tiles_open(path, &tiles, &test_error);
    if (status == TAUT_OK)
        status = taut_tiles_excerpt(tiles, &options, &excerpt, &test_error);
    taut_excerpt_free(excerpt);
    taut_tiles_free(tiles);
    return status;
}

TEST(tiles_report_every_failed_allocation) {
    subject = map_of("S 0 0, 5 0.01, 9 0, 9 9, 0 9; H 3 3, 3 3.01, 3.01 3 | P 5 5");
    assert_true(starve(build_tiles) > 100);
    assert_true(starve(read_tiles) > 30);
    taut_map_free(subject);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(contours_report_every_failed_allocation),
        cmocka_unit_test(tiles_report_every_failed_allocation),
    };
    hills = random_hills(&(dice){2}, 9, 6, 5);
    if (!mkdtemp(folder))
        return 1;
    snprintf(path, sizeof path, "%s/a.taut", folder);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    remove(path);
    return failed || rmdir(folder); // Which fails if any scratch is left.
}
