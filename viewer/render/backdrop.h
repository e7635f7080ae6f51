// What lies under the lines, painted on the CPU: fills, dots, or the Voronoi diagram. As one
// picture it costs the same however many polygons there are.
#ifndef TAUT_VIEWER_RENDER_BACKDROP_H
#define TAUT_VIEWER_RENDER_BACKDROP_H

#include "model/diagram.h"
#include "render/style.h"
#include "taut/array.h"

typedef struct {
    TAUT_ARRAY(colour) pixels; // Bottom row first.
    taut_view view;
} backdrop;

// Starts with the spans on paper. False when memory runs out.
bool backdrop_begin(backdrop *b, const taut_view *view, const map_style *style, taut_spans spans);

void backdrop_dot(backdrop *b, taut_point on_screen, colour ink);
void backdrop_diagram(backdrop *b, const diagram *d, const theme *colours);

#endif
