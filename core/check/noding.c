// Cuts rings at the vertices that lie inside their edges. No coordinate is computed, so this is
// exact, and edges that ran along each other become the same edges.
#include "check/mesh.h"

typedef struct {
    uint32_t edge;
    taut_point at;
} cut;

typedef TAUT_ARRAY(cut) cut_list;

static int along_edges(const void *left, const void *right) {
    const cut *const a = left, *const b = right;
    return a->edge != b->edge ? (a->edge > b->edge) - (a->edge < b->edge)
                              : taut_point_compare(a->at, b->at);
}

static bool cut_at_ends(const taut_mesh *mesh, uint32_t edge, uint32_t other, cut_list *cuts) {
    const mesh_segment own = mesh_segment_of(mesh, edge), ends = mesh_segment_of(mesh, other);
    return (!taut_edge_passes(own, ends.a) || TAUT_PUSH(*cuts, (cut){edge, ends.a})) &&
           (!taut_edge_passes(own, ends.b) || TAUT_PUSH(*cuts, (cut){edge, ends.b}));
}

// Edge e has cuts start[e] up to start[e + 1].
static bool list_cuts(const taut_mesh *mesh, cut_list *cuts, uint32_t *start) {
    for (size_t i = 0; i < mesh->contacts.count; i++) {
        const mesh_contact contact = mesh->contacts.items[i];
        if (!cut_at_ends(mesh, contact.first, contact.second, cuts) ||
            !cut_at_ends(mesh, contact.second, contact.first, cuts))
            return false;
    }
    TAUT_SORT(*cuts, along_edges);
    for (size_t i = 0; i < cuts->count; i++)
        start[cuts->items[i].edge + 1]++;
    for (uint32_t edge = 0; edge < mesh->edge_count; edge++)
        start[edge + 1] += start[edge];
    return true;
}

static uint32_t cuts_after(const taut_mesh *mesh, const uint32_t *start, uint32_t point) {
    const uint32_t edge = mesh->edge_after[point];
    return edge == TAUT_NONE ? 0 : start[edge + 1] - start[edge];
}

// Gives the mesh its paths and room for their points, and notes where each came from.
static bool lay_out_rings(taut_mesh *mesh, const taut_mesh *source, const uint32_t *start,
                          taut_indices *origins) {
    for (uint32_t p = 0; p < source->paths.count; p++) {
        const mesh_path ring = source->paths.items[p];
        if (!taut_part_is_ring(ring.kind))
            continue;
        uint64_t count = ring.count;
        for (uint32_t i = ring.first; i < ring.first + ring.count; i++)
            count += cuts_after(source, start, i);
        if (mesh->point_count + count >= TAUT_MAX_POINTS || !TAUT_PUSH(*origins, p) ||
            !TAUT_PUSH(mesh->paths,
                       (mesh_path){mesh->point_count, (uint32_t)count, ring.feature, ring.kind}))
            return false;
        mesh->point_count += (uint32_t)count;
    }
    mesh->points = mesh->own_points = taut_allocate(mesh->point_count, sizeof(taut_point));
    return mesh->points != NULL;
}

static void copy_ring(const taut_mesh *source, mesh_path ring, const cut *cuts,
                      const uint32_t *start, taut_point *out) {
    for (uint32_t i = ring.first; i < ring.first + ring.count; i++) {
        *out++ = source->points[i];
        const uint32_t count = cuts_after(source, start, i);
        if (!count || !cuts)
            continue;
        const cut *const own = cuts + start[source->edge_after[i]];
        const bool forward = taut_point_compare(source->points[i], source->points[i + 1]) < 0;
        for (uint32_t k = 0; k < count; k++)
            *out++ = own[forward ? k : count - 1 - k].at;
    }
}

bool taut_mesh_of_noded_rings(taut_mesh *mesh, const taut_mesh *source, int32_t threads) {
    cut_list cuts = {0};
    taut_indices origins = {0};
    uint32_t *const start = taut_allocate((size_t)source->edge_count + 1, sizeof *start);
    const bool ok =
        start && list_cuts(source, &cuts, start) && lay_out_rings(mesh, source, start, &origins);
    if (ok) {
#pragma omp parallel for num_threads(threads) if (mesh->point_count >= MESH_FEW_POINTS)            \
    schedule(dynamic, 16)
        for (size_t p = 0; p < origins.count; p++)
            copy_ring(source, source->paths.items[origins.items[p]], cuts.items, start,
                      mesh->own_points + mesh->paths.items[p].first);
    }
    TAUT_FREE(start, cuts.items, origins.items);
    return ok && taut_mesh_connect(mesh, threads);
}
