#include "io/dates.h"

#include <string.h>

// In the pattern, a digit stands for any digit up to it.
static bool starts_like(const char *value, const char *pattern) {
    for (; *pattern; pattern++, value++)
        if (*pattern >= '0' && *pattern <= '9' ? *value < '0' || *value > *pattern
                                               : *value != *pattern)
            return false;
    return true;
}

static bool starts_with_date(const char *value) {
    if (!starts_like(value, "9999-19-39"))
        return false;
    const int64_t month = strtol(value + 5, NULL, 10), day = strtol(value + 8, NULL, 10);
    return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

bool taut_is_date(const char *value) {
    return starts_with_date(value) && !value[10];
}

bool taut_is_datetime(const char *value, size_t decimals) {
    if (!starts_with_date(value) || !starts_like(value + 10, "T29:59:59") ||
        strtol(value + 11, NULL, 10) > 23)
        return false;
    const char *zone = value + 19;
    if (*zone == '.') {
        const size_t count = strspn(zone + 1, "0123456789");
        if (!count || count > decimals)
            return false;
        zone += 1 + count;
    }
    return !*zone || !strcmp(zone, "Z") ||
           ((*zone == '+' || *zone == '-') && starts_like(zone + 1, "19:59") && !zone[6]);
}

bool taut_is_midnight(const char *value) {
    return starts_with_date(value) && !strcmp(value + TAUT_DATE_LENGTH, "T00:00:00");
}

void taut_map_restore_dates(taut_map *map, const bool *has_times) {
    for (size_t i = 0; i < map->fields.count; i++) {
        taut_field *const field = &map->fields.items[i];
        if (field->type != TAUT_FIELD_DATETIME || field->width != TAUT_DATE_LENGTH || has_times[i])
            continue;
        *field = (taut_field){.name = field->name, .type = TAUT_FIELD_DATE};
        taut_map_shorten_values(map, i, TAUT_DATE_LENGTH);
    }
}
