#include "model/tiles/excerpt.h"

#include "model/view.h"
#include "taut/box.h"

#include <string.h>

// A label's place is kept once its feature is this many of the excerpt's tolerances wide.
enum { RELIABLE_ROOM = 32 };

// What a feature takes in a map, an excerpt and the copy that is written.
enum { BYTES_A_FEATURE = 96, BYTES_A_VALUE = 32 };

enum { MOST_FIELDS = 5 };

static size_t list_fields(const tile_source *source, const excerpt_contents *contents,
                          const char *fields[MOST_FIELDS]) {
    size_t count = 0;
    if (contents->colour_field)
        fields[count++] = contents->colour_field;
    if (contents->label_field)
        fields[count++] = contents->label_field;
    // Contours that were tiled as an ordinary map are styled by these.
    if (source_field_named(source, "elevation") && source_field_named(source, "index")) {
        fields[count++] = "elevation";
        fields[count++] = "index";
        fields[count++] = "depression";
    }
    return count;
}

static taut_status check_room_for_table(const tile_source *source, taut_error *error) {
    double bytes = 0;
    for (size_t i = 0; i < taut_tiles_layer_count(source->blocks); i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(source->blocks, i);
        bytes += (double)layer->feature_count *
                 (double)(BYTES_A_FEATURE + BYTES_A_VALUE * taut_map_field_count(layer->model));
    }
    return bytes <= (double)source->memory
               ? TAUT_OK
               : TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                           "%s: a map of all its features does not fit in memory; raise --memory "
                           "by %.0fM, or write a .svg, or use taut simplify",
                           source->path, ceil(2 * (bytes - (double)source->memory) / 0x1p20));
}

static taut_status take_excerpt(scene *s, taut_error *error) {
    tile_source *const source = s->source;
    const char *fields[MOST_FIELDS];
    request_context context;
    taut_excerpt_options options = request_options(&s->request, source, &context);
    options.fields = fields;
    options.field_count = list_fields(source, &s->request.contents, fields);
    if (options.every_feature)
        TAUT_TRY(check_room_for_table(source, error));
    return taut_tiles_excerpt(source->blocks, &options, &s->excerpt, error);
}

static taut_status add_layer(scene *s, size_t layer, taut_error *error) {
    tile_source *const source = s->source;
    const source_layer *const own = &source->layers.items[layer];
    const taut_excerpt_layer *const part =
        own->is_tiled ? taut_excerpt_layer_at(s->excerpt, own->number) : NULL;
    const taut_map *const map = part ? part->map : own->model;
    s->in.maps[s->in.map_count++] = (taut_map *)map;
    if (!part)
        return TAUT_OK;
    taut_part_kind *const kind = &source->styles.kinds[layer];
    for (size_t i = 0; *kind == TAUT_PART_HOLE && i < taut_map_feature_count(map); i++)
        *kind = taut_map_part_count(map, i) ? taut_map_part(map, i, 0).kind : *kind;
    s->dots[layer] = (dot_layer){{part->dots, part->dot_count}, *kind};
    const char *const name = s->request.contents.colour_field;
    size_t field;
    return name && taut_map_find_field(map, name, strlen(name), &field)
               ? style_cache_sample(&source->styles, source->blocks, own->number, field,
                                    &s->samples[layer], error)
               : TAUT_OK;
}

static taut_status join_layers(scene *s, const view_arguments *args, taut_error *error) {
    const size_t count = s->source->layers.count;
    s->in.maps = taut_allocate(count, sizeof(taut_map *));
    s->dots = taut_allocate(count, sizeof *s->dots);
    s->samples = taut_allocate(count, sizeof(taut_map *));
    if (!s->in.maps || !s->dots || !s->samples)
        return taut_out_of_memory(error);
    for (size_t layer = 0; layer < count; layer++)
        TAUT_TRY(add_layer(s, layer, error));
    taut_topology_options joining = taut_topology_defaults();
    joining.control_points = taut_excerpt_control_points(s->excerpt);
    joining.threads = args->common.threads;
    return taut_topology_build((const taut_map *const *)s->in.maps, count, &joining,
                               &s->in.topology, error);
}

// Polygons that have had a colour keep it, and the new ones fit in.
static bool colour_as_before(scene *s) {
    style_cache *const cache = &s->source->styles;
    for (uint32_t layer = 0; layer < s->in.map_count; layer++)
        for (uint32_t i = 0; i < taut_map_feature_count(s->in.maps[layer]); i++)
            s->categories[layer][i] =
                style_cache_category(cache, scene_in_file(s, (feature_ref){true, layer, i}));
    if (!colour_neighbours(s))
        return false;
    for (uint32_t layer = 0; layer < s->in.map_count; layer++)
        for (uint32_t i = 0; i < taut_map_feature_count(s->in.maps[layer]); i++)
            if (s->categories[layer][i] != NO_CATEGORY)
                style_cache_keep_category(cache, scene_in_file(s, (feature_ref){true, layer, i}),
                                          s->categories[layer][i]);
    return true;
}

