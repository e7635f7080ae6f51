// Reads a table of points, or of geometries in well-known text, as spreadsheets save them.
#include "base/text.h"
#include "io/crs.h"
#include "io/csv/header.h"
#include "io/csv/wkt.h"
#include "io/input.h"
#include "io/read_format.h"

#include <math.h>
#include <strings.h>

typedef struct {
    taut_reader *from;
    taut_map *map;
    taut_csv_header header;
    taut_csv_row row;
    const char **values;
    char mark; // The decimal one.
    int64_t srid;
    taut_point sum; // Of the points so far.
    size_t points, rows, without_geometry, first_without;
} parser;

// What the coordinates so far say about the decimal mark.
typedef struct {
    bool may_be_dot, may_be_comma;
    taut_error doubt; // About the first with a comma.
} evidence;

static bool is_missing(const char *cell) {
    static const char *const words[] = {"", "NA", "N/A", "#N/A", "NULL", "None", "NaN", "-", "\\N"};
    for (size_t i = 0; i < TAUT_COUNT_OF(words); i++)
        if (!strcasecmp(cell, words[i]))
            return true;
    return false;
}

// Degrees may have their sign and a hemisphere.
static bool read_coordinate(const parser *r, size_t column, char mark, double *value) {
    const char *rest =
        taut_parse_written_number(taut_skip_spaces(taut_csv_cell(&r->row, column)), mark, value);
    if (!rest)
        return false;
    const char *const sides = column == r->header.x ? "EW" : "NS";
    rest = taut_skip_spaces(rest);
    if (r->header.is_lonlat && !strncmp(rest, "\u00B0", 2))
        rest = taut_skip_spaces(rest + 2);
    if (r->header.is_lonlat && *rest && strchr(sides, *rest) && *value >= 0)
        *value = *rest++ == sides[0] ? *value : -*value;
    return !*rest;
}

static taut_status weigh_cell(const parser *r, size_t column, evidence *seen, taut_error *error) {
    const char *const cell = taut_csv_cell(&r->row, column), *const name = taut_csv_cell(
                                                                 &r->header.names, column);
    double value;
    const bool by_dot = read_coordinate(r, column, '.', &value),
               by_comma = read_coordinate(r, column, ',', &value);
    if (!by_dot && !by_comma)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "\"%.40s\" under \"%.40s\" is not a number; write it as 12.5, or remove the row", cell,
            name);
    seen->may_be_dot &= by_dot;
    seen->may_be_comma &= by_comma;
    if (!seen->may_be_dot && !seen->may_be_comma)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "\"%.40s\" has a decimal %s, unlike the coordinates before it; use one kind", cell,
            by_dot ? "point" : "comma");
    if (!*seen->doubt.message && strchr(cell, ','))
        taut_error_set(&seen->doubt,
                       "line %zu: the comma in \"%.40s\" may mark decimals or thousands; save the "
                       "coordinates with a decimal point, and thousands unmarked",
                       r->row.line + 1, cell);
    return TAUT_OK;
}

static bool has_no_geometry(const parser *r) {
    return is_missing(taut_csv_cell(&r->row, r->header.x)) &&
           is_missing(taut_csv_cell(&r->row, r->header.y)) &&
           is_missing(taut_csv_cell(&r->row, r->header.wkt));
}

static taut_status check_row(const parser *r, evidence *seen, taut_error *error) {
    if (r->row.is_unclosed)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "a quote is never closed, or the file is cut off; mend it or save it again");
    if (r->row.starts.count > r->header.names.starts.count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%zu cells, but the header names %zu; name every column, and put quotes "
                         "round a value with a \"%c\" in it",
                         r->row.starts.count, r->header.names.starts.count,
                         r->header.body.separator);
    if (r->header.wkt != SIZE_MAX || has_no_geometry(r))
        return TAUT_OK;
    TAUT_TRY(weigh_cell(r, r->header.x, seen, error));
    return weigh_cell(r, r->header.y, seen, error);
}

