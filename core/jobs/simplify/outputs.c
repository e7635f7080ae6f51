#include "jobs/simplify/outputs.h"

#include "taut/array.h"
#include "taut/error.h"
#include "taut/text.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_folder(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISDIR(about.st_mode);
}

// An input whose format cannot be written becomes a GeoPackage, which holds anything. A build
// without GDAL makes it GeoJSON.
static char *path_in_folder(const char *folder, const char *input) {
    const char *const name = strcmp(input, "-") ? input : "stdin.geojson";
    const bool keeps_format = !is_folder(name) && !taut_path_has_extension(name, ".zip") &&
                              taut_map_check_format(name, NULL) == TAUT_OK;
    const char *const fallback =
        taut_map_check_format("a.gpkg", NULL) == TAUT_OK ? ".gpkg" : ".geojson";
    char *const stem = taut_path_stem(name);
    char *const path = stem ? taut_format("%s%s%s%s", folder, *taut_path_name(folder) ? "/" : "",
                                          stem, keeps_format ? taut_path_extension(name) : fallback)
                            : NULL;
    free(stem);
    return path;
}

static taut_status prepare_folder(const char *folder, taut_outputs *out, taut_error *error) {
    if (is_folder(folder))
        return TAUT_OK;
    if (taut_map_check_format(folder, NULL) == TAUT_OK)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: several inputs need a folder to go to, not one file; give `output` a "
                         "folder's name",
                         folder);
    if (mkdir(folder, 0777) != 0)
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "%s: cannot make the folder: %s; choose another name", folder,
                         strerror(errno));
    out->new_folder = folder;
    return TAUT_OK;
}

taut_status taut_outputs_plan(const taut_job *job, taut_outputs *out, taut_error *error) {
    const bool in_folder =
        job->input_count > 1 || !*taut_path_name(job->output) || is_folder(job->output);
    *out = (taut_outputs){.paths = taut_allocate(job->input_count, sizeof *out->paths)};
    if (!out->paths)
        return taut_out_of_memory(error);
    if (in_folder)
        TAUT_TRY(prepare_folder(job->output, out, error));
    for (size_t i = 0; i < job->input_count; i++) {
        char *const path = out->paths[out->count++] =
            in_folder ? path_in_folder(job->output, job->inputs[i]) : strdup(job->output);
        if (!path)
            return taut_out_of_memory(error);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (strcmp(out->paths[earlier], path) == 0)
                return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                                 "%s and %s would both be written to %s; rename one",
                                 job->inputs[earlier], job->inputs[i], path);
        TAUT_TRY(taut_map_check_format(path, error));
        TAUT_TRY(taut_job_check_output(job, path, error));
    }
    return TAUT_OK;
}

void taut_outputs_free(taut_outputs *out) {
    if (out->new_folder)
        rmdir(out->new_folder); // Fails, as it should, once there are files in it.
    taut_free_all((void *const *)out->paths, out->count);
    free((void *)out->paths);
}
