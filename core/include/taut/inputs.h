// What all jobs have in common, and their first steps, for whoever writes a job of their own.
#ifndef TAUT_INPUTS_H
#define TAUT_INPUTS_H

#include "taut/file.h"
#include "taut/lod.h"
#include "taut/team.h"

TAUT_BEGIN_DECLS

typedef struct taut_job {
    const char *const *inputs; // Paths, as for taut_map_read.
    size_t input_count;
    const char *points; // NULL, or the path of the control points.
    const char *layer;  // As in taut_read_options.
    const char *output; // As for taut_map_write. Never an input, even with `replace`.
    bool replace;

    // None of the rest changes the result.
    uint32_t threads; // At most this many; 0 for all cores.
    // Bytes for the whole process, when simplifying, contouring or tiling. 0, the default, is 1 GiB
    // for work that goes piece by piece, and no cap on other work.
    size_t memory;
    const char *temp;      // The folder for scratch files; NULL for that of the output.
    bool resume;           // Contours and tiles: go on from the scratch files of a killed run.
    const taut_team *team; // Contours and tiles: NULL to work alone. Only rank 0 hears warnings.
    taut_progress_fn *progress;
    taut_warning_fn *warn;
    taut_cancel_fn *cancel;
    void *context; // For all three, which may be NULL.
} taut_job;

taut_job taut_job_defaults(void);

taut_read_options taut_job_read_options(const taut_job *job);
taut_write_options taut_job_write_options(const taut_job *job);

// Fails if `path` cannot be written, or if writing it would replace any part of an input.
taut_status taut_job_check_output(const taut_job *job, const char *path, taut_error *error);

// A job's inputs in memory. It owns them all.
typedef struct taut_inputs {
    taut_map **maps;
    size_t map_count;
    taut_map *points;        // May be NULL.
    taut_topology *topology; // NULL until taut_inputs_join.
} taut_inputs;

// How inputs come to one coordinate system, by the rule of taut_map_reconcile. All zeros is the
// default.
typedef struct taut_reconcile_options {
    const char *crs;    // NULL, or the system to use, as for taut_map_reproject.
    bool is_silent;     // Give no warning for a map that is reprojected.
    bool ignores_datum; // Take all longitudes and latitudes to be in one system.
} taut_reconcile_options;

// Reads the maps and the control points, and reconciles them. Warns if the points lie far off the
// maps. Free `inputs` whatever this returns.
taut_status taut_inputs_read(const taut_job *job, const taut_reconcile_options *options,
                             taut_inputs *inputs, taut_error *error);

// Reconciles maps that were made some other way, and that the job's inputs name in their order.
// `common` borrows from one of them.
taut_status taut_inputs_reconcile(const taut_job *job, const taut_reconcile_options *options,
                                  const taut_inputs *inputs, taut_crs *common, taut_error *error);

// Builds the topology. `threads` is as in the job.
taut_status taut_inputs_join(taut_inputs *inputs, uint32_t threads, taut_error *error);

// Leaves all zeros.
void taut_inputs_free(taut_inputs *inputs);

// Looks for the first `length` bytes of `name`, in any letter case.
bool taut_map_find_field(const taut_map *map, const char *name, size_t length, size_t *field);

typedef void taut_feature_fn(void *context, size_t map, size_t feature);

// Reports each feature that matches `query`, and fails if none does. The query is FIELD=A,B,... in
// any letter case, or #MAP=FEATURE with both counted from 1. Messages call it `option`.
taut_status taut_inputs_match(const taut_inputs *inputs, const char *option, const char *query,
                              taut_feature_fn *found, void *context, taut_error *error);

TAUT_END_DECLS

#endif
