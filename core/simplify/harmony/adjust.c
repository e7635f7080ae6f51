// One offset must do for all of a ladder, and its guide knows only the rungs' midpoints. So the
// hybrid collapse ends by letting each vertex slide a little. The best of all combinations, by area
// and alignment together, is a shortest path up the ladder. The paper has no such step.
#include "simplify/harmony/alignment.h"
#include "simplify/harmony/chord.h"
#include "simplify/harmony/placement.h"

enum { CHOICES = 7, UNMOVED = CHOICES / 2 };

// From choice to choice, in lengths of the chord. A ladder's rungs share out the second part, since
// the fewer they are, the less its guide says.
static const double STEP = 0.03, SHARED_STEP = 0.08;

// The price of a radian of misalignment, in the area that a rung displaces on average. Meeting a
// cap is worth more, because it may join two ladders for the rounds to come.
static const double ANGLE_PRICE = 1.1, CAP_WEIGHT = 3;

typedef struct {
    taut_corner corner;
    double cost; // Of the best way up to here.
} choice;

typedef struct {
    taut_chord chord;
    double x;               // Where the guide put the vertex.
    uint8_t below[CHOICES]; // For each choice, the best one on the rung before.
} rung;

static double x_of(const rung *r, size_t number, size_t count) {
    return taut_chord_clamp(&r->chord, r->x + ((double)number - UNMOVED) *
                                                  (STEP + SHARED_STEP / (double)count));
}

static choice choice_at(const taut_chord *c, double x) {
    const taut_point v = {c->origin.x + c->step.x, c->origin.y + c->step.y};
    return (choice){taut_corner_of(c->origin, taut_chord_point(c, x), v),
                    taut_chord_displacement(c, x)};
}

// Adds the cost of the best choice below, and returns that choice.
static uint8_t link_down(choice *own, const choice *below, double angle_price) {
    double least = INFINITY;
    uint8_t best = UNMOVED;
    for (size_t i = 0; i < CHOICES; i++) {
        const double cost =
            below[i].cost + angle_price * taut_misalignment(&own->corner, &below[i].corner);
        best = cost < least ? (uint8_t)i : best;
        least = taut_min(cost, least);
    }
    own->cost += least;
    return best;
}

static void link_to_caps(choice *row, taut_caps caps, double angle_price) {
    for (size_t i = 0; i < CHOICES; i++)
        row[i].cost += CAP_WEIGHT * angle_price * taut_misalignment_with(&caps, &row[i].corner);
}

void taut_adjust_ladder(const taut_node *nodes, const uint32_t *facing, const uint32_t *sides,
                        size_t count, taut_point *places) {
    rung rungs[TAUT_MAX_RUNGS];
    choice rows[2][CHOICES] = {0};
    double angle_price = 0;
    for (size_t i = 0; i < count; i++) {
        const taut_move move = taut_move_of(nodes, sides[i] / 2);
        rungs[i].chord = taut_chord_of(&move);
        rungs[i].x = taut_chord_see(&rungs[i].chord, places[i]).x;
        if (!taut_point_equal(places[i], move.t) && !taut_point_equal(places[i], move.u))
            angle_price +=
                ANGLE_PRICE / (double)count * taut_chord_displacement(&rungs[i].chord, rungs[i].x);
    }
    if (!count || !(angle_price > 0) ||
        (count == 1 && (facing[sides[0]] & facing[sides[0] ^ 1]) == TAUT_NONE))
        return;
    for (size_t i = 0; i < count; i++) {
        choice *const row = rows[i % 2];
        for (size_t j = 0; j < CHOICES; j++) {
            row[j] = choice_at(&rungs[i].chord, x_of(&rungs[i], j, count));
            rungs[i].below[j] = i ? link_down(&row[j], rows[1 - i % 2], angle_price) : UNMOVED;
        }
        if (i == 0)
            link_to_caps(row, taut_caps_of(nodes, facing[sides[0] ^ 1]), angle_price);
    }
    choice *const top = rows[(count - 1) % 2];
    link_to_caps(top, taut_caps_of(nodes, facing[sides[count - 1]]), angle_price);
    size_t best = UNMOVED;
    for (size_t j = 0; j < CHOICES; j++)
        best = top[j].cost < top[best].cost ? j : best;
    for (size_t i = count; i-- > 0; best = rungs[i].below[best])
        places[i] = taut_chord_point(&rungs[i].chord, x_of(&rungs[i], best, count));
}
