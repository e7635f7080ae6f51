// Work that is shared, capped, stopped and resumed, with contours as the job.
#include "scratch/paged_array.h"
#include "support/terrains.h"

#include <dirent.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RANKS = 3, SIDE = 16 };

static char folder[] = "/tmp/taut-test-XXXXXX", output[64];
static heights hills;
static taut_terrain *terrain;

static size_t files_left(void) {
    size_t count = 0;
    DIR *const listing = opendir(folder);
    while (listing && readdir(listing))
        count++;
    if (listing)
        closedir(listing);
    return count - 2;
}

static taut_contour_options full_job(void) {
    taut_contour_options options = raw_every(0.5, 0);
    options.tolerance.value = 2;
    options.min_relief = 0.3;
    options.temp = folder;
    return options;
}

TEST(a_paged_array_far_larger_than_its_memory_keeps_every_item) {
    enum { COUNT = 30000 };
    static uint64_t expected[COUNT][3];
    taut_scratch scratch;
    bool resumed;
    assert_ok(
        taut_scratch_open(&scratch, &(taut_scratch_plan){.temp = folder}, &resumed, &test_error));
    taut_paged_array array = taut_paged_array_of(&scratch, sizeof *expected, 20000);
    dice d = {1};
    for (size_t count = 0; count + 700 < COUNT;) {
        const size_t added = 1 + roll(&d, 700), changed = roll(&d, count + added);
        for (size_t i = 0; i < 3 * added; i++)
            expected[count + i / 3][i % 3] = roll(&d, UINT32_MAX);
        assert_ok(taut_paged_array_append(&array, expected[count], added, &test_error));
        expected[changed][1]++;
        assert_ok(taut_paged_array_set(&array, changed, expected[changed], &test_error));
        count += added;
    }
    static uint64_t found[COUNT][3];
    assert_ok(taut_paged_array_get(&array, 0, array.count, found, &test_error));
    assert_memory_equal(found, expected, array.count * sizeof *found);
    assert_true(array.file >= 0);
    taut_paged_array_free(&array);
    taut_scratch_close(&scratch, false);
    assert_int_equal(files_left(), 0);
}

// Growing an array and freeing it leave nothing counted, so only the peak matters.
static taut_status hungry_task(const void *scheduler, taut_blob_name name, taut_error *error) {
    for (size_t turn = 0; turn < 10; turn++) {
        TAUT_ARRAY(char) bytes = {0};
        const bool ok =
            TAUT_RESERVE(bytes, 1 << 19) && TAUT_RESERVE(bytes, name.number == 7 ? 3U << 20 : 1);
        taut_free(bytes.items);
        if (!ok)
            return TAUT_ERROR_MEMORY;
    }
    return taut_scratch_save(&((const taut_scheduler *)scheduler)->scratch, name, &(taut_blob){0},
                             error);
}

TEST(a_task_that_needs_more_than_its_share_gets_fewer_companions) {
    for (size_t megabytes = 2; megabytes <= 4; megabytes += 2) {
        taut_scheduler scheduler = {.threads = 4, .memory = megabytes << 20};
        assert_ok(
            taut_scheduler_start(&scheduler, &(taut_scratch_plan){.temp = folder}, &test_error));
        const taut_pass pass = {"test", "testing", .count = 20, .task = hungry_task,
                                .context = &scheduler};
        const taut_status status = taut_scheduler_run(&scheduler, &pass, &test_error);
        assert_int_equal(status, megabytes == 4 ? TAUT_OK : TAUT_ERROR_MEMORY);
        assert_int_equal(taut_scratch_has(&scheduler.scratch, (taut_blob_name){"test", 19}),
                         megabytes == 4);
        if (status != TAUT_OK)
            assert_says("raise `memory`");
        taut_scheduler_finish(&scheduler, TAUT_OK, NULL);
    }
}

static void *allocate_freely(void *memory) {
    *(void **)memory = taut_allocate(1, 1 << 20);
    return NULL;
}

TEST(a_cap_holds_only_on_its_own_thread_and_until_it_ends) {
    taut_memory_cap cap;
    void *elsewhere;
    pthread_t other;
    taut_cap_begin(&cap, 1 << 19);
    void *const first = taut_allocate(1, 300000), *const second = taut_allocate_raw(1, 300000);
    pthread_create(&other, NULL, allocate_freely, (void *)&elsewhere);
    pthread_join(other, NULL);
    taut_free(first);
    const size_t used = cap.used;
    assert_int_equal(taut_cap_end(&cap, TAUT_ERROR_MEMORY, &test_error), TAUT_ERROR_MEMORY);
    void *const later = taut_allocate(1, 1 << 20);
    assert_true(first && !second && elsewhere && later && !used);
    TAUT_FREE(elsewhere, later);
}

// Threads that stand for processes.
static struct {
    pthread_barrier_t barrier;
    uint64_t *values[RANKS];
} meeting;

typedef struct {
    taut_team team;
    taut_terrain terrain;
    taut_collector collector;
    taut_status status;
    taut_error error;
} member;

static void agree(void *context, uint64_t *values, size_t count) {
    meeting.values[((member *)context)->team.rank] = values;
    if (pthread_barrier_wait(&meeting.barrier) != 0)
        for (size_t i = 0; i < count * 2 * RANKS; i++) {
            uint64_t *const own = &meeting.values[i / count % RANKS][i % count],
                            other = meeting.values[(i / count + RANKS - 1) % RANKS][i % count];
            *own = other > *own ? other : *own;
        }
    pthread_barrier_wait(&meeting.barrier);
}

