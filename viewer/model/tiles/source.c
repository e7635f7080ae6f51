#include "model/tiles/source.h"

#include "options/messages.h"
#include "taut/box.h"

#include <string.h>

enum { MEGABYTE = 1 << 20, DEFAULT_MEGABYTES = 480, LEAST_EXCERPT_MEGABYTES = 8 };

// What the process needs before any map: its libraries with a software renderer, and its pictures.
enum { FIXED_MEGABYTES = 176, BYTES_A_PIXEL = 24 };

// An excerpt stays on screen while the next is made. The overview counts for a part of one more,
// since all share a cache.
static const double EXCERPTS_AT_ONCE = 2.3;

bool streams_tiles(const view_arguments *args) {
    if (args->common.command == COMMAND_COMPARE || args->crs || args->engine == ENGINE_NONE ||
        args->against == ENGINE_NONE)
        return false;
    for (size_t i = 0; i < args->common.file_count; i++)
        if (taut_file_is_tiles(args->common.files[i]))
            return true;
    return false;
}

static taut_status share_memory(const view_arguments *args, tile_source *source,
                                taut_error *error) {
    const double all = args->common.memory ? (double)args->common.memory / MEGABYTE
                                           : DEFAULT_MEGABYTES,
                 fixed = FIXED_MEGABYTES +
                         args->size.values[0] * args->size.values[1] * BYTES_A_PIXEL / MEGABYTE,
                 least = fixed + EXCERPTS_AT_ONCE * LEAST_EXCERPT_MEGABYTES;
    if (all < least)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: %.0fM of memory is too little to draw it at this size; give --memory "
                         "%.0fM or more",
                         source->path, floor(all), ceil(least));
    source->memory = (size_t)((all - fixed) / EXCERPTS_AT_ONCE * MEGABYTE);
    return TAUT_OK;
}

taut_status source_connect(const tile_source *source, taut_tiles **tiles, taut_error *error) {
    TAUT_TRY(taut_tiles_open(source->path, tiles, error));
    return taut_tiles_filter(*tiles, source->filter, error);
}

// Control points are shown as a layer only if the user names them.
static taut_status add_tiled_layers(tile_source *source, const char *wanted, taut_error *error) {
    const size_t before = source->layers.count, count = taut_tiles_layer_count(source->table);
    for (size_t i = 0; i < count; i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(source->table, i);
        if (wanted && count > 1 ? strcmp(wanted, taut_map_name(layer->model)) != 0
                                : i && layer->role == TAUT_LAYER_CONTROL_POINTS)
            continue;
        if (layer->feature_count >= UINT32_MAX)
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "%s: the viewer shows at most 4 billion features a layer; split %s",
                             source->path, taut_map_name(layer->model));
        if (!TAUT_PUSH(source->layers, (source_layer){layer->model, true, i, layer->feature_count}))
            return taut_out_of_memory(error);
        source->has_contours |= layer->role == TAUT_LAYER_CONTOURS;
    }
    return source->layers.count > before
               ? TAUT_OK
               : TAUT_FAIL(error, TAUT_ERROR_INPUT,
                           "%s: it has no layer \"%s\"; leave out --layer to see them all",
                           source->path, wanted);
}

// A tile file cannot be reprojected, so the other maps are brought to its system.
static taut_status move_to_tiles(const tile_source *source, taut_map *map, taut_error *error) {
    taut_crs crs = taut_map_crs(taut_tiles_layer(source->table, 0)->model);
    return taut_error_prefix(error, taut_map_reconcile(map, &crs, NULL, error), taut_map_name(map));
}

static taut_status read_others(const view_arguments *args, size_t tiled, progress_sink progress,
                               tile_source *source, taut_error *error) {
    view_arguments rest = *args;
    char **const files = taut_allocate(args->common.file_count, sizeof *files);
    if (!files)
        return taut_out_of_memory(error);
    rest.common.files = files;
    rest.common.file_count = 0;
    for (size_t i = 0; i < args->common.file_count; i++)
        if (i != tiled)
            files[rest.common.file_count++] = args->common.files[i];
    const taut_status status =
        read_layers(&rest, progress, &source->others, &source->reliefs, error);
    free((void *)files);
    TAUT_TRY(status);
    taut_topology_free(source->others.topology);
    source->others.topology = NULL;
    for (size_t i = 0; i < source->others.map_count; i++)
        TAUT_TRY(move_to_tiles(source, source->others.maps[i], error));
    for (size_t i = 0; i < source->reliefs.count; i++)
        TAUT_TRY(move_to_tiles(source, source->reliefs.items[i].mesh, error));
    return TAUT_OK;
}

