// What the command line says about contours, for both programs.
#ifndef TAUT_OPTIONS_TERRAIN_H
#define TAUT_OPTIONS_TERRAIN_H

#include "options/arguments.h"

// Sets the levels and the relief to remove, and leaves the other options as they are. The caller
// frees `options->levels` whatever this returns.
taut_status read_contour_levels(const arguments *args, taut_contour_options *options,
                                taut_error *error);

// Whether an option is given that only terrain has a use for.
bool asks_for_contours(const arguments *args);

// A terrain, and the options that say which lines to draw on it and how closely.
typedef struct {
    taut_terrain *terrain;
    taut_map *points;
    taut_contour_options options;
} contour_request;

// Free it whatever this returns.
taut_status contour_request_read(const arguments *args, const char *const *paths, size_t count,
                                 bool warns, contour_request *request, taut_error *error);
void contour_request_free(contour_request *request);

// Names the settings that were left to the library, as flags.
void print_contour_choices(const arguments *args, const taut_contour_report *done);

#endif
