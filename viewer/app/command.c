// The command line that would open the view as it now is.
#include "app/internal.h"
#include "taut/text.h"

#include <string.h>

static void print_word(FILE *file, const char *option, const char *word) {
    if (!word)
        return;
    const bool is_plain =
        *word &&
        !word[strspn(word,
                     "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,/:")];
    fprintf(file, "%s %s", option, is_plain ? "" : "'");
    for (; *word; word++)
        fprintf(file, *word == '\'' ? "'\\''" : "%c", *word);
    fputs(is_plain ? "" : "'", file);
}

static void print_number(FILE *file, const char *option, double number) {
    print_word(file, option, number != 0 ? taut_digits_of(number).text : NULL);
}

static void print_levels(const view_arguments *args, FILE *file) {
    print_number(file, " --interval", args->levels.interval);
    print_number(file, " --base", args->levels.base);
    print_word(file, " --levels", args->levels.list);
    print_number(file, " --index-every", (double)args->levels.index_every);
    print_number(file, " --min-relief", args->levels.min_relief);
}

static void print_switches(const app *a, FILE *file) {
    const taut_detail *const detail = &a->settings.detail;
    fprintf(file, " --tolerance %s%s", taut_digits_of(detail->tolerance).text,
            detail->in_pixels ? "px" : "");
    print_word(file, " --engine", a->settings.engine ? ENGINE_NAMES[a->settings.engine] : NULL);
    print_word(file, " --metric", a->metric ? METRIC_NAMES[a->metric] : NULL);
    print_word(file, " --show", a->show ? SHOW_NAMES[a->show] : NULL);
    print_word(file, " --color-by", a->colour_field);
    print_word(file, " --label", a->label_field);
    const taut_map *const focused =
        a->has_focus && a->selected.exists ? a->scene->in.maps[a->selected.layer] : NULL;
    if (focused)
        print_word(file, " --focus",
                   phrase_of("#%u=%u", a->selected.layer + 1, a->selected.feature + 1).text);
    else if (a->has_focus)
        print_word(file, " --focus", a->args.focus);
    print_levels(&a->args, file);
    const char *separator = " --hide ";
    for (size_t layer = 0; layer < a->scene->in.map_count; layer++)
        if (a->scene->hidden[layer]) {
            fprintf(file, "%s%zu", separator, layer + 1);
            separator = ",";
        }
    if (detail->lens_radius > 0)
        fprintf(file, " --lens %.0f,%.0f,%.0f", detail->lens.x, detail->lens.y,
                detail->lens_radius);
    fprintf(file, "%s%s%s%s", a->has_fills ? "" : " --no-fill", a->is_split ? " --split" : "",
            a->is_plain ? " --plain-dp" : "", a->settings.keep_specks ? " --keep-specks" : "");
}

static void print_comparison(const app *a, FILE *file) {
    print_word(file, " --mode",
               a->comparison->mode ? COMPARE_MODE_NAMES[a->comparison->mode] : NULL);
    if (isfinite(a->args.check.tolerance.value))
        fprintf(file, " --tolerance %s%s", taut_digits_of(a->args.check.tolerance.value).text,
                a->comparison->on_ground ? "m" : "");
}

void write_command(const app *a, FILE *file) {
    const taut_view *const view = &a->settings.view;
    const taut_box box = view_bbox(view);
    fputs(a->scene ? "taut view" : "taut compare", file);
    for (size_t i = 0; i < a->args.common.file_count; i++)
        print_word(file, "", a->args.common.files[i]);
    print_word(file, " --points", a->args.common.points);
    print_word(file, " --layer", a->args.common.layer);
    print_word(file, " --crs", a->args.crs);
    print_word(file, " --where", a->args.where);
    if (a->args.common.memory)
        fprintf(file, " --memory %sM",
                taut_digits_of(ldexp((double)a->args.common.memory, -20)).text);
    print_word(file, " --id", a->args.check.id_field);
    fprintf(file, " --size %ux%u --bbox %s,%s,%s,%s", a->target.width, a->target.height,
            taut_digits_of(box.x0).text, taut_digits_of(box.y0).text, taut_digits_of(box.x1).text,
            taut_digits_of(box.y1).text);
    if (view->tilt != 0 || view->turn != 0)
        fprintf(file, " --tilt %.6g --turn %.6g", view->tilt, view->turn);
    fprintf(file, "%s%s", a->is_dark ? " --theme dark" : "", a->has_panel ? "" : " --no-panel");
    fprintf(file, "%s%s%s", a->shows_vertices ? " --show-vertices" : "",
            a->shows_ladders ? " --show-ladders" : "", a->args.check.harmony ? " --harmony" : "");
    (a->scene ? print_switches : print_comparison)(a, file);
    fputc('\n', file);
}

void print_command(app *a) {
    FILE *const file = a->args.common.json ? stderr : stdout;
    write_command(a, file);
    fflush(file);
    app_show_message(a, false, phrase_of("The command for this view is in the terminal."));
}
