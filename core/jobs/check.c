// The check job.
#include "jobs/job.h"

static taut_status write_faults(const taut_job *job, const taut_check *check, taut_error *error) {
    const taut_write_options writing = taut_job_write_options(job);
    taut_map *faults;
    taut_job_begin_stage(job, "writing");
    TAUT_TRY(taut_check_export(check, &faults, error));
    const taut_status status = taut_map_write(faults, job->output, &writing, error);
    taut_map_free(faults);
    return status;
}

static taut_status run(const taut_job *job, taut_check_options options, taut_inputs *inputs,
                       taut_check **check, taut_error *error) {
    TAUT_TRY(taut_job_check_paths(job, 2, false, error));
    if (job->output) {
        TAUT_TRY(taut_map_check_format(job->output, error));
        TAUT_TRY(taut_job_check_output(job, job->output, error));
    }
    taut_job_begin_stage(job, "reading");
    // Many tools write any longitude and latitude as GeoJSON, which then counts as WGS 84.
    TAUT_TRY(
        taut_inputs_read(job, &(taut_reconcile_options){.ignores_datum = true}, inputs, error));
    taut_job_begin_stage(job, "checking");
    options.control_points = inputs->points;
    options.threads = job->threads;
    TAUT_TRY(taut_check_run(inputs->maps[0], inputs->map_count == 2 ? inputs->maps[1] : NULL,
                            &options, check, error));
    return job->output ? write_faults(job, *check, error) : taut_check_cancellation(error);
}

taut_status taut_check_files(const taut_job *job, const taut_check_options *options,
                             taut_inputs *inputs, taut_check **check, taut_error *error) {
    *inputs = (taut_inputs){0};
    *check = NULL;
    taut_cancellation cancellation;
    taut_cancellation_begin(&cancellation, job->cancel, job->context);
    const taut_status status =
        run(job, options ? *options : taut_check_defaults(), inputs, check, error);
    if (status != TAUT_OK) {
        taut_check_free(*check);
        *check = NULL;
        taut_inputs_free(inputs);
    }
    return taut_cancellation_end(&cancellation, status, error);
}
