// Writes CSV with the geometry as well-known text in its first column, where GDAL's driver has it.
#include "base/cancel.h"
#include "base/text.h"
#include "io/shapes.h"
#include "io/write_format.h"

#include <math.h>

static void put_cell(FILE *file, const char *text) {
    fputs(text ? ",\"" : ",", file);
    for (const char *at = text; at && *at; at++) {
        if (*at == '"')
            putc_unlocked('"', file);
        putc_unlocked(*at, file);
    }
    fputs(text ? "\"" : "", file);
}

static void put_ordinate(FILE *file, const double *values, size_t index) {
    if (values)
        fprintf(file, " %s", isfinite(values[index]) ? taut_digits_of(values[index]).text : "nan");
}

static void put_path(FILE *file, taut_part part) {
    const bool reversed = taut_part_needs_reversing(&part, TAUT_ANTICLOCKWISE);
    for (size_t i = 0; i < part.count; i++) {
        const size_t at = reversed ? part.count - 1 - i : i;
        fprintf(file, "%c%s %s", i ? ',' : '(', taut_digits_of(part.points[at].x).text,
                taut_digits_of(part.points[at].y).text);
        put_ordinate(file, part.z, at);
        put_ordinate(file, part.m, at);
    }
    fputc(')', file);
}

static void put_type(FILE *file, const taut_map *map, const char *prefix, const char *name) {
    static const char *const dimensions[] = {"", " Z", " M", " ZM"};
    fprintf(file, "%s%s%s ", prefix, name, dimensions[(map->z.count > 0) + 2 * (map->m.count > 0)]);
}

static void put_geometry(FILE *file, const taut_map *map, size_t feature) {
    static const char *const names[] = {"POINT", "LINESTRING", "POLYGON"};
    const taut_shape shape = taut_map_shape(map, feature);
    fputc('"', file);
    put_type(file, map, shape.multiple && !shape.mixed ? "MULTI" : "",
             shape.mixed ? "GEOMETRYCOLLECTION" : names[shape.kind]);
    fputs(shape.multiple ? "(" : "", file);
    for (size_t member = 0, first = 0; member < shape.members; member++) {
        const size_t end = taut_member_end(map, feature, first);
        const taut_part_kind kind = taut_map_part(map, feature, first).kind;
        fputs(member ? "," : "", file);
        if (shape.mixed)
            put_type(file, map, "", names[kind]);
        for (size_t part = first; part < end; part++) {
            fputs(part > first ? "," : kind == TAUT_PART_SHELL ? "(" : "", file);
            put_path(file, taut_map_part(map, feature, part));
        }
        fputs(kind == TAUT_PART_SHELL ? ")" : "", file);
        first = end;
    }
    fputs(shape.multiple ? ")\"" : "\"", file);
}

static taut_status start(void *state, const taut_writing *to, taut_error *error) {
    (void)state, (void)error;
    if (to->model->wkt)
        taut_output_warn(
            &to->output,
            "CSV cannot name the coordinate system %s; write .shp or .geojson to keep it",
            to->model->crs_name);
    fputs("WKT", to->file);
    for (size_t i = 0; i < to->columns.count; i++)
        put_cell(to->file, to->columns.items[i].field.name);
    fputc('\n', to->file);
    return TAUT_OK;
}

static taut_status add(void *state, const taut_writing *to, const taut_map *batch,
                       taut_error *error) {
    (void)state, (void)error;
    for (size_t feature = 0;
         feature < batch->features.count && !ferror(to->file) && !taut_is_cancelled(); feature++) {
        bool is_blank = !taut_map_part_count(batch, feature);
        taut_map_values(batch, feature, to->columns.values);
        for (size_t i = 0; i < to->columns.count; i++)
            is_blank &= !to->columns.values[i] || !*to->columns.values[i];
        if (taut_map_part_count(batch, feature))
            put_geometry(to->file, batch, feature);
        else if (is_blank) // Readers skip a blank row.
            fputs("GEOMETRYCOLLECTION EMPTY", to->file);
        for (size_t i = 0; i < to->columns.count; i++)
            put_cell(to->file, to->columns.values[i]);
        fputc('\n', to->file);
    }
    return TAUT_OK;
}

static const taut_column_rules COLUMNS = {0};

const taut_format_writer TAUT_CSV_WRITER = {
    .memory = TAUT_STREAMING_MEMORY, .columns = &COLUMNS, .start = start, .add = add};
