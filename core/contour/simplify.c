#include "contour/simplify.h"

#include "contour/loops.h"
#include "geometry/douglas_peucker.h"

enum {
    MOST_ROUNDS = 16,
    TAKEN = TAUT_DROPPED, // What `judge` gives when there is no reason to refuse a shortcut.
};

typedef struct {
    const taut_contour_vertices *vertices;
    const taut_buckets *obstacles; // NULL to leave topology aside.
    taut_raw_stretch raw;
    uint32_t inner; // How many of the stretch's inner vertices are still there.
    bool was_blocked;
} simplifier;

static double error_of(const simplifier *s, uint32_t first, uint32_t last) {
    return taut_metric_error(&s->vertices->ground.plan->metric, s->vertices->points, first, last);
}

static taut_split split_of(const simplifier *s, taut_stretch stretch) {
    return taut_split_stretch(s->vertices->points, &s->vertices->ground.plan->metric, stretch);
}

// The shortcut would drop `dropped` vertices.
static uint8_t judge(simplifier *s, uint32_t first, uint32_t last, double distance,
                     uint32_t dropped) {
    const taut_contour_vertices *const v = s->vertices;
    if (distance > v->ground.plan->tolerance)
        return TAUT_KEPT_FOR_TOLERANCE;
    if (s->inner < s->raw.least_inner + dropped)
        return TAUT_KEPT_FOR_TOPOLOGY;
    if (!taut_ground_allows(&v->ground, s->raw.level, v->points[first], v->points[last]))
        return TAUT_KEPT_FOR_HEIGHT;
    if (!s->obstacles || taut_loop_is_empty(s->obstacles, first, last))
        return TAKEN;
    s->was_blocked = true;
    return TAUT_KEPT_FOR_TOPOLOGY;
}

// If the stretch cannot become its shortcut, the vertex at which it is split records why.
static bool must_split(simplifier *s, const taut_split *split) {
    const taut_stretch stretch = split->stretch;
    const uint8_t reason =
        judge(s, stretch.before, stretch.after, split->error, stretch.after - stretch.before - 1);
    if (reason != TAKEN)
        s->vertices->states[split->left.after] = reason;
    return reason != TAKEN;
}

static bool split_or_drop(void *context, const taut_split *split) {
    simplifier *const s = context;
    if (must_split(s, split))
        return true;
    const uint32_t count = split->stretch.after - split->stretch.before - 1;
    memset(s->vertices->states + split->stretch.before + 1, TAUT_DROPPED, count);
    s->inner -= count;
    return false;
}

static void simplify_stretch(simplifier *s, taut_stretch stretch) {
    taut_douglas_peucker(s->vertices->points, &s->vertices->ground.plan->metric, stretch, 1,
                         split_or_drop, s);
}

// A ring keeps a triangle, so its thinner half gets the first chance to go.
static void simplify_ring(simplifier *s) {
    const uint32_t first = s->raw.first, last = s->raw.last;
    const taut_split split = split_of(s, (taut_stretch){first, last, 0});
    const uint32_t middle = split.left.after;
    must_split(s, &split);
    const bool starts_thin =
        middle - first < 2 || error_of(s, first, middle) < error_of(s, middle, last);
    simplify_stretch(s, starts_thin ? split.left : split.right);
    simplify_stretch(s, starts_thin ? split.right : split.left);
}

static uint32_t next_present(const uint8_t *states, uint32_t vertex) {
    do
        vertex++;
    while (states[vertex] == TAUT_DROPPED);
    return vertex;
}

// Tries each vertex against its present neighbours. In later rounds, only those that something
// stood in the way of.
static void prune(simplifier *s, bool is_first_round) {
    uint8_t *const states = s->vertices->states;
    uint32_t before = s->raw.first;
    for (uint32_t vertex = next_present(states, before), after; vertex < s->raw.last;
         vertex = after) {
        after = next_present(states, vertex);
        if (is_first_round || states[vertex] == TAUT_KEPT_FOR_TOPOLOGY)
            states[vertex] = judge(s, before, after, error_of(s, before, after), 1);
        if (states[vertex] == TAUT_DROPPED)
            s->inner--;
        else
            before = vertex;
    }
}

static double deviation_of(const simplifier *s) {
    double deviation = 0;
    for (uint32_t from = s->raw.first, to; from < s->raw.last; from = to) {
        to = next_present(s->vertices->states, from);
        deviation = taut_max(deviation, error_of(s, from, to));
    }
    return deviation;
}

typedef TAUT_ARRAY(simplifier) simplifiers;

// Lines that were in each other's way take turns, while that gains anything.
static void retry(simplifiers *blocked) {
    bool has_gained = true;
    for (uint32_t round = 0; has_gained && round < MOST_ROUNDS; round++) {
        has_gained = false;
        for (simplifier *s = blocked->items; s && s < blocked->items + blocked->count; s++) {
            const uint32_t inner = s->inner;
            if (!s->was_blocked)
                continue;
            s->was_blocked = false;
            prune(s, false);
            has_gained |= s->inner < inner;
        }
    }
}

bool taut_simplify_stretches(const taut_contour_vertices *vertices,
                             const taut_raw_stretches *stretches, double *deviation) {
    taut_buckets obstacles = {0};
    simplifiers blocked = {0};
    bool ok =
        !stretches->count || taut_buckets_build(&obstacles, vertices->ground.plan, vertices->points,
                                                vertices->states, vertices->count);
    for (size_t i = 0; ok && i < stretches->count; i++) {
        const taut_raw_stretch raw = stretches->items[i];
        simplifier s = {vertices, &obstacles, raw, raw.last - raw.first - 1, false};
        if (raw.least_inner == 2)
            simplify_ring(&s);
        else
            simplify_stretch(&s, (taut_stretch){raw.first, raw.last, 0});
        s.was_blocked = false;
        prune(&s, true);
        if (s.was_blocked)
            ok = TAUT_PUSH(blocked, s);
        else
            *deviation = taut_max(*deviation, deviation_of(&s));
    }
    retry(&blocked);
    for (size_t i = 0; i < blocked.count; i++)
        *deviation = taut_max(*deviation, deviation_of(&blocked.items[i]));
    taut_buckets_free(&obstacles);
    taut_free(blocked.items);
    return ok;
}

uint32_t taut_vertex_next_to(const taut_contour_vertices *vertices, uint32_t level, uint32_t end,
                             uint32_t other, uint32_t reach) {
    simplifier s = {vertices, .raw.level = level, .inner = UINT32_MAX};
    taut_stretch stretch = {end < other ? end : other, end < other ? other : end, 0};
    while (stretch.after - stretch.before > 1) {
        const taut_split split = split_of(&s, stretch);
        if (!must_split(&s, &split) && stretch.after - stretch.before <= reach)
            break;
        stretch = end < other ? split.left : split.right;
    }
    return end < other ? stretch.after : stretch.before;
}