// Joined files repeat their header, and some have comments.
static bool is_data(const parser *r) {
    const taut_bytes *const row = &r->row.text, *const names = &r->header.names.text;
    if (row->count == names->count && !memcmp(row->items, names->items, row->count))
        return false;
    return *row->items != '#' || (r->row.starts.count > 1 && !has_no_geometry(r));
}

// The row has no cells at the end.
static taut_status next_row(parser *r, taut_csv_place *place, taut_error *error) {
    do {
        if (!taut_csv_next(place, &r->row))
            return taut_out_of_memory(error);
    } while (r->row.starts.count && !r->row.is_unclosed && !is_data(r));
    return TAUT_OK;
}

// "1,234" alone could be either, except as degrees. "1.234" is taken as the decimal that it is in
// every other format.
static taut_status check_rows(parser *r, taut_error *error) {
    evidence seen = {true, true, {""}};
    for (taut_csv_place place = r->header.body;;) {
        TAUT_TRY(next_row(r, &place, error));
        if (!r->row.starts.count)
            break;
        TAUT_TRY(taut_error_at(error, check_row(r, &seen, error), "line", r->row.line));
    }
    const bool is_in_doubt = seen.may_be_dot && seen.may_be_comma && *seen.doubt.message;
    r->mark = seen.may_be_dot && !is_in_doubt ? '.' : ',';
    return is_in_doubt && !r->header.is_lonlat
               ? TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s", seen.doubt.message)
               : TAUT_OK;
}

