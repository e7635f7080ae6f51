// The four ways to look at a comparison.
#include "app/compare/views.h"
#include "app/internal.h"
#include "taut/box.h"

static const double TOLERANCE = 0.3; // Pixels: too fine to see.
static const double MARKER = 10, CHOSEN_MARKER = 36, CLOSE_UP_DEVIATIONS = 4;

enum { MARKER_CELL = 22 }; // Pixels that one marker has to itself.

static ladder_list ladders_of(const app *a, size_t file) {
    return a->shows_ladders && a->ladders.layers ? (ladder_list){&a->ladders.layers[file], 1}
                                                 : (ladder_list){0};
}

static map_style plain_style(const app *a, size_t file) {
    return (map_style){.show_vertices = a->shows_vertices, .ladders = ladders_of(a, file)};
}

static taut_status draw_file(app *a, size_t file, const taut_view *view, pane place,
                             map_style style, taut_error *error) {
    frame_settings settings = {.view = *view,
                               .detail = taut_detail_defaults(),
                               .engine = ENGINE_EXACT,
                               .style = style,
                               .target = a->target,
                               .place = place};
    settings.detail.tolerance = TOLERANCE;
    settings.style.theme = a->ui.theme;
    settings.style.smooth = settings.style.hide_control_points = true;
    frame_report report;
    return renderer_frame(&a->renderer, &a->comparison->files[file].shown, &settings, &report,
                          error);
}

// Where faults crowd, the worst in each cell stands for the rest.
static void mark_faults(app *a, size_t number, const taut_view *view, taut_point corner,
                        const taut_fault *chosen) {
    const comparison *const c = a->comparison;
    const compared_file *const file = &c->files[number];
    const double cell = ui_pixels(&a->ui, MARKER_CELL);
    const size_t columns = (size_t)(view->width / cell) + 1;
    bool *const is_taken =
        taut_allocate(columns * ((size_t)(view->height / cell) + 1), sizeof(bool));
    const taut_box visible = visible_box(view), outer_clip = a->ui.canvas.clip;
    a->ui.canvas.clip =
        (taut_box){corner.x, corner.y, corner.x + view->width, corner.y + view->height};
    for (size_t i = 0; is_taken && i < file->faults.count; i++) {
        const taut_fault *const fault = taut_check_fault(file->check, file->faults.items[i]);
        taut_point at;
        if ((c->kind != TAUT_FAULT_KIND_COUNT && fault->kind != c->kind) ||
            !taut_box_holds(visible, fault->at) || !view_shows(view, fault->at, &at))
            continue;
        bool *const taken = &is_taken[(size_t)(at.y / cell) * columns + (size_t)(at.x / cell)];
        if (!*taken && fault != chosen)
            draw_marker(a, view, corner, fault->at, MARKER,
                        fault->is_new ? a->ui.theme->warning : a->ui.theme->faint_text);
        *taken = true;
    }
    if (chosen)
        draw_marker(a, view, corner, chosen->at, CHOSEN_MARKER,
                    chosen->is_new ? a->ui.theme->warning : a->ui.theme->faint_text);
    a->ui.canvas.clip = outer_clip;
    free(is_taken);
}

taut_status draw_overlay(app *a, size_t file, const taut_view *view, taut_point corner,
                         const taut_fault *chosen, taut_error *error) {
    const colour *const inks = comparison_inks(a->comparison, file, a->ui.theme);
    const pane place = {.corner = corner};
    TAUT_TRY(draw_file(a, 0, view, place,
                       (map_style){.vertex_inks = inks,
                                   .extra_width = 0.8F,
                                   .ink = deviation_colour(0, a->ui.theme),
                                   .ladders = ladders_of(a, file)},
                       error));
    TAUT_TRY(draw_file(a, file, view, place,
                       (map_style){.no_paper = true, .show_vertices = a->shows_vertices}, error));
    mark_faults(a, file, view, corner, chosen);
    return TAUT_OK;
}

