#include "base/fingerprint.h"
#include "base/text.h"
#include "base/threads.h"
#include "io/pmtiles.h"
#include "io/staging.h"
#include "jobs/contour/job.h"
#include "jobs/tile/job.h"
#include "taut/error.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BATCH_SIZE = 1 << 18, CROWD_SIZE = 20000, SCRATCH_FORMAT = 3 };

taut_tile_options taut_tile_defaults(void) {
    return (taut_tile_options){.memory = taut_contour_defaults().memory};
}

taut_status taut_tiler_create(const taut_tile_options *options, taut_tiler **tiler,
                              taut_error *error) {
    const taut_tile_options chosen = options ? *options : taut_tile_defaults();
    *tiler = NULL;
    if (chosen.method == TAUT_METHOD_SHORTEST || chosen.method > TAUT_METHOD_HARMONY)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "tiers need a method that keeps a tolerance, such as dp or harmony");
    TAUT_TRY(taut_check_memory_cap(chosen.memory, error));
    *tiler = taut_allocate(1, sizeof **tiler);
    if (!*tiler)
        return taut_out_of_memory(error);
    **tiler = (taut_tiler){chosen, .batch_size = BATCH_SIZE, .crowd_size = CROWD_SIZE,
                           .block_octaves = TAUT_BLOCK_OCTAVES};
    return TAUT_OK;
}

void taut_tiler_free(taut_tiler *tiler) {
    if (tiler)
        taut_free(tiler->sources.items);
    taut_free(tiler);
}

static taut_status add_source(taut_tiler *tiler, taut_tile_source source, taut_error *error) {
    if (source.terrain ? tiler->sources.count > 0
                       : source.role != TAUT_LAYER_MAP && source.role != TAUT_LAYER_CONTROL_POINTS)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "only one terrain gives contours, and it comes first");
    if (tiler->sources.count == TAUT_MOST_LAYERS)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "a tile file holds at most %d layers; merge some",
                         TAUT_MOST_LAYERS);
    return TAUT_PUSH(tiler->sources, source) ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_tiler_add_file(taut_tiler *tiler, const char *path, const char *layer,
                                taut_layer_role role, taut_error *error) {
    return add_source(tiler, (taut_tile_source){role, path, .layer = layer}, error);
}

taut_status taut_tiler_add_map(taut_tiler *tiler, const taut_map *map, taut_layer_role role,
                               taut_error *error) {
    return add_source(tiler, (taut_tile_source){role, .map = map}, error);
}

taut_status taut_tiler_add_terrain(taut_tiler *tiler, const taut_terrain *terrain,
                                   const taut_contour_options *options, taut_error *error) {
    return add_source(
        tiler, (taut_tile_source){TAUT_LAYER_CONTOURS, .terrain = terrain, .contours = options},
        error);
}

static uint64_t add_fingerprint(uint64_t print, const taut_tile_source *source) {
    const taut_map *const map = source->map;
    const taut_contour_options usual = taut_contour_defaults(), *const contours =
                                                                    source->contours
                                                                        ? source->contours
                                                                        : &usual;
    print = taut_hash_pair(print, source->role);
    if (source->terrain)
        return taut_hash_pair(taut_hash_pair(print, contours->index_every),
                              taut_contour_fingerprint(source->terrain, contours, TAUT_CHUNK_SIDE));
    if (map)
        return taut_fingerprint(
            taut_fingerprint(print, map->points.items, map->points.count * sizeof(taut_point)),
            map->text.items, map->text.count);
    print = taut_fingerprint_file(print, source->path);
    return source->layer ? taut_fingerprint(print, source->layer, strlen(source->layer)) : print;
}

static uint64_t fingerprint_of(const taut_tiler *tiler) {
    const taut_harmony_options harmony = tiler->options.harmony;
    const uint32_t numbers[] = {SCRATCH_FORMAT,  tiler->options.method, harmony.collapse,
                                harmony.samples, harmony.spline_fits,   harmony.no_ladders};
    uint64_t print = taut_fingerprint(0, numbers, sizeof numbers);
    for (size_t i = 0; i < tiler->sources.count; i++)
        print = add_fingerprint(print, &tiler->sources.items[i]);
    return print;
}

