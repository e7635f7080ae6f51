// Builds a mesh: numbers the positions, then the pairs of them that paths join.
#include "check/mesh.h"

#include "check/fans.h"
#include "topology/positions.h"

static const taut_point NO_SEGMENT = {-1, -1};

// Gives each point the numbers of the ends of the segment that it starts, as a point, so that equal
// segments can be found as equal points are.
static taut_point *list_segments(const taut_mesh *mesh, int32_t threads) {
    uint32_t *const vertex = taut_first_occurrences(mesh->points, mesh->point_count, threads);
    taut_point *const ends = vertex ? taut_allocate(mesh->point_count, sizeof *ends) : NULL;
    if (ends) {
#pragma omp parallel for num_threads(threads)
        for (uint32_t i = 1; i < mesh->point_count; i++) {
            const int32_t order = taut_point_compare(mesh->points[i - 1], mesh->points[i]);
            ends[i - 1] =
                order ? (taut_point){vertex[i - (order < 0)], vertex[i - (order > 0)]} : NO_SEGMENT;
        }
        for (size_t p = 0; p < mesh->paths.count; p++)
            ends[mesh->paths.items[p].first + mesh->paths.items[p].count - 1] = NO_SEGMENT;
    }
    taut_free(vertex);
    return ends;
}

static bool find_edges(taut_mesh *mesh, int32_t threads) {
    taut_point *const ends = list_segments(mesh, threads);
    uint32_t *const edge = mesh->edge_after =
        ends ? taut_first_occurrences(ends, mesh->point_count, threads) : NULL;
    mesh->edges = taut_allocate(mesh->point_count, sizeof *mesh->edges);
    const bool ok = edge && mesh->edges;
    for (uint32_t i = 0; ok && i < mesh->point_count; i++) {
        if (edge[i] != i) {
            edge[i] = edge[edge[i]];
        } else if (taut_point_equal(ends[i], NO_SEGMENT)) {
            edge[i] = TAUT_NONE;
        } else {
            mesh->edges[mesh->edge_count] = (mesh_edge){(uint32_t)ends[i].x, (uint32_t)ends[i].y};
            edge[i] = mesh->edge_count++;
        }
    }
    taut_free(ends);
    return ok;
}

static bool list_uses(taut_mesh *mesh) {
    uint32_t *const start = taut_allocate((size_t)mesh->edge_count + 2, sizeof *start);
    mesh->use_start = start;
    mesh->uses = taut_allocate(mesh->point_count, sizeof *mesh->uses);
    if (!start || !mesh->uses)
        return false;
    for (uint32_t i = 0; i < mesh->point_count; i++)
        if (mesh->edge_after[i] != TAUT_NONE)
            start[mesh->edge_after[i] + 2]++;
    for (uint32_t edge = 0; edge < mesh->edge_count; edge++)
        start[edge + 2] += start[edge + 1];
    for (uint32_t p = 0; p < mesh->paths.count; p++) {
        const mesh_path path = mesh->paths.items[p];
        for (uint32_t i = path.first; i < path.first + path.count; i++)
            if (mesh->edge_after[i] != TAUT_NONE)
                mesh->uses[start[mesh->edge_after[i] + 1]++] = p;
    }
    return true;
}

static bool index_edges(taut_mesh *mesh, int32_t threads) {
    taut_box *const boxes = taut_allocate(mesh->edge_count, sizeof *boxes);
    if (!boxes)
        return false;
#pragma omp parallel for num_threads(threads)
    for (uint32_t edge = 0; edge < mesh->edge_count; edge++)
        boxes[edge] = mesh_segment_box(mesh_segment_of(mesh, edge));
    const taut_items items = taut_box_items(boxes, sizeof *boxes);
    const bool ok = taut_index_build(&mesh->index, items, mesh->edge_count, threads) &&
                    taut_mesh_gather_fans(mesh, items, threads);
    taut_free(boxes);
    return ok;
}

