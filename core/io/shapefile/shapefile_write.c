// Writes a shapefile. shapelib reports no failure while closing, so a full disk could pass for
// success; the records are simple enough to lay out here.
#include "base/cancel.h"
#include "base/text.h"
#include "io/crs.h"
#include "io/shapefile/side_files.h"
#include "io/shapefile/table_write.h"
#include "io/shapes.h"
#include "taut/box.h"

#include <inttypes.h>

// Lengths and offsets count 16-bit words.
enum { HEADER_WORDS = 50, RECORD_HEADER_WORDS = 4, FILE_CODE = 9994, VERSION = 1000 };
enum { WITH_Z = 10, WITH_M = 20 }; // Added to a plain type.

static const double NO_MEASURE = -1e39;

typedef struct {
    double low, high;
} value_range;

typedef struct {
    const taut_map *map; // The current batch.
    uint32_t plain_type, type;
    FILE *file;
    value_range z, m; // Of the whole map.
    size_t missing_heights;
    taut_stream index;
    taut_table_writer table;
    uint64_t words;        // Up to the end of the last record that has begun.
    uint64_t box_at;       // In the file, for the current line.
    taut_bytes shp, entry; // What is next to be written: shapes, and headers.
    taut_indices order;    // The current record's points.
} writer;

static const value_range EMPTY_RANGE = {INFINITY, -INFINITY};

// Takes in the values that are finite.
static value_range widen(value_range range, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (isfinite(values[i]))
            range = (value_range){fmin(range.low, values[i]), fmax(range.high, values[i])};
    return range;
}

static void add_box(taut_bytes *bytes, taut_box box) {
    const double sides[] = {box.x0, box.y0, box.x1, box.y1};
    for (size_t i = 0; i < TAUT_COUNT_OF(sides); i++)
        taut_bytes_add_double(bytes, taut_box_is_empty(box) ? 0 : sides[i]);
}

static void add_range(taut_bytes *bytes, value_range range, double missing) {
    taut_bytes_add_double(bytes, range.low <= range.high ? range.low : missing);
    taut_bytes_add_double(bytes, range.low <= range.high ? range.high : missing);
}

static void add_header(const writer *w, taut_bytes *bytes, uint64_t words, taut_box bounds) {
    taut_bytes_add_big_endian(bytes, FILE_CODE, 4);
    taut_bytes_add(bytes, NULL, 20);
    taut_bytes_add_big_endian(bytes, words, 4);
    taut_bytes_add_integer(bytes, VERSION, 4);
    taut_bytes_add_integer(bytes, w->type, 4);
    add_box(bytes, bounds);
    add_range(bytes, w->z, 0);
    add_range(bytes, w->m, 0);
}

static void add_ordinates(writer *w, const struct taut_ordinates *values, size_t first,
                          double missing) {
    if (!values->count)
        return;
    if (w->plain_type != SHPT_POINT)
        add_range(&w->shp, widen(EMPTY_RANGE, values->items + first, w->order.count), missing);
    for (size_t i = 0; i < w->order.count; i++) {
        const double value = values->items[w->order.items[i]];
        taut_bytes_add_double(&w->shp, isfinite(value) ? value : missing);
    }
}

static bool order_points(writer *w, size_t feature, const taut_stored_part *parts, size_t count) {
    w->order.count = 0;
    for (size_t i = 0; i < count; i++) {
        const taut_part part = taut_map_part(w->map, feature, i);
        const bool reversed = taut_part_needs_reversing(&part, TAUT_CLOCKWISE);
        for (uint32_t k = 0; k < parts[i].count; k++)
            if (!TAUT_PUSH(w->order, parts[i].first + (reversed ? parts[i].count - 1 - k : k)))
                return false;
    }
    return true;
}

