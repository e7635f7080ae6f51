// Sweeps a vertical line from vertex to vertex and from crossing to crossing. In between, the edges
// keep their order, and every other gap between them counts. Rounding can only misplace a sliver.
#include "check/harmony.h"

typedef struct {
    taut_point left, right;
    double from, to; // Its heights on the two sides of the slab.
} span;

typedef TAUT_ARRAY(span) span_list;

static bool add_ring(span_list *spans, taut_points ring, taut_point origin) {
    for (size_t i = 0; i < ring.count; i++) {
        const taut_point p = ring.items[i], q = ring.items[(i + 1) % ring.count];
        const taut_point a = {p.x - origin.x, p.y - origin.y}, b = {q.x - origin.x, q.y - origin.y};
        if (a.x != b.x && !TAUT_PUSH(*spans, (span){.left = a.x < b.x ? a : b, a.x < b.x ? b : a}))
            return false;
    }
    return true;
}

static int by_left_end(const void *a, const void *b) {
    const int32_t order = taut_point_compare(((const span *)a)->left, ((const span *)b)->left);
    return order ? order : taut_point_compare(((const span *)a)->right, ((const span *)b)->right);
}

static double height_at(const span *s, double x) {
    return x == s->right.x ? s->right.y
                           : s->left.y + (s->right.y - s->left.y) *
                                             ((x - s->left.x) / (s->right.x - s->left.x));
}

// The spans are nearly in order already.
static void sort_spans(span *spans, size_t count) {
    for (size_t i = 1; i < count; i++) {
        const span s = spans[i];
        size_t at = i;
        for (; at && (spans[at - 1].from > s.from ||
                      (spans[at - 1].from == s.from && spans[at - 1].to > s.to));
             at--)
            spans[at] = spans[at - 1];
        spans[at] = s;
    }
}

// The mean height that counts in a slab. Leaves the spans in their order at its far side.
static double mean_height(span *spans, size_t count) {
    double sum = 0;
    for (double done = 0;;) {
        double next = 1;
        size_t crossing = 0;
        for (size_t i = 1; i < count; i++) {
            const double before = spans[i].from - spans[i - 1].from,
                         after = spans[i].to - spans[i - 1].to;
            if (after < 0 && before / (before - after) <= next) {
                next = before / (before - after);
                crossing = i;
            }
        }
        const double middle = (done + next) / 2;
        for (size_t i = 1; i < count; i += 2)
            sum += (next - done) * ((1 - middle) * (spans[i].from - spans[i - 1].from) +
                                    middle * (spans[i].to - spans[i - 1].to));
        if (!crossing)
            return sum;
        const span lower = spans[crossing - 1];
        spans[crossing - 1] = spans[crossing];
        spans[crossing] = lower;
        done = next;
    }
}

// The spans that the line is on are gathered at the front of the list, over those that it has left.
static double sweep(span *spans, size_t count) {
    double area = 0, x = spans[0].left.x;
    for (size_t active = 0, waiting = 0; active || waiting < count;) {
        for (; waiting < count && spans[waiting].left.x == x; waiting++, active++) {
            spans[active] = spans[waiting];
            spans[active].to = spans[active].left.y;
        }
        double next = waiting < count ? spans[waiting].left.x : INFINITY;
        for (size_t i = 0; i < active; i++)
            next = taut_min(next, spans[i].right.x);
        for (size_t i = 0; i < active; i++) {
            spans[i].from = spans[i].to;
            spans[i].to = height_at(&spans[i], next);
        }
        sort_spans(spans, active);
        area += (next - x) * mean_height(spans, active);
        size_t kept = 0;
        for (size_t i = 0; i < active; i++)
            if (spans[i].right.x > next)
                spans[kept++] = spans[i];
        active = kept;
        x = next;
    }
    return area;
}

bool taut_area_between(taut_points a, taut_points b, double *area) {
    span_list spans = {0};
    const bool ok = add_ring(&spans, a, a.items[0]) && add_ring(&spans, b, a.items[0]);
    *area = 0;
    if (ok && spans.count) {
        qsort(spans.items, spans.count, sizeof *spans.items, by_left_end);
        *area = sweep(spans.items, spans.count);
    }
    taut_free(spans.items);
    return ok;
}
