#include "io/pmtiles/snap.h"

#include "geometry/predicates.h"

enum {
    WORD_SIDE = 8, // Squares each way, whose bits make one word.
    WORDS_A_SIDE = (TAUT_TILE_EXTENT + 2 * TAUT_TILE_BUFFER) / WORD_SIDE + 1,
};

// More than the error in finding where a segment is in a column.
static const double SLACK = 1e-6;

struct taut_hot_pixels {
    uint64_t words[WORDS_A_SIDE][WORDS_A_SIDE];
};

// A segment, seen so that it is not steep: u is x and v is y, or the other way round.
typedef struct {
    taut_point a, b;
    bool is_turned;
    double u, v, slope;
    int32_t step_u, step_v, least_v, most_v;
} walk;

void taut_snapper_free(taut_snapper *snapper) {
    free(snapper->hot);
    free(snapper->hot_nodes.items);
}

// Rounds halves up. Truncation is quicker than floor, and the offset keeps its argument positive.
static int32_t nearest(double value) {
    return (int32_t)(value + (TAUT_TILE_EXTENT + 0.5)) - TAUT_TILE_EXTENT;
}

static taut_point in_tile(const taut_snapper *snapper, taut_point p) {
    return (taut_point){p.x - snapper->origin.x, p.y - snapper->origin.y};
}

static taut_node node_near(taut_point p) {
    return taut_node_at(nearest(p.x), nearest(p.y));
}

static uint64_t *word_of(const taut_snapper *snapper, taut_node node) {
    return &snapper->hot->words[(node >> 16) / WORD_SIDE][(node & 0xFFFF) / WORD_SIDE];
}

static uint64_t bit_of(taut_node node) {
    return (uint64_t)1 << ((node >> 16) % WORD_SIDE * WORD_SIDE + node % WORD_SIDE);
}

bool taut_snapper_start(taut_snapper *snapper, const taut_primitives *primitives,
                        taut_point origin) {
    if (!snapper->hot && !(snapper->hot = taut_allocate(1, sizeof *snapper->hot)))
        return false;
    while (snapper->hot_nodes.count)
        *word_of(snapper, snapper->hot_nodes.items[--snapper->hot_nodes.count]) = 0;
    if (!TAUT_RESERVE(snapper->hot_nodes, primitives->points.count))
        return false;
    snapper->origin = origin;
    for (size_t f = 0; f < primitives->count; f++) {
        const taut_primitive *const primitive = &primitives->items[f];
        for (size_t i = 0; primitive->tag.feature != TAUT_DOT && i < primitive->count; i++) {
            const taut_node node =
                node_near(in_tile(snapper, primitives->points.items[primitive->first + i]));
            *word_of(snapper, node) |= bit_of(node);
            snapper->hot_nodes.items[snapper->hot_nodes.count++] = node;
        }
    }
    return true;
}

// A corner exactly on the line is judged as if the line lay slightly east, and by far less south.
// That agrees with rounding halves up.
static bool is_left(taut_point a, taut_point b, taut_point corner) {
    const int32_t turn = taut_orient(a, b, corner);
    return turn ? turn > 0 : a.y != b.y ? b.y > a.y : b.x < a.x;
}

static bool line_meets_square(taut_point a, taut_point b, taut_node node) {
    const double x = taut_node_x(node), y = taut_node_y(node);
    const double lean = (a.x < b.x) == (a.y < b.y) ? -0.5 : 0.5;
    return is_left(a, b, (taut_point){x - 0.5, y - lean}) !=
           is_left(a, b, (taut_point){x + 0.5, y + lean});
}

static taut_node node_of(const walk *w, int32_t u, int32_t v) {
    return w->is_turned ? taut_node_at(v, u) : taut_node_at(u, v);
}

// The row in which the walk enters column u, if `side` is -1, or leaves it, if that is 1.
static int32_t row_at(const walk *w, int32_t u, int32_t side) {
    const double v = w->v + (u + 0.5 * side * w->step_u - w->u) * w->slope;
    const int32_t row = nearest(v + SLACK * side * w->step_v);
    return row < w->least_v ? w->least_v : row > w->most_v ? w->most_v : row;
}

static bool visit(taut_indices *route, taut_node node) {
    return route->items[route->count - 1] == node || TAUT_PUSH(*route, node);
}

// The columns all have their bits in one column of words.
static bool cross_columns(const taut_snapper *snapper, const walk *w, int32_t first, int32_t last,
                          taut_indices *route) {
    const int32_t in = row_at(w, first, -1), out = row_at(w, last, 1);
    if (!(*word_of(snapper, node_of(w, first, in)) | *word_of(snapper, node_of(w, first, out)) |
          *word_of(snapper, node_of(w, first, (in + out) / 2))))
        return true;
    for (int32_t u = first; u != last + w->step_u; u += w->step_u) {
        const int32_t end = row_at(w, u, 1) + w->step_v;
        for (int32_t v = row_at(w, u, -1); v != end; v += w->step_v) {
            const taut_node node = node_of(w, u, v);
            if (*word_of(snapper, node) & bit_of(node) && line_meets_square(w->a, w->b, node) &&
                !visit(route, node))
                return false;
        }
    }
    return true;
}

static bool follow(const taut_snapper *snapper, taut_point a, taut_point b, taut_indices *route) {
    if (node_near(a) == node_near(b))
        return true;
    const bool is_turned = fabs(b.y - a.y) > fabs(b.x - a.x);
    const taut_point from = is_turned ? (taut_point){a.y, a.x} : a,
                     to = is_turned ? (taut_point){b.y, b.x} : b;
    const walk w = {a,
                    b,
                    is_turned,
                    .u = from.x,
                    .v = from.y,
                    .slope = (to.y - from.y) / (to.x - from.x),
                    .step_u = from.x < to.x ? 1 : -1,
                    .step_v = from.y < to.y ? 1 : -1,
                    .least_v = nearest(taut_min(from.y, to.y)),
                    .most_v = nearest(taut_max(from.y, to.y))};
    const int32_t end = nearest(to.x);
    for (int32_t u = nearest(from.x), last; u != end + w.step_u; u = last + w.step_u) {
        last = u - (u + TAUT_TILE_BUFFER) % WORD_SIDE + (w.step_u > 0 ? WORD_SIDE - 1 : 0);
        if ((last - end) * w.step_u > 0)
            last = end;
        if (!cross_columns(snapper, &w, u, last, route))
            return false;
    }
    return visit(route, node_near(b));
}

bool taut_snap(const taut_snapper *snapper, const taut_primitives *primitives,
               const taut_primitive *primitive, taut_indices *route) {
    const taut_point *const points = primitives->points.items + primitive->first;
    const size_t segments = primitive->count - !taut_part_is_ring(primitive->tag.kind);
    route->count = 0;
    bool ok = TAUT_PUSH(*route, node_near(in_tile(snapper, points[0])));
    for (size_t i = 0; ok && i < segments; i++)
        ok = follow(snapper, in_tile(snapper, points[i]),
                    in_tile(snapper, points[i + 1 < primitive->count ? i + 1 : 0]), route);
    return ok;
}
