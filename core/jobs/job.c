#include "jobs/job.h"

#include "scratch/scheduler.h"
#include "taut/array.h"
#include "taut/text.h"

#include <limits.h>
#include <sys/stat.h>

taut_job taut_job_defaults(void) {
    return (taut_job){0};
}

taut_read_options taut_job_read_options(const taut_job *job) {
    return (taut_read_options){job->layer, job->warn, job->context};
}

taut_write_options taut_job_write_options(const taut_job *job) {
    return (taut_write_options){job->replace, job->warn, job->context};
}

taut_status taut_job_check_paths(const taut_job *job, size_t most_inputs, bool needs_output,
                                 taut_error *error) {
    if (!job->input_count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "the job has no file to read; set `inputs`");
    if (job->input_count > most_inputs)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "this job takes at most %zu of the %zu `inputs`", most_inputs,
                         job->input_count);
    if (needs_output && !job->output)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "the job has no file to write; set `output`");
    return TAUT_OK;
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return b && stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static bool is_same_with_extension(const char *path, const char *extension, const char *input) {
    char twin[PATH_MAX];
    snprintf(twin, sizeof twin, "%.*s%s", (int)(taut_path_extension(path) - path), path, extension);
    return is_same_file(twin, input);
}

// A shapefile may be named by any of its parts, and those whose extensions differ only in letter
// case share their side files. Any file in a folder may be part of the map that it holds.
static bool would_replace(const char *output, const char *input) {
    static const char *const parts[] = {".shp", ".shx", ".dbf", ".prj", ".cpg"};
    if (!input)
        return false;
    for (size_t i = 0; i < TAUT_COUNT_OF(parts) && taut_path_has_extension(output, ".shp"); i++)
        if (taut_path_has_extension(input, parts[i]) &&
            is_same_with_extension(output, taut_path_extension(input), input))
            return true;
    char inside[PATH_MAX];
    snprintf(inside, sizeof inside, "%s/%s", input, taut_path_name(output));
    return is_same_file(output, input) || (*taut_path_name(output) && is_same_file(output, inside));
}

taut_status taut_job_check_output(const taut_job *job, const char *path, taut_error *error) {
    for (size_t i = 0; i <= job->input_count; i++)
        if (would_replace(path, i < job->input_count ? job->inputs[i] : job->points))
            return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                             "%s: this is an input, which taut never replaces; choose another name",
                             path);
    const taut_write_options options = taut_job_write_options(job);
    return taut_file_check_output(path, &options, error);
}

static bool is_lead(const taut_job *job) {
    return !job->team || !job->team->rank;
}

taut_job taut_job_for_process(const taut_job *job) {
    taut_job own = *job;
    own.warn = is_lead(job) ? job->warn : NULL;
    return own;
}

taut_status taut_job_check_shared_output(const taut_job *job, taut_error *error) {
    return is_lead(job) ? taut_job_check_output(job, job->output, error) : TAUT_OK;
}

taut_status taut_job_agree(const taut_job *job, taut_status status, taut_error *error) {
    return taut_scheduler_agree(&(taut_scheduler){.team = job->team ? *job->team : (taut_team){0}},
                                status, error);
}
