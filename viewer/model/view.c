#include "model/view.h"

#include "taut/box.h"

enum { SPARE_PIXELS = 8 };

taut_box visible_box(const taut_view *view) {
    taut_box box = TAUT_EMPTY_BOX;
    for (uint32_t corner = 0; corner < 4; corner++) {
        const taut_point pixel = {corner & 1 ? (double)view->width + SPARE_PIXELS : -SPARE_PIXELS,
                                  corner & 2 ? (double)view->height + SPARE_PIXELS : -SPARE_PIXELS};
        box = taut_box_add(box, taut_view_to_map(view, pixel));
    }
    return box;
}

bool is_same_view(const taut_view *a, const taut_view *b) {
    return a->width == b->width && a->height == b->height &&
           taut_point_equal(a->centre, b->centre) && a->pixel_size == b->pixel_size &&
           a->tilt == b->tilt && a->turn == b->turn;
}

bool is_same_detail(const taut_detail *a, const taut_detail *b) {
    return a->tolerance == b->tolerance && a->in_pixels == b->in_pixels &&
           a->lens_radius == b->lens_radius &&
           (a->lens_radius == 0 || taut_point_equal(a->lens, b->lens));
}
