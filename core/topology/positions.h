#ifndef TAUT_TOPOLOGY_POSITIONS_H
#define TAUT_TOPOLOGY_POSITIONS_H

#include "taut/base.h"

// Returns a new array that gives, for each point, the index of the first point equal to it.
// NULL when memory runs out.
uint32_t *taut_first_occurrences(const taut_point *points, uint32_t count, int32_t threads);

#endif
