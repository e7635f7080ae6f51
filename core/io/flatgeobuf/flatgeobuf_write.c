// Writes FlatGeobuf 3. GDAL 3.6's writer skips rows with no geometry, and leaves a file of no bytes
// for an empty map. There is no spatial index, because it would reorder the features.
#include "base/cancel.h"
#include "base/text.h"
#include "io/crs.h"
#include "io/dates.h"
#include "io/flatgeobuf/flatbuffer.h"
#include "io/shapes.h"
#include "io/write_format.h"
#include "taut/box.h"

// The places of fields in the schema's tables.
enum { NAME, ENVELOPE, LAYER_TYPE, HAS_Z, HAS_M, COLUMNS = 7, FEATURE_COUNT, NODE_SIZE, CRS };
enum { COLUMN_NAME, COLUMN_TYPE, COLUMN_WIDTH = 4 };
enum { CRS_CODE = 1, CRS_WKT = 4 };
enum { GEOMETRY, PROPERTIES };
enum { ENDS, XY, Z, M, TYPE = 6, PARTS };

// Geometry types are numbered as in well-known binary.
enum { ANY, POINT, LINE, POLYGON, MULTIPOINT, MULTILINE, MULTIPOLYGON, COLLECTION };
enum {
    BOOL_COLUMN = 2,
    LONG_COLUMN = 7,
    DOUBLE_COLUMN = 10,
    STRING_COLUMN,
    JSON_COLUMN,
    TIME_COLUMN
};

typedef struct {
    const taut_map *map; // The current batch.
    const taut_columns *columns;
    uint32_t layer_type;
    int32_t epsg_code;
    taut_bytes buffer, properties;
} writer;

// Some consecutive parts of a feature.
typedef struct {
    size_t feature, first, end;
} run;

static uint32_t type_of(taut_shape shape) {
    return shape.mixed ? COLLECTION : (shape.multiple ? MULTIPOINT : POINT) + (uint32_t)shape.kind;
}

static taut_flat_slot link_if(bool is_present) {
    return (taut_flat_slot){.size = is_present ? TAUT_FLAT_LINK : 0};
}

static void add_ordinates(writer *w, size_t link, run parts, size_t total, uint32_t which) {
    taut_flat_vector(&w->buffer, link, which == XY ? 2 * total : total, sizeof(double));
    for (size_t i = parts.first; i < parts.end; i++) {
        const taut_part part = taut_map_part(w->map, parts.feature, i);
        const bool reversed = taut_part_needs_reversing(&part, TAUT_ANTICLOCKWISE);
        for (size_t k = 0; k < part.count; k++) {
            const size_t at = reversed ? part.count - 1 - k : k;
            if (which == XY) {
                taut_bytes_add_double(&w->buffer, part.points[at].x);
                taut_bytes_add_double(&w->buffer, part.points[at].y);
            } else {
                taut_bytes_add_double(&w->buffer, (which == Z ? part.z : part.m)[at]);
            }
        }
    }
}

// Every type but the two that nest is one list of coordinates, with where each path ends.
static void add_flat_geometry(writer *w, size_t link, run parts, uint32_t type) {
    const bool has_ends = type == MULTILINE || (type == POLYGON && parts.end - parts.first > 1);
    taut_flat_slot slots[] = {[ENDS] = link_if(has_ends),
                              [XY] = link_if(true),
                              [Z] = link_if(w->map->z.count),
                              [M] = link_if(w->map->m.count),
                              [TYPE] = {.size = 1, .value = type}};
    taut_flat_table(&w->buffer, link, slots, TAUT_COUNT_OF(slots));
    if (has_ends)
        taut_flat_vector(&w->buffer, slots[ENDS].at, parts.end - parts.first, 4);
    size_t total = 0;
    for (size_t i = parts.first; i < parts.end; i++) {
        total += taut_map_part(w->map, parts.feature, i).count;
        if (has_ends)
            taut_bytes_add_integer(&w->buffer, total, 4);
    }
    for (uint32_t which = XY; which <= M; which++)
        if (slots[which].size)
            add_ordinates(w, slots[which].at, parts, total, which);
}

static void add_geometry(writer *w, size_t link, size_t feature) {
    const taut_shape shape = taut_map_shape(w->map, feature);
    const uint32_t type = w->layer_type == ANY ? type_of(shape) : w->layer_type;
    if (type < MULTIPOLYGON) {
        add_flat_geometry(w, link, (run){feature, 0, taut_map_part_count(w->map, feature)}, type);
        return;
    }
    taut_flat_slot slots[] = {[TYPE] = {.size = 1, .value = type}, [PARTS] = link_if(true)};
    taut_flat_table(&w->buffer, link, slots, TAUT_COUNT_OF(slots));
    const size_t links = taut_flat_links(&w->buffer, slots[PARTS].at, shape.members);
    run member = {feature, 0, 0};
    for (size_t i = 0; i < shape.members; i++, member.first = member.end) {
        member.end = taut_member_end(w->map, feature, member.first);
        add_flat_geometry(w, links + i * TAUT_FLAT_LINK, member,
                          POINT + (uint32_t)taut_map_part(w->map, feature, member.first).kind);
    }
}

