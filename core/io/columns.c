#include "io/columns.h"

#include "base/text.h"
#include "io/dates.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <strings.h>

bool taut_columns_have_name(const taut_columns *columns, const char *name, bool ignore_case) {
    for (size_t i = 0; i < columns->count; i++) {
        const char *const other = columns->items[i].field.name;
        if (other && (ignore_case ? strcasecmp(name, other) : strcmp(name, other)) == 0)
            return true;
    }
    return false;
}

// Shortens the name, and numbers it until it is free. NULL when memory runs out.
static char *new_name(const taut_columns *columns, const char *wanted, taut_column_rules rules,
                      uint32_t *last_number) {
    const char *const stem = *wanted ? wanted : "field";
    for (char suffix[16] = "";; snprintf(suffix, sizeof suffix, "_%u", ++*last_number)) {
        const size_t room = rules.name_limit ? rules.name_limit - strlen(suffix) : SIZE_MAX;
        char *const name = taut_format("%.*s%s", (int)taut_utf8_prefix(stem, room), stem, suffix);
        if (!name || !taut_columns_have_name(columns, name, rules.ignores_case))
            return name;
        free(name);
    }
}

// Names that can stay go first, so that no new name displaces one.
static bool choose_names(const taut_map *map, taut_column_rules rules, const taut_output *output,
                         taut_columns *columns) {
    for (size_t i = 0; i < columns->count; i++) {
        const char *const name = map->fields.items[i].name;
        const bool can_stay = *name && (!rules.name_limit || strlen(name) <= rules.name_limit) &&
                              !taut_columns_have_name(columns, name, rules.ignores_case);
        if (can_stay && !(columns->items[i].field.name = strdup(name)))
            return false;
    }
    uint32_t last_number = 0;
    for (size_t i = 0; i < columns->count; i++) {
        taut_field *const field = &columns->items[i].field;
        if (field->name)
            continue;
        field->name = new_name(columns, map->fields.items[i].name, rules, &last_number);
        if (!field->name)
            return false;
        taut_output_warn(output, "the field \"%s\" becomes \"%s\", since %s needs distinct%s names",
                         map->fields.items[i].name, field->name, output->format,
                         rules.name_limit ? ", short" : "");
    }
    return true;
}

static bool is_integer(const char *value, bool is_binary) {
    if (!*value || value[taut_integer_length(value)])
        return false;
    errno = 0;
    (void)strtoll(value, NULL, 10);
    return !is_binary || errno != ERANGE;
}

// Long fractions are only a double printed in full, but a long whole number is usually an
// identifier, of which every digit counts.
static bool is_real(const char *value, bool is_binary) {
    double number;
    const char *const rest = taut_parse_number(value, &number);
    if (!rest || *rest)
        return false;
    if (!is_binary || fabs(number) < 0x1p53 || value[taut_integer_length(value)])
        return true;
    char digits[320];
    snprintf(digits, sizeof digits, "%.0f", number);
    return !strcmp(digits, value);
}

static bool suits(taut_field_type type, const char *value, bool is_binary) {
    switch (type) {
    case TAUT_FIELD_INTEGER:
        return is_integer(value, is_binary);
    case TAUT_FIELD_REAL:
        return is_real(value, is_binary);
    case TAUT_FIELD_BOOLEAN:
        return !strcmp(value, "true") || !strcmp(value, "false");
    case TAUT_FIELD_DATE:
        return taut_is_date(value);
    case TAUT_FIELD_DATETIME:
        return taut_is_date(value) || taut_is_datetime(value, is_binary ? 3 : SIZE_MAX);
    default:
        return true;
    }
}

static void become_text(taut_column *column, const char *value, uint64_t feature,
                        const taut_output *output) {
    column->field = (taut_field){.name = column->field.name, .type = TAUT_FIELD_TEXT};
    taut_output_warn(output,
                     "the field \"%s\" becomes text, since its type cannot hold \"%.*s\" of "
                     "feature %" PRIu64,
                     column->field.name, (int)taut_utf8_prefix(value, 40), value, feature + 1);
}

static int32_t decimals_of(const char *value) {
    const char *const dot = strchr(value, '.'), *const exponent = strpbrk(value, "eE");
    const double decimals = (dot ? (double)strspn(dot + 1, "0123456789") : 0) -
                            (exponent ? strtod(exponent + 1, NULL) : 0);
    return (int32_t)fmax(0, fmin(decimals, 30));
}

// False when memory runs out.
static bool fit_value(taut_column *column, const char *value, uint64_t feature, bool is_binary,
                      const taut_output *output) {
    enum { ALWAYS_EXACT = 15 }; // Digits that any double holds.
    const size_t length = strlen(value);
    column->longest = length > column->longest ? length : column->longest;
    if (!suits(column->field.type, value, is_binary)) {
        if (column->field.type != TAUT_FIELD_INTEGER || !is_real(value, is_binary))
            become_text(column, value, feature, output);
        else if (column->inexact)
            become_text(column, column->inexact, column->inexact_feature, output);
        else
            column->field.type = TAUT_FIELD_REAL;
    }
    if (column->field.type == TAUT_FIELD_REAL && !is_binary) {
        const int32_t decimals = decimals_of(value);
        column->decimals = decimals > column->decimals ? decimals : column->decimals;
    }
    if (column->field.type != TAUT_FIELD_INTEGER || length <= ALWAYS_EXACT || column->inexact ||
        is_real(value, is_binary))
        return true;
    column->inexact_feature = feature;
    return (column->inexact = strdup(value));
}

taut_status taut_columns_fit(taut_columns *columns, const taut_map *batch, uint64_t first_feature,
                             const taut_output *output, taut_error *error) {
    for (size_t feature = 0; feature < batch->features.count; feature++) {
        taut_map_values(batch, feature, columns->values);
        for (size_t i = 0; i < columns->count; i++)
            if (columns->values[i] &&
                !fit_value(&columns->items[i], columns->values[i], first_feature + feature,
                           columns->is_binary, output))
                return taut_out_of_memory(error);
    }
    return TAUT_OK;
}

taut_status taut_columns_plan(const taut_map *map, taut_column_rules rules,
                              const taut_output *output, taut_columns *columns, taut_error *error) {
    *columns =
        (taut_columns){taut_allocate(map->fields.count, sizeof *columns->items), 0, rules.is_binary,
                       taut_allocate(map->fields.count, sizeof *columns->values)};
    if (!columns->items || !columns->values)
        return taut_out_of_memory(error);
    for (; columns->count < map->fields.count; columns->count++) {
        columns->items[columns->count].field = map->fields.items[columns->count];
        columns->items[columns->count].field.name = NULL;
    }
    return choose_names(map, rules, output, columns) ? TAUT_OK : taut_out_of_memory(error);
}

void taut_columns_free(taut_columns *columns) {
    for (size_t i = 0; i < columns->count; i++) {
        free((char *)columns->items[i].field.name);
        free(columns->items[i].inexact);
    }
    free(columns->items);
    free((void *)columns->values);
}
