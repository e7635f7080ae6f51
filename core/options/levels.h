// Which contours the command line asks for, in both programs.
#ifndef TAUT_OPTIONS_LEVELS_H
#define TAUT_OPTIONS_LEVELS_H

#include "options/arguments.h"

// Sets the levels and the relief to remove, and leaves the other options as they are. The caller
// frees `options->levels` whatever this returns.
taut_status read_contour_levels(const level_arguments *levels, taut_contour_options *options,
                                taut_error *error);

#endif
