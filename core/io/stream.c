#include "io/stream.h"

#include "taut/error.h"

#include <errno.h>

taut_status taut_write_failed(taut_error *error) {
    if (errno == ENOMEM)
        return taut_out_of_memory(error);
    const char *remedy = "check that its folder exists and that you may write there";
    if (errno == ENOSPC || errno == EDQUOT || errno == EFBIG)
        remedy = "free some space or write elsewhere";
    else if (errno == EPIPE)
        remedy = "check the program that reads it";
    else if (errno == ENAMETOOLONG)
        remedy = "choose a shorter name";
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT, "cannot write: %s; %s", strerror(errno), remedy);
}

taut_status taut_stream_adopt(taut_stream *stream, FILE *file, taut_error *error) {
    *stream = (taut_stream){.file = file};
    if (!file)
        return taut_write_failed(error);
    stream->buffer = malloc(TAUT_STREAM_BUFFER);
    if (!stream->buffer)
        return taut_out_of_memory(error);
    setvbuf(file, stream->buffer, _IOFBF, TAUT_STREAM_BUFFER);
    return TAUT_OK;
}

taut_status taut_stream_close(taut_stream *stream, taut_status status, taut_error *error) {
    FILE *const file = stream->file;
    if (!file)
        return status;
    const bool failed = ferror(file);
    const bool closed = (file == stdout ? fflush(file) : fclose(file)) == 0;
    if (status == TAUT_OK && (failed || !closed))
        status = taut_write_failed(error);
    free(stream->buffer);
    *stream = (taut_stream){0};
    return status;
}

taut_status taut_put_bytes(FILE *file, taut_bytes *bytes, taut_error *error) {
    const size_t size = bytes->count;
    bytes->count = 0;
    if (bytes->failed)
        return taut_out_of_memory(error);
    return !size || fwrite(bytes->items, 1, size, file) == size ? TAUT_OK
                                                                : taut_write_failed(error);
}

taut_status taut_put_bytes_at(FILE *file, uint64_t at, taut_bytes *bytes, taut_error *error) {
    if (fseeko(file, (off_t)at, SEEK_SET) != 0)
        return taut_write_failed(error);
    TAUT_TRY(taut_put_bytes(file, bytes, error));
    return fseeko(file, 0, SEEK_END) == 0 ? TAUT_OK : taut_write_failed(error);
}
