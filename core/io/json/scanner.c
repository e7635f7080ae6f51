#include "io/json/scanner.h"

#include "base/text.h"
#include "io/encoding.h"
#include "io/input.h"
#include "taut/error.h"

#include <inttypes.h>
#include <math.h>
#include <strings.h>

// Any value but a string is scanned within the look-ahead. A zero follows the buffer's content.
enum { BUFFER_SIZE = 1 << 16, LOOK_AHEAD = 512, LONGEST_NUMBER = 390 };

static uint64_t offset_of(const taut_json_scanner *s) {
    return s->end_offset - (uint64_t)(s->end - s->at);
}

static bool fail(taut_json_scanner *s, const char *expected) {
    if (s->status != TAUT_OK)
        return false;
    if (s->at == s->end)
        s->status = TAUT_FAIL(&s->failure, TAUT_ERROR_INPUT,
                              "the file is cut off; copy or export it again");
    else
        s->status = TAUT_FAIL(&s->failure, TAUT_ERROR_INPUT,
                              "the file is damaged or cut off (expected %s at byte %" PRIu64
                              "); copy or export it again",
                              expected, offset_of(s) + 1);
    return false;
}

static void refill(taut_json_scanner *s) {
    const size_t kept = (size_t)(s->end - s->at);
    memmove(s->buffer, s->at, kept);
    const size_t got = fread(s->buffer + kept, 1, BUFFER_SIZE - kept, s->file);
    if (ferror(s->file))
        s->status = taut_read_failed(&s->failure);
    s->buffer[kept + got] = '\0';
    s->at = s->buffer;
    s->end = s->buffer + kept + got;
    s->end_offset += got;
}

static inline void look_ahead(taut_json_scanner *s) {
    if (s->end - s->at < LOOK_AHEAD && s->buffer && !feof(s->file))
        refill(s);
}

// Returns the next character. RFC 8142 puts a record separator before each value of a sequence.
static inline char skip_space(taut_json_scanner *s) {
    for (;; s->at++) {
        look_ahead(s);
        const char next = *s->at;
        if (next == '\n')
            s->line++;
        else if (!s->depth && (next == '\x1E' || (s->is_in_call && (next == ')' || next == ';'))))
            s->is_irregular = true;
        else if (next != ' ' && next != '\t' && next != '\r')
            return next;
    }
}

// The number in an escape such as \u00e9, or UINT32_MAX.
static uint32_t code_at(const char *at) {
    char digits[5] = "";
    if (at[0] != '\\' || at[1] != 'u' ||
        strspn(strncpy(digits, at + 2, 4), "0123456789abcdefABCDEF") < 4)
        return UINT32_MAX;
    return (uint32_t)strtoul(digits, NULL, 16);
}

static bool scan_escape(taut_json_scanner *s, uint32_t *code) {
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *const letter = s->at[1] ? strchr(letters, s->at[1]) : NULL;
    *code = letter ? (uint32_t)meanings[letter - letters] : code_at(s->at);
    if (*code == UINT32_MAX)
        return fail(s, "an escape that JSON has");
    s->at += letter ? 2 : 6;
    if (*code >> 10 == 0x36 && code_at(s->at) >> 10 == 0x37) { // A pair of surrogates.
        *code = 0x10000 + ((*code & 0x3FF) << 10 | (code_at(s->at) & 0x3FF));
        s->at += 6;
    }
    return true;
}

static const char *end_string(taut_json_scanner *s, taut_bytes *text) {
    taut_bytes_add(text, "", 1);
    if (!text->failed && !taut_is_utf8((char *)text->items)) {
        char *const recoded = taut_recode((char *)text->items, "CP1252");
        text->count = 0;
        text->failed = !recoded;
        taut_bytes_add(text, recoded, recoded ? strlen(recoded) + 1 : 0);
        free(recoded);
    }
    if (text->failed)
        s->status = taut_out_of_memory(&s->failure);
    return text->failed ? "" : (char *)text->items;
}

