// Step 6: paints a certified frame.
#ifndef TAUT_VIEWER_RENDER_MAP_H
#define TAUT_VIEWER_RENDER_MAP_H

#include "model/map_frame.h"
#include "render/backdrop.h"
#include "render/shading.h"
#include "render/stream.h"

typedef struct {
    painter painter;
    stream stream;
    backdrop backdrop;
    shading_pass shading;
} render_context;

// Between painter_begin and painter_end. The frame's drawing must be up to date.
taut_status draw_map(render_context *rc, map_frame *s, const map_style *style, taut_error *error);
taut_status draw_step(render_context *rc, map_frame *s, const map_style *style, taut_error *error);

void draw_ladders(render_context *rc, const map_style *style);

// Adds the drawing's strips to the stream, in the style's colours, but for its contours.
void stream_strips(render_context *rc, const map_frame *s, const map_style *style);

#endif
