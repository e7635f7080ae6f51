// Takes a map through the six steps of a frame.
#ifndef TAUT_VIEWER_RENDER_RENDERER_H
#define TAUT_VIEWER_RENDER_RENDERER_H

#include "gl/stencil/stencil_test.h"
#include "options/arguments.h"
#include "render/map.h"

typedef enum {
    STEP_SELECT,
    STEP_VORONOI,
    STEP_CULL,
    STEP_PATH,
    STEP_CERTIFY,
    STEP_DRAW,
    STEP_COUNT
} step_id;

extern const char *const STEP_NAMES[STEP_COUNT];

typedef struct {
    taut_view view;
    taut_detail detail;
    double excerpt_error; // The most that the map may be off already, in map units.
    engine_id engine;
    bool keep_specks;
    map_style style;
    surface target;
    pane place;
    // Seconds, after which the rest of the test is left to later frames, as is anything that the
    // graphics card has not finished. 0 to see the test through.
    double stencil_budget;
    bool prefetches; // Whether the view moves on from frame to frame, so is worth prefetching for.
    bool finish_steps; // Wait for the GPU after each step, so that its time is its own.
    // May be NULL. Called once the frame's drawing is made, and may still change the style.
    taut_status (*before_painting)(void *context, taut_error *error);
    void *context;
} frame_settings;

typedef struct {
    taut_frame_stats stats;
    size_t vertices_drawn, dots;
    size_t rounds; // Readbacks.
    double seconds[STEP_COUNT];
} frame_report;

typedef struct {
    stencil_test stencil;
    render_context context;
} renderer;

// Free it whatever this returns.
taut_status renderer_create(renderer *r, taut_error *error);
void renderer_free(renderer *r);

// Makes what the engine needs for this map, if it has not been made.
taut_status renderer_prepare(renderer *r, map_frame *s, engine_id engine, taut_error *error);

// `settings` must last for as long as the frame is used.
taut_status renderer_frame(renderer *r, map_frame *s, frame_settings *settings,
                           frame_report *report, taut_error *error);

#endif
