// A contour job from start to end: read, remove relief, trace, simplify and write.
#include "base/fingerprint.h"
#include "base/threads.h"
#include "contour/collector.h"
#include "contour/relief/tin.h"
#include "contour/seams.h"
#include "contour/trace.h"
#include "jobs/contour/assemble.h"
#include "jobs/contour/harmonise.h"
#include "jobs/contour/heights.h"
#include "jobs/contour/passes.h"
#include "taut/error.h"

#include <string.h>

enum { SCRATCH_FORMAT = 1 }; // Raise it when a blob changes, so that no older one is resumed.

uint64_t taut_contour_fingerprint(const taut_terrain *terrain, const taut_contour_options *o,
                                  uint32_t side) {
    const double numbers[] = {SCRATCH_FORMAT,
                              side,
                              o->interval,
                              o->base,
                              o->min_relief,
                              o->tolerance.value,
                              o->method,
                              o->height_tolerance,
                              o->tolerance.on_ground};
    uint64_t print = taut_fingerprint(terrain->fingerprint, numbers, sizeof numbers);
    print = taut_fingerprint(print, o->levels, o->level_count * sizeof *o->levels);
    return o->control_points
               ? taut_fingerprint(print, o->control_points->points.items,
                                  o->control_points->points.count * sizeof(taut_point))
               : print;
}

static size_t memory_for_tasks(const taut_contour_options *options) {
    const size_t memory = taut_working_memory(options->memory);
    // Twice the control points' size is enough for them and their index.
    const size_t for_points =
        options->control_points ? 2 * taut_map_bytes(options->control_points) : 0;
    return memory - (for_points < memory / 2 ? for_points : memory / 2);
}

static taut_status complete_plan(taut_contour_job *job, const taut_survey *survey,
                                 taut_error *error) {
    if (taut_scheduler_is_lead(&job->scheduler))
        taut_warn_of_nodata(&job->plan, survey);
    const taut_status status =
        taut_contour_plan_complete(&job->plan, survey, job->scheduler.threads, error);
    return taut_scheduler_agree(&job->scheduler, status, error);
}

static bool wants_harmony(const taut_contour_job *job) {
    return job->plan.options->method == TAUT_METHOD_HARMONY && job->plan.tolerance > 0 &&
           job->plan.height_tolerance > 0;
}

static taut_status remove_relief(taut_contour_job *job, taut_error *error) {
    taut_survey survey;
    TAUT_TRY(taut_remove_grid_relief(job, error));
    TAUT_TRY(taut_survey_grid(job, &survey, error));
    job->plan.report.cells_raised = survey.raised;
    job->plan.report.cells_lowered = survey.lowered;
    return TAUT_OK;
}

static taut_status contour_grid(taut_contour_job *job, const taut_line_sink *sink,
                                taut_error *error) {
    taut_survey survey;
    TAUT_TRY(taut_import_heights(job, error));
    TAUT_TRY(taut_survey_grid(job, &survey, error));
    TAUT_TRY(complete_plan(job, &survey, error));
    if (job->plan.options->min_relief > 0)
        TAUT_TRY(remove_relief(job, error));
    if (sink->wants_spread)
        TAUT_TRY(taut_measure_spread(job, error));
    TAUT_TRY(taut_trace_chunks(job, error));
    TAUT_TRY(taut_mend_seams(job, error));
    if (!taut_scheduler_is_lead(&job->scheduler))
        return taut_scheduler_agree(&job->scheduler, TAUT_OK, error);
    if (wants_harmony(job))
        return taut_scheduler_agree(&job->scheduler, taut_harmonise_grid(job, sink, error), error);
    taut_scheduler_drop(&job->scheduler, job->heights, taut_chunk_count(job));
    return taut_scheduler_agree(&job->scheduler, taut_assemble_lines(job, NULL, sink, error),
                                error);
}

