// Cuts the edges into arcs, sorts the arcs round each node, and follows them into cycles.
#include "check/faces.h"

#include "check/order.h"
#include "geometry/predicates.h"

// Where `other` crosses `edge`.
typedef struct {
    const taut_mesh *mesh;
    uint32_t edge, other, contact;
} stop;

typedef TAUT_ARRAY(stop) stop_list;

// A half that leaves a node, with its whole edge turned the same way.
typedef struct {
    mesh_segment line;
    uint32_t half;
} spoke;

uint32_t taut_next_bounded_feature(const taut_mesh *mesh, uint32_t edge, uint32_t *use) {
    for (const uint32_t end = mesh->use_start[edge + 1]; *use < end;) {
        const uint32_t feature = mesh_user(mesh, *use)->feature;
        bool is_odd = false;
        for (; *use < end && mesh_user(mesh, *use)->feature == feature; ++*use)
            is_odd ^= taut_part_is_ring(mesh_user(mesh, *use)->kind);
        if (is_odd)
            return feature;
    }
    return TAUT_NONE;
}

// A spike of no width counts too. A sound simplification may widen it, and the faces that it then
// closes must not look new.
static bool is_border(const taut_mesh *mesh, uint32_t edge) {
    for (uint32_t use = mesh->use_start[edge]; use < mesh->use_start[edge + 1]; use++)
        if (taut_part_is_ring(mesh_user(mesh, use)->kind))
            return true;
    return false;
}

static int along_edges(const void *left, const void *right) {
    const stop *const a = left, *const b = right;
    if (a->edge != b->edge)
        return a->edge < b->edge ? -1 : 1;
    return taut_crossing_order(mesh_segment_of(a->mesh, a->edge),
                               mesh_segment_of(a->mesh, a->other),
                               mesh_segment_of(a->mesh, b->other));
}

// Lists each edge's distinct stops in order, and joins the contacts that are at one point.
static bool list_stops(const taut_mesh *mesh, stop_list *stops, uint32_t *same_point) {
    for (uint32_t i = 0; i < mesh->contacts.count; i++) {
        const uint32_t e = mesh->contacts.items[i].first, f = mesh->contacts.items[i].second;
        if (is_border(mesh, e) && is_border(mesh, f) &&
            !(TAUT_PUSH(*stops, (stop){mesh, e, f, i}) && TAUT_PUSH(*stops, (stop){mesh, f, e, i})))
            return false;
    }
    if (!stops->count)
        return true;
    qsort(stops->items, stops->count, sizeof(stop), along_edges);
    size_t last = 0;
    for (size_t i = 1; i < stops->count; i++) {
        if (along_edges(&stops->items[last], &stops->items[i]))
            stops->items[++last] = stops->items[i];
        else
            sets_join(same_point, stops->items[last].contact, stops->items[i].contact);
    }
    stops->count = last + 1;
    return true;
}

static void lay_arcs(taut_faces *faces, const stop_list *stops, uint32_t *same_point) {
    const taut_mesh *const mesh = faces->mesh;
    size_t next = 0, arc = 0;
    for (uint32_t edge = 0; edge < mesh->edge_count; edge++) {
        uint32_t node = mesh->edges[edge].a;
        for (bool goes_on = is_border(mesh, edge); goes_on; arc++) {
            goes_on = next < stops->count && stops->items[next].edge == edge;
            faces->edge[arc] = edge;
            faces->origin[2 * arc] = node;
            node = goes_on ? mesh->point_count + sets_find(same_point, stops->items[next++].contact)
                           : mesh->edges[edge].b;
            faces->origin[2 * arc + 1] = node;
        }
        faces->first_arc[edge + 1] = (uint32_t)arc;
    }
    faces->arc_count = (uint32_t)arc;
}

