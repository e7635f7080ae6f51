// taut tile
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/team.h"
#include "options/json_report.h"
#include "options/levels.h"
#include "options/messages.h"
#include "taut/text.h"

#include <stdlib.h>

static void print_report(const tile_arguments *args, uint32_t ranks, const taut_tile_report *done) {
    const bool is_for_the_web = taut_path_has_extension(args->common.output, ".pmtiles");
    print_note(&args->common, "Wrote %s: %s features with %s points, in %s %s and %s %s; %.1f MB.",
               args->common.output, grouped(done->features).text, grouped(done->points).text,
               grouped(done->tiers).text, is_for_the_web ? "zoom levels" : "tiers",
               grouped(done->blocks).text, is_for_the_web ? "tiles" : "blocks",
               (double)done->bytes / 1e6);
    if (!args->common.json)
        return;
    json_report json = {0};
    json_open(&json, NULL, '{');
    json_text(&json, "method", METHOD_NAMES[args->options.method]);
    json_count(&json, "features", done->features);
    json_count(&json, "coordinates", done->points);
    json_count(&json, "tiers", done->tiers);
    json_count(&json, "blocks", done->blocks);
    json_count(&json, "bytes", done->bytes);
    json_count(&json, "ranks", ranks);
    json_flag(&json, "resumed", done->resumed);
    json_rounded(&json, "seconds", seconds_now() - args->common.started);
    json_close(&json, '}');
}

// Whether an option is given that only terrain has a use for.
static bool asks_for_contours(const tile_arguments *args) {
    const level_arguments *const levels = &args->levels;
    return levels->interval != 0 || levels->base != 0 || levels->list || levels->index_every ||
           levels->min_relief > 0 || args->height_tolerance >= 0;
}

taut_status run_tile(const tile_arguments *args, taut_error *error) {
    progress_bar bar = progress_start_timed(&args->common);
    taut_job job = job_with_progress(&args->common, &bar);
    taut_team team;
    TAUT_TRY(team_join(&team, &job.threads, error));
    job.team = &team;
    taut_tile_files_options options = args->options;
    taut_contour_options contours = taut_contour_defaults();
    contours.tolerance = options.tolerance;
    contours.height_tolerance = args->height_tolerance;
    options.contours = asks_for_contours(args) ? &contours : NULL;
    taut_tile_report report;
    taut_status status = check_harmony_flags(options.method, options.harmony, error);
    if (status == TAUT_OK)
        status = read_contour_levels(&args->levels, &contours, error);
    if (status == TAUT_OK)
        status = taut_tile_files(&job, &options, &report, error);
    progress_erase(&bar);
    if (status == TAUT_OK && !team.rank) {
        print_contour_choices(&args->common, &contours, &report.contours);
        print_report(args, team.size, &report);
    }
    free((void *)contours.levels);
    return team_leave(&team, status);
}
