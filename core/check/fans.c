#include "check/fans.h"

#include "geometry/predicates.h"

enum { FEWEST_SPOKES = 64 };

typedef struct {
    uint32_t first_seen; // Where the index first had its fan. Sorting by it keeps neighbours near.
    uint32_t fan, edge;
    mesh_segment outward;
} spoke;

typedef TAUT_ARRAY(spoke) spoke_list;

// Twice the hub, plus one if that is the greater end. TAUT_NONE for an edge in no fan.
static uint32_t fan_of(const uint8_t *sizes, mesh_edge edge) {
    const uint32_t lesser = 2 * edge.a, greater = 2 * edge.b + 1;
    if (sizes[lesser] == FEWEST_SPOKES)
        return lesser;
    return sizes[greater] == FEWEST_SPOKES ? greater : TAUT_NONE;
}

static mesh_segment outward(const taut_mesh *mesh, uint32_t fan, uint32_t edge) {
    const mesh_segment segment = mesh_segment_of(mesh, edge);
    return fan % 2 ? (mesh_segment){segment.b, segment.a} : segment;
}

// Counts up to FEWEST_SPOKES. False if no fan has that many.
static bool count_spokes(const taut_mesh *mesh, uint8_t *sizes) {
    bool has_fan = false;
    for (uint32_t i = 0; i < mesh->edge_count; i++) {
        uint8_t *const lesser = &sizes[2 * (size_t)mesh->edges[i].a],
                       *const greater = &sizes[2 * (size_t)mesh->edges[i].b + 1];
        has_fan |= *lesser == FEWEST_SPOKES || ++*lesser == FEWEST_SPOKES;
        has_fan |= *greater == FEWEST_SPOKES || ++*greater == FEWEST_SPOKES;
    }
    return has_fan;
}

// Takes the spokes out of the index's order, and closes the gaps.
static bool take_out_spokes(taut_mesh *mesh, const uint8_t *sizes, spoke_list *spokes) {
    uint32_t *const first_places =
        taut_allocate(2 * (size_t)mesh->point_count, sizeof *first_places);
    bool ok = first_places != NULL;
    mesh->first_spoke = 0;
    for (uint32_t i = 0; ok && i < mesh->edge_count; i++) {
        const uint32_t edge = mesh->index.order[i], fan = fan_of(sizes, mesh->edges[edge]);
        if (fan == TAUT_NONE) {
            mesh->index.order[mesh->first_spoke++] = edge;
            continue;
        }
        if (!first_places[fan])
            first_places[fan] = i + 1;
        ok = TAUT_PUSH(*spokes, (spoke){first_places[fan], fan, edge, outward(mesh, fan, edge)});
    }
    taut_free(first_places);
    return ok;
}

static int anticlockwise(const void *left, const void *right) {
    const spoke *const a = left, *const b = right;
    if (a->first_seen != b->first_seen)
        return a->first_seen < b->first_seen ? -1 : 1;
    return -taut_orient(a->outward.a, a->outward.b, b->outward.b);
}

static bool put_back_spokes(taut_mesh *mesh, const spoke_list *spokes) {
    mesh->fans = taut_allocate(spokes->count, sizeof *mesh->fans);
    if (!mesh->fans || !spokes->items)
        return false;
    qsort(spokes->items, spokes->count, sizeof(spoke), anticlockwise);
    for (size_t i = 0; i < spokes->count; i++) {
        mesh->index.order[mesh->first_spoke + i] = spokes->items[i].edge;
        mesh->fans[i] = spokes->items[i].fan;
    }
    return true;
}

bool taut_mesh_gather_fans(taut_mesh *mesh, taut_items boxes, int32_t threads) {
    uint8_t *const sizes = taut_allocate(2 * (size_t)mesh->point_count, sizeof *sizes);
    spoke_list spokes = {0};
    bool ok = sizes != NULL;
    mesh->first_spoke = mesh->edge_count;
    if (ok && count_spokes(mesh, sizes)) {
        ok = take_out_spokes(mesh, sizes, &spokes) && put_back_spokes(mesh, &spokes);
        taut_index_repack(&mesh->index, boxes, threads);
    }
    TAUT_FREE(sizes, spokes.items);
    return ok;
}

static bool is_beside(mesh_segment line, int32_t side, mesh_segment segment) {
    const bool starts_at_hub = taut_point_equal(segment.a, line.a);
    return taut_orient(line.a, line.b, starts_at_hub ? segment.b : segment.a) == side &&
           (taut_point_equal(segment.b, line.a) || taut_orient(line.a, line.b, segment.b) == side);
}

bool taut_fan_misses(const taut_mesh *mesh, taut_item_run run, mesh_segment segment) {
    const uint32_t fan = mesh->fans[run.first - mesh->index.order - mesh->first_spoke];
    return is_beside(outward(mesh, fan, *run.first), -1, segment) ||
           is_beside(outward(mesh, fan, run.end[-1]), 1, segment);
}
