// taut compare
#include "app/compare/views.h"
#include "app/svg/svg.h"
#include "commands/commands.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "taut/text.h"

static void report_json(const app *a) {
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_open(&report, "files", '[');
    for (size_t file = 1; file < a->comparison->count; file++) {
        const taut_check *const check = a->comparison->files[file].check;
        size_t new_faults = 0;
        for (taut_fault_kind kind = 0; kind < TAUT_FAULT_KIND_COUNT; kind++)
            new_faults += taut_check_tally(check, kind)->new_count;
        json_open(&report, NULL, '{');
        json_text(&report, "file", a->args.common.files[file]);
        json_count(&report, "new_faults", new_faults);
        json_count(&report, "old_faults", taut_check_fault_count(check) - new_faults);
        json_number(&report, "max_deviation", taut_check_summarise(check)->max_deviation);
        const taut_harmony_measures *const measures = comparison_harmony(a->comparison, file);
        if (measures) {
            json_number(&report, "symmetric_difference", measures->symmetric_difference);
            json_number(&report, "alignment", measures->alignment);
            json_number(&report, "ladders_per_vertex", measures->ladders_per_vertex);
        }
        json_close(&report, '}');
    }
    json_close(&report, ']');
    json_close(&report, '}');
}

static bool is_sheet(const view_arguments *args) {
    return args->mode != COMPARE_SIDE_BY_SIDE;
}

static taut_status write_picture(app *a, taut_error *error) {
    const taut_write_options options = {a->args.common.force, .warn = print_warning};
    TAUT_TRY(app_finish_jobs(a, SIZE_MAX, error));
    TAUT_TRY((is_sheet(&a->args) ? draw_contact_sheet : app_draw)(a, error));
    TAUT_TRY(save_png(a->target, a->args.common.output, &options, error));
    print_note(&a->args.common, "Wrote %s.", a->args.common.output);
    if (a->args.common.json)
        report_json(a);
    return TAUT_OK;
}

taut_status run_compare(const view_arguments *args, taut_error *error) {
    if (!args->common.output)
        return run_window(args, false, error);
    if (!taut_path_has_extension(args->common.output, ".png"))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "%s: compare draws a .png; `taut check -o` writes the faults as a map",
                         args->common.output);
    const taut_job job = job_for(&args->common);
    TAUT_TRY(taut_job_check_output(&job, job.output, error));
    return with_headless_app(args, is_sheet(args) ? (uint32_t)args->common.file_count - 1 : 1,
                             write_picture, error);
}
