#include "app/navigation.h"

#include "taut/box.h"

static const double DEGREES_PER_SCREEN = 180; // For a drag as long as the view is high.
static const double SMALLEST_MAP = 32;        // Pixels.
static const double FINEST_PIXEL =
    1e-13; // The smallest pixel, relative to the coordinates: about 500 steps of a double.

static const double DEEPEST_GRIP = 3; // Times the depth of the centre.
static const double ZOOM_SECONDS = 0.06, FLIGHT_SECONDS = 0.6;

taut_box view_bbox(const taut_view *view) {
    const double x = view->pixel_size * view->width / 2, y = view->pixel_size * view->height / 2;
    return (taut_box){view->centre.x - x, view->centre.y - y, view->centre.x + x,
                      view->centre.y + y};
}

bool view_shows(const taut_view *view, taut_point position, taut_point *pixel) {
    return taut_view_to_screen(view, position, pixel) &&
           taut_box_holds((taut_box){0, 0, view->width, view->height}, *pixel);
}

// Near the horizon a pixel is most of the map, so the cursor takes hold of the ground lower down.
static taut_point grip(const taut_view *view, taut_point cursor) {
    const double half = view->height / 2.0, radians = M_PI / 180;
    const double horizon = half / tan(TAUT_VIEW_FIELD_DEGREES / 2 * radians) /
                           tan(taut_max(view->tilt, 1e-9) * radians);
    return (taut_point){cursor.x, taut_max(cursor.y, half - horizon * (1 - 1 / DEEPEST_GRIP))};
}

static void bring_to(taut_view *view, taut_point position, taut_point pixel) {
    const taut_point there = taut_view_to_map(view, pixel);
    view->centre.x += position.x - there.x;
    view->centre.y += position.y - there.y;
}

void pan_view(taut_view *view, taut_point from, taut_point to) {
    const taut_point held = grip(view, from);
    bring_to(view, taut_view_to_map(view, held),
             grip(view, (taut_point){to.x, to.y + held.y - from.y}));
}

void zoom_view(taut_view *view, taut_point cursor, double factor, taut_box bounds) {
    cursor = grip(view, cursor);
    const taut_point anchor = taut_view_to_map(view, cursor);
    const double extent = taut_box_longer_side(bounds) > 0 ? taut_box_longer_side(bounds) : 1;
    const double finest = FINEST_PIXEL * taut_max(extent, taut_max(fabs(anchor.x), fabs(anchor.y)));
    view->pixel_size = taut_clamp(view->pixel_size / factor, taut_min(finest, view->pixel_size),
                                  taut_max(extent / SMALLEST_MAP, view->pixel_size));
    bring_to(view, anchor, cursor);
}

void orbit_view(taut_view *view, taut_point from, taut_point to) {
    const double rate = DEGREES_PER_SCREEN / view->height;
    view->tilt = taut_clamp(view->tilt + rate * (from.y - to.y), 0, TAUT_VIEW_MAX_TILT);
    view->turn = remainder(view->turn + rate * (to.x - from.x), 360);
}

void keep_near(taut_view *view, taut_box bounds) {
    if (taut_box_is_empty(bounds))
        return;
    const taut_box reach =
        taut_box_pad(bounds, view->pixel_size * taut_max(view->width, view->height));
    view->centre = (taut_point){taut_clamp(view->centre.x, reach.x0, reach.x1),
                                taut_clamp(view->centre.y, reach.y0, reach.y1)};
}

taut_view view_between(const taut_view *from, const taut_view *to, double share) {
    taut_view view = *to;
    if (share >= 1)
        return view;
    const double t = share * share * (3 - 2 * share), ratio = to->pixel_size / from->pixel_size;
    const double distance = hypot(to->centre.x - from->centre.x, to->centre.y - from->centre.y);
    const double rise =
        log(taut_max(1, distance / to->width / taut_max(from->pixel_size, to->pixel_size)));
    // While zooming, most of the way is covered at the coarser end, as the eye expects.
    const double way = rise > 0 || fabs(ratio - 1) < 1e-6 ? t * t * (3 - 2 * t)
                                                          : (pow(ratio, t) - 1) / (ratio - 1);
    view.centre = (taut_point){from->centre.x + way * (to->centre.x - from->centre.x),
                               from->centre.y + way * (to->centre.y - from->centre.y)};
    view.pixel_size = from->pixel_size * pow(ratio, t) * exp(rise * sin(M_PI * t));
    view.tilt = from->tilt + t * (to->tilt - from->tilt);
    view.turn = from->turn + t * remainder(to->turn - from->turn, 360);
    return view;
}

void motion_zoom(motion *m, taut_point cursor, double factor) {
    *m = (motion){.zoom_left = m->zoom_left + log(factor), .zoom_cursor = cursor};
}

void motion_fly(motion *m, const taut_view *from, const taut_view *to) {
    *m = (motion){.is_flying = true, .from = *from, .to = *to};
}

void motion_advance(motion *m, double seconds, taut_view *view, taut_box bounds) {
    if (m->is_flying) {
        m->flown += seconds / FLIGHT_SECONDS;
        m->to.width = view->width;
        m->to.height = view->height;
        *view = view_between(&m->from, &m->to, m->flown);
        m->is_flying = m->flown < 1;
    } else if (m->zoom_left != 0) {
        const double step = fabs(m->zoom_left) < 0.01
                                ? m->zoom_left
                                : m->zoom_left * (1 - exp(-seconds / ZOOM_SECONDS));
        zoom_view(view, m->zoom_cursor, exp(step), bounds);
        keep_near(view, bounds);
        m->zoom_left -= step;
    }
}
