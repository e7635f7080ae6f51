// A file that is being written, and its failures.
#ifndef TAUT_IO_STREAM_H
#define TAUT_IO_STREAM_H

#include "base/bytes.h"
#include "taut/base.h"

#include <stdio.h>

enum { TAUT_STREAM_BUFFER = 1 << 16 };

// All zeros is closed.
typedef struct {
    FILE *file;
    char *buffer;
} taut_stream;

// Takes over a file that has just been opened, and gives it a large buffer. If `file` is NULL,
// fails as `errno` says. Close the stream either way.
taut_status taut_stream_adopt(taut_stream *stream, FILE *file, taut_error *error);

// Standard output is only flushed. Returns `status`, or if that is TAUT_OK, any failure to write.
taut_status taut_stream_close(taut_stream *stream, taut_status status, taut_error *error);

// Writes the bytes and empties them. Fails if they ran out of memory, too.
taut_status taut_put_bytes(FILE *file, taut_bytes *bytes, taut_error *error);

// Likewise over what was written from offset `at`, and then goes back to the end.
taut_status taut_put_bytes_at(FILE *file, uint64_t at, taut_bytes *bytes, taut_error *error);

// The failure that `errno` describes.
taut_status taut_write_failed(taut_error *error);

#endif
