// The functions that the app's files share, grouped by file.
#ifndef TAUT_VIEWER_APP_INTERNAL_H
#define TAUT_VIEWER_APP_INTERNAL_H

#include "app/app.h"

#include <stdio.h>

// Before the display's scale.
static const double PANEL_WIDTH = 260, STATUS_HEIGHT = 24;

// explore.c: the map, its labels and its fault marks.
taut_status draw_explored_map(app *a, taut_error *error);

// What the scene is drawn with. An excerpt keeps its own until the next has been made.
static inline excerpt_contents shown_contents(const app *a) {
    return a->tiles.source
               ? a->scene->request.contents
               : (excerpt_contents){.colour_field = a->colour_field, .label_field = a->label_field};
}

// The one that has all of the map.
static inline const scene *whole_scene(const app *a) {
    return a->tiles.source ? a->tiles.overview : a->scene;
}

static inline ladder_list app_ladders(const app *a) {
    return a->tiles.source && a->scene ? a->scene->ladders : a->ladders;
}

// streaming.c. These four also serve where no tile file is open.
excerpt_contents app_contents(const app *a);
void app_search(app *a);
void close_files(app *a);
double excerpt_error(const app *a); // For frame_settings.

void start_next_excerpt(app *a); // If one is needed. The worker must be idle.
taut_status run_excerpt_job(app_job *job, taut_error *error);
void finish_excerpt(app *a);
bool update_tiles(app *a); // Picks the excerpt to show. True if the picture changed.

// Of what is in view, before the frame simplifies it further.
typedef struct {
    size_t tier, finest_tier;
    double across, height; // How far it may be off. The height is NaN but for contours.
    uint32_t level_step;
    bool is_loading, is_short_of_memory;
} tile_status;

tile_status describe_tiles(const app *a);

// labels.c
typedef void label_fn(void *context, taut_point left, const char *text, type_style style);
void place_labels(app *a, label_fn *put, void *context);

// heights.c: fills in the app's heights and gaps, clear of the labels above.
taut_status place_heights(app *a, taut_error *error);
type_style height_style(const app *a);

// overlays.c: what floats over the map.
void draw_legend(app *a);
void draw_scale_bar(app *a);
void draw_chart(app *a);
void draw_divider(app *a, const char *left, const char *right);

// A line on a card of its own, with its top centre there.
void draw_notice(app *a, taut_point top, const char *text, colour ink);
void draw_caption(app *a, const char *text); // A notice at the top of the map.

// Rings a place in the view, whose top left is at `corner`, unless it is off screen.
bool draw_marker(app *a, const taut_view *view, taut_point corner, taut_point position,
                 double diameter, colour ink);

// cards.c
void draw_attributes(app *a);
void draw_search(app *a);
void draw_help(app *a);
void draw_progress(app *a);

// panel.c
void draw_panel(app *a);
void draw_status_bar(app *a);

// describe.c
phrase describe(const app *a); // For the window's title.
phrase describe_tolerance(const app *a);
phrase describe_view(const app *a);
phrase describe_tier(const app *a);    // Of the open tile file.
phrase describe_pointer(const app *a); // With as many digits as a pixel deserves.
phrase describe_job(const app_job *job);

// The feature's label, or else its first text, or else its number.
phrase feature_name(const app *a, feature_ref feature);

// picking.c: the point or line near the position, or else the polygon under it.
feature_ref pick_feature(const app *a, taut_point position);

// tour.c
double tour_length(void);
void tour_start(app *a);
void tour_stop(app *a);

// Sets the view and the switches for `tour_time`, which goes round.
void tour_apply(app *a);

// saving.c
void save_picture(app *a, const char *extension);
void save_map(app *a);
taut_status run_save_job(app_job *job, progress_sink progress, taut_error *error);

// command.c: one line for a POSIX shell. The second writes it to the terminal, and says so.
void write_command(const app *a, FILE *file);
void print_command(app *a);

// opening.c
void start_opening(app *a); // The worker must be idle.
taut_status run_open_job(app_job *job, progress_sink progress, taut_error *error);
void finish_opening(app *a);

#endif
