// The offsets are those of PKWARE's APPNOTE.TXT.
#include "io/zip/zip.h"

#include "base/text.h"
#include "io/encoding.h"
#include "io/input.h"
#include "io/zip/deflate64.h"
#include "taut/error.h"

#include <limits.h>
#include <zlib.h>

enum { END_SIZE = 22, LOCATOR_SIZE = 20, END64_SIZE = 56, ENTRY_SIZE = 46, LOCAL_SIZE = 30 };
enum { STORED = 0, DEFLATE = 8, DEFLATE64 = 9, ZIP64_EXTRA = 1, LONGEST_COMMENT = 65535 };

static uint64_t integer_at(const uint8_t *at, size_t size) {
    uint64_t value = 0;
    while (size--)
        value = value << 8 | at[size];
    return value;
}

static taut_status damaged(taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "the zip is damaged or cut off; copy it again");
}

// Nothing is allocated for bytes that the file does not have. Free `*bytes` either way.
static taut_status load(const taut_zip *zip, uint64_t at, uint64_t size, uint8_t **bytes,
                        taut_error *error) {
    *bytes = NULL;
    if (at > zip->size || size > zip->size - at)
        return damaged(error);
    *bytes = size < SIZE_MAX ? taut_allocate((size_t)size, 1) : NULL;
    if (!*bytes)
        return taut_out_of_memory(error);
    if (fseeko(zip->file, (off_t)at, SEEK_SET) != 0 ||
        fread(*bytes, 1, (size_t)size, zip->file) != size)
        return taut_read_failed(error);
    return TAUT_OK;
}

typedef struct {
    uint64_t at, size;
} extent;

static taut_status read_end64(const taut_zip *zip, uint64_t at, extent *directory,
                              taut_error *error) {
    uint8_t *end;
    const taut_status status = load(zip, at, END64_SIZE, &end, error);
    if (status == TAUT_OK)
        *directory = (extent){integer_at(end + 48, 8), integer_at(end + 40, 8)};
    free(end);
    return status;
}

// The last record says where the directory is, but a comment may follow it.
static taut_status find_directory(const taut_zip *zip, extent *directory, taut_error *error) {
    const size_t most = LOCATOR_SIZE + END_SIZE + LONGEST_COMMENT;
    const size_t size = zip->size < most ? (size_t)zip->size : most;
    uint8_t *tail;
    taut_status status = load(zip, zip->size - size, size, &tail, error);
    size_t after = size;
    while (status == TAUT_OK && after >= END_SIZE &&
           memcmp(tail + after - END_SIZE, "PK\5\6", 4) != 0)
        after--;
    if (status == TAUT_OK && after < END_SIZE)
        status = damaged(error);
    if (status == TAUT_OK) {
        const uint8_t *const end = tail + after - END_SIZE;
        *directory = (extent){integer_at(end + 16, 4), integer_at(end + 12, 4)};
        if (end - tail >= LOCATOR_SIZE && !memcmp(end - LOCATOR_SIZE, "PK\6\7", 4))
            status = read_end64(zip, integer_at(end - LOCATOR_SIZE + 8, 8), directory, error);
    }
    free(tail);
    return status;
}

// Each number that did not fit in 32 bits is in an extra field.
static void read_wide_numbers(taut_zip_entry *entry, const uint8_t *extra, size_t size) {
    uint64_t *const numbers[] = {&entry->size, &entry->packed_size, &entry->offset};
    size_t at = 0;
    while (at + 4 <= size && integer_at(extra + at, 2) != ZIP64_EXTRA)
        at += 4 + (size_t)integer_at(extra + at + 2, 2);
    at += 4;
    for (size_t i = 0; i < TAUT_COUNT_OF(numbers) && at + 8 <= size; i++)
        if (*numbers[i] == UINT32_MAX) {
            *numbers[i] = integer_at(extra + at, 8);
            at += 8;
        }
}

// macOS writes UTF-8 without saying so, and old Windows a DOS code page and backslashes.
static char *name_of(const uint8_t *bytes, size_t length) {
    char *name = taut_format("%.*s", (int)length, (const char *)bytes);
    if (name && !taut_is_utf8(name)) {
        char *const raw = name;
        name = taut_recode(raw, "CP437");
        free(raw);
    }
    for (char *slash = name; slash && (slash = strchr(slash, '\\'));)
        *slash = '/';
    while (name && (*name == '/' || !strncmp(name, "./", 2)))
        memmove(name, name + 1, strlen(name));
    return name;
}