// In the order of the files.
static taut_status list_layers(const view_arguments *args, size_t tiled, tile_source *source,
                               taut_error *error) {
    const size_t others = source->others.map_count, place = tiled < others ? tiled : others;
    for (size_t i = 0; i <= others; i++) {
        if (i == place)
            TAUT_TRY(add_tiled_layers(source, args->common.layer, error));
        const taut_map *const map = i < others ? source->others.maps[i] : NULL;
        if (map &&
            !TAUT_PUSH(source->layers, (source_layer){map, false, i, taut_map_feature_count(map)}))
            return taut_out_of_memory(error);
    }
    for (size_t i = 0; i < source->layers.count; i++)
        source->bounds =
            taut_box_join(source->bounds, taut_map_bounds(source->layers.items[i].model));
    for (relief *r = source->reliefs.items; r < source->reliefs.items + source->reliefs.count; r++)
        r->layer += r->layer < place ? 0 : source->layers.count - others;
    return TAUT_OK;
}

static taut_status find_tile_file(const view_arguments *args, size_t *tiled, taut_error *error) {
    *tiled = SIZE_MAX;
    for (size_t i = 0; i < args->common.file_count; i++) {
        if (!taut_file_is_tiles(args->common.files[i]))
            continue;
        if (*tiled != SIZE_MAX)
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "%s: one tile file shows at a time, and %s came first; open it by "
                             "itself, or put both maps in one file with taut tile",
                             args->common.files[i], args->common.files[*tiled]);
        *tiled = i;
    }
    if (*tiled == SIZE_MAX)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "the tile file has gone; open it again");
    return args->common.points
               ? TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                           "%s: its tiers are already made, and cannot heed other control points; "
                           "give --points to taut tile",
                           args->common.files[*tiled])
               : TAUT_OK;
}

taut_status source_open(const view_arguments *args, progress_sink progress, tile_source **source,
                        taut_error *error) {
    size_t tiled;
    *source = NULL;
    TAUT_TRY(find_tile_file(args, &tiled, error));
    tile_source *const s = *source = taut_allocate(1, sizeof **source);
    if (!s || !(s->path = strdup(args->common.files[tiled])))
        return taut_out_of_memory(error);
    s->filter = args->where;
    s->bounds = s->focus.box = TAUT_EMPTY_BOX;
    TAUT_TRY(share_memory(args, s, error));
    TAUT_TRY(source_connect(s, &s->table, error));
    TAUT_TRY(source_connect(s, &s->blocks, error));
    if (args->common.file_count > 1)
        TAUT_TRY(read_others(args, tiled, progress, s, error));
    TAUT_TRY(list_layers(args, tiled, s, error));
    return style_cache_create(&s->styles, s->layers.count, taut_tiles_tier_count(s->table))
               ? TAUT_OK
               : taut_out_of_memory(error);
}

void source_free(tile_source *source) {
    if (!source)
        return;
    free_reliefs(&source->reliefs);
    style_cache_free(&source->styles);
    taut_inputs_free(&source->others);
    taut_tiles_free(source->blocks);
    taut_tiles_free(source->table);
    TAUT_FREE(source->path, source->layers.items, source->focus.features.items, source);
}

uint32_t source_layer_of(const tile_source *source, size_t number) {
    for (uint32_t i = 0; i < source->layers.count; i++)
        if (source->layers.items[i].is_tiled && source->layers.items[i].number == number)
            return i;
    return TAUT_NONE;
}

const char *source_field_named(const tile_source *source, const char *name) {
    for (size_t layer = 0, field; name && layer < source->layers.count; layer++)
        if (taut_map_find_field(source->layers.items[layer].model, name, strlen(name), &field))
            return taut_map_field(source->layers.items[layer].model, field).name;
    return NULL;
}

const taut_tile_row *source_row(tile_source *source, feature_ref feature) {
    const size_t layer = source->layers.items[feature.layer].number;
    if (!source->row || source->row->layer != layer || source->row->feature != feature.feature)
        (void)taut_tiles_row(source->table, layer, feature.feature, &source->row,
                             &source->row_error);
    return source->row;
}
