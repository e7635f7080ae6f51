// Numbers as people and spreadsheets write them.
#include "base/array.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

static const char DIGITS[] = "0123456789";

static size_t length_of_one(const char *text, const char *const *choices, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (*text == *choices[i] && !strncmp(text, choices[i], strlen(choices[i])))
            return strlen(choices[i]);
    return 0;
}

static size_t space_length(const char *text) {
    static const char *const spaces[] = {" ",      "\t",     "\u00A0", "\u2009",
                                         "\u202F", "\u3000", "\u200B", "\uFEFF"};
    return length_of_one(text, spaces, TAUT_COUNT_OF(spaces));
}

const char *taut_skip_spaces(const char *text) {
    while (space_length(text))
        text += space_length(text);
    return text;
}

// Of a separator that exactly three digits follow; or 0.
static size_t separator_length(const char *text, char mark) {
    const char *const separators[] = {mark == '.' ? "," : ".", "'", "\u2019", "_"};
    const size_t length =
        space_length(text) + length_of_one(text, separators, TAUT_COUNT_OF(separators));
    return length && strspn(text + length, DIGITS) == 3 ? length : 0;
}

const char *taut_parse_written_number(const char *text, char mark, double *value) {
    static const char *const minuses[] = {"-", "\u2212", "\u2013"};
    char plain[400] = "-";
    const size_t sign = length_of_one(text, minuses, TAUT_COUNT_OF(minuses));
    size_t length = sign > 0;
    text += sign ? sign : *text == '+';
    const size_t first = strspn(text, DIGITS);
    const bool may_group = first >= 1 && first <= 3 && *text != '0';
    for (; *text >= '0' && *text <= '9' && length < sizeof plain / 2;) {
        plain[length++] = *text++;
        text += may_group ? separator_length(text, mark) : 0;
    }
    // From here on each character is kept, so that the two texts end alike.
    const size_t whole = length;
    if (*text == mark)
        plain[length++] = '.';
    const char *const tail = text + (length - whole);
    const size_t tail_length = strspn(tail, "0123456789eE+-");
    if (tail_length >= sizeof plain - length || (length == (sign > 0) && !first))
        return NULL;
    memcpy(plain + length, tail, tail_length);
    plain[length + tail_length] = '\0';
    const char *const rest = taut_parse_number(plain, value);
    return rest ? text + (rest - (plain + whole)) : NULL;
}

const char *taut_parse_typed_number(const char *text, bool is_count, double *value) {
    double other = 0;
    text = taut_skip_spaces(text);
    const char *const by_dot = taut_parse_written_number(text, '.', value),
                      *const by_comma = taut_parse_written_number(text, ',', &other);
    if (by_comma && (!by_dot || by_comma > by_dot)) {
        *value = other;
        return taut_skip_spaces(by_comma);
    }
    const bool is_either = by_dot && by_dot == by_comma && other != *value &&
                           memchr(text, is_count ? '.' : ',', (size_t)(by_dot - text));
    return by_dot && !is_either ? taut_skip_spaces(by_dot) : NULL;
}

bool taut_parse_length(const char *text, taut_length *length) {
    static const struct {
        const char *names;
        taut_length one;
    } units[] = {{"  ", {1, false}},
                 {" mm ", {0.001, true}},
                 {" cm ", {0.01, true}},
                 {" m metre metres meter meters ", {1, true}},
                 {" km kilometre kilometres kilometer kilometers ", {1000, true}},
                 {" ft foot feet ", {0.3048, true}},
                 {" mi mile miles ", {1609.344, true}}};
    double value;
    char word[16] = " ";
    text = taut_parse_typed_number(text, false, &value);
    size_t size = 1;
    for (; text && (*text | ' ') >= 'a' && (*text | ' ') <= 'z' && size < sizeof word - 2; text++)
        word[size++] = (char)(*text | ' '); // In lower case, whatever the locale.
    word[size] = ' ';
    if (!text || *taut_skip_spaces(text) || value < 0)
        return false;
    for (size_t i = 0; i < TAUT_COUNT_OF(units); i++)
        if (strstr(units[i].names, word)) {
            *length = (taut_length){value * units[i].one.value, units[i].one.on_ground};
            return isfinite(length->value);
        }
    return false;
}
