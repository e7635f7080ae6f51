// Simplifying by cells, with tiny ones. Works on files named "large-...".
#include "jobs/simplify/large.h"
#include "map/map.h"
#include "support/maps.h"
#include "support/referee.h"
#include "support/shapes.h"

#include <stdio.h>

static const taut_write_options REPLACING = {.replace = true};

static taut_large_job job_for(const char *input, const char *output, double tolerance,
                              size_t cell_points) {
    static const char *inputs[1];
    inputs[0] = input;
    return (taut_large_job){
        {inputs, 1, .output = output, .replace = true}, {tolerance, false}, NULL, cell_points};
}

static taut_map *read_map(const char *path) {
    taut_map *map;
    assert_ok(taut_map_read(path, NULL, &map, &test_error));
    return map;
}

static void assert_same_file(const char *a, const char *b) {
    FILE *const first = fopen(a, "rb"), *const second = fopen(b, "rb");
    require(first && second, "%s or %s is missing", a, b);
    for (int byte = 0; byte != EOF;) {
        byte = fgetc(first);
        require(byte == fgetc(second), "%s and %s differ", a, b);
    }
    fclose(first);
    fclose(second);
}

static size_t distinct_count(const taut_map *map) {
    taut_simplify_options options = taut_simplify_defaults();
    options.tolerance.value = 0;
    taut_simplify_report report;
    taut_map *same;
    assert_ok(taut_simplify(&map, 1, &options, &same, &report, &test_error));
    taut_map_free(same);
    return report.vertices_in;
}

// GeoJSON winds rings its own way, so the input goes through it first. Frees the map.
static size_t count_removed(taut_map *map, const taut_map *points, double tolerance,
                            size_t cell_points) {
    assert_ok(taut_map_write(map, "large-in.geojson", &REPLACING, &test_error));
    taut_large_job job = job_for("large-in.geojson", "large-out.geojson", tolerance, cell_points);
    job.control_points = (taut_map *)points; // With no coordinate system, they stay as they are.
    taut_simplify_report report;
    assert_ok(taut_simplify_large(&job, &report, &test_error));
    taut_map *const before = read_map(job.job.inputs[0]), *const after = read_map(job.job.output);
    assert_intact(before, after, points);
    assert_int_equal(report.vertices_in, distinct_count(before));
    assert_int_equal(report.vertices_out, distinct_count(after));
    assert_true(deviation_of(before, after, TAUT_METRIC_EUCLIDEAN) <= report.max_deviation + 1e-9);
    assert_true(report.max_deviation <= tolerance);
    taut_map_free(map);
    taut_map_free(before);
    taut_map_free(after);
    return report.vertices_in - report.vertices_out;
}

// A ring that crosses itself may be written backwards once it is simplified, and the referee would
// take that for a change of sides.
static taut_map *as_lines(taut_map *map) {
    for (size_t i = 0; i < map->parts.count; i++)
        if (taut_part_is_ring(map->parts.items[i].kind))
            map->parts.items[i].kind = TAUT_PART_LINE;
    return map;
}

TEST(the_guarantee_holds_across_tiny_cells) {
    dice d = {7};
    size_t tangled = 0, clean = 0;
    for (size_t i = 0; i < 150; i++) {
        taut_map *const points = i % 2 ? map_of("P 2 2; P 1.5 3; P 3.25 1.5") : NULL;
        tangled +=
            count_removed(as_lines(random_grid_map(&d)), points, 1 + roll(&d, 9), 4 + roll(&d, 20));
        taut_map_free(points);
    }
    for (size_t i = 0; i < 20; i++)
        clean += count_removed(random_clean_map(&d, 60), NULL, roll_between(&d, 0.1, 20),
                               8 + roll(&d, 100));
    assert_true(tangled > 20 && clean > 1000);
}

// Wavy rings with repeated points, Z, M and values that grow wider, and some rows with no shape.
static void write_islands(const char *path) {
    enum { SIDES = 40 };
    taut_map *map;
    assert_ok(taut_map_create("islands", &map, &test_error));
    assert_ok(taut_map_add_field(map, &(taut_field){"area", TAUT_FIELD_REAL, 0, 0}, &test_error));
    for (size_t row = 0; row < 60; row++) {
        char area[32];
        snprintf(area, sizeof area, "%.*f", (int)row / 10, row * 1.015625);
        assert_ok(taut_map_add_feature(map, (const char *[]){area}, &test_error));
        taut_point points[SIDES];
        double z[SIDES];
        for (size_t i = 0; i < SIDES; i++) {
            const size_t step = i - (i % 5 == 4);
            const double angle = step * 6.28 / SIDES, radius = 3 + sin(step * (row + 1.0));
            points[i] = (taut_point){10.0 * row + radius * cos(angle), radius * sin(angle)};
            z[i] = row + (row % 2 ? i : step);
        }
        if (row % 9)
            assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_SHELL, SIDES, points, z, z},
                                        &test_error));
    }
    assert_ok(taut_map_write(map, path, &REPLACING, &test_error));
    taut_map_free(map);
}