static bool label_as_before(scene *s) {
    if (!s->request.contents.label_field &&
        s->request.scope != SCOPE_OVERVIEW) // The tour needs the overview's anchors.
        return true;
    if (!find_anchors(&s->in, &s->anchors))
        return false;
    const taut_excerpt_summary *const summary = taut_excerpt_summarise(s->excerpt);
    const double least =
        RELIABLE_ROOM * taut_tiles_tier(s->source->blocks, summary->coarsest_tier)->tolerance;
    const bool is_as_asked = !summary->is_short_of_memory && s->request.least == 0;
    const taut_box seen = visible_box(&s->request.view);
    for (anchor *spot = s->anchors.items; spot < s->anchors.items + s->anchors.count; spot++)
        if (spot->room > 0 && s->source->layers.items[spot->layer].is_tiled)
            style_cache_place_label(
                &s->source->styles,
                scene_in_file(s, (feature_ref){true, spot->layer, spot->feature}),
                (spot->room > least && taut_box_holds(summary->window, spot->at)) ||
                    (spot->room > RELIABLE_ROOM * s->request.view.pixel_size / 2 && is_as_asked &&
                     taut_box_holds(seen, spot->at)),
                spot);
    sort_anchors(&s->anchors);
    return true;
}

// Contours fade as they crowd, which must not depend on where the window lies.
static void fade_as_before(scene *s) {
    const tile_source *const source = s->source;
    const size_t tier = source->has_contours ? taut_excerpt_summarise(s->excerpt)->level_tier : 0;
    double *const kept = source->styles.spacings + tier * source->layers.count;
    for (size_t layer = 0; s->contours.chains && layer < s->in.map_count; layer++)
        s->contours.spacing[layer] = kept[layer] =
            kept[layer] > 0 ? kept[layer] : s->contours.spacing[layer];
}

static taut_status fill(scene *s, const view_arguments *args, taut_error *error) {
    const excerpt_contents *const contents = &s->request.contents;
    TAUT_TRY(take_excerpt(s, error));
    TAUT_TRY(join_layers(s, args, error));
    if (!scene_make_tables(s) || !colour_as_before(s) || !label_as_before(s) ||
        !isolines_find(&s->in, &s->contours))
        return taut_out_of_memory(error);
    fade_as_before(s);
    s->reliefs = s->source->reliefs;
    s->main.excerpt_dots = s->reference.excerpt_dots = s->dots;
    s->main.layer_count = s->reference.layer_count = s->in.map_count;
    TAUT_TRY(scene_rank(s, contents->lod_kind, args, (progress_sink){0},
                        &s->lods[contents->lod_kind], error));
    s->main.lod = s->lods[contents->lod_kind];
    return contents->has_ladders
               ? ladders_find(&s->in, args->common.threads, (progress_sink){0}, &s->ladders, error)
               : TAUT_OK;
}

taut_status scene_excerpt(tile_source *source, const excerpt_request *request,
                          const view_arguments *args, scene **made, taut_error *error) {
    *made = taut_allocate(1, sizeof **made);
    if (!*made)
        return taut_out_of_memory(error);
    (*made)->source = source;
    (*made)->request = *request;
    const taut_status status = fill(*made, args, error);
    if (status != TAUT_OK) {
        scene_free(*made);
        *made = NULL;
    }
    return status;
}

taut_status scene_open_tiles(const view_arguments *args, excerpt_contents contents,
                             progress_sink progress, tile_source **source, scene **overview,
                             taut_error *error) {
    *overview = NULL;
    report_progress(progress, "reading", 0);
    TAUT_TRY(source_open(args, progress, source, error));
    contents.colour_field = source_field_named(*source, contents.colour_field);
    contents.label_field = source_field_named(*source, contents.label_field);
    const excerpt_request whole = overview_request(*source, args, contents);
    TAUT_TRY(scene_excerpt(*source, &whole, args, overview, error));
    TAUT_TRY(scene_apply_options(*overview, args, error));
    if (args->focus)
        TAUT_TRY(source_match_focus(*source, args->focus, error));
    scene_mark_focus(*overview);
    return TAUT_OK;
}

void scene_inherit(scene *s, const scene *before) {
    memcpy(s->hidden, before->hidden, s->in.map_count * sizeof *s->hidden);
    scene_mark_focus(s);
    if (s->contours.chains && before->contours.chains)
        label_cache_inherit(&s->contour_labels, &s->contours, &before->contour_labels,
                            &before->contours);
}