static void *work_as(void *context) {
    member *const m = context;
    taut_contour_options options = full_job();
    options.team = &m->team;
    const taut_line_sink sink = taut_collect_lines(&m->collector);
    m->status = taut_contour_run(&m->terrain, &options, SIDE, output, &sink, NULL, &m->error);
    return NULL;
}

static taut_status fail_to_read(void *state, taut_reading *reading, taut_error *error) {
    (void)state;
    (void)reading;
    snprintf(error->message, sizeof error->message, "the disk is gone");
    return TAUT_ERROR_INPUT;
}

static void run_team(member *members, bool last_fails) {
    pthread_t threads[RANKS];
    pthread_barrier_init(&meeting.barrier, NULL, RANKS);
    for (uint32_t rank = 0; rank < RANKS; rank++) {
        members[rank] = (member){.team = {rank, RANKS, agree, &members[rank]}, .terrain = *terrain};
        if (last_fails && rank == RANKS - 1)
            members[rank].terrain.source.read = fail_to_read;
        pthread_create(&threads[rank], NULL, work_as, &members[rank]);
    }
    for (uint32_t rank = 0; rank < RANKS; rank++)
        pthread_join(threads[rank], NULL);
    pthread_barrier_destroy(&meeting.barrier);
}

TEST(threads_ranks_and_memory_change_nothing) {
    taut_contour_options options = full_job();
    taut_map *const alone = contours_in_chunks(terrain, options, SIDE, NULL);
    assert_true(taut_map_feature_count(alone) > 20);
    options.threads = 3;
    options.memory = 80 << 20;
    taut_map *const threaded = contours_in_chunks(terrain, options, SIDE, NULL);
    assert_same_maps(alone, threaded);
    member members[RANKS];
    run_team(members, false);
    assert_int_equal(members[0].status, TAUT_OK);
    assert_same_maps(alone, members[0].collector.map);
    assert_null(members[1].collector.map);
    assert_int_equal(files_left(), 0);
    taut_map_free(alone);
    taut_map_free(threaded);
    taut_map_free(members[0].collector.map);
}

TEST(a_failed_rank_stops_all_with_its_message) {
    member members[RANKS];
    run_team(members, true);
    for (uint32_t rank = 0; rank < RANKS; rank++) {
        assert_int_equal(members[rank].status, TAUT_ERROR_INPUT);
        assert_string_equal(members[rank].error.message, "rank 2: the disk is gone");
        assert_null(members[rank].collector.map);
    }
    assert_int_equal(files_left(), 0);
}

static void count_down(void *steps, const char *stage, double done) {
    (void)stage;
    (void)done;
    if (--*(int *)steps == 0)
        raise(SIGKILL);
}

static taut_status run_job(taut_contour_options options, int *steps, taut_map **map) {
    taut_collector collector = {0};
    const taut_line_sink sink = taut_collect_lines(&collector);
    options.progress = count_down;
    options.context = steps;
    const taut_status status =
        taut_contour_run(terrain, &options, SIDE, output, &sink, NULL, &test_error);
    *map = collector.map;
    return status;
}

static void kill_after(int steps) {
    const pid_t child = fork();
    taut_map *map;
    if (!child)
        _exit(run_job(full_job(), &steps, &map));
    int status;
    waitpid(child, &status, 0);
    assert_true(WIFSIGNALED(status));
    assert_int_equal(files_left(), 1);
}

TEST(a_run_killed_at_any_step_resumes_without_repeating_work) {
    taut_contour_options options = full_job();
    taut_map *whole, *map;
    int total = 0;
    assert_ok(run_job(options, &total, &whole));
    total = -total;
    options.resume = true;
    for (int done = 1; done < total; done += 11) {
        kill_after(done);
        int left = 0;
        assert_ok(run_job(options, &left, &map));
        assert_same_maps(whole, map);
        assert_true(-left <= (total - done > 40 ? total - done : 40)); // Writing takes 40 steps.
        assert_int_equal(files_left(), 0);
        taut_map_free(map);
    }
    taut_map_free(whole);
}

TEST(another_job_is_not_resumed_and_a_new_run_clears_it) {
    kill_after(30);
    taut_contour_options options = full_job();
    options.min_relief = 0.4;
    options.resume = true;
    taut_map *map;
    assert_int_equal(run_job(options, &(int){0}, &map), TAUT_ERROR_ARGUMENT);
    assert_says("other inputs or options");
    assert_int_equal(files_left(), 1);
    options.resume = false;
    assert_ok(run_job(options, &(int){0}, &map));
    assert_int_equal(files_left(), 0);
    taut_map *const fresh = contours_in_chunks(terrain, options, SIDE, NULL);
    assert_same_maps(map, fresh);
    taut_map_free(map);
    taut_map_free(fresh);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_paged_array_far_larger_than_its_memory_keeps_every_item),
        cmocka_unit_test(a_task_that_needs_more_than_its_share_gets_fewer_companions),
        cmocka_unit_test(a_cap_holds_only_on_its_own_thread_and_until_it_ends),
        cmocka_unit_test(threads_ranks_and_memory_change_nothing),
        cmocka_unit_test(a_failed_rank_stops_all_with_its_message),
        cmocka_unit_test(a_run_killed_at_any_step_resumes_without_repeating_work),
        cmocka_unit_test(another_job_is_not_resumed_and_a_new_run_clears_it),
    };
    hills = random_hills(&(dice){3}, 70, 60, 12);
    const taut_raster_grid grid = grid_of(&hills);
    if (!mkdtemp(folder) || taut_terrain_from_grid(&grid, hills.z, &terrain, NULL) != TAUT_OK)
        return 1;
    snprintf(output, sizeof output, "%s/out.shp", folder);
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    taut_terrain_free(terrain);
    rmdir(folder);
    return failed;
}
