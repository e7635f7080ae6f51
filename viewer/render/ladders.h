// Slope ladders, each in a colour of its own: a band across the lines, which are its rungs.
#ifndef TAUT_VIEWER_RENDER_LADDERS_H
#define TAUT_VIEWER_RENDER_LADDERS_H

#include "render/style.h"

// Receives the part of a band between two rungs. Sides 0 to 1 and 2 to 3 are the rails.
typedef void band_fn(void *context, const taut_point corners[4], colour ink);

// Gives the style's ladders that reach into `visible`, unless they are too narrow to make out.
// Returns how many those are. `put` may be NULL.
size_t trace_ladders(const map_style *style, taut_box visible, double pixel, band_fn *put,
                     void *context);

#endif
