#ifndef TAUT_GEOMETRY_HILBERT_H
#define TAUT_GEOMETRY_HILBERT_H

#include "taut/index.h"

// Fills `order` with the item numbers, sorted along a Hilbert curve through the items' centres.
// False when memory runs out.
bool taut_hilbert_sort(taut_items items, uint32_t *order, uint32_t count, int32_t threads);

#endif
