// taut simplify
#include "cli/commands.h"
#include "cli/progress.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "options/process.h"

#include <math.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

const char *const BUDGET_HOLDERS[] = {NULL, "tolerance", "topology"};

taut_status check_harmony_flags(taut_method method, taut_harmony_options harmony,
                                taut_error *error) {
    if (method == TAUT_METHOD_HARMONY ||
        !(harmony.collapse || harmony.samples || harmony.spline_fits || harmony.no_ladders))
        return TAUT_OK;
    return TAUT_FAIL(
        error, TAUT_ERROR_ARGUMENT,
        "--collapse, --samples, --spline-fits and --no-ladders go with --method harmony");
}

static taut_status check_usage(const taut_simplify_files_options *options, taut_error *error) {
    const taut_simplify_options *const o = &options->simplify;
    const bool has_goal = isfinite(o->tolerance.value) || options->tolerance_field ||
                          o->keep >= 0 || o->vertices != TAUT_NO_BUDGET;
    if (!has_goal && o->method != TAUT_METHOD_SHORTEST)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "say how far to simplify: --tolerance 50m, --keep 10%% or --vertices "
                         "5000; --tolerance 0 keeps every vertex");
    if (o->weighted && o->method != TAUT_METHOD_VISVALINGAM)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "--weighted goes with --method visvalingam");
    if ((o->error_measure != TAUT_HAUSDORFF || o->homotopy != TAUT_HOMOTOPY_STRONG) &&
        o->method != TAUT_METHOD_OPTIMAL)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--error and --homotopy go with --method optimal");
    return check_harmony_flags(o->method, o->harmony, error);
}

static void report_json(const simplify_arguments *args, const taut_simplify_report *done) {
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_text(&report, "method", METHOD_NAMES[args->options.simplify.method]);
    json_count(&report, "vertices_in", done->vertices_in);
    json_count(&report, "vertices_out", done->vertices_out);
    json_number(&report, "max_deviation", done->max_deviation);
    json_text(&report, "deviation_unit", done->on_ground ? "m" : "map");
    json_text(&report, "budget_held_by", BUDGET_HOLDERS[done->budget_outcome]);
    json_count(&report, "vertices_snapped", done->vertices_snapped);
    json_count(&report, "rings_dropped", done->rings_dropped);
    json_count(&report, "vertices_with_more_digits", done->vertices_with_more_digits);
    json_rounded(&report, "seconds", seconds_now() - args->common.started);
    json_close(&report, '}');
}

static void report_text(const simplify_arguments *args, const taut_simplify_report *done) {
    taut_error extras = {""};
    if (done->vertices_snapped)
        taut_error_set(&extras, "; %s snapped", grouped(done->vertices_snapped).text);
    if (done->rings_dropped)
        taut_error_set(&extras, "%s; %s rings dropped", extras.message,
                       grouped(done->rings_dropped).text);
    if (done->vertices_with_more_digits)
        taut_error_set(&extras, "%s; %s needed more digits", extras.message,
                       grouped(done->vertices_with_more_digits).text);
    print_note(
        &args->common, "Wrote %s: %s of %s vertices (%.3g%%), worst deviation %.6g%s%s.",
        args->common.output, grouped(done->vertices_out).text, grouped(done->vertices_in).text,
        done->vertices_in ? 100 * (double)done->vertices_out / (double)done->vertices_in : 100,
        done->max_deviation, done->on_ground ? " m" : "", extras.message);
    if (done->budget_outcome != TAUT_BUDGET_MET)
        taut_warn(print_warning, NULL, "the budget of %s vertices cannot be met: %s",
                  grouped(done->budget).text,
                  done->budget_outcome == TAUT_BUDGET_HELD_BY_TOLERANCE
                      ? "the tolerance or a lock holds the rest; raise or drop it"
                      : "the rest keep junctions, rings and sides as they are; --drop-smaller-than "
                        "lets small rings go");
}

// Once a large block has been freed, glibc would keep later ones in its heap, where they count
// against the cap even when they are free again.
static void return_large_blocks(void) {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 8 << 20); // Above the arrays of a cell, which are soon used again.
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
#endif
}

taut_status run_simplify(const simplify_arguments *args, taut_error *error) {
    TAUT_TRY(check_usage(&args->options, error));
    progress_bar bar = progress_start(&args->common);
    const taut_job job = job_with_progress(&args->common, &bar);
    if (job.memory)
        return_large_blocks();
    if (access(job.output, F_OK) != 0)
        process_remove_if_stopped(job.output); // The job may make a folder of that name.
    taut_simplify_report report;
    const taut_status status = taut_simplify_files(&job, &args->options, &report, error);
    progress_erase(&bar);
    if (status == TAUT_OK)
        report_text(args, &report);
    if (status == TAUT_OK && args->common.json)
        report_json(args, &report);
    return status;
}
