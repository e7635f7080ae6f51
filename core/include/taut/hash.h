// Hashes, for tables and for telling whether data has changed. They are no defence against an
// attacker.
#ifndef TAUT_HASH_H
#define TAUT_HASH_H

#include "taut/base.h"

#include <string.h>

TAUT_BEGIN_DECLS

// Mixes two words so that every bit of the result depends on both.
static inline uint64_t taut_hash_pair(uint64_t a, uint64_t b) {
    const uint64_t odd = 0xD6E8FEB86659FD93U;
    uint64_t hash = (a ^ a >> 32) * odd;
    hash = (hash ^ hash >> 32) + b;
    hash = (hash ^ hash >> 32) * odd;
    hash = (hash ^ hash >> 32) * odd;
    return hash ^ hash >> 32;
}

// Extends `print`, which starts as 0, by more bytes.
static inline uint64_t taut_fingerprint(uint64_t print, const void *bytes, size_t size) {
    for (size_t done = 0; done < size; done += sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, (const char *)bytes + done,
               size - done < sizeof word ? size - done : sizeof word);
        print = taut_hash_pair(print, word);
    }
    return taut_hash_pair(print, size);
}

TAUT_END_DECLS

#endif
