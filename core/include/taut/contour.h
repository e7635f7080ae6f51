// Contour maps from terrain of any size. docs/contour.md states the rules.
#ifndef TAUT_CONTOUR_H
#define TAUT_CONTOUR_H

#include "taut/simplify.h"
#include "taut/team.h"
#include "taut/terrain.h"

TAUT_BEGIN_DECLS

#define TAUT_MAX_LEVELS 100000

typedef struct taut_contour_options {
    // Levels are `base` plus the multiples of `interval`; 0, the default, picks a round interval.
    double interval, base;
    const double *levels; // Or these, in any order.
    size_t level_count;
    uint32_t index_every; // Levels from one index contour to the next; 5 by default.
    double min_relief;    // First remove the pits and peaks that are shallower. 0 by default.

    // How far a line may stray across, and how far the ground under it may be from its level.
    // 0 for either gives the raw contours. Negative, the default, picks one.
    taut_length tolerance;
    double height_tolerance;
    const taut_map *control_points;

    // TAUT_METHOD_DP, or TAUT_METHOD_HARMONY, which holds all lines in memory and takes a budget.
    taut_method method;
    taut_harmony_options harmony;
    size_t vertices; // As in taut_simplify_options.
    double keep;

    // None of the rest changes the result.
    size_t memory;    // Bytes for the whole process; 1 GiB by default. Sets GDAL's cache meanwhile.
    uint32_t threads; // At most this many; 0 for all cores.
    // The folder for scratch files. NULL for that of the output, or if there is none, the system's.
    const char *temp;
    bool resume;                // Go on from the scratch files of a killed taut_contour_write.
    const taut_team *team;      // NULL to work alone. Only for taut_contour_write.
    taut_progress_fn *progress; // Here `done` is the share of the whole job.
    taut_warning_fn *warn;
    void *context; // For both.
} taut_contour_options;

taut_contour_options taut_contour_defaults(void);

typedef struct taut_contour_report {
    double lowest, highest; // Of the terrain; NaN if it has no height.
    double interval;        // As given or picked. With a list of levels, their least gap.
    taut_length tolerance;  // Likewise.
    double height_tolerance;
    uint64_t cells; // That have a height. For triangles, their corners.
    uint64_t cells_raised, cells_lowered;
    uint64_t lines;
    uint64_t vertices_in, vertices_out; // Distinct positions, raw and as written.
    // Why each vertex stays: its removal would break the tolerance; or else the height tolerance;
    // or else it ends a line, or holds the topology. All 0 for harmony and for raw contours.
    uint64_t kept_for_tolerance, kept_for_height, kept_for_topology;
    double max_deviation; // In the units of the tolerance.
    taut_budget_outcome budget_outcome;
    bool resumed;
} taut_contour_report;

// Makes a new map with one line for each feature, high ground on its left. Its fields are
// elevation, id, parent, index and depression. The map itself is not counted in `memory`.
// `report` may be NULL.
taut_status taut_contour(const taut_terrain *terrain, const taut_contour_options *options,
                         taut_map **map, taut_contour_report *report, taut_error *error);

// Writes that map as taut_map_write would, without ever holding it. In a team every process makes
// this call, and all get the same status and message; only rank 0 gets the report.
taut_status taut_contour_write(const taut_terrain *terrain, const taut_contour_options *options,
                               const char *path, const taut_write_options *writing,
                               taut_contour_report *report, taut_error *error);

TAUT_END_DECLS

#endif
