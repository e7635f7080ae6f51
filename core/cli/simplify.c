// taut simplify
#include "cli/commands.h"
#include "cli/feature_tolerances.h"
#include "cli/outputs.h"
#include "cli/progress.h"
#include "cli/simplify_large.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "taut/array.h"

static taut_status check_usage(const arguments *args, taut_error *error) {
    const bool has_goal =
        args->tolerance.given || args->tolerance_field || args->keep >= 0 || args->vertices >= 0;
    if (!has_goal && args->method != TAUT_METHOD_SHORTEST)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "say how far to simplify: --tolerance 50m, --keep 10%% or --vertices "
                         "5000; --tolerance 0 keeps every vertex");
    if (args->weighted && args->method != TAUT_METHOD_VISVALINGAM)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "--weighted goes with --method visvalingam");
    if ((args->error_measure != TAUT_HAUSDORFF || args->homotopy != TAUT_HOMOTOPY_STRONG) &&
        args->method != TAUT_METHOD_OPTIMAL)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--error and --homotopy go with --method optimal");
    if ((args->collapse != TAUT_COLLAPSE_HYBRID || args->samples || args->spline_fits ||
         args->no_ladders) &&
        args->method != TAUT_METHOD_HARMONY)
        return TAUT_FAIL(
            error, TAUT_ERROR_ARGUMENT,
            "--collapse, --samples, --spline-fits and --no-ladders go with --method harmony");
    return TAUT_OK;
}

static taut_simplify_options options_for(const arguments *args, const inputs *in,
                                         const feature_tolerances *tolerances, progress_bar *bar) {
    taut_simplify_options options = taut_simplify_defaults();
    options.method = (taut_method)args->method;
    options.tolerance = tolerances->general;
    options.vertices = args->vertices < 0 ? TAUT_NO_BUDGET : (size_t)args->vertices;
    options.keep = args->keep;
    options.feature_tolerances = (const double *const *)tolerances->by_layer;
    options.lock_border = args->lock_border;
    options.control_points = in->points;
    options.snap = length_of(args->snap);
    options.drop_smaller_than = length_of(args->drop_smaller_than);
    options.precision = args->precision;
    options.weighted = args->weighted;
    options.error_measure = (taut_error_measure)args->error_measure;
    options.homotopy = (taut_homotopy)args->homotopy;
    options.harmony = harmony_options_of(args);
    options.threads = (uint32_t)args->threads;
    options.progress = progress_update;
    options.warn = progress_warn;
    options.context = bar;
    return options;
}

static void report_json(const arguments *args, const taut_simplify_report *done, bool on_ground) {
    static const char *const holders[] = {NULL, "tolerance", "topology"};
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_text(&report, "method", METHOD_NAMES[args->method]);
    json_count(&report, "vertices_in", done->vertices_in);
    json_count(&report, "vertices_out", done->vertices_out);
    json_number(&report, "max_deviation", done->max_deviation);
    json_text(&report, "deviation_unit", on_ground ? "m" : "map");
    json_text(&report, "budget_held_by", holders[done->budget_outcome]);
    json_count(&report, "vertices_snapped", done->vertices_snapped);
    json_count(&report, "rings_dropped", done->rings_dropped);
    json_count(&report, "vertices_with_more_digits", done->vertices_with_more_digits);
    json_rounded(&report, "seconds", seconds_now() - args->started);
    json_close(&report, '}');
}

static void report_text(const arguments *args, const taut_simplify_report *done, bool on_ground) {
    taut_error extras = {""};
    if (done->vertices_snapped)
        taut_error_set(&extras, "; %s snapped", grouped(done->vertices_snapped).text);
    if (done->rings_dropped)
        taut_error_set(&extras, "%s; %s rings dropped", extras.message,
                       grouped(done->rings_dropped).text);
    if (done->vertices_with_more_digits)
        taut_error_set(&extras, "%s; %s needed more digits", extras.message,
                       grouped(done->vertices_with_more_digits).text);
    print_note(args, "Wrote %s: %s of %s vertices (%.3g%%), worst deviation %.6g%s%s.",
               args->output, grouped(done->vertices_out).text, grouped(done->vertices_in).text,
               done->vertices_in ? 100 * (double)done->vertices_out / (double)done->vertices_in
                                 : 100,
               done->max_deviation, on_ground ? " m" : "", extras.message);
    if (done->budget_outcome != TAUT_BUDGET_MET)
        taut_warn(print_warning, NULL, "the budget of %s vertices cannot be met: %s",
                  grouped(done->budget).text,
                  done->budget_outcome == TAUT_BUDGET_HELD_BY_TOLERANCE
                      ? "the tolerance or a lock holds the rest; raise or drop it"
                      : "the rest keep junctions, rings and sides as they are; --drop-smaller-than "
                        "lets small rings go");
}

static void tell(const arguments *args, const taut_simplify_report *done, bool on_ground) {
    report_text(args, done, on_ground);
    if (args->json)
        report_json(args, done, on_ground);
}

static taut_status simplify_by_cells(const arguments *args, const inputs *in, const outputs *out,
                                     taut_error *error) {
    taut_simplify_report report;
    TAUT_TRY(simplify_large(args, in, out->paths[0], &report, error));
    tell(args, &report, length_of(args->tolerance).on_ground);
    return TAUT_OK;
}

static taut_status simplify(const arguments *args, const inputs *in, const outputs *out,
                            const feature_tolerances *tolerances, taut_error *error) {
    taut_map **const results = taut_allocate(in->map_count, sizeof(taut_map *));
    if (!results)
        return taut_out_of_memory(error);
    progress_bar bar = progress_start(args);
    const taut_simplify_options options = options_for(args, in, tolerances, &bar);
    taut_simplify_report report;
    taut_status status = simplify_in_memory(args, in, &options, results, &report, error);
    progress_erase(&bar);
    if (status == TAUT_OK)
        status = outputs_write(args, out, results, error);
    if (status == TAUT_OK)
        tell(args, &report, options.tolerance.on_ground);
    for (size_t i = 0; i < in->map_count; i++)
        taut_map_free(results[i]);
    free((void *)results);
    return status;
}

taut_status run_simplify(const arguments *args, taut_error *error) {
    TAUT_TRY(check_usage(args, error));
    outputs out;
    inputs in = {0};
    feature_tolerances tolerances = {0};
    taut_status status = outputs_plan(args, &out, error);
    if (status == TAUT_OK)
        status = simplify_read_inputs(args, &in, error);
    if (status == TAUT_OK)
        status = feature_tolerances_read(args, &in, &tolerances, error);
    if (status == TAUT_OK)
        status = in.map_count ? simplify(args, &in, &out, &tolerances, error)
                              : simplify_by_cells(args, &in, &out, error);
    feature_tolerances_free(&tolerances);
    inputs_free(&in);
    outputs_free(&out);
    return status;
}
