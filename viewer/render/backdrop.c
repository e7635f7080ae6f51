#include "render/backdrop.h"

#include <string.h>

static colour *row_of(const backdrop *b, uint32_t row) {
    return b->pixels.items + (size_t)(b->view.height - 1 - row) * b->view.width;
}

// In groups that compile to vector stores. The last may spill, so paint from left to right.
enum { GROUP = 8 };

static void paint_run(colour *row, uint32_t start, uint32_t end, uint32_t width, colour ink) {
    const colour group[GROUP] = {ink, ink, ink, ink, ink, ink, ink, ink};
    for (; start < end && start + GROUP <= width; start += GROUP)
        memcpy(row + start, group, sizeof group);
    for (; start < end; start++)
        row[start] = ink;
}

bool backdrop_begin(backdrop *b, const taut_view *view, const map_style *style, taut_spans spans) {
    b->view = *view;
    if (!TAUT_RESERVE(b->pixels, (size_t)view->width * view->height))
        return false;
    size_t next = 0;
    for (uint32_t y = 0; y < view->height; y++) {
        colour *const row = row_of(b, y);
        uint32_t x = 0;
        for (; next < spans.count && spans.items[next].row == y; x = spans.items[next++].end) {
            const taut_span span = spans.items[next];
            paint_run(row, x, span.start, view->width, style->theme->paper);
            paint_run(row, span.start, span.end, view->width,
                      fill_colour(style, span.layer, span.feature));
        }
        paint_run(row, x, view->width, view->width, style->theme->paper);
    }
    return true;
}

void backdrop_dot(backdrop *b, taut_point on_screen, colour ink) {
    row_of(b, (uint32_t)on_screen.y)[(uint32_t)on_screen.x] = ink;
}

// Steps of the golden ratio round the colour wheel keep chains with near numbers far apart.
static colour region_colour(taut_chain_id chain, const theme *colours) {
    if (chain == TAUT_ANY_CHAIN)
        return colours->rule;
    const double hue = (chain * UINT32_C(0x9E3779B9)) / 0x1p32;
    return blend(hue_colour(hue), colours->paper, 0.3 + 0.15 * (chain % 3));
}

void backdrop_diagram(backdrop *b, const diagram *d, const theme *colours) {
    taut_chain_id chain = TAUT_ANY_CHAIN;
    colour ink = region_colour(chain, colours);
    for (uint32_t y = 0; y < b->view.height; y++) {
        const taut_chain_id *const chains = d->chains.items + (size_t)y * b->view.width;
        for (uint32_t x = 0; x < b->view.width; x++) {
            if (chains[x] == NO_REGION)
                continue;
            if (chains[x] != chain) {
                chain = chains[x];
                ink = region_colour(chain, colours);
            }
            row_of(b, y)[x] = ink;
        }
    }
}
