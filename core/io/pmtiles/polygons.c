#include "io/pmtiles/polygons.h"

#include "geometry/rings.h"

#include <string.h>

struct taut_edge_state {
    bool is_used;
    // For the first edge from a node: 1 more than where the node is in the trail, or 0.
    uint32_t place;
};

void taut_polygons_free(taut_polygons *p) {
    TAUT_FREE(p->rings.items, p->nodes.items, p->edges.items, p->states.items, p->trail.items,
              p->starts.items, p->shells.items, p->points.items);
}

static uint64_t edge_of(taut_node from, taut_node to) {
    return (uint64_t)from << 32 | to;
}

static taut_node tail_of(uint64_t edge) {
    return (taut_node)(edge >> 32);
}

static taut_node head_of(uint64_t edge) {
    return (taut_node)edge;
}

int64_t taut_nodes_area(const taut_node *nodes, size_t count) {
    int64_t twice = 0;
    for (size_t i = 0, last = count - 1; i < count; last = i++)
        twice += (int64_t)taut_node_x(nodes[last]) * taut_node_y(nodes[i]) -
                 (int64_t)taut_node_y(nodes[last]) * taut_node_x(nodes[i]);
    return twice;
}

bool taut_polygons_add(taut_polygons *p, const taut_indices *route, bool reversed) {
    if (!TAUT_RESERVE(p->edges, route->count))
        return false;
    for (size_t i = 1; i < route->count; i++)
        p->edges.items[p->edges.count++] = reversed ? edge_of(route->items[i], route->items[i - 1])
                                                    : edge_of(route->items[i - 1], route->items[i]);
    return true;
}

static int by_value(const void *left, const void *right) {
    const uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return (a > b) - (a < b);
}

// The first edge that is not below `edge`. There must be edges.
static size_t find(const taut_polygons *p, uint64_t edge) {
    size_t low = 0;
    for (size_t size = p->edges.count; size > 1; size -= size / 2)
        low += p->edges.items[low + size / 2] < edge ? size / 2 : 0;
    return low + (p->edges.items[low] < edge);
}

static void cancel_opposites(taut_polygons *p) {
    struct taut_edge_state *const states = p->states.items;
    for (size_t i = 0; i < p->edges.count; i++) {
        const uint64_t edge = p->edges.items[i], back = edge_of(head_of(edge), tail_of(edge));
        if (back < edge)
            continue;
        for (size_t j = find(p, back); j < p->edges.count && p->edges.items[j] == back; j++)
            if (!states[j].is_used) {
                states[i].is_used = states[j].is_used = true;
                break;
            }
    }
}

// Grows with the angle from the way back round to `next`, swept through the inside.
static double opening(taut_node last, taut_node node, taut_node next) {
    const int32_t ax = taut_node_x(last) - taut_node_x(node),
                  ay = taut_node_y(last) - taut_node_y(node),
                  bx = taut_node_x(next) - taut_node_x(node),
                  by = taut_node_y(next) - taut_node_y(node);
    const int32_t along = ax * bx + ay * by, across = ay * bx - ax * by;
    const double share = along / (double)(abs(along) + abs(across));
    return across > 0 ? 1 - share : 3 + share;
}

// The free edge that keeps to the same piece of the inside, among those from `first` on that leave
// the head of `arrival`. SIZE_MAX if there is none.
static size_t next_edge(const taut_polygons *p, uint64_t arrival, size_t first) {
    const taut_node last = tail_of(arrival), node = head_of(arrival);
    const uint64_t *const edges = p->edges.items;
    size_t best = SIZE_MAX;
    for (size_t i = first; i < p->edges.count && tail_of(edges[i]) == node; i++)
        if (!p->states.items[i].is_used &&
            (best == SIZE_MAX ||
             opening(last, node, head_of(edges[i])) < opening(last, node, head_of(edges[best]))))
            best = i;
    return best;
}

static bool is_outermost(int32_t coordinate) {
    return coordinate == -TAUT_TILE_BUFFER || coordinate == TAUT_TILE_EXTENT + TAUT_TILE_BUFFER;
}

// Whether b only lies on the way along a side of the buffer.
static bool is_idle(taut_node a, taut_node b, taut_node c) {
    const int32_t x = taut_node_x(b), y = taut_node_y(b);
    return (is_outermost(x) && taut_node_x(a) == x && taut_node_x(c) == x) ||
           (is_outermost(y) && taut_node_y(a) == y && taut_node_y(c) == y);
}

