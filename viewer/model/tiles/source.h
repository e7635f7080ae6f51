// An open tile file, with any ordinary maps that are shown beside it.
#ifndef TAUT_VIEWER_MODEL_TILES_SOURCE_H
#define TAUT_VIEWER_MODEL_TILES_SOURCE_H

#include "model/layers.h"
#include "model/tiles/style_cache.h"

// A layer on screen is one of the file's, or one of the other maps.
typedef struct {
    const taut_map *model; // For the file's, it has no features.
    bool is_tiled;
    size_t number; // In the file.
    uint64_t feature_count;
} source_layer;

typedef struct {
    TAUT_ARRAY(feature_ref) features;
    taut_box box; // Of those that are in the file.
} focus_list;

typedef struct {
    // These never change once it is open.
    char *path;
    const char *filter;
    TAUT_ARRAY(source_layer) layers;
    taut_inputs others; // With no topology.
    relief_list reliefs;
    taut_box bounds;
    bool has_contours;
    size_t memory; // For one excerpt and the cache.

    // The worker's, while it runs.
    taut_tiles *blocks;
    style_cache styles;

    // The main thread's.
    taut_tiles *table;
    const taut_tile_row *row; // The last that was read.
    taut_error row_error;     // Empty, or why one could not be.
    focus_list focus;
} tile_source;

// Whether the arguments have a tile file that is to be read in excerpts, and not whole.
bool streams_tiles(const view_arguments *args);

// Needs no OpenGL. Free the source whatever this returns.
taut_status source_open(const view_arguments *args, progress_sink progress, tile_source **source,
                        taut_error *error);
void source_free(tile_source *source);

// Opens the file again, with its filter, for another thread. Free it whatever this returns.
taut_status source_connect(const tile_source *source, taut_tiles **tiles, taut_error *error);

// The layer on screen for one of the file's, or TAUT_NONE.
uint32_t source_layer_of(const tile_source *source, size_t number);

// As the source spells it, or NULL if no layer has it.
const char *source_field_named(const tile_source *source, const char *name);

// Of a feature in a tiled layer. It lasts until the next call, and is NULL if it cannot be read.
const taut_tile_row *source_row(tile_source *source, feature_ref feature);

// Adds to the focus. False when memory runs out.
bool source_add_focus(tile_source *source, feature_ref feature);

// Adds the features that match --focus.
taut_status source_match_focus(tile_source *source, const char *query, taut_error *error);

#endif
