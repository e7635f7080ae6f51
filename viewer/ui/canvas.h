// Text, rectangles and rings over the map. Positions are pixels from the surface's top left, and
// sizes of type and rings are before the display's scale. What is added shows at canvas_flush.
#ifndef TAUT_VIEWER_UI_CANVAS_H
#define TAUT_VIEWER_UI_CANVAS_H

#include "model/theme.h"
#include "taut/array.h"
#include "ui/sprites.h"

typedef struct {
    float place[4];
    colour ink, halo;
} canvas_vertex;

typedef TAUT_ARRAY(canvas_vertex) canvas_vertices;

typedef struct {
    GLuint program, turned_program;
    gl_mesh mesh;
    sprite_sheet *sheet;
    canvas_vertices vertices, turned;
    surface target;
    taut_box clip; // Nothing is added outside it.
    struct {
        bool is_collecting;
        gl_target buffer;
        surface picture;
        canvas_vertices vertices; // What the picture is of.
        uint32_t generation;      // Of the sheet, when it was drawn.
    } kept;
    uint32_t generation;
} canvas;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } alignment;

typedef struct {
    double size;
    colour ink, halo; // The halo may be NO_COLOUR.
    alignment align;
    double max_width; // Longer text ends in an ellipsis. 0 for no limit.
} type_style;

// Free it whatever this returns.
taut_status canvas_create(canvas *c, taut_error *error);
void canvas_free(canvas *c);

void canvas_begin(canvas *c, surface target);
void canvas_flush(canvas *c);
void canvas_unclip(canvas *c);

// What is added between these must cover `box`. It is copied from the last time if it is the same,
// which is much quicker than drawing its text again.
void canvas_begin_kept(canvas *c);
void canvas_end_kept(canvas *c, taut_box box);

void canvas_rectangle(canvas *c, taut_box box, colour ink);
void canvas_ring(canvas *c, taut_point centre, double diameter, double thickness, colour ink,
                 colour halo);

// `at` is halfway up a capital letter. Returns the width.
double canvas_text(canvas *c, taut_point at, const char *text, type_style style);
double canvas_text_width(canvas *c, const char *text, type_style style);

// Text centred on `at` that runs along the unit vector `way`. It is not clipped, and goes under
// all else that is waiting.
void canvas_turned_text(canvas *c, taut_point at, taut_point way, const char *text,
                        type_style style);
double canvas_turned_width(canvas *c, const char *text, type_style style);

#endif
