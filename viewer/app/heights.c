// Puts the heights on the contours that are in view, and makes the gaps that they stand in.
#include "app/internal.h"
#include "render/contours.h"

static const double HEIGHT_SIZE = 11, END_ROOM = 1.5, HALF_GAP = 5.5;
static const double FARTHEST = 2.5;     // Times the depth of the centre, in a tilted view.
static const double LOOSE_PIXELS = 2;   // Past this tolerance, labels move onto the line as drawn.
static const double LEAST_CHORD = 0.35; // Of a label's width, where perspective shortens a contour.

typedef struct {
    app *app;
    TAUT_ARRAY(taut_box) taken; // On screen.
    TAUT_ARRAY(label_place) contour_labels;
    bool failed;
} layout;

type_style height_style(const app *a) {
    const theme *const t = a->ui.theme;
    colour halo = t->paper;
    halo.alpha = a->settings.engine == ENGINE_NONE ? UINT8_MAX : UINT8_MAX / 3; // It has no gaps.
    return (type_style){HEIGHT_SIZE, t->contour_text, halo, ALIGN_CENTRE, 0};
}

static void note_label(void *context, taut_point left, const char *text, type_style style) {
    layout *const l = context;
    const double half = ui_pixels(&l->app->ui, 0.6 * style.size),
                 width = canvas_text_width(&l->app->ui.canvas, text, style);
    l->failed |=
        !TAUT_PUSH(l->taken, (taut_box){left.x, left.y - half, left.x + width, left.y + half});
}

static void gather_spots(layout *l) {
    scene *const s = l->app->scene;
    const taut_view *const view = &l->app->settings.view;
    const label_grid grid =
        label_grid_at(&s->contours, s->hidden, s->in.map_count,
                      view->pixel_size * l->app->target.scale, &s->contour_labels);
    const double side = LABEL_CELL * grid.pixel,
                 reach = FARTHEST * hypot(view->width, view->height) * view->pixel_size;
    const taut_box seen = taut_box_pad(visible_box(view), side / 2),
                   near = taut_box_pad(taut_box_at(view->centre), reach);
    const taut_box cells = {
        floor(taut_max(seen.x0, near.x0) / side), floor(taut_max(seen.y0, near.y0) / side),
        floor(taut_min(seen.x1, near.x1) / side), floor(taut_min(seen.y1, near.y1) / side)};
    if (!taut_box_covers(taut_box_pad((taut_box){0}, 0x1p52), cells)) // Zoomed in past all digits.
        return;
    for (int64_t y = (int64_t)cells.y0; y <= (int64_t)cells.y1; y++)
        for (int64_t x = (int64_t)cells.x0; x <= (int64_t)cells.x1; x++) {
            const label_place found = label_in_cell(&grid, x, y);
            l->failed |= isfinite(found.cost) && !TAUT_PUSH(l->contour_labels, found);
        }
}

static int least_cost_first(const void *left, const void *right) {
    const label_place *const a = left, *const b = right;
    return a->cost != b->cost ? (a->cost > b->cost) - (a->cost < b->cost)
                              : taut_point_compare(a->from, b->from);
}

// The nearest place on the chain as it is drawn. False if none of it is.
static bool move_onto_drawing(const taut_drawing *drawing, taut_chain_id chain, taut_point *p) {
    const taut_point from = *p;
    double least = INFINITY;
    for (size_t strip = 0; strip < drawing->strip_count; strip++) {
        const taut_points line = strip_of(drawing, strip);
        for (size_t i = 1; drawing->strip_chains[strip] == chain && i < line.count; i++) {
            const taut_point a = line.items[i - 1],
                             d = {line.items[i].x - a.x, line.items[i].y - a.y};
            const double share = taut_clamp(
                ((from.x - a.x) * d.x + (from.y - a.y) * d.y) / (d.x * d.x + d.y * d.y), 0, 1);
            const taut_point q = {a.x + share * d.x, a.y + share * d.y};
            const double away = (q.x - from.x) * (q.x - from.x) + (q.y - from.y) * (q.y - from.y);
            *p = away < least ? q : *p;
            least = taut_min(least, away);
        }
    }
    return isfinite(least);
}

