// The window of `taut view` and `taut compare`.
#ifndef TAUT_VIEWER_WINDOW_WINDOW_H
#define TAUT_VIEWER_WINDOW_WINDOW_H

#include "options/arguments.h"

// Files that are dropped on the sample take its place.
taut_status run_window(const view_arguments *args, bool is_sample, taut_error *error);

#endif
