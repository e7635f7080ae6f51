// Where the simplify job writes: one file, or in a folder a file for each input, under its own
// name.
#ifndef TAUT_JOBS_SIMPLIFY_OUTPUTS_H
#define TAUT_JOBS_SIMPLIFY_OUTPUTS_H

#include "taut/inputs.h"

typedef struct {
    char **paths;
    size_t count;
    const char *new_folder; // One that planning made, and that goes again if nothing is written.
} taut_outputs;

// Checks that every file can be written. Free them whatever this returns.
taut_status taut_outputs_plan(const taut_job *job, taut_outputs *out, taut_error *error);
void taut_outputs_free(taut_outputs *out);

#endif
