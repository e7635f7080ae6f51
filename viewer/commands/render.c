// taut render
#include "app/internal.h"
#include "app/svg/svg.h"
#include "commands/commands.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "taut/text.h"

#include <string.h>

static bool is_picture(const char *path) {
    return taut_path_has_extension(path, ".png") || taut_path_has_extension(path, ".svg");
}

enum { TOUR_FRAMES_A_SECOND = 10 };

static size_t output_count(const view_arguments *args, size_t layers) {
    if (args->tour)
        return args->frames ? (size_t)args->frames : (size_t)(tour_length() * TOUR_FRAMES_A_SECOND);
    return is_picture(args->common.output) ? 1 : layers;
}

// Several rasters may turn out to be one layer.
static bool count_waits_for_layers(const view_arguments *args) {
    return args->common.file_count > 1 && !is_picture(args->common.output);
}

// Returns a new string: OUT itself, or OUT-1 and so on for several maps, or OUT-0001 for a tour.
static char *output_path(const view_arguments *args, size_t number, size_t count) {
    const char *const path = args->common.output, *const extension = taut_path_extension(path);
    return count == 1 ? strdup(path)
                      : taut_format("%.*s-%0*zu%s", (int)(extension - path), path,
                                    args->tour ? 4 : 1, number + 1, extension);
}

static taut_status check_request(const view_arguments *args, taut_error *error) {
    if ((args->tour || args->show || args->split) &&
        !taut_path_has_extension(args->common.output, ".png"))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: --tour, --show and --split draw pictures; write a .png",
                         args->common.output);
    if (args->frames && !args->tour)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "--frames goes with --tour");
    if (!is_picture(args->common.output) &&
        taut_map_check_format(args->common.output, NULL) != TAUT_OK)
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "%s: the extension names no format that can be written; use .png, .svg, "
                         ".shp, .geojson, .gpkg or .fgb",
                         args->common.output);
    return TAUT_OK;
}

static taut_status check_outputs(const view_arguments *args, size_t count, taut_error *error) {
    if (count > 1 && !strcmp(args->common.output, "-"))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "standard output takes one map; name a file with -o");
    const taut_job job = job_for(&args->common);
    taut_status status = TAUT_OK;
    for (size_t i = 0; status == TAUT_OK && i < count; i++) {
        char *const path = output_path(args, i, count);
        status = path ? taut_job_check_output(&job, path, error) : taut_out_of_memory(error);
        free(path);
    }
    return status;
}

static taut_status save_as(app *a, size_t layer, const char *path,
                           const taut_write_options *options, taut_error *error) {
    if (taut_path_has_extension(path, ".png"))
        return save_png(a->target, path, options, error);
    if (taut_path_has_extension(path, ".svg"))
        return save_svg(a, path, options, error);
    if (a->settings.engine == ENGINE_NONE)
        return taut_map_write(a->scene->in.maps[layer], path, options, error);
    taut_map *map;
    TAUT_TRY(taut_frame_export(a->scene->main.frame, layer, &map, error));
    const taut_status status = taut_map_write(map, path, options, error);
    taut_map_free(map);
    return status;
}

static void report_tiles(const app *a, json_report *report) {
    const tile_status t = describe_tiles(a);
    json_open(report, "tiles", '{');
    json_count(report, "tier", t.tier);
    json_count(report, "finest_tier", t.finest_tier);
    json_number(report, "tolerance", t.across);
    json_number(report, "height_tolerance", t.height);
    json_count(report, "level_step", t.level_step);
    json_count(report, "vertices_read", taut_topology_vertex_count(a->scene->in.topology));
    json_count(report, "blocks_read", a->tiles.blocks_read);
    json_flag(report, "short_of_memory", t.is_short_of_memory);
    json_close(report, '}');
}

static void warn_if_held_back(const app *a) {
    if (a->tiles.source && describe_tiles(a).is_short_of_memory)
        print_warning(NULL,
                      phrase_of("%s: this frame is coarser than was asked (%s); raise --memory",
                                a->tiles.source->path, describe_tier(a).text)
                          .text);
}

static void report_json(const app *a, const frame_report *frame) {
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_text(&report, "engine", ENGINE_NAMES[a->settings.engine]);
    json_number(&report, "pixel_size", a->settings.view.pixel_size);
    json_count(&report, "vertices_in", scene_vertex_count(a->scene));
    json_count(&report, "vertices_drawn", frame->vertices_drawn);
    json_count(&report, "dots", frame->dots);
    json_count(&report, "pieces", frame->stats.pieces);
    json_count(&report, "shortcuts_tested", frame->stats.shortcuts_tested);
    json_count(&report, "shortcuts_culled", frame->stats.shortcuts_culled);
    json_count(&report, "chains_uncoloured", frame->stats.chains_uncoloured);
    if (a->is_plain)
        json_count(&report, "crossings", a->crossings);
    json_count(&report, "rounds", frame->rounds);
    json_count(&report, "vertices_restored", frame->stats.vertices_restored);
    json_open(&report, "rasters", '[');
    for (size_t i = 0; i < a->scene->reliefs.count; i++) {
        const relief *const r = &a->scene->reliefs.items[i];
        json_open(&report, NULL, '{');
        json_count(&report, "layer", r->layer + 1);
        json_number(&report, "interval", r->interval > 0 ? r->interval : NAN);
        json_count(&report, "step", r->step);
        json_close(&report, '}');
    }
    json_close(&report, ']');
    json_count(&report, "heights_labelled", a->heights.count);
    if (a->tiles.source)
        report_tiles(a, &report);
    json_close(&report, '}');
}

static taut_status draw_next(app *a, size_t number, taut_error *error) {
    if (a->is_touring) {
        a->tour_time = tour_length() * (double)number / (double)output_count(&a->args, 1);
        tour_apply(a);
    } else if (number) {
        return TAUT_OK; // Another layer of the same frame.
    }
    TAUT_TRY(app_finish_jobs(a, SIZE_MAX, error));
    return app_draw(a, error);
}

static taut_status render(app *a, taut_error *error) {
    const view_arguments *const args = &a->args;
    const taut_write_options options = {args->common.force, .warn = print_warning};
    const size_t count = output_count(args, a->scene->in.map_count);
    a->tiles.wants_every_feature = !is_picture(args->common.output);
    taut_status status = count_waits_for_layers(args) ? check_outputs(args, count, error) : TAUT_OK;
    for (size_t i = 0; status == TAUT_OK && i < count; i++) {
        char *const path = output_path(args, i, count);
        status = path ? draw_next(a, i, error) : taut_out_of_memory(error);
        if (status == TAUT_OK)
            status = save_as(a, i, path, &options, error);
        if (status == TAUT_OK && !args->tour)
            print_note(&args->common, "Wrote %s: a frame of %s vertices, from %s.", path,
                       grouped(a->report.vertices_drawn).text,
                       grouped(scene_vertex_count(a->scene)).text);
        else if (status == TAUT_OK && i + 1 == count)
            print_note(&args->common, "Wrote %zu frames, up to %s. They last %.0f seconds.", count,
                       path, tour_length());
        free(path);
    }
    if (status == TAUT_OK)
        warn_if_held_back(a);
    if (status == TAUT_OK && args->common.json)
        report_json(a, &a->report);
    return status;
}

taut_status run_render(const view_arguments *args, taut_error *error) {
    TAUT_TRY(check_request(args, error));
    if (!count_waits_for_layers(args))
        TAUT_TRY(check_outputs(args, output_count(args, 1), error));
    return with_headless_app(args, 1, render, error);
}
