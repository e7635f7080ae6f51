// A map's fields as one format can hold them: with names that differ, and types that suit every
// value. Each change that a user would notice gets a warning.
#ifndef TAUT_IO_COLUMNS_H
#define TAUT_IO_COLUMNS_H

#include "io/output.h"

typedef struct {
    size_t name_limit; // In bytes, and at least 10; or 0 for none.
    bool ignores_case;
    bool is_typed;  // A column holds values of one type only.
    bool is_binary; // Not digits, but 64-bit integers, doubles and times to the millisecond.
} taut_column_rules;

typedef struct {
    taut_field field;
    // These are measured only for a typed format.
    size_t longest;   // Value, in bytes.
    int32_t decimals; // The most that a real value has, in a format that stores digits.
    char *inexact;    // The first integer that a double cannot hold, in a binary format.
    uint64_t inexact_feature;
} taut_column;

typedef struct {
    taut_column *items; // One for each of the map's fields.
    size_t count;
    bool is_binary;
    const char **values; // Room for taut_map_values.
} taut_columns;

// Chooses the names. Free the columns whatever this returns.
taut_status taut_columns_plan(const taut_map *map, taut_column_rules rules,
                              const taut_output *output, taut_columns *columns, taut_error *error);
void taut_columns_free(taut_columns *columns);

// Widens the types until they suit the batch, whose features are numbered from `first_feature`.
taut_status taut_columns_fit(taut_columns *columns, const taut_map *batch, uint64_t first_feature,
                             const taut_output *output, taut_error *error);

bool taut_columns_have_name(const taut_columns *columns, const char *name, bool ignore_case);

#endif
