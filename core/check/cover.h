// Which features cover each face. A point is in a feature if it is in an odd number of its rings.
#ifndef TAUT_CHECK_COVER_H
#define TAUT_CHECK_COVER_H

#include "check/faces.h"
#include "taut/hash.h"

typedef struct {
    uint32_t count;
    uint32_t features[2]; // Two of them, if there are that many.
    uint64_t key;         // Stands for the whole set.
} face_cover;

// A set of features goes by the exclusive or of their keys.
static inline uint64_t feature_key(uint32_t feature) {
    return taut_hash_pair((uint64_t)feature + 1, 1);
}

// Returns a new array with an entry for each face number, or NULL when memory runs out.
face_cover *taut_cover_faces(const taut_faces *faces, size_t feature_count);

#endif
