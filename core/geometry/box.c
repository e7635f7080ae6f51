#include "taut/box.h"

// Narrows [enter, leave] to where start + t * step lies between `low` and `high`.
static bool clip_axis(double start, double step, double low, double high, double *enter,
                      double *leave) {
    if (step == 0)
        return low <= start && start <= high;
    const double at_low = (low - start) / step, at_high = (high - start) / step;
    *enter = taut_max(*enter, taut_min(at_low, at_high));
    *leave = taut_min(*leave, taut_max(at_low, at_high));
    return *enter <= *leave;
}

bool taut_box_clip(taut_box box, taut_point *a, taut_point *b) {
    const taut_box extent = taut_box_add(taut_box_at(*a), *b);
    if (taut_box_covers(box, extent))
        return true;
    const taut_point start = *a, step = {b->x - a->x, b->y - a->y};
    double enter = 0, leave = 1;
    if (!taut_box_overlaps(box, extent) ||
        !clip_axis(start.x, step.x, box.x0, box.x1, &enter, &leave) ||
        !clip_axis(start.y, step.y, box.y0, box.y1, &enter, &leave))
        return false;
    if (enter > 0)
        *a = (taut_point){start.x + enter * step.x, start.y + enter * step.y};
    if (leave < 1)
        *b = (taut_point){start.x + leave * step.x, start.y + leave * step.y};
    return true;
}
