#include "base/array.h"

void *taut_array_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    size_t wanted = *capacity < 8 ? 16 : 2 * *capacity;
    if (wanted < needed)
        wanted = needed;
    if (wanted > PTRDIFF_MAX / item_size)
        return items;
    void *const grown = taut_reallocate(items, wanted * item_size);
    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}

void taut_sort(void *items, size_t count, size_t item_size,
               int (*compare)(const void *, const void *)) {
    if (count > 1)
        qsort(items, count, item_size, compare);
}

static int ascending(const void *left, const void *right) {
    const uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

void taut_indices_sort(taut_indices *indices) {
    TAUT_SORT(*indices, ascending);
}

static int ascending_doubles(const void *left, const void *right) {
    const double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

void taut_doubles_sort(double *items, size_t count) {
    taut_sort(items, count, sizeof *items, ascending_doubles);
}

size_t taut_lower_bound(const uint32_t *items, size_t count, uint32_t value) {
    size_t low = 0, high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (items[middle] < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
