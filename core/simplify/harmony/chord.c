#include "simplify/harmony/chord.h"

// In lengths of the chord. A new vertex nearer than this to an end would be wasted there.
static const double MARGIN = 0.05;

static double cross(taut_point a, taut_point b) {
    return a.x * b.y - a.y * b.x;
}

taut_chord taut_chord_of(const taut_move *m) {
    taut_chord c = {.origin = m->s, .step = {m->v.x - m->s.x, m->v.y - m->s.y}};
    c.squared = c.step.x * c.step.x + c.step.y * c.step.y;
    c.t = taut_chord_see(&c, m->t);
    c.u = taut_chord_see(&c, m->u);
    c.height = cross(c.u, c.t) + c.u.y;
    return c;
}

double taut_chord_clamp(const taut_chord *c, double x) {
    return taut_clamp(x, taut_min(MARGIN, taut_min(c->t.x, c->u.x)),
                      taut_max(1 - MARGIN, taut_max(c->t.x, c->u.x)));
}

void taut_chord_corners(const taut_chord *c, double x[2]) {
    x[0] = c->t.y != 0 ? c->t.x * c->height / c->t.y : taut_chord_midpoint(c);
    x[1] = c->u.y != 0 ? 1 - (1 - c->u.x) * c->height / c->u.y : taut_chord_midpoint(c);
    for (size_t i = 0; fabs(c->height) < MARGIN && i < 2; i++)
        x[i] = taut_chord_clamp(c, x[i]);
}

static bool differ(double a, double b) {
    return (a > 0) != (b > 0);
}

// The crossings of the two paths cut the region into lobes. Up to each, the areas that the paths
// have swept as seen from `s` differ by the signed sum of the lobes so far. Each of the ten
// triangles is worked out once, so that the tests agree with each other where a crossing is at a
// vertex.
double taut_chord_displacement(const taut_chord *c, double x) {
    const taut_point t = c->t, u = c->u, p = {x, c->height};
    const double stu = cross(t, u), stv = -t.y, suv = -u.y, spv = -p.y;
    const double spt = cross(p, t), spu = cross(p, u);
    const double pvt = spv - stv - spt, pvu = spv - suv - spu;
    const double tup = stu - spu + spt, tuv = stu + suv - stv;
    double sums[5];
    size_t count = 0;
    if (differ(-spt, stv) && differ(spv, pvt)) // s-t crosses p-v.
        sums[count++] = -spv * spt / (spt + stv);
    const bool first = differ(spt, spu) && differ(stu, tup),
               second = differ(pvt, pvu) && differ(tup, tuv);
    const double on_first = first ? spt / (spt - spu) : 0,
                 on_second = second ? pvt / (pvt - pvu) : 0;
    if (first && (!second || on_first <= on_second))
        sums[count++] = on_first * stu;
    if (second)
        sums[count++] = on_second * stu - spv * tup / (tup - tuv);
    if (first && second && on_first > on_second)
        sums[count++] = on_first * stu;
    if (differ(spu, spv) && differ(suv, -pvu)) // u-v crosses s-p.
        sums[count++] = stu + suv * spu / (spu - spv);
    if (!count) // The paths nearly coincide, or only rounding hid the crossing.
        return taut_min(fabs(stu), fabs(tuv)) * c->squared;
    double total = fabs(sums[0]) + fabs(sums[count - 1]);
    for (size_t i = 1; i < count; i++)
        total += fabs(sums[i] - sums[i - 1]);
    return total * c->squared / 2;
}

static double squared_gap(taut_point q, taut_point a, taut_point b) {
    const double x = q.x - a.x, y = q.y - a.y, dx = b.x - a.x, dy = b.y - a.y;
    const double share = taut_clamp((x * dx + y * dy) / (dx * dx + dy * dy), 0, 1);
    return (x - share * dx) * (x - share * dx) + (y - share * dy) * (y - share * dy);
}

double taut_chord_reach(const taut_chord *c, double x) {
    const taut_point s = {0, 0}, v = {1, 0}, t = c->t, u = c->u, p = {x, c->height};
    const double of_t = taut_min(squared_gap(t, s, p), squared_gap(t, p, v)),
                 of_u = taut_min(squared_gap(u, s, p), squared_gap(u, p, v)),
                 of_p = taut_min(squared_gap(p, t, u),
                                 taut_min(squared_gap(p, s, t), squared_gap(p, u, v)));
    return taut_max(of_p, taut_max(of_t, of_u)) * c->squared;
}
