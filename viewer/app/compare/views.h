// Drawing a comparison: in the window, in its panel, and as a contact sheet for a review.
#ifndef TAUT_VIEWER_APP_COMPARE_VIEWS_H
#define TAUT_VIEWER_APP_COMPARE_VIEWS_H

#include "app/app.h"

// panes.c

taut_status draw_comparison(app *a, taut_error *error);

// A simplified file with the original over it, coloured by deviation, and its faults marked.
// `chosen` may be NULL.
taut_status draw_overlay(app *a, size_t file, const taut_view *view, taut_point corner,
                         const taut_fault *chosen, taut_error *error);

// What a close-up of the fault shows.
taut_box fault_surroundings(const comparison *c, size_t file, const taut_fault *fault);

// Says so if `fault` is NULL.
void fly_to_fault(app *a, const taut_fault *fault);

// summary.c

phrase describe_fault(const comparison *c);
phrase name_fault(const taut_fault *fault);
void add_comparison_rows(app *a, column *c);
void add_fault_counts(app *a, size_t file, column *c);
// Nothing without --harmony.
void add_harmony(app *a, size_t file, column *c);
// The same, with the file's vertices, at the bottom right of its pane.
void draw_harmony_card(app *a, size_t file, taut_box place);
void add_histogram(app *a, size_t number, column *c);

// contact_sheet.c: one page for each simplified file, down the surface.
taut_status draw_contact_sheet(app *a, taut_error *error);

#endif
