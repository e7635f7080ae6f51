// Searches in arrays of indices, beside the public arrays and the allocator.
#ifndef TAUT_BASE_ARRAY_H
#define TAUT_BASE_ARRAY_H

#include "base/memory.h"

// The position of the first of the sorted `items` that is at least `value`, or `count`.
size_t taut_lower_bound(const uint32_t *items, size_t count, uint32_t value);

// Union-find: the item that stands for the set of `item`. A root is its own parent.
static inline uint32_t taut_find_root(uint32_t *parents, uint32_t item) {
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

#endif
