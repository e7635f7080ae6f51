// Reads the text format of the ACM SIGSPATIAL GIS Cup 2014. Each line is one record:
//
//   7:<gml:Point srsName="EPSG:54004"><gml:coordinates>1.5,2 </gml:coordinates></gml:Point>
//
// or the same with a gml:LineString. The number and the srsName become fields, so that they last
// through any change to the geometry.
#include "base/text.h"
#include "io/crs.h"
#include "io/giscup/giscup.h"
#include "io/input.h"
#include "io/read_format.h"
#include "taut/error.h"

#include <string.h>

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

typedef struct {
    taut_map *map;
    taut_reader *from;
    char *at; // In the current line.
    TAUT_ARRAY(taut_point) points;
    char *srs_name; // The first that a record gave.
} parser;

static bool is_blank(int character) {
    return character == ' ' || character == '\t' || character == '\r' || character == '\n';
}

static void skip_blanks(parser *r) {
    while (is_blank(*r->at))
        r->at++;
}

// Steps over `word` and any blanks after it, if it comes next.
static inline bool take(parser *r, const char *word) {
    const size_t length = strlen(word);
    if (strncmp(r->at, word, length) != 0)
        return false;
    r->at += length;
    skip_blanks(r);
    return true;
}

static taut_status expected(const parser *r, const char *what, taut_error *error) {
    if (!*r->at)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the record is cut off before %s; copy or export the file again", what);
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "expected %s at \"%.*s\"; mend or remove the record",
                     what, (int)strnlen(r->at, 24), r->at);
}

// Steps past the end of the current tag. Finds its srsName if `srs_name` is not NULL.
static taut_status finish_tag(parser *r, const char **srs_name, taut_error *error) {
    char *const end = strchr(r->at, '>');
    if (!end) {
        r->at += strlen(r->at);
        return expected(r, "the end of a tag", error);
    }
    *end = '\0';
    char *const attribute = srs_name ? strstr(r->at, "srsName=") : NULL;
    if (attribute) {
        r->at = attribute + strlen("srsName=");
        char *const close = *r->at == '"' || *r->at == '\'' ? strchr(r->at + 1, *r->at) : NULL;
        if (!close)
            return expected(r, "a quoted srsName", error);
        *close = '\0';
        *srs_name = r->at + 1;
    }
    r->at = end + 1;
    skip_blanks(r);
    return TAUT_OK;
}

static bool take_number(parser *r, double *value) {
    const char *const rest = taut_parse_number(r->at, value);
    if (rest)
        r->at += rest - r->at;
    return rest;
}

static taut_status take_coordinates(parser *r, taut_error *error) {
    if (!take(r, "<gml:coordinates"))
        return expected(r, "<gml:coordinates>", error);
    TAUT_TRY(finish_tag(r, NULL, error));
    r->points.count = 0;
    while (*r->at != '<') {
        char *const start = r->at;
        taut_point point;
        if (!take_number(r, &point.x) || !take(r, ",") || !take_number(r, &point.y) ||
            (*r->at != '<' && !is_blank(*r->at))) {
            r->at = *r->at ? start : r->at;
            return expected(r, "a pair of numbers x,y", error);
        }
        if (!TAUT_PUSH(r->points, point))
            return taut_out_of_memory(error);
        skip_blanks(r);
    }
    return take(r, "</gml:coordinates>") ? TAUT_OK : expected(r, "</gml:coordinates>", error);
}

static taut_status note_srs_name(parser *r, const char *name, taut_error *error) {
    if (!name || (r->srs_name && !strcmp(name, r->srs_name)))
        return TAUT_OK;
    if (r->srs_name)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the srsName is \"%.80s\", but \"%.80s\" above; put all records in one "
                         "coordinate system",
                         name, r->srs_name);
    r->srs_name = strdup(name);
    if (!r->srs_name)
        return taut_out_of_memory(error);
    const taut_status status = taut_crs_from_name(name, r->map, error);
    if (status != TAUT_ERROR_INPUT)
        return status;
    taut_reader_warn(r->from,
                     "the srsName \"%.80s\" is not understood, so the coordinate system is unknown",
                     name);
    return TAUT_OK;
}

