#include "io/json/value.h"

#include "base/text.h"

#include <math.h>

static void add_text(taut_bytes *out, const char *text) {
    taut_bytes_add(out, text, strlen(text));
}

static void add_quoted(taut_bytes *out, const char *text, bool is_compact) {
    static const char meanings[] = "\"\\/\b\f\n\r\t", letters[] = "\"\\/bfnrt";
    add_text(out, "\"");
    for (; *text; text++) {
        const char *const meaning = strchr(meanings, *text);
        char piece[8] = {*text};
        if (meaning && (!is_compact || *text == '"' || *text == '\\'))
            snprintf(piece, sizeof piece, "\\%c", letters[meaning - meanings]);
        else if ((uint8_t)*text < ' ' || *text == 0x7F)
            snprintf(piece, sizeof piece, "\\u%04x", (unsigned)*text);
        add_text(out, piece);
    }
    add_text(out, "\"");
}

// An integer keeps every digit, however many it has.
static void add_number(const taut_json_scanner *s, bool marks_reals, taut_bytes *out) {
    if (s->kind == TAUT_JSON_INTEGER && s->text[*s->text == '-'] != '0') {
        taut_bytes_add(out, s->text, s->length);
        return;
    }
    const taut_digits digits = taut_digits_of(taut_json_number(s));
    add_text(out, digits.text);
    if (marks_reals && s->kind == TAUT_JSON_REAL && !digits.text[taut_integer_length(digits.text)])
        add_text(out, ".0");
}

static bool is_unbounded(const taut_json_scanner *s) {
    return taut_json_is_number(s) && !isfinite(taut_json_number(s));
}

// The scanner limits how deep this recurses.
static taut_value_type add_json(taut_json_scanner *s, bool is_compact, taut_bytes *out) {
    if (s->kind == TAUT_JSON_STRING)
        add_quoted(out, s->text, is_compact);
    else if (is_compact && is_unbounded(s))
        add_text(out, "null");
    else if (taut_json_is_number(s) && !is_unbounded(s))
        add_number(s, !is_compact, out);
    else if (s->kind < TAUT_JSON_ARRAY)
        taut_bytes_add(out, s->text, s->length);
    if (s->kind < TAUT_JSON_ARRAY)
        return s->kind == TAUT_JSON_STRING    ? TAUT_VALUE_TEXT
               : taut_json_is_number(s)       ? TAUT_VALUE_REAL
               : s->kind == TAUT_JSON_BOOLEAN ? TAUT_VALUE_BOOLEAN
                                              : TAUT_VALUE_JSON;
    const bool is_object = s->kind == TAUT_JSON_OBJECT;
    const char *const space = is_compact ? "" : " ";
    taut_value_type items = TAUT_VALUE_NULL;
    add_text(out, is_object ? "{" : "[");
    while (taut_json_next(s)) {
        add_text(out, items == TAUT_VALUE_NULL ? "" : ",");
        add_text(out, space);
        if (is_object) {
            add_quoted(out, s->key, is_compact);
            add_text(out, ": ");
        }
        const taut_value_type item = add_json(s, is_compact, out);
        items = items == TAUT_VALUE_NULL || items == item ? item : TAUT_VALUE_JSON;
    }
    add_text(out, space);
    add_text(out, is_object ? "}" : "]");
    if (is_object || items > TAUT_VALUE_TEXT)
        return TAUT_VALUE_JSON;
    return items == TAUT_VALUE_NULL ? TAUT_VALUE_EMPTY_LIST : TAUT_VALUE_LIST;
}

void taut_json_store_value(taut_json_scanner *s, taut_bytes *out) {
    static const taut_value_type types[] = {TAUT_VALUE_NULL, TAUT_VALUE_BOOLEAN, TAUT_VALUE_INTEGER,
                                            TAUT_VALUE_REAL, TAUT_VALUE_TEXT};
    const size_t start = out->count;
    const bool is_nested = s->kind >= TAUT_JSON_ARRAY;
    taut_bytes_add_integer(out, is_nested ? 0 : types[s->kind], 1);
    if (is_nested)
        taut_bytes_set(out, start, add_json(s, false, out), 1);
    else if (s->kind == TAUT_JSON_REAL && is_unbounded(s))
        add_text(out, *s->text == 'N' ? "nan" : *s->text == '-' ? "-inf" : "inf");
    else if (taut_json_is_number(s))
        add_number(s, false, out);
    else
        taut_bytes_add(out, s->text, s->length);
    taut_bytes_add(out, "", 1);
}

taut_value_type taut_value_type_widen(taut_value_type field, taut_value_type value) {
    if (value == TAUT_VALUE_EMPTY_LIST)
        value = field == TAUT_VALUE_LIST ? TAUT_VALUE_LIST : TAUT_VALUE_JSON;
    return field == TAUT_VALUE_TEXT || field > value ? field : value;
}

void taut_json_format_value(const uint8_t *stored, taut_value_type field, taut_bytes *out) {
    const char *const text = (const char *)stored + 1;
    if (*stored == TAUT_VALUE_BOOLEAN &&
        (field == TAUT_VALUE_INTEGER || field == TAUT_VALUE_REAL)) {
        add_text(out, *text == 't' ? "1" : "0");
    } else if (*stored < TAUT_VALUE_TEXT && field == TAUT_VALUE_LIST) {
        add_text(out, "[");
        add_text(out, text);
        add_text(out, "]");
    } else if (*stored > TAUT_VALUE_TEXT && field == TAUT_VALUE_LIST) {
        taut_json_scanner s;
        taut_json_open_text(&s, text);
        if (taut_json_next(&s))
            add_json(&s, true, out);
        out->failed |= s.status != TAUT_OK;
        taut_json_close(&s);
    } else {
        add_text(out, text);
        if (*stored == TAUT_VALUE_REAL && field > TAUT_VALUE_REAL &&
            !text[taut_integer_length(text)])
            add_text(out, ".0");
    }
    taut_bytes_add(out, "", 1);
}