static taut_status list_entries(taut_zip *zip, const uint8_t *at, size_t left, taut_error *error) {
    while (left) {
        if (left < ENTRY_SIZE || memcmp(at, "PK\1\2", 4) != 0)
            return damaged(error);
        const size_t name = (size_t)integer_at(at + 28, 2), extra = (size_t)integer_at(at + 30, 2);
        const size_t size = ENTRY_SIZE + name + extra + (size_t)integer_at(at + 32, 2);
        if (size > left)
            return damaged(error);
        taut_zip_entry entry = {.name = name_of(at + ENTRY_SIZE, name),
                                .size = integer_at(at + 24, 4),
                                .packed_size = integer_at(at + 20, 4),
                                .offset = integer_at(at + 42, 4),
                                .checksum = (uint32_t)integer_at(at + 16, 4),
                                .method = (uint32_t)integer_at(at + 10, 2),
                                .is_encrypted = at[8] & 1};
        read_wide_numbers(&entry, at + ENTRY_SIZE + name, extra);
        if (!entry.name || !TAUT_PUSH(zip->entries, entry)) {
            free(entry.name);
            return taut_out_of_memory(error);
        }
        at += size;
        left -= size;
    }
    return TAUT_OK;
}

taut_status taut_zip_open(taut_zip *zip, const char *name, taut_error *error) {
    *zip = (taut_zip){.file = taut_input_open(name)};
    if (!zip->file || fseeko(zip->file, 0, SEEK_END) != 0)
        return taut_read_failed(error);
    zip->size = (uint64_t)ftello(zip->file);
    extent directory = {0};
    TAUT_TRY(find_directory(zip, &directory, error));
    uint8_t *bytes;
    taut_status status = load(zip, directory.at, directory.size, &bytes, error);
    if (status == TAUT_OK)
        status = list_entries(zip, bytes, (size_t)directory.size, error);
    free(bytes);
    return status;
}

void taut_zip_close(taut_zip *zip) {
    if (zip->file)
        fclose(zip->file);
    for (size_t i = 0; i < zip->entries.count; i++)
        free(zip->entries.items[i].name);
    free(zip->entries.items);
}

static taut_status load_packed(const taut_zip *zip, const taut_zip_entry *entry, uint8_t **packed,
                               taut_error *error) {
    if (entry->is_encrypted)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "it needs a password; unzip it first");
    if (entry->method != STORED && entry->method != DEFLATE && entry->method != DEFLATE64)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "it is compressed by method %u, not by Deflate; unzip it first",
                         entry->method);
    uint8_t *header;
    taut_status status = load(zip, entry->offset, LOCAL_SIZE, &header, error);
    if (status == TAUT_OK)
        status = load(zip,
                      entry->offset + LOCAL_SIZE + integer_at(header + 26, 2) +
                          integer_at(header + 28, 2),
                      entry->packed_size, packed, error);
    free(header);
    return status;
}

// zlib counts bytes in 32 bits, so it is given a large entry in pieces.
static uInt piece_of(uint64_t left) {
    return left < UINT_MAX ? (uInt)left : UINT_MAX;
}

static taut_status inflate_entry(const taut_zip_entry *entry, uint8_t *packed, uint8_t *out,
                                 taut_error *error) {
    if (entry->method == DEFLATE64)
        return taut_inflate64(packed, (size_t)entry->packed_size, out, (size_t)entry->size)
                   ? TAUT_OK
                   : damaged(error);
    z_stream stream = {.next_in = packed, .next_out = out};
    int result = inflateInit2(&stream, -MAX_WBITS); // A negative size means no zlib header.
    while (result == Z_OK) {
        stream.avail_in = piece_of(entry->packed_size - (uint64_t)(stream.next_in - packed));
        stream.avail_out = piece_of(entry->size - (uint64_t)(stream.next_out - out));
        result = inflate(&stream, Z_NO_FLUSH);
    }
    inflateEnd(&stream);
    if (result == Z_MEM_ERROR)
        return taut_out_of_memory(error);
    return result == Z_STREAM_END && stream.next_out == out + entry->size ? TAUT_OK
                                                                          : damaged(error);
}

static taut_status expand(const taut_zip_entry *entry, uint8_t **bytes, taut_error *error) {
    if (entry->method == STORED)
        return entry->size == entry->packed_size ? TAUT_OK : damaged(error);
    uint8_t *const packed = *bytes;
    *bytes = entry->size < PTRDIFF_MAX ? taut_allocate((size_t)entry->size, 1) : NULL;
    const taut_status status =
        *bytes ? inflate_entry(entry, packed, *bytes, error) : taut_out_of_memory(error);
    free(packed);
    return status;
}

taut_status taut_zip_unpack(const taut_zip *zip, const taut_zip_entry *entry, uint8_t **bytes,
                            taut_error *error) {
    *bytes = NULL;
    taut_status status = load_packed(zip, entry, bytes, error);
    if (status == TAUT_OK)
        status = expand(entry, bytes, error);
    if (status == TAUT_OK && crc32_z(0, *bytes, (size_t)entry->size) != entry->checksum)
        status = damaged(error);
    if (status != TAUT_OK) {
        free(*bytes);
        *bytes = NULL;
    }
    return taut_error_prefix(error, status, entry->name);
}
