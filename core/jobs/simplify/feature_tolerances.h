// Each feature's own tolerance, from `tolerance_field` and `lock`.
#ifndef TAUT_JOBS_SIMPLIFY_FEATURE_TOLERANCES_H
#define TAUT_JOBS_SIMPLIFY_FEATURE_TOLERANCES_H

#include "taut/jobs.h"

typedef struct {
    double **by_map; // NULL without those options.
    size_t map_count;
} taut_feature_tolerances;

// Starts from zeros; free them whatever this returns. Points `options->simplify` at them, and sets
// its tolerance to the one for features with no value.
taut_status taut_feature_tolerances_read(const taut_job *job, const taut_inputs *inputs,
                                         taut_simplify_files_options *options,
                                         taut_feature_tolerances *tolerances, taut_error *error);
void taut_feature_tolerances_free(taut_feature_tolerances *tolerances);

#endif
