// A comparison in words and numbers.
#include "app/actions.h"
#include "app/compare/views.h"
#include "options/messages.h"
#include "taut/box.h"

static const double HISTOGRAM_HEIGHT = 54, CARD_WIDTH = 250, NAME_SHARE = 0.68;

phrase name_fault(const taut_fault *fault) {
    const phrase kind =
        phrase_of("%s %s", fault->is_new ? "new" : "old", taut_fault_name(fault->kind));
    if (fault->feature == TAUT_NO_FEATURE)
        return kind;
    if (fault->other_feature == TAUT_NO_FEATURE || fault->other_feature == fault->feature)
        return phrase_of("%s, feature %zu", kind.text, fault->feature + 1);
    return phrase_of("%s, features %zu and %zu", kind.text, fault->feature + 1,
                     fault->other_feature + 1);
}

phrase describe_fault(const comparison *c) {
    const size_t count = c->files[c->current].faults.count;
    const taut_fault *const fault = comparison_fault(c);
    if (!fault)
        return phrase_of("%s %s", grouped(count).text, count == 1 ? "fault" : "faults");
    return phrase_of("%s of %s: %s", grouped(c->position + 1).text, grouped(count).text,
                     name_fault(fault).text);
}

void add_fault_counts(app *a, size_t file, column *c) {
    const taut_check *const check = a->comparison->files[file].check;
    const bool passed = taut_check_summarise(check)->passed;
    row_text(c, passed ? "Nothing is newly broken" : "The simplification made faults",
             TEXT_SIZE + 1, passed ? a->ui.theme->accent : a->ui.theme->warning);
    for (taut_fault_kind kind = 0; kind < TAUT_FAULT_KIND_COUNT; kind++) {
        const taut_fault_tally *const tally = taut_check_tally(check, kind);
        const size_t old = tally->count - tally->new_count;
        const phrase counts =
            old ? phrase_of("%s new, %s old", grouped(tally->new_count).text, grouped(old).text)
                : phrase_of("%s new", grouped(tally->new_count).text);
        if (tally->count)
            row_button(c,
                       (button){taut_fault_name(kind), NULL, counts.text, false,
                                a->comparison->kind == kind},
                       (control_id){ACTION_FAULT_KIND, (int32_t)kind});
    }
}

static void add_measure(column *c, const char *name, double value) {
    row_pair(c, name, isnan(value) ? "none" : phrase_of("%.3g", value).text, NAME_SHARE);
}

static void add_measures(const taut_harmony_measures *measures, column *c) {
    add_measure(c, "symmetric difference", measures->symmetric_difference);
    add_measure(c, "alignment, radians", measures->alignment);
    add_measure(c, "ladders a vertex", measures->ladders_per_vertex);
}

void add_harmony(app *a, size_t file, column *c) {
    const taut_harmony_measures *const measures = comparison_harmony(a->comparison, file);
    if (!measures)
        return;
    row_heading(c, "HARMONY: LOWER IS BETTER");
    add_measures(measures, c);
}

void draw_harmony_card(app *a, size_t file, taut_box place) {
    ui *const u = &a->ui;
    const double gap = ui_pixels(u, PADDING),
                 height = round(ui_pixels(u, 4 * LIST_LEADING * TEXT_SIZE + 1.2 * PADDING));
    column c = ui_card(u, (taut_box){taut_max(place.x1 - gap - ui_pixels(u, CARD_WIDTH), place.x0),
                                     place.y1 - gap - height, place.x1 - gap, place.y1 - gap});
    row_pair(&c, "vertices", grouped(a->comparison->files[file].vertex_count).text, NAME_SHARE);
    add_measures(comparison_harmony(a->comparison, file), &c);
}

// Heights are logarithmic, or the few worst vertices would not show.
void add_histogram(app *a, size_t number, column *c) {
    ui *const u = &a->ui;
    const compared_file *const file = &a->comparison->files[number];
    double tallest = 1;
    for (size_t bin = 0; bin < DEVIATION_BINS; bin++)
        tallest = taut_max(tallest, log1p((double)file->histogram[bin]));
    row_heading(c, "VERTICES BY DEVIATION, LOG SCALE");
    row_gap(c, HISTOGRAM_HEIGHT);
    const double width = (c->right - c->left) / DEVIATION_BINS, base = ui_pixels(u, 3);
    for (size_t bin = 0; bin < DEVIATION_BINS; bin++) {
        const double x = c->left + (double)bin * width,
                     height = base + (ui_pixels(u, HISTOGRAM_HEIGHT) - base) *
                                         log1p((double)file->histogram[bin]) / tallest;
        canvas_rectangle(&u->canvas, (taut_box){x, c->y - height, x + width - 1, c->y},
                         deviation_colour(((double)bin + 0.5) / DEVIATION_BINS, u->theme));
    }
    const phrase greatest = phrase_of("%.4g %s", taut_check_summarise(file->check)->max_deviation,
                                      a->comparison->on_ground ? "m" : "map units");
    canvas_text(&u->canvas, (taut_point){c->right, c->y + ui_pixels(u, 0.8 * SMALL_TEXT_SIZE)},
                greatest.text,
                (type_style){SMALL_TEXT_SIZE, u->theme->text, NO_COLOUR, ALIGN_RIGHT, 0});
    row_text(c, "0", SMALL_TEXT_SIZE, u->theme->text);
}

void add_comparison_rows(app *a, column *c) {
    const comparison *const all = a->comparison;
    row_heading(c, "FILES, AND THEIR VERTICES");
    for (size_t file = 0; file < all->count; file++) {
        const grouped_count vertices = grouped(all->files[file].vertex_count);
        row_button(c,
                   (button){taut_map_name(all->in.maps[file]),
                            file && file < 10 ? phrase_of("%zu", file).text : "", vertices.text,
                            false, file == all->current},
                   (control_id){file ? ACTION_FILE : NO_ACTION, (int32_t)file - 1});
    }
    row_heading(c, "FAULTS");
    add_fault_counts(a, all->current, c);
    const taut_fault *const fault = comparison_fault(all);
    if (fault) {
        row_text(c,
                 phrase_of("%s of %s, worst first:", grouped(all->position + 1).text,
                           grouped(all->files[all->current].faults.count).text)
                     .text,
                 SMALL_TEXT_SIZE, a->ui.theme->faint_text);
        row_text(c, name_fault(fault).text, SMALL_TEXT_SIZE, a->ui.theme->text);
    }
    add_harmony(a, all->current, c);
    add_histogram(a, all->current, c);
}
