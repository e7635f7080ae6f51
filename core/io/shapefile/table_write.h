// Writes a shapefile's .dbf, a row at a time.
#ifndef TAUT_IO_SHAPEFILE_TABLE_WRITE_H
#define TAUT_IO_SHAPEFILE_TABLE_WRITE_H

#include "io/write_format.h"

enum { TAUT_DBF_NAME_LIMIT = 10 };

// All zeros is closed.
typedef struct {
    taut_stream stream;
    const taut_columns *columns;
    taut_bytes bytes;
    uint64_t row_count;
    size_t row_size;
} taut_table_writer;

// Sets the columns' widths: those of the values if there was a survey, or else as the fields say,
// or else wide enough for any value. Close the table either way.
taut_status taut_table_writer_open(taut_table_writer *table, const taut_writing *to,
                                   taut_error *error);

taut_status taut_table_writer_add(taut_table_writer *table, const char *const *values,
                                  taut_error *error);

// Completes the file if `status` is TAUT_OK, and otherwise returns that.
taut_status taut_table_writer_close(taut_table_writer *table, taut_status status,
                                    taut_error *error);

#endif
