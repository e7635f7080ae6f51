// The small things that float over the map.
#include "app/actions.h"
#include "app/internal.h"
#include "options/messages.h"
#include "taut/box.h"

#include <string.h>

static const double LEGEND_WIDTH = 240, LONGEST_SCALE_BAR = 130, CHART_HEIGHT = 80, CHART_BAR = 2;

void draw_legend(app *a) {
    ui *const u = &a->ui;
    const legend *const l = &a->scene->legend;
    const double gap = ui_pixels(u, PADDING),
                 bottom = app_map_area(a).y1 - (a->is_interactive ? 4 : 1) * gap;
    const double height =
        ui_pixels(u, LIST_LEADING * TEXT_SIZE *
                             (double)(l->count + 1 + (l->unlisted > 0) + (l->sampled > 0)) +
                         1.2 * PADDING);
    column c = ui_card(
        u, (taut_box){gap, round(bottom - height), gap + ui_pixels(u, LEGEND_WIDTH), bottom});
    row_text(&c, shown_contents(a).colour_field, TEXT_SIZE, u->theme->faint_text);
    for (size_t i = 0; i < l->count; i++)
        row_swatch(&c, l->classes[i].swatch, l->classes[i].text);
    if (l->unlisted)
        row_text(&c, phrase_of("%s more share these colours", grouped(l->unlisted).text).text,
                 SMALL_TEXT_SIZE, u->theme->faint_text);
    if (l->sampled)
        row_text(&c, phrase_of("From a sample of %s rows", grouped(l->sampled).text).text,
                 SMALL_TEXT_SIZE, u->theme->faint_text);
}

// True across the middle of the screen, from left to right.
void draw_scale_bar(app *a) {
    ui *const u = &a->ui;
    const taut_view *const view = &a->settings.view;
    const taut_crs crs = taut_map_crs(app_inputs(a)->maps[0]);
    const double turn = view->turn * M_PI / 180,
                 east = crs.lonlat ? cos(taut_clamp(view->centre.y, -89, 89) * M_PI / 180) : 1;
    const double per_pixel = view->pixel_size * hypot(east * cos(turn), sin(turn)) *
                             (crs.metres_per_unit > 0 ? crs.metres_per_unit : 1);
    const double most = per_pixel * ui_pixels(u, LONGEST_SCALE_BAR),
                 power = pow(10, floor(log10(most)));
    const double length = power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
    phrase text = phrase_of("%g map units", length);
    if (crs.metres_per_unit > 0)
        text = length >= 1000 ? phrase_of("%g km", length / 1000)
               : length >= 1  ? phrase_of("%g m", length)
                              : phrase_of("%g cm", 100 * length);
    const double x = ui_pixels(u, PADDING), y = app_map_area(a).y1 - x,
                 thickness = round(ui_pixels(u, 3));
    const taut_box bar = {x, y - thickness, x + length / per_pixel, y};
    canvas_rectangle(&u->canvas, taut_box_pad(bar, 1), u->theme->paper);
    canvas_rectangle(&u->canvas, bar, u->theme->text);
    canvas_text(&u->canvas, (taut_point){x, y - ui_pixels(u, 13)}, text.text,
                (type_style){SMALL_TEXT_SIZE, u->theme->text, u->theme->paper, ALIGN_LEFT, 0});
}

void draw_chart(app *a) {
    ui *const u = &a->ui;
    const size_t count = a->frame_count < CHART_FRAMES ? a->frame_count : CHART_FRAMES;
    double means[STEP_COUNT] = {0}, slowest = 1;
    for (size_t frame = 0; frame < count; frame++) {
        double total = 0;
        for (size_t step = 0; step < STEP_COUNT; step++) {
            means[step] += a->history[frame][step] / (double)count;
            total += a->history[frame][step];
        }
        slowest = taut_max(slowest, total);
    }
    const taut_box area = app_map_area(a);
    const double gap = ui_pixels(u, PADDING), bar = ui_pixels(u, CHART_BAR),
                 plot = ui_pixels(u, CHART_HEIGHT);
    const double height =
        plot + ui_pixels(u, LIST_LEADING * TEXT_SIZE * (STEP_COUNT + 1) + 2 * PADDING);
    column c = ui_card(u, (taut_box){area.x1 - CHART_FRAMES * bar - 3 * gap,
                                     round(area.y1 - gap - height), area.x1 - gap, area.y1 - gap});
    row_text(&c, phrase_of("Time for each frame, up to %.0f ms", slowest).text, SMALL_TEXT_SIZE,
             u->theme->faint_text);
    row_gap(&c, CHART_HEIGHT + 4);
    for (size_t age = 0; age < count; age++) {
        const float *const times = a->history[(a->frame_count - 1 - age) % CHART_FRAMES];
        double y = c.y;
        for (uint32_t step = 0; step < STEP_COUNT; y -= plot * times[step++] / slowest)
            canvas_rectangle(&u->canvas,
                             (taut_box){c.right - (double)(age + 1) * bar,
                                        y - plot * times[step] / slowest,
                                        c.right - (double)age * bar, y},
                             category_colour(step));
    }
    row_gap(&c, 6);
    for (uint32_t step = STEP_COUNT; step-- > 0;)
        row_swatch(&c, category_colour(step),
                   phrase_of("%s: %.1f ms", STEP_NAMES[step], means[step]).text);
}

