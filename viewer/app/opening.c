// Opening files, named or dropped. All are read afresh on the worker, and what is on screen stays
// until they are ready.
#include "app/internal.h"
#include "model/tiles/excerpt.h"
#include "taut/box.h"

#include <string.h>

// Turns a tolerance in metres into map units, and leaves any other as it is.
static taut_status convert_tolerance(const taut_map *map, view_arguments *args, taut_error *error) {
    if (args->tolerance.unit != UNIT_METRES)
        return TAUT_OK;
    const double metres_per_unit = taut_map_crs(map).metres_per_unit;
    if (metres_per_unit == 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "%s: its units are unknown, so metres mean nothing in it; give a bare "
                         "number in map units",
                         args->common.files[0]);
    args->tolerance = (view_length){args->tolerance.value / metres_per_unit, UNIT_MAP};
    return TAUT_OK;
}

static taut_status open_scene(app_job *job, progress_sink progress, taut_error *error) {
    const bool is_tiled = streams_tiles(&job->args);
    if (job->args.where && !is_tiled)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--where filters a tile file, and not with --crs or the engine none; "
                         "make one with: taut tile FILE -o FILE.taut");
    TAUT_TRY(is_tiled ? scene_open_tiles(&job->args, job->request.contents, progress, &job->source,
                                         &job->scene, error)
                      : scene_load(&job->args, progress, &job->scene, error));
    TAUT_TRY(convert_tolerance(job->scene->in.maps[0], &job->args, error));
    // With no display, the ranking is a job of its own, so that `bench` can time it.
    return job->lod_kind < LOD_KINDS && !is_tiled
               ? scene_rank(job->scene, job->lod_kind, &job->args, progress,
                            &job->scene->lods[job->lod_kind], error)
               : TAUT_OK;
}

taut_status run_open_job(app_job *job, progress_sink progress, taut_error *error) {
    return job->args.common.command == COMMAND_COMPARE
               ? comparison_load(&job->args, progress, &job->comparison, error)
               : open_scene(job, progress, error);
}

static void drop_paths(app *a, size_t first, size_t end) {
    taut_free_all((void *const *)(a->paths.items + first), end - first);
    memmove((void *)(a->paths.items + first), (void *)(a->paths.items + end),
            (a->paths.count - end) * sizeof(char *));
    a->paths.count -= end - first;
}

void app_open(app *a, const char *const *paths, size_t count) {
    // A job has its own copy of the list, since this one may move.
    for (size_t i = 0; i < count; i++) {
        char *const copy = strdup(paths[i]);
        if (!copy || !TAUT_PUSH(a->paths, copy)) {
            free(copy);
            app_show_message(a, true, phrase_of("Out of memory."));
        }
    }
    a->args.common.files = a->paths.items;
}

// The sample is not kept beside the user's own files.
static size_t first_kept(const app *a) {
    return a->shows_sample ? a->args.common.file_count : 0;
}

void start_opening(app *a) {
    const size_t first = first_kept(a), count = a->paths.count - first;
    char **const files = taut_allocate(count, sizeof *files);
    if (!files)
        return;
    memcpy((void *)files, (void *)(a->paths.items + first), count * sizeof *files);
    const bool ranks = a->worker.wake && a->settings.engine != ENGINE_NONE;
    a->job = (app_job){
        .kind = JOB_OPEN, .args = a->args, .lod_kind = ranks ? app_lod_kind(a) : LOD_KINDS};
    a->job.args.common.files = files;
    a->job.args.common.file_count = count;
    a->job.request.contents = app_contents(a);
    if (!a->args.common.file_count) {
        a->job.request.contents.colour_field = a->args.color_by;
        a->job.request.contents.label_field = a->args.label;
    } else { // These were about the files that came first.
        a->job.args.color_by = a->job.args.label = a->job.args.focus = a->job.args.hide = NULL;
    }
    app_start_job(a);
}

// Other files need GDAL, which is not known to be safe beside a driver that is starting.
void app_open_early(app *a) {
    view_arguments args = a->args;
    args.common.file_count = a->paths.count;
    a->worker.overlaps = args.common.file_count == 1 && streams_tiles(&args);
    if (a->worker.overlaps)
        start_opening(a);
    a->worker.overlaps = false;
}

static void show_first_view(app *a, const view_arguments *args) {
    const double *const box = args->bbox.values;
    taut_view *const view = &a->settings.view;
    a->home = args->bbox.given && !a->args.common.file_count
                  ? (taut_box){box[0], box[1], box[2], box[3]}
                  : app_bounds(a);
    app_lay_out(a);
    const taut_view fitted = taut_view_fit(a->home, view->width, view->height);
    view->centre = fitted.centre;
    view->pixel_size = fitted.pixel_size;
    a->motion = (motion){0};
    a->settings.detail.tolerance = args->tolerance.value;
    a->settings.detail.in_pixels = args->tolerance.unit == UNIT_PIXELS;
}

