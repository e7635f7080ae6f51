#include "model/prefetch.h"

#include "taut/box.h"

// More change than this in one frame is a jump, which says nothing about the next.
static const double MOST_ZOOM = 1.1, MOST_PIXELS = 64, MOST_DEGREES = 5;

static bool is_smooth_move(const taut_view *from, const taut_view *to) {
    if (from->width != to->width || from->height != to->height)
        return false;
    const double zoom =
                     taut_max(from->pixel_size / to->pixel_size, to->pixel_size / from->pixel_size),
                 pixels = hypot(to->centre.x - from->centre.x, to->centre.y - from->centre.y) /
                          to->pixel_size,
                 degrees = taut_max(fabs(to->tilt - from->tilt), fabs(to->turn - from->turn));
    return zoom <= MOST_ZOOM && pixels <= MOST_PIXELS && degrees <= MOST_DEGREES &&
           (zoom > 1 || pixels > 0 || degrees > 0);
}

// The centre keeps its speed in pixels, as it does in a zoom about a fixed point.
static taut_view extrapolated(const taut_view *last, taut_view view, uint32_t frames) {
    const double zoom = view.pixel_size / last->pixel_size, tilting = view.tilt - last->tilt;
    taut_point step = {view.centre.x - last->centre.x, view.centre.y - last->centre.y};
    view.tilt = taut_clamp(view.tilt + frames * tilting, 0, TAUT_VIEW_MAX_TILT);
    view.turn += frames * (view.turn - last->turn);
    for (uint32_t i = 0; i < frames; i++) {
        step = (taut_point){step.x * zoom, step.y * zoom};
        view.centre = (taut_point){view.centre.x + step.x, view.centre.y + step.y};
        view.pixel_size *= zoom;
    }
    return view;
}

bool predict_view(prefetch *f, const taut_view *view, taut_view *coming) {
    const taut_view last = f->last;
    f->last = *view;
    f->frames_to_wait -= f->frames_to_wait > 0;
    if (f->frames_to_wait || !is_smooth_move(&last, view))
        return false;
    f->frames_to_wait = PREFETCH_FRAMES;
    *coming = extrapolated(&last, *view, 2 * PREFETCH_FRAMES);
    return true;
}
