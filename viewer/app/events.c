#include "app/events.h"

#include "app/internal.h"
#include "taut/box.h"

#include <string.h>

static const double WHEEL_ZOOM = 1.25, CLICK_SLACK = 4, WHEEL_ROWS = 2;

static void append_character(char *query, uint32_t code) {
    size_t length = strlen(query);
    const uint32_t extra = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    if (length + extra + 1 >= MAX_QUERY)
        return;
    query[length++] = (char)(extra ? (0xFF80U >> extra | code >> 6 * extra) : code);
    for (uint32_t i = extra; i-- > 0;)
        query[length++] = (char)(0x80 | (code >> 6 * i & 0x3F));
    query[length] = '\0';
}

static void type_in_search(app *a, int32_t key) {
    search *const s = &a->search;
    if (key == KEY_ENTER && s->count)
        action_run(a, ACTION_MATCH, (action_input){(int32_t)a->chosen_match, 0});
    if (key == KEY_ESCAPE)
        a->is_searching = false;
    if ((key == KEY_DOWN || key == KEY_UP) && s->count)
        a->chosen_match = (a->chosen_match + (key == KEY_DOWN ? 1 : s->count - 1)) % s->count;
    if (key == KEY_BACKSPACE) {
        size_t length = strlen(s->query);
        while (length && (uint8_t)s->query[--length] >> 6 == 2)
            ;
        s->query[length] = '\0';
    } else if (key >= ' ') {
        append_character(s->query, (uint32_t)key);
    } else {
        return;
    }
    app_search(a);
}

// True if that was all that the key or click should do.
static bool interrupt(app *a) {
    const bool was_touring = a->is_touring;
    if (app_is_open(a))
        a->message = NO_PHRASE;
    if (was_touring)
        tour_stop(a);
    return was_touring;
}

void app_key(app *a, int32_t key) {
    if (interrupt(a) && key != 'q')
        return;
    if (a->is_searching) {
        type_in_search(a, key);
        return;
    }
    for (int32_t number = 0; number < ACTION_COUNT; number++)
        for (int32_t i = 0; i < (int32_t)TAUT_COUNT_OF(ACTIONS->codes); i++)
            if (key && ACTIONS[number].codes[i] == key)
                action_run(a, number, (action_input){i, 0});
}

static void slide(app *a) {
    const hotspot held = a->drag.held;
    action_run(
        a, held.control.action,
        (action_input){held.control.index, (a->ui.pointer.x - held.from) / (held.to - held.from)});
}

// Panes side by side share one camera, so a position counts from the left of the pane where `near`
// is.
static taut_point in_pane(const app *a, taut_point position, taut_point near) {
    const double width = a->settings.view.width;
    return (taut_point){position.x - width * floor(taut_max(near.x, 0) / width), position.y};
}

void app_pointer_moved(app *a, taut_point position) {
    const taut_point from = a->ui.pointer, start = a->drag.start;
    taut_view *const view = &a->settings.view;
    a->ui.pointer = position;
    a->drag.has_moved |=
        hypot(position.x - start.x, position.y - start.y) > CLICK_SLACK * a->target.scale;
    if (is_slider(&a->drag.held)) {
        slide(a);
    } else if (a->drag.pans) {
        pan_view(view, in_pane(a, from, start), in_pane(a, position, start));
        keep_near(view, app_bounds(a));
    } else if (a->drag.orbits) {
        orbit_view(view, from, position);
    } else if (!a->is_touring) {
        a->hovered = pick_feature(a, position);
    }
    if (a->lens_follows && taut_box_holds(app_map_area(a), position))
        a->settings.detail.lens = position;
}

void app_pointer_left(app *a) {
    if (!a->drag.pans && !a->drag.orbits && !is_slider(&a->drag.held))
        app_pointer_moved(a, (taut_point){-1, -1});
}

static void press(app *a, bool is_secondary) {
    const hotspot *const spot = ui_hit(&a->ui, a->ui.pointer);
    if (interrupt(a) || a->shows_help) {
        a->shows_help = false;
        return;
    }
    a->drag.start = a->ui.pointer;
    a->drag.has_moved = false;
    if (!spot) {
        a->is_searching = false;
        a->motion = (motion){0};
        *(is_secondary ? &a->drag.orbits : &a->drag.pans) = true;
    } else if (is_slider(spot)) {
        a->drag.held = *spot;
        slide(a);
    } else if (spot->control.action != NO_ACTION) {
        action_run(a, spot->control.action, (action_input){spot->control.index, 0});
    }
}

void app_button(app *a, bool is_secondary, bool is_down) {
    if (is_down) {
        press(a, is_secondary);
        return;
    }
    if (a->drag.pans && !a->drag.has_moved && a->scene)
        select_feature(a, pick_feature(a, a->ui.pointer));
    a->drag.pans = a->drag.orbits = false;
    a->drag.held = (hotspot){0};
}

void app_wheel(app *a, double clicks_up) {
    const hotspot *const spot = ui_hit(&a->ui, a->ui.pointer);
    interrupt(a);
    if (a->ui.pointer.x >= app_map_area(a).x1)
        a->panel_scroll =
            taut_clamp(a->panel_scroll - clicks_up * WHEEL_ROWS * ui_pixels(&a->ui, ROW_HEIGHT), 0,
                       a->panel_overflow);
    else if (spot && spot->control.action == NO_ACTION && a->selected.exists)
        a->first_attribute -= clicks_up * WHEEL_ROWS;
    else
        motion_zoom(&a->motion, in_pane(a, a->ui.pointer, a->ui.pointer),
                    pow(WHEEL_ZOOM, clicks_up));
}
