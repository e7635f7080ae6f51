// Shows one step of a frame, from what that step really worked on.
#include "render/map.h"

static const float BOLD = 2.0F, RESTORED_DIAMETER = 10.0F;

static taut_status draw_listing(render_context *rc, const map_frame *s, taut_frame_listing listing,
                                colour ink, float width, taut_error *error) {
    taut_points points;
    TAUT_TRY(taut_frame_list(s->frame, listing, &points, error));
    if (listing == TAUT_LIST_RESTORED) {
        stream_map_points(&rc->stream, points, ink);
        stream_draw_points(&rc->stream, BRUSH_DISC, SPACE_CENTRED, width);
    } else {
        stream_segments(&rc->stream, points, ink);
        stream_draw_lines(&rc->stream, BRUSH_STROKE, width);
    }
    return TAUT_OK;
}

static taut_status draw_lines(render_context *rc, const map_frame *s, const map_style *style,
                              taut_error *error) {
    const theme *const t = style->theme;
    const bool tier_leads = style->show == SHOW_VORONOI || style->show == SHOW_CULLED;
    if (style->show != SHOW_RESTORED)
        TAUT_TRY(
            draw_listing(rc, s, TAUT_LIST_TIER, tier_leads ? t->ink : t->muted, LINE_WIDTH, error));
    switch (style->show) {
    case SHOW_CANDIDATES:
        return draw_listing(rc, s, TAUT_LIST_CANDIDATES, t->accent, 1.5F * LINE_WIDTH, error);
    case SHOW_CULLED:
        return draw_listing(rc, s, TAUT_LIST_CULLED, t->warning, 1.5F * BOLD, error);
    case SHOW_PATH:
        return draw_listing(rc, s, TAUT_LIST_PATHS, t->accent, BOLD, error);
    case SHOW_RESTORED:
        stream_strips(rc, s, &(map_style){.theme = t});
        stream_draw_lines(&rc->stream, BRUSH_STROKE, LINE_WIDTH);
        return draw_listing(rc, s, TAUT_LIST_RESTORED, t->warning, RESTORED_DIAMETER, error);
    default:
        return TAUT_OK;
    }
}

taut_status draw_step(render_context *rc, map_frame *s, const map_style *style, taut_error *error) {
    if (!backdrop_begin(&rc->backdrop, &rc->painter.view, style, (taut_spans){0}))
        return taut_out_of_memory(error);
    if (style->show == SHOW_VORONOI)
        backdrop_diagram(&rc->backdrop, &s->diagram, style->theme);
    for (size_t i = 0; i < s->drawing.dots.count; i++)
        backdrop_dot(&rc->backdrop, s->drawing.dots.items[i], style->theme->ink);
    painter_picture(&rc->painter, rc->backdrop.pixels.items);
    TAUT_TRY(draw_lines(rc, s, style, error));
    for (size_t i = 0; i < s->drawing.points.count; i++)
        stream_point(&rc->stream, s->drawing.points.items[i], style->theme->point);
    stream_draw_points(&rc->stream, BRUSH_DISC, SPACE_SCREEN, POINT_DIAMETER);
    return TAUT_OK;
}
