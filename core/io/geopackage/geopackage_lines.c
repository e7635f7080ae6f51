// Streams lines into a GeoPackage. GDAL makes the empty layer, with its coordinate system and
// metadata. SQLite then takes the rows directly, since GDAL is slow at it and holds whole lines.
#include "base/bytes.h"
#include "base/text.h"
#include "io/geopackage/rtree.h"
#include "io/write_format.h"

// A geometry is "GP", a version, flags, the coordinate system, a box, and well-known binary.
enum { LITTLE_ENDIAN_WITH_BOX = 3, BOX_AT = 8, WKB_LINE = 2, POINTS_AT = 49 };

// The cache is the same whatever memory there is, and so then are the file's bytes.
enum { CACHE_KB = 512 };
enum { LARGEST_ROW = 999000000 }; // That a usual build of SQLite reads.

typedef struct {
    sqlite3 *database;
    char *table, *column, *index, *triggers;
    int32_t srs_id;
    sqlite3_stmt *insert;
    sqlite3_blob *blob; // Open for a line that is too long to hold.
    taut_rtree *tree;
    taut_bytes geometry;
} writer;

static taut_status open_database(writer *w, const char *path, taut_error *error) {
    char *const name = taut_format("%s%s", *path == '/' ? "" : "./", path); // Never a "file:" URI.
    if (!name)
        return taut_out_of_memory(error);
    const int code =
        sqlite3_open_v2(name, &w->database, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    free(name);
    TAUT_TRY(taut_sql_status(w->database, code, error));
    sqlite3_db_config(w->database, SQLITE_DBCONFIG_DEFENSIVE, 0, NULL); // For the index's tables.
    // A file that fails is thrown away, so it needs no journal.
    return taut_sql_run(w->database, error,
                        "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; "
                        "PRAGMA cache_size = -%d; BEGIN",
                        CACHE_KB);
}

static taut_status describe_layer(writer *w, taut_error *error) {
    static const char query[] = "SELECT %s FROM gpkg_geometry_columns";
    TAUT_TRY(taut_sql_text(w->database, &w->table, error, query, "table_name"));
    TAUT_TRY(taut_sql_text(w->database, &w->column, error, query, "column_name"));
    TAUT_TRY(taut_sql_text(w->database, &w->index, error, query,
                           "'rtree_' || table_name || '_' || column_name"));
    char *srs_id;
    const taut_status status = taut_sql_text(w->database, &srs_id, error, query, "srs_id");
    w->srs_id = srs_id ? (int32_t)strtol(srs_id, NULL, 10) : 0;
    free(srs_id);
    TAUT_TRY(status);
    return taut_sql_text(w->database, &w->triggers, error,
                         "SELECT sql || ';' FROM sqlite_master "
                         "WHERE type = 'trigger' AND tbl_name = %Q ORDER BY name",
                         w->table);
}

// SQLite can write a value piece by piece only if it is the last of its row, so the table is made
// again with the geometry there. That also drops its triggers until the end, and AUTOINCREMENT,
// which is optional and slow.
static taut_status remake_table(writer *w, size_t field_count, taut_error *error) {
    char *columns;
    taut_status status = taut_sql_text(w->database, &columns, error,
                                       "SELECT printf(',\"%%w\" %%s%%s', name, type, CASE WHEN pk "
                                       "THEN ' PRIMARY KEY NOT NULL' END) "
                                       "FROM pragma_table_info(%Q) ORDER BY name = %Q, cid",
                                       w->table, w->column);
    if (status == TAUT_OK)
        status = taut_sql_run(w->database, error, "DROP TABLE \"%w\"; CREATE TABLE \"%w\" (%s)",
                              w->table, w->table, columns + 1);
    free(columns);
    TAUT_TRY(status);
    taut_bytes places = {0};
    for (size_t i = 0; i < field_count; i++)
        taut_bytes_add(&places, "?,", 2);
    taut_bytes_add(&places, "?", 2);
    status = places.failed
                 ? taut_out_of_memory(error)
                 : taut_sql_prepare(w->database, &w->insert, error,
                                    "INSERT INTO \"%w\" VALUES (NULL,%s)", w->table, places.items);
    free(places.items);
    return status;
}

static taut_status create_empty_layer(const taut_writing *to, taut_error *error) {
    const taut_format_writer *const gdal = &TAUT_GDAL_WRITER;
    void *const state = taut_allocate(1, gdal->state_size);
    if (!state)
        return taut_out_of_memory(error);
    taut_status status = gdal->start(state, to, error);
    status = gdal->close(state, status == TAUT_OK ? gdal->finish(state, to, error) : status, error);
    free(state);
    return status;
}

static taut_status start(void *state, const taut_writing *to, taut_error *error) {
    writer *const w = state;
    TAUT_TRY(create_empty_layer(to, error));
    TAUT_TRY(open_database(w, to->output.scratch_path, error));
    TAUT_TRY(describe_layer(w, error));
    TAUT_TRY(remake_table(w, to->model->fields.count, error));
    return taut_rtree_open(w->database, w->index, &w->tree, error);
}

static int bind_value(sqlite3_stmt *insert, int place, taut_field_type type, const char *value) {
    double number;
    if (!value)
        return sqlite3_bind_null(insert, place);
    if (type == TAUT_FIELD_INTEGER)
        return sqlite3_bind_int64(insert, place, strtoll(value, NULL, 10));
    if (type == TAUT_FIELD_BOOLEAN)
        return sqlite3_bind_int(insert, place, *value == 't');
    if (type == TAUT_FIELD_REAL && taut_parse_number(value, &number))
        return sqlite3_bind_double(insert, place, number);
    return sqlite3_bind_text(insert, place, value, -1, SQLITE_TRANSIENT);
}

static void add_box(taut_bytes *bytes, taut_box box) {
    const taut_point ranges[] = {{box.x0, box.x1}, {box.y0, box.y1}};
    taut_bytes_add_points(bytes, ranges, TAUT_COUNT_OF(ranges));
}

static taut_status put_piece(writer *w, uint64_t at, taut_error *error) {
    if (w->geometry.failed)
        return taut_out_of_memory(error);
    const int code =
        sqlite3_blob_write(w->blob, w->geometry.items, (int)w->geometry.count, (int)at);
    w->geometry.count = 0;
    return taut_sql_status(w->database, code, error);
}

static taut_status begin_blob(writer *w, const taut_writing *to, taut_error *error) {
    if (to->line.point_count > LARGEST_ROW / sizeof(taut_point))
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "a GeoPackage holds at most 1 GB in one feature; write .geojson");
    sqlite3_bind_zeroblob64(w->insert, sqlite3_bind_parameter_count(w->insert),
                            POINTS_AT + sizeof(taut_point) * to->line.point_count);
    TAUT_TRY(taut_sql_step(w->insert, error));
    const int code = sqlite3_blob_open(w->database, "main", w->table, w->column,
                                       sqlite3_last_insert_rowid(w->database), true, &w->blob);
    TAUT_TRY(taut_sql_status(w->database, code, error));
    return put_piece(w, 0, error);
}

