// The simplify job: plans the outputs, and works in memory or, for a large map, cell by cell.
//
// Neither the memory cap, the threads nor the output has a say in that choice, so they never change
// the result. The cap can only refuse the job.
#include "io/reader.h"
#include "jobs/job.h"
#include "jobs/simplify/feature_tolerances.h"
#include "jobs/simplify/large.h"
#include "jobs/simplify/outputs.h"
#include "map/map.h"
#include "scratch/scheduler.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

typedef struct {
    const taut_job *job;
    taut_simplify_files_options options;
    taut_outputs outputs;
    taut_inputs inputs, results;
    taut_feature_tolerances tolerances;
    taut_simplify_report report;
} run;

taut_simplify_files_options taut_simplify_files_defaults(void) {
    return (taut_simplify_files_options){.simplify = taut_simplify_defaults()};
}

static taut_status refuse(const taut_job *job, taut_error *error) {
    return TAUT_FAIL(
        error, TAUT_ERROR_MEMORY,
        "%s: this job is done in memory, and does not fit; raise `memory` or leave it "
        "out. Only one map of over 2 million points, with just `tolerance`, goes piece "
        "by piece",
        job->inputs[0]);
}

// A pipe cannot be read again once it has proved large.
static bool can_be_read_twice(const char *path) {
    struct stat about;
    return strcmp(path, "-") != 0 && stat(path, &about) == 0 && !S_ISFIFO(about.st_mode);
}

static bool can_go_by_cells(const run *r) {
    const taut_simplify_options *const o = &r->options.simplify;
    return r->job->input_count == 1 && o->method == TAUT_METHOD_DP &&
           isfinite(o->tolerance.value) && o->keep < 0 && o->vertices == TAUT_NO_BUDGET &&
           !r->options.tolerance_field && !r->options.lock && !o->lock_border &&
           o->snap.value == 0 && o->drop_smaller_than.value == 0 && o->precision == 0 &&
           can_be_read_twice(r->job->inputs[0]);
}

static taut_status count_points(void *count, const taut_map *batch, double done,
                                taut_error *error) {
    (void)done, (void)error;
    *(size_t *)count += taut_map_point_count(batch);
    return TAUT_OK;
}

// For a cap so low that the map was given up before it had proved large.
static taut_status measure(const taut_job *job, bool *is_large, taut_error *error) {
    enum { BATCH_POINTS = 1 << 16 };
    size_t count = 0;
    TAUT_TRY(taut_read_features(job->inputs[0], &(taut_read_options){.layer = job->layer},
                                &(taut_read_plan){.take = count_points, BATCH_POINTS, &count}, NULL,
                                error));
    *is_large = count > TAUT_LARGE_MAP;
    return TAUT_OK;
}

// Reads no map if the job goes by cells.
static taut_status read_inputs(run *r, taut_error *error) {
    const taut_job *const job = r->job;
    size_t room = SIZE_MAX; // In points.
    if (job->memory) {
        TAUT_TRY(taut_check_memory_cap(job->memory, error));
        // No more can fit, since the maps and their topology each have the points.
        room = taut_working_memory(job->memory) / (2 * sizeof(taut_point));
    }
    bool by_cells = can_go_by_cells(r);
    TAUT_TRY(taut_inputs_read_within(
        job, NULL, by_cells && room > TAUT_LARGE_MAP ? TAUT_LARGE_MAP : room, &r->inputs, error));
    if (by_cells && !r->inputs.map_count && room < TAUT_LARGE_MAP)
        TAUT_TRY(measure(job, &by_cells, error));
    return r->inputs.map_count == job->input_count || by_cells ? TAUT_OK : refuse(job, error);
}

static taut_status simplify_in_memory(run *r, taut_error *error) {
    const taut_job *const job = r->job;
    size_t held = r->inputs.points ? taut_map_bytes(r->inputs.points) : 0;
    for (size_t i = 0; i < r->inputs.map_count; i++)
        held += taut_map_bytes(r->inputs.maps[i]);
    taut_memory_cap cap;
    taut_cap_begin(&cap, job->memory ? taut_working_memory(job->memory) : SIZE_MAX);
    taut_status status = taut_cap_charge(held)
                             ? taut_inputs_simplify(job, &r->inputs, r->options.simplify,
                                                    &r->results, &r->report, error)
                             : TAUT_ERROR_MEMORY;
    status = taut_cap_end(&cap, status, error);
    return status != TAUT_OK && cap.has_refused ? refuse(job, error) : status;
}

static taut_status run_steps(run *r, taut_error *error) {
    const taut_job *const job = r->job;
    TAUT_TRY(taut_outputs_plan(job, &r->outputs, error));
    taut_job_begin_stage(job, "reading");
    TAUT_TRY(read_inputs(r, error));
    if (!r->inputs.map_count) {
        taut_large_job large = {*job, r->options.simplify.tolerance, r->inputs.points,
                                TAUT_CELL_POINTS};
        large.job.output = r->outputs.paths[0];
        return taut_simplify_large(&large, &r->report, error);
    }
    TAUT_TRY(taut_feature_tolerances_read(job, &r->inputs, &r->options, &r->tolerances, error));
    TAUT_TRY(simplify_in_memory(r, error));
    taut_job_begin_stage(job, "writing");
    const taut_write_options writing = taut_job_write_options(job);
    return taut_maps_write((const taut_map *const *)r->results.maps,
                           (const char *const *)r->outputs.paths, r->outputs.count, &writing,
                           error);
}

taut_status taut_simplify_files(const taut_job *job, const taut_simplify_files_options *options,
                                taut_simplify_report *report, taut_error *error) {
    TAUT_TRY(taut_job_check_paths(job, SIZE_MAX, true, error));
    run r = {job, .options = options ? *options : taut_simplify_files_defaults()};
    taut_cancellation cancellation;
    taut_cancellation_begin(&cancellation, job->cancel, job->context);
    const taut_status status = run_steps(&r, error);
    if (status == TAUT_OK && report)
        *report = r.report;
    taut_feature_tolerances_free(&r.tolerances);
    taut_inputs_free(&r.results);
    taut_inputs_free(&r.inputs);
    taut_outputs_free(&r.outputs);
    return taut_cancellation_end(&cancellation, status, error);
}
