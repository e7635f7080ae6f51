// Where `taut simplify` writes: one file, or in a folder a file for each input, under its own name.
#ifndef TAUT_CLI_OUTPUTS_H
#define TAUT_CLI_OUTPUTS_H

#include "options/arguments.h"

typedef struct {
    char **paths;
    size_t count;
    const char *new_folder; // One that planning made, and that goes again if nothing is written.
} outputs;

// Checks that every file can be written. Free them whatever this returns.
taut_status outputs_plan(const arguments *args, outputs *out, taut_error *error);
taut_status outputs_write(const arguments *args, const outputs *out, taut_map *const *maps,
                          taut_error *error);
void outputs_free(outputs *out);

#endif
