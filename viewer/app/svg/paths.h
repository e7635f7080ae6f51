// Writes shapes in map coordinates as SVG paths in the view's pixels, clipped to what shows.
#ifndef TAUT_VIEWER_APP_SVG_PATHS_H
#define TAUT_VIEWER_APP_SVG_PATHS_H

#include "app/app.h"

#include <stdio.h>

typedef TAUT_ARRAY(taut_point) svg_points;

typedef struct {
    FILE *file; // Writes to `text`.
    char *text;
    size_t size;
    const app *app;
    const map_style *style;
    // Shapes are clipped in map units from the centre, turned so that y runs into the screen. There
    // a box can hold all that shows and nothing behind the camera.
    taut_view upright;
    taut_point turn; // Cosine and sine.
    taut_box box;
    svg_points ring, spare;
    colour pen;      // Of the stroked path that is open, or NO_COLOUR.
    bool is_filling; // A filled path is open.
    double width;    // For callbacks that are not told it.
    bool failed;     // Memory ran out.
} svg;

// False when memory runs out. Otherwise `s` must not move until it is closed.
bool svg_open(svg *s, const app *a);

// Writes the file unless `status` is a failure, which it passes on.
taut_status svg_close(svg *s, taut_status status, const char *path,
                      const taut_write_options *options, taut_error *error);

void svg_colour(const svg *s, const char *attribute, colour c);

// Lines of one colour in a row share a path. NO_COLOUR ends the last.
void svg_take_pen(svg *s, colour ink, double width);
void svg_strip(const svg *s, const taut_point *points, size_t count);
void svg_mark(svg *s, taut_point pixel, colour ink, double diameter);

// Rings share a path, and so make holes in each other, until the fill is ended. A ring does not
// repeat its first point.
void svg_ring(svg *s, const taut_point *points, size_t count, colour fill);
void svg_end_fill(svg *s);

// shading.c: the shaded ground of the latest frame as an element, if it has any.
taut_status svg_shading(app *a, FILE *file, taut_error *error);

#endif
