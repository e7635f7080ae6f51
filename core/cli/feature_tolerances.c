#include "cli/feature_tolerances.h"

#include "options/match.h"
#include "options/options.h"
#include "taut/array.h"
#include "taut/error.h"

#include <math.h>
#include <string.h>

// Values are written as on the command line. All must be in one kind of unit, which --tolerance or
// else the first of them sets.
static taut_status read_value(const char *text, bool *unit_is_set, taut_length *general,
                              double *value, taut_error *error) {
    length_argument length;
    if (!read_length(text, &length) || length.unit == UNIT_PIXELS)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "\"%s\" is not a tolerance; give 0 or more, such as 0.5, 50m or 2km, or leave it empty",
            text);
    *value = length.value;
    if (length.value == 0)
        return TAUT_OK;
    if (*unit_is_set && general->on_ground != (length.unit == UNIT_METRES))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "\"%s\" mixes metres with map units; give all tolerances a unit, or none",
                         text);
    general->on_ground = length.unit == UNIT_METRES;
    *unit_is_set = true;
    return TAUT_OK;
}

static taut_status read_field(const arguments *args, const inputs *in,
                              feature_tolerances *tolerances, taut_error *error) {
    bool has_field = false, unit_is_set = args->tolerance.given && args->tolerance.value > 0;
    for (size_t layer = 0, field; layer < in->map_count; layer++) {
        if (!find_field(in->maps[layer], args->tolerance_field, strlen(args->tolerance_field),
                        &field))
            continue;
        has_field = true;
        for (size_t feature = 0; feature < taut_map_feature_count(in->maps[layer]); feature++) {
            const char *const text = taut_map_value(in->maps[layer], feature, field);
            const taut_status status =
                text && *text ? read_value(text, &unit_is_set, &tolerances->general,
                                           &tolerances->by_layer[layer][feature], error)
                              : TAUT_OK;
            TAUT_TRY(taut_error_prefix(error, taut_error_at(error, status, "feature", feature),
                                       args->files[layer]));
        }
    }
    return has_field
               ? TAUT_OK
               : TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                           "--tolerance-field: no map has a field \"%s\"; `taut info` lists them",
                           args->tolerance_field);
}

static void lock(void *tolerances, size_t layer, size_t feature) {
    ((feature_tolerances *)tolerances)->by_layer[layer][feature] = 0;
}

taut_status feature_tolerances_read(const arguments *args, const inputs *in,
                                    feature_tolerances *tolerances, taut_error *error) {
    // With nothing but the field to go by, a feature with no value stays as it is.
    const double fallback =
        args->tolerance_field && args->keep < 0 && args->vertices < 0 ? 0 : INFINITY;
    *tolerances =
        (feature_tolerances){.general = args->tolerance.given ? length_of(args->tolerance)
                                                              : (taut_length){fallback, false}};
    if (!args->tolerance_field && !args->lock)
        return TAUT_OK;
    tolerances->by_layer = taut_allocate(in->map_count, sizeof *tolerances->by_layer);
    if (!tolerances->by_layer)
        return taut_out_of_memory(error);
    for (; tolerances->layer_count < in->map_count; tolerances->layer_count++) {
        const size_t count = taut_map_feature_count(in->maps[tolerances->layer_count]);
        double *const values = tolerances->by_layer[tolerances->layer_count] =
            taut_allocate(count, sizeof *values);
        if (!values)
            return taut_out_of_memory(error);
        for (size_t feature = 0; feature < count; feature++)
            values[feature] = NAN;
    }
    if (args->tolerance_field)
        TAUT_TRY(read_field(args, in, tolerances, error));
    return args->lock ? match_features(in, "--lock", args->lock, lock, tolerances, error) : TAUT_OK;
}

void feature_tolerances_free(feature_tolerances *tolerances) {
    taut_free_all((void *const *)tolerances->by_layer, tolerances->layer_count);
    free((void *)tolerances->by_layer);
}
