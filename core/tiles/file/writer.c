#include "tiles/file/writer.h"

#include "base/text.h"
#include "sqlite/database.h"
#include "tiles/file/checksum.h"

#include <inttypes.h>

enum { FIRST_BLOB = 3, FIRST_VALUE = 6 }; // Places among the parameters of a feature's row.
enum { MOST_FIELDS = 1990 };

// The file is staged, so it needs no journal.
static const char SCHEMA[] =
    "PRAGMA page_size = 8192; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
    "PRAGMA locking_mode = EXCLUSIVE; BEGIN; PRAGMA application_id = %d; PRAGMA user_version = %d;"
    "CREATE TABLE IF NOT EXISTS layers (layer INTEGER PRIMARY KEY, name TEXT, role INTEGER,"
    " wkt TEXT, crs TEXT, degrees INTEGER, metres_per_unit REAL, features INTEGER, points INTEGER,"
    " x0 REAL, y0 REAL, x1 REAL, y1 REAL);"
    "CREATE TABLE IF NOT EXISTS fields (layer INTEGER, field INTEGER, name TEXT, type INTEGER,"
    " width INTEGER, decimals INTEGER);"
    "CREATE TABLE IF NOT EXISTS levels (level INTEGER PRIMARY KEY, number INTEGER, elevation TEXT,"
    " is_index INTEGER);"
    "CREATE TABLE IF NOT EXISTS tiers (tier INTEGER PRIMARY KEY, tolerance REAL,"
    " contour_tolerance REAL, height_tolerance REAL, level_step INTEGER,"
    " block_side REAL, directory BLOB);"
    "CREATE TABLE IF NOT EXISTS blocks (id INTEGER PRIMARY KEY, tier INTEGER, x INTEGER, y INTEGER,"
    " data BLOB);"
    "CREATE TABLE IF NOT EXISTS head (checksum INTEGER);";

struct taut_tile_writer {
    sqlite3 *database;
    sqlite3_stmt *add_feature, *add_block, *other;
    uint32_t layer;
    size_t field_count;
    uint64_t features, points; // Of the layer.
    taut_box bounds;
    taut_bytes bytes;
    taut_packer packer;
};

static taut_status outcome(taut_status status, const taut_tile_writer *w, taut_error *error) {
    if (status != TAUT_ERROR_OUTPUT)
        return status;
    return TAUT_FAIL(error, status, "cannot write (%s); free some space, or write elsewhere",
                     sqlite3_errmsg(w->database));
}

static taut_status step(taut_tile_writer *w, sqlite3_stmt *statement, taut_error *error) {
    return outcome(taut_sql_step(statement, error), w, error);
}

static taut_status prepare_other(taut_tile_writer *w, const char *sql, taut_error *error) {
    sqlite3_finalize(w->other);
    return outcome(taut_sql_prepare(w->database, &w->other, error, "%s", sql), w, error);
}

taut_status taut_tile_writer_open(const char *path, taut_tile_writer **writer, taut_error *error) {
    taut_tile_writer *const w = *writer = taut_allocate(1, sizeof **writer);
    char *const name = taut_format("%s%s", *path == '/' ? "" : "./", path); // Or it may be a URI.
    const int code =
        w && name
            ? sqlite3_open_v2(name, &w->database,
                              SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_NOMUTEX,
                              "unix-none")
            : SQLITE_NOMEM;
    taut_free(name);
    if (!w || code == SQLITE_NOMEM)
        return taut_out_of_memory(error);
    taut_status status = taut_sql_status(w->database, code, error);
    if (status == TAUT_OK)
        status = taut_sql_run(w->database, error, SCHEMA, TAUT_APPLICATION_ID, TAUT_TILES_VERSION);
    if (status == TAUT_OK)
        status = taut_sql_prepare(w->database, &w->add_block, error,
                                  "INSERT INTO blocks VALUES (NULL, ?, ?, ?, ?)");
    return outcome(status, w, error);
}

taut_status taut_tile_writer_close(taut_tile_writer *w, taut_status status, taut_error *error) {
    if (!w)
        return status;
    sqlite3_finalize(w->add_feature);
    sqlite3_finalize(w->add_block);
    sqlite3_finalize(w->other);
    if (status == TAUT_OK)
        status =
            outcome(taut_sql_status(w->database, taut_seal_head(w->database), error), w, error);
    if (status == TAUT_OK)
        status = outcome(taut_sql_run(w->database, error, "COMMIT"), w, error);
    sqlite3_close(w->database);
    taut_packer_free(&w->packer);
    TAUT_FREE(w->bytes.items, w);
    return status;
}

