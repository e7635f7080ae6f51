#include "describe.h"

// Text that roff must not take for a request, and whose minus signs can be copied.
static void put_text(FILE *file, const char *text) {
    fputs("\\&", file);
    for (; *text; text++)
        if (*text == '\n')
            fputs(text[1] ? "\n\\&" : "", file);
        else if (*text == '\\' || *text == '\'' || *text == '-')
            fputs(*text == '-' ? "\\-" : *text == '\'' ? "\\(aq" : "\\e", file);
        else
            fputc(*text, file);
}

static bool is_common(const option_spec *option) {
    for (size_t command = 0; command < COMMAND_COUNT; command++)
        if (!option->offsets[command])
            return false;
    return true;
}

static void put_options(FILE *file, size_t command, bool common) {
    for (const option_spec *option = NULL; (option = next_option(command, option));) {
        if (is_common(option) != common)
            continue;
        fputs(".TP\n\\fB\\-\\-", file);
        put_text(file, option->name);
        fputs(*option->placeholder ? "\\fR \\fI" : "", file);
        put_text(file, option->placeholder);
        fputs("\\fR\n", file);
        put_text(file, option->help);
        fputc('\n', file);
    }
}

static void put_usage(FILE *file, const command_spec *command) {
    fprintf(file, "\\fBtaut %s\\fR ", command->name);
    put_text(file, command->operands);
    fputs(" [OPTIONS]\n", file);
}

static void put_command(FILE *file, size_t number) {
    const command_spec *const command = &COMMANDS[number];
    fprintf(file, ".SS taut %s: ", command->name);
    put_text(file, command->summary);
    fputc('\n', file);
    put_usage(file, command);
    if (*command->details) {
        fputs(".PP\n", file);
        put_text(file, command->details);
        fputc('\n', file);
    }
    put_options(file, number, false);
}

void put_manual(FILE *file) {
    fprintf(file, ".TH TAUT 1 \"\" \"taut %s\" \"User Commands\"\n.nh\n.ad l\n", taut_version());
    fputs(".SH NAME\ntaut \\- show and simplify big vector maps, and never break them\n"
          ".SH SYNOPSIS\n.nf\n",
          file);
    for (size_t command = 0; command < COMMAND_COUNT; command++)
        put_usage(file, &COMMANDS[command]);
    fputs("\\fBtaut \\-\\-version\\fR\n.fi\n"
          ".SH DESCRIPTION\n"
          "On screen and in files, no line crosses one that it did not cross before, no island or\n"
          "town changes side, and a border shared by neighbours stays one line.\n"
          "An output's extension picks its format. Messages go to standard error.\n"
          ".SH OPTIONS OF EVERY COMMAND\n",
          file);
    put_options(file, 0, true);
    fputs(".SH COMMANDS\n", file);
    for (size_t command = 0; command < COMMAND_COUNT; command++)
        put_command(file, command);
    fprintf(file,
            ".SH EXIT STATUS\n.TP\n%d\nDone.\n.TP\n%d\n\\fBtaut check\\fR found faults.\n"
            ".TP\n%d\nBad usage, bad input or a failed write.\n",
            EXIT_DONE, EXIT_FAULTS, EXIT_TROUBLE);
    fputs(".SH FILES\nBoth are under the prefix that taut is installed in.\n"
          ".TP\n.I share/taut\nSample maps and terrain.\n"
          ".TP\n.I share/doc/taut\nThe guides, and the reference for formats and JSON keys.\n"
          ".SH SEE ALSO\n.BR ogr2ogr (1),\n.BR gdal_contour (1)\n",
          file);
}
