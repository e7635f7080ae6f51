// Turns the nodes back into features. A part keeps its direction, and its start if that survives.
#include "simplify/harmony/run.h"

#include "map/draft.h"
#include "taut/error.h"

// A node, and where its foot is on the part: `share` of the way from the point `after` to the next.
typedef struct {
    taut_point at;
    uint32_t after;
    double share;
} stop;

typedef struct {
    const taut_harmony *harmony;
    const taut_topology *topology;
    taut_layer layer;
    taut_draft draft;
    taut_indices edges; // The source's points that start an edge, from its first junction on.
    TAUT_ARRAY(stop) stops;
} exporter;

static bool is_junction(const taut_topology *topology, uint32_t vertex) {
    const taut_chain_id chain = taut_chain_of(topology, vertex);
    return vertex == taut_chain_first(topology, chain) ||
           vertex == taut_chain_last(topology, chain);
}

static bool list_edges(exporter *e, const uint32_t *vertices) {
    const uint32_t last = (uint32_t)e->draft.source.count - 1;
    uint32_t start = 0;
    while (!is_junction(e->topology, vertices[start]))
        start++;
    e->edges.count = 0;
    for (uint32_t i = 0; i < last; i++) {
        const uint32_t point = (start + i) % last;
        if (!taut_point_equal(e->draft.source.points[point], e->draft.source.points[point + 1]) &&
            !TAUT_PUSH(e->edges, point))
            return false;
    }
    return true;
}

// `edges` are the source's along the chain, of which there are `count`.
static stop stop_of(const exporter *e, uint32_t node, const uint32_t *edges, uint32_t count,
                    bool forwards) {
    const taut_node *const n = &e->harmony->lines.nodes[node];
    const taut_foot_point foot = e->harmony->feet[node];
    const uint32_t edge = foot.edge - taut_chain_first(e->topology, n->chain);
    if (forwards)
        return (stop){n->at, edges[edge], foot.share};
    if (edge == count)
        return (stop){n->at, edges[0], 0};
    return (stop){n->at, edges[count - 1 - edge], 1 - foot.share};
}

// Adds the chain's nodes but for its far end, which is the next chain's start.
static bool follow_chain(exporter *e, taut_chain_id chain, const uint32_t *edges) {
    const taut_node *const nodes = e->harmony->lines.nodes;
    const taut_point *const points = e->topology->points, *const own =
                                                              e->draft.source.points + edges[0];
    const uint32_t first = taut_chain_first(e->topology, chain),
                   last = taut_chain_last(e->topology, chain);
    const bool forwards =
        taut_point_equal(points[first], own[0]) && taut_point_equal(points[first + 1], own[1]);
    uint32_t start = forwards ? first : last;
    if (nodes[last].previous == TAUT_NONE) // A ring, whose first node may be gone.
        for (start = first; nodes[start].next == TAUT_NONE;)
            start++;
    for (uint32_t node = start, next;; node = next) {
        next = forwards ? nodes[node].next : nodes[node].previous;
        if (next == TAUT_NONE)
            return true;
        if (!TAUT_PUSH(e->stops, stop_of(e, node, edges, last - first, forwards)))
            return false;
        if (next == start)
            return true;
    }
}

static bool add_stop(exporter *e, stop s) {
    return taut_draft_add(&e->draft, s.at, s.after, s.share);
}

// A closed part that has lost its start begins where the feet pass it, so measures stay in order.
static size_t find_start(const stop *stops, size_t count, taut_point old_start) {
    size_t start = 0;
    for (size_t i = 0; i < count; i++) {
        if (taut_point_equal(stops[i].at, old_start))
            return i;
        if (i && stops[i].after + stops[i].share < stops[i - 1].after + stops[i - 1].share)
            start = i;
    }
    return start;
}

static bool add_stops(exporter *e) {
    const taut_point *const source = e->draft.source.points;
    const uint32_t last = (uint32_t)e->draft.source.count - 1;
    const stop *const stops = e->stops.items;
    const size_t count = e->stops.count, start = find_start(stops, count, source[0]);
    const bool keeps_start = taut_point_equal(stops[start].at, source[0]);
    bool ok = add_stop(e, keeps_start ? (stop){source[0], 0, 0} : stops[start]);
    for (size_t i = 1; ok && i < count; i++)
        ok = add_stop(e, stops[(start + i) % count]);
    return ok && add_stop(e, keeps_start ? (stop){source[last], last, 0} : stops[start]);
}

// A part that has lost no vertex stays exactly as it was, repeated points included.
static bool reshape_part(exporter *e, uint32_t number, taut_part *part) {
    const taut_topology *const topology = e->topology;
    const uint32_t *const uses = topology->use_starts + e->layer.first_part + number;
    if (uses[0] == uses[1])
        return true;
    taut_draft_start(&e->draft, *part);
    e->stops.count = 0;
    bool ok = list_edges(e, topology->vertex_of + e->layer.first_point +
                                e->layer.map->parts.items[number].first);
    for (uint32_t use = uses[0], edge = 0; ok && use < uses[1]; use++) {
        ok = follow_chain(e, topology->uses[use], e->edges.items + edge);
        edge += (uint32_t)taut_topology_chain(topology, topology->uses[use]).count - 1;
    }
    if (!ok || e->stops.count == e->edges.count)
        return ok;
    ok = add_stops(e);
    *part = taut_draft_part(&e->draft);
    return ok;
}

static taut_status add_parts(void *context, const taut_map *source, size_t feature, taut_map *map,
                             taut_error *error) {
    const taut_feature stored = source->features.items[feature];
    for (uint32_t i = 0; i < stored.part_count; i++) {
        taut_part part = taut_map_part(source, feature, i);
        if (!reshape_part(context, stored.first_part + i, &part))
            return taut_out_of_memory(error);
        TAUT_TRY(taut_map_add_part(map, &part, error));
    }
    return TAUT_OK;
}

taut_status taut_harmony_export(const taut_harmony *harmony, size_t layer, taut_map **map,
                                taut_error *error) {
    const taut_topology *const topology = harmony->lines.topology;
    exporter e = {.harmony = harmony, .topology = topology, .layer = topology->layers[layer]};
    const taut_status status = taut_map_reshape(e.layer.map, add_parts, &e, map, error);
    TAUT_FREE(e.edges.items, e.stops.items);
    taut_draft_free(&e.draft);
    return status;
}