static taut_status write_fields(taut_tile_writer *w, const taut_map *model, taut_error *error) {
    sqlite3_str *const columns = sqlite3_str_new(w->database), *const marks =
                                                                   sqlite3_str_new(w->database);
    taut_status status = TAUT_OK;
    for (size_t i = 0; status == TAUT_OK && i < model->fields.count; i++) {
        const taut_field field = model->fields.items[i];
        sqlite3_str_appendf(columns, ", v%d", (int)i);
        sqlite3_str_appendall(marks, ", ?");
        status = taut_sql_run(w->database, error,
                              "INSERT INTO fields VALUES (%u, %d, %Q, %d, %d, %d)", w->layer,
                              (int)i, field.name, (int)field.type, field.width, field.decimals);
    }
    if (sqlite3_str_errcode(columns) || sqlite3_str_errcode(marks))
        status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status =
            taut_sql_run(w->database, error,
                         "CREATE TABLE features_%u (feature INTEGER PRIMARY KEY, multiple INTEGER,"
                         " box BLOB, z BLOB, m BLOB%s, checksum INTEGER)",
                         w->layer, sqlite3_str_value(columns));
    if (status == TAUT_OK)
        status = taut_sql_prepare(w->database, &w->add_feature, error,
                                  "INSERT INTO features_%u VALUES (?, ?, ?, ?, ?%s, ?)", w->layer,
                                  sqlite3_str_value(marks));
    sqlite3_free(sqlite3_str_finish(columns));
    sqlite3_free(sqlite3_str_finish(marks));
    return outcome(status, w, error);
}

taut_status taut_write_layer_start(taut_tile_writer *w, const taut_map *model, taut_layer_role role,
                                   taut_error *error) {
    if (model->fields.count > MOST_FIELDS)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "%s has %zu fields, and a tile file holds %d; drop some with ogr2ogr -select",
            model->name, model->fields.count, MOST_FIELDS);
    w->field_count = model->fields.count;
    w->features = w->points = 0;
    w->bounds = TAUT_EMPTY_BOX;
    TAUT_TRY(prepare_other(
        w, "INSERT INTO layers VALUES (?, ?, ?, ?, ?, ?, ?, 0, 0, NULL, NULL, NULL, NULL)", error));
    sqlite3_bind_int64(w->other, 1, w->layer);
    sqlite3_bind_text(w->other, 2, model->name, -1, SQLITE_STATIC);
    sqlite3_bind_int(w->other, 3, (int)role);
    sqlite3_bind_text(w->other, 4, model->wkt, -1, SQLITE_STATIC);
    sqlite3_bind_text(w->other, 5, model->crs_name, -1, SQLITE_STATIC);
    sqlite3_bind_int(w->other, 6, model->degrees);
    sqlite3_bind_double(w->other, 7, model->metres_per_unit);
    TAUT_TRY(step(w, w->other, error));
    return write_fields(w, model, error);
}

// As floats, rounded outwards.
static void add_box(taut_bytes *bytes, taut_box box) {
    const double sides[] = {box.x0, box.y0, box.x1, box.y1};
    for (size_t i = 0; i < 4; i++) {
        float side = (float)sides[i];
        if (i < 2 ? side > sides[i] : side < sides[i])
            side = nextafterf(side, i < 2 ? -INFINITY : INFINITY);
        uint32_t bits;
        memcpy(&bits, &side, sizeof bits);
        taut_bytes_add_integer(bytes, bits, sizeof bits);
    }
}

// Text that is just how SQLite would print an integer is stored as one, in less room. False if it
// is too long.
static bool bind_value(sqlite3_stmt *statement, int place, const char *value, uint32_t *sum) {
    const size_t digits = value ? taut_integer_length(value) : 0;
    if (digits && digits < 18 && !value[digits] && (digits == 1 || value[*value == '-'] != '0')) {
        const int64_t number = strtoll(value, NULL, 10);
        *sum = taut_sum_integer(*sum, number);
        return sqlite3_bind_int64(statement, place, number) == SQLITE_OK;
    }
    const size_t length = value ? strlen(value) : 0;
    *sum = taut_sum_bytes(*sum, SQLITE_TEXT, value, length);
    return sqlite3_bind_text64(statement, place, value, length, SQLITE_STATIC, SQLITE_UTF8) ==
           SQLITE_OK;
}

// Blob i is the writer's bytes from ends[i] up to ends[i + 1]. False if a cell is too long.
static bool bind_row(const taut_tile_writer *w, const taut_feature_row *row, const size_t ends[4]) {
    sqlite3_stmt *const insert = w->add_feature;
    uint32_t sum = taut_sum_integer(taut_sum_integer(0, (int64_t)w->features), row->multiple);
    sqlite3_bind_int64(insert, 1, (int64_t)w->features);
    sqlite3_bind_int(insert, 2, row->multiple);
    for (int i = 0; i < 3; i++) {
        const size_t size = ends[i + 1] - ends[i];
        const uint8_t *const blob = size ? w->bytes.items + ends[i] : NULL;
        sum = taut_sum_bytes(sum, SQLITE_BLOB, blob, size);
        if (sqlite3_bind_blob64(insert, FIRST_BLOB + i, blob, size, SQLITE_STATIC) != SQLITE_OK)
            return false;
    }
    for (size_t i = 0; i < w->field_count; i++)
        if (!bind_value(insert, FIRST_VALUE + (int)i, row->values[i], &sum))
            return false;
    sqlite3_bind_int64(insert, FIRST_VALUE + (int)w->field_count, sum);
    return true;
}

