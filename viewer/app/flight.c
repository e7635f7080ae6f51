#include "app/flight.h"

#include "taut/box.h"

enum {
    CELLS = 64,     // Vertices are counted in a grid of this many cells a side.
    ZOOM = 64,      // So the lowest view is about one cell.
    PASS_CELLS = 4, // How far the low pass goes.
    TILT = 60,
    TURN = 45,
};

// When each leg ends.
static const double DOWN = 0.3, ACROSS = 0.5, TILTED = 0.7;

typedef struct {
    uint32_t counts[CELLS][CELLS];
} density;

static void count_points(density *d, taut_points points, taut_box box) {
    const double width = taut_max(box.x1 - box.x0, 1e-200),
                 height = taut_max(box.y1 - box.y0, 1e-200);
    for (size_t i = 0; i < points.count; i++) {
        const taut_point p = points.items[i];
        if (taut_box_holds(box, p))
            d->counts[(size_t)taut_min((p.y - box.y0) / height * CELLS, CELLS - 1)]
                     [(size_t)taut_min((p.x - box.x0) / width * CELLS, CELLS - 1)]++;
    }
}

// The fullest cell of all, or of those exactly `distance` cells from `from`, in cells.
static taut_point fullest_cell(const density *d, taut_point from, double distance) {
    taut_point best = from;
    int64_t most = -1;
    for (uint32_t row = 0; row < CELLS; row++)
        for (uint32_t column = 0; column < CELLS; column++)
            if ((distance == 0 ||
                 taut_max(fabs(column - from.x), fabs(row - from.y)) == distance) &&
                d->counts[row][column] > most) {
                most = d->counts[row][column];
                best = (taut_point){column, row};
            }
    return best;
}

static double between(double from, double to, double share) {
    return from + (to - from) * share;
}

static taut_point middle_of(taut_point cell, taut_box box) {
    return (taut_point){between(box.x0, box.x1, (cell.x + 0.5) / CELLS),
                        between(box.y0, box.y1, (cell.y + 0.5) / CELLS)};
}

flight flight_plan(const taut_topology *topology, const taut_view *home, taut_box box) {
    if (taut_box_is_empty(box))
        return (flight){*home, home->centre, home->centre};
    density d = {0};
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(topology); chain++)
        count_points(&d, taut_topology_chain(topology, chain), box);
    count_points(&d, taut_topology_points(topology), box);
    const taut_point densest = fullest_cell(&d, (taut_point){0, 0}, 0);
    return (flight){*home, middle_of(densest, box),
                    middle_of(fullest_cell(&d, densest, PASS_CELLS), box)};
}

static taut_point towards(taut_point from, taut_point to, double share) {
    return (taut_point){between(from.x, to.x, share), between(from.y, to.y, share)};
}

// Zooms at an even rate, about the one point that lets it end on `target`.
static taut_view descended(const flight *plan, taut_point target, double depth) {
    taut_view view = plan->home;
    const double shrink = pow(ZOOM, -depth);
    view.pixel_size *= shrink;
    view.centre = towards(plan->home.centre, target, (1 - shrink) / (1 - 1.0 / ZOOM));
    return view;
}

static taut_view tilted(taut_view view, double share) {
    view.tilt = between(view.tilt, TILT, share);
    view.turn += TURN * share;
    return view;
}

taut_view flight_view(const flight *plan, double progress) {
    if (progress < DOWN)
        return descended(plan, plan->densest, progress / DOWN);
    if (progress < ACROSS)
        return descended(
            plan, towards(plan->densest, plan->across, (progress - DOWN) / (ACROSS - DOWN)), 1);
    if (progress < TILTED)
        return tilted(descended(plan, plan->across, 1), (progress - ACROSS) / (TILTED - ACROSS));
    const double left = (1 - progress) / (1 - TILTED);
    return tilted(descended(plan, plan->across, left), left);
}
