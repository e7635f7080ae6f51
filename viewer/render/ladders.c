#include "render/ladders.h"

#include "taut/hash.h"

static const double LEAST_WIDTH = 3; // Pixels.
static const double INSET = 0.07;    // Of a rung, at each end, so that neighbours stand apart.

static void put_ladder(taut_ladder ladder, colour ink, band_fn *put, void *context) {
    for (size_t i = 1; i < ladder.count; i++) {
        const taut_rung a = ladder.rungs[i - 1], b = ladder.rungs[i];
        const taut_point corners[] = {
            point_between(a.left, a.right, INSET), point_between(b.left, b.right, INSET),
            point_between(b.right, b.left, INSET), point_between(a.right, a.left, INSET)};
        put(context, corners, ink);
    }
}

static size_t trace_layer(const layer_ladders *layer, const theme *t, taut_box visible,
                          double least, band_fn *put, void *context) {
    size_t count = 0;
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &layer->index, visible); taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++) {
            const placed_ladder *const placed = &layer->placed.items[*run.first];
            if (placed->width < least || !taut_box_overlaps(placed->box, visible))
                continue;
            const colour hue = category_colour((uint32_t)taut_hash_pair(placed->number, 0));
            if (put)
                put_ladder(taut_ladders_at(layer->all, placed->number),
                           blend(hue, t->paper, t == &DARK_THEME ? 0.55 : 0.3), put, context);
            count++;
        }
    return count;
}

size_t trace_ladders(const map_style *style, taut_box visible, double pixel, band_fn *put,
                     void *context) {
    size_t count = 0;
    for (size_t layer = 0; layer < style->ladders.count; layer++)
        if (!style->hidden_layers || !style->hidden_layers[layer])
            count += trace_layer(&style->ladders.layers[layer], style->theme, visible,
                                 LEAST_WIDTH * pixel, put, context);
    return count;
}
