// Draws models through the real renderer, with no display.
#ifndef TESTS_SCREEN_H
#define TESTS_SCREEN_H

#include "render/renderer.h"
#include "support/maps.h"

enum { SCREEN_WIDTH = 640, SCREEN_HEIGHT = 400 };

// A cmocka group's set-up and teardown. If GALLIUM_DRIVER names a rasteriser, that must be the one.
int open_screen(void **state);
int close_screen(void **state);

surface screen_surface(void);

typedef struct {
    model model;
    renderer renderer;
    map_frame shown;
    frame_settings settings; // The stencil engine on the whole map, with specks, until changed.
    frame_report report;
} stage;

// Takes over the model. The stage must not move while it is open.
void stage_open(stage *s, model m);
void stage_close(stage *s);

void stage_draw(stage *s);

// Draws at a tolerance in map units, and returns the frame as a map.
taut_map *stage_cut(stage *s, engine_id engine, double tolerance);

// Checks that against the text of a map.
void stage_cut_is(stage *s, engine_id engine, double tolerance, const char *expected);

// The sample's provinces, with its towns as control points.
model sample_model(void);

// The raw contours of the sample raster, at this interval.
model sample_contours(double interval);

#endif