static taut_status contour_triangles(taut_contour_job *job, float *heights, taut_chunk *chunk,
                                     const taut_line_sink *sink, taut_error *error) {
    const taut_ground ground = {&job->plan, .tin_heights = heights};
    memcpy(heights, job->plan.terrain->tin.heights,
           job->plan.terrain->tin.point_count * sizeof *heights);
    if (job->plan.options->min_relief > 0)
        TAUT_TRY(taut_remove_tin_relief(&job->plan, heights, error));
    TAUT_TRY(taut_trace_tin(&job->plan, heights, chunk, error));
    if (wants_harmony(job))
        return taut_harmonise(job, &ground, chunk, sink, error);
    if (!job->plan.is_raw && !taut_simplify_chunk(&ground, chunk))
        return taut_out_of_memory(error);
    return taut_assemble_lines(job, chunk, sink, error);
}

// In memory, by the lead alone.
static taut_status contour_tin(taut_contour_job *job, const taut_line_sink *sink,
                               taut_error *error) {
    const taut_tin *const tin = &job->plan.terrain->tin;
    taut_survey survey = {tin->point_count, .lowest = INFINITY, .highest = -INFINITY};
    for (uint32_t i = 0; i < tin->point_count; i++) {
        survey.lowest = taut_min(survey.lowest, tin->heights[i]);
        survey.highest = taut_max(survey.highest, tin->heights[i]);
    }
    TAUT_TRY(complete_plan(job, &survey, error));
    TAUT_TRY(taut_measure_spread(job, error));
    if (!taut_scheduler_is_lead(&job->scheduler))
        return taut_scheduler_agree(&job->scheduler, TAUT_OK, error);
    taut_chunk chunk = {0};
    float *const heights = taut_allocate(tin->point_count, sizeof *heights);
    const taut_status status =
        heights ? contour_triangles(job, heights, &chunk, sink, error) : taut_out_of_memory(error);
    taut_chunk_free(&chunk);
    taut_free(heights);
    return taut_scheduler_agree(&job->scheduler, status, error);
}

static taut_status contour_in_scratch(taut_contour_job *job, const char *output,
                                      const taut_line_sink *sink, taut_error *error) {
    const taut_contour_options *const options = job->plan.options;
    const taut_scratch_plan plan = {
        output, options->temp, taut_contour_fingerprint(job->plan.terrain, options, job->plan.side),
        options->resume};
    taut_status status = taut_scheduler_start(&job->scheduler, &plan, error);
    job->plan.report.resumed = job->scheduler.resumed;
    if (status == TAUT_OK)
        status = contour_grid(job, sink, error);
    return taut_scheduler_finish(&job->scheduler, status, error);
}

taut_status taut_contour_run(const taut_terrain *terrain, const taut_contour_options *options,
                             uint32_t side, const char *output, const taut_line_sink *sink,
                             taut_contour_report *report, taut_error *error) {
    TAUT_TRY(taut_check_contour_options(terrain, options, error));
    TAUT_TRY(taut_check_memory_cap(options->memory, error));
    taut_contour_job job = {{terrain, options, .side = side},
                            {.team = options->team ? *options->team : (taut_team){0},
                             .threads = taut_thread_count(options->threads),
                             .memory = memory_for_tasks(options),
                             .progress = options->progress,
                             .context = options->context},
                            .across = (terrain->grid.columns + side - 1) / side,
                            .down = (terrain->grid.rows + side - 1) / side};
    const taut_status status = terrain->is_tin ? contour_tin(&job, sink, error)
                                               : contour_in_scratch(&job, output, sink, error);
    if (status == TAUT_OK && !job.plan.report.lines && taut_scheduler_is_lead(&job.scheduler))
        taut_explain_no_lines(&job.plan);
    if (status == TAUT_OK && report)
        *report = job.plan.report;
    taut_contour_plan_free(&job.plan);
    return status;
}

taut_status taut_contour(const taut_terrain *terrain, const taut_contour_options *options,
                         taut_map **map, taut_contour_report *report, taut_error *error) {
    taut_contour_options chosen = options ? *options : taut_contour_defaults();
    chosen.team = NULL;
    taut_collector collector = {0};
    const taut_line_sink sink = taut_collect_lines(&collector);
    const taut_status status =
        taut_contour_run(terrain, &chosen, TAUT_CHUNK_SIDE, NULL, &sink, report, error);
    *map = collector.map;
    return status;
}
