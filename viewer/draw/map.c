#include "draw/map.h"

#include "draw/contours.h"
#include "draw/dots.h"
#include "draw/ladders.h"

#include <math.h>

// With a dot in more than one pixel in this many, a picture of them is quicker than points.
enum { DENSE_DOTS = 128 };

static const float HIGHLIGHT_WIDTH = 2.5F, VERTEX_DIAMETER = 3.5F;

static double map_pixel(const easel *e) {
    return e->painter.view.pixel_size * e->painter.target.scale;
}

static colour chain_colour(const subject *s, const look *l, taut_chain_id chain) {
    return line_colour(l, l->feature_colours ? taut_topology_chain_owners(s->topology, chain)
                                             : (taut_owners){0});
}

void stream_strips(easel *e, const subject *s, const look *l) {
    const taut_drawing *const drawing = &s->drawing;
    for (size_t i = 0; i < drawing->strip_count; i++)
        if (rank_of(l, drawing->strip_chains[i]) == NOT_A_CONTOUR)
            stream_line(&e->stream, strip_of(drawing, i),
                        chain_colour(s, l, drawing->strip_chains[i]), l->vertex_inks,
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
void draw_ladders(easel *e, const look *l) {
    trace_ladders(l, e->stream.visible, map_pixel(e), add_band, &e->stream);
    stream_draw_quads(&e->stream);
    trace_ladders(l, e->stream.visible, map_pixel(e), add_rails, &e->stream);
    stream_draw_lines(&e->stream, BRUSH_STROKE, LINE_WIDTH);
}

static void draw_contours(easel *e, const subject *s, const look *l) {
    for (contour_rank rank = INTERMEDIATE_CONTOUR; rank <= INDEX_CONTOUR; rank++) {
        trace_contours(&s->drawing, l, rank, map_pixel(e), add_line, &e->stream);
        stream_draw_lines(&e->stream, l->smooth ? BRUSH_STROKE : BRUSH_PLAIN, contour_width(rank));
    }
}

static void put_dot(easel *e, bool as_picture, taut_point on_screen, colour ink) {
    if (as_picture)
        backdrop_dot(&e->backdrop, on_screen, ink);
    else
        stream_point(&e->stream, on_screen, ink);
}

static void put_far_dots(easel *e, const subject *s, const look *l, bool as_picture) {
    colour ink = NO_COLOUR;
    for (size_t i = 0; i < s->far_pixels.count; i++) {
        const far_pixel at = s->far_pixels.items[i];
        if (!i || at.layer != s->far_pixels.items[i - 1].layer)
            ink = far_dot_colour(s, l, at.layer, map_pixel(e));
        put_dot(e, as_picture, (taut_point){at.x + 0.5, at.y + 0.5}, ink);
    }
}

static bool draw_ground(easel *e, const subject *s, const look *l) {
    const taut_view *const view = &e->painter.view;
    const taut_points dots = s->drawing.dots;
    const bool as_picture =
        !l->no_paper && (s->spans.count || dots.count + s->far_pixels.count >
                                               (size_t)view->width * view->height / DENSE_DOTS);
    if (as_picture && !backdrop_begin(&e->backdrop, view, l, s->spans))
        return false;
    put_far_dots(e, s, l, as_picture);
    for (size_t i = 0; i < dots.count; i++) {
        const taut_chain_id chain = s->drawing.dot_chains[i];
        const colour ink = rank_of(l, chain) == NOT_A_CONTOUR
                               ? chain_colour(s, l, chain)
                               : contour_dot_colour(l, chain, map_pixel(e));
        put_dot(e, as_picture, dots.items[i], ink);
    }
    if (as_picture)
        painter_picture(&e->painter, e->backdrop.pixels.items);
    else if (!l->no_paper)
        painter_clear(l->theme->paper);
    stream_draw_points(&e->stream, BRUSH_PLAIN, SPACE_SCREEN, 1);
    gl_flush_llvmpipe(); // Lets that be drawn while the lines are clipped.
    return true;
}

static bool is_highlighted(const look *l, taut_owners owners) {
    for (const taut_owner *owner = owners.items; owner < owners.items + owners.count; owner++)
        if (is_feature(l->hovered, owner->layer, owner->feature) ||
            is_feature(l->selected, owner->layer, owner->feature))
            return true;
    return false;
}

static void draw_highlights(easel *e, const subject *s, const look *l) {
    const taut_drawing *const drawing = &s->drawing;
    for (size_t i = 0; i < drawing->strip_count; i++)
        if (is_highlighted(l, taut_topology_chain_owners(s->topology, drawing->strip_chains[i])))
            stream_line(&e->stream, strip_of(drawing, i), l->theme->accent, NULL, NULL);
    stream_draw_lines(&e->stream, BRUSH_STROKE, HIGHLIGHT_WIDTH);
    for (size_t i = 0; i < drawing->points.count; i++)
        if (is_highlighted(l, taut_topology_point_owners(s->topology, drawing->point_indices[i])))
            stream_point(&e->stream, drawing->points.items[i], l->theme->accent);
    stream_draw_points(&e->stream, BRUSH_DISC, SPACE_SCREEN, 3 * POINT_DIAMETER);
}

// Points shrink as they crowd, or they would hide the map.
static void draw_points(easel *e, const subject *s, const look *l) {
    const taut_drawing *const drawing = &s->drawing;
    for (size_t i = 0; i < drawing->points.count; i++) {
        const taut_owners owners =
            taut_topology_point_owners(s->topology, drawing->point_indices[i]);
        if (owners.count || !l->hide_control_points)
            stream_point(&e->stream, drawing->points.items[i], point_colour(l, owners));
    }
    const float room = sqrtf((float)e->painter.view.width * (float)e->painter.view.height /
                             (float)(drawing->points.count + 1)) /
                       e->painter.target.scale;
    stream_draw_points(&e->stream, l->smooth ? BRUSH_DISC : BRUSH_PLAIN, SPACE_SCREEN,
                       fminf(fmaxf(room / 10, 1.0F), 1.5F * POINT_DIAMETER));
}

taut_status draw_map(easel *e, subject *s, const look *l, taut_error *error) {
    if (l->fills || l->is_pickable)
        TAUT_TRY(taut_frame_fill(s->frame, &s->spans, error));
    if (!draw_ground(e, s, l))
        return taut_out_of_memory(error);
    TAUT_TRY(draw_shading(&e->shading, &e->painter, l, error));
    draw_ladders(e, l);
    draw_contours(e, s, l);
    stream_strips(e, s, l);
    stream_draw_lines(&e->stream, l->smooth ? BRUSH_STROKE : BRUSH_PLAIN,
                      LINE_WIDTH + l->extra_width);
    if (l->show_vertices)
        stream_map_points(&e->stream, s->drawing.vertices, l->ink.alpha ? l->ink : l->theme->ink);
    stream_draw_points(&e->stream, BRUSH_DISC, SPACE_CENTRED, VERTEX_DIAMETER);
    draw_points(e, s, l);
    if (l->hovered.exists || l->selected.exists)
        draw_highlights(e, s, l);
    return TAUT_OK;
}
