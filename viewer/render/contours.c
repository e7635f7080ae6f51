#include "render/contours.h"

// In pixels.
static const double TICK_LENGTH = 3.2, TICK_SPACING = 8, LEAST_TICKED_RING = 36;
static const double CROWDED = 0.3, ROOMY = 4.5, INDEX_ROOM = 1.6;

enum {
    BATCH = 16,
    MOST_TICKS = 1000
}; // The last is for one segment, which may be mostly off screen.

typedef struct {
    const map_style *style;
    colour ink;
    line_fn *put;
    void *context;
} pen;

static colour faded(const map_style *style, const isoline *line, colour ink, double pixel) {
    const bool is_index = line->kind == INDEX_CONTOUR;
    const double room = style->contours->spacing[line->layer] / pixel * (is_index ? INDEX_ROOM : 1),
                 share = taut_clamp((room - CROWDED) / (ROOMY - CROWDED), is_index ? 0.45 : 0.2, 1);
    ink.alpha = (uint8_t)(UINT8_MAX * share * (is_index ? 1 : 0.8));
    return ink;
}

colour contour_colour(const map_style *style, taut_chain_id chain, double pixel) {
    const isoline *const line = &style->contours->chains[chain];
    return faded(style, line, own_colour(style, line->layer, line->feature, style->theme->contour),
                 pixel);
}

static colour on_paper(const map_style *style, colour ink) {
    return blend(style->theme->paper, (colour){ink.red, ink.green, ink.blue, UINT8_MAX},
                 (double)ink.alpha / UINT8_MAX);
}

colour contour_dot_colour(const map_style *style, taut_chain_id chain, double pixel) {
    return on_paper(style, contour_colour(style, chain, pixel));
}

colour contour_layer_dot_colour(const map_style *style, uint32_t layer, double pixel) {
    const isoline line = {.kind = INTERMEDIATE_CONTOUR, .layer = layer};
    return on_paper(style, faded(style, &line, style->theme->contour, pixel));
}

// The shares of the way from a to b at which it enters and leaves (Cyrus and Beck).
static bool crosses(const label_gap *gap, taut_point a, taut_point b, double *in, double *out) {
    *in = 0;
    *out = 1;
    for (size_t i = 0; i < 4; i++) {
        const taut_point p = gap->corners[i], q = gap->corners[(i + 1) % 4];
        const double from = (q.x - p.x) * (a.y - p.y) - (q.y - p.y) * (a.x - p.x),
                     to = (q.x - p.x) * (b.y - p.y) - (q.y - p.y) * (b.x - p.x);
        if (from <= 0 && to <= 0)
            return false;
        *in = from < 0 ? taut_max(*in, from / (from - to)) : *in;
        *out = to < 0 ? taut_min(*out, from / (from - to)) : *out;
    }
    return *in < *out;
}

static bool is_near_a_gap(const map_style *style, const taut_point *points, size_t count) {
    const taut_box box = taut_box_of(points, count);
    bool is_near = false;
    for (size_t i = 0; i < style->gap_count; i++)
        is_near |= taut_box_overlaps(box, style->gaps[i].box);
    return is_near;
}

// Each pass of the loop emits the part before the next gap. Gaps do not overlap.
static void put_segment(const pen *p, taut_point a, taut_point b) {
    for (double done = 0; done < 1;) {
        double next_in = 1, next_out = 1, in, out;
        for (const label_gap *gap = p->style->gaps; gap < p->style->gaps + p->style->gap_count;
             gap++)
            if (taut_box_overlaps(taut_box_add(taut_box_at(a), b), gap->box) &&
                crosses(gap, a, b, &in, &out) && out > done && in < next_in) {
                next_in = in;
                next_out = out;
            }
        const taut_point piece[] = {point_between(a, b, done), point_between(a, b, next_in)};
        if (next_in > done)
            p->put(p->context, (taut_points){piece, 2}, p->ink);
        done = next_out;
    }
}

static void put_line(const pen *p, taut_points line) {
    size_t start = 0; // Of the part that has not been emitted.
    for (size_t first = 0, last; p->style->gap_count && first + 1 < line.count; first = last) {
        last = first + BATCH < line.count ? first + BATCH : line.count - 1;
        if (!is_near_a_gap(p->style, line.items + first, last - first + 1))
            continue;
        for (size_t i = first; i < last; i++)
            if (is_near_a_gap(p->style, line.items + i, 2)) {
                p->put(p->context, (taut_points){line.items + start, i - start + 1}, p->ink);
                put_segment(p, line.items[i], line.items[i + 1]);
                start = i + 1;
            }
    }
    p->put(p->context, (taut_points){line.items + start, line.count - start}, p->ink);
}

// Ticks stand at even lengths along the whole chain, so they stay put whatever part is drawn.
static void put_ticks(const pen *p, taut_chain_id chain, taut_points strip, double pixel) {
    const isolines *const lines = p->style->contours;
    const taut_points whole = taut_topology_chain(lines->topology, chain);
    const float *const along = lines->along.items + lines->chains[chain].first;
    const double spacing = TICK_SPACING * exp2(round(log2(pixel))),
                 reach = lines->chains[chain].depression_side * TICK_LENGTH * pixel;
    if (along[whole.count - 1] < LEAST_TICKED_RING * pixel)
        return;
    for (size_t i = 0, at = 0, before = 0; i < strip.count; i++, before = at++) {
        while (at + 1 < whole.count && !taut_point_equal(whole.items[at], strip.items[i]))
            at++;
        if (i == 0 || at >= whole.count)
            continue;
        const taut_point a = strip.items[i - 1], b = strip.items[i];
        const double from = along[before] / spacing, to = along[at] / spacing,
                     length = hypot(b.x - a.x, b.y - a.y);
        for (uint32_t k = 0; length > 0 && to - from < MOST_TICKS && ceil(from) + k < to; k++) {
            const taut_point foot = point_between(a, b, (ceil(from) + k - from) / (to - from));
            put_segment(p, foot,
                        (taut_point){foot.x - reach * (b.y - a.y) / length,
                                     foot.y + reach * (b.x - a.x) / length});
        }
    }
}

void trace_contours(const taut_drawing *drawing, const map_style *style, contour_kind kind,
                    double pixel, line_fn *put, void *context) {
    for (size_t i = 0; style->contours && i < drawing->strip_count; i++) {
        const taut_chain_id chain = drawing->strip_chains[i];
        const contour_kind own = contour_kind_of(style, chain);
        const bool has_ticks = own != NOT_A_CONTOUR && kind == INTERMEDIATE_CONTOUR &&
                               style->contours->chains[chain].depression_side;
        if (own != kind && !has_ticks)
            continue;
        const pen p = {style, contour_colour(style, chain, pixel), put, context};
        if (own == kind)
            put_line(&p, strip_of(drawing, i));
        if (has_ticks)
            put_ticks(&p, chain, strip_of(drawing, i), pixel);
    }
}
