// Simplifying whole maps, for files. docs/simplify.md compares the methods.
#ifndef TAUT_SIMPLIFY_H
#define TAUT_SIMPLIFY_H

#include "taut/map.h"

TAUT_BEGIN_DECLS

typedef enum taut_method {
    TAUT_METHOD_DP = 0,      // Douglas-Peucker's order.
    TAUT_METHOD_VISVALINGAM, // The smallest triangle first.
    TAUT_METHOD_GRIDGEN,     // Along each line in turn: quick, and careless of shape.
    TAUT_METHOD_OPTIMAL,     // The fewest vertices for the tolerance.
    // Each line pulled taut round the control points and the other lines' ends, which it may then
    // touch. Takes no tolerance or budget, and refuses polygons.
    TAUT_METHOD_SHORTEST,
    TAUT_METHOD_HARMONY, // Neighbouring isolines bend together, on new vertices.
} taut_method;

// Where TAUT_METHOD_HARMONY puts the vertices that replace the rungs of a slope ladder.
typedef enum taut_collapse {
    TAUT_COLLAPSE_HYBRID = 0, // On a line if the ladder is straight enough, and else on a spline.
    TAUT_COLLAPSE_MIDPOINT,
    TAUT_COLLAPSE_MIN_AREA,
    TAUT_COLLAPSE_LINE,
    TAUT_COLLAPSE_SPLINE,
} taut_collapse;

// All zeros is the default.
typedef struct taut_harmony_options {
    taut_collapse collapse;
    uint32_t samples;     // Offsets of the line or spline to try; 0 for the default.
    uint32_t spline_fits; // Times that the spline is fitted; 0 for the default.
    bool no_ladders;      // Collapse each edge by itself: the baseline without harmony.
} taut_harmony_options;

// How TAUT_METHOD_OPTIMAL measures a shortcut against the stretch that it replaces.
typedef enum taut_error_measure {
    TAUT_HAUSDORFF = 0,
    TAUT_FRECHET, // Also counts doubling back along the shortcut.
} taut_error_measure;

// What TAUT_METHOD_OPTIMAL holds on the same side of every obstacle.
typedef enum taut_homotopy {
    TAUT_HOMOTOPY_STRONG = 0, // Each shortcut by itself.
    TAUT_HOMOTOPY_PLAIN,      // Only the whole chain. Slow, and limited to small maps.
} taut_homotopy;

#define TAUT_NO_BUDGET SIZE_MAX

// Vertices go until the budget is met, but never beyond the tolerance. With neither, as many go as
// the topology allows.
typedef struct taut_simplify_options {
    taut_method method;
    taut_length tolerance; // Infinite by default. 0 changes nothing.
    size_t vertices;       // A budget of distinct vertices. TAUT_NO_BUDGET by default.
    double keep;           // Or as a share from 0 to 1; negative by default. The lesser counts.

    // NULL, or for each map NULL or one tolerance for each feature, in the units of `tolerance`.
    // NaN stands for `tolerance`, and 0 locks the feature. A shared border takes the least.
    const double *const *feature_tolerances;
    bool lock_border; // Lock the borders that have a polygon of the same map on one side only.
    const taut_map *control_points;

    taut_length snap; // First join vertices and borders this close. 0 by default.
    // First drop the rings smaller than this that have no junction along them and hold no point.
    taut_length drop_smaller_than;
    // Last, round coordinates to multiples of this many map units, or of a tenth and so on where
    // that would change the topology. 0, the default, rounds nothing.
    double precision;

    bool weighted;                    // For Visvalingam: sharp corners go sooner.
    taut_error_measure error_measure; // For the optimal method.
    taut_homotopy homotopy;           // Likewise.

    uint32_t threads; // At most this many; 0 for all cores. The result does not depend on it.
    taut_progress_fn *progress;
    taut_warning_fn *warn;
    void *context; // For both.

    taut_harmony_options harmony;
} taut_simplify_options;

taut_simplify_options taut_simplify_defaults(void);

typedef enum taut_budget_outcome {
    TAUT_BUDGET_MET = 0,           // Or there was none.
    TAUT_BUDGET_HELD_BY_TOLERANCE, // Locks count as a tolerance.
    TAUT_BUDGET_HELD_BY_TOPOLOGY,
} taut_budget_outcome;

typedef struct taut_simplify_report {
    size_t vertices_in, vertices_out; // Distinct positions.
    size_t budget;                    // In vertices, or TAUT_NO_BUDGET.
    taut_budget_outcome budget_outcome;
    // The farthest that a vertex, after any snapping, is from the segment that replaced it, before
    // any rounding. In the units of the tolerance.
    double max_deviation;
    size_t vertices_snapped, rings_dropped;
    size_t vertices_with_more_digits; // Than `precision` asked for.
    bool on_ground;                   // Whether `max_deviation` is in metres.
} taut_simplify_report;

// Simplifies the maps as one topology. Sets results[i] to a new map for maps[i], with the same
// features and attributes in the same order. `report` may be NULL.
taut_status taut_simplify(const taut_map *const *maps, size_t map_count,
                          const taut_simplify_options *options, taut_map **results,
                          taut_simplify_report *report, taut_error *error);

TAUT_END_DECLS

#endif