static taut_status begin_line(void *state, const taut_writing *to, const char *const *values,
                              taut_error *error) {
    static const uint8_t magic[] = {'G', 'P', 0, LITTLE_ENDIAN_WITH_BOX};
    writer *const w = state;
    for (size_t i = 0; i < to->model->fields.count; i++) {
        const taut_field_type type = to->model->fields.items[i].type;
        TAUT_TRY(taut_sql_status(w->database, bind_value(w->insert, (int)i + 1, type, values[i]),
                                 error));
    }
    w->geometry.count = 0;
    taut_bytes_add(&w->geometry, magic, sizeof magic);
    taut_bytes_add_integer(&w->geometry, (uint32_t)w->srs_id, 4);
    add_box(&w->geometry, (taut_box){0});
    taut_bytes_add_integer(&w->geometry, 1, 1); // Little-endian.
    taut_bytes_add_integer(&w->geometry, WKB_LINE, 4);
    taut_bytes_add_integer(&w->geometry, to->line.point_count, 4);
    return to->line.point_count > TAUT_LINE_RUN ? begin_blob(w, to, error) : TAUT_OK;
}

static taut_status add_points(void *state, const taut_writing *to, const taut_point *points,
                              size_t count, taut_error *error) {
    writer *const w = state;
    taut_bytes_add_points(&w->geometry, points, count);
    return w->blob ? put_piece(w, POINTS_AT + sizeof *points * to->line.points_added, error)
                   : TAUT_OK;
}

static taut_status end_blob(writer *w, taut_box box, taut_error *error) {
    add_box(&w->geometry, box);
    TAUT_TRY(put_piece(w, BOX_AT, error));
    const int code = sqlite3_blob_close(w->blob);
    w->blob = NULL;
    return taut_sql_status(w->database, code, error);
}

static taut_status put_row(writer *w, taut_box box, taut_error *error) {
    const int size = (int)w->geometry.count;
    w->geometry.count = BOX_AT;
    add_box(&w->geometry, box);
    if (w->geometry.failed)
        return taut_out_of_memory(error);
    sqlite3_bind_blob(w->insert, sqlite3_bind_parameter_count(w->insert), w->geometry.items, size,
                      SQLITE_STATIC);
    return taut_sql_step(w->insert, error);
}

static taut_status end_line(void *state, const taut_writing *to, taut_error *error) {
    writer *const w = state;
    TAUT_TRY((w->blob ? end_blob : put_row)(w, to->line.bounds, error));
    return taut_rtree_add(w->tree, (int64_t)to->written + 1, to->line.bounds, error);
}

static taut_status put_bounds(const writer *w, taut_box box, taut_error *error) {
    const double sides[] = {box.x0, box.y0, box.x1, box.y1};
    sqlite3_stmt *update;
    TAUT_TRY(
        taut_sql_prepare(w->database, &update, error,
                         "UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ?"));
    for (size_t i = 0; i < TAUT_COUNT_OF(sides); i++)
        sqlite3_bind_double(update, (int)i + 1, sides[i]);
    const taut_status status = taut_sql_step(update, error);
    sqlite3_finalize(update);
    return status;
}

static taut_status finish(void *state, const taut_writing *to, taut_error *error) {
    const writer *const w = state;
    TAUT_TRY(taut_rtree_finish(w->tree, error));
    if (to->written)
        TAUT_TRY(put_bounds(w, to->bounds, error));
    return taut_sql_run(w->database, error,
                        "UPDATE gpkg_ogr_contents SET feature_count = %lld; %s COMMIT",
                        (sqlite3_int64)to->written, w->triggers);
}

static taut_status close_lines(void *state, taut_status status, taut_error *error) {
    writer *const w = state;
    sqlite3_blob_close(w->blob);
    sqlite3_finalize(w->insert);
    taut_rtree_free(w->tree);
    const int code = sqlite3_close(w->database);
    TAUT_FREE(w->table, w->column, w->index, w->triggers, w->geometry.items);
    return status == TAUT_OK ? taut_sql_status(NULL, code, error) : status;
}

const taut_format_writer TAUT_GEOPACKAGE_LINE_WRITER = {
    sizeof(writer),           TAUT_DATABASE_MEMORY,
    .opens_file = true,       .columns = &TAUT_GDAL_COLUMNS,
    .start = start,           .begin_line = begin_line,
    .add_points = add_points, .end_line = end_line,
    .finish = finish,         .close = close_lines};