// Makes a ring of the trail from `place` on, and takes all but that node off it.
static bool close_loop(taut_polygons *p, size_t place) {
    const uint32_t *const loop = p->trail.items + place;
    const size_t count = p->trail.count - place, first = p->nodes.count;
    for (size_t i = 0; i < count; i++) {
        const taut_node node = tail_of(p->edges.items[loop[i]]);
        if (!is_idle(tail_of(p->edges.items[loop[i ? i - 1 : count - 1]]), node,
                     tail_of(p->edges.items[loop[i + 1 < count ? i + 1 : 0]])))
            p->nodes.items[p->nodes.count++] = node;
        if (i)
            p->states.items[loop[i]].place = 0;
    }
    p->trail.count = place + 1;
    const size_t size = p->nodes.count - first;
    const int64_t area = taut_nodes_area(p->nodes.items + first, size);
    if (!area)
        p->nodes.count = first;
    return !area ||
           TAUT_PUSH(p->rings, (taut_tile_ring){(uint32_t)first, (uint32_t)size, 0, area < 0});
}

// Every node has as many edges in as out, so the walk ends where it began.
static bool trace(taut_polygons *p, size_t edge) {
    const size_t start = find(p, edge_of(tail_of(p->edges.items[edge]), 0));
    p->trail.items[0] = (uint32_t)start;
    p->trail.count = p->states.items[start].place = 1;
    while (edge != SIZE_MAX) {
        p->states.items[edge].is_used = true;
        const size_t first = find(p, edge_of(head_of(p->edges.items[edge]), 0));
        struct taut_edge_state *const state = &p->states.items[first];
        if (!state->place) {
            p->trail.items[p->trail.count++] = (uint32_t)first;
            state->place = (uint32_t)p->trail.count;
        } else if (!close_loop(p, state->place - 1)) {
            return false;
        }
        edge = next_edge(p, p->edges.items[edge], first);
    }
    p->states.items[start].place = 0;
    return true;
}

static int by_polygon(const void *left, const void *right) {
    const taut_tile_ring *const a = left, *const b = right;
    if (a->shell != b->shell)
        return a->shell < b->shell ? -1 : 1;
    if (a->is_hole != b->is_hole)
        return a->is_hole ? 1 : -1;
    return (a->first > b->first) - (a->first < b->first);
}

static void turn_into_shell(taut_polygons *p, taut_tile_ring *ring) {
    taut_node *const nodes = p->nodes.items + ring->first;
    for (uint32_t i = 1, j = ring->count - 1; i < j; i++, j--) {
        const taut_node kept = nodes[i];
        nodes[i] = nodes[j];
        nodes[j] = kept;
    }
    ring->is_hole = false;
}

static bool gather_holes(taut_polygons *p) {
    const uint32_t count = (uint32_t)p->rings.count;
    bool has_hole = false;
    for (uint32_t i = 0; i < count; i++) {
        p->rings.items[i].shell = i;
        has_hole |= p->rings.items[i].is_hole;
    }
    if (!has_hole)
        return true;
    if (!TAUT_RESERVE(p->points, p->nodes.count) || !TAUT_RESERVE(p->starts, (size_t)count + 1) ||
        !TAUT_RESERVE(p->shells, count))
        return false;
    for (size_t i = 0; i < p->nodes.count; i++)
        p->points.items[i] =
            (taut_point){taut_node_x(p->nodes.items[i]), taut_node_y(p->nodes.items[i])};
    for (uint32_t i = 0; i <= count; i++)
        p->starts.items[i] = i < count ? p->rings.items[i].first : (uint32_t)p->nodes.count;
    if (!taut_nest_rings(p->points.items, p->starts.items, count, p->shells.items))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        taut_tile_ring *const ring = &p->rings.items[i];
        if (ring->is_hole)
            ring->shell = p->shells.items[i];
        if (ring->is_hole && ring->shell == i) // A lobe of a ring that crossed itself.
            turn_into_shell(p, ring);
    }
    qsort(p->rings.items, count, sizeof *p->rings.items, by_polygon);
    return true;
}

bool taut_polygons_build(taut_polygons *p) {
    const size_t count = p->edges.count;
    p->rings.count = p->nodes.count = p->trail.count = 0;
    if (!count)
        return true;
    bool ok = TAUT_RESERVE(p->states, count) && TAUT_RESERVE(p->trail, count) &&
              TAUT_RESERVE(p->nodes, count);
    if (ok) {
        memset(p->states.items, 0, count * sizeof *p->states.items);
        qsort(p->edges.items, count, sizeof *p->edges.items, by_value);
        cancel_opposites(p);
    }
    for (size_t i = 0; ok && i < count; i++)
        ok = p->states.items[i].is_used || trace(p, i);
    p->edges.count = 0;
    return ok && gather_holes(p);
}
