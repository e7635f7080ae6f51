// Opens a tile file, and reads all but its blocks and its features.
#include "tiles/file/tiles.h"

#include "taut/error.h"
#include "tiles/file/checksum.h"
#include "tiles/file/writer.h"

#include <errno.h>
#include <sqlite3.h>
#include <stdarg.h>
#include <sys/stat.h>

enum { ID_OFFSET = 68, STEPS_A_CALL = 1000, MOST_CALLS = 20000 };

bool taut_file_is_tiles(const char *path) {
    static const char magic[] = "SQLite format 3";
    char head[ID_OFFSET + 4] = {0};
    struct stat about;
    FILE *const file = stat(path, &about) == 0 && S_ISREG(about.st_mode) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    const bool is_long_enough = fread(head, sizeof head, 1, file);
    fclose(file);
    return is_long_enough && !memcmp(head, magic, sizeof magic) &&
           !memcmp(head + ID_OFFSET, "TAUT", 4);
}

taut_status taut_tiles_damaged(const taut_tiles *tiles, const char *what, taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "%s: %s is damaged; copy the file again, or make it anew with taut tile",
                     tiles->path, what);
}

taut_status taut_tiles_status(const taut_tiles *tiles, int code, const char *what,
                              taut_error *error) {
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
        return TAUT_OK;
    if (code == SQLITE_NOMEM)
        return taut_out_of_memory(error);
    taut_error with_cause;
    taut_error_set(&with_cause, "%s (%.200s)", what, sqlite3_errmsg(tiles->database));
    return taut_tiles_damaged(tiles, with_cause.message, error);
}

static int count_steps(void *tiles) {
    uint32_t *const left = &((taut_tiles *)tiles)->steps_left;
    return !*left || !--*left;
}

int taut_tiles_step(taut_tiles *tiles, sqlite3_stmt *statement) {
    tiles->steps_left = MOST_CALLS;
    const int code = sqlite3_step(statement);
    tiles->steps_left = MOST_CALLS;
    return code;
}

taut_status taut_tiles_prepare(const taut_tiles *tiles, sqlite3_stmt **statement, taut_error *error,
                               const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *const sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    *statement = NULL;
    const int code =
        sql ? sqlite3_prepare_v2(tiles->database, sql, -1, statement, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return taut_tiles_status(tiles, code, "a table", error);
}

static const char *text_at(sqlite3_stmt *row, int column) {
    return (const char *)sqlite3_column_text(row, column);
}

static double real_or_nan(sqlite3_stmt *row, int column) {
    return sqlite3_column_type(row, column) == SQLITE_NULL ? NAN
                                                           : sqlite3_column_double(row, column);
}

// Each returns TAUT_ERROR_INPUT, with no message, for a row that cannot be right.
typedef taut_status row_reader(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error);

static taut_status read_version(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error) {
    const int version = sqlite3_column_int(row, 0);
    if (version <= TAUT_TILES_VERSION)
        return version > 0 ? TAUT_OK : TAUT_ERROR_INPUT;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "%s: it is in version %d of the format, and this taut reads up to version %d; "
                     "install a newer taut",
                     tiles->path, version, TAUT_TILES_VERSION);
}