static const char *file_name(const comparison *c, size_t file) {
    return taut_map_name(c->in.maps[file]);
}

static phrase pane_title(const comparison *c, size_t file) {
    return phrase_of("%s%s", file_name(c, file), file ? "" : " (original)");
}

static taut_status draw_side_by_side(app *a, taut_error *error) {
    comparison *const c = a->comparison;
    const taut_view *const view = &a->settings.view;
    canvas_rectangle(&a->ui.canvas, app_map_area(a), a->ui.theme->paper);
    canvas_flush(&a->ui.canvas);
    for (size_t file = 0; file < c->count; file++) {
        const taut_point corner = {(double)file * view->width, 0};
        TAUT_TRY(draw_file(a, file, view, (pane){.corner = corner}, plain_style(a, file), error));
        mark_faults(a, file, view, corner,
                    file == 0 || file == c->current ? comparison_fault(c) : NULL);
        if (file)
            canvas_rectangle(&a->ui.canvas, (taut_box){corner.x - 1, 0, corner.x + 1, view->height},
                             a->ui.theme->accent);
        draw_notice(a, (taut_point){corner.x + view->width / 2.0, ui_pixels(&a->ui, PADDING)},
                    pane_title(c, file).text, a->ui.theme->text);
        if (comparison_harmony(c, file))
            draw_harmony_card(a, file,
                              (taut_box){corner.x, 0, corner.x + view->width, view->height});
    }
    return TAUT_OK;
}

taut_status draw_comparison(app *a, taut_error *error) {
    comparison *const c = a->comparison;
    const taut_view *const view = &a->settings.view;
    const taut_point corner = {0, 0};
    if (c->mode == COMPARE_SIDE_BY_SIDE)
        return draw_side_by_side(a, error);
    if (c->mode == COMPARE_OVERLAY)
        return draw_overlay(a, c->current, view, corner, comparison_fault(c), error);
    const size_t blinked = c->blink_phase < 1 ? 0 : c->current;
    if (c->mode == COMPARE_SWIPE) {
        TAUT_TRY(draw_file(a, 0, view, (pane){.to = a->divider}, plain_style(a, 0), error));
        TAUT_TRY(draw_file(a, c->current, view, (pane){.from = a->divider},
                           plain_style(a, c->current), error));
    } else {
        TAUT_TRY(
            draw_file(a, blinked, view, (pane){.corner = corner}, plain_style(a, blinked), error));
    }
    mark_faults(a, c->current, view, corner, comparison_fault(c));
    if (c->mode == COMPARE_SWIPE)
        draw_divider(a, pane_title(c, 0).text, pane_title(c, c->current).text);
    else
        draw_caption(a, pane_title(c, blinked).text);
    return TAUT_OK;
}

// A sliver may be very long, but what a simplification did to it is no wider than its deviation.
taut_box fault_surroundings(const comparison *c, size_t file, const taut_fault *fault) {
    const double size = taut_box_longer_side(fault->box);
    const double deviation = taut_check_summarise(c->files[file].check)->max_deviation /
                             (c->on_ground ? taut_map_crs(c->in.maps[0]).metres_per_unit : 1);
    const bool is_whole_shape =
        fault->kind == TAUT_FAULT_LOST_RING || fault->kind == TAUT_FAULT_LOST_LINE;
    if (!is_whole_shape && deviation > 0 && size > CLOSE_UP_DEVIATIONS * deviation)
        return taut_box_pad(taut_box_at(fault->at), CLOSE_UP_DEVIATIONS * deviation);
    return taut_box_pad(taut_box_add(fault->box, fault->at),
                        size > 0 ? 0.4 * size : 1e-4 * taut_box_longer_side(comparison_bounds(c)));
}

void fly_to_fault(app *a, const taut_fault *fault) {
    if (fault)
        app_fly_to(a, fault_surroundings(a->comparison, a->comparison->current, fault));
    else
        app_show_message(a, false, phrase_of("There is no fault to go to."));
}
