// Which excerpt of the tile file shows, and which is made next.
#include "app/internal.h"
#include "model/tiles/excerpt.h"
#include "options/messages.h"
#include "taut/box.h"

#include <stdio.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

// Shares of the view's size: how far an excerpt reaches, and how near its edge the next is begun.
static const double REACH = 0.4, ZOOMING_REACH = 0.1, WARNING_REACH = 0.05;

excerpt_contents app_contents(const app *a) {
    return (excerpt_contents){a->colour_field, a->label_field, app_lod_kind(a), a->shows_ladders};
}

static excerpt_request current_request(const app *a) {
    return (excerpt_request){a->settings.view,
                             a->settings.detail,
                             a->has_focus ? a->tiles.source->focus.box : TAUT_EMPTY_BOX,
                             a->settings.keep_specks,
                             a->is_split,
                             a->tiles.wants_every_feature ? SCOPE_EVERY_FEATURE : SCOPE_VIEW,
                             0,
                             app_contents(a),
                             0};
}

// A failure here is met again, and reported, by the job that follows.
static bool suffices(const app *a, const scene *s, const excerpt_request *request) {
    if (!s || !is_same_contents(s->request.contents, request->contents) ||
        (request->scope == SCOPE_EVERY_FEATURE && s->request.scope != request->scope))
        return false;
    request_context context;
    taut_excerpt_options options = request_options(request, s->source, &context);
    if (request->scope == SCOPE_VIEW && a->worker.wake && s->request.reach > 0) {
        const double size =
            taut_max(request->view.width, request->view.height) * request->view.pixel_size;
        options.window = taut_box_pad(options.window, WARNING_REACH * size);
        context.pad += WARNING_REACH * size;
    }
    bool is_enough = false;
    return taut_tiles_check_excerpt(s->source->blocks, s->excerpt, &options, &is_enough, NULL) ==
               TAUT_OK &&
           is_enough;
}

static void show(app *a, scene *s) {
    if (s == a->scene)
        return;
    scene_inherit(s, a->scene);
    a->scene = s;
    a->needs_colours = true;
}

static void replace(app *a, scene **slot, scene *next) {
    scene *const before = *slot;
    *slot = next;
    if (a->scene == before)
        show(a, next ? next : a->tiles.overview);
    scene_free(before);
}

static void start(app *a, const excerpt_request *request) {
    a->job = (app_job){
        .kind = JOB_EXCERPT, .args = a->args, .source = a->tiles.source, .request = *request};
    app_start_job(a);
}

taut_status run_excerpt_job(app_job *job, taut_error *error) {
#ifdef __GLIBC__
    // Returns what earlier excerpts have freed to the system, so that it does not count towards
    // --memory.
    malloc_trim(0);
#endif
    return scene_excerpt(job->source, &job->request, &job->args, &job->scene, error);
}

static bool show_what_suffices(app *a, const excerpt_request *request) {
    streaming *const t = &a->tiles;
    if (suffices(a, t->detail, request))
        show(a, t->detail);
    else if (suffices(a, t->overview, request))
        replace(a, &t->detail, NULL);
    else
        return false;
    return true;
}

static bool is_zooming_in(const app *a, const excerpt_request *request) {
    return request->view.pixel_size < a->scene->request.view.pixel_size;
}

void start_next_excerpt(app *a) {
    streaming *const t = &a->tiles;
    app_lay_out(a);
    excerpt_request request = current_request(a);
    if (t->has_examined && is_same_request(&request, &t->examined))
        return;
    t->examined = request;
    t->has_examined = true;
    t->is_held_back = is_beyond_memory(&request, t->source);
    if (!is_same_contents(t->overview->request.contents, request.contents)) {
        request = overview_request(t->source, &a->args, request.contents);
        start(a, &request);
    } else if (!show_what_suffices(a, &request)) {
        const bool stays = (a->args.common.command == COMMAND_RENDER && !a->is_touring) ||
                           request.scope != SCOPE_VIEW;
        excerpt_request fitted = request;
        if (!stays)
            fit_request(&fitted, t->source, is_zooming_in(a, &request) ? ZOOMING_REACH : REACH);
        request.least = fitted.least;
        t->is_held_back |= request.least > 0;
        if (request.least == 0 || !show_what_suffices(a, &request))
            start(a, &fitted);
    }
}

