// Vertex alignment. Each corner is paired, on either side of its line, with the nearest Delaunay
// neighbour that it can see on another line. The neighbours are read off the corner's Voronoi cell,
// which is clipped out by itself, so no triangulation is built.
#include "check/harmony.h"

#include "check/nearest.h"
#include "geometry/meeting.h"

enum { MAX_SIDES = 64 }; // A cell with more keeps those of the nearer neighbours.

static const double FAR = 1e3; // How far a cell may reach, in sizes of the map.

typedef struct {
    taut_point at, before, after;
    uint32_t path;
    uint32_t partners[2]; // On the left and on the right, or TAUT_NONE.
} corner;

typedef TAUT_ARRAY(corner) corner_list;

typedef struct {
    taut_point start;   // From the cell's own corner.
    uint32_t neighbour; // TAUT_NONE along the frame.
} cell_side;

typedef struct {
    const corner *corners;
    taut_point centre;
    cell_side sides[MAX_SIDES + 1];
    size_t count;
    double inner, outer; // Only the points between these Manhattan distances cut it now.
} cell;

static bool list_corners(const taut_mesh *mesh, corner_list *corners) {
    for (uint32_t p = 0; p < mesh->paths.count; p++) {
        const mesh_path *const path = &mesh->paths.items[p];
        const taut_point *const points = mesh->points + path->first;
        const size_t first = corners->count;
        taut_point before = points[0];
        for (size_t i = path->count;
             mesh_path_is_closed(mesh, path) && i-- > 0 && taut_point_equal(before, points[0]);)
            before = points[i];
        for (size_t i = 0; i + 1 < path->count; i++) {
            if (taut_point_equal(points[i], points[i + 1]))
                continue;
            if ((corners->count > first || !taut_point_equal(before, points[i])) &&
                !TAUT_PUSH(*corners,
                           (corner){points[i], before, points[i + 1], p, {TAUT_NONE, TAUT_NONE}}))
                return false;
            before = points[i];
        }
    }
    return true;
}

// A point can cut the cell only if it is nearer to one of the cell's vertices than the centre is.
static double nearest_cut(const void *context, taut_box box) {
    const cell *const c = context;
    const taut_box near = {box.x0 - c->centre.x, box.y0 - c->centre.y, box.x1 - c->centre.x,
                           box.y1 - c->centre.y};
    for (size_t i = 0; i < c->count; i++) {
        const taut_point v = c->sides[i].start;
        const double x = taut_clamp(v.x, near.x0, near.x1), y = taut_clamp(v.y, near.y0, near.y1);
        if (x * (x - 2 * v.x) + y * (y - 2 * v.y) <= 0)
            return distance_outside(0, near.x0, near.x1) + distance_outside(0, near.y0, near.y1);
    }
    return INFINITY;
}

static double cut_cell(void *context, uint32_t item) {
    cell *const c = context;
    const taut_point p = {c->corners[item].at.x - c->centre.x, c->corners[item].at.y - c->centre.y};
    if (fabs(p.x) + fabs(p.y) < c->inner || fabs(p.x) + fabs(p.y) >= c->outer)
        return c->outer;
    double beyond[MAX_SIDES];
    size_t outside = 0;
    for (size_t i = 0; i < c->count; i++) {
        beyond[i] = p.x * (2 * c->sides[i].start.x - p.x) + p.y * (2 * c->sides[i].start.y - p.y);
        outside += beyond[i] > 0;
    }
    cell_side kept[2 * MAX_SIDES];
    size_t count = 0;
    for (size_t i = 0; outside && i < c->count; i++) {
        const size_t next = (i + 1) % c->count;
        const taut_point a = c->sides[i].start, b = c->sides[next].start;
        if (beyond[i] <= 0)
            kept[count++] = c->sides[i];
        if ((beyond[i] > 0) == (beyond[next] > 0))
            continue;
        const double share = beyond[i] / (beyond[i] - beyond[next]);
        kept[count++] = (cell_side){{a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)},
                                    beyond[i] > 0 ? c->sides[i].neighbour : item};
    }
    if (count && count <= MAX_SIDES)
        for (c->count = 0; c->count < count; c->count++)
            c->sides[c->count] = kept[c->count];
    return c->outer;
}

