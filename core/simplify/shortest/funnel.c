// Where a sequence names one obstacle twice running, the path turns back round it, and so must
// touch it. Between such turns the path is x-monotone, and the funnel of Lee and Preparata pulls it
// taut.
#include "simplify/shortest/funnel.h"

// The shortest paths from the last point of `out` to the latest obstacle on either hand.
typedef struct {
    taut_polyline *out;
    struct wall {
        taut_polyline points;
        size_t first; // Those before it have joined the path.
    } left, right;
} funnel;

static taut_point apex_of(const funnel *f) {
    return f->out->items[f->out->count - 1];
}

static bool pass_obstacle(funnel *f, taut_point p, int32_t side) {
    struct wall *const near = side > 0 ? &f->left : &f->right;
    struct wall *const far = side > 0 ? &f->right : &f->left;
    for (; near->points.count > near->first; near->points.count--) {
        const size_t last = near->points.count - 1;
        const taut_point before = last > near->first ? near->points.items[last - 1] : apex_of(f);
        if (taut_orient(before, near->points.items[last], p) == side)
            return TAUT_PUSH(near->points, p);
    }
    for (; far->first < far->points.count &&
           taut_orient(apex_of(f), far->points.items[far->first], p) == -side;
         far->first++)
        if (!TAUT_PUSH(*f->out, far->points.items[far->first]))
            return false;
    return TAUT_PUSH(near->points, p);
}

static bool arrive_at(funnel *f, taut_point p) {
    bool ok = pass_obstacle(f, p, 1);
    for (size_t i = f->left.first; ok && i < f->left.points.count; i++)
        ok = TAUT_PUSH(*f->out, f->left.points.items[i]);
    f->left.points.count = f->left.first = f->right.points.count = f->right.first = 0;
    return ok;
}

bool taut_pull_taut(const taut_sequence *sequence, taut_point start, taut_polyline *out) {
    const taut_symbol *const symbols = sequence->symbols.items;
    funnel f = {.out = out};
    taut_point previous = start;
    bool ok = TAUT_PUSH(*out, start);
    for (size_t i = 0; ok && i < sequence->symbols.count; i++) {
        const taut_point p = sequence->obstacles.items[symbols[i].obstacle];
        // Circling the point where the path already is takes no length.
        if (taut_point_equal(p, previous))
            continue;
        previous = p;
        const bool turns_back =
            i + 1 < sequence->symbols.count && symbols[i + 1].obstacle == symbols[i].obstacle;
        ok = turns_back || !symbols[i].side ? arrive_at(&f, p)
                                            : pass_obstacle(&f, p, symbols[i].side);
    }
    TAUT_FREE(f.left.points.items, f.right.points.items);
    return ok;
}
