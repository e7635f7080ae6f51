#include "render/map.h"

#include "render/contours.h"
#include "render/dots.h"
#include "render/ladders.h"

#include <math.h>

// With a dot in more than one pixel in this many, a picture of them is quicker than points.
enum { DENSE_DOTS = 128 };

static const float HIGHLIGHT_WIDTH = 2.5F, VERTEX_DIAMETER = 3.5F;

static double map_pixel(const render_context *rc) {
    return rc->painter.view.pixel_size * rc->painter.target.scale;
}

static colour chain_colour(const map_frame *s, const map_style *style, taut_chain_id chain) {
    return line_colour(style, style->feature_colours
                                  ? taut_topology_chain_owners(s->topology, chain)
                                  : (taut_owners){0});
}

void stream_strips(render_context *rc, const map_frame *s, const map_style *style) {
    const taut_drawing *const drawing = &s->drawing;
    for (size_t i = 0; i < drawing->strip_count; i++)
        if (contour_kind_of(style, drawing->strip_chains[i]) == NOT_A_CONTOUR)
            stream_line(&rc->stream, strip_of(drawing, i),
                        chain_colour(s, style, drawing->strip_chains[i]), style->vertex_inks,
                        drawing->vertex_numbers + drawing->starts[i]);
}

static void add_line(void *s, taut_points line, colour ink) {
    stream_line(s, line, ink, NULL, NULL);
}

static void add_band(void *s, const taut_point corners[4], colour ink) {
    stream_quad(s, corners, ink);
}

static void add_rails(void *s, const taut_point corners[4], colour ink) {
    stream_segments(s, (taut_points){corners, 4}, ink);
}

// The rails smooth the bands' edges.
void draw_ladders(render_context *rc, const map_style *style) {
    trace_ladders(style, rc->stream.visible, map_pixel(rc), add_band, &rc->stream);
    stream_draw_quads(&rc->stream);
    trace_ladders(style, rc->stream.visible, map_pixel(rc), add_rails, &rc->stream);
    stream_draw_lines(&rc->stream, BRUSH_STROKE, LINE_WIDTH);
}

static void draw_contours(render_context *rc, const map_frame *s, const map_style *style) {
    for (contour_kind kind = INTERMEDIATE_CONTOUR; kind <= INDEX_CONTOUR; kind++) {
        trace_contours(&s->drawing, style, kind, map_pixel(rc), add_line, &rc->stream);
        stream_draw_lines(&rc->stream, style->smooth ? BRUSH_STROKE : BRUSH_PLAIN,
                          contour_width(kind));
    }
}

static void put_dot(render_context *rc, bool as_picture, taut_point on_screen, colour ink) {
    if (as_picture)
        backdrop_dot(&rc->backdrop, on_screen, ink);
    else
        stream_point(&rc->stream, on_screen, ink);
}

static void put_far_dots(render_context *rc, const map_frame *s, const map_style *style,
                         bool as_picture) {
    colour ink = NO_COLOUR;
    for (size_t i = 0; i < s->dot_pixels.count; i++) {
        const dot_pixel at = s->dot_pixels.items[i];
        if (!i || at.layer != s->dot_pixels.items[i - 1].layer)
            ink = excerpt_dot_colour(s, style, at.layer, map_pixel(rc));
        put_dot(rc, as_picture, (taut_point){at.x + 0.5, at.y + 0.5}, ink);
    }
}

