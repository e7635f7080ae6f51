#include "io/input.h"

#include "base/text.h"
#include "io/encoding.h"
#include "io/memory_files.h"
#include "taut/error.h"

#include <errno.h>

FILE *taut_input_open(const char *name) {
    if (!taut_is_in_memory(name))
        return fopen(name, "rb");
    const taut_memory_file *const file = taut_memory_file_named(name);
    errno = ENOENT;
    if (!file)
        return NULL;
    return file->size ? fmemopen(file->bytes, file->size, "rb") : fopen("/dev/null", "rb");
}

taut_status taut_read_failed(taut_error *error) {
    if (errno == ENOMEM)
        return taut_out_of_memory(error);
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "cannot read: %s; copy the file again",
                     strerror(errno));
}

taut_status taut_input_load(FILE *file, taut_bytes *bytes, taut_error *error) {
    enum { CHUNK = 1 << 16 };
    for (size_t got = CHUNK; got == CHUNK; bytes->count += got) {
        if (!TAUT_RESERVE(*bytes, CHUNK + 1))
            return taut_out_of_memory(error);
        got = fread(bytes->items + bytes->count, 1, CHUNK, file);
    }
    bytes->items[bytes->count] = 0;
    return ferror(file) ? taut_read_failed(error) : TAUT_OK;
}

typedef struct {
    size_t size; // 0 if the text is not wide.
    bool is_big_endian;
} code_unit;

static uint32_t unit_at(const uint8_t *at, code_unit unit) {
    uint32_t value = 0;
    for (size_t i = 0; i < unit.size; i++)
        value = value << 8 | at[unit.is_big_endian ? i : unit.size - 1 - i];
    return value;
}

static bool is_plain(uint32_t code) {
    return (code >= ' ' && code <= '~') || code == '\t' || code == '\r' || code == '\n';
}

// By the byte-order mark, or else by two plain characters.
static code_unit unit_of(const uint8_t start[4]) {
    static const code_unit units[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < TAUT_COUNT_OF(units); i++)
        if (unit_at(start, units[i]) == 0xFEFF ||
            (units[i].size == 2 && is_plain(unit_at(start, units[i])) &&
             is_plain(unit_at(start + 2, units[i]))))
            return units[i];
    return (code_unit){0};
}

bool taut_is_wide_text(const uint8_t start[4]) {
    return unit_of(start).size;
}

static taut_status narrow(taut_bytes *bytes, code_unit unit, taut_error *error) {
    if (bytes->count % unit.size)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the text is cut off inside a character; copy or export it again");
    taut_bytes text = {0};
    for (size_t at = 0; at < bytes->count; at += unit.size) {
        uint32_t code = unit_at(bytes->items + at, unit);
        const uint32_t next =
            at + unit.size < bytes->count ? unit_at(bytes->items + at + unit.size, unit) : 0;
        if (code >> 10 == 0x36 && next >> 10 == 0x37) { // A pair of surrogates.
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            at += unit.size;
        }
        taut_bytes_add_utf8(&text, code);
    }
    taut_bytes_add(&text, "", 1);
    free(bytes->items);
    *bytes = (taut_bytes){text.items, text.count - 1, text.capacity, false};
    return text.failed || !text.items ? taut_out_of_memory(error) : TAUT_OK;
}

static taut_status decode(taut_bytes *bytes, bool *is_guessed, taut_error *error) {
    if (bytes->count >= 4 && taut_is_wide_text(bytes->items))
        TAUT_TRY(narrow(bytes, unit_of(bytes->items), error));
    char *const text = (char *)bytes->items;
    if (strlen(text) != bytes->count)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "byte %zu is a zero, so this is not text, or it is damaged; copy or export "
            "it again",
            strlen(text) + 1);
    size_t marks = 0;
    while (!strncmp(text + marks, "\xEF\xBB\xBF", 3))
        marks += 3;
    memmove(text, text + marks, bytes->count - marks + 1);
    *is_guessed = !taut_is_utf8(text);
    if (!*is_guessed)
        return TAUT_OK;
    bytes->items = (uint8_t *)taut_recode(text, "CP1252");
    free(text);
    return bytes->items ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_input_load_text(const char *name, char **text, bool *is_guessed,
                                 taut_error *error) {
    *text = NULL;
    FILE *const file = taut_input_open(name);
    if (!file)
        return taut_read_failed(error);
    taut_bytes bytes = {0};
    bool guessed = false;
    taut_status status = taut_input_load(file, &bytes, error);
    fclose(file);
    if (status == TAUT_OK)
        status = decode(&bytes, &guessed, error);
    if (is_guessed)
        *is_guessed = guessed;
    if (status == TAUT_OK)
        *text = (char *)bytes.items;
    else
        free(bytes.items);
    return status;
}
