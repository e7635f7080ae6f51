// The built-in tolerance function: even on screen, and finer under a lens or for chosen chains.
#include "taut/box.h"
#include "taut/view.h"

taut_detail taut_detail_defaults(void) {
    return (taut_detail){.tolerance = 1, .in_pixels = true, .refinement = 8};
}

static bool is_under_lens(const taut_detail *detail, taut_box on_screen) {
    const double x = detail->lens.x - taut_clamp(detail->lens.x, on_screen.x0, on_screen.x1);
    const double y = detail->lens.y - taut_clamp(detail->lens.y, on_screen.y0, on_screen.y1);
    return x * x + y * y < detail->lens_radius * detail->lens_radius;
}

double taut_detail_tolerance(void *detail, const taut_piece *piece) {
    const taut_detail *const d = detail;
    const double tolerance = d->in_pixels ? d->tolerance * piece->pixel_size : d->tolerance;
    const bool in_focus = d->focus && piece->chain != TAUT_ANY_CHAIN && d->focus[piece->chain];
    return in_focus || is_under_lens(d, piece->on_screen) ? tolerance / d->refinement : tolerance;
}
