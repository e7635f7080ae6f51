#include "ui/widgets.h"

#include "taut/box.h"

static const double KEY_WIDTH = 22, TICK_SIDE = 13, KNOB = 14;

const hotspot *ui_hit(const ui *u, taut_point position) {
    for (size_t i = u->hotspot_count; i-- > 0;)
        if (taut_box_holds(u->hotspots[i].box, position))
            return &u->hotspots[i];
    return NULL;
}

void ui_add_hotspot(ui *u, hotspot spot) {
    if (u->hotspot_count < MAX_HOTSPOTS &&
        taut_box_holds(u->canvas.clip, taut_box_centre(spot.box)))
        u->hotspots[u->hotspot_count++] = spot;
}

column ui_card(ui *u, taut_box box) {
    const double padding = ui_pixels(u, PADDING);
    canvas_rectangle(&u->canvas, box, u->theme->panel);
    const taut_box sides[] = {{box.x0, box.y0, box.x1, box.y0 + 1},
                              {box.x0, box.y1 - 1, box.x1, box.y1},
                              {box.x0, box.y0, box.x0 + 1, box.y1},
                              {box.x1 - 1, box.y0, box.x1, box.y1}};
    for (size_t i = 0; i < TAUT_COUNT_OF(sides); i++)
        canvas_rectangle(&u->canvas, sides[i], u->theme->rule);
    ui_add_hotspot(u, (hotspot){box, {NO_ACTION, 0}, 0, 0});
    return (column){u, box.x0 + padding, box.x1 - padding, box.y0 + padding / 2};
}

// Returns the row's box.
static taut_box next_row(column *c, double height) {
    const taut_box row = {c->left, c->y, c->right, c->y + ui_pixels(c->ui, height)};
    c->y = row.y1;
    return row;
}

static double put_text(const column *c, taut_box space, const char *text, double size, colour ink,
                       alignment align) {
    const taut_point at = {align == ALIGN_RIGHT ? space.x1 : space.x0, taut_box_centre(space).y};
    return canvas_text(&c->ui->canvas, at, text,
                       (type_style){size, ink, NO_COLOUR, align, taut_max(space.x1 - space.x0, 1)});
}

void row_gap(column *c, double size) {
    next_row(c, size);
}

void row_heading(column *c, const char *text) {
    row_gap(c, 6);
    put_text(c, next_row(c, 20), text, SMALL_TEXT_SIZE, c->ui->theme->faint_text, ALIGN_LEFT);
}

void row_text(column *c, const char *text, double size, colour ink) {
    put_text(c, next_row(c, size * TEXT_LEADING), text, size, ink, ALIGN_LEFT);
}

void row_pair(column *c, const char *name, const char *value, double share) {
    const taut_box row = next_row(c, TEXT_SIZE * LIST_LEADING);
    const double split = row.x0 + share * (row.x1 - row.x0);
    put_text(c, (taut_box){row.x0, row.y0, split - ui_pixels(c->ui, 6), row.y1}, name, TEXT_SIZE,
             c->ui->theme->faint_text, ALIGN_LEFT);
    put_text(c, (taut_box){split, row.y0, row.x1, row.y1}, value, TEXT_SIZE, c->ui->theme->text,
             ALIGN_LEFT);
}

// Takes a square from the left of the row.
static taut_box take_square(const column *c, taut_box *row) {
    const double side = round(ui_pixels(c->ui, TICK_SIDE)),
                 top = round(taut_box_centre(*row).y - side / 2);
    const taut_box square = {row->x0, top, row->x0 + side, top + side};
    row->x0 += side + ui_pixels(c->ui, 8);
    return square;
}

void row_swatch(column *c, colour swatch, const char *text) {
    taut_box row = next_row(c, TEXT_SIZE * LIST_LEADING);
    canvas_rectangle(&c->ui->canvas, take_square(c, &row), swatch);
    put_text(c, row, text, TEXT_SIZE, c->ui->theme->text, ALIGN_LEFT);
}

void row_button(column *c, button b, control_id control) {
    ui *const u = c->ui;
    const theme *const t = u->theme;
    taut_box row = next_row(c, ROW_HEIGHT);
    const taut_box reach = {row.x0 - ui_pixels(u, 6), row.y0, row.x1 + ui_pixels(u, 6), row.y1 - 1};
    ui_add_hotspot(u, (hotspot){reach, control, 0, 0});
    if (taut_box_holds(reach, u->pointer) || (b.is_on && !b.has_tick))
        canvas_rectangle(&u->canvas, reach,
                         blend(t->panel, t->accent, b.is_on && !b.has_tick ? 0.22 : 0.1));
    if (b.has_tick) {
        const taut_box tick = take_square(c, &row);
        canvas_rectangle(&u->canvas, tick, b.is_on ? t->accent : t->muted);
        canvas_rectangle(&u->canvas, taut_box_pad(tick, -round(ui_pixels(u, b.is_on ? 4 : 1))),
                         t->panel);
    }
    if (b.key) {
        put_text(c, row, b.key, SMALL_TEXT_SIZE, t->faint_text, ALIGN_RIGHT);
        row.x1 -= ui_pixels(u, KEY_WIDTH);
    }
    if (b.value)
        row.x1 -= put_text(c, (taut_box){row.x0 + 0.4 * (row.x1 - row.x0), row.y0, row.x1, row.y1},
                           b.value, TEXT_SIZE, t->accent, ALIGN_RIGHT) +
                  ui_pixels(u, 6);
    put_text(c, row, b.label, TEXT_SIZE, t->text, ALIGN_LEFT);
}

void row_slider(column *c, double share, control_id control) {
    ui *const u = c->ui;
    const taut_box row = next_row(c, ROW_HEIGHT);
    const double inset = ui_pixels(u, KNOB / 2), y = round(taut_box_centre(row).y),
                 half = ui_pixels(u, 2);
    const double from = row.x0 + inset, to = row.x1 - inset,
                 knob = from + taut_clamp(share, 0, 1) * (to - from);
    canvas_rectangle(&u->canvas, (taut_box){from, y - half, to, y + half}, u->theme->rule);
    canvas_rectangle(&u->canvas, (taut_box){from, y - half, knob, y + half}, u->theme->accent);
    canvas_ring(&u->canvas, (taut_point){knob, y}, KNOB, KNOB, u->theme->accent, u->theme->panel);
    ui_add_hotspot(u, (hotspot){row, control, from, to});
}
