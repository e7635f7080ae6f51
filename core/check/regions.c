// Measures the faces that are covered twice or not at all, and tells slivers from lakes.
#include "check/regions.h"

#include "check/cover.h"

// A shore that was drawn on purpose has edges shorter than its lake is wide. Where two drawings of
// one border disagree, the space between them is far narrower than their edges are long.
static const double SLIVER_WIDTH_IN_EDGES = 0.1;

typedef struct {
    const taut_faces *faces;
    const bool *newly_crossed;
    taut_regions *regions;
    uint32_t *last_face;  // For each feature, the last face that it bordered, plus one.
    uint32_t *next_cycle; // Of the same face, plus one.
} survey;

typedef struct {
    region found;
    uint32_t face;
    size_t arcs;
    double perimeter, longest;
} outline;

static taut_point position_of(const taut_mesh *mesh, uint32_t node) {
    return node < mesh->point_count
               ? mesh->points[node]
               : taut_contact_position(mesh, mesh->contacts.items[node - mesh->point_count]);
}

static void note_neighbours(const survey *s, outline *o, uint32_t edge, bool is_outer) {
    const taut_mesh *const mesh = s->faces->mesh;
    uint32_t use = mesh->use_start[edge];
    for (uint32_t feature; (feature = taut_next_bounded_feature(mesh, edge, &use)) != TAUT_NONE;) {
        if (s->last_face[feature] == o->face + 1)
            continue;
        s->last_face[feature] = o->face + 1;
        if (is_outer) // A lake stays the same lake when it loses an island.
            o->found.key ^= feature_key(feature);
        if (o->found.features[1] == TAUT_NONE)
            o->found.features[o->found.features[0] != TAUT_NONE] = feature;
    }
}

static bool note_corner(const survey *s, outline *o, uint32_t node) {
    const taut_mesh *const mesh = s->faces->mesh;
    if (node < mesh->point_count) {
        o->found.vertex_count++;
        return TAUT_PUSH(s->regions->vertices, mesh->points[node]);
    }
    const mesh_contact contact = mesh->contacts.items[node - mesh->point_count];
    o->found.has_crossing = true;
    o->found.has_new_crossing |= s->newly_crossed &&
                                 s->newly_crossed[mesh_edge_feature(mesh, contact.first)] &&
                                 s->newly_crossed[mesh_edge_feature(mesh, contact.second)];
    return true;
}

static bool walk_cycle(const survey *s, outline *o, uint32_t cycle) {
    const taut_faces *const faces = s->faces;
    const uint32_t start = faces->cycle_starts.items[cycle];
    const taut_point base = position_of(faces->mesh, faces->origin[start]);
    uint32_t half = start;
    do {
        const taut_point a = position_of(faces->mesh, faces->origin[half]),
                         b = position_of(faces->mesh, faces->origin[half ^ 1]);
        const double length = hypot(b.x - a.x, b.y - a.y);
        if (!o->arcs++ || length > o->longest) {
            o->longest = length;
            o->found.at = (taut_point){(a.x + b.x) / 2, (a.y + b.y) / 2};
        }
        o->perimeter += length;
        o->found.area += ((a.x - base.x) * (b.y - base.y) - (a.y - base.y) * (b.x - base.x)) / 2;
        o->found.box = taut_box_add(o->found.box, a);
        note_neighbours(s, o, faces->edge[half / 2], cycle == o->face);
        if (!note_corner(s, o, faces->origin[half]))
            return false;
        half = faces->next[half];
    } while (half != start);
    return true;
}

static bool add_region(const survey *s, uint32_t face, face_cover cover) {
    outline o = {.found = {.features = {TAUT_NONE, TAUT_NONE},
                           .box = TAUT_EMPTY_BOX,
                           .first_vertex = s->regions->vertices.count},
                 .face = face};
    for (uint32_t link = face + 1; link; link = s->next_cycle[link - 1])
        if (!walk_cycle(s, &o, link - 1))
            return false;
    o.found.area = taut_max(o.found.area, 0);
    if (cover.count) {
        o.found.kind = REGION_OVERLAP;
        o.found.key = cover.key;
        o.found.features[0] = cover.features[0];
        o.found.features[1] = cover.features[1];
    } else if (o.found.features[1] != TAUT_NONE &&
               2 * o.found.area * (double)o.arcs <=
                   SLIVER_WIDTH_IN_EDGES * o.perimeter * o.perimeter) {
        o.found.kind = REGION_SLIVER;
    }
    return TAUT_PUSH(s->regions->list, o.found);
}

static bool list_regions(taut_regions *regions, const taut_faces *faces, const bool *newly_crossed,
                         size_t feature_count) {
    const size_t count = faces->cycle_starts.count;
    face_cover *const covers = taut_cover_faces(faces, feature_count);
    const survey s = {faces, newly_crossed, regions, taut_allocate(feature_count, sizeof(uint32_t)),
                      taut_allocate(count + 1, sizeof(uint32_t))};
    bool ok = covers && s.last_face && s.next_cycle;
    for (uint32_t cycle = 0; ok && cycle < count; cycle++)
        if (faces->face[cycle] != cycle) {
            s.next_cycle[cycle] = s.next_cycle[faces->face[cycle]];
            s.next_cycle[faces->face[cycle]] = cycle + 1;
        }
    for (uint32_t face = 0; ok && face < count; face++)
        if (faces->face[face] == face && covers[face].count != 1)
            ok = add_region(&s, face, covers[face]);
    TAUT_FREE(covers, s.last_face, s.next_cycle);
    return ok;
}

// Gaps and overlaps are between features.
static bool has_two_polygon_features(const taut_mesh *mesh) {
    uint32_t seen = TAUT_NONE;
    for (size_t p = 0; p < mesh->paths.count; p++) {
        if (!taut_part_is_ring(mesh->paths.items[p].kind))
            continue;
        if (seen != TAUT_NONE && seen != mesh->paths.items[p].feature)
            return true;
        seen = mesh->paths.items[p].feature;
    }
    return false;
}

bool taut_regions_prepare(taut_regions *regions, const taut_mesh *mesh, int32_t threads) {
    if (!has_two_polygon_features(mesh))
        return true;
    bool needs_nodes = false;
    for (size_t i = 0; i < mesh->contacts.count; i++)
        needs_nodes |= !mesh->contacts.items[i].is_proper;
    regions->borders = needs_nodes ? &regions->noded : mesh;
    return !needs_nodes || taut_mesh_of_noded_rings(&regions->noded, mesh, threads);
}

bool taut_regions_find(taut_regions *regions, const bool *newly_crossed, size_t feature_count) {
    if (!regions->borders)
        return true;
    taut_faces faces = {0};
    const bool ok = taut_faces_trace(&faces, regions->borders) && taut_faces_nest(&faces) &&
                    list_regions(regions, &faces, newly_crossed, feature_count);
    taut_faces_free(&faces);
    taut_mesh_free(&regions->noded);
    return ok;
}

void taut_regions_free(taut_regions *regions) {
    taut_mesh_free(&regions->noded);
    TAUT_FREE(regions->list.items, regions->vertices.items);
}
