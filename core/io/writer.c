#include "io/writer.h"

#include "base/cancel.h"
#include "io/write_format.h"
#include "taut/box.h"

#include <inttypes.h>

// What a gathered map takes, with room for its arrays to double and for the work of its format.
enum { BYTES_A_POINT = 96, BYTES_A_FEATURE = 256, BYTES_A_LETTER = 3 };

struct taut_writer {
    taut_write_plan plan;
    const taut_file_format *file_format;
    const taut_format_writer *format;
    void *state;
    bool is_started;
    taut_writing to;
    taut_staging staging;
    taut_stream stream;
    // For a format that cannot take the features as they come:
    const taut_map *whole; // The model, if that is the only batch, or else `gathered`.
    taut_map *gathered;
    TAUT_ARRAY(taut_point) line;
};

static taut_status run(const taut_writer *w, taut_write_step *step, taut_error *error) {
    return step ? step(w->state, &w->to, error) : TAUT_OK;
}

static void lock(const taut_writer *w) {
    if (w->to.file)
        flockfile(w->to.file);
}

// Finds any write error while `errno` still describes it, and names the file.
static taut_status unlock(const taut_writer *w, taut_status status, taut_error *error) {
    if (w->to.file) {
        if (status == TAUT_OK && ferror(w->to.file))
            status = taut_write_failed(error);
        funlockfile(w->to.file);
    }
    return taut_error_prefix(error, status, w->to.output.path);
}

static taut_status name_columns(taut_writer *w, taut_error *error) {
    if (!w->format->columns || w->to.columns.items)
        return TAUT_OK;
    if (!w->file_format->extension)
        taut_output_warn(
            &w->to.output,
            "this format may drop attributes, or round coordinates, which can make "
            "lines cross; .shp, .geojson, .topojson, .gpkg and .fgb keep them exactly");
    return taut_columns_plan(w->to.model, *w->format->columns, &w->to.output, &w->to.columns,
                             error);
}

static taut_status start(taut_writer *w, taut_error *error) {
    if (w->is_started)
        return TAUT_OK;
    w->is_started = true;
    TAUT_TRY(name_columns(w, error));
    return run(w, w->format->start, error);
}

static taut_status open_file(taut_writer *w, const char *path, bool replace, taut_error *error) {
    if (!strcmp(path, "-")) {
        w->to.output.path = "standard output";
        w->stream.file = stdout;
        return TAUT_OK;
    }
    taut_staging *const staging = w->plan.staging ? w->plan.staging : &w->staging;
    TAUT_TRY(taut_staging_begin(staging, path, replace, error));
    w->to.output.scratch_path = staging->path;
    return w->format->opens_file ? TAUT_OK
                                 : taut_stream_adopt(&w->stream, fopen(staging->path, "wb"), error);
}

static taut_status prepare(taut_writer *w, taut_error *error) {
    if (w->format->memory > w->plan.memory)
        return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                         "%s takes %zu kB to write, but %zu kB are left for it; raise `memory`",
                         w->to.output.format, w->format->memory >> 10, w->plan.memory >> 10);
    w->state = taut_allocate(1, w->format->state_size);
    if (!w->state)
        return taut_out_of_memory(error);
    if (w->plan.is_lines ? !w->format->begin_line : w->format->needs_whole_map) {
        TAUT_TRY(taut_map_create_like(w->to.model, &w->gathered, error));
        w->whole = w->gathered;
    } else if (w->plan.is_lines) {
        w->to.shape = (taut_shape){.members = 1, .kind = TAUT_PART_LINE};
        return start(w, error);
    }
    return TAUT_OK;
}

taut_status taut_writer_open(const taut_write_plan *plan, const char *path,
                             const taut_write_options *options, taut_writer **writer,
                             taut_error *error) {
    const taut_write_options chosen = options ? *options : taut_write_defaults();
    const taut_file_format *format;
    *writer = NULL;
    TAUT_TRY(taut_find_format(path, &format, error));
    taut_writer *const w = taut_allocate(1, sizeof *w);
    if (!w)
        return taut_out_of_memory(error);
    *w = (taut_writer){*plan, format,
                       plan->is_lines && format->line_writer ? format->line_writer : format->writer,
                       .to = {plan->model,
                              {path, NULL, format->name, chosen.warn, chosen.warn_context},
                              .bounds = TAUT_EMPTY_BOX}};
    taut_status status = open_file(w, path, chosen.replace, error);
    w->to.file = w->stream.file;
    lock(w);
    status = unlock(w, status == TAUT_OK ? prepare(w, error) : status, error);
    if (status != TAUT_OK)
        return taut_writer_close(w, status, error);
    *writer = w;
    return TAUT_OK;
}

bool taut_writer_needs_survey(const taut_writer *writer) {
    return writer->format->columns && writer->format->columns->is_typed;
}

static taut_status survey(taut_writer *w, const taut_map *batch, taut_error *error) {
    taut_writing *const to = &w->to;
    if (w->format->survey)
        TAUT_TRY(w->format->survey(w->state, to, batch, error));
    TAUT_TRY(name_columns(w, error));
    TAUT_TRY(taut_columns_fit(&to->columns, batch, to->surveyed, &to->output, error));
    for (size_t feature = 0; feature < batch->features.count; feature++)
        to->shape = taut_shape_join(to->shape, taut_map_shape(batch, feature));
    to->bounds = taut_box_join(to->bounds, batch->bounds);
    to->has_z |= batch->z.count > 0;
    to->has_m |= batch->m.count > 0;
    to->surveyed += batch->features.count;
    to->is_surveyed = true;
    return TAUT_OK;
}

