// Simplifying for callers inside the library, who need to know which points stay, or have a
// condition of their own for new segments.
#ifndef TAUT_SIMPLIFY_KEEP_H
#define TAUT_SIMPLIFY_KEEP_H

#include "taut/simplify.h"

// Harmony asks it about each new segment, with a feature that will run along it. Threads may ask at
// once.
typedef struct {
    bool (*allows)(const void *context, size_t feature, taut_point from, taut_point to);
    const void *context;
} taut_segment_rule;

// What has become of each point of a map. Free both arrays when done.
typedef struct {
    bool *stays;           // A point that repeats its neighbour has the same answer.
    taut_point *positions; // Where those that stay now are. NULL unless the method moves them.
} taut_kept_points;

// As taut_simplify for one map, but makes no new one. The method must not be TAUT_METHOD_SHORTEST,
// and nothing is snapped, dropped or rounded. `rule` may be NULL. Free `kept` whatever this
// returns.
taut_status taut_keep_points(const taut_map *map, const taut_simplify_options *options,
                             const taut_segment_rule *rule, taut_kept_points *kept,
                             taut_simplify_report *report, taut_error *error);

// As taut_simplify for one map and TAUT_METHOD_HARMONY.
taut_status taut_simplify_ruled(const taut_map *map, const taut_simplify_options *options,
                                const taut_segment_rule *rule, taut_map **result,
                                taut_simplify_report *report, taut_error *error);

#endif
