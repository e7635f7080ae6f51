// The fewest links that make a chain's canonical sequence.
#ifndef TAUT_SIMPLIFY_OPTIMAL_CANCELLING_H
#define TAUT_SIMPLIFY_OPTIMAL_CANCELLING_H

#include "simplify/plan.h"
#include "simplify/shortest/sequence.h"

typedef enum {
    TAUT_PLAIN_FOUND,
    TAUT_PLAIN_NONE, // An obstacle lies on the chain.
    TAUT_PLAIN_TOO_LARGE,
    TAUT_PLAIN_OUT_OF_MEMORY,
} taut_plain_outcome;

// `sequence` holds the sorted obstacles, none at the chain's ends. `chosen` has an entry for each
// of the chain's vertices, of which there are at most TAUT_PLAIN_MAX_CHAIN, and all are false.
// The path that is marked in it fits the tolerance, and may cross itself.
taut_plain_outcome taut_fewest_homotopic(const taut_simplify_plan *plan, taut_chain_id chain,
                                         taut_sequence *sequence, bool *chosen);

#endif