static bool draw_ground(render_context *rc, const map_frame *s, const map_style *style) {
    const taut_view *const view = &rc->painter.view;
    const taut_points dots = s->drawing.dots;
    const bool as_picture =
        !style->no_paper && (s->spans.count || dots.count + s->dot_pixels.count >
                                                   (size_t)view->width * view->height / DENSE_DOTS);
    if (as_picture && !backdrop_begin(&rc->backdrop, view, style, s->spans))
        return false;
    put_far_dots(rc, s, style, as_picture);
    for (size_t i = 0; i < dots.count; i++) {
        const taut_chain_id chain = s->drawing.dot_chains[i];
        const colour ink = contour_kind_of(style, chain) == NOT_A_CONTOUR
                               ? chain_colour(s, style, chain)
                               : contour_dot_colour(style, chain, map_pixel(rc));
        put_dot(rc, as_picture, dots.items[i], ink);
    }
    if (as_picture)
        painter_picture(&rc->painter, rc->backdrop.pixels.items);
    else if (!style->no_paper)
        painter_clear(style->theme->paper);
    stream_draw_points(&rc->stream, BRUSH_PLAIN, SPACE_SCREEN, 1);
    gl_flush_llvmpipe(); // Lets that be drawn while the lines are clipped.
    return true;
}

static bool is_highlighted(const map_style *style, taut_owners owners) {
    for (const taut_owner *owner = owners.items; owner < owners.items + owners.count; owner++)
        if (is_feature(style->hovered, owner->layer, owner->feature) ||
            is_feature(style->selected, owner->layer, owner->feature))
            return true;
    return false;
}

static void draw_highlights(render_context *rc, const map_frame *s, const map_style *style) {
    const taut_drawing *const drawing = &s->drawing;
    for (size_t i = 0; i < drawing->strip_count; i++)
        if (is_highlighted(style,
                           taut_topology_chain_owners(s->topology, drawing->strip_chains[i])))
            stream_line(&rc->stream, strip_of(drawing, i), style->theme->accent, NULL, NULL);
    stream_draw_lines(&rc->stream, BRUSH_STROKE, HIGHLIGHT_WIDTH);
    for (size_t i = 0; i < drawing->points.count; i++)
        if (is_highlighted(style,
                           taut_topology_point_owners(s->topology, drawing->point_indices[i])))
            stream_point(&rc->stream, drawing->points.items[i], style->theme->accent);
    stream_draw_points(&rc->stream, BRUSH_DISC, SPACE_SCREEN, 3 * POINT_DIAMETER);
}

// Points shrink as they crowd, or they would hide the map.
static void draw_points(render_context *rc, const map_frame *s, const map_style *style) {
    const taut_drawing *const drawing = &s->drawing;
    for (size_t i = 0; i < drawing->points.count; i++) {
        const taut_owners owners =
            taut_topology_point_owners(s->topology, drawing->point_indices[i]);
        if (owners.count || !style->hide_control_points)
            stream_point(&rc->stream, drawing->points.items[i], point_colour(style, owners));
    }
    const float room = sqrtf((float)rc->painter.view.width * (float)rc->painter.view.height /
                             (float)(drawing->points.count + 1)) /
                       rc->painter.target.scale;
    stream_draw_points(&rc->stream, style->smooth ? BRUSH_DISC : BRUSH_PLAIN, SPACE_SCREEN,
                       fminf(fmaxf(room / 10, 1.0F), 1.5F * POINT_DIAMETER));
}

taut_status draw_map(render_context *rc, map_frame *s, const map_style *style, taut_error *error) {
    if (style->fills || style->is_pickable)
        TAUT_TRY(taut_frame_fill(s->frame, &s->spans, error));
    if (!draw_ground(rc, s, style))
        return taut_out_of_memory(error);
    TAUT_TRY(draw_shading(&rc->shading, &rc->painter, style, error));
    draw_ladders(rc, style);
    draw_contours(rc, s, style);
    stream_strips(rc, s, style);
    stream_draw_lines(&rc->stream, style->smooth ? BRUSH_STROKE : BRUSH_PLAIN,
                      LINE_WIDTH + style->extra_width);
    if (style->show_vertices)
        stream_map_points(&rc->stream, s->drawing.vertices,
                          style->ink.alpha ? style->ink : style->theme->ink);
    stream_draw_points(&rc->stream, BRUSH_DISC, SPACE_CENTRED, VERTEX_DIAMETER);
    draw_points(rc, s, style);
    if (style->hovered.exists || style->selected.exists)
        draw_highlights(rc, s, style);
    return TAUT_OK;
}
