// The commands of `taut-view`.
#ifndef TAUT_VIEWER_COMMANDS_COMMANDS_H
#define TAUT_VIEWER_COMMANDS_COMMANDS_H

#include "window/window.h"

taut_status run_compare(const view_arguments *args, taut_error *error);
taut_status run_render(const view_arguments *args, taut_error *error);
taut_status run_bench(const view_arguments *args, taut_error *error);

#endif
