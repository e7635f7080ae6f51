// What the worker does for the app: which job comes next, and what becomes of its result.
#include "app/internal.h"
#include "gl/headless.h"
#include "options/messages.h"

uint32_t app_lod_kind(const app *a) {
    return a->is_plain ? LOD_PLAIN : (uint32_t)a->metric;
}

static taut_status run_job(void *context, progress_sink progress, taut_error *error) {
    app_job *const job = context;
    switch (job->kind) {
    case JOB_OPEN:
        return run_open_job(job, progress, error);
    case JOB_RANK:
        return scene_rank(job->input, job->lod_kind, &job->args, progress, &job->lod, error);
    case JOB_LADDERS:
        return ladders_find(job->layers, job->args.common.threads, progress, &job->ladders, error);
    case JOB_SAVE:
        return run_save_job(job, progress, error);
    case JOB_EXCERPT:
        break;
    }
    return run_excerpt_job(job, error);
}

void app_start_job(app *a) {
    worker_start(&a->worker, run_job, &a->job);
}

static void finish_job(app *a) {
    const app_job *const job = &a->job;
    const bool failed = a->worker.status != TAUT_OK;
    switch (job->kind) {
    case JOB_OPEN:
        finish_opening(a);
        break;
    case JOB_RANK:
        a->scene->lods[job->lod_kind] = job->lod;
        if (failed) // Otherwise the ranking would be retried for ever.
            a->settings.engine = ENGINE_NONE;
        break;
    case JOB_LADDERS:
        a->ladders = job->ladders;
        a->shows_ladders &= !failed;
        if (failed)
            ladders_free(&a->ladders);
        break;
    case JOB_SAVE:
        if (!failed)
            app_show_message(a, false, phrase_of("Saved %s", job->path.text));
        break;
    case JOB_EXCERPT:
        finish_excerpt(a); // It reports its own failure.
        return;
    }
    if (failed)
        app_show_message(a, true, phrase_of("%s", with_flags(a->worker.error.message).message));
    if (failed && a->is_interactive)
        fprintf(stderr, "taut: %s\n", with_flags(a->worker.error.message).message);
}

// Until a ranking that was switched to is ready, the last one stays on screen.
static void start_next_job(app *a) {
    scene *const s = a->scene;
    const uint32_t kind = app_lod_kind(a);
    if (a->paths.count > a->args.common.file_count) {
        start_opening(a);
    } else if (a->tiles.source) {
        start_next_excerpt(a);
    } else if (s && !s->lods[kind] && a->settings.engine != ENGINE_NONE) {
        a->job = (app_job){.kind = JOB_RANK, .args = a->args, .input = s, .lod_kind = kind};
        app_start_job(a);
    } else if (a->shows_ladders && !a->ladders.layers && app_inputs(a)) {
        a->job = (app_job){.kind = JOB_LADDERS, .args = a->args, .layers = app_inputs(a)};
        app_start_job(a);
    }
}

bool app_update_jobs(app *a) {
    const scene *const before = a->scene;
    if (!a->worker.is_busy)
        start_next_job(a);
    const bool has_ended = worker_collect(&a->worker);
    if (has_ended)
        finish_job(a);
    if (has_ended && a->worker.wake)
        start_next_job(a);
    if (a->scene && a->scene->lods[app_lod_kind(a)])
        a->scene->main.lod = a->scene->lods[app_lod_kind(a)];
    const bool has_news = a->tiles.source && update_tiles(a);
    return has_ended || has_news || a->scene != before;
}

taut_status app_finish_jobs(app *a, size_t jobs, taut_error *error) {
    while (jobs-- && app_update_jobs(a))
        if (a->worker.status != TAUT_OK)
            return TAUT_FAIL(error, a->worker.status, "%s", a->worker.error.message);
    return app_is_open(a) ? TAUT_OK : taut_out_of_memory(error);
}

taut_status with_headless_app(const view_arguments *args, uint32_t pages,
                              taut_status (*work)(app *, taut_error *), taut_error *error) {
    const uint32_t width = (uint32_t)args->size.values[0],
                   height = pages * (uint32_t)args->size.values[1];
    headless gl;
    app a;
    app_begin(&a, args);
    app_open(&a, (const char *const *)args->common.files, args->common.file_count);
    app_open_early(&a);
    taut_status status = headless_open(&gl, width, height, error);
    if (status == TAUT_OK)
        status = app_attach(&a, (surface){gl.screen.framebuffer, width, height, 1}, error);
    worker_wait(&a.worker);
    if (status == TAUT_OK)
        status = app_finish_jobs(&a, 1, error);
    else if (worker_collect(&a.worker))
        finish_job(&a);
    if (status == TAUT_OK)
        status = work(&a, error);
    app_free(&a);
    headless_close(&gl);
    return status;
}
