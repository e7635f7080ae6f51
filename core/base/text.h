// What the formats need of text, beyond the public functions.
#ifndef TAUT_BASE_TEXT_H
#define TAUT_BASE_TEXT_H

#include "taut/text.h"

// As taut_digits_of, at `out`, which has TAUT_DIGITS_ROOM bytes. Returns their end, and adds no
// terminator.
char *taut_write_digits(char *out, double value);

// The length of the digits, with any minus sign, that start `text`. 0 if there are none.
size_t taut_integer_length(const char *text);

// The length of the most whole characters that fit in `limit` bytes.
size_t taut_utf8_prefix(const char *text, size_t limit);

bool taut_is_utf8(const char *text);

// Quicker than fputs for a few letters. No other thread may be using the file.
static inline void taut_put_text(FILE *file, const char *text) {
    for (; *text; text++)
        putc_unlocked(*text, file);
}

#endif
