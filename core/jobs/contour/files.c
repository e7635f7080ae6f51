// The contour job, from files to a file.
#include "jobs/job.h"

static taut_status contour(const taut_job *job, taut_contour_options options,
                           taut_terrain_inputs *inputs, taut_contour_report *report,
                           taut_error *error) {
    taut_status status = taut_job_check_shared_output(job, error);
    if (status == TAUT_OK)
        status = taut_terrain_inputs_open(job, inputs, error);
    TAUT_TRY(taut_job_agree(job, status, error));
    options.control_points = inputs->points;
    options.memory = taut_job_memory(job);
    options.threads = job->threads;
    options.temp = job->temp;
    options.resume = job->resume;
    options.team = job->team;
    options.progress = job->progress;
    options.warn = job->warn;
    options.context = job->context;
    const taut_write_options writing = taut_job_write_options(job);
    return taut_contour_write(inputs->terrain, &options, job->output, &writing, report, error);
}

taut_status taut_contour_files(const taut_job *job, const taut_contour_options *options,
                               taut_contour_report *report, taut_error *error) {
    TAUT_TRY(taut_job_check_paths(job, SIZE_MAX, true, error));
    const taut_job own = taut_job_for_process(job);
    taut_terrain_inputs inputs = {0};
    taut_cancellation cancellation;
    taut_cancellation_begin(&cancellation, job->cancel, job->context);
    const taut_status status =
        contour(&own, options ? *options : taut_contour_defaults(), &inputs, report, error);
    taut_terrain_inputs_free(&inputs);
    return taut_cancellation_end(&cancellation, status, error);
}
