// Parses a command line against the tables, and prints the help.
#include "options/messages.h"
#include "options/options.h"
#include "options/process.h"
#include "options/suggest.h"
#include "taut/error.h"
#include "taut/text.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void print_overview(FILE *file) {
    fputs("taut shows and simplifies big vector maps, and never breaks them.\n\n", file);
    for (size_t i = 0; i < COMMAND_COUNT; i++)
        fprintf(file, "  taut %-8s %-22s %s\n", COMMANDS[i].name, COMMANDS[i].operands,
                COMMANDS[i].summary);
    fputs("\n`taut COMMAND --help` lists a command's options.\n", file);
}

static void print_help(command_id id) {
    const command_spec *const command = &COMMANDS[id];
    printf("taut %s %s [OPTIONS]: %s\n\n", command->name, command->operands, command->summary);
    for (const option_spec *option = OPTIONS; option < OPTIONS + OPTION_SPEC_COUNT; option++)
        if (option->offsets[id])
            printf("  --%s %-*s %s\n", option->name, 22 - (int)strlen(option->name),
                   option->placeholder, option->help);
    printf("%s%s", *command->details ? "\n" : "", command->details);
}

// Takes --name or --name=value, and -o and -h.
static const option_spec *find_option(const char *word, command_id command) {
    const char *name = !strncmp(word, "--", 2) ? word + 2 : "";
    if (!strcmp(word, "-o") || !strcmp(word, "-h"))
        name = word[1] == 'o' ? "output" : "help";
    const size_t length = strcspn(name, "=");
    for (const option_spec *option = OPTIONS; option < OPTIONS + OPTION_SPEC_COUNT; option++)
        if (option->offsets[command] && strlen(option->name) == length &&
            !strncmp(option->name, name, length))
            return option;
    return NULL;
}

// Word processors turn two hyphens into a dash.
static size_t dashes_length(const char *word) {
    size_t length = 0;
    while (word[length] == '-' || !strncmp(word + length, "\u2013", 3) ||
           !strncmp(word + length, "\u2014", 3))
        length += word[length] == '-' ? 1 : 3;
    return length;
}

static taut_status no_such_option(const char *word, command_id command, taut_error *error) {
    const char *const name = word + dashes_length(word), *const own = COMMANDS[command].name;
    suggestion guess = {.typed = name, .length = strcspn(name, "=")};
    for (const option_spec *option = OPTIONS; option < OPTIONS + OPTION_SPEC_COUNT; option++)
        if (option->offsets[command])
            suggestion_offer(&guess, option->name);
    if (guess.best)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s has no option %s; did you mean --%s?", own,
                         word, guess.best);
    for (command_id other = 0; other < COMMAND_COUNT; other++)
        if (find_option(word, other))
            return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                             "%s has no option %s, but %s has; see `taut %s --help`", own, word,
                             COMMANDS[other].name, own);
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s has no option %s; see `taut %s --help`", own,
                     word, own);
}

// In `--tolerance 10 km` the shell makes the unit a word of its own.
static bool takes_unit(const option_spec *option, const char *value, const char *next,
                       command_line *line) {
    char joined[64];
    const bool has_units = option->kind == OPTION_LENGTH || option->kind == OPTION_VIEW_LENGTH ||
                           option->kind == OPTION_SHARE || option->kind == OPTION_BYTES;
    return has_units && next && *next && (*next < '0' || *next > '9') && access(next, F_OK) != 0 &&
           (size_t)snprintf(joined, sizeof joined, "%s %s", value, next) < sizeof joined &&
           option_set(option, joined, line, NULL) == TAUT_OK;
}

// Reads the option at argv[*at], and moves past its value.
static taut_status read_option(char *const *argv, int *at, command_line *line, taut_error *error) {
    const char *const word = argv[*at], *const equals = strchr(word, '=');
    const option_spec *const option = find_option(word, line->common.command);
    if (!option)
        return no_such_option(word, line->common.command, error);
    if (option->kind == OPTION_FLAG)
        return equals ? TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "--%s takes no value", option->name)
                      : option_set(option, "", line, error);
    const char *const value = equals ? equals + 1 : argv[++*at];
    if (!value)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "%s needs a value: %s %s", word, word,
                         option->placeholder);
    if (!takes_unit(option, value, argv[*at + 1], line))
        return option_set(option, value, line, error);
    ++*at;
    return TAUT_OK;
}

