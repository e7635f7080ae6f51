// Dates and times in the forms of ISO 8601 that all the formats share.
#ifndef TAUT_IO_DATES_H
#define TAUT_IO_DATES_H

#include "map/map.h"

enum { TAUT_DATE_LENGTH = 10 };

// "2024-02-29"
bool taut_is_date(const char *value);

// "2024-02-29T12:00:00", then optionally at most `decimals` of a second, and "Z" or "+01:00".
bool taut_is_datetime(const char *value, size_t decimals);

// "2024-02-29T00:00:00"
bool taut_is_midnight(const char *value);

// For a format with times but no dates. A field of times that is declared as wide as a date, and
// has only midnights, becomes one of dates. `has_times` is true for each field with any other
// value.
void taut_map_restore_dates(taut_map *map, const bool *has_times);

#endif
