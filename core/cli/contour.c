// taut contour
#include "cli/commands.h"
#include "cli/progress.h"
#include "cli/team.h"
#include "options/inputs.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "options/terrain.h"
#include "scratch/scheduler.h"

typedef struct {
    const arguments *args;
    taut_team team;
    progress_bar bar;
    uint32_t threads;
    contour_request request;
} contouring;

static taut_status read_inputs(contouring *c, taut_error *error) {
    const arguments *const args = c->args;
    taut_contour_options *const options = &c->request.options;
    TAUT_TRY(check_harmony_flags(args, error));
    if (!c->team.rank)
        TAUT_TRY(check_output(args, args->output, error));
    TAUT_TRY(contour_request_read(args, (const char *const *)args->files, args->file_count,
                                  !c->team.rank, &c->request, error));
    options->method = (taut_method)args->method;
    options->harmony = harmony_options_of(args);
    options->vertices = args->vertices < 0 ? TAUT_NO_BUDGET : (size_t)args->vertices;
    options->keep = args->keep;
    if (args->memory)
        options->memory = (size_t)args->memory;
    options->threads = c->threads;
    options->temp = args->temp;
    options->resume = args->resume;
    options->team = &c->team;
    options->progress = progress_update;
    options->warn = c->team.rank ? NULL : progress_warn;
    options->context = &c->bar;
    return TAUT_OK;
}

static void report_json(const contouring *c, const taut_contour_report *done) {
    static const char *const holders[] = {NULL, "tolerance", "topology"};
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_text(&report, "method", METHOD_NAMES[c->args->method]);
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
    json_text(&report, "budget_held_by", holders[done->budget_outcome]);
    json_count(&report, "ranks", c->team.size);
    json_flag(&report, "resumed", done->resumed);
    json_rounded(&report, "seconds", seconds_now() - c->args->started);
    json_close(&report, '}');
}

static double percent(uint64_t part, uint64_t whole) {
    return whole ? 100 * (double)part / (double)whole : 100;
}

static void report_text(const arguments *args, const taut_contour_report *done) {
    print_contour_choices(args, done);
    if (args->min_relief > 0)
        print_note(args, "Raised %s cells in pits and lowered %s on peaks.",
                   grouped(done->cells_raised).text, grouped(done->cells_lowered).text);
    print_note(args, "Wrote %s: %s lines, %s of %s vertices (%.3g%%), worst deviation %.6g%s.",
               args->output, grouped(done->lines).text, grouped(done->vertices_out).text,
               grouped(done->vertices_in).text, percent(done->vertices_out, done->vertices_in),
               done->max_deviation, done->tolerance.on_ground ? " m" : "");
    if (done->kept_for_topology)
        print_note(args,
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

taut_status run_contour(const arguments *args, taut_error *error) {
    contouring c = {args, .bar = progress_start_timed(args), .threads = (uint32_t)args->threads};
    TAUT_TRY(team_join(&c.team, &c.threads, error));
    taut_status status =
        taut_scheduler_agree(&(taut_scheduler){.team = c.team}, read_inputs(&c, error), error);
    const taut_write_options writing = write_options_for(args);
    taut_contour_report report;
    if (status == TAUT_OK)
        status = taut_contour_write(c.request.terrain, &c.request.options, args->output, &writing,
                                    &report, error);
    progress_erase(&c.bar);
    if (status == TAUT_OK && !c.team.rank)
        report_text(args, &report);
    if (status == TAUT_OK && !c.team.rank && args->json)
        report_json(&c, &report);
    contour_request_free(&c.request);
    return team_leave(&c.team, status);
}
