// The public jobs, and cancelling them. Works in the folder "jobs".
#include "support/maps.h"

#include <dirent.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STOPS = 7 };

typedef struct {
    size_t asked, stop_at;
    const char *stop_in; // Or as soon as this stage is reported.
    bool has_stopped;
    size_t reports_after_stop;
    pthread_t thread;
} listener;

static bool cancel(void *context) {
    listener *const l = context;
    assert_true(pthread_equal(l->thread, pthread_self()));
    assert_false(l->has_stopped);
    l->has_stopped = ++l->asked == l->stop_at;
    return l->has_stopped;
}

static void progress(void *context, const char *stage, double done) {
    listener *const l = context;
    assert_true(done >= 0 && done <= 1);
    l->reports_after_stop += l->has_stopped;
    if (l->stop_in && !strcmp(stage, l->stop_in) && !l->stop_at)
        l->stop_at = l->asked + 1;
}

static size_t count_entries(const char *path) {
    DIR *const folder = opendir(path);
    require(folder, "%s is missing", path);
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(folder));)
        count += strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
    closedir(folder);
    return count;
}

static void remove_all(const char *path) {
    DIR *const folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0) {
            char inner[1024];
            snprintf(inner, sizeof inner, "%s/%s", path, entry->d_name);
            remove_all(inner);
        }
    if (folder)
        closedir(folder);
    remove(path);
}

static void empty_outputs(void) {
    remove_all("jobs/out");
    assert_int_equal(mkdir("jobs/out", 0777), 0);
}

static void write_waves(const char *path, size_t lines, size_t count) {
    taut_map *map;
    taut_point *const points = calloc(count, sizeof *points);
    require(points, "out of memory");
    assert_ok(taut_map_create("waves", &map, &test_error));
    for (size_t line = 0; line < lines; line++) {
        for (size_t i = 0; i < count; i++)
            points[i] = (taut_point){i * 1e-4, line * 1e-3 + 2e-4 * sin(i / 3.0 + line)};
        assert_ok(taut_map_add_feature(map, NULL, &test_error));
        assert_ok(taut_map_add_part(map, &(taut_part){TAUT_PART_LINE, count, .points = points},
                                    &test_error));
    }
    assert_ok(taut_map_write(map, path, NULL, &test_error));
    taut_map_free(map);
    free(points);
}

static int write_inputs(void **state) {
    (void)state;
    remove_all("jobs");
    assert_int_equal(mkdir("jobs", 0777), 0);
    write_waves("jobs/waves.geojson", 40, 300);
    write_waves("jobs/few.shp", 3, 20);
    FILE *const file = fopen("jobs/hills.asc", "w");
    require(file, "cannot write the raster");
    fputs("ncols 600\nnrows 40\nxllcorner 0\nyllcorner 0\ncellsize 1\n", file);
    for (int row = 0; row < 40; row++)
        for (int column = 0; column < 600; column++)
            fprintf(file, "%.2f\n", 50 * sin(column / 17.0) * cos(row / 11.0));
    return fclose(file);
}

static int remove_inputs(void **state) {
    (void)state;
    remove_all("jobs");
    return 0;
}

typedef taut_status job_fn(const taut_job *job);

static taut_status run(job_fn *function, taut_job job, listener *l) {
    empty_outputs();
    l->thread = pthread_self();
    job.cancel = cancel;
    job.progress = progress;
    job.context = l;
    return function(&job);
}

static void assert_stops(job_fn *function, taut_job job, listener l) {
    const taut_status status = run(function, job, &l);
    if (!l.has_stopped && !l.stop_in) { // Other threads took more of the work this time.
        assert_ok(status);
        assert_int_not_equal(job.threads, 1);
        return;
    }
    require(status == TAUT_CANCELLED, "%s: status %d at question %zu", job.inputs[0], status,
            l.stop_at);
    assert_says("cancelled");
    assert_int_equal(count_entries("jobs/out"), 0);
    assert_in_range(l.reports_after_stop, 0, 2);
}

// From the first question to the last, on one thread and on several.
static void assert_stops_anywhere(job_fn *function, taut_job job) {
    for (job.threads = 1; job.threads <= 3; job.threads += 2) {
        listener whole = {0};
        assert_ok(run(function, job, &whole));
        assert_int_equal(count_entries("jobs/out") > 0, job.output != NULL);
        assert_true(whole.asked >= STOPS);
        for (size_t i = 0; i < STOPS; i++)
            assert_stops(function, job,
                         (listener){.stop_at = 1 + (whole.asked - 1) * i / (STOPS - 1)});
    }
}

