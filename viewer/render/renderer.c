#include "render/renderer.h"

#include "model/tiles/request.h"
#include "options/messages.h"
#include "render/dots.h"
#include "taut/box.h"

// Smaller batches, so that a time budget can end the test sooner. A graphics card takes a frame to
// answer each round, so it gets more at once.
enum { BUDGETED_BLOCKS = 64, BUDGETED_CARD_BLOCKS = 256 };

const char *const STEP_NAMES[STEP_COUNT] = {"select", "voronoi", "cull", "path", "certify", "draw"};

// One frame in progress.
typedef struct {
    renderer *r;
    map_frame *s;
    frame_settings *settings;
    frame_report *report;
    double step_started;
} job;

taut_status renderer_create(renderer *r, taut_error *error) {
    *r = (renderer){.context.stream = stream_create()};
    TAUT_TRY(painter_create(&r->context.painter, error));
    TAUT_TRY(shading_create(&r->context.shading, error));
    return stencil_test_create(&r->stencil, error);
}

void renderer_free(renderer *r) {
    stream_free(&r->context.stream);
    painter_free(&r->context.painter);
    shading_free(&r->context.shading);
    free(r->context.backdrop.pixels.items);
    stencil_test_free(&r->stencil);
}

taut_status renderer_prepare(renderer *r, map_frame *s, engine_id engine, taut_error *error) {
    s->drawing = (taut_drawing){0};
    s->spans = (taut_spans){0};
    if (engine == ENGINE_NONE)
        return s->whole.mesh.array ? TAUT_OK : whole_map_upload(&s->whole, s->topology, error);
    if (!s->frame || s->frame_lod != s->lod) {
        map_frame_reset(s);
        TAUT_TRY(taut_frame_create(s->lod, &s->frame, error));
        s->frame_lod = s->lod;
        s->stencil = &r->stencil;
    }
    return engine == ENGINE_STENCIL ? stencil_test_prepare(&r->stencil, error) : TAUT_OK;
}

// Adds the time since the last step to this step's total.
static taut_status timed(job *j, step_id step, taut_status status) {
    if (j->settings->finish_steps && (step == STEP_VORONOI || step == STEP_DRAW))
        glFinish();
    const double now = seconds_now();
    j->report->seconds[step] += now - j->step_started;
    j->step_started = now;
    return status;
}

static double remaining_tolerance(void *context, const taut_piece *piece) {
    frame_settings *const settings = context;
    const double tolerance = taut_detail_tolerance(&settings->detail, piece);
    return tolerance - taut_min(excerpt_share(tolerance, piece), settings->excerpt_error);
}

// Not in an excerpt of a tile file, which is replaced before the view gets there.
static bool prefetches(const job *j) {
    return j->settings->prefetches && j->settings->engine == ENGINE_STENCIL &&
           j->settings->style.show == SHOW_RESULT && !j->s->excerpt_dots;
}

static taut_status select_pieces(job *j, taut_error *error) {
    taut_frame_options options = taut_frame_defaults();
    options.tolerance = taut_detail_tolerance;
    options.tolerance_context = &j->settings->detail;
    if (j->settings->excerpt_error > 0) {
        options.tolerance = remaining_tolerance;
        options.tolerance_context = j->settings;
    }
    options.keep_specks = j->settings->keep_specks;
    options.stencil = j->settings->engine == ENGINE_STENCIL;
    options.hidden_layers = j->settings->style.hidden_layers;
    options.whole_diagram =
        j->settings->style.show == SHOW_VORONOI &&
        !diagram_is_of(&j->s->diagram, &j->settings->view, &j->settings->detail);
    if (options.whole_diagram &&
        !diagram_begin(&j->s->diagram, &j->settings->view, &j->settings->detail))
        return taut_out_of_memory(error);
    taut_view coming;
    if (prefetches(j) && predict_view(&j->s->prefetch, &j->settings->view, &coming))
        TAUT_TRY(taut_frame_prefetch(j->s->frame, &coming, &options, PREFETCH_FRAMES, error));
    return taut_frame_select(j->s->frame, &j->settings->view, &options, error);
}

// A step is shown only from a finished test.
static double stencil_budget(const job *j) {
    return j->settings->style.show == SHOW_RESULT ? j->settings->stencil_budget : 0;
}

static taut_status render_voronoi(job *j, taut_error *error) {
    stencil_test *const test = &j->r->stencil;
    const size_t blocks = stencil_budget(j) == 0 ? ATLAS_BLOCKS
                          : gl_is_llvmpipe()     ? BUDGETED_BLOCKS
                                                 : BUDGETED_CARD_BLOCKS;
    TAUT_TRY(stencil_test_render(test, j->s->frame, blocks, error));
    const bool is_diagram = test->batch.block_count && !test->batch.shortcut_count;
    return !is_diagram ||
                   diagram_read(&j->s->diagram, &test->batch, taut_frame_site_chains(j->s->frame))
               ? TAUT_OK
               : taut_out_of_memory(error);
}

