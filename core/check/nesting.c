// Finds the face in which each connected set of borders lies, by looking left from its least vertex
// to the first border in sight. The line of sight runs just above the vertex, so it meets no node.
#include "check/faces.h"

#include "check/nearest.h"
#include "check/order.h"
#include "geometry/predicates.h"

static const double FAR_LEFT = -2e30; // Beyond every coordinate.

typedef struct {
    const taut_faces *faces;
    mesh_segment sight;
    uint32_t edge;       // The nearest so far, or TAUT_NONE.
    mesh_segment upward; // Its ends, the lower first.
    double reach;
} sightline;

static double distance_ahead(const void *context, taut_box box) {
    const taut_point eye = ((const sightline *)context)->sight.a;
    return box.y0 <= eye.y && eye.y < box.y1 && box.x0 < eye.x ? taut_max(eye.x - box.x1, 0)
                                                               : INFINITY;
}

static bool is_nearer(const sightline *look, mesh_segment upward) {
    if (look->edge == TAUT_NONE)
        return true;
    const int32_t order = taut_crossing_order(look->sight, upward, look->upward);
    return order ? order < 0 : taut_orient(look->upward.a, look->upward.b, upward.b) < 0;
}

static double try_border(void *context, uint32_t edge) {
    sightline *const look = context;
    const taut_point eye = look->sight.a;
    const mesh_segment line = mesh_segment_of(look->faces->mesh, edge);
    const mesh_segment up = line.a.y < line.b.y ? line : (mesh_segment){line.b, line.a};
    if (look->faces->first_arc[edge] == look->faces->first_arc[edge + 1] || eye.y < up.a.y ||
        eye.y >= up.b.y || taut_orient(up.a, up.b, eye) >= 0 || !is_nearer(look, up))
        return look->reach;
    const double x = up.a.x + (eye.y - up.a.y) / (up.b.y - up.a.y) * (up.b.x - up.a.x);
    look->edge = edge;
    look->upward = up;
    // More than rounding can hide, so the search never passes over a nearer edge.
    look->reach = eye.x - x + 16 * DBL_EPSILON * (fabs(eye.x) + fabs(up.a.x) + fabs(up.b.x));
    return look->reach;
}

// The half that the sightline sees: the one that runs down past it.
static uint32_t half_in_sight(const sightline *look) {
    const taut_faces *const faces = look->faces;
    const taut_mesh *const mesh = faces->mesh;
    const mesh_segment line = mesh_segment_of(mesh, look->edge);
    const bool rises = line.a.y < line.b.y;
    uint32_t low = faces->first_arc[look->edge], high = faces->first_arc[look->edge + 1] - 1;
    while (low < high) {
        const uint32_t middle = low + (high - low + 1) / 2;
        const mesh_contact start =
            mesh->contacts.items[faces->origin[2 * (size_t)middle] - mesh->point_count];
        const uint32_t other = start.first == look->edge ? start.second : start.first;
        const int32_t order = taut_crossing_order(line, mesh_segment_of(mesh, other), look->sight);
        if (order < 0 || (order == 0 && rises))
            low = middle;
        else
            high = middle - 1;
    }
    return 2 * low + rises;
}

static uint32_t cycle_left_of(const taut_faces *faces, taut_point eye) {
    sightline look = {faces, {eye, {FAR_LEFT, eye.y}}, .edge = TAUT_NONE, .reach = INFINITY};
    nearest_search(&faces->mesh->index, INFINITY, distance_ahead, try_border, &look);
    return look.edge == TAUT_NONE ? (uint32_t)faces->cycle_starts.count
                                  : faces->cycle[half_in_sight(&look)];
}

// The top edge at the least vertex of a set has the outside on its left.
static bool is_further_out(mesh_segment edge, mesh_segment other) {
    const int32_t order = taut_point_compare(edge.a, other.a);
    return order ? order < 0 : taut_orient(other.a, other.b, edge.b) > 0;
}

// Sets one entry for each connected set, by its root, to its outermost edge plus one.
static void find_outermost(const taut_faces *faces, uint32_t *connected, uint32_t *outermost) {
    const taut_mesh *const mesh = faces->mesh;
    for (size_t arc = 0; arc < faces->arc_count; arc++)
        sets_join(connected, faces->cycle[2 * arc], faces->cycle[2 * arc + 1]);
    for (size_t arc = 0; arc < faces->arc_count; arc++) {
        uint32_t *const best = &outermost[sets_find(connected, faces->cycle[2 * arc])];
        if (!*best || is_further_out(mesh_segment_of(mesh, faces->edge[arc]),
                                     mesh_segment_of(mesh, *best - 1)))
            *best = faces->edge[arc] + 1;
    }
}

bool taut_faces_nest(taut_faces *faces) {
    const size_t count = faces->cycle_starts.count;
    uint32_t *const connected = sets_create(count);
    uint32_t *const outermost = taut_allocate(count, sizeof *outermost);
    faces->face = sets_create(count + 1);
    const bool ok = connected && outermost && faces->face;
    if (ok) {
        find_outermost(faces, connected, outermost);
        for (size_t set = 0; set < count; set++) {
            if (!outermost[set])
                continue;
            const uint32_t edge = outermost[set] - 1;
            faces->face[faces->cycle[2 * (size_t)faces->first_arc[edge]]] =
                cycle_left_of(faces, mesh_segment_of(faces->mesh, edge).a);
        }
        for (uint32_t cycle = 0; cycle < count; cycle++)
            faces->face[cycle] = sets_find(faces->face, cycle);
    }
    TAUT_FREE(connected, outermost);
    return ok;
}
