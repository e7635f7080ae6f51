// Jobs: what each command of `taut` does, from files to files.
//
// Each takes a taut_job, which names the files and the callbacks, and options of its own. Where
// those options have a member that the job has too (threads, callbacks, control points and so on),
// the job's counts. Reports may be NULL. A job that fails or is cancelled leaves no output behind.
#ifndef TAUT_JOBS_H
#define TAUT_JOBS_H

#include "taut/check.h"
#include "taut/inputs.h"
#include "taut/tiles.h"

TAUT_BEGIN_DECLS

typedef struct taut_simplify_files_options {
    taut_simplify_options simplify; // Its `feature_tolerances` come from the next two.
    // NULL, or the field with each feature's own tolerance, as taut_parse_length reads it. With no
    // other tolerance or budget, a feature that has no value stays as it is.
    const char *tolerance_field;
    const char *lock; // NULL, or the features that stay as they are, as for taut_inputs_match.
} taut_simplify_files_options;

taut_simplify_files_options taut_simplify_files_defaults(void);

// Simplifies the inputs as one topology. With several, or if the output is a folder or ends in a
// slash, each goes into that folder under its own name.
//
// One map of over 2 million points, with dp and only a tolerance, is simplified cell by cell, and
// may be larger than memory. Any other job is done in memory, and fails if it exceeds the job's
// cap.
taut_status taut_simplify_files(const taut_job *job, const taut_simplify_files_options *options,
                                taut_simplify_report *report, taut_error *error);

// Opens the inputs as one terrain, and writes its contours with taut_contour_write.
taut_status taut_contour_files(const taut_job *job, const taut_contour_options *options,
                               taut_contour_report *report, taut_error *error);

typedef struct taut_tile_files_options {
    taut_method method; // As in taut_tile_options.
    taut_harmony_options harmony;
    // For the finest tier: of the contours if there is terrain, and else of the maps. Negative, the
    // default, leaves maps as they are, and picks one for contours by dp.
    taut_length tolerance;
    // As in taut_simplify_options. For these and for a tolerance, the maps must fit in memory.
    taut_length snap, drop_smaller_than;
    double precision;
    // NULL, or the levels, relief and height tolerance of the contours. There must then be a raster
    // among the inputs, or else just one input, which is read as a TIN.
    const taut_contour_options *contours;
} taut_tile_files_options;

taut_tile_files_options taut_tile_files_defaults(void);

// Writes a tile file with a layer for each map, and one of contours for all the rasters.
taut_status taut_tile_files(const taut_job *job, const taut_tile_files_options *options,
                            taut_tile_report *report, taut_error *error);

// Checks one input, or the second as a simplification of the first, and writes the faults as a map
// if the job has an output. The check borrows from `inputs`, so free it first.
taut_status taut_check_files(const taut_job *job, const taut_check_options *options,
                             taut_inputs *inputs, taut_check **check, taut_error *error);

// All zeros is the default.
typedef struct taut_describe_options {
    // Also read the job's layer of a tile file, or else its first, if it has at most 20 million
    // points.
    bool reads_tile_layer;
} taut_describe_options;

// What a file holds. Ask its members for the rest.
typedef struct taut_description {
    taut_tiles *tiles;     // NULL unless it is a tile file.
    size_t tile_layer;     // The job's layer in that, or else 0.
    taut_terrain *terrain; // NULL unless it is a raster.
    taut_inputs inputs;    // Its map, with a topology. All zeros if no map was read.
    size_t part_counts[TAUT_PART_HOLE + 1]; // Of that map, by kind.
    bool has_z, has_m;
} taut_description;

// For a job with one input.
taut_status taut_describe_file(const taut_job *job, const taut_describe_options *options,
                               taut_description *description, taut_error *error);
void taut_description_free(taut_description *description);

TAUT_END_DECLS

#endif
