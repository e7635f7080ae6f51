// The header is the first row that names coordinates and has some under it. Each separator is tried
// in turn, so a title may be anything.
#include "io/csv/header.h"

#include "base/text.h"
#include "taut/error.h"

#include <strings.h>

enum { ROWS_SEARCHED = 100, LONGEST_NAME = 80 };

enum { VAGUELY_NAMED = 1, CLEARLY_NAMED, CONFIRMED }; // Scores of a row as a header.

typedef enum { X, Y, LONGITUDE, LATITUDE, ROLE_COUNT } role;
typedef enum { NO_MATCH, SHORT_NAME, ONE_WORD, WHOLE_NAME } match;

static const char *const WORDS[ROLE_COUNT] = {
    [X] = " x xcoord xcoordinate coordx easting eastings rechtswert ostwert ",
    [Y] = " y ycoord ycoordinate coordy northing northings hochwert nordwert ",
    [LONGITUDE] = " lon lng long longitude longitud longitudine l\u00E4ngengrad decimallongitude ",
    [LATITUDE] = " lat latitude latitud latitudine breitengrad decimallatitude "};

// These mean a coordinate only as a whole name, and if no other name does.
static const char *const SHORT_NAMES[ROLE_COUNT] = {" e east ", " n north ", " l\u00E4nge ",
                                                    " breite "};

typedef struct {
    size_t column, rival;
    match quality;
} finding;

typedef struct {
    bool has_crs;
    taut_csv_row next;
    finding found[ROLE_COUNT];
} search;

// The name in lower case, with a space round each word, and without a unit in brackets.
static void spell_out(const char *name, char words[2 * LONGEST_NAME + 3]) {
    size_t length = 1;
    words[0] = ' ';
    for (size_t i = 0; i < LONGEST_NAME && name[i] && !strchr("([", name[i]); i++) {
        const bool is_capital = name[i] >= 'A' && name[i] <= 'Z';
        const bool is_letter = is_capital || (name[i] >= 'a' && name[i] <= 'z') ||
                               (name[i] >= '0' && name[i] <= '9') || (uint8_t)name[i] >= 0x80;
        const bool starts_word = is_capital && i && name[i - 1] >= 'a' && name[i - 1] <= 'z';
        if ((!is_letter || starts_word) && words[length - 1] != ' ')
            words[length++] = ' ';
        if (is_letter)
            words[length++] = (char)(is_capital ? name[i] - 'A' + 'a' : name[i]);
    }
    memcpy(words + length, words[length - 1] == ' ' ? "\0" : " ", 2);
}

static match match_of(const char *words, role wanted) {
    if (words[1] && strstr(WORDS[wanted], words))
        return WHOLE_NAME;
    if (words[1] && strstr(SHORT_NAMES[wanted], words))
        return SHORT_NAME;
    for (const char *end; (end = strchr(words + 1, ' ')); words = end) {
        char word[2 * LONGEST_NAME + 3] = "";
        memcpy(word, words, (size_t)(end - words) + 1);
        if (strstr(WORDS[wanted], word))
            return ONE_WORD;
    }
    return NO_MATCH;
}

static void find_roles(const taut_csv_row *names, finding found[ROLE_COUNT]) {
    memset(found, 0, ROLE_COUNT * sizeof *found);
    for (size_t column = 0; column < names->starts.count; column++) {
        char words[2 * LONGEST_NAME + 3];
        spell_out(taut_csv_cell(names, column), words);
        for (role wanted = X; wanted < ROLE_COUNT; wanted++) {
            const match quality = match_of(words, wanted);
            if (quality > found[wanted].quality)
                found[wanted] = (finding){column, column, quality};
            else if (quality == found[wanted].quality)
                found[wanted].rival = column;
        }
    }
}

const char *taut_csv_wkt_of(const char *cell) {
    const size_t digits = strncasecmp(cell, "SRID=", 5) ? 0 : taut_integer_length(cell + 5);
    return digits && cell[5 + digits] == ';' ? cell + 6 + digits : cell;
}

static bool is_wkt(const char *cell) {
    static const char *const types[] = {"POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"};
    cell = taut_csv_wkt_of(cell);
    cell += strncasecmp(cell, "MULTI", 5) ? 0 : 5;
    for (size_t i = 0; i < TAUT_COUNT_OF(types); i++)
        if (!strncasecmp(cell, types[i], strlen(types[i]))) {
            cell += strlen(types[i]);
            cell += strspn(cell, " ZMzm");
            return !strncasecmp(cell, "EMPTY", 5) ||
                   (*cell == '(' && strchr("-+.0123456789Pp", cell[strspn(cell, "( ")]));
        }
    return false;
}

// A column named WKT, or else the first with such text in its first row.
static size_t find_wkt(const taut_csv_row *names, const taut_csv_row *first) {
    size_t found = SIZE_MAX;
    for (size_t column = names->starts.count; column-- > 0;) {
        const char *const name = taut_csv_cell(names, column);
        if (!strcasecmp(name, "WKT") || !strncasecmp(name, "_WKT", 4))
            return column;
        if (is_wkt(name))
            return SIZE_MAX;
        if (is_wkt(taut_csv_cell(first, column)) ||
            (!*taut_csv_cell(first, column) &&
             (!strcasecmp(name, "geometry") || !strcasecmp(name, "geom"))))
            found = column;
    }
    return found;
}

