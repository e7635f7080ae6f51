// The attributes of a contour, and where the finished lines go.
#ifndef TAUT_CONTOUR_FIELDS_H
#define TAUT_CONTOUR_FIELDS_H

#include "base/text.h"
#include "contour/plan.h"

enum { TAUT_ELEVATION, TAUT_ID, TAUT_PARENT, TAUT_INDEX, TAUT_DEPRESSION, TAUT_CONTOUR_FIELDS };

typedef struct {
    const taut_contour_plan *plan;
    taut_map *model; // Has the fields, the terrain's name, system and bounds, and no feature.
    taut_digits *elevations;
} taut_contour_fields;

// Takes the lines, one after another.
typedef struct {
    // The fields last until `close`, which comes only if this succeeds.
    taut_status (*open)(void *context, const taut_contour_fields *fields, size_t memory,
                        taut_error *error);
    taut_status (*begin)(void *context, const char *const *values, uint64_t point_count,
                         taut_error *error);
    taut_status (*add)(void *context, const taut_point *points, size_t count, taut_error *error);
    taut_status (*close)(void *context, taut_status status, taut_error *error);
    void *context;
    bool wants_spread;
} taut_line_sink;

// A line's place in the nesting tree. Ids count from 1.
typedef struct {
    uint64_t id, parent; // 0 for none.
    uint32_t is_ring, is_hill;
} taut_nesting;

// Free them whatever this returns.
taut_status taut_contour_fields_make(const taut_contour_plan *plan, taut_contour_fields *fields,
                                     taut_error *error);
void taut_contour_fields_free(taut_contour_fields *fields);

static inline bool taut_is_index_level(const taut_contour_plan *plan, uint32_t level) {
    return (plan->levels.first_number + level) % plan->options->index_every == 0;
}

// The level that a line's value of TAUT_ELEVATION stands for.
uint32_t taut_level_named(const taut_contour_plan *plan, const char *elevation);

taut_status taut_begin_contour(const taut_contour_fields *fields, const taut_line_sink *sink,
                               uint32_t level, const taut_nesting *nesting, uint64_t point_count,
                               taut_error *error);

#endif
