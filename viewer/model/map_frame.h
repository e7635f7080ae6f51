// A topology as one pane shows it, and what its latest frame came to.
#ifndef TAUT_VIEWER_MODEL_MAP_FRAME_H
#define TAUT_VIEWER_MODEL_MAP_FRAME_H

#include "gl/stencil/stencil_test.h"
#include "model/diagram.h"
#include "model/prefetch.h"
#include "model/whole_map.h"
#include "taut/array.h"

// The parts of a layer that a tile file gives only as dots.
typedef struct {
    taut_points places;
    taut_part_kind kind;
} dot_layer;

typedef struct {
    uint16_t x, y;
    uint32_t layer;
} dot_pixel;

// Start with all zeros, and set the first two. It makes the rest when it first needs them.
typedef struct {
    const taut_topology *topology;
    const taut_lod *lod; // May be NULL for the engine `none`.
    taut_frame *frame;
    const taut_lod *frame_lod;
    stencil_test *stencil; // Which may be testing a batch of the frame.
    diagram diagram;       // Of the latest frame that showed one.
    prefetch prefetch;
    whole_map whole;
    taut_drawing drawing; // Empty for the engine `none`.
    taut_spans spans;     // Empty unless the style needed them.

    const dot_layer *excerpt_dots; // NULL, or one for each layer.
    size_t layer_count;
    TAUT_ARRAY(dot_pixel) dot_pixels; // Those on screen, at most one a pixel.
    TAUT_ARRAY(uint64_t) taken;       // A bit for each pixel.
} map_frame;

static inline void map_frame_reset(map_frame *s) {
    if (s->frame)
        stencil_test_abandon(s->stencil, s->frame);
    taut_frame_free(s->frame);
    s->frame = NULL;
    diagram_free(&s->diagram);
}

static inline void map_frame_free(map_frame *s) {
    map_frame_reset(s);
    free(s->dot_pixels.items);
    free(s->taken.items);
    if (s->whole.mesh.array)
        whole_map_free(&s->whole);
    *s = (map_frame){0};
}

#endif
