// The app's life, its clock, and the order in which its picture is drawn.
#include "app/internal.h"

#include "app/compare/views.h"
#include "render/ladders.h"
#include "taut/box.h"

static const double BLINK_SECONDS = 0.5, SEARCH_SECONDS = 0.1;

void app_begin(app *a, const view_arguments *args) {
    *a = (app){.args = *args,
               .home = TAUT_EMPTY_BOX,
               .is_dark = args->theme,
               .has_fills = !args->no_fill,
               .shows_vertices = args->show_vertices,
               .shows_heights = true,
               .shows_ladders = args->show_ladders,
               .is_split = args->split,
               .is_plain = args->plain_dp,
               .show = (show_id)args->show,
               .metric = (taut_metric)args->metric,
               .divider = 0.5,
               .ui.pointer = {-1, -1},
               .settings = {.view = {1, 1, {0, 0}, 1, args->tilt, args->turn},
                            .detail = taut_detail_defaults(),
                            .engine = (engine_id)args->engine,
                            .keep_specks = args->keep_specks,
                            .style.smooth = true}};
    a->args.common.file_count = 0;
    a->settings.detail.lens = (taut_point){args->lens.values[0], args->lens.values[1]};
    a->settings.detail.lens_radius = args->lens.values[2];
}

taut_status app_attach(app *a, surface target, taut_error *error) {
    a->target = target;
    TAUT_TRY(renderer_create(&a->renderer, error));
    return canvas_create(&a->ui.canvas, error);
}

taut_status app_create(app *a, const view_arguments *args, surface target, taut_error *error) {
    app_begin(a, args);
    return app_attach(a, target, error);
}

void app_free(app *a) {
    close_files(a);
    free(a->heights.items);
    free(a->gaps.items);
    if (a->target.width) {
        canvas_free(&a->ui.canvas);
        renderer_free(&a->renderer);
    }
    taut_free_all((void *const *)a->paths.items, a->paths.count);
    free((void *)a->paths.items);
}

const taut_inputs *app_inputs(const app *a) {
    if (a->comparison)
        return &a->comparison->in;
    return a->scene ? &a->scene->in : NULL;
}

taut_box app_bounds(const app *a) {
    if (a->comparison)
        return with_border(comparison_bounds(a->comparison));
    return a->scene ? with_border(scene_bounds(a->scene)) : TAUT_EMPTY_BOX;
}

taut_box app_map_area(const app *a) {
    const double right = a->has_panel ? round(PANEL_WIDTH * a->target.scale) : 0,
                 bottom = a->is_interactive ? round(STATUS_HEIGHT * a->target.scale) : 0;
    return (taut_box){0, 0, taut_max(a->target.width - right, 1),
                      taut_max(a->target.height - bottom, 1)};
}

void app_lay_out(app *a) {
    const taut_box area = app_map_area(a);
    const double panes = a->comparison && a->comparison->mode == COMPARE_SIDE_BY_SIDE
                             ? (double)a->comparison->count
                             : 1;
    a->settings.view.width = (uint32_t)taut_max(area.x1 / panes, 1);
    a->settings.view.height = (uint32_t)area.y1;
    a->settings.target = a->target;
    a->settings.style.theme = a->ui.theme = a->is_dark ? &DARK_THEME : &LIGHT_THEME;
}

void app_fly_to(app *a, taut_box box) {
    app_lay_out(a);
    const taut_view target = taut_view_fit(box, a->settings.view.width, a->settings.view.height);
    motion_fly(&a->motion, &a->settings.view, &target);
}

void app_show_message(app *a, bool is_error, phrase message) {
    a->message = message;
    a->message_is_error = is_error;
}

static bool is_blinking(const app *a) {
    return a->comparison && a->comparison->mode == COMPARE_BLINK;
}

bool app_advance(app *a, double seconds) {
    const bool was_changing = app_idle_time(a) < INFINITY || a->worker.is_busy;
    app_lay_out(a);
    if (a->hover_is_stale && !a->is_touring && !a->drag.pans && !a->drag.orbits)
        a->hovered = pick_feature(a, a->ui.pointer);
    a->hover_is_stale = a->is_interactive && is_moving(&a->motion);
    motion_advance(&a->motion, seconds, &a->settings.view, app_bounds(a));
    if (a->is_touring) {
        a->tour_time += seconds;
        tour_apply(a);
    }
    if (is_blinking(a))
        a->comparison->blink_phase = fmod(a->comparison->blink_phase + seconds / BLINK_SECONDS, 2);
    return app_update_jobs(a) || was_changing;
}

double app_idle_time(const app *a) {
    if (is_moving(&a->motion) || a->hover_is_stale || a->is_touring ||
        a->report.stats.blocks_pending)
        return 0;
    if (tile_search_is_running(&a->tiles))
        return SEARCH_SECONDS;
    return is_blinking(a) ? BLINK_SECONDS * (1.01 - fmod(a->comparison->blink_phase, 1)) : INFINITY;
}

static taut_status draw_maps(app *a, taut_error *error) {
    a->report = (frame_report){0};
    if (a->comparison)
        return draw_comparison(a, error);
    if (a->scene && (a->scene->main.lod || a->settings.engine == ENGINE_NONE))
        return draw_explored_map(a, error);
    canvas_rectangle(&a->ui.canvas, app_map_area(a), a->ui.theme->paper);
    return TAUT_OK;
}

// Why no ladder shows, if they are asked for.
static const char *ladder_hint(const app *a) {
    const map_style style = {.theme = a->ui.theme, .ladders = app_ladders(a)};
    const taut_box visible = visible_box(&a->settings.view);
    if (!a->shows_ladders || !style.ladders.layers ||
        trace_ladders(&style, visible, a->settings.view.pixel_size * a->target.scale, NULL, NULL))
        return NULL;
    return trace_ladders(&style, visible, 0, NULL, NULL)
               ? "Zoom in to see the ladders."
               : "There are no ladders here: they join lines that run side by side.";
}

static void draw_notices(app *a) {
    const taut_box area = app_map_area(a);
    const double gap = ui_pixels(&a->ui, PADDING);
    if (a->caption)
        draw_caption(a, a->caption);
    const char *const hint = *a->message.text ? NULL : ladder_hint(a);
    if (hint)
        draw_notice(a, (taut_point){area.x1 / 2, area.y1 - 7 * gap}, hint, a->ui.theme->text);
    if (*a->message.text)
        draw_notice(a, (taut_point){area.x1 / 2, app_is_open(a) ? area.y1 - 9 * gap : area.y1 / 2},
                    a->message.text,
                    a->message_is_error ? a->ui.theme->warning : a->ui.theme->text);
    if (a->worker.is_busy && a->job.kind != JOB_EXCERPT)
        draw_progress(a);
}

taut_status app_draw(app *a, taut_error *error) {
    canvas *const c = &a->ui.canvas;
    app_lay_out(a);
    canvas_begin(c, a->target);
    a->ui.hotspot_count = 0;
    a->caption_bottom = 0;
    c->clip = app_map_area(a);
    TAUT_TRY(draw_maps(a, error));
    if (a->is_interactive && app_is_open(a))
        draw_scale_bar(a);
    if (a->selected.exists)
        draw_attributes(a);
    if (a->shows_chart)
        draw_chart(a);
    draw_notices(a);
    if (a->is_searching)
        draw_search(a);
    canvas_unclip(c);
    if (a->has_panel)
        draw_panel(a);
    if (a->is_interactive)
        draw_status_bar(a);
    if (a->shows_help)
        draw_help(a);
    canvas_flush(c);
    return gl_check(error);
}
