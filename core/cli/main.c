// The `taut` program. Commands that draw are handed to `taut-view`, so this one needs no OpenGL.
#include "cli/commands.h"
#include "options/locate.h"
#include "options/messages.h"
#include "taut/array.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

// Returns only on failure.
static taut_status start_viewer(char *const *argv, taut_error *error) {
    char *const beside = path_from_program(argv[0], "taut-view");
    if (beside)
        execv(beside, argv);
    free(beside);
    execvp("taut-view", argv);
    return TAUT_FAIL(
        error, TAUT_ERROR_INPUT,
        "%s needs the program taut-view, which cannot be started: %s; build it with `./dev build`",
        argv[1], strerror(errno));
}

static int run(const command_line *line, char *const *argv) {
    taut_error error;
    taut_status status;
    bool has_faults = false;
    if (line->common.command == COMMAND_SIMPLIFY)
        status = run_simplify(&line->simplify, &error);
    else if (line->common.command == COMMAND_CONTOUR)
        status = run_contour(&line->contour, &error);
    else if (line->common.command == COMMAND_TILE)
        status = run_tile(&line->tile, &error);
    else if (line->common.command == COMMAND_CHECK)
        status = run_check(&line->check, &has_faults, &error);
    else if (line->common.command == COMMAND_INFO)
        status = run_info(&line->common, &error);
    else
        status = start_viewer(argv, &error);
    const int exit_code = exit_code_for(status, &error);
    return exit_code == EXIT_DONE && has_faults ? EXIT_FAULTS : exit_code;
}

int main(int argc, char **argv) {
    taut_error error;
    char **const words = taut_allocate((size_t)argc + 1, sizeof *words); // Parsing reorders them.
    if (!words)
        return exit_code_for(taut_out_of_memory(&error), &error);
    memcpy((void *)words, (void *)argv, (size_t)argc * sizeof *words);
    command_line line;
    int exit_code;
    if (arguments_parse(argc, words, &line, &exit_code))
        exit_code = run(&line, argv);
    free((void *)words);
    return exit_code;
}
