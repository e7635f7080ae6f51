// A map as the checker sees it: its distinct segments, who uses each, and where they meet.
#ifndef TAUT_CHECK_MESH_H
#define TAUT_CHECK_MESH_H

#include "map/map.h"
#include "taut/index.h"

enum { MESH_FEW_POINTS = 4096 }; // Too few to be worth starting threads.

typedef struct {
    uint32_t first, count; // Points.
    uint32_t feature;      // Numbered as in the original.
    taut_part_kind kind;
} mesh_path;

// Each end is the first point at its position, and `a` is the lesser by taut_point_compare.
typedef struct {
    uint32_t a, b;
} mesh_edge;

// Two edges that meet other than in a shared end.
typedef struct {
    uint32_t first, second;
    bool is_proper; // They pass through each other. Otherwise an end of one lies inside the other.
} mesh_contact;

typedef struct {
    taut_point a, b;
} mesh_segment;

typedef struct {
    const taut_point *points;
    taut_point *own_points; // NULL if `points` are a map's.
    uint32_t point_count, edge_count;
    TAUT_ARRAY(mesh_path) paths; // In a map's mesh, one for each part.
    mesh_edge *edges;
    uint32_t *edge_after;        // For each point, the edge to the next one, or TAUT_NONE.
    uint32_t *use_start, *uses;  // The paths along each edge, in order, once for each passage.
    taut_index index;            // Of the edges.
    uint32_t first_spoke, *fans; // The index's items from this place on, and the fan of each.
    TAUT_ARRAY(mesh_contact) contacts;
} taut_mesh;

// These return false when memory runs out. Start from zeros, and free the mesh either way.

// `numbers` is NULL, or for each feature its number in the original.
bool taut_mesh_of_map(taut_mesh *mesh, const taut_map *map, const uint32_t *numbers,
                      int32_t threads);

// The rings of `source`, with a vertex added wherever one lies inside an edge. All the contacts
// that remain are proper, and none is at a vertex.
bool taut_mesh_of_noded_rings(taut_mesh *mesh, const taut_mesh *source, int32_t threads);

// The last step of both, which needs the points and paths.
bool taut_mesh_connect(taut_mesh *mesh, int32_t threads);

// Part of that. Every thread of an OpenMP team calls it, and does what the others leave.
bool taut_mesh_find_contacts(taut_mesh *mesh);

void taut_mesh_free(taut_mesh *mesh);

// The one path that has a vertex at `p`; TAUT_NONE if none or several do.
uint32_t taut_mesh_sole_path(const taut_mesh *mesh, taut_point p);

// Whether `p` is a vertex of this path alone, and lies inside no edge.
bool taut_mesh_is_clear(const taut_mesh *mesh, uint32_t path, taut_point p);

// Whether `p` is on any edge, ends included.
bool taut_mesh_touches(const taut_mesh *mesh, taut_point p);

// Whether `p` is on an edge's segment, and is neither end.
bool taut_edge_passes(mesh_segment edge, taut_point p);

// Rounded, if the contact is proper.
taut_point taut_contact_position(const taut_mesh *mesh, mesh_contact contact);

static inline mesh_segment mesh_segment_of(const taut_mesh *mesh, uint32_t edge) {
    return (mesh_segment){mesh->points[mesh->edges[edge].a], mesh->points[mesh->edges[edge].b]};
}

static inline taut_box mesh_segment_box(mesh_segment segment) {
    return taut_box_add(taut_box_at(segment.a), segment.b);
}

static inline const mesh_path *mesh_user(const taut_mesh *mesh, uint32_t use) {
    return &mesh->paths.items[mesh->uses[use]];
}

// A shared edge goes by the least of its features.
static inline uint32_t mesh_edge_feature(const taut_mesh *mesh, uint32_t edge) {
    uint32_t least = TAUT_NONE;
    for (uint32_t use = mesh->use_start[edge]; use < mesh->use_start[edge + 1]; use++)
        if (mesh_user(mesh, use)->feature < least)
            least = mesh_user(mesh, use)->feature;
    return least;
}

static inline taut_box mesh_path_box(const taut_mesh *mesh, const mesh_path *path) {
    return taut_box_of(mesh->points + path->first, path->count);
}

// A closed line is a ring too.
static inline bool mesh_path_is_closed(const taut_mesh *mesh, const mesh_path *path) {
    return taut_part_is_ring(path->kind) ||
           (path->count > 2 && taut_point_equal(mesh->points[path->first],
                                                mesh->points[path->first + path->count - 1]));
}

#endif
