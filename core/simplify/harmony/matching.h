// Matches edges across the medial axis, and strings the matches into slope ladders.
//
// A side is twice an edge's number for its left, and one more for its right.
#ifndef TAUT_SIMPLIFY_HARMONY_MATCHING_H
#define TAUT_SIMPLIFY_HARMONY_MATCHING_H

#include "simplify/harmony/isolines.h"

enum { TAUT_MAX_RUNGS = 512 }; // A longer ladder is cut, as its rungs are compared in pairs.

typedef struct {
    uint32_t *facing; // For each side, the side of another line that it faces, or TAUT_NONE.
    bool *is_listed;  // For each edge.
    // Ladder i is `rungs` from starts[i] up to starts[i + 1]. Each is the side facing the next
    // rung.
    uint32_t *rungs, *starts;
    uint32_t count;
} taut_matching;

// False when memory runs out. Free it either way.
bool taut_matching_create(taut_matching *matching, const taut_isolines *lines);
void taut_matching_free(taut_matching *matching);

typedef enum {
    TAUT_EDGE_CLOSED, // It is on no ladder, though others may face it.
    TAUT_EDGE_STEADY, // It is as it was at the last update, and was not closed then.
    TAUT_EDGE_FRESH,
} taut_edge_state;

// Forms the ladders. `states` has one for each edge, or is NULL if all are fresh. Unless `linked`,
// each edge is a ladder by itself.
void taut_matching_update(taut_matching *matching, const taut_isolines *lines,
                          const uint8_t *states, bool linked);

// Its first step. A side is searched from again only if its edge or the one that it faced is fresh.
void taut_face_sides(const taut_isolines *lines, const uint8_t *states, uint32_t *facing);

#endif
