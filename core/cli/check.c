// taut check
#include "cli/commands.h"
#include "options/json_report.h"
#include "options/messages.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const struct {
    const char *label, *key;
    const char *new_key, *original_key; // NULL for kinds that only a simplification can have.
} KINDS[TAUT_FAULT_KIND_COUNT] = {
    [TAUT_FAULT_CROSSING] = {"crossings", "crossings", "new_crossings", "original_crossings"},
    [TAUT_FAULT_GAP] = {"gaps", "gaps", "new_gaps", "original_gaps"},
    [TAUT_FAULT_OVERLAP] = {"overlaps", "overlaps", "new_overlaps", "original_overlaps"},
    [TAUT_FAULT_JUMP] = {"jumped", "jumped", NULL, NULL},
    [TAUT_FAULT_MOVED_POINT] = {"moved points", "moved_points", NULL, NULL},
    [TAUT_FAULT_LOST_RING] = {"lost rings", "lost_rings", NULL, NULL},
    [TAUT_FAULT_LOST_LINE] = {"lost lines", "lost_lines", NULL, NULL},
    [TAUT_FAULT_STRAY] = {"strayed", "strayed", NULL, NULL},
};

static void report_harmony_json(json_report *report, const taut_inputs *in,
                                const taut_check *check) {
    const taut_harmony_measures *const before = taut_check_harmony(check, in->maps[0]),
                                       *const after =
                                           taut_check_harmony(check, in->maps[in->map_count - 1]);
    json_number(report, "alignment", after->alignment);
    json_number(report, "ladders_per_vertex", after->ladders_per_vertex);
    if (in->map_count == 2) {
        json_number(report, "symmetric_difference", after->symmetric_difference);
        json_number(report, "original_alignment", before->alignment);
        json_number(report, "original_ladders_per_vertex", before->ladders_per_vertex);
    }
}

static void report_json(const check_arguments *args, const taut_inputs *in,
                        const taut_check *check) {
    const taut_check_summary *const summary = taut_check_summarise(check);
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_flag(&report, "passed", summary->passed);
    for (taut_fault_kind kind = 0; kind < TAUT_FAULT_KIND_COUNT; kind++) {
        const taut_fault_tally *const tally = taut_check_tally(check, kind);
        json_count(&report, KINDS[kind].key, tally->count);
        if (KINDS[kind].new_key) {
            json_count(&report, KINDS[kind].new_key, tally->new_count);
            json_count(&report, KINDS[kind].original_key, tally->in_original);
        }
    }
    json_number(&report, "max_deviation", summary->max_deviation);
    json_text(&report, "deviation_unit",
              args->options.tolerance.on_ground ? "metres" : "map units");
    if (args->common.file_count == 2) {
        json_number(&report, "area_before", summary->area_before);
        json_number(&report, "area_after", summary->area_after);
        json_number(&report, "area_shifted", summary->area_shifted);
    }
    if (args->options.harmony)
        report_harmony_json(&report, in, check);
    json_rounded(&report, "seconds", seconds_now() - args->common.started);
    json_close(&report, '}');
}

static void print_place(FILE *out, const taut_fault *fault) {
    fprintf(out, "; worst at %.10g,%.10g", fault->at.x, fault->at.y);
    if (fault->other_feature != TAUT_NO_FEATURE && fault->other_feature != fault->feature)
        fprintf(out, " (features %zu and %zu)", fault->feature + 1, fault->other_feature + 1);
    else if (fault->feature != TAUT_NO_FEATURE)
        fprintf(out, " (feature %zu)", fault->feature + 1);
}

// Whether a count of 0 is worth a line.
static bool is_expected(const check_arguments *args, taut_fault_kind kind) {
    if (kind == TAUT_FAULT_MOVED_POINT)
        return args->common.points != NULL;
    if (kind == TAUT_FAULT_STRAY)
        return isfinite(args->options.tolerance.value);
    return KINDS[kind].new_key || (args->common.file_count == 2 && kind != TAUT_FAULT_LOST_LINE);
}

