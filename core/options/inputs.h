// The files that a command names, read and joined into one topology.
#ifndef TAUT_OPTIONS_INPUTS_H
#define TAUT_OPTIONS_INPUTS_H

#include "options/arguments.h"

typedef struct {
    taut_map **maps;
    size_t map_count;
    taut_map *points;
    taut_topology *topology;
} inputs;

// Free them whatever this returns.
taut_status inputs_read(const arguments *args, inputs *in, taut_error *error);
// Likewise, but leaves the topology NULL.
taut_status inputs_read_maps(const arguments *args, inputs *in, taut_error *error);
// Brings the maps and the points to one coordinate system: that of --crs, or else the first that a
// map has. `paths` names the maps.
taut_status inputs_reconcile(const arguments *args, const inputs *in, const char *const *paths,
                             taut_crs *common, taut_error *error);
// Likewise for the files of `args`, and warns if the points lie far off the maps.
taut_status inputs_align(const arguments *args, const inputs *in, taut_error *error);
void inputs_free(inputs *in);

// Converts a length on the ground to map units, and leaves any other as it is.
taut_status inputs_convert_length(const inputs *in, const arguments *args, length_argument *length,
                                  taut_error *error);

taut_read_options read_options_for(const arguments *args);
taut_write_options write_options_for(const arguments *args);

// Fails if `path` cannot be written, or is one of the inputs.
taut_status check_output(const arguments *args, const char *path, taut_error *error);

#endif