static taut_status copy_file(const char *from, const char *to, taut_error *error) {
    char buffer[1 << 16];
    FILE *const source = fopen(from, "rb"), *const target = source ? fopen(to, "wb") : NULL;
    bool ok = target;
    for (size_t size; ok && (size = fread(buffer, 1, sizeof buffer, source));)
        ok = fwrite(buffer, 1, size, target) == size;
    ok = ok && !ferror(source);
    ok = target && fclose(target) == 0 && ok;
    const taut_status status =
        ok ? TAUT_OK
           : TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                       "cannot write: %s; free some space, or write elsewhere", strerror(errno));
    if (source)
        fclose(source);
    return status;
}

// The tables in scratch stay as they are, for a run that is resumed.
static taut_status write_tiles(taut_tile_job *job, const char *path, taut_error *error) {
    TAUT_TRY(
        copy_file(taut_scratch_path_of(&job->scheduler.scratch, TAUT_TABLES).text, path, error));
    taut_tile_writer *writer;
    taut_status status = taut_tile_writer_open(path, &writer, error);
    if (status == TAUT_OK)
        status = taut_write_pyramid(job, writer, error);
    status = taut_tile_writer_close(writer, status, error);
    struct stat about;
    job->plan.report.bytes = stat(path, &about) == 0 ? (uint64_t)about.st_size : 0;
    return status;
}

static bool is_for_the_web(const char *path) {
    return taut_path_has_extension(path, ".pmtiles");
}

taut_status taut_check_layer(const taut_tile_job *job, const taut_map *model, taut_error *error) {
    return is_for_the_web(job->output) ? taut_pmtiles_check_crs(model, error) : TAUT_OK;
}

static taut_status write_output(taut_tile_job *job, const taut_write_options *writing,
                                taut_error *error) {
    if (is_for_the_web(job->output)) {
        const taut_scratch_path whole = taut_scratch_path_of(&job->scheduler.scratch, "whole.taut");
        TAUT_TRY(taut_error_prefix(error, write_tiles(job, whole.text, error),
                                   job->scheduler.scratch.folder));
        return taut_pmtiles_write(whole.text, job->output, writing, &job->tiler->options,
                                  &job->plan.report, error);
    }
    taut_staging staging;
    taut_status status =
        taut_staging_begin(&staging, job->output, writing && writing->replace, error);
    if (status == TAUT_OK)
        status = write_tiles(job, staging.path, error);
    return taut_staging_end(&staging, 1, taut_error_prefix(error, status, job->output), error);
}

static taut_status check_request(const taut_tiler *tiler, const char *path,
                                 const taut_write_options *writing, taut_error *error) {
    if (!tiler->sources.count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s: add a layer before writing it", path);
    if (!is_for_the_web(path) && !taut_path_has_extension(path, ".taut"))
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "%s: tiles go to a .taut or a .pmtiles file; rename it", path);
    return taut_file_check_output(path, writing, error);
}

taut_status taut_tiler_write(const taut_tiler *tiler, const char *path,
                             const taut_write_options *writing, taut_tile_report *report,
                             taut_error *error) {
    const taut_tile_options *const options = &tiler->options;
    taut_tile_job job = {tiler, path,
                         .scheduler = {.team = options->team ? *options->team : (taut_team){0},
                                       .threads = taut_thread_count(options->threads),
                                       .memory = taut_working_memory(options->memory),
                                       .progress = options->progress,
                                       .context = options->context}};
    const bool is_lead = taut_scheduler_is_lead(&job.scheduler);
    TAUT_TRY(taut_scheduler_agree(
        &job.scheduler, is_lead ? check_request(tiler, path, writing, error) : TAUT_OK, error));
    const taut_scratch_plan plan = {path, options->temp, fingerprint_of(tiler), options->resume};
    taut_status status = taut_scheduler_start(&job.scheduler, &plan, error);
    if (status == TAUT_OK)
        status = taut_ingest_sources(&job, error);
    if (status == TAUT_OK)
        status = taut_build_pyramid(&job, error);
    if (status == TAUT_OK)
        status = taut_scheduler_agree(
            &job.scheduler, is_lead ? write_output(&job, writing, error) : TAUT_OK, error);
    job.plan.report.resumed = job.scheduler.resumed;
    if (status == TAUT_OK && report)
        *report = job.plan.report;
    return taut_scheduler_finish(&job.scheduler, status, error);
}
