// A frame's contours as a topographic map has them: index lines heavier, ticks into depressions,
// and gaps for the labels. The screen and SVG both draw what this gives.
#ifndef TAUT_VIEWER_RENDER_CONTOURS_H
#define TAUT_VIEWER_RENDER_CONTOURS_H

#include "render/style.h"

// In pixels, before the display's scale.
static inline float contour_width(contour_kind kind) {
    return kind == INDEX_CONTOUR ? 1.45F : 0.75F;
}

static inline contour_kind contour_kind_of(const map_style *style, taut_chain_id chain) {
    return style->contours && !style->hidden_layers[style->contours->chains[chain].layer]
               ? style->contours->chains[chain].kind
               : NOT_A_CONTOUR;
}

// `pixel` is the map units in a pixel, before the display's scale. Contours fade as they crowd.
colour contour_colour(const map_style *style, taut_chain_id chain, double pixel);
colour contour_dot_colour(const map_style *style, taut_chain_id chain, double pixel); // Opaque.
colour contour_layer_dot_colour(const map_style *style, uint32_t layer, double pixel);
void trace_contours(const taut_drawing *drawing, const map_style *style, contour_kind kind,
                    double pixel, line_fn *put, void *context);

#endif
