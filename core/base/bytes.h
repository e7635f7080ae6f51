// Laying out binary records, whatever the machine's byte order.
#ifndef TAUT_BASE_BYTES_H
#define TAUT_BASE_BYTES_H

#include "base/array.h"
#include "taut/base.h"

#include <string.h>

// All zeros is empty; free `items` when done. Once memory has run out, nothing more is stored, so
// one test of `failed` serves a whole record.
typedef struct {
    uint8_t *items;
    size_t count, capacity;
    bool failed;
} taut_bytes;

// Appends `size` bytes, or as many zeros if `source` is NULL.
static inline void taut_bytes_add(taut_bytes *bytes, const void *source, size_t size) {
    bytes->failed = bytes->failed || !TAUT_RESERVE(*bytes, size);
    if (bytes->failed || !size || !bytes->items)
        return;
    if (source)
        memcpy(bytes->items + bytes->count, source, size);
    else
        memset(bytes->items + bytes->count, 0, size);
    bytes->count += size;
}

// Lays out the `size` least bytes of an integer, least first.
static inline void taut_store_integer(uint8_t *at, uint64_t value, size_t size) {
    const uint8_t all[] = {(uint8_t)value,         (uint8_t)(value >> 8),  (uint8_t)(value >> 16),
                           (uint8_t)(value >> 24), (uint8_t)(value >> 32), (uint8_t)(value >> 40),
                           (uint8_t)(value >> 48), (uint8_t)(value >> 56)};
    memcpy(at, all, size);
}

static inline void taut_store_double(uint8_t *at, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    taut_store_integer(at, bits, sizeof bits);
}

// Overwrites `size` bytes with an integer, least byte first.
static inline void taut_bytes_set(taut_bytes *bytes, size_t at, uint64_t value, size_t size) {
    if (!bytes->failed && bytes->items)
        taut_store_integer(bytes->items + at, value, size);
}

static inline void taut_bytes_add_integer(taut_bytes *bytes, uint64_t value, size_t size) {
    uint8_t stored[sizeof value];
    taut_store_integer(stored, value, sizeof stored);
    taut_bytes_add(bytes, stored, size);
}

// Most significant byte first.
static inline void taut_bytes_add_big_endian(taut_bytes *bytes, uint64_t value, size_t size) {
    uint8_t stored[sizeof value];
    for (size_t i = 0; i < size; i++)
        stored[i] = (uint8_t)(value >> 8 * (size - 1 - i));
    taut_bytes_add(bytes, stored, size);
}

static inline void taut_bytes_add_double(taut_bytes *bytes, double value) {
    uint8_t stored[sizeof value];
    taut_store_double(stored, value);
    taut_bytes_add(bytes, stored, sizeof stored);
}

static inline void taut_bytes_add_points(taut_bytes *bytes, const taut_point *points,
                                         size_t count) {
    const size_t size = 2 * sizeof(double) * count;
    bytes->failed = bytes->failed || !TAUT_RESERVE(*bytes, size);
    if (bytes->failed || !bytes->items)
        return;
    uint8_t *at = bytes->items + bytes->count;
    for (size_t i = 0; i < count; i++, at += 2 * sizeof(double)) {
        taut_store_double(at, points[i].x);
        taut_store_double(at + sizeof(double), points[i].y);
    }
    bytes->count += size;
}

#endif
