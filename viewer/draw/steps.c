// Shows one step of a frame, from what that step really worked on.
#include "draw/map.h"

static const float BOLD = 2.0F, RESTORED_DIAMETER = 10.0F;

static taut_status draw_listing(easel *e, const subject *s, taut_frame_listing listing, colour ink,
                                float width, taut_error *error) {
    taut_points points;
    TAUT_TRY(taut_frame_list(s->frame, listing, &points, error));
    if (listing == TAUT_LIST_RESTORED) {
        stream_map_points(&e->stream, points, ink);
        stream_draw_points(&e->stream, BRUSH_DISC, SPACE_CENTRED, width);
    } else {
        stream_segments(&e->stream, points, ink);
        stream_draw_lines(&e->stream, BRUSH_STROKE, width);
    }
    return TAUT_OK;
}

static taut_status draw_lines(easel *e, const subject *s, const look *l, taut_error *error) {
    const theme *const t = l->theme;
    const bool tier_leads = l->show == SHOW_VORONOI || l->show == SHOW_CULLED;
    if (l->show != SHOW_RESTORED)
        TAUT_TRY(
            draw_listing(e, s, TAUT_LIST_TIER, tier_leads ? t->ink : t->muted, LINE_WIDTH, error));
    switch (l->show) {
    case SHOW_CANDIDATES:
        return draw_listing(e, s, TAUT_LIST_CANDIDATES, t->accent, 1.5F * LINE_WIDTH, error);
    case SHOW_CULLED:
        return draw_listing(e, s, TAUT_LIST_CULLED, t->warning, 1.5F * BOLD, error);
    case SHOW_PATH:
        return draw_listing(e, s, TAUT_LIST_PATHS, t->accent, BOLD, error);
    case SHOW_RESTORED:
        stream_strips(e, s, &(look){.theme = t});
        stream_draw_lines(&e->stream, BRUSH_STROKE, LINE_WIDTH);
        return draw_listing(e, s, TAUT_LIST_RESTORED, t->warning, RESTORED_DIAMETER, error);
    default:
        return TAUT_OK;
    }
}

taut_status draw_step(easel *e, subject *s, const look *l, taut_error *error) {
    if (!backdrop_begin(&e->backdrop, &e->painter.view, l, (taut_spans){0}))
        return taut_out_of_memory(error);
    if (l->show == SHOW_VORONOI)
        backdrop_diagram(&e->backdrop, &s->diagram, l->theme);
    for (size_t i = 0; i < s->drawing.dots.count; i++)
        backdrop_dot(&e->backdrop, s->drawing.dots.items[i], l->theme->ink);
    painter_picture(&e->painter, e->backdrop.pixels.items);
    TAUT_TRY(draw_lines(e, s, l, error));
    for (size_t i = 0; i < s->drawing.points.count; i++)
        stream_point(&e->stream, s->drawing.points.items[i], l->theme->point);
    stream_draw_points(&e->stream, BRUSH_DISC, SPACE_SCREEN, POINT_DIAMETER);
    return TAUT_OK;
}
