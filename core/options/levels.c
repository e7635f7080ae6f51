#include "options/levels.h"

#include "taut/array.h"
#include "taut/error.h"
#include "taut/text.h"

#include <string.h>

static taut_status read_list(const char *text, taut_contour_options *options, taut_error *error) {
    static const char separators[] = ",; ";
    double *const levels = taut_allocate(strlen(text), sizeof *levels);
    options->levels = levels;
    if (!levels)
        return taut_out_of_memory(error);
    const char *next = text + strspn(text, separators);
    do {
        next = taut_parse_number(next, &levels[options->level_count++]);
        if (!next || !strchr(separators, *next))
            return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                             "--levels takes heights such as 0,10,25.5, not \"%s\"", text);
        next += strspn(next, separators);
    } while (*next);
    return TAUT_OK;
}

taut_status read_contour_levels(const level_arguments *levels, taut_contour_options *options,
                                taut_error *error) {
    options->interval = levels->interval;
    options->base = levels->base;
    options->min_relief = levels->min_relief;
    if (levels->index_every)
        options->index_every = levels->index_every;
    if (levels->list && (levels->interval != 0 || levels->base != 0))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--levels lists every height; leave out --interval and --base, or it");
    return levels->list ? read_list(levels->list, options, error) : TAUT_OK;
}
