// The collapse of one rung, and the exact tests of what it would hit. The letters are the paper's.
#ifndef TAUT_SIMPLIFY_HARMONY_MOVE_H
#define TAUT_SIMPLIFY_HARMONY_MOVE_H

#include "simplify/harmony/isolines.h"

// The path s-t-u-v, whose middle edge is the rung, becomes s-p-v. The two paths together wind round
// the region that is swept.
typedef struct {
    taut_point s, t, u, v, p;
} taut_move;

// With `p` still at `t`. The edge must have a neighbour on both sides.
static inline taut_move taut_move_of(const taut_node *nodes, uint32_t edge) {
    const taut_node *const t = &nodes[edge], *const u = &nodes[t->next];
    return (taut_move){nodes[t->previous].at, t->at, u->at, nodes[u->next].at, t->at};
}

static inline taut_box taut_move_box(const taut_move *m) {
    return taut_box_of((const taut_point[]){m->s, m->t, m->u, m->v, m->p}, 5);
}

// Whether the new path has an edge of no length, or runs back over itself.
bool taut_move_folds(const taut_move *move);

// Whether the move would touch an edge or a point, or pass over it. That must not meet the old path
// but at `s` and `v`.
bool taut_move_hits(const taut_move *move, taut_edge edge);

// Whether it would hit the old path of another move.
bool taut_move_hits_path(const taut_move *move, const taut_move *other);

// Whether it would hit the new path of another move that is made at the same time.
bool taut_moves_clash(const taut_move *move, const taut_move *other);

bool taut_moves_share_an_end(const taut_move *a, const taut_move *b);

#endif
