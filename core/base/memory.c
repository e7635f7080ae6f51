#define _DEFAULT_SOURCE // NOLINT: for madvise.
#include "base/memory.h"

#include "base/cancel.h"
#include "taut/error.h"

#include <sys/mman.h>
#ifdef __APPLE__
#include <malloc/malloc.h>
#define malloc_usable_size malloc_size
#else
#include <malloc.h>
#endif

// It points into the stack of the call that began the cap. So nothing is shared between threads,
// and nothing is left once that call returns.
static _Thread_local taut_memory_cap *current;

void taut_cap_begin(taut_memory_cap *cap, size_t limit) {
    *cap = (taut_memory_cap){limit, .outer = current};
    current = cap;
}

taut_status taut_cap_end(const taut_memory_cap *cap, taut_status status, taut_error *error) {
    current = cap->outer;
    if (status != TAUT_ERROR_MEMORY || !cap->has_refused)
        return status;
    return TAUT_FAIL(error, status,
                     "a step of this job does not fit in the memory allowed; raise `memory`, "
                     "perhaps to twice as much");
}

// Each long step starts by taking large blocks, so that is a good place for a cancelled job to
// stop.
static bool fits(size_t bytes) {
    enum { LARGE_BLOCK = 1 << 16 };
    if (bytes >= LARGE_BLOCK && taut_is_cancelled())
        return false;
    const size_t left = !current                         ? SIZE_MAX
                        : current->used < current->limit ? current->limit - current->used
                                                         : 0;
    if (bytes > left)
        current->has_refused = true;
    return bytes <= left;
}

bool taut_cap_charge(size_t bytes) {
    if (!fits(bytes))
        return false;
    if (current)
        current->used += bytes;
    return true;
}

static size_t counted_size(void *memory) {
    return current && memory ? malloc_usable_size(memory) : 0;
}

// What is released may be older than the cap.
static void *count_change(size_t released, void *taken) {
    if (current)
        current->used =
            (current->used > released ? current->used - released : 0) + counted_size(taken);
    return taken;
}

// Large arrays are filled once and then read at random. With huge pages both are much quicker.
static void *prefer_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t page = 4096, offset = (uintptr_t)memory % page;
    if (memory && size >= 1024 * page)
        madvise((char *)memory - offset, size + offset, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return memory;
}

static bool fits_items(size_t count, size_t item_size) {
    size_t size;
    return !__builtin_mul_overflow(count, item_size, &size) && fits(size);
}

void *taut_allocate(size_t count, size_t item_size) {
    void *const memory = fits_items(count, item_size) ? calloc(count ? count : 1, item_size) : NULL;
    return count_change(0, prefer_huge_pages(memory, count * item_size));
}

void *taut_allocate_raw(size_t count, size_t item_size) {
    return fits_items(count, item_size) ? count_change(0, malloc(count ? count * item_size : 1))
                                        : NULL;
}

void *taut_reallocate(void *memory, size_t size) {
    const size_t old_size = counted_size(memory);
    void *const moved =
        size <= old_size || fits(size - old_size) ? realloc(memory, size ? size : 1) : NULL;
    return moved ? count_change(old_size, prefer_huge_pages(moved, size)) : NULL;
}

void taut_free(void *memory) {
    count_change(counted_size(memory), NULL);
    free(memory);
}

void taut_free_all(void *const *all, size_t count) {
    for (size_t i = 0; i < count; i++)
        taut_free(all[i]);
}
