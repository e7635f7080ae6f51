// The spatial index: a packed R-tree over items in Hilbert order (Kamel and Faloutsos, 1993).
// It holds only item numbers and the boxes of its nodes; the caller tests the items themselves.
#ifndef TAUT_INDEX_H
#define TAUT_INDEX_H

#include "taut/box.h"

TAUT_BEGIN_DECLS

// The members of the index and of a search are here for speed, and may change.

enum {
    TAUT_INDEX_LEAF = 8, // Items in a leaf.
    TAUT_INDEX_FAN = 4,  // Children of other nodes.
    TAUT_INDEX_MAX_DEPTH = 16,
};

// An array of structs that start with a taut_point, or with a taut_box.
typedef struct taut_items {
    const void *first;
    size_t stride;
    bool are_points;
} taut_items;

static inline taut_items taut_point_items(const taut_point *points) {
    return (taut_items){points, sizeof *points, true};
}

static inline taut_items taut_box_items(const void *first, size_t stride) {
    return (taut_items){first, stride, false};
}

static inline taut_box taut_item_box(taut_items items, uint32_t item) {
    const void *const at = (const char *)items.first + item * items.stride;
    return items.are_points ? taut_box_at(*(const taut_point *)at) : *(const taut_box *)at;
}

typedef struct taut_index {
    uint32_t *order; // Item numbers, leaf after leaf.
    uint32_t count;
    uint32_t depth;
    uint32_t height_start[TAUT_INDEX_MAX_DEPTH]; // Into `boxes`. The leaves have height 0.
    taut_box *boxes;
} taut_index;

// False when memory runs out. Free the index either way.
bool taut_index_build(taut_index *index, taut_items items, uint32_t count, int32_t threads);
void taut_index_free(taut_index *index);

// Brings the boxes up to date after the caller has dropped items from `order` and lowered `count`.
void taut_index_repack(taut_index *index, taut_items items, int32_t threads);

typedef struct taut_index_node {
    uint32_t height, position;
} taut_index_node;

// A search for the nodes that overlap `box`.
typedef struct taut_search {
    const taut_index *index;
    taut_box box;
    uint32_t pending;
    taut_index_node stack[TAUT_INDEX_MAX_DEPTH * TAUT_INDEX_FAN];
} taut_search;

// The item numbers from `first` up to `end`.
typedef struct taut_item_run {
    const uint32_t *first, *end;
} taut_item_run;

static inline taut_box taut_index_box(const taut_index *index, taut_index_node node) {
    return index->boxes[index->height_start[node.height] + node.position];
}

// All the items below a node.
static inline taut_item_run taut_index_items(const taut_index *index, taut_index_node node) {
    const size_t size = (size_t)TAUT_INDEX_LEAF << 2 * node.height, first = node.position * size;
    return (taut_item_run){index->order + first,
                           index->order +
                               (first + size < index->count ? first + size : index->count)};
}

static inline void taut_search_start(taut_search *search, const taut_index *index, taut_box box) {
    search->index = index;
    search->box = box;
    search->stack[0] = (taut_index_node){index->depth - 1, 0};
    search->pending =
        index->count && taut_box_overlaps(taut_index_box(index, search->stack[0]), box);
}

// Gives the next node. The search goes below it only if the caller enters it.
static inline bool taut_search_next(taut_search *search, taut_index_node *node) {
    if (!search->pending)
        return false;
    *node = search->stack[--search->pending];
    return true;
}

// `node` must not be a leaf.
static inline void taut_search_enter(taut_search *search, taut_index_node node) {
    const uint32_t height = node.height - 1, first = node.position * TAUT_INDEX_FAN;
    const taut_box *const boxes =
        search->index->boxes + search->index->height_start[height] + first;
    uint32_t pending = search->pending;
    for (uint32_t i = TAUT_INDEX_FAN; i-- > 0;) {
        search->stack[pending] = (taut_index_node){height, first + i};
        pending += taut_box_overlaps(boxes[i], search->box);
    }
    search->pending = pending;
}

// Enters every node, and gives the items of the next leaf.
static inline bool taut_search_next_leaf(taut_search *search, taut_item_run *run) {
    taut_index_node node;
    while (taut_search_next(search, &node)) {
        if (node.height == 0) {
            *run = taut_index_items(search->index, node);
            return true;
        }
        taut_search_enter(search, node);
    }
    return false;
}

// Runs the next statement with `item` pointing at the number of each item in the leaves that
// overlap the box. The item itself may not. These are nested loops, so `break` does not leave them.
#define TAUT_EACH_NEAR(item, index, box)                                                           \
    for (taut_search item##_search,                                                                \
         *item##_once = (taut_search_start(&item##_search, index, box), &item##_search);           \
         item##_once; item##_once = NULL)                                                          \
        for (taut_item_run item##_run; taut_search_next_leaf(&item##_search, &item##_run);)        \
            for (const uint32_t *item = item##_run.first; item < item##_run.end; item++)

TAUT_END_DECLS

#endif
