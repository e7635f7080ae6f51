// Opening a file to read, whether it is on disk or has been unpacked into memory.
#ifndef TAUT_IO_INPUT_H
#define TAUT_IO_INPUT_H

#include "base/bytes.h"

#include <stdio.h>

// NULL with errno set on failure.
FILE *taut_input_open(const char *name);

// Appends the rest of the stream, and a zero that is not counted.
taut_status taut_input_load(FILE *file, taut_bytes *bytes, taut_error *error);

// Whether a file that starts with these four bytes is text in UTF-16 or UTF-32.
bool taut_is_wide_text(const uint8_t start[4]);

// The whole file as a new string in UTF-8, with no byte-order mark. Text that is not Unicode is
// taken for Windows-1252, and `is_guessed`, which may be NULL, says so.
taut_status taut_input_load_text(const char *name, char **text, bool *is_guessed,
                                 taut_error *error);

// The failure that `errno` describes.
taut_status taut_read_failed(taut_error *error);

#endif
