// Rows of text and controls, stacked in a column. They know nothing of what they control: each
// leaves a hotspot with the caller's two numbers, which a click later finds.
#ifndef TAUT_VIEWER_UI_WIDGETS_H
#define TAUT_VIEWER_UI_WIDGETS_H

#include "ui/canvas.h"
#include "ui/phrase.h"

// Before the display's scale.
static const double TEXT_SIZE = 13, SMALL_TEXT_SIZE = 11, ROW_HEIGHT = 23, PADDING = 12;

// In sizes of the type: the height of a row of text, and of a pair or a swatch.
static const double TEXT_LEADING = 1.6, LIST_LEADING = 1.5;

enum { NO_ACTION = -1, MAX_HOTSPOTS = 256 };

typedef struct {
    int32_t action;
    int32_t index; // Which of several like things.
} control_id;

typedef struct {
    taut_box box;
    control_id control;
    // If these differ it is a slider: it follows a drag, and takes the pointer's share of them.
    double from, to;
} hotspot;

static inline bool is_slider(const hotspot *spot) {
    return spot->from != spot->to;
}

typedef struct {
    canvas canvas;
    const theme *theme;
    taut_point pointer;
    hotspot hotspots[MAX_HOTSPOTS]; // Of the latest picture. Later ones are on top.
    size_t hotspot_count;
} ui;

typedef struct {
    ui *ui;
    double left, right, y; // The next row starts at y.
} column;

static inline double ui_pixels(const ui *u, double size) {
    return size * u->canvas.target.scale;
}

// NULL if the position is over nothing but the map.
const hotspot *ui_hit(const ui *u, taut_point position);
void ui_add_hotspot(ui *u, hotspot spot);

// A card that hides the map and takes its clicks. Returns the column inside it.
column ui_card(ui *u, taut_box box);

void row_gap(column *c, double size);
void row_heading(column *c, const char *text);
void row_text(column *c, const char *text, double size, colour ink);
// `share` of the width goes to the name.
void row_pair(column *c, const char *name, const char *value, double share);
void row_swatch(column *c, colour swatch, const char *text);

typedef struct {
    const char *label;
    const char *key;      // May be NULL.
    const char *value;    // Shown on the right; may be NULL.
    bool has_tick, is_on; // Without a tick box, a row that is on is highlighted.
} button;

void row_button(column *c, button b, control_id control);
void row_slider(column *c, double share, control_id control);

#endif
