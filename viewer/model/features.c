// A scene's features by their numbers in their files, whether those are read whole or in excerpts.
#include "model/scene.h"
#include "taut/box.h"

#include <string.h>

static const double POINT_BOX = 1e-3; // Of the map.

static bool is_tiled(const scene *s, size_t layer) {
    return s->source && s->source->layers.items[layer].is_tiled;
}

static const uint64_t *numbers_of(const scene *s, size_t layer) {
    return taut_excerpt_layer_at(s->excerpt, s->source->layers.items[layer].number)->features;
}

feature_ref scene_in_file(const scene *s, feature_ref feature) {
    if (feature.exists && is_tiled(s, feature.layer))
        feature.feature = (uint32_t)numbers_of(s, feature.layer)[feature.feature];
    return feature;
}

static int by_number(const void *left, const void *right) {
    const uint64_t *const a = left, *const b = right;
    return (*a > *b) - (*a < *b);
}

feature_ref scene_in_maps(const scene *s, feature_ref feature) {
    if (!feature.exists || !is_tiled(s, feature.layer))
        return feature;
    const size_t count = taut_map_feature_count(s->in.maps[feature.layer]);
    const uint64_t number = feature.feature;
    const uint64_t *const numbers = numbers_of(s, feature.layer);
    const uint64_t *const found =
        count ? bsearch(&number, numbers, count, sizeof number, by_number) : NULL;
    return found ? (feature_ref){true, feature.layer, (uint32_t)(found - numbers)}
                 : (feature_ref){0};
}

const char *scene_value(const scene *s, feature_ref feature, size_t field) {
    if (!is_tiled(s, feature.layer))
        return taut_map_value(s->in.maps[feature.layer], feature.feature, field);
    const taut_tile_row *const row = source_row(s->source, feature);
    return row ? row->values[field] : NULL;
}

taut_box scene_feature_box(const scene *s, feature_ref feature) {
    if (is_tiled(s, feature.layer)) {
        const taut_tile_row *const row = source_row(s->source, feature);
        if (!row)
            return TAUT_EMPTY_BOX;
        // The file rounds boxes outwards, which would give a point a size.
        return s->dots[feature.layer].kind == TAUT_PART_POINT &&
                       taut_box_longer_side(row->box) <
                           POINT_BOX * taut_box_longer_side(s->source->bounds)
                   ? taut_box_at(taut_box_centre(row->box))
                   : row->box;
    }
    const taut_part part = main_part(s->in.maps[feature.layer], feature.feature);
    return taut_box_of(part.points, part.count);
}

void scene_mark_focus(scene *s) {
    const focus_list *const focus = &s->source->focus;
    memset(s->focus, 0, taut_topology_chain_count(s->in.topology));
    for (size_t i = 0; i < focus->features.count; i++) {
        const feature_ref own = scene_in_maps(s, focus->features.items[i]);
        if (own.exists)
            taut_topology_mark_feature(s->in.topology, own.layer, own.feature, s->focus);
    }
}

void scene_focus_on(scene *s, feature_ref feature) {
    if (!s->source) {
        memset(s->focus, 0, taut_topology_chain_count(s->in.topology));
        taut_topology_mark_feature(s->in.topology, feature.layer, feature.feature, s->focus);
        return;
    }
    s->source->focus.features.count = 0;
    s->source->focus.box = TAUT_EMPTY_BOX;
    source_add_focus(s->source, feature);
    scene_mark_focus(s);
}

size_t scene_vertex_count(const scene *s) {
    size_t count = s->source ? 0 : taut_topology_vertex_count(s->in.topology);
    for (size_t layer = 0; s->source && layer < s->in.map_count; layer++)
        count += is_tiled(s, layer)
                     ? taut_tiles_layer(s->source->table, s->source->layers.items[layer].number)
                           ->point_count
                     : taut_map_point_count(s->in.maps[layer]);
    return count;
}
