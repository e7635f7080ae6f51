// taut tile
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/team.h"
#include "options/inputs.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "options/terrain.h"
#include "scratch/scheduler.h"
#include "taut/array.h"
#include "taut/text.h"

typedef struct {
    const arguments *args;
    taut_team team;
    progress_bar bar;
    taut_tile_options options;
    taut_tiler *tiler;

    const char **rasters;
    size_t raster_count;
    arguments vectors; // With only the other files.
    contour_request contours;
    inputs in; // The maps, if they had to be read whole.
    taut_map **cleaned;
} tiling;

static taut_status sort_files(tiling *t, taut_error *error) {
    const arguments *const args = t->args;
    t->rasters = taut_allocate(2 * args->file_count, sizeof *t->rasters);
    if (!t->rasters)
        return taut_out_of_memory(error);
    char **const others = (char **)t->rasters + args->file_count;
    t->vectors = *args;
    t->vectors.files = others;
    t->vectors.file_count = 0;
    // Heights asked of a vector file make it a TIN.
    const bool is_tin = args->file_count == 1 && asks_for_contours(args);
    for (size_t i = 0; i < args->file_count; i++)
        if (is_tin || taut_file_is_raster(args->files[i]))
            t->rasters[t->raster_count++] = args->files[i];
        else
            others[t->vectors.file_count++] = args->files[i];
    if (t->raster_count || !asks_for_contours(args))
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "--interval, --levels and the like go with a raster, and there is none");
}

// These look at a whole map at once. With a raster, the tolerance is that of its contours.
static bool needs_cleaning(const tiling *t) {
    const arguments *const args = t->args;
    return args->snap.value > 0 || args->drop_smaller_than.value > 0 || args->precision > 0 ||
           (args->tolerance.value > 0 && args->tolerance.given && !t->raster_count);
}

static taut_status add_cleaned_maps(tiling *t, taut_error *error) {
    const arguments *const args = t->args;
    TAUT_TRY(inputs_read_maps(&t->vectors, &t->in, error));
    t->cleaned = taut_allocate(t->in.map_count, sizeof(taut_map *));
    if (!t->cleaned)
        return taut_out_of_memory(error);
    taut_simplify_options options = taut_simplify_defaults();
    options.method = t->options.method;
    options.harmony = t->options.harmony;
    options.tolerance =
        args->tolerance.given && !t->raster_count ? length_of(args->tolerance) : (taut_length){0};
    options.snap = length_of(args->snap);
    options.drop_smaller_than = length_of(args->drop_smaller_than);
    options.precision = args->precision;
    options.control_points = t->in.points;
    options.threads = t->options.threads;
    options.warn = t->options.warn;
    options.context = t->options.context;
    TAUT_TRY(taut_simplify((const taut_map *const *)t->in.maps, t->in.map_count, &options,
                           t->cleaned, NULL, error));
    for (size_t i = 0; i < t->in.map_count; i++)
        TAUT_TRY(taut_tiler_add_map(t->tiler, t->cleaned[i], TAUT_LAYER_MAP, error));
    return TAUT_OK;
}

static taut_status add_layers(tiling *t, taut_error *error) {
    const arguments *const args = t->args;
    TAUT_TRY(check_harmony_flags(args, error));
    if (!t->team.rank)
        TAUT_TRY(check_output(args, args->output, error));
    TAUT_TRY(taut_tiler_create(&t->options, &t->tiler, error));
    TAUT_TRY(sort_files(t, error));
    if (t->raster_count) {
        TAUT_TRY(contour_request_read(args, t->rasters, t->raster_count, !t->team.rank,
                                      &t->contours, error));
        // The finest tier can only be simplified by dp, which would leave another method little to
        // do.
        if (t->options.method != TAUT_METHOD_DP && !args->tolerance.given &&
            args->height_tolerance < 0)
            t->contours.options.tolerance.value = 0;
        TAUT_TRY(
            taut_tiler_add_terrain(t->tiler, t->contours.terrain, &t->contours.options, error));
    }
    if (t->vectors.file_count && needs_cleaning(t))
        TAUT_TRY(add_cleaned_maps(t, error));
    for (size_t i = 0; !t->cleaned && i < t->vectors.file_count; i++)
        TAUT_TRY(
            taut_tiler_add_file(t->tiler, t->vectors.files[i], args->layer, TAUT_LAYER_MAP, error));
    return args->points ? taut_tiler_add_file(t->tiler, args->points, args->layer,
                                              TAUT_LAYER_CONTROL_POINTS, error)
                        : TAUT_OK;
}

static void report(const tiling *t, const taut_tile_report *done) {
    const arguments *const args = t->args;
    const bool is_for_the_web = taut_path_has_extension(args->output, ".pmtiles");
    if (t->raster_count)
        print_contour_choices(args, &done->contours);
    print_note(args, "Wrote %s: %s features with %s points, in %s %s and %s %s; %.1f MB.",
               args->output, grouped(done->features).text, grouped(done->points).text,
               grouped(done->tiers).text, is_for_the_web ? "zoom levels" : "tiers",
               grouped(done->blocks).text, is_for_the_web ? "tiles" : "blocks",
               (double)done->bytes / 1e6);
    if (!args->json)
        return;
    json_report json = {0};
    json_open(&json, NULL, '{');
    json_text(&json, "method", METHOD_NAMES[args->method]);
    json_count(&json, "features", done->features);
    json_count(&json, "coordinates", done->points);
    json_count(&json, "tiers", done->tiers);
    json_count(&json, "blocks", done->blocks);
    json_count(&json, "bytes", done->bytes);
    json_count(&json, "ranks", t->team.size);
    json_flag(&json, "resumed", done->resumed);
    json_rounded(&json, "seconds", seconds_now() - args->started);
    json_close(&json, '}');
}

taut_status run_tile(const arguments *args, taut_error *error) {
    tiling t = {args, .bar = progress_start_timed(args), .options = taut_tile_defaults()};
    t.options.threads = (uint32_t)args->threads;
    TAUT_TRY(team_join(&t.team, &t.options.threads, error));
    t.options.method = (taut_method)args->method;
    t.options.harmony = harmony_options_of(args);
    if (args->memory)
        t.options.memory = (size_t)args->memory;
    t.options.temp = args->temp;
    t.options.resume = args->resume;
    t.options.team = &t.team;
    t.options.progress = progress_update;
    t.options.warn = t.team.rank ? NULL : progress_warn;
    t.options.context = &t.bar;
    taut_status status =
        taut_scheduler_agree(&(taut_scheduler){.team = t.team}, add_layers(&t, error), error);
    const taut_write_options writing = write_options_for(args);
    taut_tile_report done;
    if (status == TAUT_OK)
        status = taut_tiler_write(t.tiler, args->output, &writing, &done, error);
    progress_erase(&t.bar);
    if (status == TAUT_OK && !t.team.rank)
        report(&t, &done);
    for (size_t i = 0; t.cleaned && i < t.in.map_count; i++)
        taut_map_free(t.cleaned[i]);
    taut_tiler_free(t.tiler);
    contour_request_free(&t.contours);
    inputs_free(&t.in);
    free((void *)t.cleaned);
    free((void *)t.rasters);
    return team_leave(&t.team, status);
}
