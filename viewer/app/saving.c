// Saving from the window. Files go to the current folder, under the first name that is free.
#include "app/internal.h"
#include "app/svg/svg.h"
#include "options/messages.h"
#include "taut/text.h"

#include <string.h>
#include <unistd.h>

static phrase free_name(const char *extension) {
    for (uint32_t number = 1;; number++) {
        const phrase name = phrase_of("taut-%u%s", number, extension);
        if (access(name.text, F_OK) != 0)
            return name;
    }
}

// Draws the map again by itself, in a buffer that nothing can cover.
static taut_status draw_and_save(app *a, const char *path, taut_error *error) {
    const surface window = a->target;
    const bool had_panel = a->has_panel, had_help = a->shows_help;
    const taut_box area = app_map_area(a);
    gl_target buffer;
    taut_status status =
        gl_target_create(&buffer, (uint32_t)area.x1, (uint32_t)area.y1, false, error);
    a->target = (surface){buffer.framebuffer, (uint32_t)area.x1, (uint32_t)area.y1, window.scale};
    a->is_interactive = a->has_panel = a->shows_help = false;
    a->hovered = (feature_ref){0};
    if (status == TAUT_OK)
        status = app_draw(a, error);
    if (status == TAUT_OK)
        status = taut_path_has_extension(path, ".svg") ? save_svg(a, path, NULL, error)
                                                       : save_png(a->target, path, NULL, error);
    gl_target_free(&buffer);
    a->target = window;
    a->is_interactive = true;
    a->has_panel = had_panel;
    a->shows_help = had_help;
    return status;
}

void save_picture(app *a, const char *extension) {
    const phrase path = free_name(a->scene ? extension : ".png");
    taut_error error;
    const bool failed = draw_and_save(a, path.text, &error) != TAUT_OK;
    app_show_message(a, failed,
                     failed ? phrase_of("%s", with_flags(error.message).message)
                            : phrase_of("Saved %s", path.text));
}

void save_map(app *a) {
    const taut_detail *const detail = &a->settings.detail;
    const double tolerance =
        detail->tolerance * (detail->in_pixels ? a->settings.view.pixel_size : 1);
    if (a->tiles.source) {
        app_show_message(
            a, true,
            phrase_of(
                "Only part of a tile file is in memory. To save it all, run: taut simplify %s "
                "--tolerance %.3g -o OUT.gpkg",
                a->tiles.source->path, tolerance));
        return;
    }
    if (a->worker.is_busy) {
        app_show_message(a, true, phrase_of("Wait until this has finished, and then save."));
        return;
    }
    a->job = (app_job){.kind = JOB_SAVE,
                       .args = a->args,
                       .input = a->scene,
                       .path = free_name(a->scene->in.map_count > 1 ? "-1.gpkg" : ".gpkg"),
                       .tolerance = tolerance};
    app_start_job(a);
}

// The whole map, simplified as `taut simplify` would, and not only the part on screen.
taut_status run_save_job(app_job *job, progress_sink progress, taut_error *error) {
    const taut_inputs *const in = &job->input->in;
    taut_map **const results = taut_allocate(in->map_count, sizeof(taut_map *));
    if (!results)
        return taut_out_of_memory(error);
    taut_simplify_options options = taut_simplify_defaults();
    options.tolerance.value = job->tolerance;
    options.control_points = in->points;
    options.progress = progress.report;
    options.context = progress.context;
    taut_status status = taut_simplify((const taut_map *const *)in->maps, in->map_count, &options,
                                       results, NULL, error);
    const phrase first = job->path;
    for (size_t layer = 0; layer < in->map_count; layer++) {
        const phrase path =
            layer ? phrase_of("%.*s%zu.gpkg", (int)(strlen(first.text) - strlen("1.gpkg")),
                              first.text, layer + 1)
                  : first;
        if (status == TAUT_OK)
            status = taut_map_write(results[layer], path.text,
                                    &(taut_write_options){.warn = print_warning}, error);
        job->path = layer ? phrase_of("%s to %s", first.text, path.text) : first;
        taut_map_free(results[layer]);
    }
    job->path = phrase_of("%s, simplified to %.3g map units", job->path.text, job->tolerance);
    free((void *)results);
    return status;
}