static taut_status read_layer(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error) {
    const int64_t role = sqlite3_column_int64(row, 2), features = sqlite3_column_int64(row, 7);
    const taut_point corners[] = {{real_or_nan(row, 9), real_or_nan(row, 10)},
                                  {real_or_nan(row, 11), real_or_nan(row, 12)}};
    const taut_crs crs = {text_at(row, 3), text_at(row, 4), sqlite3_column_int(row, 5),
                          sqlite3_column_double(row, 6)};
    if (sqlite3_column_int64(row, 0) != (int64_t)tiles->layers.count || !text_at(row, 1) ||
        role < 0 || role > TAUT_LAYER_CONTROL_POINTS || features < 0 ||
        tiles->layers.count >= TAUT_MOST_LAYERS || (crs.wkt && !crs.name) ||
        !(crs.metres_per_unit >= 0 && isfinite(crs.metres_per_unit)) ||
        (!isnan(corners[0].x) && taut_check_coordinates(corners, 2, NULL) != TAUT_OK))
        return TAUT_ERROR_INPUT;
    if (!TAUT_PUSH(tiles->layers, (taut_stored_layer){0}))
        return taut_out_of_memory(error);
    taut_stored_layer *const layer = &tiles->layers.items[tiles->layers.count - 1];
    TAUT_TRY(taut_map_create(text_at(row, 1), &layer->model, error));
    layer->about = (taut_tile_layer){layer->model, (taut_layer_role)role, (uint64_t)features,
                                     (uint64_t)sqlite3_column_int64(row, 8)};
    if (!isnan(corners[0].x))
        layer->model->bounds = taut_box_of(corners, 2);
    return taut_map_set_crs(layer->model, &crs, error);
}

static taut_status read_field(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error) {
    const uint64_t layer = (uint64_t)sqlite3_column_int64(row, 0),
                   type = (uint64_t)sqlite3_column_int64(row, 3);
    if (layer >= tiles->layers.count || type > TAUT_FIELD_JSON || !text_at(row, 2) ||
        sqlite3_column_int64(row, 1) != (int64_t)tiles->layers.items[layer].model->fields.count)
        return TAUT_ERROR_INPUT;
    const taut_field field = {text_at(row, 2), (taut_field_type)type, sqlite3_column_int(row, 4),
                              sqlite3_column_int(row, 5)};
    return field.width < 0 || field.decimals < 0
               ? TAUT_ERROR_INPUT
               : taut_map_add_field(tiles->layers.items[layer].model, &field, error);
}

