// Reads the value of each kind of option.
#include "options/options.h"
#include "options/suggest.h"
#include "taut/array.h"
#include "taut/error.h"
#include "taut/text.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

static bool is_in_doubt(const char *text, bool is_count) {
    double value;
    return !taut_parse_typed_number(text, is_count, &value) &&
           taut_parse_written_number(taut_skip_spaces(text), '.', &value);
}

// A space will do for a separator. With semicolons between them, the numbers may have decimal
// commas.
static bool read_list(const char *text, const char *separators, size_t count, number_list *list) {
    const bool has_semicolons = strchr(text, ';');
    for (size_t i = 0; i < count; i++) {
        text = has_semicolons ? taut_parse_typed_number(text, false, &list->values[i])
                              : taut_parse_number(taut_skip_spaces(text), &list->values[i]);
        if (!text)
            return false;
        const char *const end = text;
        text = taut_skip_spaces(text);
        if (i + 1 == count)
            break;
        if (*text && strchr(has_semicolons ? ";" : separators, *text))
            text++;
        else if (strchr(separators, 'x') && !strncmp(text, "\u00D7", 2))
            text += 2;
        else if (text == end)
            return false;
    }
    list->given = true;
    return !*text;
}

static bool is_whole(const option_spec *option) {
    return option->kind == OPTION_COUNT || option->kind == OPTION_BUDGET;
}

static bool is_in_range(const option_spec *option, double value) {
    return value >= option->low && value <= option->high &&
           (option->kind == OPTION_NUMBER || value == floor(value));
}

static bool read_view_length(const char *text, view_length *length) {
    taut_length plain;
    if (taut_parse_length(text, &plain)) {
        *length = (view_length){plain.value, plain.on_ground ? UNIT_METRES : UNIT_MAP};
        return true;
    }
    *length = (view_length){0, UNIT_PIXELS};
    text = taut_parse_typed_number(text, false, &length->value);
    static const char *const names[] = {"px", "pixel", "pixels"};
    for (size_t i = 0; text && i < TAUT_COUNT_OF(names); i++)
        if (!strncasecmp(text, names[i], strlen(names[i])) &&
            !*taut_skip_spaces(text + strlen(names[i])))
            return length->value >= 0;
    return false;
}

static bool read_share(const char *text, double *share) {
    text = taut_parse_typed_number(text, false, share);
    if (!text)
        return false;
    if (*text == '%')
        *share /= 100;
    return !*taut_skip_spaces(text + (*text == '%')) && *share >= 0 && *share <= 1;
}

// K, M, G and T are powers of 1024, and B or iB may follow. A bare number would be a guess.
static bool read_bytes(const char *text, size_t *bytes) {
    static const char prefixes[] = "KMGT";
    double value;
    text = taut_parse_typed_number(text, false, &value);
    if (!text)
        return false;
    const char *const prefix = *text ? strchr(prefixes, toupper((unsigned char)*text)) : NULL;
    if (!prefix || (text[1] && strcasecmp(text + 1, "B") != 0 && strcasecmp(text + 1, "iB") != 0))
        return false;
    value = ldexp(value, 10 * (int)(prefix - prefixes + 1));
    *bytes = value >= 1 && value < (double)(SIZE_MAX / 4) ? (size_t)value : 0;
    return *bytes;
}

static bool read_choice(const char *const *choices, const char *text, int32_t *choice,
                        taut_error *wanted) {
    taut_error_set(wanted, "one of");
    for (*choice = 0; choices[*choice]; ++*choice) {
        if (strcasecmp(text, choices[*choice]) == 0)
            return true;
        taut_error_set(wanted, "%s%s %s", wanted->message, *choice ? "," : "", choices[*choice]);
    }
    return false;
}

