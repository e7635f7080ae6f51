// Van den Broek, Meulemans, Reimer and Speckmann (2024) read their matching off a segment Voronoi
// diagram. Two edges are harmonious there when one Voronoi edge spans the middles of both. That is
// to say that the largest empty disc on the middle of each touches the other, which a local search
// can tell without any diagram. Nothing here needs to be exact.
#include "simplify/harmony/matching.h"

#include "geometry/meeting.h"

#include <string.h>

enum { MAX_NEARBY = 64 };

// In lengths of the edge. Lines that are farther apart do not look like neighbours at that scale.
static const double MAX_RADIUS = 6;

static const double TOO_FINE = 1e-4; // A radius that floats cannot resolve, in sizes of the frame.

// The disc that touches an edge at its middle, and shrinks until it is empty.
typedef struct {
    taut_point base, normal; // The normal is a unit vector.
    double radius;
    uint32_t side;    // That it stands on.
    uint32_t touched; // An edge, or TAUT_NONE.
} disc;

// The discs of one leaf of the index search it together. The edges near them are copied to floats,
// in a frame of about their size, where a loop that the compiler vectorises rules out most.
typedef struct {
    const taut_isolines *lines;
    disc discs[2 * TAUT_INDEX_LEAF];
    size_t disc_count, nearby_count;
    taut_point origin;
    double scale;
    const uint32_t *nearby[MAX_NEARBY]; // Into the index's order.
    uint32_t edges[MAX_NEARBY];
    float x[MAX_NEARBY], y[MAX_NEARBY], dx[MAX_NEARBY], dy[MAX_NEARBY], inverse[MAX_NEARBY];
} disc_group;

static double dot(taut_point a, taut_point b) {
    return a.x * b.x + a.y * b.y;
}

static taut_point step_of(taut_edge edge) {
    return (taut_point){edge.b.x - edge.a.x, edge.b.y - edge.a.y};
}

// In coordinates with the base as origin and the normal as y.
static taut_point seen_from(const disc *d, taut_point p) {
    const taut_point offset = {p.x - d->base.x, p.y - d->base.y};
    return (taut_point){offset.x * d->normal.y - offset.y * d->normal.x, dot(offset, d->normal)};
}

static double radius_through(taut_point p) {
    return dot(p, p) / taut_max(2 * p.y, 0);
}

static void shrink(disc *d, taut_edge edge, uint32_t number) {
    const taut_point a = seen_from(d, edge.a), b = seen_from(d, edge.b);
    const taut_point step = step_of((taut_edge){a, b});
    const double cross = a.x * b.y - a.y * b.x, squared = dot(step, step);
    const double tangent = fabs(cross) / (sqrt(squared) - copysign(1, cross) * step.x);
    const double along = tangent * step.y - dot(a, step);
    const double radius = ((along > 0) & (along < squared) & (tangent > 0))
                              ? tangent
                              : taut_min(radius_through(a), radius_through(b));
    if (radius < d->radius && number != d->side / 2) {
        d->radius = radius;
        d->touched = number;
    }
}

static taut_point centre_of(const disc *d) {
    return (taut_point){d->base.x + d->radius * d->normal.x, d->base.y + d->radius * d->normal.y};
}

static taut_box reach_of(const disc_group *p) {
    taut_box box = TAUT_EMPTY_BOX;
    for (const disc *d = p->discs; d < p->discs + p->disc_count; d++)
        box = taut_box_join(box, taut_box_pad(taut_box_at(centre_of(d)), d->radius));
    return box;
}

static float scaled(const disc_group *p, double length) {
    return (float)taut_clamp(length * p->scale, -1e9, 1e9);
}

// Returns the other nearby edge that cuts deepest into the disc, or `nearby_count` if none comes
// close.
static size_t deepest_cut(const disc_group *p, const disc *d) {
    const taut_point centre = centre_of(d);
    const float cx = scaled(p, centre.x - p->origin.x), cy = scaled(p, centre.y - p->origin.y);
    const float radius = scaled(p, d->radius), limit = 1.001F * radius * radius;
    const uint32_t own = d->side / 2, touched = d->touched;
    int32_t least = INT32_MAX, bound;
#pragma omp simd reduction(min : least)
    for (int32_t i = 0; i < (int32_t)p->nearby_count; i++) {
        const float x = cx - p->x[i], y = cy - p->y[i];
        const float along = (x * p->dx[i] + y * p->dy[i]) * p->inverse[i];
        const float share = (fabsf(along) - fabsf(along - 1) + 1) / 2; // Clamps, with no branch.
        const float gap_x = x - share * p->dx[i], gap_y = y - share * p->dy[i];
        // Positive floats are ordered as their bits are, and the lowest can be spared for `i`.
        const union {
            float squared;
            int32_t bits;
        } gap = {gap_x * gap_x + gap_y * gap_y};
        const int32_t is_known = (p->edges[i] == own) | (p->edges[i] == touched);
        const int32_t key = (gap.bits & -MAX_NEARBY) | i | (-is_known & INT32_MAX);
        least = key < least ? key : least;
    }
    memcpy(&bound, &limit, sizeof bound);
    return least < bound ? (uint32_t)least % MAX_NEARBY : p->nearby_count;
}