static bool add_shape(writer *w, size_t feature) {
    const taut_map *const map = w->map;
    const size_t count = taut_map_part_count(map, feature);
    taut_bytes_add_integer(&w->shp, count ? w->type : SHPT_NULL, 4);
    if (!count)
        return !w->shp.failed;
    const taut_stored_part *const parts =
        map->parts.items + map->features.items[feature].first_part;
    if (!order_points(w, feature, parts, count))
        return false;
    const bool has_paths = w->plain_type == SHPT_ARC || w->plain_type == SHPT_POLYGON;
    if (w->plain_type != SHPT_POINT) {
        add_box(&w->shp, taut_box_of(map->points.items + parts->first, w->order.count));
        taut_bytes_add_integer(&w->shp, count, 4);
    }
    if (has_paths)
        taut_bytes_add_integer(&w->shp, w->order.count, 4);
    for (size_t i = 0; has_paths && i < count; i++)
        taut_bytes_add_integer(&w->shp, parts[i].first - parts->first, 4);
    for (size_t i = 0; i < w->order.count; i++)
        taut_bytes_add_points(&w->shp, &map->points.items[w->order.items[i]], 1);
    add_ordinates(w, &map->z, parts->first, 0);
    add_ordinates(w, &map->m, parts->first, NO_MEASURE);
    return !w->shp.failed;
}

// Writes all that goes before a shape of `size` bytes: its row, its entry in the index, and its
// header.
static taut_status begin_record(writer *w, const char *const *values, uint64_t size,
                                taut_error *error) {
    if (w->words + RECORD_HEADER_WORDS + size / 2 > INT32_MAX)
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "a shapefile holds at most 4 GB of shapes; write .gpkg or .fgb");
    TAUT_TRY(taut_table_writer_add(&w->table, values, error));
    taut_bytes_add_big_endian(&w->entry, w->words << 32 | size / 2, 8);
    TAUT_TRY(taut_put_bytes(w->index.file, &w->entry, error));
    taut_bytes_add_big_endian(&w->entry, w->table.row_count << 32 | size / 2, 8);
    w->words += RECORD_HEADER_WORDS + size / 2;
    return taut_put_bytes(w->file, &w->entry, error);
}

static taut_status put_headers(writer *w, taut_box bounds, taut_error *error) {
    add_header(w, &w->entry, w->words, bounds);
    TAUT_TRY(taut_put_bytes_at(w->file, 0, &w->entry, error));
    add_header(w, &w->entry, HEADER_WORDS + RECORD_HEADER_WORDS * w->table.row_count, bounds);
    return taut_put_bytes_at(w->index.file, 0, &w->entry, error);
}

static taut_status finish(void *state, const taut_writing *to, taut_error *error) {
    writer *const w = state;
    if (2 * w->words > INT32_MAX || w->table.row_count * w->table.row_size > INT32_MAX)
        taut_output_warn(
            &to->output,
            "many programs cannot read a shapefile of over 2 GB; write .gpkg or .fgb for them");
    return put_headers(w, to->bounds, error);
}

static taut_status put_side_file(const char *path, const char *extension, const char *text,
                                 taut_error *error) {
    taut_stream stream;
    const taut_status status =
        taut_stream_adopt(&stream, taut_create_side_file(path, extension), error);
    if (status == TAUT_OK)
        fputs(text, stream.file);
    return taut_stream_close(&stream, status, error);
}

static taut_status put_projection(const taut_map *map, const char *path, const taut_output *output,
                                  taut_error *error) {
    char *text = NULL;
    if (map->wkt)
        TAUT_TRY(taut_crs_to_prj(map->wkt, &text, error));
    if (map->wkt && !text)
        taut_output_warn(output,
                         "a .prj cannot describe the coordinate system %s; write .gpkg to keep it",
                         map->crs_name);
    const taut_status status = text ? put_side_file(path, ".prj", text, error) : TAUT_OK;
    free(text);
    return status;
}

static taut_status survey(void *state, const taut_writing *to, const taut_map *batch,
                          taut_error *error) {
    writer *const w = state;
    taut_shape all = to->shape;
    for (size_t feature = 0; feature < batch->features.count; feature++) {
        TAUT_TRY(taut_check_cancellation(error));
        all = taut_shape_join(all, taut_map_shape(batch, feature));
        if (all.mixed)
            return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                             "feature %" PRIu64 ": a shapefile cannot mix points, lines and "
                             "polygons; write .gpkg, .fgb or .geojson",
                             to->surveyed + feature + 1);
    }
    w->z = widen(to->is_surveyed ? w->z : EMPTY_RANGE, batch->z.items, batch->z.count);
    w->m = widen(to->is_surveyed ? w->m : EMPTY_RANGE, batch->m.items, batch->m.count);
    for (size_t i = 0; i < batch->z.count; i++)
        if (!isfinite(batch->z.items[i]))
            w->missing_heights++;
    return TAUT_OK;
}

