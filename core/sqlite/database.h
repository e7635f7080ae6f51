// Statements on an SQLite database that is being written, with their failures as ours.
#ifndef TAUT_SQLITE_DATABASE_H
#define TAUT_SQLITE_DATABASE_H

#include "taut/error.h"

#include <sqlite3.h>

// The status for one of SQLite's result codes.
taut_status taut_sql_status(sqlite3 *database, int code, taut_error *error);

// These take the formats of sqlite3_mprintf, where %w is a name and %Q a text.
taut_status taut_sql_run(sqlite3 *database, taut_error *error, const char *format, ...);
taut_status taut_sql_prepare(sqlite3 *database, sqlite3_stmt **statement, taut_error *error,
                             const char *format, ...);
// Joins the first value of every row, none NULL, into a string that the caller frees either way.
taut_status taut_sql_text(sqlite3 *database, char **text, taut_error *error, const char *format,
                          ...);

// Runs a statement that gives no rows, and makes it ready to run again.
taut_status taut_sql_step(sqlite3_stmt *statement, taut_error *error);

#endif
