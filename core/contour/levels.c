#include "contour/levels.h"

#include "base/array.h"
#include "taut/error.h"

#include <string.h>

enum { USUAL_LEVELS = 50 }; // At most, with an interval that was picked.

// Drops the noise of binary arithmetic, so that 3 x 0.1 is 0.3.
static double as_decimal(double value, double magnitude) {
    const double decimals = 14 - ceil(log10(magnitude));
    return decimals >= 0 && decimals <= 22
               ? round(value * pow(10, decimals)) / pow(10, decimals) + 0
               : value;
}

// 1, 2 or 5 times a power of ten.
static double round_interval(double range) {
    if (!(range > 0))
        return 1;
    const double least = range / USUAL_LEVELS, power = pow(10, floor(log10(least)));
    const double multiple = least <= power       ? 1
                            : least <= 2 * power ? 2
                            : least <= 5 * power ? 5
                                                 : 10;
    return as_decimal(multiple * power, power);
}

static taut_status list_multiples(const taut_contour_options *options, double lowest,
                                  double highest, taut_levels *levels, taut_error *error) {
    const double interval = options->interval > 0 ? options->interval : levels->interval;
    const double first = floor((lowest - options->base) / interval),
                 last = ceil((highest - options->base) / interval);
    levels->interval = interval;
    if (isnan(lowest))
        return TAUT_OK;
    if (last - first > TAUT_MAX_LEVELS)
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "heights from %g to %g need %.0f levels at an interval of %g, and the limit "
            "is %d; raise `interval`, or if one of those heights means nodata, "
            "declare it with gdal_edit.py -a_nodata",
            lowest, highest, last - first, interval, TAUT_MAX_LEVELS);
    if (fabs(first) > 1e14)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the base is too many intervals from its heights; give a `base` near %g",
                         lowest);
    levels->first_number = (int64_t)first;
    levels->heights = taut_allocate((size_t)(last - first) + 1, sizeof *levels->heights);
    for (; levels->heights && first + levels->count <= last; levels->count++) {
        const double offset = (first + levels->count) * interval;
        levels->heights[levels->count] =
            as_decimal(options->base + offset, fabs(options->base) + fabs(offset) + interval);
    }
    return levels->heights ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status copy_list(const taut_contour_options *options, taut_levels *levels,
                             taut_error *error) {
    double *const heights = levels->heights = taut_allocate(options->level_count, sizeof *heights);
    if (!heights)
        return taut_out_of_memory(error);
    memcpy(heights, options->levels, options->level_count * sizeof *heights);
    taut_doubles_sort(heights, options->level_count);
    for (size_t i = 0; i < options->level_count; i++) {
        const double gap = i ? heights[i] - heights[levels->count - 1] : INFINITY;
        if (gap > 0 && i && (levels->count == 1 || gap < levels->interval))
            levels->interval = as_decimal(gap, fabs(heights[i]) + gap);
        if (gap > 0)
            heights[levels->count++] = heights[i] + 0;
    }
    return TAUT_OK;
}

static taut_status keep_those_within(double lowest, double highest, taut_levels *levels,
                                     taut_error *error) {
    const uint32_t listed = levels->count;
    levels->count = 0;
    levels->steps = taut_allocate(listed + (size_t)2, sizeof *levels->steps);
    if (!levels->steps)
        return taut_out_of_memory(error);
    levels->steps[0] = -INFINITY;
    for (uint32_t i = 0; i < listed; i++) {
        const float step = (float)levels->heights[i];
        levels->first_number += step < lowest;
        if (!(step >= lowest && step <= highest))
            continue;
        if (step == levels->steps[levels->count])
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "heights near %g have about 7 digits, which cannot tell levels %g "
                             "apart; use fewer levels",
                             step, levels->interval);
        levels->heights[levels->count++] = levels->heights[i];
        levels->steps[levels->count] = step;
    }
    levels->steps[levels->count + 1] = INFINITY;
    levels->per_height =
        levels->count > 1
            ? (levels->count - 1) / ((double)levels->steps[levels->count] - levels->steps[1])
            : 1;
    return TAUT_OK;
}

taut_status taut_levels_choose(const taut_contour_options *options, double lowest, double highest,
                               taut_levels *levels, taut_error *error) {
    *levels = (taut_levels){.interval = round_interval(highest - lowest)};
    TAUT_TRY(options->level_count ? copy_list(options, levels, error)
                                  : list_multiples(options, lowest, highest, levels, error));
    return keep_those_within(lowest, highest, levels, error);
}

void taut_levels_free(taut_levels *levels) {
    TAUT_FREE(levels->heights, levels->steps);
}

uint32_t taut_levels_search(const taut_levels *levels, float z) {
    uint32_t low = 0, high = levels->count;
    while (low < high) {
        const uint32_t middle = high - (high - low) / 2;
        if (levels->steps[middle] <= z)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}