static void assert_same_output(void) {
    assert_same_file("large-a.shp", "large-b.shp");
    assert_same_file("large-a.shx", "large-b.shx");
    assert_same_file("large-a.dbf", "large-b.dbf");
    assert_same_file("large-a.geojson", "large-b.geojson");
}

static void simplify_to_both(taut_large_job job, const char *shp, const char *geojson) {
    taut_simplify_report report;
    job.job.output = shp;
    assert_ok(taut_simplify_large(&job, &report, &test_error));
    job.job.output = geojson;
    assert_ok(taut_simplify_large(&job, &report, &test_error));
}

static void write_to_both(taut_map *map) {
    assert_ok(taut_map_write(map, "large-b.shp", &REPLACING, &test_error));
    assert_ok(taut_map_write(map, "large-b.geojson", &REPLACING, &test_error));
    taut_map_free(map);
}

TEST(one_cell_gives_the_bytes_of_a_job_in_memory) {
    write_islands("large-in.gpkg");
    simplify_to_both(job_for("large-in.gpkg", NULL, 1, 2400), "large-a.shp", "large-a.geojson");
    taut_map *const map = read_map("large-in.gpkg"), *result;
    taut_simplify_options options = taut_simplify_defaults();
    options.tolerance.value = 1;
    assert_ok(
        taut_simplify((const taut_map *const[]){map}, 1, &options, &result, NULL, &test_error));
    assert_true(taut_map_point_count(result) < taut_map_point_count(map) / 2);
    write_to_both(result);
    assert_same_output();
    taut_map_free(map);
}

TEST(no_tolerance_gives_the_map_back_from_many_batches) {
    write_islands("large-in.gpkg");
    simplify_to_both(job_for("large-in.gpkg", NULL, 0, 8), "large-a.shp", "large-a.geojson");
    write_to_both(read_map("large-in.gpkg"));
    assert_same_output();
}

TEST(memory_and_threads_change_no_byte) {
    write_islands("large-in.shp");
    taut_large_job job = job_for("large-in.shp", NULL, 1, 64);
    simplify_to_both(job, "large-a.shp", "large-a.geojson");
    job.job.threads = 1;
    job.job.memory = 80 << 20;
    simplify_to_both(job, "large-b.shp", "large-b.geojson");
    assert_same_output();
}

// The vertices that stay, or -1 if the job is refused. In memory a straight line keeps only its
// ends.
static int vertices_kept(const char *output, size_t memory, double keep) {
    const taut_job job = {(const char *[]){"large-line.shp"}, 1, .output = output, .replace = true,
                          .memory = memory};
    taut_simplify_files_options options = taut_simplify_files_defaults();
    options.simplify.tolerance.value = 1;
    options.simplify.keep = keep;
    taut_simplify_report report;
    return taut_simplify_files(&job, &options, &report, &test_error) == TAUT_OK
               ? (int)report.vertices_out
               : -1;
}

static void write_line(const char *path, size_t count) {
    taut_map *const map = shape_map(SHAPE_STRAIGHT, count);
    assert_ok(taut_map_write(map, path, &REPLACING, &test_error));
    taut_map_free(map);
}

TEST(the_cap_may_refuse_a_job_but_never_chooses_its_way) {
    write_line("large-line.shp", TAUT_LARGE_MAP);
    assert_int_equal(vertices_kept("large-a.shp", 0, -1), 2);
    assert_int_equal(vertices_kept("large-a.shp", 128 << 20, -1), -1);
    assert_says("raise `memory`");
    write_line("large-line.shp", TAUT_LARGE_MAP + 1);
    const int by_cells = vertices_kept("large-a.shp", 0, -1);
    assert_in_range(by_cells, 3, 100);
    assert_int_equal(vertices_kept("large-a.shp", 128 << 20, -1), by_cells);
    assert_int_equal(vertices_kept("large-a.shp", 0, 0), 2);
    remove("large-line.shp");
}

// In memory the line would keep only its ends, so this tells the two ways apart.
TEST(every_output_format_gets_the_same_geometry) {
    const char *const outputs[] = {"large-a.shp", "large-a.geojson", "large-a.fgb", "large-a.gpkg"};
    write_line("large-line.shp", TAUT_LARGE_MAP + 1);
    taut_map *results[COUNT_OF(outputs)];
    for (size_t i = 0; i < COUNT_OF(outputs); i++) {
        assert_true(vertices_kept(outputs[i], 0, -1) > 0);
        results[i] = read_map(outputs[i]);
        assert_int_equal(results[i]->points.count, results[0]->points.count);
        assert_memory_equal(results[i]->points.items, results[0]->points.items,
                            results[0]->points.count * sizeof(taut_point));
    }
    assert_in_range(results[0]->points.count, 3, 100);
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        taut_map_free(results[i]);
    remove("large-line.shp");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_guarantee_holds_across_tiny_cells),
        cmocka_unit_test(one_cell_gives_the_bytes_of_a_job_in_memory),
        cmocka_unit_test(no_tolerance_gives_the_map_back_from_many_batches),
        cmocka_unit_test(memory_and_threads_change_no_byte),
        cmocka_unit_test(the_cap_may_refuse_a_job_but_never_chooses_its_way),
        cmocka_unit_test(every_output_format_gets_the_same_geometry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
