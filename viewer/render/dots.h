// The dots of an excerpt: parts of a tile file that are too small to have been read.
#ifndef TAUT_VIEWER_RENDER_DOTS_H
#define TAUT_VIEWER_RENDER_DOTS_H

#include "model/map_frame.h"
#include "render/style.h"

// Sets the frame's `dot_pixels`, for the layers that show. False when memory runs out.
bool plot_excerpt_dots(map_frame *s, const taut_view *view, const map_style *style);

// As a speck of that layer has it. `pixel` is as for contour_colour.
colour excerpt_dot_colour(const map_frame *s, const map_style *style, uint32_t layer, double pixel);

#endif