// GDAL and QGIS list the columns' types in a .csvt.
static taut_status read_types(parser *r, const char *name, taut_error *error) {
    char *const path = taut_format("%.*s.csvt", (int)(taut_path_extension(name) - name), name),
                *text = NULL;
    const taut_status status =
        path ? taut_input_load_text(path, &text, NULL, NULL) : TAUT_ERROR_MEMORY;
    r->row.starts.count = 0;
    const bool ok = status != TAUT_ERROR_MEMORY &&
                    (!text || taut_csv_next(&(taut_csv_place){text, 0, ','}, &r->row));
    free(path);
    free(text);
    return ok ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status add_fields(parser *r, const char *name, taut_error *error) {
    const taut_csv_header *const header = &r->header;
    TAUT_TRY(read_types(r, name, error));
    for (size_t column = 0; column < header->names.starts.count; column++) {
        const char *const type = taut_csv_cell(&r->row, column);
        taut_field field = {.name = taut_csv_cell(&header->names, column)};
        if (column == header->x || column == header->y || !strncasecmp(type, "Real", 4))
            field.type = TAUT_FIELD_REAL;
        else if (!strncasecmp(type, "Integer", 7))
            field.type = TAUT_FIELD_INTEGER;
        if (column != header->wkt)
            TAUT_TRY(taut_map_add_field(r->map, &field, error));
    }
    r->values = taut_allocate(header->names.starts.count, sizeof *r->values);
    return r->values ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status add_wkt(parser *r, const char *cell, taut_error *error) {
    const char *const wkt = taut_csv_wkt_of(cell);
    const int64_t srid = wkt == cell ? r->srid : strtoll(cell + strlen("SRID="), NULL, 10);
    if (r->srid && srid != r->srid)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the SRID differs from that above; put all rows in one coordinate system");
    r->srid = srid;
    return taut_map_add_wkt(r->map, wkt, error);
}

// A spreadsheet's last row may add up each column.
static bool is_total(const parser *r, taut_point point) {
    const char *const label = taut_csv_cell(&r->row, 0);
    return r->points > 1 && fabs(point.x - r->sum.x) <= 1e-6 * fabs(r->sum.x) &&
           fabs(point.y - r->sum.y) <= 1e-6 * fabs(r->sum.y) &&
           (strstr(label, "otal") || !strncasecmp(label, "total", 5) ||
            !strncasecmp(label, "sum", 3));
}

static taut_status add_row(parser *r, taut_error *error) {
    const taut_csv_header *const header = &r->header;
    const bool is_placed = !has_no_geometry(r), is_point = is_placed && header->wkt == SIZE_MAX;
    for (size_t column = 0, field = 0; column < header->names.starts.count; column++) {
        const char *const cell = taut_csv_cell(&r->row, column);
        if (column != header->wkt)
            r->values[field++] = *cell && column != header->x && column != header->y ? cell : NULL;
    }
    taut_point point = {0, 0};
    taut_digits x, y;
    if (is_point) {
        read_coordinate(r, header->x, r->mark, &point.x);
        read_coordinate(r, header->y, r->mark, &point.y);
        if (is_total(r, point))
            return TAUT_OK;
        r->points++;
        r->sum = (taut_point){r->sum.x + point.x, r->sum.y + point.y};
        x = taut_digits_of(point.x);
        y = taut_digits_of(point.y);
        r->values[header->x] = x.text;
        r->values[header->y] = y.text;
    }
    TAUT_TRY(taut_map_add_feature(r->map, r->values, error));
    r->rows++;
    if (is_point && header->is_lonlat && fabs(point.y) > 91 && fabs(point.y) <= 361 &&
        fabs(point.x) <= 91)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "the latitude %s is beyond a pole; see if the two columns' names are swapped", y.text);
    if (is_point)
        return taut_map_add_part(r->map, &(taut_part){TAUT_PART_POINT, 1, &point, NULL, NULL},
                                 error);
    if (!is_placed && !r->without_geometry++)
        r->first_without = r->row.line;
    return is_placed ? add_wkt(r, taut_csv_cell(&r->row, header->wkt), error) : TAUT_OK;
}

static taut_status add_rows(parser *r, taut_error *error) {
    r->sum = (taut_point){0, 0};
    r->points = 0;
    for (taut_csv_place place = r->header.body;;) {
        TAUT_TRY(next_row(r, &place, error));
        if (!r->row.starts.count)
            return TAUT_OK;
        TAUT_TRY(taut_error_at(error, add_row(r, error), "line", r->row.line));
        TAUT_TRY(taut_reader_end_feature(r->from));
    }
}

static taut_status set_crs(const parser *r, taut_error *error) {
    const int64_t code = r->header.is_lonlat ? TAUT_EPSG_WGS84 : r->srid;
    if (r->map->wkt || code <= 0)
        return TAUT_OK;
    char crs[32];
    snprintf(crs, sizeof crs, "EPSG:%lld", (long long)code);
    const taut_status status = taut_crs_from_name(crs, r->map, error);
    return status == TAUT_ERROR_INPUT
               ? TAUT_FAIL(error, status,
                           "%s is not a known coordinate system; put a .prj beside the file", crs)
               : status;
}

static taut_status read_table(parser *r, const char *name, const char *text, bool is_guessed,
                              taut_error *error) {
    TAUT_TRY(taut_csv_find_header(text, r->map->wkt, &r->header, error));
    TAUT_TRY(check_rows(r, error));
    TAUT_TRY(add_fields(r, name, error));
    TAUT_TRY(add_rows(r, error));
    TAUT_TRY(set_crs(r, error));
    if (is_guessed)
        taut_reader_warn(r->from, "the text is not Unicode, so it is read as Windows-1252; if "
                                  "names look wrong, save it as UTF-8");
    if (r->without_geometry)
        taut_reader_warn(r->from, "no coordinates in %zu of %zu rows, first on line %zu",
                         r->without_geometry, r->rows, r->first_without + 1);
    return taut_reader_rewind(r->from) ? add_rows(r, error) : TAUT_OK;
}

taut_status taut_csv_read(taut_reader *reader, const char *name, taut_error *error) {
    TAUT_TRY(taut_prj_read(reader, name, error));
    char *text;
    bool is_guessed;
    TAUT_TRY(taut_input_load_text(name, &text, &is_guessed, error));
    const size_t length = strlen(text);
    if (length && text[length - 1] == '\x1A') // How DOS ends a file.
        text[length - 1] = '\0';
    parser r = {reader, .map = reader->map};
    const taut_status status = read_table(&r, name, text, is_guessed, error);
    taut_csv_row_free(&r.header.names);
    taut_csv_row_free(&r.row);
    free((void *)r.values);
    free(text);
    return status;
}
