// Growable arrays of any type. All zeros is an empty array; taut_free `items` when done.
// The macros that grow one yield false when memory runs out, and leave it as it was.
#ifndef TAUT_ARRAY_H
#define TAUT_ARRAY_H

#include "taut/base.h"

#include <stdlib.h>

TAUT_BEGIN_DECLS

// Zeroed memory for `count` items, which may be none. NULL only when memory runs out.
void *taut_allocate(size_t count, size_t item_size);

void taut_free(void *memory);
void taut_free_all(void *const *all, size_t count);

#define TAUT_FREE(...)                                                                             \
    taut_free_all((void *const[]){__VA_ARGS__},                                                    \
                  sizeof((void *const[]){__VA_ARGS__}) / sizeof(void *))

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

TAUT_END_DECLS

#endif
