// A link is a segment of the simplified map. With the stretch that it replaces it forms a loop.
//
// The map is sound while no loop winds round, or passes through, a kept vertex other than its own
// two ends, and no shortcut runs along a link. For then two links cross as often, counted with
// signs, as their stretches did: so only where those crossed, and at most once. This holds for
// links of one chain too, and it is a condition on pairs, so it can be kept up piece by piece.
#ifndef TAUT_SIMPLIFY_OPTIMAL_LINKS_H
#define TAUT_SIMPLIFY_OPTIMAL_LINKS_H

#include "base/array.h"
#include "taut/index.h"

typedef struct {
    taut_box box; // Of the stretch.
    uint32_t from, to;
    uint32_t owner; // A chain or a window, as the list's maker chooses.
} taut_link;

// All zeros is empty. The functions that fill it yield false when memory runs out.
typedef struct {
    TAUT_ARRAY(taut_link) list;
    taut_index index;
} taut_links;

static inline taut_link taut_link_of(const taut_point *points, uint32_t from, uint32_t to) {
    return (taut_link){taut_box_of(points + from, to - from + 1), from, to, TAUT_NONE};
}

static inline bool taut_link_is_shortcut(const taut_link *link) {
    return link->to - link->from > 1;
}

// Adds the links between the kept vertices from `first` to `last`. Those two count as kept.
bool taut_links_add(taut_links *links, const taut_point *points, const bool *kept, uint32_t first,
                    uint32_t last, uint32_t owner);
bool taut_links_index(taut_links *links, int32_t threads);
bool taut_links_overlap(const taut_links *links, taut_box box);

// Leaves them empty.
void taut_links_free(taut_links *links);

// Whether the link's loop winds round or passes through `p`, which is not at one of its ends.
bool taut_link_covers(const taut_point *points, const taut_link *link, taut_point p);

// Whether one of the two is a shortcut with both its ends on the other. This is how a ring keeps
// three corners, and how only one of two chains between the same junctions becomes straight.
bool taut_links_run_together(const taut_point *points, const taut_link *a, const taut_link *b);

// Whether a sound map cannot have both.
bool taut_links_conflict(const taut_point *points, const taut_link *a, const taut_link *b);

#endif