static void add_value(taut_bytes *bytes, taut_field_type type, const char *value) {
    double number;
    if (type == TAUT_FIELD_INTEGER) {
        taut_bytes_add_integer(bytes, (uint64_t)strtoll(value, NULL, 10), 8);
    } else if (type == TAUT_FIELD_REAL && taut_parse_number(value, &number)) {
        taut_bytes_add_double(bytes, number);
    } else if (type == TAUT_FIELD_BOOLEAN) {
        taut_bytes_add_integer(bytes, *value == 't', 1);
    } else {
        taut_bytes_add_integer(bytes, strlen(value), 4);
        taut_bytes_add(bytes, value, strlen(value));
    }
}

// Returns the link for the geometry, which comes last so that a long line need not be held.
static size_t begin_feature(writer *w, const char *const *values, bool has_geometry) {
    w->properties.count = 0;
    for (size_t i = 0; i < w->columns->count; i++)
        if (values[i]) {
            taut_bytes_add_integer(&w->properties, i, 2);
            add_value(&w->properties, w->columns->items[i].field.type, values[i]);
        }
    taut_flat_slot slots[] = {
        [GEOMETRY] = link_if(has_geometry), [PROPERTIES] = link_if(w->properties.count)};
    taut_flat_table(&w->buffer, taut_flat_begin(&w->buffer), slots, TAUT_COUNT_OF(slots));
    if (slots[PROPERTIES].size) {
        taut_flat_vector(&w->buffer, slots[PROPERTIES].at, w->properties.count, 1);
        taut_bytes_add(&w->buffer, w->properties.items, w->properties.count);
    }
    return slots[GEOMETRY].at;
}

static void add_feature(writer *w, size_t feature) {
    const bool has_geometry = taut_map_part_count(w->map, feature);
    taut_map_values(w->map, feature, w->columns->values);
    const size_t link = begin_feature(w, w->columns->values, has_geometry);
    if (has_geometry)
        add_geometry(w, link, feature);
}

static void add_column(taut_bytes *buffer, size_t link, const taut_column *column) {
    static const uint8_t types[] = {
        [TAUT_FIELD_TEXT] = STRING_COLUMN, [TAUT_FIELD_INTEGER] = LONG_COLUMN,
        [TAUT_FIELD_REAL] = DOUBLE_COLUMN, [TAUT_FIELD_BOOLEAN] = BOOL_COLUMN,
        [TAUT_FIELD_DATE] = TIME_COLUMN,   [TAUT_FIELD_DATETIME] = TIME_COLUMN,
        [TAUT_FIELD_JSON] = JSON_COLUMN};
    const taut_field *const field = &column->field;
    const bool has_width = field->type == TAUT_FIELD_TEXT && field->width > 0 &&
                           (size_t)field->width >= column->longest;
    // The format has only times, so the width is what tells of a date.
    const bool is_date = field->type == TAUT_FIELD_DATE;
    taut_flat_slot slots[] = {
        [COLUMN_NAME] = link_if(true),
        [COLUMN_TYPE] = {.size = 1, .value = types[field->type]},
        [COLUMN_WIDTH] = {.size = has_width || is_date ? 4 : 0,
                          .value = is_date ? TAUT_DATE_LENGTH : (uint64_t)field->width}};
    taut_flat_table(buffer, link, slots, TAUT_COUNT_OF(slots));
    taut_flat_string(buffer, slots[COLUMN_NAME].at, field->name);
}

// A code with no authority is EPSG's.
static void add_crs(taut_bytes *buffer, size_t link, const char *wkt, int32_t code) {
    taut_flat_slot slots[] = {
        [CRS_CODE] = {.size = 4, .value = (uint64_t)code}, [CRS_WKT] = link_if(true)};
    taut_flat_table(buffer, link, slots, TAUT_COUNT_OF(slots));
    taut_flat_string(buffer, slots[CRS_WKT].at, wkt);
}