static bool is_out_of_time(const job *j) {
    return stencil_budget(j) > 0 &&
           j->report->seconds[STEP_VORONOI] + j->report->seconds[STEP_CULL] > stencil_budget(j);
}

// A batch that is under way is seen to first, even if it is another map's. One step always goes
// ahead, so that the test ends however slow the machine is.
static taut_status run_stencil_test(job *j, taut_error *error) {
    stencil_test *const test = &j->r->stencil;
    const bool may_wait = stencil_budget(j) == 0 || gl_is_llvmpipe();
    while (taut_frame_statistics(j->s->frame).blocks_pending && !is_out_of_time(j)) {
        if (!test->frame)
            TAUT_TRY(timed(j, STEP_VORONOI, render_voronoi(j, error)));
        else if (!may_wait && stencil_test_would_wait(test))
            break;
        TAUT_TRY(timed(j, STEP_CULL, stencil_test_cull(test, &j->report->rounds, error)));
    }
    return TAUT_OK;
}

static void draw_whole_map(const whole_map *map, const painter *p, const theme *colours,
                           bool smooth) {
    gl_mesh_bind(&map->mesh);
    painter_use(p, smooth ? BRUSH_STROKE : BRUSH_PLAIN, SPACE_MAP, LINE_WIDTH, colours->ink);
    glMultiDrawArrays(GL_LINE_STRIP, map->firsts, map->counts, (GLsizei)map->strip_count);
    painter_use(p, smooth ? BRUSH_DISC : BRUSH_PLAIN, SPACE_MAP, POINT_DIAMETER, colours->point);
    glDrawArrays(GL_POINTS, (GLint)map->line_vertex_count, (GLsizei)map->point_count);
}

static taut_status paint(job *j, taut_error *error) {
    render_context *const rc = &j->r->context;
    map_frame *const s = j->s;
    const map_style *const style = &j->settings->style;
    if (j->settings->engine == ENGINE_NONE) {
        painter_clear(style->theme->paper);
        TAUT_TRY(draw_shading(&rc->shading, &rc->painter, style, error));
        draw_ladders(rc, style);
        draw_whole_map(&s->whole, &rc->painter, style->theme, style->smooth);
        j->report->vertices_drawn = s->whole.line_vertex_count + s->whole.point_count;
        return rc->stream.failed ? taut_out_of_memory(error) : TAUT_OK;
    }
    j->report->stats = taut_frame_statistics(s->frame);
    if (!plot_excerpt_dots(s, &j->settings->view, style))
        return taut_out_of_memory(error);
    j->report->dots = s->drawing.dots.count + s->dot_pixels.count;
    j->report->vertices_drawn =
        s->drawing.vertices.count + j->report->dots + s->drawing.points.count;
    TAUT_TRY((style->show == SHOW_RESULT ? draw_map : draw_step)(rc, s, style, error));
    if (style->smooth && j->settings->detail.lens_radius > 0)
        stream_draw_circle(&rc->stream, j->settings->detail.lens, j->settings->detail.lens_radius,
                           style->theme->accent);
    return rc->stream.failed ? taut_out_of_memory(error) : TAUT_OK;
}

static taut_status draw(job *j, taut_error *error) {
    render_context *const rc = &j->r->context;
    if (j->settings->engine != ENGINE_NONE)
        TAUT_TRY(taut_frame_draw(j->s->frame, &j->s->drawing, error));
    if (j->settings->before_painting)
        TAUT_TRY(j->settings->before_painting(j->settings->context, error));
    painter_begin(&rc->painter, j->settings->target, j->settings->place, &j->settings->view);
    stream_begin(&rc->stream, &rc->painter);
    const taut_status status = paint(j, error);
    painter_end();
    return status == TAUT_OK ? gl_check(error) : status;
}

static taut_status simplify(job *j, taut_error *error) {
    TAUT_TRY(timed(j, STEP_SELECT, select_pieces(j, error)));
    TAUT_TRY(run_stencil_test(j, error));
    TAUT_TRY(timed(j, STEP_PATH, taut_frame_find_paths(j->s->frame, error)));
    return timed(j, STEP_CERTIFY, taut_frame_certify(j->s->frame, error));
}

taut_status renderer_frame(renderer *r, map_frame *s, frame_settings *settings,
                           frame_report *report, taut_error *error) {
    *report = (frame_report){0};
    TAUT_TRY(renderer_prepare(r, s, settings->engine, error));
    job j = {r, s, settings, report, seconds_now()};
    if (settings->engine != ENGINE_NONE)
        TAUT_TRY(simplify(&j, error));
    return timed(&j, STEP_DRAW, draw(&j, error));
}
