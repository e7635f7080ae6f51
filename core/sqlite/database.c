#include "sqlite/database.h"

#include "base/bytes.h"

#include <stdarg.h>

taut_status taut_sql_status(sqlite3 *database, int code, taut_error *error) {
    if (code == SQLITE_OK || code == SQLITE_DONE || code == SQLITE_ROW)
        return TAUT_OK;
    if (code == SQLITE_NOMEM)
        return taut_out_of_memory(error);
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                     "cannot write (%s); check the free space, or use .geojson or .fgb",
                     sqlite3_errcode(database) == code ? sqlite3_errmsg(database)
                                                       : sqlite3_errstr(code));
}

taut_status taut_sql_run(sqlite3 *database, taut_error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *const sql = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    const int code = sql ? sqlite3_exec(database, sql, NULL, NULL, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return taut_sql_status(database, code, error);
}

static int prepare(sqlite3 *database, sqlite3_stmt **statement, const char *format,
                   va_list arguments) {
    char *const sql = sqlite3_vmprintf(format, arguments);
    *statement = NULL;
    const int code = sql ? sqlite3_prepare_v2(database, sql, -1, statement, NULL) : SQLITE_NOMEM;
    sqlite3_free(sql);
    return code;
}

taut_status taut_sql_prepare(sqlite3 *database, sqlite3_stmt **statement, taut_error *error,
                             const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int code = prepare(database, statement, format, arguments);
    va_end(arguments);
    return taut_sql_status(database, code, error);
}

taut_status taut_sql_text(sqlite3 *database, char **text, taut_error *error, const char *format,
                          ...) {
    sqlite3_stmt *query;
    va_list arguments;
    va_start(arguments, format);
    int code = prepare(database, &query, format, arguments);
    va_end(arguments);
    taut_bytes all = {0};
    while ((code == SQLITE_OK || code == SQLITE_ROW) &&
           (code = sqlite3_step(query)) == SQLITE_ROW) {
        const uint8_t *const value = sqlite3_column_text(query, 0);
        all.failed |= !value;
        taut_bytes_add(&all, value, (size_t)sqlite3_column_bytes(query, 0));
    }
    taut_bytes_add(&all, "", 1);
    *text = (char *)all.items;
    const taut_status status = taut_sql_status(database, all.failed ? SQLITE_NOMEM : code, error);
    sqlite3_finalize(query);
    return status;
}

taut_status taut_sql_step(sqlite3_stmt *statement, taut_error *error) {
    const int code = sqlite3_step(statement);
    const taut_status status = taut_sql_status(sqlite3_db_handle(statement), code, error);
    sqlite3_reset(statement);
    return status;
}
