// The collapses of van den Broek, Meulemans, Reimer and Speckmann (2024), section 2.3.
#include "simplify/harmony/placement.h"

#include "geometry/predicates.h"
#include "simplify/harmony/chord.h"

enum { NEWTON_STEPS = 2 };

static const double LEAST_SINE = 0.1; // Of the angle at which a guide is taken to cross a chord.

// A rung, and how the guide crosses it. The guide is the harmony line or spline.
typedef struct {
    taut_chord chord;
    double x;     // Of the crossing, and in the end of the new vertex.
    double slide; // How far that moves as the guide is offset by one map unit.
} crossing;

static double least_area_x(const taut_chord *chord) {
    double corners[2], best = taut_chord_midpoint(chord);
    double least = taut_chord_displacement(chord, best);
    taut_chord_corners(chord, corners);
    for (size_t i = 0; i < 2; i++) {
        const double area = taut_chord_displacement(chord, corners[i]);
        if (area < least) {
            least = area;
            best = corners[i];
        }
    }
    return best;
}

// Where the rung continues a neighbour, the line need not change at all. Rounding would miss that.
static bool keeps_shape(const taut_move *m, taut_point *place) {
    const bool without_t = taut_orient(m->s, m->t, m->u) == 0;
    if (!without_t && taut_orient(m->t, m->u, m->v) != 0)
        return false;
    *place = without_t ? m->u : m->t;
    return true;
}

static void cross_guide(crossing *c, taut_point through, taut_point heading) {
    const taut_point at = taut_chord_see(&c->chord, through),
                     d = taut_chord_turn(&c->chord, heading);
    const double length = sqrt(d.x * d.x + d.y * d.y);
    const double rise = copysign(taut_max(fabs(d.y), LEAST_SINE * length), d.y);
    c->x = length > 0 ? at.x + d.x / rise * (c->chord.height - at.y) : at.x;
    c->slide = (length > 0 ? length / rise : 1) / sqrt(c->chord.squared);
}

static taut_point difference(taut_point a, taut_point b) {
    return (taut_point){a.x - b.x, a.y - b.y};
}

// The control points go on straight past both ends, so that the spline reaches them.
static taut_point control_point(const taut_point *points, size_t count, ptrdiff_t i) {
    const ptrdiff_t last = (ptrdiff_t)count - 1;
    if (i >= 0 && i <= last)
        return points[i];
    const taut_point end = points[i < 0 ? 0 : last], inner = points[i < 0 ? 1 : last - 1];
    return (taut_point){2 * end.x - inner.x, 2 * end.y - inner.y};
}

typedef struct {
    taut_point at, heading;
} tangent_line;

// Of the uniform cubic B-spline. Control point i pulls most at i.
static tangent_line spline_at(const taut_point *points, size_t count, double at) {
    const ptrdiff_t piece = (ptrdiff_t)taut_min(at, (double)count - 2);
    const double f = at - (double)piece, g = 1 - f;
    const double weights[] = {g * g * g / 6, (4 - 3 * f * f * (1 + g)) / 6,
                              (4 - 3 * g * g * (1 + f)) / 6, f * f * f / 6};
    const double slopes[] = {-g * g / 2, f * (1.5 * f - 2), g * (2 - 1.5 * g), f * f / 2};
    tangent_line tangent = {points[piece], {0, 0}};
    for (ptrdiff_t i = 0; i < 4; i++) {
        const taut_point p = difference(control_point(points, count, piece - 1 + i), points[piece]);
        tangent.at = (taut_point){tangent.at.x + weights[i] * p.x, tangent.at.y + weights[i] * p.y};
        tangent.heading =
            (taut_point){tangent.heading.x + slopes[i] * p.x, tangent.heading.y + slopes[i] * p.y};
    }
    return tangent;
}

static void cross_spline(crossing *c, const taut_point *points, size_t count, size_t rung) {
    const double low = rung ? (double)rung - 1 : 0,
                 high = taut_min((double)rung + 1, (double)count - 1);
    double at = (double)rung;
    tangent_line tangent = spline_at(points, count, at);
    for (size_t step = 1; step < NEWTON_STEPS; step++) {
        at += (c->chord.height - taut_chord_see(&c->chord, tangent.at).y) /
              taut_chord_turn(&c->chord, tangent.heading).y;
        at = taut_clamp(at, low, high);
        tangent = spline_at(points, count, at);
    }
    cross_guide(c, tangent.at, tangent.heading);
}

// `points` are the rungs' midpoints, and are overwritten.
static void follow_spline(crossing *rungs, taut_point *points, size_t count, uint32_t fits) {
    for (uint32_t fit = 0; fit < fits; fit++) {
        for (size_t i = 0; fit && i < count; i++)
            points[i] =
                taut_chord_point(&rungs[i].chord, taut_chord_clamp(&rungs[i].chord, rungs[i].x));
        for (size_t i = 0; i < count; i++)
            cross_spline(&rungs[i], points, count, i);
    }
}

