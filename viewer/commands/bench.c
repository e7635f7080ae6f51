// taut bench
#include "app/internal.h"
#include "commands/commands.h"
#include "options/json_report.h"
#include "options/messages.h"

#include <math.h>
#include <stdio.h>
#include <sys/resource.h>

enum { DEFAULT_FRAMES = 600, SCREEN_FILLS = 100 };

// Means and the percentile are over all frames but the first.
typedef struct {
    engine_id engine;
    bool is_dressed; // With fills, labels and the panel.
    double first_frame_ms, mean_ms, p99_ms, mean_vertices, mean_rounds, steps_ms[STEP_COUNT];
    // For a tile file. The time spent waiting for excerpts is in the frames' times too.
    bool is_tiled;
    size_t excerpts, blocks_read, frames_held_back;
    double mean_excerpt_ms;
} timing;

static void add_frame(timing *t, const frame_report *frame, double milliseconds, double weight) {
    t->mean_ms += weight * milliseconds;
    t->mean_vertices += weight * (double)frame->vertices_drawn;
    t->mean_rounds += weight * (double)frame->rounds;
    for (size_t step = 0; step < STEP_COUNT; step++)
        t->steps_ms[step] += weight * 1000 * frame->seconds[step];
}

// The map is as large in both flights: with the panel, the surface is wider.
static void set_dressed(app *a, bool is_dressed, const char *label_field) {
    a->has_fills = a->has_panel = a->shows_heights = a->is_interactive = is_dressed;
    a->label_field = is_dressed ? label_field : NULL;
    a->settings.style.smooth = false;
    a->settings.finish_steps = !is_dressed; // Labels are placed while the map is being drawn.
}

// Waits for the excerpt that the view needs, and adds the wait to the means with this weight.
static taut_status wait_for_tiles(app *a, timing *t, double weight, taut_error *error) {
    const double start = seconds_now();
    const size_t excerpts = a->tiles.excerpt_count, blocks = a->tiles.blocks_read;
    TAUT_TRY(app_finish_jobs(a, SIZE_MAX, error));
    t->is_tiled = true;
    t->frames_held_back += describe_tiles(a).is_short_of_memory;
    t->excerpts += weight > 0 ? a->tiles.excerpt_count - excerpts : 0;
    t->blocks_read += weight > 0 ? a->tiles.blocks_read - blocks : 0;
    t->mean_excerpt_ms += weight * 1000 * (seconds_now() - start);
    return TAUT_OK;
}

static taut_status draw_frame(app *a, bool afresh, taut_error *error) {
    if (a->scene->main.frame && afresh)
        taut_frame_forget(a->scene->main.frame);
    TAUT_TRY(app_draw(a, error));
    glFinish();
    return TAUT_OK;
}

static taut_status fly(app *a, const flight *plan, timing *t, taut_error *error) {
    const size_t later = (size_t)a->args.frames - 1;
    double *const times = taut_allocate(later + 1, sizeof *times);
    if (!times)
        return taut_out_of_memory(error);
    print_note(&a->args.common, "Flying %zu frames with the engine %s%s...", later + 1,
               ENGINE_NAMES[t->engine], t->is_dressed ? ", dressed" : "");
    taut_status status = TAUT_OK;
    for (size_t i = 0; status == TAUT_OK && i <= later; i++) {
        const double start = seconds_now();
        a->settings.view = flight_view(plan, (double)i / (double)later);
        if (a->tiles.source)
            status = wait_for_tiles(a, t, i ? 1 / (double)later : 0, error);
        if (status == TAUT_OK)
            status = draw_frame(a, a->args.no_reuse || i == 0, error);
        times[i] = 1000 * (seconds_now() - start);
        if (i)
            add_frame(t, &a->report, times[i], 1 / (double)later);
    }
    t->first_frame_ms += times[0];
    taut_doubles_sort(times + 1, later);
    t->p99_ms = times[(99 * later + 99) / 100];
    free(times);
    return status;
}

// The time to cover the view with a picture, as any frame with fills must.
static taut_status time_screen_fill(app *a, double *milliseconds, taut_error *error) {
    render_context *const rc = &a->renderer.context;
    const double start = seconds_now();
    for (size_t i = 0; i < SCREEN_FILLS; i++) {
        if (!backdrop_begin(&rc->backdrop, &a->settings.view, &a->settings.style, (taut_spans){0}))
            return taut_out_of_memory(error);
        painter_begin(&rc->painter, a->target, (pane){0}, &a->settings.view);
        painter_picture(&rc->painter, rc->backdrop.pixels.items);
        painter_end();
        glFinish();
    }
    *milliseconds = 1000 * (seconds_now() - start) / SCREEN_FILLS;
    return TAUT_OK;
}

static void put_timing(json_report *report, const timing *t) {
    json_text(report, "engine", ENGINE_NAMES[t->engine]);
    json_rounded(report, "first_frame_ms", t->first_frame_ms);
    json_rounded(report, "mean_ms", t->mean_ms);
    json_rounded(report, "p99_ms", t->p99_ms);
    json_rounded(report, "mean_vertices", t->mean_vertices);
    json_rounded(report, "mean_rounds", t->mean_rounds);
    json_open(report, "steps_ms", '{');
    for (size_t step = 0; step < STEP_COUNT; step++)
        json_rounded(report, STEP_NAMES[step], t->steps_ms[step]);
    json_close(report, '}');
    if (!t->is_tiled)
        return;
    json_open(report, "tiles", '{');
    json_rounded(report, "mean_excerpt_ms", t->mean_excerpt_ms);
    json_count(report, "excerpts", t->excerpts);
    json_count(report, "blocks_read", t->blocks_read);
    json_count(report, "frames_short_of_memory", t->frames_held_back);
    json_close(report, '}');
}

