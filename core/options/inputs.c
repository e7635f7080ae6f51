#include "options/inputs.h"

#include "options/messages.h"
#include "taut/array.h"
#include "taut/box.h"
#include "taut/text.h"

#include <limits.h>
#include <sys/stat.h>

// Many tools write any longitude and latitude as GeoJSON, which then counts as WGS 84, so a check
// does not trust a difference of datum.
static bool is_exempt(const arguments *args, const taut_map *map, taut_crs common) {
    return args->command == COMMAND_CHECK && common.lonlat && taut_map_crs(map).lonlat;
}

taut_status inputs_reconcile(const arguments *args, const inputs *in, const char *const *paths,
                             taut_crs *common, taut_error *error) {
    const char *first = NULL; // The name of the map that gave the system.
    *common = (taut_crs){0};
    if (args->crs && draws(args->command) && in->map_count)
        TAUT_TRY(taut_error_prefix(error, taut_map_reproject(*in->maps, args->crs, error), *paths));
    for (size_t i = 0; i < in->map_count; i++) {
        bool moved = false;
        if (!is_exempt(args, in->maps[i], *common))
            TAUT_TRY(taut_error_prefix(
                error, taut_map_reconcile(in->maps[i], common, &moved, error), paths[i]));
        if (moved && !draws(args->command))
            taut_warn(print_warning, NULL, "%s: it is reprojected to %s, the system of %s",
                      paths[i], common->name, first);
        if (!first && common->wkt)
            first = taut_map_name(in->maps[i]);
    }
    taut_crs of_maps = *common; // Control points never give the maps a system.
    return in->points
               ? taut_error_prefix(error, taut_map_reconcile(in->points, &of_maps, NULL, error),
                                   args->points)
               : TAUT_OK;
}

// Most often they are in other units, or have x and y the wrong way round.
static void warn_of_stray_points(const arguments *args, const inputs *in) {
    const taut_box points = taut_map_bounds(in->points);
    taut_box maps = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < in->map_count; i++)
        maps = taut_box_join(maps, taut_map_bounds(in->maps[i]));
    if (!taut_box_is_empty(points) && !taut_box_is_empty(maps) &&
        !taut_box_overlaps(points, taut_box_pad(maps, taut_box_longer_side(maps))))
        taut_warn(
            print_warning, NULL,
            "%s: all its points lie far off the map; check their coordinate system, and which "
            "column is x",
            args->points);
}

taut_read_options read_options_for(const arguments *args) {
    taut_read_options reading = taut_read_defaults();
    reading.layer = args->layer;
    reading.warn = print_warning;
    return reading;
}

taut_status inputs_align(const arguments *args, const inputs *in, taut_error *error) {
    TAUT_TRY(inputs_reconcile(args, in, (const char *const *)args->files, &(taut_crs){0}, error));
    if (in->points)
        warn_of_stray_points(args, in);
    return TAUT_OK;
}

taut_status inputs_read_maps(const arguments *args, inputs *in, taut_error *error) {
    const taut_read_options reading = read_options_for(args);
    *in = (inputs){.maps = taut_allocate(args->file_count, sizeof(taut_map *))};
    if (!in->maps)
        return taut_out_of_memory(error);
    for (; in->map_count < args->file_count; in->map_count++)
        TAUT_TRY(
            taut_map_read(args->files[in->map_count], &reading, &in->maps[in->map_count], error));
    if (args->points)
        TAUT_TRY(taut_map_read(args->points, &reading, &in->points, error));
    return inputs_align(args, in, error);
}

taut_status inputs_read(const arguments *args, inputs *in, taut_error *error) {
    TAUT_TRY(inputs_read_maps(args, in, error));
    taut_topology_options joining = taut_topology_defaults();
    joining.control_points = in->points;
    joining.threads = (uint32_t)args->threads;
    return taut_topology_build((const taut_map *const *)in->maps, in->map_count, &joining,
                               &in->topology, error);
}

void inputs_free(inputs *in) {
    taut_topology_free(in->topology);
    taut_map_free(in->points);
    for (size_t i = 0; i < in->map_count; i++)
        taut_map_free(in->maps[i]);
    free((void *)in->maps);
}

taut_status inputs_convert_length(const inputs *in, const arguments *args, length_argument *length,
                                  taut_error *error) {
    if (length->unit != UNIT_METRES)
        return TAUT_OK;
    const double metres_per_unit = taut_map_crs(in->maps[0]).metres_per_unit;
    if (metres_per_unit == 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: its units are unknown, so metres mean nothing in it; give a bare "
                         "number in map units",
                         args->files[0]);
    *length = (length_argument){length->value / metres_per_unit, UNIT_MAP, true};
    return TAUT_OK;
}

taut_write_options write_options_for(const arguments *args) {
    taut_write_options options = taut_write_defaults();
    options.replace = args->force;
    options.warn = print_warning;
    return options;
}

static bool is_same_file(const char *a, const char *b) {
    struct stat first, second;
    return b && stat(a, &first) == 0 && stat(b, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

// The path with another extension.
static bool has_twin(const char *path, const char *extension, const char *input) {
    char twin[PATH_MAX];
    snprintf(twin, sizeof twin, "%.*s%s", (int)(taut_path_extension(path) - path), path, extension);
    return is_same_file(twin, input);
}

// A shapefile may be named by any of its parts, and those whose extensions differ only in letter
// case share their side files. Any file in a folder may be part of the map that it holds.
static bool would_replace(const char *output, const char *input) {
    static const char *const parts[] = {".shp", ".shx", ".dbf", ".prj", ".cpg"};
    if (!input)
        return false;
    for (size_t i = 0; i < TAUT_COUNT_OF(parts) && taut_path_has_extension(output, ".shp"); i++)
        if (taut_path_has_extension(input, parts[i]) &&
            has_twin(output, taut_path_extension(input), input))
            return true;
    char inside[PATH_MAX];
    snprintf(inside, sizeof inside, "%s/%s", input, taut_path_name(output));
    return is_same_file(output, input) || (*taut_path_name(output) && is_same_file(output, inside));
}

taut_status check_output(const arguments *args, const char *path, taut_error *error) {
    for (size_t i = 0; i <= args->file_count; i++)
        if (would_replace(path, i < args->file_count ? args->files[i] : args->points))
            return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                             "%s: this is an input, which taut never replaces; choose another name",
                             path);
    const taut_write_options options = write_options_for(args);
    return taut_file_check_output(path, &options, error);
}