static const char *const WAVES[] = {"jobs/waves.geojson", "jobs/waves.geojson"},
                         *const BOTH[] = {"jobs/waves.geojson", "jobs/few.shp"},
                         *const HILLS[] = {"jobs/hills.asc", "jobs/few.shp"};

static taut_method method;

static taut_status simplify(const taut_job *job) {
    taut_simplify_files_options options = taut_simplify_files_defaults();
    options.simplify.method = method;
    if (method != TAUT_METHOD_SHORTEST)
        options.simplify.tolerance.value = 1e-4;
    return taut_simplify_files(job, &options, NULL, &test_error);
}

TEST(every_method_can_be_cancelled) {
    const taut_job job = {WAVES, 1, .output = "jobs/out/a.geojson"};
    for (method = TAUT_METHOD_DP; method <= TAUT_METHOD_HARMONY; method++) {
        assert_stops_anywhere(simplify, job);
        assert_stops(simplify, job, (listener){.stop_in = "simplifying"});
    }
}

TEST(every_format_can_be_cancelled_while_it_is_written) {
    const char *const outputs[] = {"jobs/out/a.shp", "jobs/out/a.gpkg",     "jobs/out/a.fgb",
                                   "jobs/out/a.svg", "jobs/out/a.topojson", "jobs/out/a.csv"};
    method = TAUT_METHOD_DP;
    for (size_t i = 0; i < COUNT_OF(outputs); i++)
        assert_stops_anywhere(simplify, (taut_job){WAVES, 1, .output = outputs[i]});
    assert_stops_anywhere(simplify, (taut_job){BOTH, 2, .output = "jobs/out/folder"});
}

TEST(a_job_that_goes_by_cells_can_be_cancelled_in_each_stage) {
    const char *const stages[] = {"cutting", "simplifying", "writing"}, *const path =
                                                                            "jobs/big.shp";
    method = TAUT_METHOD_DP;
    write_waves(path, 1100, 2000);
    for (size_t i = 0; i < COUNT_OF(stages); i++)
        assert_stops(simplify,
                     (taut_job){&path, 1, .output = "jobs/out/a.shp", .memory = 200 << 20},
                     (listener){.stop_in = stages[i]});
}

static taut_status contour(const taut_job *job) {
    taut_contour_options options = taut_contour_defaults();
    options.method = method;
    options.min_relief = 1;
    return taut_contour_files(job, &options, NULL, &test_error);
}

TEST(contours_can_be_cancelled_and_leave_nothing_to_resume) {
    const taut_job job = {HILLS, 1, .output = "jobs/out/a.gpkg", .resume = true};
    for (method = TAUT_METHOD_DP; method <= TAUT_METHOD_HARMONY; method += TAUT_METHOD_HARMONY)
        assert_stops_anywhere(contour, job);
}

static taut_status tile(const taut_job *job) {
    taut_tile_files_options options = taut_tile_files_defaults();
    options.precision = job->input_count == 2 ? 1e-6 : 0;
    return taut_tile_files(job, &options, NULL, &test_error);
}

TEST(tiles_can_be_cancelled) {
    assert_stops_anywhere(tile, (taut_job){WAVES, 1, .output = "jobs/out/a.taut", .resume = true});
    assert_stops_anywhere(tile, (taut_job){WAVES, 1, .output = "jobs/out/a.pmtiles"});
    assert_stops_anywhere(tile, (taut_job){HILLS, 2, .output = "jobs/out/a.taut"});
}

// One of two threads that stand in for the processes of a team.
typedef struct member {
    pthread_barrier_t *barrier;
    struct member *other;
    const uint64_t *values;
    taut_team team;
    taut_job job;
    size_t asked, stop_at;
    taut_status status;
} member;

static void agree(void *context, uint64_t *values, size_t count) {
    member *const m = context;
    uint64_t own[1024];
    m->values = memcpy(own, values, count * sizeof *values);
    pthread_barrier_wait(m->barrier);
    for (size_t i = 0; i < count; i++)
        values[i] = own[i] > m->other->values[i] ? own[i] : m->other->values[i];
    pthread_barrier_wait(m->barrier);
}

static bool cancel_member(void *context) {
    member *const m = context;
    return ++m->asked == m->stop_at;
}

static void *tile_as_member(void *context) {
    member *const m = context;
    m->status = taut_tile_files(&m->job, NULL, NULL, NULL);
    return NULL;
}

