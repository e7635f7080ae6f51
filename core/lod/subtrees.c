// Removing a stretch's vertices from its start onwards sweeps a fan of triangles. If no vertex from
// outside the stretch is in any of them, each of those removals passes the empty-triangle test with
// respect to all that will remain, so the stretch can become its shortcut. If not, we try its
// halves.
//
// The loop of geometry/swept.h would let more stretches go, but with the fan a simplified map is
// always one that single removals could have made. The guarantee for maps with faults rests on
// that.
#include "lod/subtrees.h"

#include "geometry/swept.h"

enum {
    // A subtree with more edges or subtrees than these near it is left to the ranking.
    MAX_NEARBY = 512,
    MAX_NEIGHBOURS = 128,
};

// An obstacle: the vertex `from`, and the segment from it to `to`, which may be the same vertex.
typedef struct {
    uint32_t from, to;
} edge;

typedef struct {
    uint32_t count;
    edge items[MAX_NEARBY + 2 * TAUT_SUBTREE_EDGES + 2]; // Each generation repeats one vertex.
} edges;

static taut_box box_of_edge(const taut_point *points, edge e) {
    return taut_box_add(taut_box_at(points[e.from]), points[e.to]);
}

static void add_edges(const taut_point *points, taut_stretch stretch, taut_box box, edges *nearby) {
    uint32_t count = nearby->count;
    for (uint32_t vertex = stretch.before; vertex <= stretch.after; vertex++) {
        const edge e = nearby->items[count] = (edge){vertex, vertex + (vertex < stretch.after)};
        if (taut_box_overlaps(box_of_edge(points, e), box))
            count++;
    }
    nearby->count = count;
}

// Lists the edges of other subtrees that come near this one. False if there are too many.
static bool gather(const taut_subtrees *subtrees, const taut_subtree *subtree, edges *nearby) {
    uint32_t neighbours = 0;
    nearby->count = 0;
    TAUT_EACH_NEAR (item, &subtrees->index, subtree->box) {
        const taut_subtree *const other = &subtrees->list.items[*item];
        if (other == subtree || !taut_box_overlaps(other->box, subtree->box))
            continue;
        add_edges(subtrees->topology->points, other->stretch, subtree->box, nearby);
        if (nearby->count > MAX_NEARBY || ++neighbours > MAX_NEIGHBOURS)
            return false;
    }
    return true;
}

// Whether `p`, which is not at the apex, is in a triangle (apex, k, k + 1) for k from 1 to `count`.
// Only one whose far side reaches the line through `p` can hold it.
static bool fan_holds(const taut_point *apex, uint32_t count, taut_point p) {
    int32_t side = taut_orient(*apex, p, apex[1]);
    for (uint32_t k = 1; k <= count; k++) {
        const int32_t next_side = taut_orient(*apex, p, apex[k + 1]);
        if (side * next_side <= 0) {
            const taut_triangle triangle = taut_triangle_of(*apex, apex[k], apex[k + 1]);
            if (taut_triangle_holds(&triangle, p))
                return true;
        }
        side = next_side;
    }
    return false;
}

// The stretch's end is a corner of the last triangle, and an obstacle to the others.
static bool is_clear(const taut_point *points, taut_stretch stretch, taut_box box,
                     const edges *nearby) {
    const taut_point *const apex = points + stretch.before, end = points[stretch.after];
    const uint32_t triangles = stretch.after - stretch.before - 1;
    for (const edge *e = nearby->items; e < nearby->items + nearby->count; e++) {
        const taut_point p = points[e->from];
        if (taut_box_holds(box, p) && !taut_point_equal(p, *apex) && !taut_point_equal(p, end) &&
            fan_holds(apex, triangles, p))
            return false;
        if (taut_runs_along(*apex, end, p, points[e->to]))
            return false;
    }
    return !fan_holds(apex, triangles - 1, end);
}

// `outer` has the edges near a stretch that includes this one, but not that stretch's own. Of
// those, the ones outside this stretch are `rest`. The first `splits_owed` generations are split in
// any case.
static void prune(const taut_tree *tree, taut_stretch stretch, taut_stretch rest,
                  const edges *outer, uint32_t splits_owed) {
    const taut_point *const points = tree->points;
    if (stretch.after - stretch.before < 2)
        return;
    const taut_box box = taut_box_of(points + stretch.before, stretch.after - stretch.before + 1);
    edges nearby;
    uint32_t count = 0;
    for (uint32_t i = 0; i < outer->count; i++) {
        nearby.items[count] = outer->items[i];
        if (taut_box_overlaps(box_of_edge(points, outer->items[i]), box))
            count++;
    }
    nearby.count = count;
    add_edges(points, rest, box, &nearby);
    const taut_split split = taut_split_stretch(points, tree->metric, stretch);
    if (!splits_owed && split.error <= tree->tolerance && is_clear(points, stretch, box, &nearby))
        return;
    taut_tree_add(tree, &split);
    prune(tree, split.left, split.right, &nearby, splits_owed - (splits_owed > 0));
    prune(tree, split.right, split.left, &nearby, splits_owed - (splits_owed > 0));
}

// Two stretches with the same ends must not both become straight. So a whole chain is always split,
// and so are the halves of a ring. The ranking takes out what that leaves too many.
static uint32_t splits_owed(const taut_subtrees *subtrees, const taut_subtree *subtree) {
    const uint32_t first = taut_chain_first(subtrees->topology, subtree->chain),
                   last = taut_chain_last(subtrees->topology, subtree->chain);
    const bool is_closed = taut_chain_is_closed(subtrees->topology, subtree->chain);
    const taut_stretch stretch = subtree->stretch;
    if (stretch.before == first && stretch.after == last)
        return 1 + is_closed;
    if (!is_closed || (stretch.before != first && stretch.after != last))
        return 0;
    const taut_shortcut parent =
        subtrees->shortcuts[stretch.before == first ? stretch.after : stretch.before];
    return parent.before == first && parent.after == last;
}

void taut_subtree_prune(const taut_subtrees *subtrees, const taut_subtree *subtree) {
    if (subtree->stretch.after - subtree->stretch.before < 2)
        return;
    const taut_tree tree =
        taut_tree_of(subtrees->topology, subtrees->plan, subtree->chain, subtrees->shortcuts);
    const taut_stretch start = {subtree->stretch.before, subtree->stretch.before, 0};
    edges nearby;
    if (tree.tolerance > 0 && gather(subtrees, subtree, &nearby))
        prune(&tree, subtree->stretch, start, &nearby, splits_owed(subtrees, subtree));
    else
        taut_tree_grow(tree, subtree->stretch);
}
