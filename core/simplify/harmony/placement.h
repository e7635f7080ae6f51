// Where a ladder's new vertices go.
#ifndef TAUT_SIMPLIFY_HARMONY_PLACEMENT_H
#define TAUT_SIMPLIFY_HARMONY_PLACEMENT_H

#include "simplify/harmony/matching.h"
#include "simplify/harmony/move.h"
#include "taut/simplify.h"

// Sets a place for each of a ladder's rungs, which are given as sides.
// `options` has no zeros that stand for defaults.
void taut_place_ladder(const taut_node *nodes, const uint32_t *sides, size_t count,
                       const taut_harmony_options *options, taut_point *places);

// Moves those places a little, to where area and alignment together are best.
void taut_adjust_ladder(const taut_node *nodes, const uint32_t *facing, const uint32_t *sides,
                        size_t count, taut_point *places);

enum { TAUT_OTHER_PLACES = 7 };

// More places that keep the area, for when `move->p` is refused. The nearest to it comes first.
// Returns how many there are.
size_t taut_other_places(const taut_move *move, taut_point places[TAUT_OTHER_PLACES]);

#endif