static taut_status read_words(int argc, char **argv, command_line *line, taut_error *error) {
    bool only_files = false;
    line->common.files = argv + 2;
    for (int at = 2; at < argc; at++) {
        if (only_files || !dashes_length(argv[at]) || !argv[at][1] ||
            (argv[at][0] != '-' && access(argv[at], F_OK) == 0))
            argv[2 + line->common.file_count++] = argv[at];
        else if (!strcmp(argv[at], "--"))
            only_files = true;
        else
            TAUT_TRY(read_option(argv, &at, line, error));
    }
    const command_spec *const command = &COMMANDS[line->common.command];
    if (line->common.help)
        return TAUT_OK;
    if (line->common.file_count < command->min_files ||
        line->common.file_count > command->max_files ||
        (command->needs_output && !line->common.output))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "usage: taut %s %s; see `taut %s --help`",
                         command->name, command->operands, command->name);
    if (line->common.json && line->common.output && !strcmp(line->common.output, "-"))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "--json and -o - both need standard output; write the map to a file");
    return TAUT_OK;
}

static taut_status find_command(const char *name, command_line *line, taut_error *error) {
    suggestion guess = {.typed = name + dashes_length(name),
                        .length = strlen(name + dashes_length(name))};
    for (uint32_t id = 0; id < COMMAND_COUNT; id++) {
        if (!strcmp(name, COMMANDS[id].name)) {
            *line = arguments_defaults((command_id)id);
            return TAUT_OK;
        }
        suggestion_offer(&guess, COMMANDS[id].name);
    }
    suggestion_offer(&guess, "help");
    suggestion_offer(&guess, "version");
    if (guess.best)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "there is no command \"%s\"; did you mean `taut %s%s`?", name,
                         strcmp(guess.best, "version") ? "" : "--", guess.best);
    if (access(name, F_OK) == 0)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "there is no command \"%s\"; to look at that file, run `taut view %s`",
                         name, name);
    return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                     "there is no command \"%s\"; `taut --help` lists them", name);
}

taut_status arguments_read(int argc, char **argv, command_line *line, taut_error *error) {
    TAUT_TRY(find_command(argv[1], line, error));
    return read_words(argc, argv, line, error);
}

bool arguments_parse(int argc, char **argv, command_line *line, int *exit_code) {
    process_prepare();
    *exit_code = argc < 2 ? EXIT_TROUBLE : EXIT_DONE;
    if (argc == 3 && !strcmp(argv[1], "help") && find_command(argv[2], line, NULL) == TAUT_OK) {
        print_help(line->common.command);
        return false;
    }
    if (argc < 2 || !strcmp(argv[1], "--help") || !strcmp(argv[1], "-h") ||
        !strcmp(argv[1], "help")) {
        print_overview(argc < 2 ? stderr : stdout);
        return false;
    }
    if (!strcmp(argv[1], "--version")) {
        printf("taut %s\n", taut_version());
        return false;
    }
    taut_error error;
    const taut_status status = arguments_read(argc, argv, line, &error);
    if (status == TAUT_OK && !line->common.help)
        return true;
    if (status == TAUT_OK)
        print_help(line->common.command);
    *exit_code = exit_code_for(status, &error);
    return false;
}

taut_job job_for(const common_arguments *common) {
    return (taut_job){.inputs = (const char *const *)common->files,
                      .input_count = common->file_count,
                      .points = common->points,
                      .layer = common->layer,
                      .output = common->output,
                      .replace = common->force,
                      .threads = common->threads,
                      .memory = common->memory,
                      .temp = common->temp,
                      .resume = common->resume,
                      .warn = print_warning};
}