bool taut_mesh_connect(taut_mesh *mesh, int32_t threads) {
    if (mesh->point_count < MESH_FEW_POINTS)
        threads = 1;
    if (!find_edges(mesh, threads) || !index_edges(mesh, threads))
        return false;
    bool ok = true;
#pragma omp parallel num_threads(threads) reduction(&& : ok)
    {
#pragma omp single nowait
        ok = list_uses(mesh);
        ok = taut_mesh_find_contacts(mesh) && ok;
    }
    return ok;
}

bool taut_mesh_of_map(taut_mesh *mesh, const taut_map *map, const uint32_t *numbers,
                      int32_t threads) {
    mesh->points = map->points.items;
    mesh->point_count = (uint32_t)map->points.count;
    for (uint32_t feature = 0; feature < map->features.count; feature++)
        for (uint32_t i = 0; i < map->features.items[feature].part_count; i++) {
            const taut_stored_part part =
                map->parts.items[map->features.items[feature].first_part + i];
            if (!TAUT_PUSH(mesh->paths,
                           (mesh_path){part.first, part.count, numbers ? numbers[feature] : feature,
                                       part.kind}))
                return false;
        }
    return taut_mesh_connect(mesh, threads);
}

void taut_mesh_free(taut_mesh *mesh) {
    TAUT_FREE(mesh->own_points, mesh->paths.items, mesh->edges, mesh->uses, mesh->edge_after,
              mesh->use_start, mesh->contacts.items, mesh->fans);
    taut_index_free(&mesh->index);
    *mesh = (taut_mesh){0};
}

// A search for the edges that may hold one point.
typedef struct {
    const taut_mesh *mesh;
    taut_search nodes;
    taut_item_run leaf; // What is left of it.
} edge_search;

static void start_at(edge_search *search, const taut_mesh *mesh, taut_point p) {
    search->mesh = mesh;
    search->leaf = (taut_item_run){NULL, NULL};
    taut_search_start(&search->nodes, &mesh->index, taut_box_at(p));
}

// TAUT_NONE at the end.
static uint32_t next_edge(edge_search *search) {
    const taut_mesh *const mesh = search->mesh;
    const taut_point p = {search->nodes.box.x0, search->nodes.box.y0};
    for (taut_index_node node; search->leaf.first == search->leaf.end;) {
        if (!taut_search_next(&search->nodes, &node))
            return TAUT_NONE;
        const taut_item_run run = taut_index_items(&mesh->index, node);
        if (mesh_is_fan(mesh, run) && taut_fan_misses(mesh, run, (mesh_segment){p, p}))
            continue;
        if (node.height)
            taut_search_enter(&search->nodes, node);
        else
            search->leaf = run;
    }
    return *search->leaf.first++;
}

static bool ends_at(mesh_segment edge, taut_point p) {
    return taut_point_equal(edge.a, p) || taut_point_equal(edge.b, p);
}

static uint32_t sole_path(const taut_mesh *mesh, taut_point p, bool must_be_clear) {
    uint32_t found = TAUT_NONE;
    edge_search search;
    start_at(&search, mesh, p);
    for (uint32_t edge; (edge = next_edge(&search)) != TAUT_NONE;) {
        if (must_be_clear && taut_edge_passes(mesh_segment_of(mesh, edge), p))
            return TAUT_NONE;
        if (!ends_at(mesh_segment_of(mesh, edge), p))
            continue;
        const uint32_t first = mesh->uses[mesh->use_start[edge]],
                       last = mesh->uses[mesh->use_start[edge + 1] - 1];
        if (first != last || (found != TAUT_NONE && found != first))
            return TAUT_NONE;
        found = first;
    }
    return found;
}

uint32_t taut_mesh_sole_path(const taut_mesh *mesh, taut_point p) {
    return sole_path(mesh, p, false);
}

bool taut_mesh_is_clear(const taut_mesh *mesh, uint32_t path, taut_point p) {
    return sole_path(mesh, p, true) == path;
}

bool taut_mesh_touches(const taut_mesh *mesh, taut_point p) {
    edge_search search;
    start_at(&search, mesh, p);
    for (uint32_t edge; (edge = next_edge(&search)) != TAUT_NONE;)
        if (ends_at(mesh_segment_of(mesh, edge), p) ||
            taut_edge_passes(mesh_segment_of(mesh, edge), p))
            return true;
    return false;
}
