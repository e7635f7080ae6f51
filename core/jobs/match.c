// Finds fields and features by what a person typed, in any letter case.
#include "taut/error.h"
#include "taut/inputs.h"
#include "taut/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

// Numbers match by value, as a table may store 7 as 7.000.
static bool is_same(const char *value, const char *wanted, size_t length) {
    double a, b;
    const char *const after_a = taut_parse_number(value, &a), *const after_b =
                                                                  taut_parse_number(wanted, &b);
    if (after_a && !*after_a && after_b == wanted + length)
        return a == b;
    return strlen(value) == length && strncasecmp(value, wanted, length) == 0;
}

// A name with a comma in it matches as a whole.
static bool is_listed(const char *value, const char *list) {
    if (is_same(value, list, strlen(list)))
        return true;
    for (size_t length; *list; list += length + (list[length] == ',')) {
        list += strspn(list, " ");
        length = strcspn(list, ",");
        if (is_same(value, list, length))
            return true;
    }
    return false;
}

bool taut_map_find_field(const taut_map *map, const char *name, size_t length, size_t *field) {
    for (*field = 0; *field < taut_map_field_count(map); ++*field) {
        const char *const own = taut_map_field(map, *field).name;
        if (strlen(own) == length && strncasecmp(own, name, length) == 0)
            return true;
    }
    return false;
}

// #MAP=FEATURE, both from 1, names a feature that has no telling attribute.
static taut_status match_number(const taut_inputs *inputs, const char *option, const char *query,
                                taut_feature_fn *found, void *context, taut_error *error) {
    char *end;
    const size_t layer = strtoul(query + 1, &end, 10) - 1,
                 feature = *end == '=' ? strtoul(end + 1, &end, 10) - 1 : SIZE_MAX;
    if (*end || layer >= inputs->map_count ||
        feature >= taut_map_feature_count(inputs->maps[layer]))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: there is no %s; give #FILE=FEATURE, both counted from 1", option,
                         query);
    found(context, layer, feature);
    return TAUT_OK;
}

taut_status taut_inputs_match(const taut_inputs *inputs, const char *option, const char *query,
                              taut_feature_fn *found, void *context, taut_error *error) {
    const size_t name_length = strcspn(query, "=");
    if (!query[name_length])
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s takes a field and values, such as name=Texas,Ohio, not \"%s\"", option,
                         query);
    if (*query == '#')
        return match_number(inputs, option, query, found, context, error);
    bool has_field = false, has_match = false;
    for (size_t layer = 0, field; layer < inputs->map_count; layer++) {
        if (!taut_map_find_field(inputs->maps[layer], query, name_length, &field))
            continue;
        has_field = true;
        for (size_t feature = 0; feature < taut_map_feature_count(inputs->maps[layer]); feature++) {
            const char *const value = taut_map_value(inputs->maps[layer], feature, field);
            if (value && is_listed(value, query + name_length + 1)) {
                found(context, layer, feature);
                has_match = true;
            }
        }
    }
    if (!has_field)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: no map has a field \"%.*s\"; `taut info` lists them", option,
                         (int)name_length, query);
    return has_match ? TAUT_OK
                     : TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                                 "%s: no feature has %s; check the spelling", option, query);
}
