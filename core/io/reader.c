#include "io/read_format.h"

#include "base/cancel.h"
#include "base/text.h"
#include "io/layers.h"
#include "taut/box.h"
#include "tiles/excerpt/excerpt.h"

#include <stdarg.h>
#include <string.h>

// Gives back the memory of a map that has proved too large to hold.
static void release(taut_map *map) {
    TAUT_FREE(map->points.items, map->z.items, map->m.items, map->parts.items, map->features.items,
              map->text.items);
    *map = (taut_map){map->name,
                      map->wkt,
                      map->crs_name,
                      map->degrees,
                      map->metres_per_unit,
                      TAUT_EMPTY_BOX,
                      .fields = map->fields};
}

static void survey(taut_reader *r) {
    r->bounds = r->surveyed ? taut_box_join(r->bounds, r->map->bounds) : r->map->bounds;
    r->has_z |= r->map->z.count > 0;
    r->has_m |= r->map->m.count > 0;
    r->surveyed += r->map->features.count;
    taut_map_clear(r->map);
}

static bool fill_ordinates(struct taut_ordinates *values, size_t count) {
    if (values->count < count && !TAUT_RESERVE(*values, count - values->count))
        return false;
    while (values->count < count)
        values->items[values->count++] = NAN;
    return true;
}

static taut_status hand_on(taut_reader *r) {
    taut_map *const map = r->map;
    r->handed += map->features.count;
    if (r->is_rewound)
        map->bounds = r->bounds;
    const double done = r->handed < r->surveyed ? (double)r->handed / (double)r->surveyed : 1;
    const taut_status status = (!r->has_z || fill_ordinates(&map->z, map->points.count)) &&
                                       (!r->has_m || fill_ordinates(&map->m, map->points.count))
                                   ? r->plan.take(r->plan.context, map, done, &r->reason)
                                   : taut_out_of_memory(&r->reason);
    taut_map_clear(map);
    r->is_stopped = status != TAUT_OK;
    return status;
}

static bool is_within(const taut_map *map, const taut_read_plan *plan) {
    return (!plan->max_points || map->points.count <= plan->max_points) &&
           (!plan->max_bytes || taut_map_bytes(map) <= plan->max_bytes);
}

taut_status taut_reader_end_feature(taut_reader *reader) {
    taut_map *const map = reader->map;
    TAUT_TRY(taut_check_cancellation(NULL));
    if (reader->is_whole) {
        if (is_within(map, &reader->plan))
            return TAUT_OK;
        reader->is_whole = false;
        reader->is_stopped = !reader->plan.take;
        survey(reader);
        release(map);
        return reader->is_stopped ? TAUT_ERROR_MEMORY : TAUT_OK;
    }
    // Rows take room too, even those with no geometry.
    if (map->points.count + map->features.count + map->text.count / sizeof(taut_point) <
        reader->plan.batch_points)
        return TAUT_OK;
    if (reader->is_rewound)
        return hand_on(reader);
    survey(reader);
    return TAUT_OK;
}

bool taut_reader_rewind(taut_reader *reader) {
    if (!reader->surveyed)
        return false;
    survey(reader);
    reader->options.warn = NULL;
    reader->is_rewound = true;
    return true;
}

void taut_reader_warn(const taut_reader *reader, const char *format, ...) {
    taut_error text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.message, sizeof text.message, format, arguments);
    va_end(arguments);
    taut_warn(reader->options.warn, reader->options.warn_context, "%s: %s", reader->path,
              text.message);
}

// Control points are a layer only for whoever names them.
static taut_status read_tile_file(taut_reader *r, const char *path, taut_error *error) {
    taut_tiles *tiles;
    TAUT_TRY(taut_tiles_open(path, &tiles, error));
    taut_layer_choice choice = {.wanted = r->options.layer};
    size_t chosen = 0;
    for (size_t i = 0; i < taut_tiles_layer_count(tiles); i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(tiles, i);
        const char *const name = layer->model->name;
        if ((!i || layer->role != TAUT_LAYER_CONTROL_POINTS ||
             (choice.wanted && !strcmp(choice.wanted, name))) &&
            taut_layer_offer(&choice, name, strlen(name)))
            chosen = i;
    }
    taut_status status = taut_error_prefix(error, taut_layer_settle(&choice, error), path);
    if (status == TAUT_OK)
        status = taut_tiles_read_layer(tiles, chosen, &r->map, error);
    taut_tiles_free(tiles);
    return status;
}

static taut_status fill_map(taut_reader *r, const char *path, taut_error *error) {
    const bool is_stdin = strcmp(path, "-") == 0;
    if (taut_path_has_extension(path, ".taut") || (!is_stdin && taut_file_is_tiles(path)))
        return read_tile_file(r, path, error);
    char *const stem = taut_path_stem(is_stdin ? "stdin" : path);
    taut_status status = stem ? taut_map_create(stem, &r->map, error) : taut_out_of_memory(error);
    free(stem);
    if (status == TAUT_OK)
        status = taut_any_read(r, path, error);
    if (status == TAUT_OK && r->is_rewound && r->handed + r->map->features.count != r->surveyed)
        status = TAUT_FAIL(error, TAUT_ERROR_INPUT,
                           "the file changed while it was read; try again when it is complete");
    return taut_error_prefix(error, status, r->path);
}

taut_status taut_read_features(const char *path, const taut_read_options *options,
                               const taut_read_plan *plan, taut_map **map, taut_error *error) {
    taut_reader r = {strcmp(path, "-") ? path : "standard input",
                     options ? *options : taut_read_defaults(), *plan, .is_whole = map != NULL};
    taut_status status = fill_map(&r, path, error);
    if (status == TAUT_OK && !r.is_whole && (r.map->features.count || !r.handed))
        status = hand_on(&r);
    if (map)
        *map = status == TAUT_OK && r.is_whole ? r.map : NULL;
    if (!map || !*map)
        taut_map_free(r.map);
    if (r.is_stopped)
        return plan->take ? TAUT_FAIL(error, status, "%s", r.reason.message) : TAUT_OK;
    return status;
}

taut_read_options taut_read_defaults(void) {
    return (taut_read_options){0};
}

taut_status taut_map_read(const char *path, const taut_read_options *options, taut_map **map,
                          taut_error *error) {
    return taut_read_features(path, options, &(taut_read_plan){0}, map, error);
}
