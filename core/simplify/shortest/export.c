// A bend is not a vertex of its line, so it has no Z or M of its own. It takes those that the
// original had at the same share of its length, which keeps measures in order.
#include "simplify/shortest/export.h"

#include "geometry/metric.h"
#include "map/draft.h"
#include "taut/error.h"

typedef struct {
    const taut_topology *topology;
    const taut_polyline *paths;
    const uint32_t *use_starts; // Of the layer's parts.
    taut_draft draft;
} exporter;

static double distance(taut_point a, taut_point b) {
    return taut_norm(TAUT_METRIC_EUCLIDEAN, b.x - a.x, b.y - a.y);
}

static double length_of(const taut_point *points, size_t count) {
    double length = 0;
    for (size_t i = 1; i < count; i++)
        length += distance(points[i - 1], points[i]);
    return length;
}

// Adds the inner points of `path`, which replaces the source's points from `from` to `to`.
static bool add_bends(exporter *e, const taut_polyline *path, size_t from, size_t to) {
    const taut_point *const source = e->draft.source.points;
    const bool forwards = taut_point_equal(path->items[0], source[from]);
    const double stretch =
        length_of(source + from, to - from + 1) / length_of(path->items, path->count);
    double ahead = 0; // Of the source's point `from`.
    for (size_t i = 1; i + 1 < path->count; i++) {
        const taut_point p = path->items[forwards ? i : path->count - 1 - i];
        ahead += stretch * distance(e->draft.points.items[e->draft.points.count - 1], p);
        for (; from + 1 < to && ahead >= distance(source[from], source[from + 1]); from++)
            ahead -= distance(source[from], source[from + 1]);
        if (!taut_draft_add(&e->draft, p, from,
                            taut_min(ahead / distance(source[from], source[from + 1]), 1)))
            return false;
    }
    return true;
}

// An open line runs through its chains in order, from its first point.
static bool follow_chains(exporter *e, const uint32_t *use_starts) {
    const taut_point *const source = e->draft.source.points;
    bool ok = taut_draft_add(&e->draft, source[0], 0, 0);
    for (size_t use = use_starts[0], to = 0; ok && use < use_starts[1]; use++) {
        const taut_chain_id chain = e->topology->uses[use];
        const size_t from = to;
        for (size_t edges = taut_topology_chain(e->topology, chain).count - 1; edges; to++)
            edges -= !taut_point_equal(source[to], source[to + 1]);
        if (e->paths[chain].count)
            ok = add_bends(e, &e->paths[chain], from, to);
        for (size_t i = e->paths[chain].count ? to : from + 1; ok && i <= to; i++)
            ok = taut_draft_add(&e->draft, source[i], i, 0);
    }
    return ok;
}

static taut_status add_parts(void *context, const taut_map *source, size_t feature, taut_map *map,
                             taut_error *error) {
    exporter *const e = context;
    const taut_feature stored = source->features.items[feature];
    for (uint32_t i = 0; i < stored.part_count; i++) {
        taut_part part = taut_map_part(source, feature, i);
        if (!taut_point_equal(part.points[0], part.points[part.count - 1])) {
            taut_draft_start(&e->draft, part);
            if (!follow_chains(e, e->use_starts + stored.first_part + i))
                return taut_out_of_memory(error);
            part = taut_draft_part(&e->draft);
        }
        TAUT_TRY(taut_map_add_part(map, &part, error));
    }
    return TAUT_OK;
}

taut_status taut_export_pulled(const taut_topology *topology, size_t layer,
                               const taut_polyline *paths, taut_map **map, taut_error *error) {
    const taut_layer source = topology->layers[layer];
    exporter e = {.topology = topology,
                  .paths = paths,
                  .use_starts = topology->use_starts + source.first_part};
    const taut_status status = taut_map_reshape(source.map, add_parts, &e, map, error);
    taut_draft_free(&e.draft);
    return status;
}