static bool starts_as_number(const char *cell) {
    double value;
    return taut_parse_written_number(cell, '.', &value) || *cell == ',';
}

static match quality_of_pair(const finding *pair) {
    const match worse = pair[0].quality < pair[1].quality ? pair[0].quality : pair[1].quality;
    return pair[0].column == pair[1].column ? NO_MATCH : worse;
}

// Sets the header's columns. Scores 0 if it has none, and more if the next row bears them out.
static uint32_t judge(search *s, taut_csv_header *header) {
    find_roles(&header->names, s->found);
    const match planar = quality_of_pair(s->found + X),
                lonlat = quality_of_pair(s->found + LONGITUDE);
    header->is_lonlat = lonlat > planar || (lonlat && lonlat == planar && !s->has_crs);
    header->x = s->found[header->is_lonlat ? LONGITUDE : X].column;
    header->y = s->found[header->is_lonlat ? LATITUDE : Y].column;
    header->wkt = find_wkt(&header->names, &s->next);
    const bool has_wkt = is_wkt(taut_csv_cell(&s->next, header->wkt));
    const bool has_numbers = (planar || lonlat) &&
                             starts_as_number(taut_csv_cell(&s->next, header->x)) &&
                             starts_as_number(taut_csv_cell(&s->next, header->y));
    if (header->wkt != SIZE_MAX && (has_wkt || !has_numbers)) {
        header->x = header->y = SIZE_MAX;
        header->is_lonlat = false;
        // A first row with no geometry must not pass for the header of the rows below it.
        const bool is_blank = header->names.starts.count > 1 &&
                              s->next.starts.count == header->names.starts.count &&
                              !*taut_csv_cell(&s->next, header->wkt);
        return has_wkt || is_blank ? CONFIRMED : CLEARLY_NAMED;
    }
    header->wkt = SIZE_MAX;
    if (has_numbers)
        return CONFIRMED;
    return planar == WHOLE_NAME || lonlat == WHOLE_NAME ? CLEARLY_NAMED
           : planar || lonlat                           ? VAGUELY_NAMED
                                                        : 0;
}

static bool read_header(search *s, taut_csv_place place, taut_csv_header *header, uint32_t *score) {
    header->body = place;
    if (!taut_csv_next(&header->body, &header->names))
        return false;
    place = header->body;
    if (!taut_csv_next(&place, &s->next))
        return false;
    *score = header->names.is_unclosed ? 0 : judge(s, header);
    return true;
}

// Of equal scores the earlier row wins, and then the separator that gives more columns. A lone
// column gets the first separator, so its commas need no quotes.
static bool find_best(search *s, const char *text, const char *separators, taut_csv_header *header,
                      taut_csv_place *best, uint32_t *best_score) {
    size_t best_line = SIZE_MAX, best_count = 0;
    for (; *separators; separators++) {
        taut_csv_place place = {text, 0, *separators};
        for (uint32_t row = 0, score = 0; row < ROWS_SEARCHED && *place.at && score < CONFIRMED;
             row++) {
            if (*best_score == CONFIRMED && place.line > best_line)
                break;
            if (!read_header(s, place, header, &score))
                return false;
            const size_t line = header->names.line, count = header->names.starts.count;
            if (score > *best_score ||
                (score && score == *best_score &&
                 (line < best_line || (line == best_line && count > best_count)))) {
                *best = place;
                *best_score = score;
                best_line = line;
                best_count = count;
            }
            place = header->body;
        }
    }
    return true;
}

static taut_status find(search *s, const char *text, taut_csv_header *header, taut_error *error) {
    taut_csv_place best = {0};
    uint32_t score = 0;
    if (!find_best(s, text, "\t,;|", header, &best, &score) ||
        (!score && !find_best(s, text, " ", header, &best, &score)) ||
        (score && !read_header(s, best, header, &score)))
        return taut_out_of_memory(error);
    if (!score)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "no header says which columns hold the coordinates; name them x and y, "
                         "lon and lat, or WKT");
    const finding *const pair = s->found + (header->is_lonlat ? LONGITUDE : X);
    for (size_t i = 0; header->wkt == SIZE_MAX && i < 2; i++)
        if (pair[i].rival != pair[i].column)
            return TAUT_FAIL(
                error, TAUT_ERROR_INPUT,
                "line %zu: both \"%.40s\" and \"%.40s\" could be the coordinate; name "
                "just one of them %s",
                header->names.line + 1, taut_csv_cell(&header->names, pair[i].column),
                taut_csv_cell(&header->names, pair[i].rival),
                (const char *const[]){"x", "y", "lon", "lat"}[pair - s->found + (ptrdiff_t)i]);
    return TAUT_OK;
}

taut_status taut_csv_find_header(const char *text, bool has_crs, taut_csv_header *header,
                                 taut_error *error) {
    search s = {.has_crs = has_crs};
    *header = (taut_csv_header){0};
    const taut_status status = find(&s, text, header, error);
    taut_csv_row_free(&s.next);
    return status;
}
