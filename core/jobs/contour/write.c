// The one place where contours meet files.
#include "io/writer.h"
#include "jobs/contour/job.h"
#include "taut/error.h"

#include <string.h>

typedef struct {
    const char *path;
    const taut_write_options *options;
    taut_writer *writer;
} destination;

static taut_status open_file(void *context, const taut_contour_fields *fields, size_t memory,
                             taut_error *error) {
    destination *const d = context;
    return taut_writer_open(&(taut_write_plan){fields->model, memory, .is_lines = true}, d->path,
                            d->options, &d->writer, error);
}

static taut_status begin_line(void *context, const char *const *values, uint64_t point_count,
                              taut_error *error) {
    return taut_writer_begin_line(((destination *)context)->writer, values, point_count, error);
}

static taut_status add_points(void *context, const taut_point *points, size_t count,
                              taut_error *error) {
    return taut_writer_add_points(((destination *)context)->writer, points, count, error);
}

static taut_status close_file(void *context, taut_status status, taut_error *error) {
    return taut_writer_close(((destination *)context)->writer, status, error);
}

static taut_status check_destination(const destination *d, taut_error *error) {
    TAUT_TRY(taut_map_check_format(d->path, error));
    return taut_file_check_output(d->path, d->options, error);
}

taut_status taut_contour_write(const taut_terrain *terrain, const taut_contour_options *options,
                               const char *path, const taut_write_options *writing,
                               taut_contour_report *report, taut_error *error) {
    const taut_contour_options chosen = options ? *options : taut_contour_defaults();
    const taut_scheduler scheduler = {.team = chosen.team ? *chosen.team : (taut_team){0}};
    destination d = {path, writing, NULL};
    const bool is_stdout = strcmp(path, "-") == 0;
    if (is_stdout && chosen.resume)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "standard output cannot be resumed; write a file, or leave out `resume`");
    TAUT_TRY(taut_scheduler_agree(
        &scheduler, taut_scheduler_is_lead(&scheduler) ? check_destination(&d, error) : TAUT_OK,
        error));
    const taut_line_sink sink = {open_file, begin_line, add_points, close_file, .context = &d};
    return taut_contour_run(terrain, &chosen, TAUT_CHUNK_SIDE, is_stdout ? NULL : path, &sink,
                            report, error);
}
