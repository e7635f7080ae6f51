// Clipping by one side at a time, after Sutherland and Hodgman (1974).
#include "io/pmtiles/primitives.h"

#include "geometry/rings.h"

#include <string.h>

enum { SIDES = 4 };

// Stands between the pieces of a line.
static const taut_point GAP = {INFINITY, INFINITY};

typedef struct {
    bool is_vertical;
    double at, inward;
} side;

void taut_primitives_free(taut_primitives *primitives) {
    free(primitives->items);
    free(primitives->points.items);
    free(primitives->spare[0].items);
    free(primitives->spare[1].items);
}

static bool is_gap(taut_point p) {
    return p.x == GAP.x;
}

static bool is_inside(side s, taut_point p) {
    return ((s.is_vertical ? p.x : p.y) - s.at) * s.inward >= 0;
}

// Works from the end that is inside, so the direction of the segment does not matter.
static taut_point crossing(side s, taut_point in, taut_point out) {
    if (s.is_vertical)
        return (taut_point){s.at, in.y + (s.at - in.x) / (out.x - in.x) * (out.y - in.y)};
    return (taut_point){in.x + (s.at - in.y) / (out.y - in.y) * (out.x - in.x), s.at};
}

static bool cut_by_side(const taut_point *points, size_t count, bool is_ring, side s,
                        taut_path *cut) {
    cut->count = 0;
    if (!TAUT_RESERVE(*cut, 2 * count))
        return false;
    taut_point last = is_ring ? points[count - 1] : GAP;
    for (size_t i = 0; i < count; last = points[i++]) {
        const taut_point p = points[i];
        const bool inside = is_gap(p) || is_inside(s, p);
        if (!is_gap(p) && !is_gap(last) && inside != is_inside(s, last)) {
            cut->items[cut->count++] = inside ? crossing(s, p, last) : crossing(s, last, p);
            if (!inside && !is_ring)
                cut->items[cut->count++] = GAP;
        }
        if (inside)
            cut->items[cut->count++] = p;
    }
    return true;
}

static bool append(taut_primitives *primitives, taut_primitive primitive,
                   const taut_point *points) {
    primitive.first = primitives->points.count;
    if (!TAUT_RESERVE(primitives->points, primitive.count) || !TAUT_PUSH(*primitives, primitive))
        return false;
    memcpy(primitives->points.items + primitive.first, points, primitive.count * sizeof *points);
    primitives->points.count += primitive.count;
    return true;
}

static bool append_pieces(taut_primitives *primitives, taut_primitive_tag tag,
                          const taut_point *points, size_t count) {
    for (size_t first = 0, end = 0; first < count; first = ++end) {
        while (end < count && !is_gap(points[end]))
            end++;
        const taut_primitive piece = {tag, taut_box_of(points + first, end - first),
                                      .count = end - first};
        if (piece.count && !append(primitives, piece, points + first))
            return false;
    }
    return true;
}

static bool keeps_to_sides(const taut_point *points, size_t count, taut_box box) {
    taut_point a = points[count - 1];
    for (size_t i = 0; i < count; a = points[i++])
        if (!(a.x == points[i].x && (a.x == box.x0 || a.x == box.x1)) &&
            !(a.y == points[i].y && (a.y == box.y0 || a.y == box.y1)))
            return false;
    return true;
}

// A ring that stays out of the box has all of it inside, or none.
static bool append_ring(taut_primitives *primitives, taut_primitive_tag tag,
                        const taut_point *points, size_t count, taut_box box) {
    if (!keeps_to_sides(points, count, box))
        return append_pieces(primitives, tag, points, count);
    const taut_point corners[] = {
        {box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
    return fabs(taut_ring_area(points, count)) <= taut_ring_area(corners, SIDES) / 2 ||
           append(primitives, (taut_primitive){tag, box, .count = SIDES, .fills_box = true},
                  corners);
}

static bool add_cut(taut_primitives *primitives, taut_primitive primitive, const taut_point *points,
                    taut_box box) {
    if (!taut_box_overlaps(primitive.box, box))
        return true;
    const side sides[SIDES] = {
        {true, box.x0, 1}, {true, box.x1, -1}, {false, box.y0, 1}, {false, box.y1, -1}};
    const taut_point low = {primitive.box.x0, primitive.box.y0},
                     high = {primitive.box.x1, primitive.box.y1};
    const bool is_ring = taut_part_is_ring(primitive.tag.kind);
    size_t count = primitive.count, cuts = 0;
    for (size_t i = 0; i < SIDES && count; i++) {
        if (is_inside(sides[i], low) && is_inside(sides[i], high))
            continue;
        taut_path *const cut = &primitives->spare[cuts++ % 2];
        if (!cut_by_side(points, count, is_ring, sides[i], cut))
            return false;
        points = cut->items;
        count = cut->count;
    }
    if (is_ring && count)
        return append_ring(primitives, primitive.tag, points, count, box);
    return append_pieces(primitives, primitive.tag, points, count);
}

bool taut_primitives_add(taut_primitives *primitives, taut_primitive_tag tag,
                         const taut_point *points, size_t count, taut_box box) {
    return add_cut(primitives, (taut_primitive){tag, taut_box_of(points, count), .count = count},
                   points, box);
}

bool taut_primitives_cut(const taut_primitives *primitives, taut_box box, taut_primitives *cut) {
    taut_primitives_clear(cut);
    for (size_t i = 0; i < primitives->count; i++)
        if (!add_cut(cut, primitives->items[i],
                     primitives->points.items + primitives->items[i].first, box))
            return false;
    return true;
}

bool taut_primitives_are_uniform(const taut_primitives *primitives) {
    for (size_t i = 0; i < primitives->count; i++)
        if (!primitives->items[i].fills_box)
            return false;
    return true;
}

static int by_feature(const void *left, const void *right) {
    const taut_primitive *const a = left, *const b = right;
    if (a->tag.layer != b->tag.layer)
        return a->tag.layer < b->tag.layer ? -1 : 1;
    if (a->tag.feature != b->tag.feature)
        return a->tag.feature < b->tag.feature ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

void taut_primitives_sort(taut_primitives *primitives) {
    if (primitives->count)
        qsort(primitives->items, primitives->count, sizeof *primitives->items, by_feature);
}