static void warn_of_coarse_terrain(app *a) {
    const relief_list *const reliefs = &a->scene->reliefs;
    for (const relief *r = reliefs->items; r < reliefs->items + reliefs->count; r++)
        if (r->step > 1)
            app_show_message(
                a, false,
                phrase_of("%s is too large to contour whole here, so this is one row and column in "
                          "%u. taut contour uses every cell.",
                          taut_map_name(a->scene->in.maps[r->layer]), r->step));
}

// The fields that colour and label, and the layers that are hidden, go on into the new scene.
static void carry_over(app *a, scene *next) {
    const bool is_first = !a->args.common.file_count;
    a->colour_field = scene_field_named(next, is_first ? a->job.args.color_by : a->colour_field);
    a->label_field = scene_field_named(next, is_first ? a->job.args.label : a->label_field);
    if (!a->scene || a->shows_sample)
        return;
    for (size_t layer = 0; layer < a->scene->in.map_count && layer < next->in.map_count; layer++)
        next->hidden[layer] = a->scene->hidden[layer];
}

// Tiles cannot be reprojected, so the maps that were open before them may have been.
static bool tiles_move_the_maps(const app *a) {
    if (!a->job.source || !a->scene || a->tiles.source)
        return false;
    const taut_box before = taut_map_bounds(scene_schema(a->scene, 0)),
                   after = taut_map_bounds(scene_schema(a->job.scene, 0));
    return !taut_box_covers(with_border(before), after) ||
           !taut_box_covers(with_border(after), before);
}

static void replace_files(app *a) {
    const app_job *const job = &a->job;
    close_files(a);
    a->scene = job->scene;
    if (job->source)
        a->tiles =
            (streaming){.source = job->source,
                        .overview = job->scene,
                        .excerpt_count = 1,
                        .blocks_read = taut_excerpt_summarise(job->scene->excerpt)->blocks_read};
    a->comparison = job->comparison;
    a->needs_colours = true;
    a->has_focus = job->args.focus;
    a->hovered = a->selected = (feature_ref){0};
    a->is_searching = false;
}

static void adopt_files(app *a) {
    const app_job *const job = &a->job;
    const bool is_first = !a->args.common.file_count,
               starts_afresh = is_first || a->shows_sample || tiles_move_the_maps(a);
    if (job->scene)
        carry_over(a, job->scene);
    if (a->is_touring)
        tour_stop(a);
    replace_files(a);
    if (is_first && a->comparison) // First, since panes make the view narrower.
        a->comparison->mode = (compare_mode)job->args.mode;
    if (starts_afresh)
        show_first_view(a, &job->args);
    if (!is_first) {
        drop_paths(a, 0, first_kept(a));
        a->shows_sample = false;
        if (!a->message_is_error)
            a->message = NO_PHRASE;
    }
    a->args.common.file_count = job->args.common.file_count;
    if (a->scene && a->is_interactive && !a->message_is_error)
        warn_of_coarse_terrain(a);
    if (is_first && job->args.tour)
        tour_start(a);
}

// A message starts with the file or the option that it is about. The rest are then tried again.
static void give_up_on_the_cause(app *a) {
    const char *const message = a->worker.error.message;
    const size_t end = first_kept(a) + a->job.args.common.file_count;
    const char **const options[] = {&a->args.color_by, &a->args.label, &a->args.focus,
                                    &a->args.hide};
    static const char *const names[] = {"--color-by", "--label", "--focus", "--hide"};
    for (size_t i = 0; i < TAUT_COUNT_OF(options); i++)
        if (*options[i] && strncmp(message, names[i], strlen(names[i])) == 0) {
            *options[i] = NULL;
            return;
        }
    // A comparison without its original would compare the wrong files.
    for (size_t i = a->args.common.file_count;
         i < end && (i || a->args.common.command != COMMAND_COMPARE); i++) {
        const size_t length = strlen(a->paths.items[i]);
        if (strncmp(message, a->paths.items[i], length) == 0 && message[length] == ':') {
            drop_paths(a, i, i + 1);
            return;
        }
    }
    drop_paths(a, a->args.common.file_count, end);
}

void finish_opening(app *a) {
    if (a->worker.status == TAUT_OK) {
        adopt_files(a);
    } else {
        give_up_on_the_cause(a);
        scene_free(a->job.scene);
        source_free(a->job.source);
    }
    free((void *)a->job.args.common.files);
}