// Near points cut first, since a cell that is still open is cut in vain by point after point.
static void clip_cell(cell *c, const taut_index *index, const corner *own) {
    const double size =
        taut_box_longer_side(taut_index_box(index, (taut_index_node){index->depth - 1, 0}));
    for (c->count = 0; c->count < 4; c->count++)
        c->sides[c->count] = (cell_side){
            {c->count % 3 ? FAR * size : -FAR * size, c->count < 2 ? -FAR * size : FAR * size},
            TAUT_NONE};
    c->inner = 0;
    c->outer = 4 * hypot(own->after.x - own->before.x, own->after.y - own->before.y) + size * 1e-9;
    for (double needed = size; c->inner < 3 * taut_min(needed, size); c->outer *= 4) {
        nearest_search(index, c->outer, nearest_cut, cut_cell, c);
        c->inner = c->outer;
        needed = 0;
        for (size_t i = 0; i < c->count; i++)
            needed = taut_max(needed, fabs(c->sides[i].start.x) + fabs(c->sides[i].start.y));
    }
}

static bool can_see(const taut_mesh *mesh, taut_point a, taut_point b) {
    TAUT_EACH_NEAR (item, &mesh->index, taut_segment_box(a, b)) {
        const mesh_segment s = mesh_segment_of(mesh, *item);
        if (taut_segment_strikes(a, b, s.a, s.b) && taut_segment_strikes(b, a, s.a, s.b))
            return false;
    }
    return true;
}

// Anticlockwise from the edge that leaves the corner, from 0 to 2 pi.
static double bearing(const corner *c, taut_point p) {
    const double angle =
        atan2(p.y - c->at.y, p.x - c->at.x) - atan2(c->after.y - c->at.y, c->after.x - c->at.x);
    return angle < 0 ? angle + 2 * M_PI : angle;
}

static bool is_on_right(const corner *c, taut_point p) {
    return bearing(c, p) > bearing(c, c->before);
}

static double off_bisector(const corner *c, taut_point p) {
    return fabs(bearing(c, p) - bearing(c, c->before) / 2 - (is_on_right(c, p) ? M_PI : 0));
}

static void find_partners(const taut_mesh *mesh, const taut_index *index, corner *corners,
                          corner *own) {
    cell c = {.corners = corners, .centre = own->at};
    clip_cell(&c, index, own);
    double least[] = {INFINITY, INFINITY};
    for (size_t i = 0; i < c.count; i++) {
        const uint32_t other = c.sides[i].neighbour;
        if (other == TAUT_NONE || corners[other].path == own->path)
            continue;
        const taut_point p = corners[other].at;
        const double distance = hypot(p.x - own->at.x, p.y - own->at.y);
        const bool side = is_on_right(own, p);
        if (distance < least[side] && can_see(mesh, own->at, p)) {
            least[side] = distance;
            own->partners[side] = other;
        }
    }
}

static void sum_pairs(const corner_list *corners, taut_harmony_measures *measures) {
    double sum = 0;
    for (uint32_t i = 0; i < corners->count; i++)
        for (size_t side = 0; side < 2; side++) {
            const corner *const own = &corners->items[i];
            if (own->partners[side] == TAUT_NONE)
                continue;
            const corner *const other = &corners->items[own->partners[side]];
            if (other < own && (other->partners[0] == i || other->partners[1] == i))
                continue;
            sum += off_bisector(own, other->at) + off_bisector(other, own->at);
            measures->pairs++;
        }
    measures->alignment = measures->pairs ? sum / (double)measures->pairs : NAN;
}

bool taut_measure_alignment(const taut_mesh *mesh, int32_t threads,
                            taut_harmony_measures *measures) {
    corner_list corners = {0};
    taut_index index = {0};
    const bool ok = list_corners(mesh, &corners) &&
                    taut_index_build(&index, (taut_items){corners.items, sizeof(corner), true},
                                     (uint32_t)corners.count, threads);
    if (ok) {
#pragma omp parallel for num_threads(threads) if (corners.count > 1024) schedule(dynamic, 256)
        for (size_t i = 0; i < corners.count; i++)
            find_partners(mesh, &index, corners.items, &corners.items[i]);
        sum_pairs(&corners, measures);
    }
    taut_index_free(&index);
    taut_free(corners.items);
    return ok;
}
