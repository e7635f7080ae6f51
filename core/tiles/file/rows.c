// The attribute tables: single rows, filters and searches.
#include "taut/error.h"
#include "tiles/file/checksum.h"
#include "tiles/file/tiles.h"

#include <inttypes.h>
#include <sqlite3.h>

enum { FEATURE, MULTIPLE, BOX, Z, M, FIRST_VALUE };
enum { ROWS_BETWEEN_CALLS = 4096 };

static const char ATTRIBUTES[] = "the attribute table";

static taut_box box_of(sqlite3_stmt *row) {
    const uint8_t *const bytes = sqlite3_column_blob(row, BOX);
    float sides[4];
    if (!bytes || sqlite3_column_bytes(row, BOX) != sizeof sides)
        return TAUT_EMPTY_BOX;
    for (size_t i = 0; i < 4; i++) {
        const uint8_t *const at = bytes + 4 * i;
        const uint32_t bits =
            at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
        memcpy(&sides[i], &bits, sizeof bits);
    }
    return sides[0] <= sides[2] && sides[1] <= sides[3] &&
                   isfinite(sides[2] - sides[0] + sides[3] - sides[1])
               ? (taut_box){sides[0], sides[1], sides[2], sides[3]}
               : TAUT_EMPTY_BOX;
}

static taut_status take_row(taut_tiles *tiles, size_t layer, sqlite3_stmt *row, taut_error *error) {
    const size_t count = tiles->layers.items[layer].model->fields.count;
    const int last = FIRST_VALUE + (int)count;
    if (sqlite3_column_count(row) != last + 1 ||
        taut_sum_row(0, row, last) != sqlite3_column_int64(row, last))
        return taut_tiles_damaged(tiles, ATTRIBUTES, error);
    for (size_t i = 0; i < count; i++) {
        const bool is_null = sqlite3_column_type(row, FIRST_VALUE + (int)i) == SQLITE_NULL;
        tiles->values[i] = (const char *)sqlite3_column_text(row, FIRST_VALUE + (int)i);
        if (!is_null && !tiles->values[i])
            return taut_out_of_memory(error);
    }
    tiles->row = (taut_tile_row){layer, (uint64_t)sqlite3_column_int64(row, FEATURE), box_of(row),
                                 tiles->values};
    return TAUT_OK;
}

taut_status taut_tiles_row(taut_tiles *tiles, size_t layer, uint64_t feature,
                           const taut_tile_row **row, taut_error *error) {
    *row = NULL;
    if (layer >= tiles->layers.count || feature >= tiles->layers.items[layer].about.feature_count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s: layer %zu has no feature %" PRIu64,
                         tiles->path, layer, feature);
    sqlite3_stmt **const query = &tiles->layers.items[layer].row;
    if (!*query)
        TAUT_TRY(taut_tiles_prepare(tiles, query, error,
                                    "SELECT * FROM features_%d WHERE feature = ?", (int)layer));
    sqlite3_reset(*query);
    sqlite3_bind_int64(*query, 1, (int64_t)feature);
    const int code = taut_tiles_step(tiles, *query);
    TAUT_TRY(taut_tiles_status(tiles, code, ATTRIBUTES, error));
    TAUT_TRY(code == SQLITE_ROW && sqlite3_column_int64(*query, FEATURE) == (int64_t)feature
                 ? take_row(tiles, layer, *query, error)
                 : taut_tiles_damaged(tiles, ATTRIBUTES, error));
    *row = &tiles->row;
    return TAUT_OK;
}

taut_row_shape taut_tiles_row_shape(const taut_tiles *tiles) {
    sqlite3_stmt *const row = tiles->layers.items[tiles->row.layer].row;
    taut_row_shape shape = {.multiple = sqlite3_column_int(row, MULTIPLE)};
    for (int i = 0; i < 2; i++) {
        shape.ordinates[i] = sqlite3_column_blob(row, Z + i);
        shape.counts[i] = (size_t)sqlite3_column_bytes(row, Z + i) / sizeof(double);
    }
    return shape;
}

// The condition sees the layer's fields by their names, as numbers where they are numbers.
static char *filter_sql(const taut_map *model, size_t layer, const char *condition) {
    static const char *const forms[TAUT_FIELD_JSON + 1] = {
        [TAUT_FIELD_INTEGER] = ", CAST(v%d AS NUMERIC) AS \"%w\"",
        [TAUT_FIELD_REAL] = ", CAST(v%d AS REAL) AS \"%w\"",
        [TAUT_FIELD_BOOLEAN] = ", v%d = 'true' AS \"%w\""};
    sqlite3_str *const sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "SELECT 1 FROM (SELECT 0 AS \"\"");
    for (size_t i = 0; i < model->fields.count; i++) {
        const taut_field field = model->fields.items[i];
        sqlite3_str_appendf(sql,
                            forms[field.type] ? forms[field.type] : ", CAST(v%d AS TEXT) AS \"%w\"",
                            (int)i, field.name);
    }
    sqlite3_str_appendf(sql, " FROM features_%d WHERE feature = ?) WHERE (%s\n)", (int)layer,
                        condition);
    return sqlite3_str_finish(sql);
}

