// The commands that `taut` runs itself. Each calls a job of the library, and prints its report.
#ifndef TAUT_CLI_COMMANDS_H
#define TAUT_CLI_COMMANDS_H

#include "options/arguments.h"

taut_status run_info(const common_arguments *args, taut_error *error);
taut_status run_simplify(const simplify_arguments *args, taut_error *error);
taut_status run_contour(const contour_arguments *args, taut_error *error);
taut_status run_tile(const tile_arguments *args, taut_error *error);
taut_status run_check(const check_arguments *args, bool *has_faults, taut_error *error);

// The values of the JSON key "budget_held_by", for each taut_budget_outcome.
extern const char *const BUDGET_HOLDERS[];

// Fails if an option of that method is given without it.
taut_status check_harmony_flags(taut_method method, taut_harmony_options harmony,
                                taut_error *error);

// Names, as flags, the settings that `asked` left to the library.
void print_contour_choices(const common_arguments *args, const taut_contour_options *asked,
                           const taut_contour_report *done);

#endif
