// A page to attach to a review: counts, an overview, and close-ups of the worst faults.
#include "app/compare/views.h"
#include "app/internal.h"
#include "options/messages.h"
#include "taut/box.h"

enum { CLOSE_UPS = 4 };

static const double SUMMARY_WIDTH = 300, OVERVIEW_SHARE = 0.6;

// The worst new fault of each kind first, so that one kind does not fill the page. Returns how
// many.
static size_t choose_faults(const compared_file *file, const taut_fault *chosen[CLOSE_UPS]) {
    size_t count = 0;
    for (uint32_t pass = 0; pass < 2; pass++)
        for (size_t i = 0; count < CLOSE_UPS && i < file->faults.count; i++) {
            const taut_fault *const fault = taut_check_fault(file->check, file->faults.items[i]);
            bool is_wanted = pass || fault->is_new;
            for (size_t k = 0; k < count; k++)
                is_wanted &= chosen[k] != fault && (pass || chosen[k]->kind != fault->kind);
            if (is_wanted)
                chosen[count++] = fault;
        }
    return count;
}

static taut_status draw_figure(app *a, size_t file, taut_box place, taut_box shown,
                               const taut_fault *fault, const char *caption, taut_error *error) {
    ui *const u = &a->ui;
    const taut_point corner = {round(place.x0), round(place.y0)};
    const taut_view view =
        taut_view_fit(shown, (uint32_t)taut_max(round(place.x1) - corner.x - 1, 1),
                      (uint32_t)taut_max(round(place.y1) - corner.y - 1, 1));
    TAUT_TRY(draw_overlay(a, file, &view, corner, fault, error));
    if (!caption)
        return TAUT_OK;
    column c = ui_card(u, (taut_box){corner.x - 1, corner.y - 1, corner.x + view.width + 1,
                                     corner.y + 3.2 * SMALL_TEXT_SIZE + PADDING});
    row_text(&c, caption, SMALL_TEXT_SIZE, u->theme->text);
    row_text(&c,
             phrase_of("at %.7g, %.7g", fault ? fault->at.x : view.centre.x,
                       fault ? fault->at.y : view.centre.y)
                 .text,
             SMALL_TEXT_SIZE, u->theme->faint_text);
    return TAUT_OK;
}

static void draw_summary(app *a, size_t file, taut_box place) {
    const comparison *const all = a->comparison;
    const theme *const t = a->ui.theme;
    const size_t before = all->files[0].vertex_count, after = all->files[file].vertex_count;
    column c = ui_card(&a->ui, place);
    row_gap(&c, 4);
    row_text(&c, taut_map_name(all->in.maps[file]), TEXT_SIZE + 5, t->text);
    row_text(&c, phrase_of("against %s", taut_map_name(all->in.maps[0])).text, TEXT_SIZE,
             t->faint_text);
    row_text(&c, phrase_of("%s of %s vertices", grouped(after).text, grouped(before).text).text,
             TEXT_SIZE, t->faint_text);
    row_heading(&c, "FAULTS");
    add_fault_counts(a, file, &c);
    add_harmony(a, file, &c);
    add_histogram(a, file, &c);
    row_heading(&c, "KEY");
    row_swatch(&c, t->ink, "simplified");
    row_swatch(&c, deviation_colour(0.4, t), "original, coloured by deviation");
    row_swatch(&c, t->warning, "new fault");
    row_swatch(&c, t->faint_text, "old fault");
}

static taut_status draw_page(app *a, size_t file, taut_box page, taut_error *error) {
    const comparison *const all = a->comparison;
    const taut_fault *faults[CLOSE_UPS];
    const size_t count = choose_faults(&all->files[file], faults);
    const double left = taut_min(SUMMARY_WIDTH, page.x1 / 2),
                 split = page.y0 + OVERVIEW_SHARE * (page.y1 - page.y0),
                 width = (page.x1 - left) / (double)(count ? count : 1);
    draw_summary(a, file, (taut_box){-1, page.y0 - 1, left, page.y1});
    TAUT_TRY(draw_figure(a, file, (taut_box){left, page.y0, page.x1 + 1, split}, a->home, NULL,
                         NULL, error));
    for (size_t i = 0; i < count; i++)
        TAUT_TRY(draw_figure(
            a, file,
            (taut_box){left + (double)i * width, split, left + (double)(i + 1) * width, page.y1},
            fault_surroundings(all, file, faults[i]), faults[i], name_fault(faults[i]).text,
            error));
    if (count)
        return TAUT_OK;
    const taut_box worst =
        taut_box_pad(taut_box_at(taut_check_summarise(all->files[file].check)->max_deviation_at),
                     taut_box_longer_side(a->home) / 200);
    return draw_figure(a, file, (taut_box){left, split, page.x1 + 1, page.y1}, worst, NULL,
                       "round the greatest deviation", error);
}

taut_status draw_contact_sheet(app *a, taut_error *error) {
    canvas *const c = &a->ui.canvas;
    const double height = (double)a->target.height / (double)(a->comparison->count - 1);
    app_lay_out(a);
    canvas_begin(c, a->target);
    canvas_rectangle(c, c->clip, a->ui.theme->muted); // Shows between the pictures.
    canvas_flush(c);
    for (size_t file = 1; file < a->comparison->count; file++)
        TAUT_TRY(draw_page(
            a, file,
            (taut_box){0, (double)(file - 1) * height, a->target.width, (double)file * height},
            error));
    canvas_flush(c);
    return gl_check(error);
}
