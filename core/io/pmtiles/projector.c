#include "io/pmtiles/projector.h"

enum { MOST_HALVINGS = 24 };

static const double FLATNESS = 0.25; // How far a chord may be from its curve, in steps of the grid.

// These two are shares of the world's width. A long chord is always halved, since a curve that
// bends both ways can have its middle on its chord.
static const double LONGEST_CHORD = 1.0 / 32;
static const double BEYOND_THE_EDGE = 1;

typedef struct {
    taut_point map, world;
} vertex;

void taut_projector_free(taut_projector *projector) {
    taut_primitives_free(&projector->pieces);
    free(projector->vertices.items);
    free(projector->path.items);
}

// Shifts the point by whole turns round the world, to lie nearest to the one before it.
static bool extend(taut_path *path, taut_point p) {
    const taut_point next = path->count ? taut_nearest_turn(p, path->items[path->count - 1]) : p;
    return TAUT_PUSH(*path, next);
}

static double squared(double x, double y) {
    return x * x + y * y;
}

// Mercator bends a short line about as much as a circle as long as the equator. If the world is w
// steps wide, a line shorter than sqrt(w) / 4 steps so strays at most a twentieth of a step.
static bool is_short(const taut_projector *p, vertex a, vertex b) {
    const double limit = 1 / (16 * p->width), scale = p->georeference->scale;
    return squared(a.map.x - b.map.x, a.map.y - b.map.y) * scale * scale < limit &&
           squared(taut_nearest_turn(a.world, b.world).x - b.world.x, a.world.y - b.world.y) <
               limit;
}

// Gives the same answer with the ends swapped, so both sides of a border get the same points.
static bool is_flat(const taut_projector *p, taut_point a, taut_point middle, taut_point b) {
    const double ax = taut_nearest_turn(a, middle).x - middle.x, ay = a.y - middle.y,
                 bx = taut_nearest_turn(b, middle).x - middle.x, by = b.y - middle.y;
    const double length = sqrt(squared(ax - bx, ay - by));
    return length <= LONGEST_CHORD && ax * bx + ay * by <= 0 &&
           fabs(ax * by - ay * bx) * p->width <= FLATNESS * length;
}

// Adds the points between two vertices. Recurses at most MOST_HALVINGS deep.
static bool bend(taut_projector *p, vertex a, vertex b, uint32_t halvings) {
    if (halvings == MOST_HALVINGS || is_short(p, a, b))
        return true;
    vertex middle = {.map = {(a.map.x + b.map.x) / 2, (a.map.y + b.map.y) / 2}};
    taut_mercator_project(p->mercator, &middle.map, &middle.world, 1);
    if (isnan(middle.world.x) || is_flat(p, a.world, middle.world, b.world))
        return true;
    return bend(p, a, middle, halvings + 1) && extend(&p->path, middle.world) &&
           bend(p, middle, b, halvings + 1);
}

static bool is_inside_window(const taut_projector *p, taut_point point) {
    return p->window.x0 < point.x && point.x < p->window.x1 && p->window.y0 < point.y &&
           point.y < p->window.y1;
}

// Makes the path on the world. That of a ring comes back to its start, perhaps a turn farther on.
static bool trace(taut_projector *p, const taut_point *points, size_t count, bool is_ring) {
    if (!TAUT_RESERVE(p->vertices, count))
        return false;
    taut_mercator_project(p->mercator, points, p->vertices.items, count);
    p->path.count = 0;
    vertex first = {0}, last = {0};
    for (size_t i = 0; i < count; i++) {
        const vertex next = {points[i], p->vertices.items[i]};
        if (!(fabs(next.world.y - 0.5) <= 0.5 + 1e-6) && is_inside_window(p, next.map))
            p->has_lost_points = true;
        if (isnan(next.world.x))
            continue;
        if (!p->path.count)
            first = next;
        if ((p->path.count && !bend(p, last, next, 0)) || !extend(&p->path, next.world))
            return false;
        last = next;
    }
    return !is_ring || !p->path.count || (bend(p, last, first, 0) && extend(&p->path, first.world));
}

// A ring round a pole runs right across the world. It is closed beyond the world's edge, from its
// point nearest to that, so that the closing lines cross nothing and cancel those of the next turn.
static bool close_round_pole(taut_projector *p) {
    taut_path *const path = &p->path;
    const size_t count = path->count - 1;
    const double turn = path->items[count].x - path->items[0].x;
    const double edge = p->georeference->centre.y < 0.5 ? -BEYOND_THE_EDGE : 1 + BEYOND_THE_EDGE;
    size_t start = 0;
    for (size_t i = 1; i < count; i++)
        if (fabs(path->items[i].y - edge) < fabs(path->items[start].y - edge))
            start = i;
    if (!TAUT_RESERVE(*path, 2) || !TAUT_RESERVE(p->vertices, count + 3))
        return false;
    taut_point *const ring = p->vertices.items;
    for (size_t i = 0; i <= count; i++) {
        ring[i] = path->items[(start + i) % count];
        ring[i].x += start + i < count ? 0 : turn;
    }
    ring[count + 1] = (taut_point){ring[count].x, edge};
    ring[count + 2] = (taut_point){ring[0].x, edge};
    for (path->count = 0; path->count < count + 3; path->count++)
        path->items[path->count] = ring[path->count];
    return true;
}

// Adds the path once for each turn round the world on which it reaches the box.
static bool add_turns(taut_projector *p, taut_primitive_tag tag, taut_primitives *primitives) {
    const taut_path *const path = &p->path;
    const taut_box reach = taut_box_of(path->items, path->count);
    const int64_t last = (int64_t)floor(p->box.x1 / p->width - reach.x0);
    if (!TAUT_RESERVE(p->vertices, path->count))
        return false;
    for (int64_t turn = (int64_t)ceil(p->box.x0 / p->width - reach.x1); turn <= last; turn++) {
        for (size_t i = 0; i < path->count; i++)
            p->vertices.items[i] = (taut_point){(path->items[i].x + (double)turn) * p->width,
                                                path->items[i].y * p->width};
        if (!taut_primitives_add(primitives, tag, p->vertices.items, path->count, p->box))
            return false;
    }
    return true;
}

bool taut_project_part(taut_projector *p, const taut_part *part, taut_primitive_tag tag,
                       taut_primitives *primitives) {
    const bool is_ring = taut_part_is_ring(part->kind);
    tag.kind = part->kind;
    taut_primitives_clear(&p->pieces);
    if (part->count > is_ring &&
        !taut_primitives_add(&p->pieces, tag, part->points, part->count - is_ring, p->window))
        return false;
    for (size_t i = 0; i < p->pieces.count; i++) {
        const taut_primitive *const piece = &p->pieces.items[i];
        if (!trace(p, p->pieces.points.items + piece->first, piece->count, is_ring))
            return false;
        if (!p->path.count)
            continue;
        const bool is_open = p->path.items[0].x != p->path.items[p->path.count - 1].x;
        if ((is_ring && is_open && !close_round_pole(p)) || !add_turns(p, tag, primitives))
            return false;
    }
    return true;
}
