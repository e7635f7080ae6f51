// Hashing with one table for each thread, which owns a share of the hash values. Each meets its
// points in order, so the first occurrence wins however many threads there are.
#include "topology/positions.h"

#include "base/array.h"
#include "taut/box.h"
#include "taut/hash.h"

#include <string.h>

enum { BATCH = 256 }; // Slots are fetched this far ahead, since nearly each is a cache miss.

typedef struct {
    uint32_t hash, point_after; // The point's index plus one; 0 in a free slot.
} slot;

static uint32_t hash_of(taut_point p) {
    uint64_t bits[2];
    memcpy(bits, &p, sizeof bits);
    return (uint32_t)taut_hash_pair(bits[0], bits[1]);
}

// The low bits choose the share, and the high bits the slot.
static uint32_t share_of(uint32_t hash, uint32_t shares) {
    return (hash & 255) * shares >> 8;
}

static size_t home_of(uint32_t hash, size_t size) {
    return (size_t)((uint64_t)hash * size >> 32);
}

static uint32_t find_or_add(slot *table, size_t size, const taut_point *points, slot wanted) {
    size_t at = home_of(wanted.hash, size);
    for (; table[at].point_after; at = at + 1 < size ? at + 1 : 0)
        if (table[at].hash == wanted.hash &&
            taut_point_equal(points[table[at].point_after - 1], points[wanted.point_after - 1]))
            return table[at].point_after - 1;
    table[at] = wanted;
    return wanted.point_after - 1;
}

static bool match_share(const taut_point *points, const uint32_t *hashes, uint32_t count,
                        uint32_t share, uint32_t shares, uint32_t *first) {
    size_t owned = 0;
    for (uint32_t i = 0; i < count; i++)
        owned += share_of(hashes[i], shares) == share;
    const size_t size = owned + owned / 2 + 1;
    slot *const table = taut_allocate(size, sizeof *table);
    if (!table)
        return false;
    for (uint32_t next = 0; next < count;) {
        slot batch[BATCH];
        uint32_t filled = 0;
        for (; filled < BATCH && next < count; next++) {
            batch[filled] = (slot){hashes[next], next + 1};
            filled += share_of(hashes[next], shares) == share;
        }
        for (uint32_t i = 0; i < filled; i++)
            __builtin_prefetch(&table[home_of(batch[i].hash, size)], 1);
        // Most points are their own first, and writing that would fight over cache lines.
        for (uint32_t i = 0; i < filled; i++) {
            const uint32_t found = find_or_add(table, size, points, batch[i]);
            if (found != batch[i].point_after - 1)
                first[batch[i].point_after - 1] = found;
        }
    }
    taut_free(table);
    return true;
}

uint32_t *taut_first_occurrences(const taut_point *points, uint32_t count, int32_t threads) {
    uint32_t *const first = taut_allocate(count, sizeof *first);
    uint32_t *const hashes = taut_allocate(count, sizeof *hashes);
    const int32_t shares = count < 65536 ? 1 : threads;
    bool ok = first && hashes;
    if (ok) {
#pragma omp parallel for num_threads(shares)
        for (uint32_t i = 0; i < count; i++) {
            hashes[i] = hash_of(points[i]);
            first[i] = i;
        }
#pragma omp parallel for num_threads(shares) reduction(&& : ok)
        for (uint32_t share = 0; share < (uint32_t)shares; share++)
            ok = ok && match_share(points, hashes, count, share, (uint32_t)shares, first);
    }
    taut_free(hashes);
    if (ok)
        return first;
    taut_free(first);
    return NULL;
}