static void shrink_disc(const disc_group *p, disc *d) {
    for (double before = INFINITY; d->radius < before && d->radius * p->scale > TOO_FINE;) {
        const size_t cut = deepest_cut(p, d);
        before = d->radius;
        if (cut < p->nearby_count)
            shrink(d, taut_indexed_edge(p->lines, p->nearby[cut]), p->edges[cut]);
    }
    for (size_t i = 0; d->radius * p->scale <= TOO_FINE && i < p->nearby_count; i++)
        shrink(d, taut_indexed_edge(p->lines, p->nearby[i]), p->edges[i]);
}

static void shrink_discs(disc_group *p) {
    for (size_t i = 0; i < p->disc_count; i++)
        shrink_disc(p, &p->discs[i]);
    p->nearby_count = 0;
}

static void note_nearby(disc_group *p, const uint32_t *item, taut_edge edge) {
    const size_t i = p->nearby_count++;
    p->nearby[i] = item;
    p->edges[i] = *item;
    p->x[i] = scaled(p, edge.a.x - p->origin.x);
    p->y[i] = scaled(p, edge.a.y - p->origin.y);
    p->dx[i] = scaled(p, edge.b.x - edge.a.x);
    p->dy[i] = scaled(p, edge.b.y - edge.a.y);
    p->inverse[i] = 1 / (p->dx[i] * p->dx[i] + p->dy[i] * p->dy[i] + 1e-12F);
}

static void search_together(disc_group *p) {
    const taut_box reach = reach_of(p);
    p->origin = taut_box_centre(reach);
    p->scale = 1 / taut_box_longer_side(reach);
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &p->lines->index, reach);
         taut_search_next_leaf(&search, &run);) {
        for (; run.first < run.end; run.first++) {
            const taut_edge edge = taut_indexed_edge(p->lines, run.first);
            if (taut_box_overlaps(search.box, taut_segment_box(edge.a, edge.b)) &
                (*run.first < p->lines->topology->chain_vertex_count))
                note_nearby(p, run.first, edge);
        }
        if (p->nearby_count > MAX_NEARBY - TAUT_INDEX_LEAF) {
            shrink_discs(p);
            search.box = reach_of(p);
        }
    }
    shrink_discs(p);
}

// What the side faced in the last round is a good guess, which spares much of the search.
static disc disc_on(const taut_isolines *lines, taut_edge edge, uint32_t side, uint32_t faced) {
    const taut_point step = step_of(edge);
    const double length = sqrt(dot(step, step)), unit = (side % 2 ? -1 : 1) / length;
    disc d = {{edge.a.x + step.x / 2, edge.a.y + step.y / 2},
              {-step.y * unit, step.x * unit},
              MAX_RADIUS * length,
              side,
              TAUT_NONE};
    if (faced != TAUT_NONE && lines->nodes[faced / 2].next != TAUT_NONE)
        shrink(&d, taut_edge_of(lines, faced / 2), faced / 2);
    return d;
}

static uint32_t side_touched(const taut_isolines *lines, const disc *d) {
    if (d->touched == TAUT_NONE)
        return TAUT_NONE;
    const taut_node *const own = &lines->nodes[d->side / 2];
    const taut_node *const other = &lines->nodes[d->touched];
    const taut_point step = step_of(taut_edge_of(lines, d->touched)), centre = centre_of(d);
    const bool on_right = step.x * (centre.y - other->at.y) < step.y * (centre.x - other->at.x);
    // A line is its own neighbour only where it has come round again, as a spiral does.
    if (lines->line_of[own->chain] == lines->line_of[other->chain] &&
        (own->chain != other->chain || on_right == d->side % 2))
        return TAUT_NONE;
    return 2 * d->touched + on_right;
}

static bool is_in_doubt(const taut_isolines *lines, const uint8_t *states, uint32_t edge,
                        uint32_t faced) {
    return !states || states[edge] == TAUT_EDGE_FRESH ||
           (faced != TAUT_NONE &&
            (states[faced / 2] == TAUT_EDGE_FRESH || lines->nodes[faced / 2].next == TAUT_NONE));
}

static void face_leaf(const taut_isolines *lines, uint32_t leaf, const uint8_t *states,
                      uint32_t *facing) {
    disc_group p;
    p.lines = lines;
    p.disc_count = p.nearby_count = 0;
    for (taut_item_run run = taut_index_items(&lines->index, (taut_index_node){0, leaf});
         run.first < run.end; run.first++) {
        const uint32_t edge = *run.first;
        if (edge >= lines->topology->chain_vertex_count)
            continue;
        for (uint32_t side = 2 * edge; side < 2 * edge + 2; side++)
            if (states && states[edge] == TAUT_EDGE_CLOSED)
                facing[side] = TAUT_NONE;
            else if (is_in_doubt(lines, states, edge, facing[side]))
                p.discs[p.disc_count++] =
                    disc_on(lines, taut_indexed_edge(lines, run.first), side, facing[side]);
    }
    if (p.disc_count)
        search_together(&p);
    for (const disc *d = p.discs; d < p.discs + p.disc_count; d++)
        facing[d->side] = side_touched(lines, d);
}

void taut_face_sides(const taut_isolines *lines, const uint8_t *states, uint32_t *facing) {
    const uint32_t leaves = (lines->index.count + TAUT_INDEX_LEAF - 1) / TAUT_INDEX_LEAF;
#pragma omp parallel for num_threads(lines->threads) if (lines->index.count > TAUT_WORTH_THREADS)  \
    schedule(dynamic, 64)
    for (uint32_t leaf = 0; leaf < leaves; leaf++)
        face_leaf(lines, leaf, states, facing);
}