// Returns how many of the faults count against the map.
static size_t print_kind(FILE *out, const check_arguments *args, const taut_check *check,
                         taut_fault_kind kind) {
    const taut_fault_tally *const tally = taut_check_tally(check, kind);
    const bool compares = args->common.file_count == 2;
    const size_t count = compares ? tally->new_count : tally->count;
    if (!count && !is_expected(args, kind))
        return 0;
    fprintf(out, "%-13s %s", KINDS[kind].label, grouped(count).text);
    if (compares && (tally->in_original || tally->count > count))
        fprintf(out, " new, %s old (the original has %s)", grouped(tally->count - count).text,
                grouped(tally->in_original).text);
    if (count)
        print_place(out, taut_check_fault(check, tally->first));
    fputc('\n', out);
    return count;
}

// `original` is NaN if there is nothing to compare with.
static void print_measure(FILE *out, const char *label, double value, const char *unit,
                          double original) {
    if (isnan(value))
        fprintf(out, "%-13s cannot be measured on these lines", label);
    else
        fprintf(out, "%-13s %.4g %s", label, value, unit);
    if (!isnan(original))
        fprintf(out, " (the original has %.4g)", original);
    fputc('\n', out);
}

static void print_harmony(FILE *out, const taut_inputs *in, const taut_check *check) {
    const bool compares = in->map_count == 2;
    const taut_harmony_measures *const before = taut_check_harmony(check, in->maps[0]),
                                       *const after =
                                           taut_check_harmony(check, in->maps[in->map_count - 1]);
    if (compares)
        print_measure(out, "difference", after->symmetric_difference, "of the bounding box", NAN);
    print_measure(out, "alignment", after->alignment, "radians",
                  compares ? before->alignment : NAN);
    print_measure(out, "ladders", after->ladders_per_vertex, "a vertex",
                  compares ? before->ladders_per_vertex : NAN);
}

static void report_text(FILE *out, const check_arguments *args, const taut_inputs *in,
                        const taut_check *check) {
    const taut_check_summary *const summary = taut_check_summarise(check);
    size_t total = 0;
    for (taut_fault_kind kind = 0; kind < TAUT_FAULT_KIND_COUNT; kind++)
        total += print_kind(out, args, check, kind);
    if (args->common.file_count == 2) {
        fprintf(out, "%-13s %.6g%s", "deviation", summary->max_deviation,
                args->options.tolerance.on_ground ? " m" : "");
        if (summary->max_deviation > 0)
            fprintf(out, " at %.10g,%.10g", summary->max_deviation_at.x,
                    summary->max_deviation_at.y);
        fputc('\n', out);
    }
    if (summary->area_before > 0)
        fprintf(out, "%-13s %+.3g%% in all, %.3g%% feature by feature\n", "area",
                100 * (summary->area_after / summary->area_before - 1),
                100 * summary->area_shifted / summary->area_before);
    if (args->options.harmony)
        print_harmony(out, in, check);
    if (!args->common.quiet)
        fprintf(out, "%s %sfault%s%s\n", total ? grouped(total).text : "No",
                args->common.file_count == 2 ? "new " : "", total == 1 ? "" : "s",
                total && !args->common.output ? "; -o faults.geojson writes them as a map." : ".");
}

static bool writes_to_stdout(const check_arguments *args) {
    return args->common.output && strcmp(args->common.output, "-") == 0;
}

static taut_status check_usage(const check_arguments *args, taut_error *error) {
    if (args->common.file_count == 1 &&
        (args->options.id_field || args->common.points || isfinite(args->options.tolerance.value)))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--%s compares two maps; name the simplified one after %s",
                         args->options.id_field ? "id"
                         : args->common.points  ? "points"
                                                : "tolerance",
                         args->common.files[0]);
    return TAUT_OK;
}

taut_status run_check(const check_arguments *args, bool *has_faults, taut_error *error) {
    TAUT_TRY(check_usage(args, error));
    const taut_job job = job_for(&args->common);
    taut_inputs in;
    taut_check *check;
    TAUT_TRY(taut_check_files(&job, &args->options, &in, &check, error));
    *has_faults = !taut_check_summarise(check)->passed;
    if (args->common.json)
        report_json(args, &in, check);
    else
        report_text(writes_to_stdout(args) ? stderr : stdout, args, &in, check);
    taut_check_free(check);
    taut_inputs_free(&in);
    return TAUT_OK;
}
