// Growable arrays of any type. All zeros is an empty array; free `items` when done.
// The macros that grow one yield false when memory runs out, and leave it as it was.
#ifndef TAUT_BASE_ARRAY_H
#define TAUT_BASE_ARRAY_H

#include "base/memory.h"

#define TAUT_NONE UINT32_MAX // An index that refers to nothing.

#define TAUT_ARRAY(type)                                                                           \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

// Makes room for `extra` more items.
#define TAUT_RESERVE(array, extra)                                                                 \
    ((array).capacity - (array).count >= (extra) ||                                                \
     ((array).items = taut_array_grow((array).items, &(array).capacity, (array).count + (extra),   \
                                      sizeof *(array).items),                                      \
      (array).capacity - (array).count >= (extra)))

// Variadic, so that the item can be a compound literal.
#define TAUT_PUSH(array, ...)                                                                      \
    (TAUT_RESERVE(array, 1) && ((array).items[(array).count] = (__VA_ARGS__), ++(array).count))

#define TAUT_SORT(array, compare)                                                                  \
    taut_sort((array).items, (array).count, sizeof *(array).items, compare)

#define TAUT_COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof *(fixed_array))

typedef TAUT_ARRAY(uint32_t) taut_indices;

// Returns the items, moved if need be. On failure `capacity` stays as it was.
void *taut_array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

// As qsort, but `items` may be NULL if there are none.
void taut_sort(void *items, size_t count, size_t item_size,
               int (*compare)(const void *, const void *));
void taut_indices_sort(taut_indices *indices);
void taut_doubles_sort(double *items, size_t count);

// The position of the first of the sorted `items` that is at least `value`, or `count`.
size_t taut_lower_bound(const uint32_t *items, size_t count, uint32_t value);

// Union-find: the item that stands for the set of `item`. A root is its own parent.
static inline uint32_t taut_find_root(uint32_t *parents, uint32_t item) {
    while (parents[item] != item)
        item = parents[item] = parents[parents[item]];
    return item;
}

#endif
