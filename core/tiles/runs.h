// Stretches of the features' parts. A vertex is named by its part and its index in that, as the
// part went in, so stretches from any blocks and tiers fall into place.
#ifndef TAUT_TILES_RUNS_H
#define TAUT_TILES_RUNS_H

#include "base/array.h"
#include "taut/map.h"
#include "tiles/grid.h"

enum {
    TAUT_RUN_DETAIL = TAUT_PART_HOLE + 1, // In a block: vertices that go between others.
    TAUT_RUN_DOT,                         // While building: one that stands for small parts.
};

typedef struct {
    uint64_t part;    // Counted through all layers.
    uint64_t feature; // In its layer.
    uint32_t last;    // The part's last index.
    uint32_t offset;  // Of its first point among the feature's.
    uint32_t shell;   // For a hole, how many parts back its shell is.
    uint32_t level;   // For a contour, its place in the list of levels.
    float extent;     // While building: no less than the diagonal of its box.
    uint16_t layer;
    uint8_t kind; // A taut_part_kind, or one of those above.
    uint8_t is_depression;
} taut_part_facts;

typedef struct {
    taut_part_facts facts;
    uint32_t first, count; // Vertices.
} taut_run;

// All zeros is empty.
typedef struct {
    TAUT_ARRAY(taut_run) runs;
    TAUT_ARRAY(taut_point) points;
    taut_indices indices;
} taut_runs;

void taut_runs_free(taut_runs *all);

// These are false when memory runs out. The first starts a run, and the second adds to the last.
bool taut_runs_start(taut_runs *all, const taut_part_facts *facts);
bool taut_runs_extend(taut_runs *all, const taut_point *points, const uint32_t *indices,
                      size_t count);

// Adds some of the vertices of `source` as a run.
bool taut_runs_copy(taut_runs *all, const taut_part_facts *facts, const taut_runs *source,
                    uint32_t first, uint32_t count);

static inline taut_slice taut_whole_run(const taut_runs *all, uint32_t run) {
    return (taut_slice){0, run, all->runs.items[run].first, all->runs.items[run].count};
}

#endif
