// Removing a stretch's vertices from its start onwards sweeps a fan of triangles. If no vertex from
// outside the stretch is in any of them, each of those removals passes the empty-triangle test with
// respect to all that will remain, so the stretch can become its shortcut. If not, we try its
// halves.
//
// The loop of geometry/swept.h would let more stretches go, but with the fan a simplified map is
// always one that single removals could have made. The guarantee for maps with faults rests on
// that.
#include "lod/twigs.h"

#include "geometry/swept.h"

enum {
    // A twig with more round it is left to the ranking.
    MAX_NEARBY = 512,
    MAX_NEIGHBOURS = 128,
};

// A segment, which also stands for its first vertex. That may be its last too.
typedef struct {
    uint32_t from, to;
} edge;

typedef struct {
    uint32_t count;
    edge items[MAX_NEARBY + 2 * TAUT_TWIG_EDGES + 2]; // Each generation repeats one vertex.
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

// Lists the edges of other twigs that come near this one. False if there are too many.
static bool gather(const taut_twigs *twigs, const taut_twig *twig, edges *nearby) {
    uint32_t neighbours = 0;
    nearby->count = 0;
    TAUT_EACH_NEAR (item, &twigs->index, twig->box) {
        const taut_twig *const other = &twigs->list.items[*item];
        if (other == twig || !taut_box_overlaps(other->box, twig->box))
            continue;
        add_edges(twigs->topology->points, other->stretch, twig->box, nearby);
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
// those, the ones outside this stretch are `rest`. The first `forks_owed` generations are split in
// any case.
static void prune(const taut_tree *tree, taut_stretch stretch, taut_stretch rest,
                  const edges *outer, uint32_t forks_owed) {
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
    const taut_split fork = taut_split_stretch(points, tree->ruler, stretch);
    if (!forks_owed && fork.error <= tree->tolerance && is_clear(points, stretch, box, &nearby))
        return;
    taut_tree_add(tree, &fork);
    prune(tree, fork.left, fork.right, &nearby, forks_owed - (forks_owed > 0));
    prune(tree, fork.right, fork.left, &nearby, forks_owed - (forks_owed > 0));
}

// Two stretches with the same ends must not both become straight. So a whole chain is always split,
// and so are the halves of a ring. The ranking takes out what that leaves too many.
static uint32_t forks_owed(const taut_twigs *twigs, const taut_twig *twig) {
    const uint32_t first = taut_chain_first(twigs->topology, twig->chain),
                   last = taut_chain_last(twigs->topology, twig->chain);
    const bool is_closed = taut_chain_is_closed(twigs->topology, twig->chain);
    const taut_stretch stretch = twig->stretch;
    if (stretch.before == first && stretch.after == last)
        return 1 + is_closed;
    if (!is_closed || (stretch.before != first && stretch.after != last))
        return 0;
    const taut_shortcut parent =
        twigs->shortcuts[stretch.before == first ? stretch.after : stretch.before];
    return parent.before == first && parent.after == last;
}

void taut_twig_prune(const taut_twigs *twigs, const taut_twig *twig) {
    if (twig->stretch.after - twig->stretch.before < 2)
        return;
    const taut_tree tree =
        taut_tree_of(twigs->topology, twigs->plan, twig->chain, twigs->shortcuts);
    const taut_stretch start = {twig->stretch.before, twig->stretch.before, 0};
    edges nearby;
    if (tree.tolerance > 0 && gather(twigs, twig, &nearby))
        prune(&tree, twig->stretch, start, &nearby, forks_owed(twigs, twig));
    else
        taut_tree_grow(tree, twig->stretch);
}
