// The JSON scanner. It goes through a file or a string value by value, and holds only the current
// one. Beyond RFC 8259 it takes what map files are known to have: NaN and Infinity, numbers such as
// "007" and "1.", a comma after the last item, control characters in strings, text in Windows-1252,
// several values in a row, and a JSONP call round it all.
#ifndef TAUT_IO_JSON_SCANNER_H
#define TAUT_IO_JSON_SCANNER_H

#include "base/bytes.h"

#include <stdio.h>

enum { TAUT_JSON_MAX_DEPTH = 1024 };

typedef enum {
    TAUT_JSON_NULL,
    TAUT_JSON_BOOLEAN,
    TAUT_JSON_INTEGER,
    TAUT_JSON_REAL,
    TAUT_JSON_STRING,
    TAUT_JSON_ARRAY,
    TAUT_JSON_OBJECT,
} taut_json_kind;

typedef struct {
    uint64_t offset;
    size_t line; // From 0.
} taut_json_place;

typedef struct {
    // The current value. Only a string's `text` is decoded and terminated; others are as written.
    taut_json_kind kind;
    const char *text;
    size_t length;
    const char *key; // Its name, if it is a member of an object.
    size_t line;
    taut_json_place start; // Of the first value.
    taut_status status;    // After a failure there are no more values.
    // The rest is private.
    taut_error failure;
    FILE *file;
    char *buffer;
    const char *at, *end;
    uint64_t end_offset;
    taut_bytes decoded_key, decoded_text;
    uint32_t depth, deepest;
    char closers[TAUT_JSON_MAX_DEPTH];
    bool needs_comma, is_skipping, is_in_call, is_irregular;
} taut_json_scanner;

// Borrows the file or the text. Close the scanner either way.
void taut_json_open(taut_json_scanner *s, FILE *file);
void taut_json_open_text(taut_json_scanner *s, const char *text);
void taut_json_close(taut_json_scanner *s);

// Moves to the next value, which is the first inside the current one if that is an array or an
// object. False at the end of the innermost array or object, or of the text, or on failure.
bool taut_json_next(taut_json_scanner *s);

// Passes over what is inside the current value.
void taut_json_skip(taut_json_scanner *s);

// The current value, which is a number. It need not be finite.
double taut_json_number(const taut_json_scanner *s);

static inline bool taut_json_is_number(const taut_json_scanner *s) {
    return s->kind == TAUT_JSON_INTEGER || s->kind == TAUT_JSON_REAL;
}

static inline bool taut_json_key_is(const taut_json_scanner *s, const char *key) {
    return !strcmp(s->key, key);
}

// Where the current array or object starts in the file.
taut_json_place taut_json_here(const taut_json_scanner *s);

// Starts again from a place in the file, as if the text began there.
void taut_json_seek(taut_json_scanner *s, taut_json_place place);

// Returns the scanner's status, with the message of any failure.
taut_status taut_json_status(const taut_json_scanner *s, taut_error *error);

// Whether the text is one array or object as RFC 8259 has them, nested at most 64 deep.
bool taut_is_json(const char *text);

#endif
