// The `taut-view` program, which `taut` starts for the commands that draw.
#include "commands/commands.h"
#include "options/locate.h"
#include "options/messages.h"

#include <stdlib.h>

static taut_status view_sample(view_arguments args, const char *argv0, taut_error *error) {
    char *const files[] = {path_from_program(argv0, "../share/taut/provinces.shp"),
                           path_from_program(argv0, "../share/taut/towns.shp")};
    args.common.files = files;
    args.common.file_count = 2;
    args.label = args.label ? args.label : "name";
    const taut_status status =
        files[0] && files[1]
            ? run_window(&args, true, error)
            : TAUT_FAIL(error, TAUT_ERROR_INPUT, "the sample cannot be found; name a file");
    free(files[0]);
    free(files[1]);
    return status;
}

static taut_status run(const view_arguments *args, const char *argv0, taut_error *error) {
    switch (args->common.command) {
    case COMMAND_VIEW:
        return args->common.file_count ? run_window(args, false, error)
                                       : view_sample(*args, argv0, error);
    case COMMAND_COMPARE:
        return run_compare(args, error);
    case COMMAND_RENDER:
        return run_render(args, error);
    case COMMAND_BENCH:
        return run_bench(args, error);
    default:
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "taut-view only draws; run this command with `taut`");
    }
}

int main(int argc, char **argv) {
    command_line line;
    int exit_code;
    taut_error error;
    if (arguments_parse(argc, argv, &line, &exit_code))
        exit_code = exit_code_for(run(&line.view, argv[0], &error), &error);
    return exit_code;
}