// The engine asked for, then the one it is set against or its dressed self, if either was asked
// for.
typedef struct {
    size_t frames, count;
    timing timings[2];
    double screen_fill_ms;
} results;

// Of the whole process, in bytes.
static size_t peak_memory(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return (size_t)usage.ru_maxrss;
#else
    return (size_t)usage.ru_maxrss * 1024;
#endif
}

static void report_json(const results *r) {
    const timing *const other = &r->timings[1];
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_count(&report, "frames", r->frames);
    put_timing(&report, &r->timings[0]);
    if (r->count > 1) {
        json_open(&report, other->is_dressed ? "dressed" : "against", '{');
        put_timing(&report, other);
        json_close(&report, '}');
        json_rounded(&report, other->is_dressed ? "screen_fill_ms" : "speedup",
                     other->is_dressed ? r->screen_fill_ms
                                       : other->mean_ms / r->timings[0].mean_ms);
    }
    json_count(&report, "peak_memory", peak_memory());
    json_text(&report, "renderer", (const char *)glGetString(GL_RENDERER));
    json_close(&report, '}');
}

static void report_text(const results *r) {
    const timing *const first = &r->timings[0], *const other = &r->timings[1];
    printf("%zu frames on %s; times in ms\n\n%-8s %8s %8s %8s %11s", r->frames,
           (const char *)glGetString(GL_RENDERER), "engine", "first", "mean", "p99", "vertices");
    for (size_t step = 0; step < STEP_COUNT; step++)
        printf(" %7s", STEP_NAMES[step]);
    for (const timing *t = first; t < first + r->count; t++) {
        printf("\n%-8s %8.0f %8.2f %8.2f %11s", t->is_dressed ? "dressed" : ENGINE_NAMES[t->engine],
               t->first_frame_ms, t->mean_ms, t->p99_ms,
               grouped((size_t)lround(t->mean_vertices)).text);
        for (size_t step = 0; step < STEP_COUNT; step++)
            printf(" %7.2f", t->steps_ms[step]);
    }
    if (first->is_tiled)
        printf("\n\nOf the mean, %.2f ms went on %zu excerpts of the tile file. The process took "
               "%zu MB, and memory held back the detail of %zu frames.",
               first->mean_excerpt_ms, first->excerpts, peak_memory() / 1000000,
               first->frames_held_back);
    if (r->count > 1 && other->is_dressed)
        printf("\n\nFilling the screen once takes %.2f ms. The rest of a dressed frame is %.2f "
               "times a plain one.",
               r->screen_fill_ms, (other->mean_ms - r->screen_fill_ms) / first->mean_ms);
    else if (r->count > 1)
        printf("\n\n%s is %.2f times as fast as %s.", ENGINE_NAMES[first->engine],
               other->mean_ms / first->mean_ms, ENGINE_NAMES[other->engine]);
    putchar('\n');
}

static taut_status bench(app *a, taut_error *error) {
    const view_arguments *const args = &a->args;
    const double loading_ms = 1000 * (seconds_now() - args->common.started);
    const flight plan = flight_plan(a->scene->in.topology, &a->settings.view, a->home);
    const char *const label_field =
        a->label_field ? a->label_field : scene_field_named(a->scene, "name");
    const surface plain = a->target;
    results r = {(size_t)args->frames,
                 args->against < 0 && !args->dressed ? 1 : 2,
                 {{.engine = (engine_id)args->engine},
                  {.engine = (engine_id)(args->dressed ? args->engine : args->against),
                   .is_dressed = args->dressed}},
                 0};
    a->settings.prefetches = !args->no_reuse;
    double ranking_ms = 0;
    gl_target wider = {0};
    taut_status status = TAUT_OK;
    for (timing *t = r.timings; status == TAUT_OK && t < r.timings + r.count; t++) {
        const double start = seconds_now();
        a->settings.engine = t->engine;
        status = app_finish_jobs(a, SIZE_MAX, error);
        ranking_ms +=
            1000 * (seconds_now() - start); // Done once, and charged to each that needs it.
        t->first_frame_ms = loading_ms + (t->engine == ENGINE_NONE ? 0 : ranking_ms);
        set_dressed(a, t->is_dressed, label_field ? label_field : scene_next_field(a->scene, NULL));
        if (status == TAUT_OK && t->is_dressed) {
            const uint32_t width = plain.width + (uint32_t)PANEL_WIDTH,
                           height = plain.height + (uint32_t)STATUS_HEIGHT;
            status = gl_target_create(&wider, width, height, false, error);
            a->target = (surface){wider.framebuffer, width, height, 1};
        }
        if (status == TAUT_OK)
            status = fly(a, &plan, t, error);
    }
    if (status == TAUT_OK && args->dressed)
        status = time_screen_fill(a, &r.screen_fill_ms, error);
    if (status == TAUT_OK)
        (args->common.json ? report_json : report_text)(&r);
    gl_target_free(&wider);
    return status;
}

taut_status run_bench(const view_arguments *args, taut_error *error) {
    if (args->dressed && args->against >= 0)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--dressed and --against each add a second flight; give one of them");
    view_arguments chosen = *args;
    chosen.frames = args->frames ? args->frames : DEFAULT_FRAMES;
    return with_headless_app(&chosen, 1, bench, error);
}
