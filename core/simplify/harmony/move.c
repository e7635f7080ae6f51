#include "simplify/harmony/move.h"

#include "geometry/meeting.h"
#include "geometry/swept.h"

bool taut_move_folds(const taut_move *m) {
    return taut_point_compare(m->s, m->p) * taut_point_compare(m->p, m->v) <= 0 &&
           taut_orient(m->s, m->p, m->v) == 0;
}

static bool is_end(const taut_move *m, taut_point q) {
    return taut_point_equal(q, m->s) || taut_point_equal(q, m->v);
}

static bool strikes(const taut_move *m, taut_point a, taut_point b) {
    return taut_segment_strikes(m->s, m->p, a, b) || taut_segment_strikes(m->v, m->p, a, b);
}

// A point on the new path is found by `strikes`, and none is on the old one.
static bool sweeps(const taut_move *m, taut_point q) {
    const taut_point loop[] = {m->s, m->t, m->u, m->v, m->p};
    return taut_loop_winding(loop, 5, q).turns && !is_end(m, q);
}

// An edge from `s` to `v` closes the path into a ring, which can turn inside out with no vertex in
// the way. A simple quadrilateral turns the other way at one corner at most.
static bool turns_over(const taut_move *m) {
    const int32_t turns = taut_orient(m->s, m->t, m->u) + taut_orient(m->t, m->u, m->v) +
                          taut_orient(m->u, m->v, m->s) + taut_orient(m->v, m->s, m->t);
    return turns * taut_orient(m->s, m->p, m->v) <= 0;
}

// An edge that meets neither path is swept whole or not at all, so one of its ends can tell.
bool taut_move_hits(const taut_move *m, taut_edge edge) {
    if (strikes(m, edge.a, edge.b))
        return true;
    if (!is_end(m, edge.a))
        return sweeps(m, edge.a);
    if (!is_end(m, edge.b))
        return sweeps(m, edge.b);
    return !taut_point_equal(edge.a, edge.b) && turns_over(m);
}

bool taut_move_hits_path(const taut_move *m, const taut_move *other) {
    return taut_move_hits(m, (taut_edge){other->s, other->t}) ||
           taut_move_hits(m, (taut_edge){other->t, other->u}) ||
           taut_move_hits(m, (taut_edge){other->u, other->v});
}

// Two paths between the same ends could change places unseen.
bool taut_moves_clash(const taut_move *m, const taut_move *other) {
    return strikes(m, other->s, other->p) || strikes(m, other->p, other->v) ||
           sweeps(m, other->s) || sweeps(m, other->v) ||
           (is_end(m, other->s) && is_end(m, other->v));
}

bool taut_moves_share_an_end(const taut_move *a, const taut_move *b) {
    return is_end(a, b->s) || is_end(a, b->v);
}
