#include "render/dots.h"

#include "render/contours.h"

#include <string.h>

enum { BATCH = 256 };

static bool plot_layer(map_frame *s, const taut_view *view, uint32_t layer) {
    const taut_points dots = s->excerpt_dots[layer].places;
    for (size_t first = 0; first < dots.count; first += BATCH) {
        taut_point pixels[BATCH];
        const taut_points batch = {dots.items + first,
                                   dots.count - first < BATCH ? dots.count - first : BATCH};
        const size_t count = taut_view_project(view, batch, pixels);
        if (!TAUT_RESERVE(s->dot_pixels, count))
            return false;
        for (size_t i = 0; i < count; i++) {
            const dot_pixel at = {(uint16_t)pixels[i].x, (uint16_t)pixels[i].y, layer};
            const size_t number = (size_t)at.y * view->width + at.x;
            const uint64_t bit = UINT64_C(1) << number % 64;
            if (!(s->taken.items[number / 64] & bit))
                s->dot_pixels.items[s->dot_pixels.count++] = at;
            s->taken.items[number / 64] |= bit;
        }
    }
    return true;
}

bool plot_excerpt_dots(map_frame *s, const taut_view *view, const map_style *style) {
    const size_t words = (size_t)view->width * view->height / 64 + 1;
    s->dot_pixels.count = 0;
    if (!s->excerpt_dots)
        return true;
    if (!TAUT_RESERVE(s->taken, words))
        return false;
    memset(s->taken.items, 0, words * sizeof *s->taken.items);
    bool ok = true;
    for (uint32_t layer = (uint32_t)s->layer_count; ok && layer-- > 0;)
        ok = (style->hidden_layers && style->hidden_layers[layer]) || plot_layer(s, view, layer);
    return ok;
}

colour excerpt_dot_colour(const map_frame *s, const map_style *style, uint32_t layer,
                          double pixel) {
    const taut_part_kind kind = s->excerpt_dots[layer].kind;
    if (style->contours && style->contours->spacing[layer] > 0)
        return contour_layer_dot_colour(style, layer, pixel);
    if (kind == TAUT_PART_POINT)
        return style->theme->point;
    return kind != TAUT_PART_LINE && style->fills ? style->theme->border : style->theme->ink;
}
