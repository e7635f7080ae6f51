// Where contours cross the edges of a grid or a TIN, and how those crossings link up into lines.
//
// A sample's band is the number of levels that it is above. One that equals a level is above it
// only if it has a higher neighbour, or is a corner of a cell that is nowhere lower. So a summit or
// a ridge that only touches a level makes no ring, which would have no area.
#ifndef TAUT_CONTOUR_CROSSINGS_H
#define TAUT_CONTOUR_CROSSINGS_H

#include "contour/chunk.h"

typedef struct {
    taut_point point;
    uint32_t approach; // As a fragment's, but counted in crossings.
    uint32_t port;     // TAUT_NONE unless its line goes on in the next chunk.
    uint32_t level;
    uint8_t is_uphill, quarters;
} taut_crossing;

// In the order in which the paths of taut_chunk cross them.
typedef struct {
    taut_crossing *items;
    uint32_t *next, *previous; // Along its line, or TAUT_NONE. Apart, to stay in the cache.
    uint32_t count;
} taut_crossings;

// Makes room for `count`. Free them whatever this returns.
taut_status taut_crossings_reserve(const taut_contour_plan *plan, uint64_t count,
                                   taut_crossings *all, taut_error *error);
void taut_crossings_free(taut_crossings *all);

typedef struct {
    float height;
    uint32_t band;
} taut_sample;

static inline uint32_t taut_crossings_between(uint32_t band, uint32_t other) {
    return band > other ? band - other : other - band;
}

// Which of an edge's crossings, counted from its start, is at a level.
static inline uint32_t taut_crossing_at(uint32_t start_band, uint32_t level) {
    return level >= start_band ? level - start_band : start_band - 1 - level;
}

// Whether the nudge leaves room for this many on an edge.
taut_status taut_check_crossings(const taut_contour_plan *plan, uint32_t count, taut_point near,
                                 taut_error *error);

// Appends the next of an edge's crossings, and leaves its point to the caller. `share` is how far
// along the edge it is, and starts as 0. `approach` moves past it.
static inline taut_crossing *taut_cross_edge(const taut_contour_plan *plan, taut_crossings *all,
                                             taut_sample from, taut_sample to, uint32_t index,
                                             double *share, uint32_t *approach) {
    const bool is_uphill = to.band > from.band;
    const uint32_t level = is_uphill ? from.band + index : from.band - 1 - index,
                   left = taut_crossings_between(from.band, to.band) - index;
    const double exact = from.height == to.height
                             ? is_uphill
                             : ((double)plan->levels.steps[level + 1] - from.height) /
                                   ((double)to.height - from.height);
    *share = taut_clamp(exact, *share + plan->nudge, 1 - left * plan->nudge);
    taut_crossing *const crossing = &all->items[all->count];
    *crossing = (taut_crossing){
        .approach = *approach, .port = TAUT_NONE, .level = level, .is_uphill = is_uphill};
    *approach = 2 * all->count++ + is_uphill;
    return crossing;
}

static inline void taut_link_crossings(const taut_crossings *all, uint32_t from, uint32_t to) {
    all->next[from] = to;
    all->previous[to] = from;
}

// Makes the fragments, and recounts the chunk's `row_ends` in them. Uses up the crossings. False
// when memory runs out.
bool taut_collect_fragments(const taut_crossings *all, taut_chunk *chunk);

#endif
