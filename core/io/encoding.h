// Turning text into UTF-8.
#ifndef TAUT_IO_ENCODING_H
#define TAUT_IO_ENCODING_H

#include "base/bytes.h"

// Appends a Unicode character. A number that is none becomes the replacement character.
void taut_bytes_add_utf8(taut_bytes *text, uint32_t code);

// `encoding` is a name that iconv has.
bool taut_knows_encoding(const char *encoding);

// Returns a new UTF-8 copy of `text`, or NULL when memory runs out. Bytes that mean nothing in the
// encoding are left out. One that is not known gives question marks for all but ASCII.
char *taut_recode(const char *text, const char *encoding);

#endif
