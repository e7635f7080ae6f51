// The commands that `taut` runs itself.
#ifndef TAUT_CLI_COMMANDS_H
#define TAUT_CLI_COMMANDS_H

#include "options/arguments.h"

taut_status run_info(const arguments *args, taut_error *error);
taut_status run_simplify(const arguments *args, taut_error *error);
taut_status run_contour(const arguments *args, taut_error *error);
taut_status run_tile(const arguments *args, taut_error *error);
taut_status run_check(const arguments *args, bool *has_faults, taut_error *error);

#endif