taut_status taut_write_feature(taut_tile_writer *w, const taut_feature_row *row,
                               taut_error *error) {
    const double *const ordinates[] = {row->z, row->m};
    size_t ends[4] = {0};
    w->bytes.count = 0;
    if (!taut_box_is_empty(row->box))
        add_box(&w->bytes, row->box);
    ends[1] = w->bytes.count;
    for (size_t k = 0; k < 2; k++) {
        for (size_t i = 0; ordinates[k] && i < row->point_count; i++)
            taut_bytes_add_double(&w->bytes, ordinates[k][i]);
        ends[k + 2] = w->bytes.count;
    }
    if (w->bytes.failed)
        return taut_out_of_memory(error);
    if (!bind_row(w, row, ends))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "feature %" PRIu64 " has too much text, Z or M for a tile file; split it",
                         w->features + 1);
    w->features++;
    w->points += row->point_count;
    w->bounds = taut_box_join(w->bounds, row->box);
    return step(w, w->add_feature, error);
}

taut_status taut_write_layer_end(taut_tile_writer *w, taut_error *error) {
    const double sides[] = {w->bounds.x0, w->bounds.y0, w->bounds.x1, w->bounds.y1};
    sqlite3_finalize(w->add_feature);
    w->add_feature = NULL;
    TAUT_TRY(
        prepare_other(w,
                      "UPDATE layers SET x0 = ?, y0 = ?, x1 = ?, y1 = ?, features = ?, points = ?"
                      " WHERE layer = ?",
                      error));
    for (int i = 0; !taut_box_is_empty(w->bounds) && i < 4; i++)
        sqlite3_bind_double(w->other, i + 1, sides[i]);
    sqlite3_bind_int64(w->other, 5, (int64_t)w->features);
    sqlite3_bind_int64(w->other, 6, (int64_t)w->points);
    sqlite3_bind_int64(w->other, 7, w->layer++);
    return step(w, w->other, error);
}

taut_status taut_write_level(taut_tile_writer *w, uint32_t level, int64_t number,
                             const char *elevation, bool is_index, taut_error *error) {
    return outcome(taut_sql_run(w->database, error, "INSERT INTO levels VALUES (%u, %lld, %Q, %d)",
                                level, (long long)number, elevation, is_index),
                   w, error);
}

taut_status taut_write_block(taut_tile_writer *w, uint32_t tier, uint64_t square,
                             const void *packed, size_t size, uint64_t *id, taut_error *error) {
    sqlite3_bind_int64(w->add_block, 1, tier);
    sqlite3_bind_int(w->add_block, 2, taut_square_of(square).column);
    sqlite3_bind_int(w->add_block, 3, taut_square_of(square).row);
    TAUT_TRY(outcome(
        taut_sql_status(w->database,
                        sqlite3_bind_blob64(w->add_block, 4, packed, size, SQLITE_STATIC), error),
        w, error));
    TAUT_TRY(step(w, w->add_block, error));
    *id = (uint64_t)sqlite3_last_insert_rowid(w->database);
    return TAUT_OK;
}

static int by_square(const void *left, const void *right) {
    const taut_block_entry *const a = left, *const b = right;
    return (a->square > b->square) - (a->square < b->square);
}

taut_status taut_write_tier(taut_tile_writer *w, taut_pyramid pyramid, uint32_t tier,
                            const taut_tile_tier *about, taut_directory *directory,
                            taut_error *error) {
    TAUT_SORT(*directory, by_square);
    taut_encode_directory(directory, (taut_directory_head){pyramid, tier + 1, about->level_step},
                          &w->packer.plain);
    w->bytes.count = 0;
    if (!taut_compress(&w->packer, &w->bytes))
        return taut_out_of_memory(error);
    TAUT_TRY(prepare_other(w, "INSERT INTO tiers VALUES (?, ?, ?, ?, ?, ?, ?)", error));
    sqlite3_bind_int64(w->other, 1, tier);
    sqlite3_bind_double(w->other, 2, about->tolerance);
    sqlite3_bind_double(w->other, 3, about->contour_tolerance); // NaN is stored as NULL.
    sqlite3_bind_double(w->other, 4, about->height_tolerance);
    sqlite3_bind_int64(w->other, 5, about->level_step);
    sqlite3_bind_double(w->other, 6, taut_tier_grid(pyramid, tier + 1, 0).side);
    sqlite3_bind_blob64(w->other, 7, w->bytes.items, w->bytes.count, SQLITE_STATIC);
    return step(w, w->other, error);
}
