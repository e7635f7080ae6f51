// Numbers, strings and paths as text, whatever the locale.
#ifndef TAUT_TEXT_H
#define TAUT_TEXT_H

#include "taut/base.h"

#include <stdio.h>

TAUT_BEGIN_DECLS

enum { TAUT_DIGITS_ROOM = 40 };

typedef struct taut_digits {
    char text[TAUT_DIGITS_ROOM];
} taut_digits;

// The fewest digits that read back as exactly this finite number.
taut_digits taut_digits_of(double value);

// Reads a finite decimal number from the start of `text`, and returns what follows it, or NULL.
const char *taut_parse_number(const char *text, double *value);

// Likewise as people write numbers: with this decimal mark, '.' or ',', and perhaps with thousands
// set off by the other one, a space, an apostrophe or an underscore.
const char *taut_parse_written_number(const char *text, char mark, double *value);

// Likewise with either mark, and skips the spaces around the number. NULL for "1,500", which is 1.5
// to some and 1500 to others. A count has no decimals, so there it is "1.000" that is in doubt.
const char *taut_parse_typed_number(const char *text, bool is_count, double *value);

// Reads all of `text` as such a number, 0 or more, and perhaps a unit: mm, cm, m, km, ft or mi.
bool taut_parse_length(const char *text, taut_length *length);

// Skips spaces of any width, and tabs.
const char *taut_skip_spaces(const char *text);

// The length of the character that starts here, or 0 if it is not valid UTF-8.
size_t taut_utf8_length(const char *text);

// Writes `text` quoted and escaped, or null for NULL.
void taut_put_json_string(FILE *file, const char *text);

// What follows the last slash.
const char *taut_path_name(const char *path);

// From the name's last dot on, or the empty string at its end.
const char *taut_path_extension(const char *path);

// The name of a file or folder without its extension, as a new string. NULL when memory runs out.
char *taut_path_stem(const char *path);

// In any letter case. `extension` includes the dot.
bool taut_path_has_extension(const char *path, const char *extension);

// Returns a new string, or NULL when memory runs out.
__attribute__((format(printf, 1, 2))) char *taut_format(const char *format, ...);

TAUT_END_DECLS

#endif
