// How a taut_excerpt is stored, and the steps that fill it.
#ifndef TAUT_TILES_EXCERPT_EXCERPT_H
#define TAUT_TILES_EXCERPT_EXCERPT_H

#include "tiles/excerpt/choice.h"
#include "tiles/excerpt/parts.h"

typedef struct {
    taut_excerpt_layer shown;
    taut_map *map;
    TAUT_ARRAY(uint64_t) features;
    TAUT_ARRAY(taut_point) dots;
} taut_excerpted_layer;

struct taut_excerpt {
    taut_block_choice choice;
    taut_excerpted_layer *layers;
    size_t layer_count;
    taut_map *control_points;
};

#define TAUT_EVERY_LAYER SIZE_MAX

// Makes the features of `only_layer` from the runs, which are sorted.
taut_status taut_excerpt_features(taut_tiles *tiles, const taut_excerpt_options *options,
                                  size_t only_layer, const taut_run_places *places,
                                  taut_excerpt *excerpt, taut_error *error);

// A whole layer, as a new map. Sets `map` only on success.
taut_status taut_tiles_read_layer(taut_tiles *tiles, size_t layer, taut_map **map,
                                  taut_error *error);

#endif
