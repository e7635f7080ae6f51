// The panel beside the map, and the status bar under it.
#include "app/actions.h"
#include "app/compare/views.h"
#include "app/internal.h"
#include "options/messages.h"
#include "taut/box.h"

static void add_relief(const relief *r, column *c) {
    if (r->interval > 0)
        row_text(c, phrase_of("Contours every %.9g", r->interval).text, SMALL_TEXT_SIZE,
                 c->ui->theme->faint_text);
    if (r->step > 1)
        row_text(c, phrase_of("Coarse: one row and column in %u", r->step).text, SMALL_TEXT_SIZE,
                 c->ui->theme->warning);
}

// Returns the row that it leaves for the count of vertices.
static column add_tolerance(app *a, column *c) {
    row_gap(c, 4);
    row_text(c, phrase_of("Tolerance: %s", describe_tolerance(a).text).text, TEXT_SIZE + 2,
             a->ui.theme->text);
    row_slider(c, tolerance_share(a), (control_id){ACTION_TOLERANCE, 0});
    const column count_row = *c;
    row_gap(c, TEXT_LEADING * SMALL_TEXT_SIZE);
    row_heading(c, "LAYERS");
    for (size_t layer = 0; layer < a->scene->in.map_count; layer++) {
        row_button(c,
                   (button){taut_map_name(a->scene->in.maps[layer]),
                            layer < 9 ? phrase_of("%zu", layer + 1).text : NULL, NULL, true,
                            !a->scene->hidden[layer]},
                   (control_id){ACTION_LAYER, (int32_t)layer});
        for (size_t i = 0; i < a->scene->reliefs.count; i++)
            if (a->scene->reliefs.items[i].layer == layer)
                add_relief(&a->scene->reliefs.items[i], c);
    }
    return count_row;
}

static void add_actions(app *a, column *c) {
    const char *section = NULL;
    for (int32_t i = 0; i < ACTION_COUNT; i++) {
        const action *const entry = &ACTIONS[i];
        if (!entry->section || !action_applies(a, entry))
            continue;
        if (entry->section != section)
            row_heading(c, entry->section);
        section = entry->section;
        row_button(c,
                   (button){entry->label, phrase_of("%c", entry->codes[0]).text,
                            entry->value ? entry->value(a) : NULL, entry->flag != 0,
                            action_is_on(a, entry)},
                   (control_id){i, 0});
    }
}

void draw_panel(app *a) {
    const taut_box area = app_map_area(a);
    canvas_begin_kept(&a->ui.canvas);
    column c = ui_card(&a->ui, (taut_box){area.x1, -1, a->target.width + 1.0, area.y1 + 1});
    const double top = c.y;
    a->ui.canvas.clip.y1 = area.y1;
    c.y -= a->panel_scroll;
    column count_row = a->scene ? add_tolerance(a, &c) : c;
    if (a->comparison)
        add_comparison_rows(a, &c);
    add_actions(a, &c);
    a->panel_overflow = taut_max(c.y + a->panel_scroll + top - area.y1, 0);
    if (a->panel_overflow > 0) {
        const double whole = area.y1 + a->panel_overflow, right = a->target.width;
        canvas_rectangle(&a->ui.canvas,
                         (taut_box){right - ui_pixels(&a->ui, 3), area.y1 * a->panel_scroll / whole,
                                    right, area.y1 * (a->panel_scroll + area.y1) / whole},
                         a->ui.theme->muted);
    }
    canvas_end_kept(&a->ui.canvas, (taut_box){area.x1, 0, a->target.width, area.y1});
    // Drawn separately from the cached panel, because it changes in nearly every frame.
    if (a->scene)
        row_text(&count_row,
                 phrase_of("%s of %s vertices drawn", grouped(a->report.vertices_drawn).text,
                           grouped(scene_vertex_count(a->scene)).text)
                     .text,
                 SMALL_TEXT_SIZE, a->ui.theme->faint_text);
    canvas_unclip(&a->ui.canvas);
}

void draw_status_bar(app *a) {
    ui *const u = &a->ui;
    const taut_box area = app_map_area(a);
    const column c =
        ui_card(u, (taut_box){-1, area.y1, a->target.width + 1.0, a->target.height + 1.0});
    const double y = (area.y1 + a->target.height) / 2;
    const phrase right = app_is_open(a) ? phrase_of("%s    ? for help", describe_view(a).text)
                                        : phrase_of("? for help");
    double taken =
        canvas_text(&u->canvas, (taut_point){c.right, y}, right.text,
                    (type_style){TEXT_SIZE - 1, u->theme->faint_text, NO_COLOUR, ALIGN_RIGHT, 0});
    if (a->tiles.source) {
        const tile_status t = describe_tiles(a);
        taken += canvas_text(
            &u->canvas, (taut_point){c.right - taken, y},
            phrase_of("%s%s    ", t.is_loading ? "loading…    " : "", describe_tier(a).text).text,
            (type_style){TEXT_SIZE - 1,
                         t.is_short_of_memory ? u->theme->warning : u->theme->faint_text, NO_COLOUR,
                         ALIGN_RIGHT, 0});
    }
    if (app_is_open(a) && taut_box_holds(area, u->pointer))
        canvas_text(&u->canvas, (taut_point){c.left, y}, describe_pointer(a).text,
                    (type_style){TEXT_SIZE - 1, u->theme->text, NO_COLOUR, ALIGN_LEFT,
                                 taut_max(c.right - 2 * c.left - taken, 1)});
}
