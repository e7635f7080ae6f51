// A JSON value as the text of an attribute. Arrays and objects are spaced and escaped as GDAL does
// it, so that they read the same here as through its drivers.
#ifndef TAUT_IO_JSON_VALUE_H
#define TAUT_IO_JSON_VALUE_H

#include "io/json/scanner.h"

// In the order in which a field's type widens.
typedef enum {
    TAUT_VALUE_NULL,
    TAUT_VALUE_BOOLEAN,
    TAUT_VALUE_INTEGER,
    TAUT_VALUE_REAL,
    TAUT_VALUE_TEXT,
    TAUT_VALUE_EMPTY_LIST,
    TAUT_VALUE_LIST, // Of only strings, only numbers, or only booleans.
    TAUT_VALUE_JSON,
} taut_value_type;

// Appends the scanner's current value: one byte for its type, and a C string.
void taut_json_store_value(taut_json_scanner *s, taut_bytes *out);

// The type of a field that has had values of type `field`, and now has one of type `value`.
taut_value_type taut_value_type_widen(taut_value_type field, taut_value_type value);

// Appends a stored value as a C string, in the form that a field of this type gives it.
void taut_json_format_value(const uint8_t *stored, taut_value_type field, taut_bytes *out);

#endif
