// What earlier excerpts of a file looked like, so that the next looks the same. None of it grows
// with the file: where two features want one slot, the later has it.
#ifndef TAUT_VIEWER_MODEL_TILES_STYLE_CACHE_H
#define TAUT_VIEWER_MODEL_TILES_STYLE_CACHE_H

#include "model/anchors.h"
#include "model/feature_ref.h"

enum { MOST_SAMPLES = 1 << 14 };

// One field of evenly spaced rows of a layer, or of all of them. Its classes come from these.
typedef struct field_sample {
    struct field_sample *next;
    size_t layer, field; // In the file.
    taut_map *values;
} field_sample;

typedef struct {
    struct kept_category *categories;
    anchor *anchors;       // With the features' numbers in the file.
    double *spacings;      // By tier, and then by layer: as isolines have it, or 0.
    taut_part_kind *kinds; // By layer: of the first part that was seen.
    field_sample *samples; // They never change, and last as long as this.
} style_cache;

// False when memory runs out. Free them either way.
bool style_cache_create(style_cache *cache, size_t layers, size_t tiers);
void style_cache_free(style_cache *cache);

// NO_CATEGORY if it has had none.
uint8_t style_cache_category(const style_cache *cache, feature_ref feature);
void style_cache_keep_category(style_cache *cache, feature_ref feature, uint8_t category);

// Moves a label back to where it was. Otherwise keeps its place for next time, if `is_reliable`.
void style_cache_place_label(style_cache *cache, feature_ref feature, bool is_reliable,
                             anchor *spot);

taut_status style_cache_sample(style_cache *cache, taut_tiles *tiles, size_t layer, size_t field,
                               const taut_map **values, taut_error *error);

#endif
