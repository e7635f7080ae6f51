#include "model/scene.h"

#include "taut/array.h"
#include "taut/box.h"

#include <string.h>
#include <strings.h>

static const double BORDER = 0.01; // Of the map's size, on each side.

taut_box with_border(taut_box box) {
    if (taut_box_is_empty(box))
        return box;
    const double x = BORDER * (box.x1 - box.x0), y = BORDER * (box.y1 - box.y0);
    return (taut_box){box.x0 - x, box.y0 - y, box.x1 + x, box.y1 + y};
}

bool scene_make_tables(scene *s) {
    const size_t layers = s->in.map_count;
    s->hidden = taut_allocate(layers, sizeof *s->hidden);
    s->focus = taut_allocate(taut_topology_chain_count(s->in.topology), sizeof *s->focus);
    s->categories = taut_allocate(layers, sizeof *s->categories);
    s->colours = taut_allocate(layers, sizeof(colour *));
    bool ok = s->hidden && s->focus && s->categories && s->colours;
    for (size_t layer = 0; ok && layer < layers; layer++) {
        const size_t count = taut_map_feature_count(s->in.maps[layer]);
        s->categories[layer] = taut_allocate(count, sizeof **s->categories);
        s->colours[layer] = taut_allocate(count, sizeof **s->colours);
        ok = s->categories[layer] && s->colours[layer];
        if (ok)
            memset(s->categories[layer], NO_CATEGORY, count);
    }
    s->main.topology = s->reference.topology = s->in.topology;
    return ok;
}

static void mark_focus(void *context, size_t layer, size_t feature) {
    scene *const s = context;
    taut_topology_mark_feature(s->in.topology, layer, feature, s->focus);
}

static taut_status check_field(const scene *s, const char *option, const char *name,
                               taut_error *error) {
    if (!name || scene_field_named(s, name))
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "%s: no map has a field \"%s\"; `taut info` lists them", option, name);
}

static taut_status hide_layers(scene *s, const char *list, taut_error *error) {
    for (char *end; list && *list; list = end + (*end == ',')) {
        const size_t layer = strtoul(list, &end, 10) - 1;
        if (layer >= s->in.map_count)
            return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                             "--hide takes numbers of layers from 1 to %zu, such as 1,3",
                             s->in.map_count);
        s->hidden[layer] = true;
    }
    return TAUT_OK;
}

taut_status scene_apply_options(scene *s, const view_arguments *args, taut_error *error) {
    TAUT_TRY(check_field(s, "--color-by", args->color_by, error));
    TAUT_TRY(check_field(s, "--label", args->label, error));
    return hide_layers(s, args->hide, error);
}

static taut_status load(scene *s, const view_arguments *args, progress_sink progress,
                        taut_error *error) {
    report_progress(progress, "reading", 0);
    TAUT_TRY(read_layers(args, progress, &s->in, &s->reliefs, error));
    report_progress(progress, "colouring", 0);
    if (!scene_make_tables(s) || !colour_neighbours(s) || !find_anchors(&s->in, &s->anchors) ||
        !isolines_find(&s->in, &s->contours))
        return taut_out_of_memory(error);
    TAUT_TRY(scene_apply_options(s, args, error));
    return args->focus ? taut_inputs_match(&s->in, "--focus", args->focus, mark_focus, s, error)
                       : TAUT_OK;
}

taut_status scene_load(const view_arguments *args, progress_sink progress, scene **loaded,
                       taut_error *error) {
    *loaded = taut_allocate(1, sizeof **loaded);
    const taut_status status =
        *loaded ? load(*loaded, args, progress, error) : taut_out_of_memory(error);
    if (status != TAUT_OK) {
        scene_free(*loaded);
        *loaded = NULL;
    }
    return status;
}

taut_status scene_rank(const scene *s, uint32_t kind, const view_arguments *args,
                       progress_sink progress, taut_lod **lod, taut_error *error) {
    taut_lod_options options = taut_lod_defaults();
    options.ignore_topology = kind == LOD_PLAIN;
    options.metric = kind == LOD_PLAIN ? TAUT_METRIC_EUCLIDEAN : (taut_metric)kind;
    options.threads = args->common.threads;
    options.progress = progress.report;
    options.progress_context = progress.context;
    report_progress(progress, "simplifying", 0);
    return taut_lod_build(s->in.topology, &options, lod, error);
}

void scene_free(scene *s) {
    if (!s)
        return;
    map_frame_free(&s->main);
    map_frame_free(&s->reference);
    for (size_t kind = 0; kind < LOD_KINDS; kind++)
        taut_lod_free(s->lods[kind]);
    taut_free_all((void *const *)s->categories, s->categories ? s->in.map_count : 0);
    taut_free_all((void *const *)s->colours, s->colours ? s->in.map_count : 0);
    isolines_free(&s->contours);
    ladders_free(&s->ladders);
    if (s->source)
        s->in.map_count = 0;
    else
        free_reliefs(&s->reliefs);
    taut_inputs_free(&s->in);
    taut_excerpt_free(s->excerpt);
    TAUT_FREE(s->hidden, s->focus, (void *)s->categories, (void *)s->colours, s->anchors.items,
              s->dots, (void *)s->samples, s);
}

taut_box scene_bounds(const scene *s) {
    taut_box box = s->source ? s->source->bounds : taut_topology_bounds(s->in.topology);
    for (size_t i = 0; i < s->reliefs.count; i++)
        box = taut_box_join(box, taut_map_bounds(s->reliefs.items[i].mesh));
    return box;
}

const char *scene_field_named(const scene *s, const char *name) {
    if (s->source)
        return source_field_named(s->source, name);
    for (size_t layer = 0, field; name && layer < s->in.map_count; layer++)
        if (taut_map_find_field(s->in.maps[layer], name, strlen(name), &field))
            return taut_map_field(s->in.maps[layer], field).name;
    return NULL;
}

const char *scene_next_field(const scene *s, const char *name) {
    bool is_next = !name;
    for (size_t layer = 0; layer < s->in.map_count; layer++)
        for (size_t field = 0; field < taut_map_field_count(s->in.maps[layer]); field++) {
            const char *const own = taut_map_field(scene_schema(s, layer), field).name;
            if (scene_field_named(s, own) != own) // An earlier layer has it too.
                continue;
            if (is_next)
                return own;
            is_next = strcasecmp(own, name) == 0;
        }
    return NULL;
}