static bool is_straight(const crossing *rungs, const taut_point *midpoints, size_t count) {
    for (size_t i = 1; i + 1 < count; i++) {
        const taut_chord *const c = &rungs[i].chord;
        const taut_point a = taut_chord_see(c, midpoints[0]),
                         b = taut_chord_see(c, midpoints[count - 1]);
        if (taut_orient(a, b, c->t) * taut_orient(a, b, c->u) > 0)
            return false;
    }
    return true;
}

static double offset_x(const crossing *c, double offset) {
    return taut_chord_clamp(&c->chord, c->x + offset * c->slide);
}

// The offsets run from where the guide would pass the rungs' one end to where it would the other.
static void choose_offset(crossing *rungs, size_t count, uint32_t samples) {
    double middle = 0, width = 0, best = 0, least = INFINITY;
    for (const crossing *c = rungs; c < rungs + count; c++) {
        middle += (taut_chord_midpoint(&c->chord) - c->x) / c->slide / (double)count;
        width += fabs((c->chord.u.x - c->chord.t.x) / c->slide) / (double)count;
    }
    for (uint32_t sample = 0; sample < samples; sample++) {
        const double offset = middle + width * ((sample + 0.5) / samples - 0.5);
        double area = 0;
        for (size_t i = 0; i < count && area < least; i++)
            area += taut_chord_displacement(&rungs[i].chord, offset_x(&rungs[i], offset));
        if (area < least) {
            least = area;
            best = offset;
        }
    }
    for (size_t i = 0; i < count; i++)
        rungs[i].x = offset_x(&rungs[i], best);
}

static void follow_guide(crossing *rungs, taut_point *midpoints, size_t count,
                         const taut_harmony_options *options) {
    if (options->collapse == TAUT_COLLAPSE_LINE ||
        (options->collapse == TAUT_COLLAPSE_HYBRID && is_straight(rungs, midpoints, count)))
        for (size_t i = 0; i < count; i++)
            cross_guide(&rungs[i], midpoints[0], difference(midpoints[count - 1], midpoints[0]));
    else
        follow_spline(rungs, midpoints, count, options->spline_fits);
    choose_offset(rungs, count, options->samples);
}

void taut_place_ladder(const taut_node *nodes, const uint32_t *sides, size_t count,
                       const taut_harmony_options *options, taut_point *places) {
    crossing rungs[TAUT_MAX_RUNGS];
    const bool by_midpoint = options->collapse == TAUT_COLLAPSE_MIDPOINT,
               by_area =
                   !by_midpoint && (options->collapse == TAUT_COLLAPSE_MIN_AREA || count == 1);
    for (size_t i = 0; i < count; i++) {
        const taut_move m = taut_move_of(nodes, sides[i] / 2);
        rungs[i].chord = taut_chord_of(&m);
        rungs[i].x = by_area ? least_area_x(&rungs[i].chord) : taut_chord_midpoint(&rungs[i].chord);
        places[i] = (taut_point){(m.t.x + m.u.x) / 2, (m.t.y + m.u.y) / 2};
    }
    if (!by_midpoint && !by_area)
        follow_guide(rungs, places, count, options);
    for (size_t i = 0; i < count; i++) {
        const taut_move m = taut_move_of(nodes, sides[i] / 2);
        if (!by_area || !keeps_shape(&m, &places[i]))
            places[i] = taut_chord_point(&rungs[i].chord, rungs[i].x);
    }
}

size_t taut_other_places(const taut_move *move, taut_point places[TAUT_OTHER_PLACES]) {
    if (keeps_shape(move, places))
        return 1;
    const taut_chord chord = taut_chord_of(move);
    const double wanted = taut_chord_see(&chord, move->p).x;
    double x[TAUT_OTHER_PLACES];
    taut_chord_corners(&chord, x);
    for (size_t i = 2; i < TAUT_OTHER_PLACES; i++)
        x[i] = chord.t.x + (chord.u.x - chord.t.x) * (double)(i - 2) / (TAUT_OTHER_PLACES - 3);
    // The ladder was priced for its first place, so a place that strays much farther will not do.
    const double limit = 4 * taut_chord_reach(&chord, wanted);
    size_t count = 0;
    for (size_t i = 0; i < TAUT_OTHER_PLACES; i++) {
        size_t nearest = i;
        for (size_t j = i + 1; j < TAUT_OTHER_PLACES; j++)
            nearest = fabs(x[j] - wanted) < fabs(x[nearest] - wanted) ? j : nearest;
        if (taut_chord_reach(&chord, x[nearest]) <= limit)
            places[count++] = taut_chord_point(&chord, x[nearest]);
        x[nearest] = x[i];
    }
    return count;
}
