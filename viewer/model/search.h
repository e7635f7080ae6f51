// Finds features by their attributes, ignoring letter case and the accents of Latin letters.
#ifndef TAUT_VIEWER_MODEL_SEARCH_H
#define TAUT_VIEWER_MODEL_SEARCH_H

#include "model/scene.h"

enum { MAX_MATCHES = 8, MAX_QUERY = 96 };

typedef struct {
    feature_ref feature;
    uint32_t field;
    uint32_t score; // Lower is better: the whole value, its start, then anywhere; then by field.
} match;

typedef struct {
    char query[MAX_QUERY];
    match matches[MAX_MATCHES]; // The best.
    size_t count, total;
} search;

// Looks through the layers that show, but for those of a tile file.
void search_run(search *s, const scene *in);

// Counts a feature with these values, if one of them matches.
void search_offer(search *s, feature_ref feature, const char *const *values, size_t count);

#endif