void draw_divider(app *a, const char *left, const char *right) {
    ui *const u = &a->ui;
    const taut_box area = app_map_area(a);
    const double x = floor(a->divider * area.x1), half = round(ui_pixels(u, 1)),
                 gap = ui_pixels(u, PADDING), y = area.y1 - 2 * gap;
    canvas_rectangle(&u->canvas, (taut_box){x - half, 0, x + half, area.y1}, u->theme->accent);
    canvas_ring(&u->canvas, (taut_point){x, area.y1 / 2}, 20, 20, u->theme->accent,
                u->theme->paper);
    canvas_text(&u->canvas, (taut_point){x - gap, y}, left,
                (type_style){TEXT_SIZE + 2, u->theme->text, u->theme->paper, ALIGN_RIGHT, 0});
    canvas_text(&u->canvas, (taut_point){x + gap, y}, right,
                (type_style){TEXT_SIZE + 2, u->theme->text, u->theme->paper, ALIGN_LEFT, 0});
    ui_add_hotspot(u, (hotspot){{x - gap, 0, x + gap, area.y1}, {ACTION_DIVIDER, 0}, 0, area.x1});
}

// How many bytes of the text go on one line: whole words, but at least one.
static int line_length(ui *u, const char *text, type_style style, double width) {
    const double whole = canvas_text_width(&u->canvas, text, style);
    const size_t length = strlen(text);
    size_t cut = whole <= width ? length : (size_t)(0.95 * (double)length * width / whole);
    while (cut && cut < length && text[cut] != ' ')
        cut--;
    return (int)(cut ? cut : strcspn(text, " "));
}

void draw_notice(app *a, taut_point top, const char *text, colour ink) {
    enum { MAX_LINES = 6 };
    ui *const u = &a->ui;
    const double gap = ui_pixels(u, PADDING), size = TEXT_SIZE + 1,
                 most = taut_max(app_map_area(a).x1 - 4 * gap, gap);
    const type_style style = {size, ink, NO_COLOUR, ALIGN_LEFT, 0};
    phrase lines[MAX_LINES];
    size_t count = 0;
    double width = 0;
    for (; *text && count < MAX_LINES; text += strspn(text, " ")) {
        const int length = line_length(u, text, style, most);
        lines[count] = phrase_of("%.*s", length, text);
        width = taut_min(taut_max(width, canvas_text_width(&u->canvas, lines[count++].text, style)),
                         most);
        text += length;
    }
    const double left = round(top.x - width / 2 - gap),
                 height = round(ui_pixels(u, TEXT_LEADING * size * (double)count) + gap);
    column c = ui_card(
        u, (taut_box){left, round(top.y), left + width + 2 * gap + 1, round(top.y) + height});
    if (top.y <= gap)
        a->caption_bottom = top.y + height;
    for (size_t i = 0; i < count; i++)
        row_text(&c, lines[i].text, size, ink);
}

void draw_caption(app *a, const char *text) {
    draw_notice(a, (taut_point){app_map_area(a).x1 / 2, ui_pixels(&a->ui, PADDING)}, text,
                a->ui.theme->text);
}

bool draw_marker(app *a, const taut_view *view, taut_point corner, taut_point position,
                 double diameter, colour ink) {
    taut_point at;
    if (!view_shows(view, position, &at))
        return false;
    canvas_ring(&a->ui.canvas, (taut_point){corner.x + at.x, corner.y + at.y}, diameter, 2, ink,
                a->ui.theme->paper);
    return true;
}
