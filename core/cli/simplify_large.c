#include "cli/simplify_large.h"

#include "cli/progress.h"
#include "io/reader.h"
#include "jobs/simplify/large.h"
#include "map/map.h"
#include "scratch/scheduler.h"
#include "taut/error.h"

#include <string.h>
#include <sys/stat.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

static const size_t DEFAULT_MEMORY = (size_t)1 << 30;

// Once a large block has been freed, glibc would keep later ones in its heap, where they count
// against the cap even when they are free again.
static void return_large_blocks(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 8 << 20); // Above the arrays of a cell, which are soon used again.
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

static taut_status refuse(const arguments *args, taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                     "%s: this job is done in memory, and does not fit; raise --memory or leave it "
                     "out. Only one map of over 2 million points, with just "
                     "--tolerance, goes piece by piece",
                     args->files[0]);
}

// A pipe cannot be read again once it has proved large.
static bool is_lasting(const char *path) {
    struct stat about;
    return strcmp(path, "-") != 0 && stat(path, &about) == 0 && !S_ISFIFO(about.st_mode);
}

static bool can_go_by_cells(const arguments *args) {
    return args->file_count == 1 && args->method == TAUT_METHOD_DP && args->tolerance.given &&
           args->keep < 0 && args->vertices < 0 && !args->tolerance_field && !args->lock &&
           !args->lock_border && args->snap.value == 0 && args->drop_smaller_than.value == 0 &&
           args->precision == 0 && is_lasting(args->files[0]);
}

static taut_status count_points(void *count, const taut_map *batch, double done,
                                taut_error *error) {
    (void)done, (void)error;
    *(size_t *)count += taut_map_point_count(batch);
    return TAUT_OK;
}

// For a cap so low that the map was given up before it had proved large.
static taut_status measure(const arguments *args, bool *is_large, taut_error *error) {
    enum { BATCH_POINTS = 1 << 16 };
    size_t count = 0;
    TAUT_TRY(taut_read_features(args->files[0], &(taut_read_options){.layer = args->layer},
                                &(taut_read_plan){.take = count_points, BATCH_POINTS, &count}, NULL,
                                error));
    *is_large = count > TAUT_LARGE_MAP;
    return TAUT_OK;
}

// Stops short of the first map of more than `points` points. The rest are then not aligned.
static taut_status inputs_read_small(const arguments *args, size_t points, inputs *in,
                                     taut_error *error) {
    const taut_read_options reading = read_options_for(args);
    *in = (inputs){.maps = taut_allocate(args->file_count, sizeof(taut_map *))};
    if (!in->maps)
        return taut_out_of_memory(error);
    while (in->map_count < args->file_count) {
        taut_map **const map = &in->maps[in->map_count];
        TAUT_TRY(taut_read_features(args->files[in->map_count], &reading,
                                    &(taut_read_plan){.max_points = points}, map, error));
        if (!*map)
            break;
        in->map_count++;
    }
    if (args->points)
        TAUT_TRY(taut_map_read(args->points, &reading, &in->points, error));
    return in->map_count == args->file_count ? inputs_align(args, in, error) : TAUT_OK;
}

taut_status simplify_read_inputs(const arguments *args, inputs *in, taut_error *error) {
    size_t room = SIZE_MAX;
    if (args->memory) {
        TAUT_TRY(taut_check_memory_cap((size_t)args->memory, error));
        return_large_blocks();
        // No more can fit, since the maps and their topology each have the points.
        room = taut_working_memory((size_t)args->memory) / (2 * sizeof(taut_point));
    }
    bool may_cut = can_go_by_cells(args);
    TAUT_TRY(inputs_read_small(args, may_cut && room > TAUT_LARGE_MAP ? TAUT_LARGE_MAP : room, in,
                               error));
    if (may_cut && !in->map_count && room < TAUT_LARGE_MAP)
        TAUT_TRY(measure(args, &may_cut, error));
    return in->map_count == args->file_count || may_cut ? TAUT_OK : refuse(args, error);
}

taut_status simplify_in_memory(const arguments *args, const inputs *in,
                               const taut_simplify_options *options, taut_map **results,
                               taut_simplify_report *report, taut_error *error) {
    size_t held = in->points ? taut_map_bytes(in->points) : 0;
    for (size_t i = 0; i < in->map_count; i++)
        held += taut_map_bytes(in->maps[i]);
    taut_memory_cap cap;
    taut_cap_begin(&cap, args->memory ? taut_working_memory((size_t)args->memory) : SIZE_MAX);
    taut_status status = taut_cap_charge(held)
                             ? taut_simplify((const taut_map *const *)in->maps, in->map_count,
                                             options, results, report, error)
                             : TAUT_ERROR_MEMORY;
    status = taut_cap_end(&cap, status, error);
    return status != TAUT_OK && cap.has_refused ? refuse(args, error) : status;
}

typedef struct {
    const arguments *args;
    taut_map *points;
} placing;

static taut_status place_points(const void *context, taut_map *model, taut_error *error) {
    const placing *const p = context;
    return inputs_align(p->args, &(inputs){&model, 1, .points = p->points}, error);
}

taut_status simplify_large(const arguments *args, const inputs *in, const char *output,
                           taut_simplify_report *report, taut_error *error) {
    progress_bar bar = progress_start(args);
    taut_large_job job = {.input = args->files[0],
                          .output = output,
                          .reading = read_options_for(args),
                          .writing = write_options_for(args),
                          .tolerance = length_of(args->tolerance),
                          .control_points = in->points,
                          .place_points = place_points,
                          .place_context = &(placing){args, in->points},
                          .cell_points = TAUT_CELL_POINTS,
                          .memory = args->memory ? (size_t)args->memory : DEFAULT_MEMORY,
                          .temp = args->temp,
                          .threads = (uint32_t)args->threads,
                          .progress = progress_update,
                          .context = &bar};
    job.reading.warn = job.writing.warn = progress_warn;
    job.reading.warn_context = job.writing.warn_context = &bar;
    const taut_status status = taut_simplify_large(&job, report, error);
    progress_erase(&bar);
    return status;
}