static taut_status read_level(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error) {
    taut_stored_level level = {sqlite3_column_int64(row, 1),
                               .is_index = sqlite3_column_int(row, 3)};
    if (sqlite3_column_int64(row, 0) != (int64_t)tiles->levels.count || !text_at(row, 2))
        return TAUT_ERROR_INPUT;
    snprintf(level.elevation.text, sizeof level.elevation.text, "%s", text_at(row, 2));
    return TAUT_PUSH(tiles->levels, level) ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status read_tier(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error) {
    (void)error;
    const uint32_t tier = tiles->pyramid.top;
    const double tolerance = sqlite3_column_double(row, 1);
    const int64_t step = sqlite3_column_int64(row, 4);
    if (tier == 1) {
        const double width = sqlite3_column_double(row, 5) / (2 * tolerance);
        if (!(tolerance >= 0x1p-400 && tolerance <= 0x1p200 &&
              width >= 1 << TAUT_LEAST_BLOCK_OCTAVES && width <= TAUT_BLOCK_DOTS))
            return TAUT_ERROR_INPUT;
        tiles->pyramid = (taut_pyramid){ilogb(tolerance), tier, (uint32_t)ilogb(width)};
    }
    if (sqlite3_column_int64(row, 0) != tier || tier == TAUT_MOST_TIERS || step < 1 ||
        step > INT32_MAX || tolerance != taut_pyramid_tolerance(tiles->pyramid, tier))
        return TAUT_ERROR_INPUT;
    tiles->tiers[tiles->pyramid.top++] =
        (taut_tile_tier){tolerance, real_or_nan(row, 2), real_or_nan(row, 3), (uint32_t)step};
    return TAUT_OK;
}

static taut_status read_checksum(taut_tiles *tiles, sqlite3_stmt *row, taut_error *error) {
    (void)error;
    tiles->head_checksum = sqlite3_column_int64(row, 0);
    return TAUT_OK;
}

// Adds the rows to `sum`, unless that is NULL.
static taut_status read_rows(taut_tiles *tiles, const char *what, const char *sql, row_reader *read,
                             uint32_t *sum, taut_error *error) {
    sqlite3_stmt *row;
    taut_status status = taut_tiles_prepare(tiles, &row, error, "%s", sql);
    for (int code = SQLITE_ROW; status == TAUT_OK && code == SQLITE_ROW;) {
        code = taut_tiles_step(tiles, row);
        status = taut_tiles_status(tiles, code, what, error);
        if (code == SQLITE_ROW && sum)
            *sum = taut_sum_row(*sum, row, sqlite3_column_count(row));
        if (code == SQLITE_ROW && (status = read(tiles, row, error)) == TAUT_ERROR_INPUT)
            taut_tiles_damaged(tiles, what, error);
    }
    sqlite3_finalize(row);
    return status == TAUT_ERROR_ARGUMENT ? TAUT_ERROR_INPUT : status;
}

// Whatever the file or a filter says, statements can only read the file's own tables.
static int authorise(void *context, int action, const char *table, const char *column,
                     const char *database, const char *view) {
    (void)context, (void)column, (void)database, (void)view;
    const bool is_version = action == SQLITE_PRAGMA && !strcmp(table, "user_version") && !column;
    return action == SQLITE_SELECT || action == SQLITE_READ || action == SQLITE_FUNCTION ||
                   is_version
               ? SQLITE_OK
               : SQLITE_DENY;
}

// As an immutable file, so that SQLite neither locks it nor makes any file beside it.
static taut_status connect(taut_tiles *tiles, taut_error *error) {
    sqlite3_str *const text = sqlite3_str_new(NULL);
    sqlite3_str_appendall(text, *tiles->path == '/' ? "file://" : "file:./");
    for (const char *c = tiles->path; *c; c++)
        sqlite3_str_appendf(text, strchr("%?#", *c) ? "%%%02X" : "%c", *c);
    sqlite3_str_appendall(text, "?immutable=1");
    char *const uri = sqlite3_str_finish(text);
    const int code =
        uri ? sqlite3_open_v2(uri, &tiles->database,
                              SQLITE_OPEN_READONLY | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX, NULL)
            : SQLITE_NOMEM;
    sqlite3_free(uri);
    TAUT_TRY(taut_tiles_status(tiles, code, "its header", error));
    tiles->steps_left = MOST_CALLS;
    sqlite3_db_config(tiles->database, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    sqlite3_db_config(tiles->database, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(tiles->database, SQLITE_DBCONFIG_DQS_DML, 0, NULL);
    sqlite3_progress_handler(tiles->database, STEPS_A_CALL, count_steps, tiles);
    TAUT_TRY(taut_tiles_status(
        tiles,
        sqlite3_exec(tiles->database, "PRAGMA cell_size_check = ON; PRAGMA trusted_schema = OFF",
                     NULL, NULL, NULL),
        "its header", error));
    sqlite3_set_authorizer(tiles->database, authorise, NULL);
    return TAUT_OK;
}

static taut_status read_head(taut_tiles *tiles, taut_error *error) {
    static const struct {
        const char *name;
        row_reader *read;
    } tables[TAUT_HEAD_COUNT] = {[TAUT_HEAD_LAYERS] = {"the table of layers", read_layer},
                                 [TAUT_HEAD_FIELDS] = {"the table of fields", read_field},
                                 [TAUT_HEAD_LEVELS] = {"the table of levels", read_level},
                                 [TAUT_HEAD_TIERS] = {"the table of tiers", read_tier}};
    uint32_t sum = 0;
    TAUT_TRY(read_rows(tiles, "its header", "PRAGMA user_version", read_version, NULL, error));
    TAUT_TRY(
        read_rows(tiles, "its header", "SELECT checksum FROM head", read_checksum, NULL, error));
    for (size_t i = 0; i < TAUT_HEAD_COUNT; i++)
        TAUT_TRY(
            read_rows(tiles, tables[i].name, TAUT_HEAD_QUERIES[i], tables[i].read, &sum, error));
    return sum == tiles->head_checksum
               ? TAUT_OK
               : taut_tiles_damaged(tiles, "the table of layers, fields, levels or tiers", error);
}

static taut_status read_tables(taut_tiles *tiles, taut_error *error) {
    TAUT_TRY(connect(tiles, error));
    TAUT_TRY(read_head(tiles, error));
    if (!tiles->layers.count || tiles->pyramid.top < 2)
        return taut_tiles_damaged(tiles, "the table of layers or tiers", error);
    size_t most_fields = 0;
    for (size_t i = 0; i < tiles->layers.count; i++)
        if (tiles->layers.items[i].model->fields.count > most_fields)
            most_fields = tiles->layers.items[i].model->fields.count;
    tiles->values = taut_allocate(most_fields, sizeof *tiles->values);
    if (!tiles->values)
        return taut_out_of_memory(error);
    return taut_tiles_load_directory(tiles, tiles->pyramid.top, error);
}

taut_status taut_tiles_open(const char *path, taut_tiles **tiles, taut_error *error) {
    *tiles = NULL;
    errno = 0;
    if (!taut_file_is_tiles(path))
        return errno ? TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s: %s; check the name and folder", path,
                                 strerror(errno))
                     : TAUT_FAIL(
                           error, TAUT_ERROR_INPUT,
                           "%s: this is not a tile file, or its start is damaged; make one with "
                           "taut tile",
                           path);
    taut_tiles *const opened = taut_allocate(1, sizeof *opened);
    const taut_status status = opened && (opened->path = strdup(path)) ? read_tables(opened, error)
                                                                       : taut_out_of_memory(error);
    if (status == TAUT_OK)
        *tiles = opened;
    else
        taut_tiles_free(opened);
    return status;
}

void taut_tiles_free(taut_tiles *tiles) {
    if (!tiles)
        return;
    taut_tiles_trim_cache(tiles, 0);
    for (size_t i = 0; i < tiles->layers.count; i++) {
        sqlite3_finalize(tiles->layers.items[i].row);
        sqlite3_finalize(tiles->layers.items[i].filter);
        taut_map_free(tiles->layers.items[i].model);
    }
    for (size_t i = 0; i < TAUT_COUNT_OF(tiles->blocks); i++) {
        TAUT_FREE(tiles->blocks[i].directory.items, (void *)tiles->blocks[i].cached,
                  tiles->blocks[i].is_chosen);
    }
    sqlite3_finalize(tiles->get_block);
    sqlite3_close(tiles->database);
    taut_packer_free(&tiles->packer);
    TAUT_FREE(tiles->path, tiles->layers.items, tiles->levels.items, tiles->cache.items,
              (void *)tiles->values, tiles);
}

size_t taut_tiles_layer_count(const taut_tiles *tiles) {
    return tiles->layers.count;
}

const taut_tile_layer *taut_tiles_layer(const taut_tiles *tiles, size_t layer) {
    return &tiles->layers.items[layer].about;
}

taut_box taut_tiles_bounds(const taut_tiles *tiles) {
    taut_box boxes[] = {TAUT_EMPTY_BOX, TAUT_EMPTY_BOX};
    for (size_t i = 0; i < tiles->layers.count; i++) {
        const taut_tile_layer *const layer = &tiles->layers.items[i].about;
        taut_box *const box = &boxes[layer->role == TAUT_LAYER_CONTROL_POINTS];
        *box = taut_box_join(*box, layer->model->bounds);
    }
    return boxes[taut_box_is_empty(boxes[0])];
}

size_t taut_tiles_tier_count(const taut_tiles *tiles) {
    return tiles->pyramid.top;
}

const taut_tile_tier *taut_tiles_tier(const taut_tiles *tiles, size_t tier) {
    return &tiles->tiers[tier];
}
