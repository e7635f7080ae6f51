// The viewer's state, and a picture of it. It knows no window: `view` feeds it events, and
// `render`, `bench` and `compare -o` draw it with no display.
#ifndef TAUT_VIEWER_APP_APP_H
#define TAUT_VIEWER_APP_APP_H

#include "app/flight.h"
#include "app/navigation.h"
#include "app/streaming.h"
#include "app/worker.h"
#include "model/comparison.h"
#include "model/search.h"
#include "model/view.h"
#include "render/renderer.h"
#include "ui/widgets.h"

enum { CHART_FRAMES = 120 };

// Work for the worker, and its result.
typedef struct {
    enum { JOB_OPEN, JOB_RANK, JOB_LADDERS, JOB_SAVE, JOB_EXCERPT } kind;
    view_arguments args;
    const scene *input;
    uint32_t lod_kind;
    double tolerance;
    phrase path;
    scene *scene;
    comparison *comparison;
    taut_lod *lod;
    const taut_inputs *layers; // Whose ladders are wanted.
    ladder_list ladders;
    tile_source *source;
    excerpt_request request; // For opening, only its contents.
} app_job;

// A contour's height, on screen.
typedef struct {
    taut_point at, way; // Its middle, and the unit vector that it reads along.
    taut_digits text;
} height_label;

typedef struct {
    view_arguments args; // Its files are those that are open.
    // What `args.common.files` points to, followed by any that wait to be opened.
    TAUT_ARRAY(char *) paths;
    bool shows_sample;
    // At most one of these two; neither while the first files load, or if they failed.
    scene *scene;
    comparison *comparison;
    ladder_list ladders; // Of either, once they have been asked for.
    streaming tiles;
    worker worker;
    app_job job;

    renderer renderer;
    ui ui;
    surface target;
    bool is_interactive;     // It has a status bar, a scale bar and pointer effects.
    frame_settings settings; // Of the main map; its style is made from the switches below.
    taut_box home;           // What the first view was fitted to.
    motion motion;
    frame_report report;
    float history[CHART_FRAMES][STEP_COUNT]; // Milliseconds, in a ring.
    size_t frame_count;

    bool has_panel, is_dark, has_fills, shows_vertices, shows_chart, shows_help;
    bool shows_heights, shows_ladders;
    bool is_split, is_plain, has_focus, lens_follows, wants_to_close;
    show_id show;
    taut_metric metric;
    const char *colour_field, *label_field;
    bool needs_colours;
    double divider;                      // A share of the width of the map.
    double panel_scroll, panel_overflow; // Pixels.
    size_t crossings;                    // On screen, with plain Douglas-Peucker.
    TAUT_ARRAY(height_label) heights;    // Of the latest picture.
    TAUT_ARRAY(label_gap) gaps;          // One for each.

    feature_ref hovered, selected; // By their numbers in their files.
    bool hover_is_stale;           // The map has moved under the pointer.
    double caption_bottom;         // Pixels; 0 with no caption.
    double first_attribute;        // On the card.
    bool is_searching;
    search search;
    size_t chosen_match;
    struct {
        bool pans, orbits, has_moved;
        taut_point start;
        hotspot held; // A slider, if its range is not empty.
    } drag;

    bool is_touring;
    double tour_time;
    flight tour_route;
    feature_ref tour_feature;
    const char *caption;
    phrase message;
    bool message_is_error;
} app;

// Needs a current context, and `a` must not move. Free it whatever this returns.
taut_status app_create(app *a, const view_arguments *args, surface target, taut_error *error);
void app_free(app *a);

// app_create in two steps, so that files can be read while OpenGL starts. Only the second needs it.
void app_begin(app *a, const view_arguments *args);
taut_status app_attach(app *a, surface target, taut_error *error);

// Moves time on by this much, and takes in what the worker has finished. True if the picture
// changed.
bool app_advance(app *a, double seconds);

// Seconds until the picture next changes by itself: 0 while it moves, and infinity at rest.
double app_idle_time(const app *a);

taut_status app_draw(app *a, taut_error *error);

// The part of the surface that is not panel or status bar.
taut_box app_map_area(const app *a);

static inline bool app_is_open(const app *a) {
    return a->scene || a->comparison;
}

// The layers or the compared files; NULL if nothing is open.
const taut_inputs *app_inputs(const app *a);

// Of all that is open, with a border; empty if nothing is.
taut_box app_bounds(const app *a);

// Brings the view's size up to date with the surface and the layout.
void app_lay_out(app *a);

void app_fly_to(app *a, taut_box box);

// The message shows over the map until the next key or click.
void app_show_message(app *a, bool is_error, phrase message);

// opening.c

// Opens these beside the files that are open, or in place of the sample. They are copied.
void app_open(app *a, const char *const *paths, size_t count);

// Between app_begin and app_attach: starts on the files, if a tile file is all there is to read.
void app_open_early(app *a);

// jobs.c

// Hands `job` to the worker, which must be idle.
void app_start_job(app *a);

// Starts the next job that is needed, and takes in the result of the last. True if the picture
// changed.
bool app_update_jobs(app *a);

// With no window: does the jobs that are needed, up to this many.
taut_status app_finish_jobs(app *a, size_t jobs, taut_error *error);

// The ranking that the switches call for.
uint32_t app_lod_kind(const app *a);

// Opens the arguments' files with no display, has `work` draw them, and closes them. The picture is
// `pages` times as high as --size.
taut_status with_headless_app(const view_arguments *args, uint32_t pages,
                              taut_status (*work)(app *, taut_error *), taut_error *error);

#endif
