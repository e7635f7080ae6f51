#include "jobs/simplify/feature_tolerances.h"

#include "taut/array.h"
#include "taut/error.h"
#include "taut/text.h"

#include <math.h>
#include <string.h>

// All values must be in one kind of unit, which the general tolerance or else the first of them
// sets.
static taut_status read_value(const char *text, bool *unit_is_set, taut_length *general,
                              double *value, taut_error *error) {
    taut_length length;
    if (!taut_parse_length(text, &length))
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "\"%s\" is not a tolerance; give 0 or more, such as 0.5, 50m or 2km, or leave it empty",
            text);
    *value = length.value;
    if (length.value == 0)
        return TAUT_OK;
    if (*unit_is_set && general->on_ground != length.on_ground)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "\"%s\" mixes metres with map units; give all tolerances a unit, or none",
                         text);
    general->on_ground = length.on_ground;
    *unit_is_set = true;
    return TAUT_OK;
}

static taut_status read_field(const taut_job *job, const taut_inputs *inputs, const char *name,
                              taut_length *general, double *const *by_map, taut_error *error) {
    bool has_field = false, unit_is_set = isfinite(general->value) && general->value > 0;
    for (size_t i = 0, field; i < inputs->map_count; i++) {
        if (!taut_map_find_field(inputs->maps[i], name, strlen(name), &field))
            continue;
        has_field = true;
        for (size_t feature = 0; feature < taut_map_feature_count(inputs->maps[i]); feature++) {
            const char *const text = taut_map_value(inputs->maps[i], feature, field);
            const taut_status status =
                text && *text ? read_value(text, &unit_is_set, general, &by_map[i][feature], error)
                              : TAUT_OK;
            TAUT_TRY(taut_error_prefix(error, taut_error_at(error, status, "feature", feature),
                                       job->inputs[i]));
        }
    }
    if (has_field)
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "`tolerance_field`: no map has a field \"%s\"; `taut info` lists them", name);
}

static void lock(void *tolerances, size_t map, size_t feature) {
    ((taut_feature_tolerances *)tolerances)->by_map[map][feature] = 0;
}

static bool start_with_no_values(const taut_inputs *inputs, taut_feature_tolerances *tolerances) {
    tolerances->by_map = taut_allocate(inputs->map_count, sizeof *tolerances->by_map);
    for (size_t i = 0; tolerances->by_map && i < inputs->map_count; i++) {
        const size_t count = taut_map_feature_count(inputs->maps[i]);
        double *const values = taut_allocate(count, sizeof *values);
        if (!values)
            return false;
        tolerances->by_map[tolerances->map_count++] = values;
        for (size_t feature = 0; feature < count; feature++)
            values[feature] = NAN;
    }
    return tolerances->by_map;
}

taut_status taut_feature_tolerances_read(const taut_job *job, const taut_inputs *inputs,
                                         taut_simplify_files_options *options,
                                         taut_feature_tolerances *tolerances, taut_error *error) {
    taut_simplify_options *const o = &options->simplify;
    if ((options->tolerance_field || options->lock) && !start_with_no_values(inputs, tolerances))
        return taut_out_of_memory(error);
    o->feature_tolerances = (const double *const *)tolerances->by_map;
    if (options->tolerance_field) {
        if (o->tolerance.value == INFINITY && o->keep < 0 && o->vertices == TAUT_NO_BUDGET)
            o->tolerance.value = 0;
        TAUT_TRY(read_field(job, inputs, options->tolerance_field, &o->tolerance,
                            tolerances->by_map, error));
    }
    return options->lock
               ? taut_inputs_match(inputs, "`lock`", options->lock, lock, tolerances, error)
               : TAUT_OK;
}

void taut_feature_tolerances_free(taut_feature_tolerances *tolerances) {
    taut_free_all((void *const *)tolerances->by_map, tolerances->map_count);
    taut_free((void *)tolerances->by_map);
}
