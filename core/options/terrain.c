#include "options/terrain.h"

#include "options/messages.h"
#include "taut/array.h"
#include "taut/error.h"
#include "taut/text.h"

#include <math.h>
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

taut_status read_contour_levels(const arguments *args, taut_contour_options *options,
                                taut_error *error) {
    options->interval = args->interval;
    options->base = args->base;
    options->min_relief = args->min_relief;
    if (args->index_every)
        options->index_every = (uint32_t)args->index_every;
    if (args->levels && (args->interval != 0 || args->base != 0))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--levels lists every height; leave out --interval and --base, or it");
    return args->levels ? read_list(args->levels, options, error) : TAUT_OK;
}

bool asks_for_contours(const arguments *args) {
    return args->interval != 0 || args->base != 0 || args->levels || args->index_every ||
           args->min_relief > 0 || args->height_tolerance >= 0;
}

taut_status contour_request_read(const arguments *args, const char *const *paths, size_t count,
                                 bool warns, contour_request *request, taut_error *error) {
    *request = (contour_request){.options = taut_contour_defaults()};
    if (args->tolerance.given)
        request->options.tolerance = length_of(args->tolerance);
    request->options.height_tolerance = args->height_tolerance;
    TAUT_TRY(read_contour_levels(args, &request->options, error));
    taut_read_options reading = taut_read_defaults();
    reading.layer = args->layer;
    reading.warn = warns ? print_warning : NULL;
    TAUT_TRY(taut_terrain_open(paths, count, &reading, &request->terrain, error));
    if (!args->points)
        return TAUT_OK;
    TAUT_TRY(taut_map_read(args->points, &reading, &request->points, error));
    request->options.control_points = request->points;
    taut_crs crs = taut_terrain_crs(request->terrain);
    return taut_error_prefix(error, taut_map_reconcile(request->points, &crs, NULL, error),
                             args->points);
}

void contour_request_free(contour_request *request) {
    free((void *)request->options.levels);
    taut_terrain_free(request->terrain);
    taut_map_free(request->points);
}

void print_contour_choices(const arguments *args, const taut_contour_report *done) {
    const bool is_raw = done->tolerance.value == 0 || done->height_tolerance == 0;
    taut_error flags = {""};
    if (args->interval == 0 && !args->levels)
        taut_error_set(&flags, " --interval %s", taut_digits_of(done->interval).text);
    if (!is_raw && !args->tolerance.given && isfinite(done->tolerance.value))
        taut_error_set(&flags, "%s --tolerance %s%s", flags.message,
                       taut_digits_of(done->tolerance.value).text,
                       done->tolerance.on_ground ? "m" : "");
    if (!is_raw && args->height_tolerance < 0 && isfinite(done->height_tolerance))
        taut_error_set(&flags, "%s --height-tolerance %s", flags.message,
                       taut_digits_of(done->height_tolerance).text);
    if (*flags.message && done->lines)
        print_note(args, "Chose%s for heights from %g to %g.", flags.message, done->lowest,
                   done->highest);
}
