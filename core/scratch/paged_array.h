// An array of any length in a fixed amount of memory. What does not fit goes to a scratch file.
#ifndef TAUT_SCRATCH_PAGED_ARRAY_H
#define TAUT_SCRATCH_PAGED_ARRAY_H

#include "scratch/scratch.h"

typedef struct {
    uint8_t *bytes;
    uint64_t number;
    bool is_dirty;
} taut_page;

typedef struct {
    const taut_scratch *scratch;
    size_t item_size;
    uint64_t count;
    taut_page *pages; // Page n can only be at n modulo `page_count`.
    size_t page_count;
    int file; // -1 until a page has had to leave.
} taut_paged_array;

// Free the array when done, after a failure too.
taut_paged_array taut_paged_array_of(const taut_scratch *scratch, size_t item_size, size_t memory);
void taut_paged_array_free(taut_paged_array *array);

// The items must exist.
taut_status taut_paged_array_get(taut_paged_array *array, uint64_t first, size_t count, void *items,
                                 taut_error *error);
taut_status taut_paged_array_set(taut_paged_array *array, uint64_t index, const void *item,
                                 taut_error *error);

taut_status taut_paged_array_append(taut_paged_array *array, const void *items, size_t count,
                                    taut_error *error);

#endif
