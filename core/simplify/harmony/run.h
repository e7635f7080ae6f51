// Harmonious simplification of a topology.
#ifndef TAUT_SIMPLIFY_HARMONY_RUN_H
#define TAUT_SIMPLIFY_HARMONY_RUN_H

#include "simplify/harmony/foot_points.h"
#include "simplify/plan.h"

// A collapse, as an edit of the nodes. `kept` moves to `p`, and its neighbour `gone` is unlinked.
// Where a vertex is dropped from a straight stretch, nothing moves and `kept` is TAUT_NONE.
typedef struct {
    uint32_t s, kept, gone;
    uint32_t ladder; // Counts the ladders that have been collapsed.
    taut_point p;
    taut_foot_point feet[2]; // Of `s` and `kept`.
} taut_edit;

typedef struct {
    taut_isolines lines;
    taut_foot_point *feet; // For each node of a chain.
    size_t removed;
    uint32_t ladder_count;
    TAUT_ARRAY(taut_edit) edits; // If the run lists them.
} taut_harmony;

// These return false when memory runs out. Free the result either way.
bool taut_harmony_start(taut_harmony *harmony, const taut_topology *topology, int32_t threads);
bool taut_harmony_run(const taut_simplify_plan *plan, bool lists_edits, taut_harmony *harmony);
void taut_harmony_free(taut_harmony *harmony);

void taut_harmony_apply(taut_harmony *harmony, const taut_edit *edit);

// A bound on the distance between the lines and the original, either way, in the metric's units.
double taut_harmony_error(const taut_harmony *harmony);

// Makes a new map of one layer's features. New vertices take Z and M from their feet.
taut_status taut_harmony_export(const taut_harmony *harmony, size_t layer, taut_map **map,
                                taut_error *error);

#endif
