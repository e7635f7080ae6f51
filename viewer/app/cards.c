// The cards that come and go: attributes, search, help and progress.
#include "app/actions.h"
#include "app/internal.h"
#include "options/messages.h"
#include "taut/box.h"

#include <string.h>

static const double CARD_WIDTH = 300, SEARCH_WIDTH = 420, HELP_COLUMN = 380;

// As many fields as fit; the wheel brings the others.
void draw_attributes(app *a) {
    ui *const u = &a->ui;
    const taut_map *const map = a->scene->in.maps[a->selected.layer];
    const double gap = ui_pixels(u, PADDING),
                 head = TEXT_LEADING * (TEXT_SIZE + 2 + SMALL_TEXT_SIZE) + 1.5 * PADDING;
    const size_t total = taut_map_field_count(map),
                 room = (size_t)taut_max((0.6 * app_map_area(a).y1 / a->target.scale - head) /
                                             (LIST_LEADING * TEXT_SIZE),
                                         1);
    const size_t shown = total < room ? total : room;
    a->first_attribute = taut_clamp(a->first_attribute, 0, (double)(total - shown));
    const size_t first = (size_t)a->first_attribute;
    column c = ui_card(
        u, (taut_box){gap, a->caption_bottom + gap, gap + ui_pixels(u, CARD_WIDTH),
                      round(a->caption_bottom + gap +
                            ui_pixels(u, head + LIST_LEADING * TEXT_SIZE * (double)shown))});
    row_text(&c, feature_name(a, a->selected).text, TEXT_SIZE + 2, u->theme->text);
    const phrase range =
        shown < total ? phrase_of("; fields %zu to %zu of %zu", first + 1, first + shown, total)
                      : NO_PHRASE;
    row_text(&c,
             phrase_of("%s, feature %s%s", taut_map_name(map),
                       grouped(a->selected.feature + (size_t)1).text, range.text)
                 .text,
             SMALL_TEXT_SIZE, u->theme->faint_text);
    row_gap(&c, 4);
    for (size_t field = first; field < first + shown; field++) {
        const char *const value = scene_value(a->scene, a->selected, field);
        row_pair(&c, taut_map_field(map, field).name, value ? value : "", 0.38);
    }
}

void draw_search(app *a) {
    ui *const u = &a->ui;
    const search *const s = &a->search;
    const double middle = round(app_map_area(a).x1 / 2), half = ui_pixels(u, SEARCH_WIDTH / 2),
                 top = ui_pixels(u, PADDING);
    const double height =
        TEXT_LEADING * (TEXT_SIZE + 3 + SMALL_TEXT_SIZE) + ROW_HEIGHT * (double)s->count + PADDING;
    column c = ui_card(
        u, (taut_box){middle - half, top, middle + half, round(top + ui_pixels(u, height))});
    row_text(&c, phrase_of("Find: %s_", s->query).text, TEXT_SIZE + 3, u->theme->text);
    for (size_t i = 0; i < s->count; i++) {
        const match m = s->matches[i];
        const taut_map *const map = a->scene->in.maps[m.feature.layer];
        const char *const found = scene_value(a->scene, m.feature, m.field);
        const phrase name = feature_name(a, m.feature), value = phrase_of("%s", found ? found : "");
        const phrase where =
            strcmp(name.text, value.text)
                ? phrase_of("%s: %s", taut_map_field(map, m.field).name, value.text)
                : phrase_of("%s", taut_map_name(map));
        row_button(&c, (button){name.text, NULL, where.text, false, i == a->chosen_match},
                   (control_id){ACTION_MATCH, (int32_t)i});
    }
    row_text(&c,
             *s->query ? phrase_of("%s found%s. Enter flies there, and Escape closes.",
                                   grouped(s->total).text,
                                   tile_search_is_running(&a->tiles) ? " so far" : "")
                             .text
                       : "Type part of any attribute.",
             SMALL_TEXT_SIZE, u->theme->faint_text);
}

void draw_help(app *a) {
    ui *const u = &a->ui;
    size_t count = 0;
    for (int32_t i = 0; i < ACTION_COUNT; i++)
        count += ACTIONS[i].keys && action_applies(a, &ACTIONS[i]);
    const size_t rows = (count + 1) / 2;
    const double half = round(taut_min(ui_pixels(u, HELP_COLUMN), a->target.width / 2.0)),
                 height =
                     round(ui_pixels(u, LIST_LEADING * TEXT_SIZE * (double)rows + 4.5 * PADDING));
    const taut_point corner = {taut_max(round(app_map_area(a).x1 / 2) - half, 0),
                               round(taut_max((a->target.height - height) / 2, 0))};
    column whole =
        ui_card(u, (taut_box){corner.x, corner.y, corner.x + 2 * half, corner.y + height});
    row_text(&whole, "Keys and mouse", TEXT_SIZE + 3, u->theme->text);
    row_gap(&whole, 8);
    column halves[] = {{u, whole.left, corner.x + half, whole.y},
                       {u, corner.x + half, whole.right, whole.y}};
    size_t shown = 0;
    for (int32_t i = 0; i < ACTION_COUNT; i++)
        if (ACTIONS[i].keys && action_applies(a, &ACTIONS[i]))
            row_pair(&halves[shown++ >= rows], ACTIONS[i].keys, ACTIONS[i].help, 0.27);
}

void draw_progress(app *a) {
    ui *const u = &a->ui;
    const taut_point centre = taut_box_centre(app_map_area(a));
    const double x = round(centre.x), y = round(centre.y), half = ui_pixels(u, CARD_WIDTH / 2);
    column c =
        ui_card(u, (taut_box){x - half, y - ui_pixels(u, 34), x + half, y + ui_pixels(u, 34)});
    row_text(&c, describe_job(&a->job).text, TEXT_SIZE + 1, u->theme->text);
    row_text(&c, a->worker.stage, SMALL_TEXT_SIZE, u->theme->faint_text);
    const taut_box track = {c.left, c.y + ui_pixels(u, 4), c.right, c.y + ui_pixels(u, 9)};
    canvas_rectangle(&u->canvas, track, u->theme->rule);
    canvas_rectangle(&u->canvas,
                     (taut_box){track.x0, track.y0,
                                track.x0 + (track.x1 - track.x0) * a->worker.percent / 100,
                                track.y1},
                     u->theme->accent);
}
