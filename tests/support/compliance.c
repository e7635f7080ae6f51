#include "support/compliance.h"

#include "support/check.h"
#include "taut/index.h"

typedef struct {
    taut_box box;
    const taut_point *ends;
    taut_chain_id chain;
} segment;

typedef struct {
    segment *segments;
    taut_index index;
} original;

static original original_of(const taut_topology *topology) {
    original o = {.segments = calloc(taut_topology_vertex_limit(topology) + 1, sizeof *o.segments)};
    require(o.segments, "no memory");
    uint32_t count = 0;
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(topology); chain++) {
        const taut_points line = taut_topology_chain(topology, chain);
        for (size_t i = 0; i + 1 < line.count; i++)
            o.segments[count++] = (segment){taut_box_of(line.items + i, 2), line.items + i, chain};
    }
    require(taut_index_build(&o.index, taut_box_items(o.segments, sizeof *o.segments), count, 1),
            "no memory");
    return o;
}

static double distance_to(const taut_point ends[2], taut_point p) {
    const double x = ends[1].x - ends[0].x, y = ends[1].y - ends[0].y;
    const double along = taut_clamp(
        ((p.x - ends[0].x) * x + (p.y - ends[0].y) * y) / taut_max(x * x + y * y, 1e-300), 0, 1);
    const double off_x = p.x - ends[0].x - along * x, off_y = p.y - ends[0].y - along * y;
    return sqrt(off_x * off_x + off_y * off_y);
}

// By how much another chain is nearer, where the point's own is within `radius`.
static double excess_at(const original *o, taut_chain_id chain, taut_point p, double radius) {
    double own = radius, other = radius;
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &o->index, taut_box_pad(taut_box_at(p), radius));
         taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++) {
            const segment *const s = &o->segments[*run.first];
            double *const nearest = s->chain == chain ? &own : &other;
            *nearest = taut_min(*nearest, distance_to(s->ends, p));
        }
    return own - other;
}

// `stretch` is what the shortcut replaces, from its one end to its other.
static bool trespasses(const original *o, const taut_view *view, taut_chain_id chain,
                       taut_points stretch) {
    const taut_point a = stretch.items[0], b = stretch.items[stretch.count - 1];
    taut_piece piece;
    if (!taut_view_piece(view, taut_box_of((const taut_point[]){a, b}, 2), &piece))
        return false;
    const size_t steps = (size_t)(hypot(b.x - a.x, b.y - a.y) / piece.pixel_size) + 1;
    for (size_t i = 1; i < steps; i++) {
        const taut_point p = {a.x + (b.x - a.x) * i / steps, a.y + (b.y - a.y) * i / steps};
        if (!taut_view_piece(view, taut_box_at(p), &piece))
            continue;
        double own = INFINITY;
        for (size_t at = 0; at + 1 < stretch.count && own > 2 * piece.pixel_size; at++)
            own = taut_min(own, distance_to(stretch.items + at, p));
        if (own > 2 * piece.pixel_size && excess_at(o, chain, p, own) > 2 * piece.pixel_size)
            return true;
    }
    return false;
}

compliance compliance_of(const taut_topology *topology, const taut_drawing *drawing,
                         const taut_view *view) {
    original o = original_of(topology);
    compliance found = {.vertices = drawing->vertices.count};
    for (size_t strip = 0; strip < drawing->strip_count; strip++) {
        const uint32_t first = drawing->starts[strip];
        const taut_chain_id chain = drawing->strip_chains[strip];
        const taut_point *at = taut_topology_chain(topology, chain).items;
        while (!taut_point_equal(*at, drawing->vertices.items[first]))
            at++;
        for (uint32_t i = first; i + 1 < drawing->starts[strip + 1]; i++) {
            const size_t edges = drawing->vertex_numbers[i + 1] - drawing->vertex_numbers[i];
            found.shortcuts += edges > 1;
            found.trespassing +=
                edges > 1 && trespasses(&o, view, chain, (taut_points){at, edges + 1});
            at += edges;
        }
    }
    taut_index_free(&o.index);
    free(o.segments);
    return found;
}
