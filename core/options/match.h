// Finds fields and features by what the user typed, in any letter case.
#ifndef TAUT_OPTIONS_MATCH_H
#define TAUT_OPTIONS_MATCH_H

#include "options/inputs.h"

bool find_field(const taut_map *map, const char *name, size_t length, size_t *field);

typedef void match_fn(void *context, size_t layer, size_t feature);

// Reports each feature that matches FIELD=A,B,... It is an error of `option` if none does.
taut_status match_features(const inputs *in, const char *option, const char *query, match_fn *found,
                           void *context, taut_error *error);

#endif
