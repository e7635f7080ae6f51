// Labels are placed in order of their features' size, largest first, and one that would touch
// another is left out.
#include "app/internal.h"
#include "taut/box.h"

#include <string.h>
#include <strings.h>

enum {
    CELL = 6,            // Pixels, in the grid that records what is taken.
    MAX_TRIES = 1500,    // Labels measured for one frame.
    ROOM_A_POINT = 1500, // Points are labelled once each has this many pixels to itself.
};

static const double LABEL_SIZE = 12, LEAST_ROOM = 24, OVERHANG = 1.25;

typedef struct {
    app *app;
    uint32_t columns, rows;
    bool *is_taken;
    label_fn *put;
    void *context;
} page;

static bool take(const page *p, taut_box box) {
    if (!taut_box_covers(
            (taut_box){0, 0, p->app->settings.view.width, p->app->settings.view.height}, box))
        return false;
    for (uint32_t pass = 0; pass < 2; pass++)
        for (uint32_t row = (uint32_t)box.y0 / CELL; row <= (uint32_t)box.y1 / CELL; row++)
            for (uint32_t cell = (uint32_t)box.x0 / CELL; cell <= (uint32_t)box.x1 / CELL; cell++) {
                if (!pass && p->is_taken[row * p->columns + cell])
                    return false;
                p->is_taken[row * p->columns + cell] |= pass;
            }
    return true;
}

// `room` is in pixels, and infinite for a point, whose label goes beside it.
static void try_label(const page *p, const char *text, taut_point at, double room) {
    ui *const u = &p->app->ui;
    const bool is_point = isinf(room);
    const type_style style = {is_point ? SMALL_TEXT_SIZE : LABEL_SIZE,
                              is_point ? u->theme->point : u->theme->text, u->theme->paper,
                              ALIGN_LEFT, 0};
    const double width = canvas_text_width(&u->canvas, text, style),
                 half = ui_pixels(u, 0.6 * LABEL_SIZE), gap = ui_pixels(u, 3);
    const double lefts[] = {is_point ? at.x + gap : at.x - width / 2, at.x - gap - width};
    for (size_t i = 0; width <= OVERHANG * room && i < 1U + is_point; i++)
        if (take(p, (taut_box){lefts[i] - gap, at.y - half, lefts[i] + width + gap, at.y + half})) {
            p->put(p->context, (taut_point){lefts[i], at.y}, text, style);
            return;
        }
}

static const char *label_of(const app *a, const anchor *spot) {
    const taut_map *const map = a->scene->in.maps[spot->layer];
    const char *const name = shown_contents(a).label_field;
    size_t field;
    if (!name)
        return NULL;
    if (a->shows_heights && scene_has_contours(a->scene, spot->layer) &&
        strcasecmp(name, "elevation") == 0)
        return NULL;
    return !a->scene->hidden[spot->layer] && taut_map_find_field(map, name, strlen(name), &field)
               ? taut_map_value(map, spot->feature, field)
               : NULL;
}

void place_labels(app *a, label_fn *put, void *context) {
    const taut_view *const view = &a->settings.view;
    const anchor_list *const anchors = &a->scene->anchors;
    page p = {a, view->width / CELL + 1, view->height / CELL + 1, NULL, put, context};
    p.is_taken = taut_allocate((size_t)p.columns * p.rows, sizeof(bool));
    const taut_box visible = visible_box(view);
    const double scale = a->target.scale,
                 pixels = (double)view->width * view->height / (scale * scale);
    const bool labels_points = a->settings.engine != ENGINE_NONE &&
                               (double)a->scene->main.drawing.points.count * ROOM_A_POINT <= pixels;
    // In a tilted view, the nearest ground is at most four times as large.
    const double least = LEAST_ROOM * scale * view->pixel_size / (view->tilt > 0 ? 4 : 1);
    for (size_t i = 0, tries = 0; p.is_taken && i < anchors->count && tries < MAX_TRIES; i++) {
        const anchor *const spot = &anchors->items[i];
        if (spot->room < least && !(labels_points && anchors->items[anchors->count - 1].room == 0))
            break;
        taut_point at, beside;
        if ((spot->room < least && spot->room > 0) || !taut_box_holds(visible, spot->at) ||
            !taut_view_to_screen(view, spot->at, &at))
            continue;
        double room = spot->room > 0 ? spot->room / view->pixel_size : INFINITY;
        const double turn = view->turn * M_PI / 180;
        if (view->tilt > 0 && spot->room > 0 &&
            taut_view_to_screen(view,
                                (taut_point){spot->at.x + spot->room * cos(turn),
                                             spot->at.y - spot->room * sin(turn)},
                                &beside))
            room = fabs(beside.x - at.x);
        const char *const text = room >= LEAST_ROOM * scale ? label_of(a, spot) : NULL;
        tries += text != NULL;
        if (text)
            try_label(&p, text, at, room);
    }
    free(p.is_taken);
}
