#include "tiles/file/checksum.h"

#include "base/bytes.h"

#include <zlib.h>

const char *const TAUT_HEAD_QUERIES[TAUT_HEAD_COUNT] = {
    [TAUT_HEAD_LAYERS] = ("SELECT layer, name, role, wkt, crs, degrees, metres_per_unit, features,"
                          " points, x0, y0, x1, y1 FROM layers ORDER BY layer"),
    [TAUT_HEAD_FIELDS] =
        "SELECT layer, field, name, type, width, decimals FROM fields ORDER BY rowid",
    [TAUT_HEAD_LEVELS] = "SELECT level, number, elevation, is_index FROM levels ORDER BY level",
    [TAUT_HEAD_TIERS] = ("SELECT tier, tolerance, contour_tolerance, height_tolerance, level_step,"
                         " block_side FROM tiers ORDER BY tier")};

// A cell is its type, and then its bytes if it has any.
uint32_t taut_sum_bytes(uint32_t sum, int type, const void *bytes, size_t size) {
    const uint8_t code = bytes ? (uint8_t)type : SQLITE_NULL;
    const uLong typed = crc32_z(sum, &code, 1);
    return (uint32_t)(bytes ? crc32_z(typed, bytes, size) : typed);
}

uint32_t taut_sum_integer(uint32_t sum, int64_t value) {
    uint8_t stored[sizeof value];
    taut_store_integer(stored, (uint64_t)value, sizeof stored);
    return taut_sum_bytes(sum, SQLITE_INTEGER, stored, sizeof stored);
}

static uint32_t sum_cell(uint32_t sum, sqlite3_stmt *row, int column) {
    const int type = sqlite3_column_type(row, column);
    if (type == SQLITE_INTEGER)
        return taut_sum_integer(sum, sqlite3_column_int64(row, column));
    if (type == SQLITE_FLOAT) {
        uint8_t stored[sizeof(double)];
        taut_store_double(stored, sqlite3_column_double(row, column));
        return taut_sum_bytes(sum, type, stored, sizeof stored);
    }
    const void *const bytes = sqlite3_column_blob(row, column); // Also NULL if it is empty.
    return taut_sum_bytes(sum, type, bytes || type == SQLITE_NULL ? bytes : "",
                          bytes ? (size_t)sqlite3_column_bytes(row, column) : 0);
}

uint32_t taut_sum_row(uint32_t sum, sqlite3_stmt *row, int count) {
    for (int column = 0; column < count; column++)
        sum = sum_cell(sum, row, column);
    return sum;
}

int taut_seal_head(sqlite3 *database) {
    uint32_t sum = 0;
    for (size_t i = 0; i < TAUT_HEAD_COUNT; i++) {
        sqlite3_stmt *row;
        int code = sqlite3_prepare_v2(database, TAUT_HEAD_QUERIES[i], -1, &row, NULL);
        while ((code == SQLITE_OK || code == SQLITE_ROW) &&
               (code = sqlite3_step(row)) == SQLITE_ROW)
            sum = taut_sum_row(sum, row, sqlite3_column_count(row));
        sqlite3_finalize(row);
        if (code != SQLITE_DONE)
            return code;
    }
    char sql[80];
    sqlite3_snprintf(sizeof sql, sql, "REPLACE INTO head (rowid, checksum) VALUES (1, %u)", sum);
    return sqlite3_exec(database, sql, NULL, NULL, NULL);
}