static void show_tile_error(app *a, const taut_error *error) {
    app_show_message(a, true, phrase_of("%s", error->message));
    if (a->is_interactive && strcmp(error->message, a->tiles.last_error.message) != 0)
        fprintf(stderr, "taut: %s\n", error->message);
    a->tiles.last_error = *error;
}

// After a failure the request stays examined, so it is not tried again until it changes.
void finish_excerpt(app *a) {
    streaming *const t = &a->tiles;
    scene *const made = a->job.scene;
    if (!made) {
        show_tile_error(a, &a->worker.error);
        return;
    }
    t->excerpt_count++;
    t->blocks_read += taut_excerpt_summarise(made->excerpt)->blocks_read;
    const bool is_overview = made->request.scope == SCOPE_OVERVIEW;
    replace(a, is_overview ? &t->overview : &t->detail, made);
    t->has_examined &= !is_overview;
}

bool update_tiles(app *a) {
    streaming *const t = &a->tiles;
    const scene *const before = a->scene;
    const bool covers =
        t->detail && taut_box_covers(taut_excerpt_summarise(t->detail->excerpt)->window,
                                     visible_box(&a->settings.view));
    show(a, covers ? t->detail : t->overview);

    if (!a->is_searching && tile_search_is_running(t))
        tile_search_start(t, &(search){0}, NULL);
    taut_error error = t->source->row_error;
    *t->source->row_error.message = '\0';
    const bool has_found = tile_search_collect(t, &a->search, &error),
               has_failed = *error.message && strcmp(error.message, a->message.text) != 0;
    if (has_failed)
        show_tile_error(a, &error);
    return a->scene != before || has_found || has_failed;
}

void app_search(app *a) {
    search_run(&a->search, a->scene);
    a->chosen_match = 0;
    if (!a->tiles.source)
        return;
    memmove(a->tiles.overview->hidden, a->scene->hidden, a->scene->in.map_count);
    if (!tile_search_start(&a->tiles, &a->search, a->worker.wake))
        app_show_message(a, true, phrase_of("Out of memory."));
}

void close_files(app *a) {
    streaming *const t = &a->tiles;
    tile_search_free(t->search);
    scene_free(t->source ? t->overview : a->scene);
    scene_free(t->detail);
    source_free(t->source);
    comparison_free(a->comparison);
    ladders_free(&a->ladders);
    *t = (streaming){0};
    a->scene = NULL;
    a->comparison = NULL;
}

double excerpt_error(const app *a) {
    if (!a->tiles.source)
        return 0;
    const excerpt_request request = current_request(a);
    const size_t asked = request_tier(&request, a->tiles.source),
                 has = taut_excerpt_summarise(a->scene->excerpt)->coarsest_tier;
    return taut_tiles_tier(a->tiles.source->table, asked < has ? asked : has)->tolerance;
}

tile_status describe_tiles(const app *a) {
    const streaming *const t = &a->tiles;
    const taut_excerpt_summary *const summary = taut_excerpt_summarise(a->scene->excerpt);
    const excerpt_request request = current_request(a);
    const bool is_loading = a->worker.is_busy && a->job.kind == JOB_EXCERPT;
    const size_t asked = request_tier(&request, t->source), finest = summary->finest_tier,
                 met = asked < finest ? finest : asked,
                 tier = met < summary->coarsest_tier ? met : summary->coarsest_tier;
    const taut_tile_tier *const own = taut_tiles_tier(t->source->table, tier),
                                *const levels =
                                    taut_tiles_tier(t->source->table, summary->level_tier),
                                *const worst = summary->level_tier > tier ? levels : own;
    const bool has_contours = t->source->has_contours;
    return (tile_status){tier,
                         finest,
                         has_contours && !isnan(worst->contour_tolerance) ? worst->contour_tolerance
                                                                          : own->tolerance,
                         has_contours ? worst->height_tolerance : NAN,
                         has_contours ? levels->level_step : 1,
                         is_loading,
                         t->is_held_back};
}
