#include "model/tiles/style_cache.h"

#include "model/scene.h"
#include "taut/error.h"
#include "taut/hash.h"

enum { CATEGORY_SLOTS = 1 << 19, ANCHOR_SLOTS = 1 << 16 };

struct kept_category {
    uint32_t feature;
    uint16_t layer;
    uint8_t category;
    bool is_used;
};

bool style_cache_create(style_cache *cache, size_t layers, size_t tiers) {
    *cache = (style_cache){taut_allocate(CATEGORY_SLOTS, sizeof *cache->categories),
                           taut_allocate(ANCHOR_SLOTS, sizeof *cache->anchors),
                           taut_allocate(layers * tiers, sizeof *cache->spacings),
                           taut_allocate(layers, sizeof *cache->kinds), NULL};
    for (size_t i = 0; cache->kinds && i < layers; i++)
        cache->kinds[i] =
            TAUT_PART_HOLE; // Stands for unknown, since no feature starts with a hole.
    return cache->categories && cache->anchors && cache->spacings && cache->kinds;
}

void style_cache_free(style_cache *cache) {
    while (cache->samples) {
        field_sample *const sample = cache->samples;
        cache->samples = sample->next;
        taut_map_free(sample->values);
        free(sample);
    }
    TAUT_FREE(cache->categories, cache->anchors, cache->spacings, cache->kinds);
}

// The features of a layer with fewer than `slots` never share one.
static size_t slot_of(feature_ref feature, size_t slots) {
    return (size_t)((taut_hash_pair(feature.layer, feature.feature / slots) + feature.feature) %
                    slots);
}

uint8_t style_cache_category(const style_cache *cache, feature_ref feature) {
    const struct kept_category kept = cache->categories[slot_of(feature, CATEGORY_SLOTS)];
    return kept.is_used && is_feature(feature, kept.layer, kept.feature) ? kept.category
                                                                         : (uint8_t)NO_CATEGORY;
}

void style_cache_keep_category(style_cache *cache, feature_ref feature, uint8_t category) {
    cache->categories[slot_of(feature, CATEGORY_SLOTS)] =
        (struct kept_category){feature.feature, (uint16_t)feature.layer, category, true};
}

void style_cache_place_label(style_cache *cache, feature_ref feature, bool is_reliable,
                             anchor *spot) {
    anchor *const kept = &cache->anchors[slot_of(feature, ANCHOR_SLOTS)];
    if (kept->room > 0 && is_feature(feature, kept->layer, kept->feature)) {
        spot->at = kept->at;
        spot->room = kept->room;
    } else if (is_reliable) {
        *kept = (anchor){spot->at, spot->room, feature.layer, feature.feature};
    }
}

static taut_status read_sample(taut_tiles *tiles, field_sample *sample, taut_error *error) {
    const taut_tile_layer *const layer = taut_tiles_layer(tiles, sample->layer);
    const taut_field field = taut_map_field(layer->model, sample->field);
    const uint64_t all = layer->feature_count, count = all < MOST_SAMPLES ? all : MOST_SAMPLES;
    TAUT_TRY(taut_map_create("sample", &sample->values, error));
    TAUT_TRY(taut_map_add_field(sample->values, &field, error));
    for (uint64_t i = 0; i < count; i++) {
        const taut_tile_row *row;
        TAUT_TRY(taut_tiles_row(tiles, sample->layer, i * all / count, &row, error));
        TAUT_TRY(taut_map_add_feature(sample->values, &row->values[sample->field], error));
    }
    return TAUT_OK;
}

taut_status style_cache_sample(style_cache *cache, taut_tiles *tiles, size_t layer, size_t field,
                               const taut_map **values, taut_error *error) {
    for (const field_sample *sample = cache->samples; sample; sample = sample->next)
        if (sample->layer == layer && sample->field == field) {
            *values = sample->values;
            return TAUT_OK;
        }
    field_sample *const sample = taut_allocate(1, sizeof *sample);
    if (!sample)
        return taut_out_of_memory(error);
    *sample = (field_sample){cache->samples, layer, field, NULL};
    const taut_status status = read_sample(tiles, sample, error);
    if (status != TAUT_OK) {
        taut_map_free(sample->values);
        free(sample);
        return status;
    }
    cache->samples = sample;
    *values = sample->values;
    return TAUT_OK;
}
