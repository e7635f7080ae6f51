// An index over a topology's segments. Item v is the point v, with the segment to v + 1 if there is
// one.
#ifndef TAUT_SIMPLIFY_SEGMENTS_H
#define TAUT_SIMPLIFY_SEGMENTS_H

#include "taut/index.h"
#include "topology/topology.h"

typedef struct {
    taut_box *boxes;
    taut_chain_id *chain_of; // TAUT_NONE for a free point, and for the one entry past the last.
    taut_index index;
} taut_segments;

// Takes the first `count` points, with `margin` round each box. False when memory runs out; free it
// either way.
bool taut_segments_build(taut_segments *segments, const taut_topology *topology, uint32_t count,
                         double margin, int32_t threads);
void taut_segments_free(taut_segments *segments);

static inline bool taut_starts_segment(const taut_segments *segments, uint32_t point) {
    return segments->chain_of[point] != TAUT_NONE &&
           segments->chain_of[point] == segments->chain_of[point + 1];
}

#endif
