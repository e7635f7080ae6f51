// The homotopy tests of section 6.3 of Deleuran's thesis. Only obstacles in a stretch's box count.
// An x-monotone stretch is homotopic to its shortcut when each obstacle is on the same side of
// both, which takes a binary search apiece. Any other is traced, and must cancel against its
// shortcut. That is stricter than the test of geometry/swept.h: a loop can wind round no obstacle
// and still be tangled with two.
#include "simplify/optimal/obstacles.h"

enum { SEARCH_STEPS = 4, SORT_STEPS = 16 }; // The work counted for one obstacle.

bool taut_obstacles_start(taut_obstacles *obstacles, const taut_simplify_plan *plan) {
    const taut_topology *const topology = plan->topology;
    *obstacles = (taut_obstacles){.topology = topology};
    return taut_index_build(&obstacles->free_points,
                            taut_point_items(topology->points + topology->chain_vertex_count),
                            topology->point_count - topology->chain_vertex_count, plan->threads);
}

bool taut_obstacles_update(taut_obstacles *obstacles, const bool *kept, int32_t threads) {
    const taut_topology *const topology = obstacles->topology;
    taut_links_free(&obstacles->links);
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        if (!taut_links_add(&obstacles->links, topology->points, kept,
                            taut_chain_first(topology, chain), taut_chain_last(topology, chain),
                            chain))
            return false;
    return taut_links_index(&obstacles->links, threads);
}

void taut_obstacles_free(taut_obstacles *obstacles) {
    taut_index_free(&obstacles->free_points);
    taut_links_free(&obstacles->links);
}

typedef struct {
    taut_probe *probe;
    const taut_link *link;
    const taut_point *path; // The stretch.
    uint32_t last;          // Of the path.
    int32_t direction;      // How each vertex compares with the one before, or 0 if that varies.
} trial;

static int32_t direction_of(const taut_point *path, uint32_t last) {
    const int32_t direction = taut_point_compare(path[1], path[0]);
    for (uint32_t i = 1; i < last; i++)
        if (taut_point_compare(path[i + 1], path[i]) != direction)
            return 0;
    return direction;
}

static bool stays_on_its_side(const trial *t, taut_point p) {
    uint32_t low = 0, high = t->last;
    if (taut_point_compare(p, t->path[low]) == taut_point_compare(p, t->path[high]))
        return true;
    while (high - low > 1) {
        const uint32_t middle = low + (high - low) / 2;
        *(taut_point_compare(p, t->path[middle]) == t->direction ? &low : &high) = middle;
    }
    return taut_orient(t->path[low], t->path[high], p) *
               taut_orient(t->path[0], t->path[t->last], p) >
           0;
}

// False if the obstacle is already known to be in the way.
static bool admit(const trial *t, taut_point p) {
    if (!taut_box_holds(t->link->box, p) || t->last < 2 || taut_point_equal(p, t->path[0]) ||
        taut_point_equal(p, t->path[t->last]))
        return true;
    t->probe->work -= t->direction ? SEARCH_STEPS : SORT_STEPS;
    if (t->direction)
        return stays_on_its_side(t, p);
    t->probe->out_of_memory |= !TAUT_PUSH(t->probe->sequence.obstacles, p);
    return !t->probe->out_of_memory;
}

static bool stays(const taut_probe *probe, const taut_link *link) {
    return link->to <= probe->first || link->from >= probe->last;
}

static bool admit_links(const trial *t) {
    const taut_links *const links = &t->probe->obstacles->links;
    const taut_point *const points = t->probe->obstacles->topology->points;
    TAUT_EACH_NEAR (item, &links->index, t->link->box) {
        const taut_link *const other = &links->list.items[*item];
        if (--t->probe->work < 0)
            return false;
        if (stays(t->probe, other) && taut_box_overlaps(other->box, t->link->box) &&
            (!admit(t, points[other->from]) || !admit(t, points[other->to]) ||
             taut_links_run_together(points, t->link, other)))
            return false;
    }
    return admit(t, points[t->probe->first]) && admit(t, points[t->probe->last]);
}

static bool admit_free_points(const trial *t) {
    const taut_obstacles *const obstacles = t->probe->obstacles;
    const taut_point *const points =
        obstacles->topology->points + obstacles->topology->chain_vertex_count;
    TAUT_EACH_NEAR (item, &obstacles->free_points, t->link->box)
        if (--t->probe->work < 0 || !admit(t, points[*item]))
            return false;
    return true;
}

bool taut_probe_link(taut_probe *probe, const taut_link *link) {
    const taut_point *const path = probe->obstacles->topology->points + link->from;
    const uint32_t last = link->to - link->from;
    const trial t = {probe, link, path, last, direction_of(path, last)};
    taut_sequence *const sequence = &probe->sequence;
    sequence->obstacles.count = sequence->crossings = 0;
    if (taut_point_equal(path[0], path[last]) || !admit_links(&t) || !admit_free_points(&t))
        return false;
    if (!sequence->obstacles.count)
        return true;
    taut_sequence_start(sequence);
    probe->out_of_memory |= !taut_sequence_trace(sequence, path, last + 1) ||
                            !taut_sequence_trace_segment(sequence, path[last], path[0]);
    probe->work -= (int64_t)sequence->crossings + last;
    return !probe->out_of_memory && !sequence->symbols.count;
}

bool taut_probe_vertex(taut_probe *probe, uint32_t vertex) {
    const taut_links *const links = &probe->obstacles->links;
    const taut_point *const points = probe->obstacles->topology->points, p = points[vertex];
    TAUT_EACH_NEAR (item, &links->index, taut_box_at(p)) {
        const taut_link *const other = &links->list.items[*item];
        const bool is_near = stays(probe, other) && taut_box_holds(other->box, p);
        probe->work -= is_near ? other->to - other->from : 1;
        if (probe->work < 0 || (is_near && taut_link_covers(points, other, p)))
            return false;
    }
    return true;
}
