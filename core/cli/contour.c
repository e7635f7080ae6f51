// taut contour
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/team.h"
#include "options/json_report.h"
#include "options/levels.h"
#include "options/messages.h"
#include "taut/text.h"

#include <math.h>
#include <stdlib.h>

void print_contour_choices(const common_arguments *args, const taut_contour_options *asked,
                           const taut_contour_report *done) {
    const bool is_raw = done->tolerance.value == 0 || done->height_tolerance == 0;
    taut_error flags = {""};
    if (asked->interval == 0 && !asked->levels)
        taut_error_set(&flags, " --interval %s", taut_digits_of(done->interval).text);
    if (!is_raw && asked->tolerance.value < 0 && isfinite(done->tolerance.value))
        taut_error_set(&flags, "%s --tolerance %s%s", flags.message,
                       taut_digits_of(done->tolerance.value).text,
                       done->tolerance.on_ground ? "m" : "");
    if (!is_raw && asked->height_tolerance < 0 && isfinite(done->height_tolerance))
        taut_error_set(&flags, "%s --height-tolerance %s", flags.message,
                       taut_digits_of(done->height_tolerance).text);
    if (*flags.message && done->lines)
        print_note(args, "Chose%s for heights from %g to %g.", flags.message, done->lowest,
                   done->highest);
}

static void report_json(const contour_arguments *args, uint32_t ranks,
                        const taut_contour_report *done) {
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_text(&report, "method", METHOD_NAMES[args->options.method]);
    json_count(&report, "cells", done->cells);
    json_number(&report, "lowest", done->lowest);
    json_number(&report, "highest", done->highest);
    json_count(&report, "cells_raised", done->cells_raised);
    json_count(&report, "cells_lowered", done->cells_lowered);
    json_number(&report, "interval", done->interval);
    json_number(&report, "tolerance", done->tolerance.value);
    json_number(&report, "height_tolerance", done->height_tolerance);
    json_count(&report, "lines", done->lines);
    json_count(&report, "vertices_in", done->vertices_in);
    json_count(&report, "vertices_out", done->vertices_out);
    json_count(&report, "kept_for_tolerance", done->kept_for_tolerance);
    json_count(&report, "kept_for_height", done->kept_for_height);
    json_count(&report, "kept_for_topology", done->kept_for_topology);
    json_number(&report, "max_deviation", done->max_deviation);
    json_text(&report, "deviation_unit", done->tolerance.on_ground ? "m" : "map");
    json_text(&report, "budget_held_by", BUDGET_HOLDERS[done->budget_outcome]);
    json_count(&report, "ranks", ranks);
    json_flag(&report, "resumed", done->resumed);
    json_rounded(&report, "seconds", seconds_now() - args->common.started);
    json_close(&report, '}');
}

static double percent(uint64_t part, uint64_t whole) {
    return whole ? 100 * (double)part / (double)whole : 100;
}

static void report_text(const contour_arguments *args, const taut_contour_report *done) {
    if (args->levels.min_relief > 0)
        print_note(&args->common, "Raised %s cells in pits and lowered %s on peaks.",
                   grouped(done->cells_raised).text, grouped(done->cells_lowered).text);
    print_note(&args->common,
               "Wrote %s: %s lines, %s of %s vertices (%.3g%%), worst deviation %.6g%s.",
               args->common.output, grouped(done->lines).text, grouped(done->vertices_out).text,
               grouped(done->vertices_in).text, percent(done->vertices_out, done->vertices_in),
               done->max_deviation, done->tolerance.on_ground ? " m" : "");
    if (done->kept_for_topology)
        print_note(&args->common,
                   "Of those, %.0f%% stay for the tolerance, %.0f%% for the height tolerance, and "
                   "%.0f%% for ends, small rings and neighbours.",
                   percent(done->kept_for_tolerance, done->vertices_out),
                   percent(done->kept_for_height, done->vertices_out),
                   percent(done->kept_for_topology, done->vertices_out));
    if (done->budget_outcome != TAUT_BUDGET_MET)
        taut_warn(print_warning, NULL, "the budget cannot be met: %s",
                  done->budget_outcome == TAUT_BUDGET_HELD_BY_TOLERANCE
                      ? "a tolerance holds the rest; raise or drop it"
                      : "the rest keep the lines apart; --min-relief removes small rings");
}

taut_status run_contour(const contour_arguments *args, taut_error *error) {
    progress_bar bar = progress_start_timed(&args->common);
    taut_job job = job_with_progress(&args->common, &bar);
    taut_team team;
    TAUT_TRY(team_join(&team, &job.threads, error));
    job.team = &team;
    taut_contour_options options = args->options;
    taut_contour_report report;
    taut_status status = check_harmony_flags(options.method, options.harmony, error);
    if (status == TAUT_OK)
        status = read_contour_levels(&args->levels, &options, error);
    if (status == TAUT_OK)
        status = taut_contour_files(&job, &options, &report, error);
    progress_erase(&bar);
    if (status == TAUT_OK && !team.rank) {
        print_contour_choices(&args->common, &options, &report);
        report_text(args, &report);
        if (args->common.json)
            report_json(args, team.size, &report);
    }
    free((void *)options.levels);
    return team_leave(&team, status);
}
