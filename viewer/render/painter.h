// The programs that put lines and points on screen, and the matrices that place them.
#ifndef TAUT_VIEWER_RENDER_PAINTER_H
#define TAUT_VIEWER_RENDER_PAINTER_H

#include "gl/gl.h"
#include "model/theme.h"
#include "taut/taut.h"

typedef enum {
    BRUSH_PLAIN,  // Lines and points of one pixel, as they come.
    BRUSH_STROKE, // Anti-aliased lines.
    BRUSH_DISC,   // Anti-aliased points.
    BRUSH_COUNT,
} brush_id;

// What the vertices' coordinates are.
typedef enum {
    SPACE_MAP,     // Split in two floats: see shaders/map.vert.
    SPACE_CENTRED, // Map units from the view's centre.
    SPACE_SCREEN,  // Of the view.
} coordinate_space;

// Where on a surface a view goes.
typedef struct {
    taut_point corner; // The view's top left.
    // The part of the view's width that is drawn, as shares of it; both 0 for all.
    double from, to;
} pane;

typedef struct {
    GLuint brushes[BRUSH_COUNT], one_ink_brush, picture, picture_framebuffer;
    uint32_t picture_width, picture_height;
    surface target;
    taut_view view;
    GLint left, bottom;
} painter;

// Free it whatever this returns.
taut_status painter_create(painter *p, taut_error *error);
void painter_free(painter *p);

// Until painter_end, drawing goes to this pane.
void painter_begin(painter *p, surface target, pane place, const taut_view *view);
void painter_end(void);

static inline void painter_clear(colour paper) {
    gl_clear(paper.red, paper.green, paper.blue);
}

// Covers the view with pixels, bottom row first.
void painter_picture(painter *p, const colour *pixels);

// Uses the program, and gives it the matrix `to_clip`.
void painter_set_camera(const painter *p, GLuint program, coordinate_space space);

// Sets up for the draw calls that follow. `width` is before the display's scale, and `ink` is that
// of all the vertices, or NO_COLOUR if each has its own.
void painter_use(const painter *p, brush_id brush, coordinate_space space, float width, colour ink);

#endif
