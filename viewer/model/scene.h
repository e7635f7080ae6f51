// The maps being explored, and all that is worked out from them once.
#ifndef TAUT_VIEWER_MODEL_SCENE_H
#define TAUT_VIEWER_MODEL_SCENE_H

#include "model/anchors.h"
#include "model/contour_labels.h"
#include "model/ladders.h"
#include "model/layers.h"
#include "model/map_frame.h"
#include "model/theme.h"
#include "model/tiles/request.h"
#include "options/arguments.h"

// A ranking for each taut_metric, and then plain Douglas-Peucker's.
enum { LOD_PLAIN = TAUT_METRIC_CHEBYSHEV + 1, LOD_KINDS };

enum { MAX_CLASSES = CATEGORY_COUNT + 1 };

typedef struct {
    size_t count; // 0 when neighbours just differ.
    struct {
        colour swatch;
        char text[96];
    } classes[MAX_CLASSES];
    size_t unlisted; // Values that share the colours above.
    size_t sampled;  // The rows that the classes come from, or 0 if that is all of them.
} legend;

typedef struct {
    taut_inputs in;
    taut_lod *lods[LOD_KINDS]; // NULL until needed.
    bool *hidden;              // By layer.
    bool *focus;               // By chain.
    uint8_t **categories;      // By layer and feature: see colour_neighbours.
    colour **colours;          // Likewise, as the style takes them.
    legend legend;
    anchor_list anchors;
    relief_list reliefs;
    isolines contours;
    label_cache contour_labels;
    map_frame main, reference; // The second is the original, shown beside the first.

    // The rest are for an excerpt of a tile file. Its maps and reliefs are borrowed.
    tile_source *source; // NULL if it is not one.
    taut_excerpt *excerpt;
    excerpt_request request;  // That it was made for.
    dot_layer *dots;          // By layer.
    const taut_map **samples; // By layer: NULL, or values of the field that it is coloured by.
    ladder_list ladders;
} scene;

// These two need no OpenGL, and may run on another thread.
taut_status scene_load(const view_arguments *args, progress_sink progress, scene **loaded,
                       taut_error *error);
taut_status scene_rank(const scene *s, uint32_t kind, const view_arguments *args,
                       progress_sink progress, taut_lod **lod, taut_error *error);

void scene_free(scene *s);

// Steps of loading, for a scene that has its topology. The first is false when memory runs out. The
// second checks --color-by and --label, and applies --hide.
bool scene_make_tables(scene *s);
taut_status scene_apply_options(scene *s, const view_arguments *args, taut_error *error);

static inline bool scene_has_contours(const scene *s, size_t layer) {
    return s->contours.chains && s->contours.spacing[layer] > 0;
}

// The layer's map, or for a tile file's one that outlasts the excerpt and has no features.
static inline const taut_map *scene_schema(const scene *s, size_t layer) {
    return s->source ? s->source->layers.items[layer].model : s->in.maps[layer];
}

// Of the layers and the ground under them.
taut_box scene_bounds(const scene *s);

// Gives each polygon feature that has NO_CATEGORY one that differs from its neighbours'.
enum { NO_CATEGORY = UINT8_MAX };
bool colour_neighbours(scene *s);

// Sets the colours and the legend: by the field's values, or with NULL by category. False when
// memory runs out.
bool scene_recolour(scene *s, const char *field, const theme *colours);

// The name of the field after `name` in any layer; of the first for NULL, and NULL after the last.
const char *scene_next_field(const scene *s, const char *name);

// As the scene spells it, or NULL if no layer has it.
const char *scene_field_named(const scene *s, const char *name);

// features.c. Outside the drawing code a feature goes by its number in its file, which an excerpt's
// maps do not keep. These convert; a feature that the maps lack becomes none.
feature_ref scene_in_file(const scene *s, feature_ref feature);
feature_ref scene_in_maps(const scene *s, feature_ref feature);

// NULL if it is empty. It lasts until another feature is asked about.
const char *scene_value(const scene *s, feature_ref feature, size_t field);

// Where to look for it; empty if it has no geometry.
taut_box scene_feature_box(const scene *s, feature_ref feature);

void scene_focus_on(scene *s, feature_ref feature);
void scene_mark_focus(scene *s); // Of an excerpt: as its source has it.

// Of the files. A tile file's points count as it stores them, repeats included.
size_t scene_vertex_count(const scene *s);

// The box with a little room round it.
taut_box with_border(taut_box box);

#endif