taut_status taut_writer_survey(taut_writer *writer, const taut_map *batch, taut_error *error) {
    if (writer->whole || !taut_writer_needs_survey(writer))
        return TAUT_OK;
    return taut_error_prefix(error, survey(writer, batch, error), writer->to.output.path);
}

static taut_status check_room(const taut_writer *w, uint64_t points_to_come, taut_error *error) {
    const taut_map *const map = w->gathered;
    const double needed = BYTES_A_POINT * ((double)map->points.count + (double)points_to_come) +
                          BYTES_A_FEATURE * (double)map->features.count +
                          BYTES_A_LETTER * (double)map->text.count;
    if (needed <= (double)w->plan.memory)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                     "%s is written from memory, and these lines need more than the %zu kB left "
                     "for it; write .gpkg, .fgb, .shp or .geojson, or raise `memory`",
                     w->to.output.format, w->plan.memory >> 10);
}

static taut_status gather(taut_writer *w, const taut_map *batch, taut_error *error) {
    if (batch == w->to.model) {
        w->whole = batch;
        return TAUT_OK;
    }
    TAUT_TRY(check_room(w, batch->points.count, error));
    return taut_map_append(w->gathered, batch, error);
}

static taut_status put_batch(taut_writer *w, const taut_map *batch, taut_error *error) {
    if (taut_writer_needs_survey(w) && w->to.written + batch->features.count > w->to.surveyed)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "survey every batch before adding any");
    TAUT_TRY(start(w, error));
    TAUT_TRY(w->format->add(w->state, &w->to, batch, error));
    w->to.written += batch->features.count;
    return taut_check_cancellation(error); // The format has stopped short if so.
}

taut_status taut_writer_add(taut_writer *writer, const taut_map *batch, taut_error *error) {
    lock(writer);
    return unlock(writer, (writer->whole ? gather : put_batch)(writer, batch, error), error);
}

static taut_status check_line_ended(const taut_writing *to, taut_error *error) {
    if (to->line.points_added == to->line.point_count)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "a line got %" PRIu64 " of its %" PRIu64 " points",
                     to->line.points_added, to->line.point_count);
}

static taut_status begin_line(taut_writer *w, const char *const *values, uint64_t point_count,
                              taut_error *error) {
    TAUT_TRY(taut_check_cancellation(error));
    TAUT_TRY(check_line_ended(&w->to, error));
    if (!point_count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "a line needs a point");
    w->to.line.point_count = point_count;
    w->to.line.points_added = 0;
    w->to.line.bounds = TAUT_EMPTY_BOX;
    if (!w->gathered)
        return w->format->begin_line(w->state, &w->to, values, error);
    TAUT_TRY(taut_map_add_feature(w->gathered, values, error));
    TAUT_TRY(check_room(w, point_count, error));
    return TAUT_RESERVE(w->line, (size_t)point_count) ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_writer_begin_line(taut_writer *writer, const char *const *values,
                                   uint64_t point_count, taut_error *error) {
    lock(writer);
    return unlock(writer, begin_line(writer, values, point_count, error), error);
}

static taut_status end_line(taut_writer *w, taut_error *error) {
    const taut_part line = {TAUT_PART_LINE, (size_t)w->to.line.point_count, w->line.items, NULL,
                            NULL};
    if (w->gathered)
        return taut_map_add_part(w->gathered, &line, error);
    TAUT_TRY(run(w, w->format->end_line, error));
    w->to.bounds = taut_box_join(w->to.bounds, w->to.line.bounds);
    w->to.written++;
    return TAUT_OK;
}

static taut_status add_points(taut_writer *w, const taut_point *points, size_t count,
                              taut_error *error) {
    taut_writing *const to = &w->to;
    if (count > to->line.point_count - to->line.points_added)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "a line gets more points than it announced");
    for (size_t first = 0; first < count; first += TAUT_LINE_RUN) {
        const taut_point *const piece = points + first;
        const size_t size = count - first < TAUT_LINE_RUN ? count - first : TAUT_LINE_RUN;
        TAUT_TRY(taut_check_coordinates(piece, size, error));
        if (w->gathered)
            memcpy(w->line.items + to->line.points_added, piece, size * sizeof *piece);
        else
            TAUT_TRY(w->format->add_points(w->state, to, piece, size, error));
        to->line.bounds = taut_box_join(to->line.bounds, taut_box_of(piece, size));
        to->line.points_added += size;
    }
    return count && to->line.points_added == to->line.point_count ? end_line(w, error) : TAUT_OK;
}

taut_status taut_writer_add_points(taut_writer *writer, const taut_point *points, size_t count,
                                   taut_error *error) {
    lock(writer);
    return unlock(writer, add_points(writer, points, count, error), error);
}

static taut_status finish(taut_writer *w, taut_error *error) {
    TAUT_TRY(check_line_ended(&w->to, error));
    if (w->whole && taut_writer_needs_survey(w))
        TAUT_TRY(survey(w, w->whole, error));
    TAUT_TRY(w->whole ? put_batch(w, w->whole, error) : start(w, error));
    return run(w, w->format->finish, error);
}

taut_status taut_writer_close(taut_writer *writer, taut_status status, taut_error *error) {
    if (!writer)
        return status;
    if (status == TAUT_OK) {
        lock(writer);
        status = unlock(writer, finish(writer, error), error);
    }
    taut_status closed = writer->state && writer->format->close
                             ? writer->format->close(writer->state, status, error)
                             : status;
    closed = taut_stream_close(&writer->stream, closed, error);
    if (status == TAUT_OK)
        status = taut_error_prefix(error, closed, writer->to.output.path);
    status = taut_staging_end(&writer->staging, 1, status, error);
    taut_columns_free(&writer->to.columns);
    taut_map_free(writer->gathered);
    TAUT_FREE(writer->line.items, writer->state, writer);
    return status;
}