// Returns how often that rank was asked.
static size_t tile_as_team(uint32_t rank, size_t stop_at, taut_status expected) {
    pthread_barrier_t barrier;
    pthread_t second;
    member m[2];
    empty_outputs();
    pthread_barrier_init(&barrier, NULL, 2);
    for (uint32_t i = 0; i < 2; i++)
        m[i] = (member){&barrier, &m[!i], .team = {i, 2, agree, &m[i]},
                        .job = {HILLS, 2, .output = "jobs/out/a.taut", .threads = 1, .resume = true,
                                .team = &m[i].team, .cancel = cancel_member, .context = &m[i]},
                        .stop_at = i == rank ? stop_at : 0};
    assert_int_equal(pthread_create(&second, NULL, tile_as_member, &m[1]), 0);
    tile_as_member(&m[0]);
    pthread_join(second, NULL);
    pthread_barrier_destroy(&barrier);
    assert_int_equal(m[0].status, expected);
    assert_int_equal(m[1].status, expected);
    assert_int_equal(count_entries("jobs/out"), expected == TAUT_OK);
    return m[rank].asked;
}

TEST(cancelling_one_process_stops_its_team) {
    enum { TEAM_STOPS = 40 };
    for (uint32_t rank = 0; rank < 2; rank++) {
        const size_t asked = tile_as_team(rank, 0, TAUT_OK);
        for (size_t stop_at = 1; stop_at <= asked; stop_at += 1 + asked / TEAM_STOPS)
            tile_as_team(rank, stop_at, TAUT_CANCELLED);
    }
}

static taut_status check(const taut_job *job) {
    taut_inputs inputs;
    taut_check *result;
    const taut_status status = taut_check_files(job, NULL, &inputs, &result, &test_error);
    assert_int_equal(result != NULL, status == TAUT_OK);
    assert_int_equal(inputs.map_count, status == TAUT_OK ? job->input_count : 0);
    taut_check_free(result);
    taut_inputs_free(&inputs);
    return status;
}

static taut_status describe(const taut_job *job) {
    taut_description found;
    const taut_status status = taut_describe_file(job, NULL, &found, &test_error);
    assert_int_equal(found.part_counts[TAUT_PART_LINE], status == TAUT_OK ? 40 : 0);
    taut_description_free(&found);
    return status;
}

TEST(checks_and_descriptions_can_be_cancelled) {
    assert_stops_anywhere(check, (taut_job){WAVES, .input_count = 1});
    assert_stops_anywhere(check, (taut_job){WAVES, 2, .output = "jobs/out/faults.geojson"});
    assert_stops_anywhere(describe, (taut_job){WAVES, .input_count = 1});
}

TEST(a_cancelled_job_keeps_the_file_that_it_was_to_replace) {
    listener l = {.stop_in = "writing", .thread = pthread_self()};
    const taut_job job = {WAVES,
                          1,
                          .output = "jobs/few.shp",
                          .replace = true,
                          .progress = progress,
                          .cancel = cancel,
                          .context = &l};
    method = TAUT_METHOD_DP;
    assert_int_equal(simplify(&job), TAUT_CANCELLED);
    taut_map *old;
    assert_ok(taut_map_read(job.output, NULL, &old, &test_error));
    assert_int_equal(taut_map_feature_count(old), 3);
    taut_map_free(old);
}

TEST(a_job_says_what_it_lacks_by_the_librarys_names) {
    assert_int_equal(tile(&(taut_job){0}), TAUT_ERROR_ARGUMENT);
    assert_says("`inputs`");
    assert_int_equal(contour(&(taut_job){HILLS, .input_count = 1}), TAUT_ERROR_ARGUMENT);
    assert_says("`output`");
    assert_int_equal(describe(&(taut_job){BOTH, .input_count = 2}), TAUT_ERROR_ARGUMENT);
    assert_says("at most 1");
    assert_int_equal(simplify(&(taut_job){WAVES, 1, .output = BOTH[1]}), TAUT_ERROR_OUTPUT);
    assert_says("`replace`");
    assert_int_equal(simplify(&(taut_job){WAVES, 1, .output = *WAVES, .replace = true}),
                     TAUT_ERROR_OUTPUT);
    assert_says("this is an input");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_method_can_be_cancelled),
        cmocka_unit_test(every_format_can_be_cancelled_while_it_is_written),
        cmocka_unit_test(a_job_that_goes_by_cells_can_be_cancelled_in_each_stage),
        cmocka_unit_test(contours_can_be_cancelled_and_leave_nothing_to_resume),
        cmocka_unit_test(tiles_can_be_cancelled),
        cmocka_unit_test(cancelling_one_process_stops_its_team),
        cmocka_unit_test(checks_and_descriptions_can_be_cancelled),
        cmocka_unit_test(a_cancelled_job_keeps_the_file_that_it_was_to_replace),
        cmocka_unit_test(a_job_says_what_it_lacks_by_the_librarys_names),
    };
    return cmocka_run_group_tests(tests, write_inputs, remove_inputs);
}
