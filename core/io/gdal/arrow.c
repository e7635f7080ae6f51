#include "io/gdal/arrow.h"

#include "base/bytes.h"
#include "base/text.h"
#include "io/gdal/session.h"
#include "taut/error.h"

#if GDAL_VERSION_NUM >= GDAL_COMPUTE_VERSION(3, 6, 0)
#include <inttypes.h>
#include <math.h>
#include <ogr_recordbatch.h>

// The columns are the fields and then the geometry. Each has these buffers.
enum { VALIDITY, VALUES, OFFSETS = 1, BYTES };

typedef struct {
    taut_geometry_reader *geometry;
    size_t field_count;
    struct ArrowSchema schema;
    taut_bytes text;
    TAUT_ARRAY(const char *) values;
} table;

// Integers, doubles and text. In the stream a time loses its zone, and GDAL 3.6 gets booleans
// wrong.
static bool is_exact(const table *t) {
    if (t->schema.n_children != (int64_t)t->field_count + 1)
        return false;
    for (size_t i = 0; i < t->field_count + 1; i++) {
        const char *const format = t->schema.children[i]->format;
        if (strlen(format) != 1 || t->schema.children[i]->dictionary ||
            !strchr(i == t->field_count ? "z" : "silgu", *format))
            return false;
    }
    return true;
}

static bool is_null(const struct ArrowArray *column, int64_t row) {
    const uint8_t *const bits = column->buffers[VALIDITY];
    row += column->offset;
    return column->null_count && bits && !(bits[row / 8] >> row % 8 & 1);
}

static const char *bytes_at(const struct ArrowArray *column, int64_t row, size_t *size) {
    const int32_t *const offsets = (const int32_t *)column->buffers[OFFSETS] + column->offset + row;
    *size = (size_t)(offsets[1] - offsets[0]);
    return *size ? (const char *)column->buffers[BYTES] + offsets[0] : "";
}

static int64_t integer_at(const struct ArrowArray *column, char format, int64_t row) {
    const void *const values = column->buffers[VALUES];
    row += column->offset;
    return format == 's'   ? ((const int16_t *)values)[row]
           : format == 'i' ? ((const int32_t *)values)[row]
                           : ((const int64_t *)values)[row];
}

// Appends the value as a C string. False for one that is left to the other way of reading.
static bool add_value(taut_bytes *text, const struct ArrowArray *column, char format, int64_t row) {
    taut_digits digits;
    const char *value = digits.text;
    size_t size = SIZE_MAX;
    if (format == 'u') {
        value = bytes_at(column, row, &size);
    } else if (format == 'g') {
        const double number = ((const double *)column->buffers[VALUES])[column->offset + row];
        if (!isfinite(number))
            return false;
        *taut_write_digits(digits.text, number) = '\0';
    } else {
        snprintf(digits.text, sizeof digits.text, "%" PRId64, integer_at(column, format, row));
    }
    const size_t start = text->count;
    taut_bytes_add(text, value, strnlen(value, size));
    taut_bytes_add(text, "", 1);
    return text->failed || taut_is_utf8((const char *)text->items + start);
}

// TAUT_ERROR_INPUT has no message, since the layer is then read again.
static taut_status add_row(table *t, const struct ArrowArray *batch, int64_t row,
                           taut_error *error) {
    taut_map *const map = t->geometry->map;
    t->text.count = 0;
    for (size_t field = 0; field < map->fields.count; field++) {
        t->values.items[field] = is_null(batch->children[field], row) ? NULL : "";
        if (t->values.items[field] &&
            !add_value(&t->text, batch->children[field], *t->schema.children[field]->format, row))
            return TAUT_ERROR_INPUT;
    }
    if (t->text.failed)
        return taut_out_of_memory(error);
    for (size_t field = 0, at = 0; field < map->fields.count; field++)
        if (t->values.items[field]) {
            t->values.items[field] = (const char *)t->text.items + at;
            at += strlen(t->values.items[field]) + 1;
        }
    TAUT_TRY(taut_map_add_feature(map, t->values.items, error));
    const struct ArrowArray *const shapes = batch->children[t->field_count];
    if (is_null(shapes, row))
        return TAUT_OK;
    size_t size;
    const char *const binary = bytes_at(shapes, row, &size);
    OGRGeometryH geometry = NULL;
    const taut_status status = OGR_G_CreateFromWkbEx(binary, NULL, &geometry, size) == OGRERR_NONE
                                   ? taut_geometry_add(t->geometry, geometry, error)
                                   : TAUT_ERROR_INPUT;
    OGR_G_DestroyGeometry(geometry);
    return status;
}

static taut_status add_batches(table *t, struct ArrowArrayStream *stream, taut_error *error) {
    if (stream->get_schema(stream, &t->schema) != 0 || !is_exact(t))
        return TAUT_ERROR_INPUT;
    if (!TAUT_RESERVE(t->values, t->field_count + 1))
        return taut_out_of_memory(error);
    for (;;) {
        struct ArrowArray batch;
        if (stream->get_next(stream, &batch) != 0)
            return TAUT_ERROR_INPUT;
        if (!batch.release)
            return TAUT_OK;
        // At damage, GDAL 3.6 can give empty batches without end.
        taut_status status = batch.length ? TAUT_OK : TAUT_ERROR_INPUT;
        for (int64_t row = 0; status == TAUT_OK && row < batch.length; row++)
            status = add_row(t, &batch, batch.offset + row, error);
        batch.release(&batch);
        TAUT_TRY(status);
    }
}

taut_status taut_gdal_read_arrow(OGRLayerH layer, taut_geometry_reader *reader, taut_error *error) {
    char *options[] = {"MAX_FEATURES_IN_BATCH=4096", "INCLUDE_FID=NO", NULL};
    table t = {reader, .field_count = reader->map->fields.count};
    struct ArrowArrayStream stream;
    if (!OGR_L_TestCapability(layer, OLCFastGetArrowStream))
        return TAUT_OK;
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    const GIntBig count = OGR_L_GetFeatureCount(layer, false);
    taut_status status = TAUT_ERROR_INPUT;
    if (count > 0 && OGR_L_GetArrowStream(layer, &stream, options)) {
        status = add_batches(&t, &stream, error);
        stream.release(&stream);
    }
    if (t.schema.release)
        t.schema.release(&t.schema);
    OGR_L_ResetReading(layer);
    taut_gdal_end(&session);
    TAUT_FREE(t.text.items, (void *)t.values.items);
    if (status != TAUT_OK || session.failed || session.warning_count ||
        reader->map->features.count != (size_t)count)
        taut_map_clear(reader->map);
    return status == TAUT_ERROR_MEMORY ? status : TAUT_OK;
}
#else
taut_status taut_gdal_read_arrow(OGRLayerH layer, taut_geometry_reader *reader, taut_error *error) {
    (void)layer, (void)reader, (void)error;
    return TAUT_OK;
}
#endif