static void lift_filter(taut_tiles *tiles) {
    for (size_t i = 0; i < tiles->layers.count; i++) {
        sqlite3_finalize(tiles->layers.items[i].filter);
        tiles->layers.items[i].filter = NULL;
    }
    tiles->has_filter = false;
}

taut_status taut_tiles_filter(taut_tiles *tiles, const char *condition, taut_error *error) {
    taut_error reason = {""};
    lift_filter(tiles);
    for (size_t i = 0; condition && i < tiles->layers.count; i++) {
        taut_stored_layer *const layer = &tiles->layers.items[i];
        char *const sql = filter_sql(layer->model, i, condition);
        const char *rest = "";
        const int code = sql ? sqlite3_prepare_v2(tiles->database, sql, -1, &layer->filter, &rest)
                             : SQLITE_NOMEM;
        const bool is_one = !*rest && sqlite3_bind_parameter_count(layer->filter) == 1;
        sqlite3_free(sql);
        if (code == SQLITE_NOMEM || (code == SQLITE_OK && !is_one)) {
            lift_filter(tiles);
            if (code == SQLITE_NOMEM)
                return taut_out_of_memory(error);
            taut_error_set(&reason, "it is more than one condition");
            break;
        }
        if (code != SQLITE_OK && !*reason.message)
            taut_error_set(&reason, "%.200s", sqlite3_errmsg(tiles->database));
        tiles->has_filter |= code == SQLITE_OK;
    }
    if (!condition || tiles->has_filter)
        return TAUT_OK;
    return TAUT_FAIL(
        error, TAUT_ERROR_ARGUMENT,
        "%s: cannot filter by \"%.300s\": %s; write an SQL condition on the fields that "
        "taut info lists, with text in 'single quotes'",
        tiles->path, condition, reason.message);
}

taut_status taut_tiles_passes(taut_tiles *tiles, size_t layer, uint64_t feature, bool *passes,
                              taut_error *error) {
    sqlite3_stmt *const filter = tiles->layers.items[layer].filter;
    *passes = true;
    if (!filter)
        return TAUT_OK;
    sqlite3_bind_int64(filter, 1, (int64_t)feature);
    const int code = taut_tiles_step(tiles, filter);
    *passes = code == SQLITE_ROW;
    const taut_status status =
        code == SQLITE_ERROR || code == SQLITE_INTERRUPT || code == SQLITE_TOOBIG
            ? TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                        "%s: feature %" PRIu64 ": the filter fails (%.200s); make it simpler",
                        tiles->path, feature + 1, sqlite3_errmsg(tiles->database))
            : taut_tiles_status(tiles, code, ATTRIBUTES, error);
    sqlite3_reset(filter);
    return status;
}

static bool has_text(const taut_tiles *tiles, const char *text, int length) {
    for (size_t i = 0; i < tiles->layers.items[tiles->row.layer].model->fields.count; i++)
        for (const char *at = tiles->values[i]; at && *at; at++)
            if ((*at | 32) == (*text | 32) && !sqlite3_strnicmp(at, text, length))
                return true;
    return false;
}

// Sets `goes_on` to false if the caller ends the search.
static taut_status search_layer(taut_tiles *tiles, size_t layer, const char *text,
                                taut_match_fn *match, void *context, bool *goes_on,
                                taut_error *error) {
    sqlite3_stmt *scan;
    taut_status status = taut_tiles_prepare(
        tiles, &scan, error, "SELECT * FROM features_%d ORDER BY feature", (int)layer);
    for (uint64_t rows = 1; status == TAUT_OK && *goes_on; rows++) {
        const int code = taut_tiles_step(tiles, scan);
        status = taut_tiles_status(tiles, code, ATTRIBUTES, error);
        if (code != SQLITE_ROW)
            break;
        bool is_match = false;
        status = take_row(tiles, layer, scan, error);
        if (status == TAUT_OK && has_text(tiles, text, (int)strlen(text)))
            status = taut_tiles_passes(tiles, layer, tiles->row.feature, &is_match, error);
        if (status == TAUT_OK && (is_match || rows % ROWS_BETWEEN_CALLS == 0))
            *goes_on = match(context, is_match ? &tiles->row : NULL);
    }
    sqlite3_finalize(scan);
    return status;
}

taut_status taut_tiles_search(taut_tiles *tiles, const char *text, taut_match_fn *match,
                              void *context, taut_error *error) {
    bool goes_on = true;
    for (size_t layer = 0; goes_on && layer < tiles->layers.count; layer++)
        if (tiles->layers.items[layer].about.role != TAUT_LAYER_CONTROL_POINTS)
            TAUT_TRY(search_layer(tiles, layer, text, match, context, &goes_on, error));
    return TAUT_OK;
}
