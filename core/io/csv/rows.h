// Cuts text into rows and cells, by RFC 4180 and the looser ways of spreadsheets.
#ifndef TAUT_IO_CSV_ROWS_H
#define TAUT_IO_CSV_ROWS_H

#include "base/bytes.h"

// Where the next row starts. A separator of ' ' stands for any run of spaces and tabs.
typedef struct {
    const char *at;
    size_t line; // From 0.
    char separator;
} taut_csv_place;

// All zeros is empty.
typedef struct {
    taut_bytes text;
    TAUT_ARRAY(size_t) starts; // Of the cells, up to the last that is not empty. None at the end.
    size_t line;
    bool is_unclosed; // A quote runs to the end of the text.
} taut_csv_row;

// Reads the next row that is not blank. Cells lose their quotes, and the spaces round them. False
// when memory runs out.
bool taut_csv_next(taut_csv_place *place, taut_csv_row *row);
void taut_csv_row_free(taut_csv_row *row);

// Empty beyond the last.
static inline const char *taut_csv_cell(const taut_csv_row *row, size_t column) {
    return column < row->starts.count ? (const char *)row->text.items + row->starts.items[column]
                                      : "";
}

#endif