// Gives an empty string while skipping. C strings have no place for \u0000, so that is replaced.
static const char *scan_string(taut_json_scanner *s, taut_bytes *text) {
    text->count = 0;
    for (s->at++; s->status == TAUT_OK;) {
        const char *const plain = s->at;
        while ((uint8_t)*s->at >= ' ' && *s->at != '"' && *s->at != '\\')
            s->at++;
        if (!s->is_skipping)
            taut_bytes_add(text, plain, (size_t)(s->at - plain));
        look_ahead(s);
        uint32_t code = (uint8_t)*s->at;
        if (code == '"') {
            s->at++;
            return s->is_skipping ? "" : end_string(s, text);
        }
        if (code >= ' ' && code != '\\') // The buffer had run out.
            continue;
        if (!code) {
            fail(s, "the end of a string");
        } else if (code == '\\') {
            scan_escape(s, &code);
        } else {
            s->is_irregular = true;
            s->line += *s->at++ == '\n';
        }
        if (!s->is_skipping)
            taut_bytes_add_utf8(text, code ? code : 0xFFFD);
    }
    return "";
}

static size_t skip_digits(taut_json_scanner *s) {
    const char *at = s->at;
    while (*at >= '0' && *at <= '9')
        at++;
    const size_t count = (size_t)(at - s->at);
    s->at = at;
    return count;
}

static bool scan_word(taut_json_scanner *s) {
    static const struct {
        const char *text;
        taut_json_kind kind;
    } words[] = {{"null", TAUT_JSON_NULL},     {"true", TAUT_JSON_BOOLEAN},
                 {"false", TAUT_JSON_BOOLEAN}, {"NaN", TAUT_JSON_REAL},
                 {"Infinity", TAUT_JSON_REAL}, {"-Infinity", TAUT_JSON_REAL}};
    s->at = s->text;
    for (size_t i = 0; i < TAUT_COUNT_OF(words); i++) {
        s->length = strlen(words[i].text);
        if (strncasecmp(s->at, words[i].text, s->length) != 0)
            continue;
        s->kind = words[i].kind;
        s->is_irregular |=
            s->kind == TAUT_JSON_REAL || strncmp(s->at, words[i].text, s->length) != 0;
        s->text = words[i].text;
        s->at += s->length;
        return true;
    }
    return fail(s, "a value");
}

static bool scan_number_or_word(taut_json_scanner *s) {
    s->text = s->at;
    s->at += *s->at == '-';
    const bool starts_with_zero = *s->at == '0';
    const size_t whole = skip_digits(s);
    const bool has_point = *s->at == '.';
    s->at += has_point;
    const size_t fraction = skip_digits(s);
    if (!whole && !fraction)
        return scan_word(s);
    const bool has_exponent = *s->at == 'e' || *s->at == 'E';
    if (has_exponent)
        s->at += 1 + (s->at[1] == '+' || s->at[1] == '-');
    if (has_exponent && !skip_digits(s))
        return fail(s, "an exponent");
    s->is_irregular |= !whole || (starts_with_zero && whole > 1) || (has_point && !fraction);
    s->kind = has_point || has_exponent ? TAUT_JSON_REAL : TAUT_JSON_INTEGER;
    s->length = (size_t)(s->at - s->text);
    s->at = s->length <= LONGEST_NUMBER ? s->at : s->text;
    return s->length <= LONGEST_NUMBER || fail(s, "a shorter number");
}

static bool scan_value(taut_json_scanner *s, char first) {
    s->needs_comma = first != '[' && first != '{';
    if (first == '"') {
        s->kind = TAUT_JSON_STRING;
        s->text = scan_string(s, &s->decoded_text);
        s->length = strlen(s->text);
        return s->status == TAUT_OK;
    }
    if (s->needs_comma)
        return scan_number_or_word(s);
    if (s->depth == TAUT_JSON_MAX_DEPTH)
        return fail(s, "less nesting");
    s->at++;
    s->kind = first == '[' ? TAUT_JSON_ARRAY : TAUT_JSON_OBJECT;
    s->closers[s->depth++] = first == '[' ? ']' : '}';
    s->deepest = s->depth > s->deepest ? s->depth : s->deepest;
    return true;
}