static void add_header(writer *w, const taut_writing *to, taut_box bounds) {
    const taut_map *const map = to->model;
    taut_bytes *const buffer = &w->buffer;
    taut_flat_slot slots[] = {[NAME] = link_if(true),
                              [ENVELOPE] = link_if(!taut_box_is_empty(bounds)),
                              [LAYER_TYPE] = {.size = 1, .value = w->layer_type},
                              [HAS_Z] = {.size = 1, .value = to->has_z},
                              [HAS_M] = {.size = 1, .value = to->has_m},
                              [COLUMNS] = link_if(true),
                              [FEATURE_COUNT] = {.size = 8, .value = to->written},
                              [NODE_SIZE] = {.size = 2, .value = 0},
                              [CRS] = link_if(map->wkt)};
    taut_flat_table(buffer, taut_flat_begin(buffer), slots, TAUT_COUNT_OF(slots));
    taut_flat_string(buffer, slots[NAME].at, map->name);
    if (slots[ENVELOPE].size) {
        const double sides[] = {bounds.x0, bounds.y0, bounds.x1, bounds.y1};
        taut_flat_vector(buffer, slots[ENVELOPE].at, TAUT_COUNT_OF(sides), sizeof *sides);
        for (size_t i = 0; i < TAUT_COUNT_OF(sides); i++)
            taut_bytes_add_double(buffer, sides[i]);
    }
    const size_t links = taut_flat_links(buffer, slots[COLUMNS].at, w->columns->count);
    for (size_t i = 0; i < w->columns->count; i++)
        add_column(buffer, links + i * TAUT_FLAT_LINK, &w->columns->items[i]);
    if (map->wkt)
        add_crs(buffer, slots[CRS].at, map->wkt, w->epsg_code);
}

static taut_status put_buffer(writer *w, FILE *file, uint64_t doubles_to_come, taut_error *error) {
    const bool fits = taut_flat_end(&w->buffer, doubles_to_come);
    if (w->buffer.failed || w->properties.failed)
        return taut_out_of_memory(error);
    if (!fits)
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "FlatGeobuf holds at most 2 GB in one feature; write .geojson");
    return taut_put_bytes(file, &w->buffer, error);
}

static taut_status put_header(writer *w, const taut_writing *to, taut_box bounds,
                              taut_error *error) {
    static const uint8_t magic[] = {'f', 'g', 'b', 3, 'f', 'g', 'b', 0};
    fwrite(magic, 1, sizeof magic, to->file);
    add_header(w, to, bounds);
    return put_buffer(w, to->file, 0, error);
}

static taut_status start(void *state, const taut_writing *to, taut_error *error) {
    _Static_assert(TAUT_MAX_FIELDS < UINT16_MAX, "a value names its column in 16 bits");
    (void)error;
    *(writer *)state =
        (writer){.columns = &to->columns,
                 .layer_type = to->shape.mixed || !to->shape.members ? ANY : type_of(to->shape),
                 .epsg_code = to->model->wkt ? taut_crs_epsg_code(to->model->wkt) : 0};
    return TAUT_OK;
}

// The first feature leaves room for the header, which is written again at the end.
static taut_status add(void *state, const taut_writing *to, const taut_map *batch,
                       taut_error *error) {
    writer *const w = state;
    w->map = batch;
    if (!to->written && batch->features.count)
        TAUT_TRY(put_header(w, to, to->bounds, error));
    for (size_t feature = 0; feature < batch->features.count; feature++) {
        TAUT_TRY(taut_check_cancellation(error));
        add_feature(w, feature);
        TAUT_TRY(taut_error_at(error, put_buffer(w, to->file, 0, error), "feature",
                               (size_t)to->written + feature));
    }
    return TAUT_OK;
}

static taut_status close_writer(void *state, taut_status status, taut_error *error) {
    (void)error;
    writer *const w = state;
    free(w->buffer.items);
    free(w->properties.items);
    return status;
}

// The first line leaves room for a header with bounds.
static taut_status begin_line(void *state, const taut_writing *to, const char *const *values,
                              taut_error *error) {
    writer *const w = state;
    if (!to->written)
        TAUT_TRY(put_header(w, to, (taut_box){0}, error));
    const uint64_t doubles = 2 * to->line.point_count;
    taut_flat_slot slots[] = {[XY] = link_if(true), [TYPE] = {.size = 1, .value = LINE}};
    taut_flat_table(&w->buffer, begin_feature(w, values, true), slots, TAUT_COUNT_OF(slots));
    taut_flat_vector(&w->buffer, slots[XY].at, (size_t)doubles, sizeof(double));
    return put_buffer(w, to->file, doubles, error);
}

static taut_status add_points(void *state, const taut_writing *to, const taut_point *points,
                              size_t count, taut_error *error) {
    writer *const w = state;
    taut_bytes_add_points(&w->buffer, points, count);
    return taut_put_bytes(to->file, &w->buffer, error);
}

static taut_status finish(void *state, const taut_writing *to, taut_error *error) {
    if (fseeko(to->file, 0, SEEK_SET) != 0)
        return taut_write_failed(error);
    return put_header(state, to, to->bounds, error);
}

static const taut_column_rules COLUMN_RULES = {.is_typed = true, .is_binary = true};

const taut_format_writer TAUT_FLATGEOBUF_WRITER = {
    sizeof(writer),       TAUT_STREAMING_MEMORY,    .columns = &COLUMN_RULES, .start = start,
    .add = add,           .begin_line = begin_line, .add_points = add_points, .finish = finish,
    .close = close_writer};