static bool cut_edges(taut_faces *faces) {
    const taut_mesh *const mesh = faces->mesh;
    stop_list stops = {0};
    // Halves and nodes are numbered in 32 bits.
    if (mesh->point_count + 2 * mesh->contacts.count > INT32_MAX)
        return false;
    uint32_t *const same_point = sets_create(mesh->contacts.count);
    bool ok = same_point && list_stops(mesh, &stops, same_point);
    const size_t most = mesh->edge_count + stops.count;
    faces->first_arc = taut_allocate((size_t)mesh->edge_count + 1, sizeof(uint32_t));
    faces->edge = taut_allocate(most, sizeof(uint32_t));
    faces->origin = taut_allocate(2 * most, sizeof(uint32_t));
    faces->next = taut_allocate(2 * most, sizeof(uint32_t));
    faces->cycle = taut_allocate(2 * most, sizeof(uint32_t));
    ok = ok && faces->first_arc && faces->edge && faces->origin && faces->next && faces->cycle;
    if (ok)
        lay_arcs(faces, &stops, same_point);
    TAUT_FREE(same_point, stops.items);
    return ok;
}

// Even halves point into the right half-plane, and odd ones into the left.
static int anticlockwise(const void *left, const void *right) {
    const spoke *const a = left, *const b = right;
    if (a->half % 2 != b->half % 2)
        return a->half % 2 ? 1 : -1;
    return -taut_orient(a->line.a, a->line.b, b->line.b);
}

// A half that arrives at a node leaves by the next one clockwise.
static bool link_halves(taut_faces *faces) {
    const size_t nodes = faces->mesh->point_count + faces->mesh->contacts.count;
    uint32_t *const last = taut_allocate(nodes, sizeof *last); // Each node's last half, plus one.
    uint32_t *const earlier = faces->cycle;                    // Borrowed, to chain the others.
    TAUT_ARRAY(spoke) spokes = {0};
    bool ok = last != NULL;
    for (uint32_t half = 0; ok && half < 2 * faces->arc_count; half++) {
        earlier[half] = last[faces->origin[half]];
        last[faces->origin[half]] = half + 1;
    }
    for (size_t node = 0; ok && node < nodes; node++) {
        spokes.count = 0;
        for (uint32_t link = last[node]; ok && link; link = earlier[link - 1]) {
            const uint32_t half = link - 1;
            const mesh_segment line = mesh_segment_of(faces->mesh, faces->edge[half / 2]);
            ok = TAUT_PUSH(spokes, (spoke){half % 2 ? (mesh_segment){line.b, line.a} : line, half});
        }
        if (spokes.count > 2)
            qsort(spokes.items, spokes.count, sizeof(spoke), anticlockwise);
        for (size_t i = 0; i < spokes.count; i++)
            faces->next[spokes.items[i].half ^ 1] = spokes.items[(i ? i : spokes.count) - 1].half;
    }
    TAUT_FREE(last, spokes.items);
    return ok;
}

static bool number_cycles(taut_faces *faces) {
    for (uint32_t half = 0; half < 2 * faces->arc_count; half++)
        faces->cycle[half] = TAUT_NONE;
    for (uint32_t start = 0; start < 2 * faces->arc_count; start++) {
        if (faces->cycle[start] != TAUT_NONE)
            continue;
        for (uint32_t half = start; faces->cycle[half] == TAUT_NONE; half = faces->next[half])
            faces->cycle[half] = (uint32_t)faces->cycle_starts.count;
        if (!TAUT_PUSH(faces->cycle_starts, start))
            return false;
    }
    return true;
}

bool taut_faces_trace(taut_faces *faces, const taut_mesh *mesh) {
    faces->mesh = mesh;
    return cut_edges(faces) && link_halves(faces) && number_cycles(faces);
}

void taut_faces_free(taut_faces *faces) {
    TAUT_FREE(faces->first_arc, faces->edge, faces->origin, faces->next, faces->cycle, faces->face,
              faces->cycle_starts.items);
}
