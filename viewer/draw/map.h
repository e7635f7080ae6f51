// Step 6: paints a certified frame.
#ifndef TAUT_VIEWER_DRAW_MAP_H
#define TAUT_VIEWER_DRAW_MAP_H

#include "draw/backdrop.h"
#include "draw/shading.h"
#include "draw/stream.h"
#include "subject.h"

typedef struct {
    painter painter;
    stream stream;
    backdrop backdrop;
    shading_pass shading;
} easel;

// Between painter_begin and painter_end. The subject's drawing must be up to date.
taut_status draw_map(easel *e, subject *s, const look *l, taut_error *error);
taut_status draw_step(easel *e, subject *s, const look *l, taut_error *error);

void draw_ladders(easel *e, const look *l);

// Adds the drawing's strips to the stream, in the look's colours, but for its contours.
void stream_strips(easel *e, const subject *s, const look *l);

#endif