static bool is_loose(const app *a, taut_point position) {
    taut_point pixel;
    if (a->is_split && taut_view_to_screen(&a->settings.view, position, &pixel) &&
        pixel.x < a->divider * a->settings.view.width)
        return false;
    const taut_detail *const detail = &a->settings.detail;
    return a->settings.engine != ENGINE_NONE &&
           detail->tolerance / (detail->in_pixels ? 1 : a->settings.view.pixel_size) > LOOSE_PIXELS;
}

// Along a row of the screen, perspective shrinks the ground in proportion to its depth.
static bool is_too_far(const taut_view *view, taut_point pixel) {
    const taut_point a = taut_view_to_map(view, pixel),
                     b = taut_view_to_map(view, (taut_point){pixel.x + 1, pixel.y});
    return hypot(b.x - a.x, b.y - a.y) > FARTHEST * view->pixel_size;
}

// False if the label cannot lie along its contour in this view.
static bool lay_label(app *a, label_place s, height_label *label, taut_point corners[4]) {
    const taut_view *const view = &a->settings.view;
    taut_point from, to;
    if (is_loose(a, s.from) && !(move_onto_drawing(&a->scene->main.drawing, s.chain, &s.from) &&
                                 move_onto_drawing(&a->scene->main.drawing, s.chain, &s.to)))
        return false;
    if (!taut_view_to_screen(view, s.from, &from) || !taut_view_to_screen(view, s.to, &to))
        return false;
    label->text = height_text(a->scene->contours.chains[s.chain].elevation);
    const double width = canvas_turned_width(&a->ui.canvas, label->text.text, height_style(a)),
                 chord = hypot(to.x - from.x, to.y - from.y),
                 length = to.x < from.x ? -chord : chord; // So that it reads from the left.
    label->at = (taut_point){(from.x + to.x) / 2, (from.y + to.y) / 2};
    if (chord <= LEAST_CHORD * width || is_too_far(view, label->at))
        return false;
    const taut_point way = label->way =
        (taut_point){(to.x - from.x) / length, (to.y - from.y) / length};
    for (size_t i = 0; i < 4; i++) {
        const double along =
                         (i == 1 || i == 2 ? 1 : -1) * (width / 2 + ui_pixels(&a->ui, END_ROOM)),
                     down = (i < 2 ? 1 : -1) * ui_pixels(&a->ui, HALF_GAP);
        corners[i] = (taut_point){label->at.x + along * way.x - down * way.y,
                                  label->at.y + along * way.y + down * way.x};
    }
    return true;
}

static void try_spot(layout *l, label_place s) {
    app *const a = l->app;
    const taut_view *const view = &a->settings.view;
    height_label label;
    label_gap gap;
    if (!lay_label(a, s, &label, gap.corners))
        return;
    const taut_box box = taut_box_of(gap.corners, 4);
    for (size_t i = 0; i < l->taken.count; i++)
        if (taut_box_overlaps(box, l->taken.items[i]))
            return;
    if (!taut_box_overlaps(box, (taut_box){0, 0, view->width, view->height}))
        return;
    for (size_t i = 0; i < 4; i++)
        gap.corners[i] = taut_view_to_map(view, gap.corners[i]);
    gap.box = taut_box_of(gap.corners, 4);
    // Perspective crowds the far labels, which then need more room than their own.
    const double room = view->tilt > 0 ? ui_pixels(&a->ui, HEIGHT_SIZE) : 0;
    l->failed |= !TAUT_PUSH(l->taken, taut_box_pad(box, room)) || !TAUT_PUSH(a->heights, label) ||
                 !TAUT_PUSH(a->gaps, gap);
}

taut_status place_heights(app *a, taut_error *error) {
    layout l = {.app = a};
    a->heights.count = a->gaps.count = 0;
    if (!a->shows_heights || !a->scene->contours.chains ||
        (a->show != SHOW_RESULT && a->settings.engine != ENGINE_NONE))
        return TAUT_OK;
    if (a->label_field)
        place_labels(a, note_label, &l);
    gather_spots(&l);
    if (l.contour_labels.count)
        qsort(l.contour_labels.items, l.contour_labels.count, sizeof(label_place),
              least_cost_first);
    for (size_t i = 0; i < l.contour_labels.count; i++)
        try_spot(&l, l.contour_labels.items[i]);
    free(l.taken.items);
    free(l.contour_labels.items);
    return l.failed ? taut_out_of_memory(error) : TAUT_OK;
}