static taut_status add_record(parser *r, taut_error *error) {
    const char *values[] = {r->at, NULL};
    char *const id_end = r->at + taut_integer_length(r->at);
    if (id_end == r->at || *id_end != ':')
        return expected(r, "a whole number and a colon", error);
    *id_end = '\0';
    r->at = id_end + 1;
    skip_blanks(r);
    const bool is_point = take(r, "<gml:Point");
    if (!is_point && !take(r, "<gml:LineString"))
        return expected(r, "<gml:Point> or <gml:LineString>", error);
    TAUT_TRY(finish_tag(r, &values[1], error));
    TAUT_TRY(take_coordinates(r, error));
    const char *const closing = is_point ? "</gml:Point>" : "</gml:LineString>";
    if (!take(r, closing))
        return expected(r, closing, error);
    if (*r->at)
        return expected(r, "the end of the line", error);
    if (is_point && r->points.count > 1)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "a point has %zu positions; give each a record of its own",
                         r->points.count);
    TAUT_TRY(note_srs_name(r, values[1], error));
    TAUT_TRY(taut_map_add_feature(r->map, values, error));
    const taut_part part = {is_point ? TAUT_PART_POINT : TAUT_PART_LINE, r->points.count,
                            r->points.items, NULL, NULL};
    return taut_map_add_part(r->map, &part, error);
}

static taut_status add_line(parser *r, char *line, size_t length, taut_error *error) {
    if (strlen(line) != length)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "a zero byte, so the file is damaged; copy or export it again");
    r->at = line;
    take(r, BYTE_ORDER_MARK); // On any line, since such files are often joined end to end.
    skip_blanks(r);
    if (!*r->at)
        return TAUT_OK;
    TAUT_TRY(add_record(r, error));
    return taut_reader_end_feature(r->from);
}

static taut_status add_lines(parser *r, FILE *file, taut_error *error) {
    char *line = NULL;
    size_t room = 0, number = 0;
    taut_status status = TAUT_OK;
    for (ssize_t length; status == TAUT_OK && (length = getline(&line, &room, file)) >= 0; number++)
        status = taut_error_at(error, add_line(r, line, (size_t)length, error), "line", number);
    if (status == TAUT_OK && !feof(file))
        status = taut_error_at(error, taut_read_failed(error), "line", number);
    free(line);
    return status;
}

taut_status taut_giscup_read(taut_reader *reader, const char *name, taut_error *error) {
    const taut_field fields[] = {{.name = TAUT_GISCUP_ID, .type = TAUT_FIELD_INTEGER},
                                 {.name = TAUT_GISCUP_SRS_NAME, .type = TAUT_FIELD_TEXT}};
    for (size_t i = 0; i < TAUT_COUNT_OF(fields); i++)
        TAUT_TRY(taut_map_add_field(reader->map, &fields[i], error));
    FILE *const file = taut_input_open(name);
    if (!file)
        return taut_read_failed(error);
    parser r = {.map = reader->map, .from = reader};
    taut_status status = add_lines(&r, file, error);
    if (status == TAUT_OK && taut_reader_rewind(reader))
        status =
            fseeko(file, 0, SEEK_SET) == 0 ? add_lines(&r, file, error) : taut_read_failed(error);
    fclose(file);
    free(r.points.items);
    free(r.srs_name);
    return status;
}

bool taut_is_giscup(const char *path) {
    FILE *const file = taut_input_open(path);
    if (!file)
        return false;
    int first = getc(file);
    for (const char *mark = BYTE_ORDER_MARK; *mark && first == (uint8_t)*mark; mark++)
        first = getc(file);
    while (is_blank(first))
        first = getc(file);
    char start[64] = "";
    ungetc(first, file);
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    if (first == EOF) // A map with no records has only its extension to go by.
        return taut_path_has_extension(path, ".txt");
    parser r = {.at = start + taut_integer_length(start)};
    return r.at != start && take(&r, ":") && take(&r, "<gml:");
}
