// The finished map as SVG, layer upon layer as the screen has it.
#include "app/svg/svg.h"
#include "app/internal.h"
#include "app/svg/paths.h"
#include "render/contours.h"
#include "render/dots.h"
#include "render/ladders.h"
#include "taut/box.h"

#include <stdio.h>
#include <string.h>

static void put_polygons(svg *s, const taut_map *map, uint32_t layer, uint32_t feature) {
    for (size_t p = 0; p < taut_map_part_count(map, feature); p++) {
        const taut_part part = taut_map_part(map, feature, p);
        if (part.kind >= TAUT_PART_SHELL && part.count)
            svg_ring(s, part.points + 1, part.count - 1, fill_colour(s->style, layer, feature));
    }
    svg_end_fill(s);
}

static void put_band(void *context, const taut_point corners[4], colour ink) {
    svg_ring(context, corners, 4, ink);
    svg_end_fill(context);
}

static taut_status put_fills(svg *s, taut_error *error) {
    const scene *const shown = s->app->scene;
    for (uint32_t layer = 0; layer < shown->in.map_count; layer++) {
        taut_map *map;
        if (shown->hidden[layer])
            continue;
        TAUT_TRY(taut_frame_export(shown->main.frame, layer, &map, error));
        for (uint32_t feature = 0; feature < taut_map_feature_count(map); feature++)
            put_polygons(s, map, layer, feature);
        taut_map_free(map);
    }
    return TAUT_OK;
}

static void put_line(void *context, taut_points line, colour ink) {
    svg *const s = context;
    svg_take_pen(s, ink, s->width);
    svg_strip(s, line.items, line.count);
}

static double map_pixel(const svg *s) {
    return s->app->settings.view.pixel_size * s->app->target.scale;
}

static void put_drawing(svg *s, const map_frame *drawn) {
    const taut_drawing *const d = &drawn->drawing;
    for (contour_kind kind = INTERMEDIATE_CONTOUR; kind <= INDEX_CONTOUR; kind++) {
        s->width = contour_width(kind);
        trace_contours(d, s->style, kind, map_pixel(s), put_line, s);
        svg_take_pen(s, NO_COLOUR, 0);
    }
    for (size_t i = 0; i < d->strip_count; i++) {
        if (contour_kind_of(s->style, d->strip_chains[i]) != NOT_A_CONTOUR)
            continue;
        svg_take_pen(
            s,
            line_colour(s->style, taut_topology_chain_owners(drawn->topology, d->strip_chains[i])),
            LINE_WIDTH);
        svg_strip(s, d->vertices.items + d->starts[i], d->starts[i + 1] - d->starts[i]);
    }
    for (size_t i = 0; i < drawn->dot_pixels.count; i++) {
        const dot_pixel at = drawn->dot_pixels.items[i];
        svg_mark(s, (taut_point){at.x + 0.5, at.y + 0.5},
                 excerpt_dot_colour(drawn, s->style, at.layer, map_pixel(s)), LINE_WIDTH);
    }
    for (size_t i = 0; i < d->dots.count; i++)
        svg_mark(s, d->dots.items[i],
                 contour_kind_of(s->style, d->dot_chains[i]) != NOT_A_CONTOUR
                     ? contour_colour(s->style, d->dot_chains[i], map_pixel(s))
                     : line_colour(s->style,
                                   taut_topology_chain_owners(drawn->topology, d->dot_chains[i])),
                 LINE_WIDTH);
    svg_take_pen(s, NO_COLOUR, 0);
    for (size_t i = 0; i < d->points.count; i++)
        svg_mark(s, d->points.items[i],
                 point_colour(s->style,
                              taut_topology_point_owners(drawn->topology, d->point_indices[i])),
                 POINT_DIAMETER);
}

static void put_whole_map(svg *s, const taut_topology *topology) {
    const taut_view *const view = &s->app->settings.view;
    const taut_points points = taut_topology_points(topology);
    svg_take_pen(s, s->style->theme->ink, LINE_WIDTH);
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(topology); chain++)
        svg_strip(s, taut_topology_chain(topology, chain).items,
                  taut_topology_chain(topology, chain).count);
    taut_point pixel;
    for (size_t i = 0; i < points.count; i++)
        if (view_shows(view, points.items[i], &pixel))
            svg_mark(s, pixel, s->style->theme->point, POINT_DIAMETER);
}

static void put_label(void *context, taut_point left, const char *text, type_style style) {
    const svg *const s = context;
    const double size = style.size * s->app->target.scale;
    fprintf(
        s->file,
        "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%g\" stroke-width=\"%g\" paint-order=\"stroke\"",
        left.x, left.y + 0.37 * size, size, size / 5);
    svg_colour(s, "fill", style.ink);
    svg_colour(s, "stroke", style.halo);
    fputc('>', s->file);
    for (; *text; text++)
        fprintf(s->file, strchr("<>&", *text) ? "&#%d;" : "%c", (uint8_t)*text < ' ' ? ' ' : *text);
    fputs("</text>\n", s->file);
}

static void put_height(const svg *s, const height_label *label) {
    const type_style style = height_style(s->app);
    const double size = style.size * s->app->target.scale;
    fprintf(
        s->file,
        "<text transform=\"translate(%.2f %.2f) rotate(%.1f)\" y=\"%.1f\" font-size=\"%g\" "
        "text-anchor=\"middle\" stroke-width=\"%g\" stroke-opacity=\"%.2f\" paint-order=\"stroke\"",
        label->at.x, label->at.y, atan2(label->way.y, label->way.x) * 180 / M_PI, 0.37 * size, size,
        size / 5, style.halo.alpha / 255.0);
    svg_colour(s, "fill", style.ink);
    svg_colour(s, "stroke", style.halo);
    fprintf(s->file, ">%s</text>\n", label->text.text);
}

static taut_status put_frame(svg *s, app *a, taut_error *error) {
    const taut_view *const view = &a->settings.view;
    const bool is_whole = a->settings.engine == ENGINE_NONE;
    fprintf(s->file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%u\" height=\"%u\" viewBox=\"0 0 %u "
            "%u\" font-family=\"sans-serif\" "
            "fill-rule=\"evenodd\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<rect "
            "width=\"100%%\" height=\"100%%\"",
            view->width, view->height, view->width, view->height);
    svg_colour(s, "fill", s->style->theme->paper);
    fputs("/>\n", s->file);
    if (s->style->fills && !is_whole)
        TAUT_TRY(put_fills(s, error));
    TAUT_TRY(svg_shading(a, s->file, error));
    trace_ladders(s->style, visible_box(view), map_pixel(s), put_band, s);
    if (is_whole)
        put_whole_map(s, a->scene->in.topology);
    else
        put_drawing(s, &a->scene->main);
    svg_take_pen(s, NO_COLOUR, 0);
    for (size_t i = 0; i < a->heights.count; i++)
        put_height(s, &a->heights.items[i]);
    if (a->label_field)
        place_labels(a, put_label, s);
    fputs("</svg>\n", s->file);
    return TAUT_OK;
}

taut_status save_svg(app *a, const char *path, const taut_write_options *options,
                     taut_error *error) {
    if (a->show != SHOW_RESULT || a->is_split)
        return TAUT_FAIL(
            error, TAUT_ERROR_ARGUMENT,
            "%s: an SVG shows only the finished map; save a step or a split screen as PNG", path);
    svg s;
    if (!svg_open(&s, a))
        return taut_out_of_memory(error);
    return svg_close(&s, put_frame(&s, a, error), path, options, error);
}
