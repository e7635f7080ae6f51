// Each feature's own tolerance, from --tolerance-field and --lock.
#ifndef TAUT_CLI_FEATURE_TOLERANCES_H
#define TAUT_CLI_FEATURE_TOLERANCES_H

#include "options/inputs.h"

typedef struct {
    double **by_layer; // As taut_simplify_options takes them. NULL without those options.
    size_t layer_count;
    taut_length general; // For features with no value.
} feature_tolerances;

// Free them whatever this returns.
taut_status feature_tolerances_read(const arguments *args, const inputs *in,
                                    feature_tolerances *tolerances, taut_error *error);
void feature_tolerances_free(feature_tolerances *tolerances);

#endif
