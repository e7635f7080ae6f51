// The tile job: sorts the inputs into terrain and maps, and hands them to a tiler.
#include "jobs/job.h"
#include "taut/array.h"

typedef struct {
    taut_job job;
    taut_tile_files_options options;
    taut_tiler *tiler;
    const char **paths;        // For the next two.
    taut_job rasters, vectors; // The job, with only those inputs.
    taut_terrain_inputs terrain;
    taut_contour_options contours;
    taut_inputs cleaned;
} tiling;

taut_tile_files_options taut_tile_files_defaults(void) {
    return (taut_tile_files_options){.tolerance = {-1, false}};
}

static taut_status sort_inputs(tiling *t, taut_error *error) {
    const size_t count = t->job.input_count;
    t->paths = taut_allocate(2 * count, sizeof *t->paths);
    if (!t->paths)
        return taut_out_of_memory(error);
    t->rasters = t->job;
    t->rasters.inputs = t->paths;
    t->rasters.input_count = 0;
    t->vectors = t->rasters;
    t->vectors.inputs = t->paths + count;
    t->vectors.progress = NULL; // The job reports shares of the whole, and cleaning would not.
    const bool is_tin = count == 1 && t->options.contours;
    for (size_t i = 0; i < count; i++)
        if (is_tin || taut_file_is_raster(t->job.inputs[i]))
            t->paths[t->rasters.input_count++] = t->job.inputs[i];
        else
            t->paths[count + t->vectors.input_count++] = t->job.inputs[i];
    if (t->rasters.input_count || !t->options.contours)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "`interval`, `levels` and the like go with a raster, and there is none");
}

static taut_status add_terrain(tiling *t, taut_error *error) {
    TAUT_TRY(taut_terrain_inputs_open(&t->rasters, &t->terrain, error));
    t->contours = t->options.contours ? *t->options.contours : taut_contour_defaults();
    t->contours.control_points = t->terrain.points;
    t->contours.tolerance = t->options.tolerance;
    // Only dp can simplify the finest tier, which would leave another method little to do.
    if (t->options.method != TAUT_METHOD_DP && t->contours.tolerance.value < 0 &&
        t->contours.height_tolerance < 0)
        t->contours.tolerance.value = 0;
    return taut_tiler_add_terrain(t->tiler, t->terrain.terrain, &t->contours, error);
}

static taut_status clean_maps(tiling *t, taut_error *error) {
    taut_simplify_options options = taut_simplify_defaults();
    options.method = t->options.method;
    options.harmony = t->options.harmony;
    options.tolerance = t->options.tolerance.value >= 0 && !t->rasters.input_count
                            ? t->options.tolerance
                            : (taut_length){0};
    options.snap = t->options.snap;
    options.drop_smaller_than = t->options.drop_smaller_than;
    options.precision = t->options.precision;
    if (options.tolerance.value == 0 && options.snap.value == 0 &&
        options.drop_smaller_than.value == 0 && options.precision == 0)
        return TAUT_OK;
    taut_inputs inputs;
    taut_status status = taut_inputs_read(&t->vectors, NULL, &inputs, error);
    if (status == TAUT_OK)
        status = taut_inputs_simplify(&t->vectors, &inputs, options, &t->cleaned, NULL, error);
    taut_inputs_free(&inputs);
    return status;
}

static taut_status add_layers(tiling *t, taut_error *error) {
    const taut_job *const job = &t->job;
    const taut_tile_options options = {.method = t->options.method,
                                       .harmony = t->options.harmony,
                                       .memory = taut_job_memory(job),
                                       .threads = job->threads,
                                       .temp = job->temp,
                                       .resume = job->resume,
                                       .team = job->team,
                                       .progress = job->progress,
                                       .warn = job->warn,
                                       .context = job->context};
    TAUT_TRY(taut_job_check_shared_output(job, error));
    TAUT_TRY(taut_tiler_create(&options, &t->tiler, error));
    TAUT_TRY(sort_inputs(t, error));
    if (t->rasters.input_count)
        TAUT_TRY(add_terrain(t, error));
    if (t->vectors.input_count)
        TAUT_TRY(clean_maps(t, error));
    for (size_t i = 0; i < t->vectors.input_count; i++)
        TAUT_TRY(t->cleaned.maps
                     ? taut_tiler_add_map(t->tiler, t->cleaned.maps[i], TAUT_LAYER_MAP, error)
                     : taut_tiler_add_file(t->tiler, t->vectors.inputs[i], job->layer,
                                           TAUT_LAYER_MAP, error));
    return job->points ? taut_tiler_add_file(t->tiler, job->points, job->layer,
                                             TAUT_LAYER_CONTROL_POINTS, error)
                       : TAUT_OK;
}

taut_status taut_tile_files(const taut_job *job, const taut_tile_files_options *options,
                            taut_tile_report *report, taut_error *error) {
    TAUT_TRY(taut_job_check_paths(job, SIZE_MAX, true, error));
    tiling t = {taut_job_for_process(job),
                .options = options ? *options : taut_tile_files_defaults()};
    const taut_write_options writing = taut_job_write_options(&t.job);
    taut_cancellation cancellation;
    taut_cancellation_begin(&cancellation, job->cancel, job->context);
    taut_status status = taut_job_agree(job, add_layers(&t, error), error);
    if (status == TAUT_OK)
        status = taut_tiler_write(t.tiler, job->output, &writing, report, error);
    taut_tiler_free(t.tiler);
    taut_terrain_inputs_free(&t.terrain);
    taut_inputs_free(&t.cleaned);
    taut_free((void *)t.paths);
    return taut_cancellation_end(&cancellation, status, error);
}
