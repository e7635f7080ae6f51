// A priority queue of numbers, least key first. Each is in it at most once. Start with
// `place_after` and zeros, and free the entries when done.
#ifndef TAUT_HEAP_H
#define TAUT_HEAP_H

#include "taut/array.h"

TAUT_BEGIN_DECLS

typedef struct {
    uint32_t major, minor; // The key.
    uint32_t item;
} taut_heap_entry;

typedef struct {
    TAUT_ARRAY(taut_heap_entry) entries;
    // For each item, one more than its place in `entries`; 0 if it has none. It is the caller's,
    // and heaps with no item in common may share it.
    uint32_t *place_after;
} taut_heap;

// Adds the item, or changes its key. False when memory runs out.
bool taut_heap_set(taut_heap *heap, taut_heap_entry entry);

// The heap must not be empty.
taut_heap_entry taut_heap_pop(taut_heap *heap);

TAUT_END_DECLS

#endif