bool taut_json_next(taut_json_scanner *s) {
    if (s->status != TAUT_OK)
        return false;
    char next = skip_space(s);
    if (!s->depth)
        return s->at != s->end && scan_value(s, next);
    const char closer = s->closers[s->depth - 1];
    if (s->needs_comma && next != closer) {
        if (next != ',')
            return fail(s, closer == ']' ? "\",\" or \"]\"" : "\",\" or \"}\"");
        s->at++;
        next = skip_space(s);
        s->is_irregular |= next == closer;
    }
    if (next == closer) {
        s->at++;
        s->depth--;
        s->needs_comma = true;
        return false;
    }
    if (closer == ']')
        return scan_value(s, next);
    if (next != '"')
        return fail(s, "a name in quotes");
    s->key = scan_string(s, &s->decoded_key);
    if (s->status != TAUT_OK || skip_space(s) != ':')
        return fail(s, "\":\"");
    s->at++;
    return scan_value(s, skip_space(s));
}

void taut_json_skip(taut_json_scanner *s) {
    if (s->kind < TAUT_JSON_ARRAY)
        return;
    s->is_skipping = true;
    for (const uint32_t depth = s->depth; s->depth >= depth && s->status == TAUT_OK;)
        taut_json_next(s);
    s->is_skipping = false;
}

double taut_json_number(const taut_json_scanner *s) {
    double number;
    if (taut_parse_number(s->text, &number))
        return number;
    return *s->text == 'N' ? NAN : *s->text == '-' ? -INFINITY : INFINITY;
}

void taut_json_open_text(taut_json_scanner *s, const char *text) {
    *s = (taut_json_scanner){
        .text = "", .key = "", .at = text, .end = text + strlen(text), .end_offset = strlen(text)};
}

void taut_json_open(taut_json_scanner *s, FILE *file) {
    static const char *const calls[] = {"loadGeoJSON(", "jsonp("};
    taut_json_open_text(s, "");
    s->file = file;
    s->buffer = malloc(BUFFER_SIZE + 1);
    if (!s->buffer)
        s->status = taut_out_of_memory(&s->failure);
    look_ahead(s);
    while (!strncmp(s->at, "\xEF\xBB\xBF", 3))
        s->at += 3;
    for (size_t i = 0; i < TAUT_COUNT_OF(calls); i++)
        if (!strncmp(s->at, calls[i], strlen(calls[i]))) {
            s->at += strlen(calls[i]);
            s->is_in_call = true;
        }
    s->start.offset = offset_of(s);
}

void taut_json_close(taut_json_scanner *s) {
    TAUT_FREE(s->buffer, s->decoded_key.items, s->decoded_text.items);
}

taut_json_place taut_json_here(const taut_json_scanner *s) {
    return (taut_json_place){offset_of(s) - 1, s->line};
}

void taut_json_seek(taut_json_scanner *s, taut_json_place place) {
    if (fseeko(s->file, (off_t)place.offset, SEEK_SET) != 0)
        s->status = taut_read_failed(&s->failure);
    s->at = s->end;
    s->end_offset = place.offset;
    s->line = place.line;
    s->depth = 0;
}

taut_status taut_json_status(const taut_json_scanner *s, taut_error *error) {
    return s->status == TAUT_OK ? TAUT_OK : TAUT_FAIL(error, s->status, "%s", s->failure.message);
}

// Nothing is allocated while skipping, so there is nothing to close.
bool taut_is_json(const char *text) {
    taut_json_scanner s;
    taut_json_open_text(&s, text);
    if (!strchr("[{", skip_space(&s)) || !taut_json_next(&s))
        return false;
    taut_json_skip(&s);
    return !skip_space(&s) && s.status == TAUT_OK && !s.is_irregular && s.deepest <= 64 &&
           taut_is_utf8(text);
}
