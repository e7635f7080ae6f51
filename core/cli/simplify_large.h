// The part of `taut simplify` that decides whether a job is done in memory, and does it if not.
#ifndef TAUT_CLI_SIMPLIFY_LARGE_H
#define TAUT_CLI_SIMPLIFY_LARGE_H

#include "options/inputs.h"

// Reads the inputs, but no map if the job is for simplify_large. Neither --memory, --threads nor
// the output has a say in that, so they never change the result. Fails if the maps of any other job
// are plainly too large for --memory.
taut_status simplify_read_inputs(const arguments *args, inputs *in, taut_error *error);

// taut_simplify under --memory, if that is given.
taut_status simplify_in_memory(const arguments *args, const inputs *in,
                               const taut_simplify_options *options, taut_map **results,
                               taut_simplify_report *report, taut_error *error);

taut_status simplify_large(const arguments *args, const inputs *in, const char *output,
                           taut_simplify_report *report, taut_error *error);

#endif
