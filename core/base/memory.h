// The allocator, which counts what it hands out and enforces a cap on that.
//
// A cap covers the thread that begins it, until that thread ends it. An allocation that would
// exceed it fails as if the system had no more memory, so a cap can stop work but never change its
// result. These blocks are malloc's: plain free works, but leaves them counted against the cap.
#ifndef TAUT_BASE_MEMORY_H
#define TAUT_BASE_MEMORY_H

#include "taut/array.h"

// As taut_allocate but not zeroed, for arrays that are filled at once.
void *taut_allocate_raw(size_t count, size_t item_size);

// As realloc, but a size of 0 frees nothing.
void *taut_reallocate(void *memory, size_t size);

typedef struct taut_memory_cap {
    size_t limit, used;
    bool has_refused;
    struct taut_memory_cap *outer; // Which is suspended meanwhile.
} taut_memory_cap;

void taut_cap_begin(taut_memory_cap *cap, size_t limit);

// Passes `status` on. If the cap caused it, the message says so.
taut_status taut_cap_end(const taut_memory_cap *cap, taut_status status, taut_error *error);

// Counts memory that this allocator does not see, until the cap ends. False if it does not fit.
bool taut_cap_charge(size_t bytes);

#endif
