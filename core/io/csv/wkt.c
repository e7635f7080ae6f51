#include "io/csv/wkt.h"

#include "base/text.h"
#include "io/gdal/services.h"
#include "io/shapes.h"
#include "taut/error.h"

#include <math.h>
#include <string.h>
#include <strings.h>

enum { MAX_NESTING = 32 };

typedef struct {
    const char *text, *at;
    taut_map *map;
    bool says_z, says_m; // After the current geometry's type.
    TAUT_ARRAY(taut_point) points;
    TAUT_ARRAY(double) z, m;
} parser;

taut_status taut_wkt_refuse(const char *text, taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "\"%.*s\" is not well-known text, or it is cut off; write it as "
                     "POINT (1.5 2), and in quotes if it has commas",
                     (int)taut_utf8_prefix(text, 40), text);
}

// Steps over any spaces, and then over `word` if it comes next.
static bool take(parser *p, const char *word) {
    p->at += strspn(p->at, " \t\r\n");
    const bool is_next = !strncasecmp(p->at, word, strlen(word));
    p->at += is_next ? strlen(word) : 0;
    return is_next;
}

static taut_status expect(parser *p, const char *word, taut_error *error) {
    return take(p, word) ? TAUT_OK : taut_wkt_refuse(p->text, error);
}

static bool take_number(parser *p, double *number) {
    *number = NAN;
    const char *const rest = take(p, "nan") ? p->at : taut_parse_number(p->at, number);
    p->at = rest ? rest : p->at;
    return rest && strchr(" \t\r\n,)", *rest);
}

// A third number is Z unless the type says only M. A Z or M that a position lacks is 0.
static taut_status add_path(parser *p, taut_part_kind kind, taut_error *error) {
    const size_t m_index = p->says_m && !p->says_z ? 2 : 3;
    size_t most = p->says_m ? m_index + 1 : p->says_z ? 3 : 2;
    p->points.count = p->z.count = p->m.count = 0;
    do {
        double numbers[4] = {0};
        size_t count = 0;
        for (double number; count <= m_index && take(p, "") && !strchr(",)", *p->at);
             numbers[count++] = number)
            if (!take_number(p, &number))
                return taut_wkt_refuse(p->text, error);
        if (count < 2)
            return taut_wkt_refuse(p->text, error);
        most = count > most ? count : most;
        if (!TAUT_PUSH(p->points, (taut_point){numbers[0], numbers[1]}) ||
            !TAUT_PUSH(p->z, numbers[2]) || !TAUT_PUSH(p->m, numbers[m_index]))
            return taut_out_of_memory(error);
    } while (kind != TAUT_PART_POINT && take(p, ","));
    const taut_part part = {kind, p->points.count, p->points.items,
                            m_index == 3 && most > 2 ? p->z.items : NULL,
                            most > m_index ? p->m.items : NULL};
    return taut_map_add_part(p->map, &part, error);
}

// `depth` counts the brackets round each path. Those round the points of a multipoint are optional.
static taut_status add_paths(parser *p, taut_part_kind kind, uint32_t depth, bool is_member,
                             taut_error *error) {
    if (take(p, "EMPTY"))
        return TAUT_OK;
    if (kind == TAUT_PART_POINT && is_member && *p->at != '(')
        return add_path(p, kind, error);
    TAUT_TRY(expect(p, "(", error));
    if (depth == 1 && !take(p, "EMPTY"))
        TAUT_TRY(add_path(p, kind, error));
    for (bool is_first = true; depth > 1 && (is_first || take(p, ",")); is_first = false)
        TAUT_TRY(
            add_paths(p, kind == TAUT_PART_SHELL && depth == 2 && !is_first ? TAUT_PART_HOLE : kind,
                      depth - 1, true, error));
    return expect(p, ")", error);
}

static taut_status add_geometry(parser *p, uint32_t nesting, taut_error *error) {
    static const char *const names[] = {"POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"};
    enum { COLLECTION = 3 };
    const bool is_multiple = take(p, "MULTI");
    size_t type = 0;
    while (type <= COLLECTION && !take(p, names[type]))
        type++;
    if (type > COLLECTION || (type == COLLECTION && is_multiple) || nesting > MAX_NESTING)
        return taut_wkt_refuse(p->text, error);
    p->says_z = take(p, "Z");
    p->says_m = take(p, "M");
    if (type != COLLECTION) {
        TAUT_TRY(add_paths(p, (taut_part_kind)type, 1U + (type == TAUT_PART_SHELL) + is_multiple,
                           false, error));
    } else if (!take(p, "EMPTY")) {
        TAUT_TRY(expect(p, "(", error));
        do
            TAUT_TRY(add_geometry(p, nesting + 1, error));
        while (take(p, ","));
        TAUT_TRY(expect(p, ")", error));
    }
    taut_feature *const feature = &p->map->features.items[p->map->features.count - 1];
    feature->multiple |= (is_multiple || type == COLLECTION) && feature->part_count;
    return TAUT_OK;
}

static bool needs_gdal(const char *text) {
    static const char *const words[] = {"CIRCULAR", "CURVE", "SURFACE", "TIN", "TRIANGLE"};
    for (; (text = strpbrk(text, "CcSsTt")); text++)
        for (size_t i = 0; i < TAUT_COUNT_OF(words); i++)
            if (!strncasecmp(text, words[i], strlen(words[i])))
                return true;
    return false;
}

taut_status taut_map_add_wkt(taut_map *map, const char *text, taut_error *error) {
    if (needs_gdal(text))
        return taut_gdal_add_wkt(map, text, error);
    parser p = {text, text, .map = map};
    taut_status status = add_geometry(&p, 0, error);
    if (status == TAUT_OK && take(&p, "") && *p.at)
        status = taut_wkt_refuse(text, error);
    taut_zero_missing_heights(map);
    TAUT_FREE(p.points.items, p.z.items, p.m.items);
    return status;
}
