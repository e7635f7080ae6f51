#include "io/json/members.h"

#include "base/text.h"
#include "io/crs.h"
#include "io/json/scanner.h"
#include "io/shapes.h"

#include <math.h>
#include <string.h>

static const char *const TYPE_NAMES[] = {"Point", "LineString", "Polygon"};

// RFC 7946 allows only WGS 84, but GDAL and QGIS still read the older member that names another.
void taut_json_begin(taut_json_writer *writer, const taut_writing *to, const char *type) {
    writer->file = to->file;
    writer->columns = &to->columns;
    fprintf(writer->file, "{\"type\":\"%s\",", type);
    const int32_t code = taut_output_epsg_code(to->model, &to->output);
    if (code && code != TAUT_EPSG_WGS84 && code != TAUT_EPSG_WGS84_3D)
        fprintf(writer->file,
                "\"crs\":{\"type\":\"name\",\"properties\":"
                "{\"name\":\"urn:ogc:def:crs:EPSG::%d\"}},",
                code);
}

void taut_json_set_batch(taut_json_writer *writer, const taut_writing *to, const taut_map *batch) {
    writer->map = batch;
    if (batch->m.count && !writer->has_warned_of_m)
        taut_warn_of_loss(&to->output, "M values");
    writer->has_warned_of_m |= batch->m.count > 0;
}

char *taut_json_write_position(char *out, taut_point point, double z) {
    *out++ = '[';
    out = taut_write_digits(out, point.x);
    *out++ = ',';
    out = taut_write_digits(out, point.y);
    if (isfinite(z)) {
        *out++ = ',';
        out = taut_write_digits(out, z);
    }
    *out++ = ']';
    return out;
}

void taut_json_put_map_point(const taut_json_writer *writer, uint32_t point) {
    const taut_map *const map = writer->map;
    char text[TAUT_JSON_POSITION_ROOM];
    const char *const end = taut_json_write_position(text, map->points.items[point],
                                                     map->z.count ? map->z.items[point] : NAN);
    fwrite(text, 1, (size_t)(end - text), writer->file);
}

static void put_type(const taut_json_writer *w, taut_part_kind kind, bool multiple) {
    fprintf(w->file, "\"type\":\"%s%s\",\"%s\":%s", multiple ? "Multi" : "", TYPE_NAMES[kind],
            kind == TAUT_PART_POINT ? "coordinates" : w->path_key, multiple ? "[" : "");
}

// Writes the point, line or polygon that the parts from `first` up to `end` make.
static void put_member(const taut_json_writer *w, size_t feature, size_t first, size_t end) {
    const taut_stored_part part =
        w->map->parts.items[w->map->features.items[feature].first_part + first];
    if (part.kind == TAUT_PART_POINT) {
        taut_json_put_map_point(w, part.first);
        return;
    }
    fputs(part.kind == TAUT_PART_SHELL ? "[" : "", w->file);
    for (size_t i = first; i < end; i++) {
        fputs(i > first ? "," : "", w->file);
        w->put_path(w, feature, i);
    }
    fputs(part.kind == TAUT_PART_SHELL ? "]" : "", w->file);
}

void taut_json_put_geometry(const taut_json_writer *writer, size_t feature) {
    FILE *const file = writer->file;
    const taut_shape shape = taut_map_shape(writer->map, feature);
    if (shape.mixed)
        fputs("\"type\":\"GeometryCollection\",\"geometries\":[", file);
    else
        put_type(writer, shape.kind, shape.multiple);
    for (size_t member = 0, first = 0; member < shape.members; member++) {
        const size_t end = taut_member_end(writer->map, feature, first);
        fputs(member ? "," : "", file);
        if (shape.mixed) {
            fputc('{', file);
            put_type(writer, taut_map_part(writer->map, feature, first).kind, false);
        }
        put_member(writer, feature, first, end);
        fputs(shape.mixed ? "}" : "", file);
        first = end;
    }
    fputs(shape.multiple ? "]" : "", file);
}

static bool is_plain_integer(const char *text) {
    const char first = text[*text == '-'];
    return first >= '1' && first <= '9' && !text[taut_integer_length(text)];
}

static bool put_number(FILE *file, bool is_real, const char *value) {
    double number;
    const char *const rest = taut_parse_number(value, &number);
    if (!rest || *rest)
        return false;
    taut_digits digits;
    if (!is_plain_integer(value)) {
        digits = taut_digits_of(number);
        value = digits.text;
    }
    taut_put_text(file, value);
    taut_put_text(file, is_real && !value[taut_integer_length(value)] ? ".0" : "");
    return true;
}

// A value that is not what its field says stays text, so that nothing is lost.
static void put_value(FILE *file, taut_field_type type, const char *value) {
    if (value && (type == TAUT_FIELD_INTEGER || type == TAUT_FIELD_REAL) &&
        put_number(file, type == TAUT_FIELD_REAL, value))
        return;
    if (value &&
        ((type == TAUT_FIELD_BOOLEAN && (!strcmp(value, "true") || !strcmp(value, "false"))) ||
         (type == TAUT_FIELD_JSON && taut_is_json(value))))
        taut_put_text(file, value);
    else
        taut_put_json_string(file, value);
}

void taut_json_put_values(const taut_json_writer *writer, const char *const *values) {
    const taut_columns *const columns = writer->columns;
    taut_put_text(writer->file, "\"properties\":{");
    for (size_t i = 0; i < columns->count; i++) {
        taut_put_text(writer->file, i ? "," : "");
        taut_put_json_string(writer->file, columns->items[i].field.name);
        taut_put_text(writer->file, ":");
        put_value(writer->file, columns->items[i].field.type, values[i]);
    }
    taut_put_text(writer->file, "}");
}

void taut_json_put_properties(const taut_json_writer *writer, size_t feature) {
    taut_map_values(writer->map, feature, writer->columns->values);
    taut_json_put_values(writer, writer->columns->values);
}