// The headers are written again at the end, when the lengths are known.
static taut_status start(void *state, const taut_writing *to, taut_error *error) {
    static const uint32_t types[] = {SHPT_POINT, SHPT_ARC, SHPT_POLYGON};
    writer *const w = state;
    const char *const path = to->output.scratch_path;
    w->plain_type = to->shape.kind == TAUT_PART_POINT && to->shape.multiple ? SHPT_MULTIPOINT
                                                                            : types[to->shape.kind];
    w->type = w->plain_type + (to->has_z ? WITH_Z : to->has_m ? WITH_M : 0);
    w->file = to->file;
    w->words = HEADER_WORDS;
    if (w->missing_heights)
        taut_output_warn(&to->output,
                         "a shapefile needs a height at every point, so %zu without one get 0",
                         w->missing_heights);
    TAUT_TRY(put_side_file(path, ".cpg", "UTF-8", error));
    TAUT_TRY(put_projection(to->model, path, &to->output, error));
    TAUT_TRY(taut_stream_adopt(&w->index, taut_create_side_file(path, ".shx"), error));
    TAUT_TRY(taut_table_writer_open(&w->table, to, error));
    return put_headers(w, TAUT_EMPTY_BOX, error);
}

static taut_status close_writer(void *state, taut_status status, taut_error *error) {
    writer *const w = state;
    free(w->shp.items);
    free(w->entry.items);
    free(w->order.items);
    return taut_table_writer_close(&w->table, taut_stream_close(&w->index, status, error), error);
}

static taut_status add(void *state, const taut_writing *to, const taut_map *batch,
                       taut_error *error) {
    writer *const w = state;
    w->map = batch;
    for (size_t feature = 0; feature < batch->features.count; feature++) {
        TAUT_TRY(taut_check_cancellation(error));
        if (!add_shape(w, feature))
            return taut_out_of_memory(error);
        taut_map_values(batch, feature, to->columns.values);
        TAUT_TRY(begin_record(w, to->columns.values, w->shp.count, error));
        TAUT_TRY(taut_put_bytes(w->file, &w->shp, error));
    }
    return TAUT_OK;
}

// The box is filled in at the end of the line.
static taut_status begin_line(void *state, const taut_writing *to, const char *const *values,
                              taut_error *error) {
    writer *const w = state;
    taut_bytes_add_integer(&w->shp, w->type, 4);
    w->box_at = 2 * (w->words + RECORD_HEADER_WORDS) + w->shp.count;
    add_box(&w->shp, TAUT_EMPTY_BOX);
    taut_bytes_add_integer(&w->shp, 1, 4);
    taut_bytes_add_integer(&w->shp, to->line.point_count, 4);
    taut_bytes_add_integer(&w->shp, 0, 4);
    return begin_record(w, values, w->shp.count + sizeof(taut_point) * to->line.point_count, error);
}

static bool is_held(const taut_writing *to) {
    return to->line.point_count <= TAUT_LINE_RUN;
}

static taut_status add_points(void *state, const taut_writing *to, const taut_point *points,
                              size_t count, taut_error *error) {
    writer *const w = state;
    taut_bytes_add_points(&w->shp, points, count);
    return is_held(to) ? TAUT_OK : taut_put_bytes(w->file, &w->shp, error);
}

static taut_status end_line(void *state, const taut_writing *to, taut_error *error) {
    writer *const w = state;
    if (!is_held(to)) {
        add_box(&w->shp, to->line.bounds);
        return taut_put_bytes_at(w->file, w->box_at, &w->shp, error);
    }
    const size_t size = w->shp.count;
    w->shp.count = 4; // Back to just after the type.
    add_box(&w->shp, to->line.bounds);
    w->shp.count = size;
    return taut_put_bytes(w->file, &w->shp, error);
}

static const taut_column_rules COLUMNS = {TAUT_DBF_NAME_LIMIT, .ignores_case = true,
                                          .is_typed = true};

const taut_format_writer TAUT_SHAPEFILE_WRITER = {
    sizeof(writer),           TAUT_STREAMING_MEMORY,    .columns = &COLUMNS,
    .survey = survey,         .start = start,           .add = add,
    .begin_line = begin_line, .add_points = add_points, .end_line = end_line,
    .finish = finish,         .close = close_writer};
