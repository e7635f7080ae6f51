// What the steps of a round share.
#ifndef TAUT_SIMPLIFY_HARMONY_ROUND_H
#define TAUT_SIMPLIFY_HARMONY_ROUND_H

#include "simplify/harmony/matching.h"
#include "simplify/harmony/run.h"

// A rung that has been chosen for collapse.
typedef struct {
    taut_box box; // Of the move.
    taut_move move;
    taut_point wanted; // Where its ladder would have the new vertex.
    taut_foot_point feet[2];
    uint32_t side, edge; // The side faces the ladder's next rung.
    uint32_t ladder;     // Among the chosen, cheapest first.
    uint32_t blocker; // An edge that was in the way; `edge` if only the tolerance or the rule was.
    uint8_t tried;    // Places.
    bool is_allowed;
} taut_attempt;

typedef struct {
    const taut_simplify_plan *plan;
    taut_harmony *harmony;
    taut_harmony_options options; // With the defaults filled in.
    taut_box world;               // Holds every new vertex.
    taut_matching matching;
    uint32_t number;
    bool lists_edits;
    bool is_stuck; // Short of the budget, so ladders may now be picked apart.

    // For each edge.
    uint8_t *states;      // Each a taut_edge_state.
    uint32_t *held_by;    // TAUT_NONE, or the blocker of its last attempt.
    uint32_t *changed_in; // A round, or 0.
    uint32_t *claimed_by; // TAUT_NONE, or the attempt that would remove it.

    uint16_t *grades; // For each ladder of the matching: its cost, coarsely.
    uint32_t *queue;  // Those ladders, cheapest first.

    TAUT_ARRAY(taut_attempt) attempts;
    taut_indices chosen; // Where each chosen ladder starts in `attempts`, and one more.
    bool *gives_way;     // For each chosen ladder: it clashes with a cheaper one, and waits.
} taut_round;

// Whether the caller's rule, if there is one, allows this new segment.
static inline bool taut_rule_allows(const taut_simplify_plan *plan, taut_chain_id chain,
                                    taut_point from, taut_point to) {
    return !plan->rule ||
           plan->rule->allows(plan->rule->context,
                              taut_owners_at(plan->topology, chain).items[0].feature, from, to);
}

// The steps return false when memory runs out.

// Prices the ladders, and makes attempts of the cheapest that have no edge in common.
bool taut_round_choose(taut_round *round);

// Settles which attempts can all be made at once, and where.
bool taut_round_validate(taut_round *round);

#endif