// Describes in `wanted` what would be right.
static bool read_value(const option_spec *option, const char *text, void *target,
                       taut_error *wanted) {
    number_list one = {0};
    const double *const v =
        option->kind >= OPTION_SIZE ? ((number_list *)target)->values : one.values;
    switch (option->kind) {
    case OPTION_FLAG:
        return *(bool *)target = true;
    case OPTION_TEXT:
        taut_error_set(wanted, "%s", option->placeholder);
        *(const char **)target = text;
        return *text;
    case OPTION_CHOICE:
        return read_choice(option->choices, text, target, wanted);
    case OPTION_COUNT:
    case OPTION_BUDGET:
    case OPTION_NUMBER:
        taut_error_set(wanted, "a %snumber from %.12g to %.12g", is_whole(option) ? "whole " : "",
                       option->low, option->high);
        text = taut_parse_typed_number(text, is_whole(option), one.values);
        if (!text || *text || !is_in_range(option, v[0]))
            return false;
        if (option->kind == OPTION_COUNT)
            *(uint32_t *)target = (uint32_t)v[0];
        else if (option->kind == OPTION_BUDGET)
            *(size_t *)target = (size_t)v[0];
        else
            *(double *)target = v[0];
        return true;
    case OPTION_SHARE:
        taut_error_set(wanted, "a share such as 10%% or 0.1");
        return read_share(text, target);
    case OPTION_BYTES:
        taut_error_set(wanted, "a size with its unit, such as 512M or 4G");
        return read_bytes(text, target);
    case OPTION_LENGTH:
        taut_error_set(wanted, "a length of 0 or more, such as 0.5, 50m or 2km");
        return taut_parse_length(text, target);
    case OPTION_VIEW_LENGTH:
        taut_error_set(wanted, "a length of 0 or more, such as 0.5, 2px, 50m or 2km");
        return read_view_length(text, target);
    case OPTION_SIZE:
        taut_error_set(wanted, "a size such as 1280x800, each side from %.0f to %.0f", option->low,
                       option->high);
        return read_list(text, "xX,", 2, target) && is_in_range(option, v[0]) &&
               is_in_range(option, v[1]);
    case OPTION_BOX:
        taut_error_set(wanted, "X0,Y0,X1,Y1 in map units, with X0 < X1 and Y0 < Y1");
        return read_list(text, ",", 4, target) && v[0] < v[2] && v[1] < v[3] &&
               v[2] - v[0] > 1e-25 && fabs(v[0]) + fabs(v[1]) + fabs(v[2]) + fabs(v[3]) < 1e30;
    case OPTION_CIRCLE:
        taut_error_set(wanted, "X,Y,R in pixels, with R above 0");
        return read_list(text, ",", 3, target) && v[2] > 0;
    }
    return false;
}

taut_status option_set(const option_spec *option, const char *text, command_line *line,
                       taut_error *error) {
    void *const target = (char *)line + option->offsets[line->common.command];
    taut_error wanted = {""};
    // Unlike a number, a file or a list of features that is overridden would be lost unseen.
    if (option->kind == OPTION_TEXT && *(const char **)target)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--%s is given twice; give it once, as --%s %s", option->name,
                         option->name, option->placeholder);
    if (read_value(option, text, target, &wanted))
        return TAUT_OK;
    if (option->kind >= OPTION_COUNT && option->kind < OPTION_SIZE &&
        is_in_doubt(text, is_whole(option)))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--%s: in \"%s\" the mark may be for decimals or for thousands; leave "
                         "thousands unmarked, and write decimals as 1.5",
                         option->name, text);
    suggestion guess = {.typed = text, .length = strlen(text)};
    for (size_t i = 0; option->kind == OPTION_CHOICE && option->choices[i]; i++)
        suggestion_offer(&guess, option->choices[i]);
    taut_error_set(error, "--%s takes %s, not \"%s\"", option->name, wanted.message, text);
    if (error && guess.best)
        taut_error_set(error, "%s; did you mean %s?", error->message, guess.best);
    return TAUT_ERROR_ARGUMENT;
}
