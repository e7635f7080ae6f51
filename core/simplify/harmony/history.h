// How a taut_history is stored.
#ifndef TAUT_SIMPLIFY_HARMONY_HISTORY_H
#define TAUT_SIMPLIFY_HARMONY_HISTORY_H

#include "simplify/harmony/run.h"
#include "taut/harmony.h"

struct taut_history {
    const taut_topology *topology;
    uint32_t count;
    taut_edit *edits;
    taut_history_step *steps;
    taut_indices needs; // Of all steps, one after another.
};

// Runs the plan. NULL when memory runs out.
taut_history *taut_history_of(taut_harmony_plan plan);

// Gives each step its `needs`. `makers` has three entries for each: the steps that made the edges
// that it removes, or TAUT_NONE. False when memory runs out.
bool taut_history_find_needs(taut_history *history, const uint32_t *makers, int32_t threads);

#endif
