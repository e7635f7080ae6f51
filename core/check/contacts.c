// Finds the pairs of edges that meet, by joining each leaf of the index with the leaves after it.
#include "check/fans.h"

#include "geometry/predicates.h"

bool taut_edge_passes(mesh_segment edge, taut_point p) {
    return taut_point_compare(edge.a, p) < 0 && taut_point_compare(p, edge.b) < 0 &&
           taut_orient(edge.a, edge.b, p) == 0;
}

static bool straddles(mesh_segment edge, mesh_segment line) {
    return taut_orient(line.a, line.b, edge.a) * taut_orient(line.a, line.b, edge.b) < 0;
}

static bool passes_an_end(mesh_segment edge, mesh_segment other) {
    return taut_edge_passes(edge, other.a) || taut_edge_passes(edge, other.b);
}

static bool test_pair(taut_mesh *mesh, uint32_t first, uint32_t second) {
    const mesh_edge e = mesh->edges[first], f = mesh->edges[second];
    if (e.a == f.b || e.b == f.a) // One ends where the other starts, as most neighbours do.
        return true;
    const mesh_segment s = mesh_segment_of(mesh, first), t = mesh_segment_of(mesh, second);
    const bool is_proper = e.a != f.a && e.b != f.b && straddles(s, t) && straddles(t, s);
    if (!is_proper && !passes_an_end(s, t) && !passes_an_end(t, s))
        return true;
    const mesh_contact contact = {first < second ? first : second, first < second ? second : first,
                                  is_proper};
    bool ok;
#pragma omp critical(taut_contacts)
    ok = TAUT_PUSH(mesh->contacts, contact);
    return ok;
}

static bool all_miss_fan(const taut_mesh *mesh, taut_item_run edges, taut_index_node fan) {
    for (; edges.first < edges.end; edges.first++) {
        const mesh_segment edge = mesh_segment_of(mesh, *edges.first);
        if (taut_box_overlaps(mesh_segment_box(edge), taut_index_box(&mesh->index, fan)) &&
            !taut_fan_misses(mesh, taut_index_items(&mesh->index, fan), edge))
            return false;
    }
    return true;
}

static bool join_leaf(taut_mesh *mesh, taut_index_node leaf) {
    const taut_item_run own = taut_index_items(&mesh->index, leaf);
    const size_t count = (size_t)(own.end - own.first);
    taut_box boxes[TAUT_INDEX_LEAF];
    for (size_t i = 0; i < count; i++)
        boxes[i] = mesh_segment_box(mesh_segment_of(mesh, own.first[i]));
    taut_search search;
    taut_index_node node;
    taut_search_start(&search, &mesh->index, taut_index_box(&mesh->index, leaf));
    while (taut_search_next(&search, &node)) {
        const taut_item_run run = taut_index_items(&mesh->index, node);
        if (run.end <= own.first || (mesh_is_fan(mesh, run) && all_miss_fan(mesh, own, node)))
            continue;
        if (node.height) {
            taut_search_enter(&search, node);
            continue;
        }
        for (const uint32_t *other = run.first; other < run.end; other++) {
            const taut_box box = mesh_segment_box(mesh_segment_of(mesh, *other));
            if (!taut_box_overlaps(box, search.box))
                continue;
            for (size_t i = 0; i < count && own.first + i < other; i++)
                if (taut_box_overlaps(box, boxes[i]) && !test_pair(mesh, own.first[i], *other))
                    return false;
        }
    }
    return true;
}

static int by_edges(const void *left, const void *right) {
    const mesh_contact *const a = left, *const b = right;
    return a->first != b->first ? (a->first > b->first) - (a->first < b->first)
                                : (a->second > b->second) - (a->second < b->second);
}

bool taut_mesh_find_contacts(taut_mesh *mesh) {
    const uint32_t leaves = (mesh->edge_count + TAUT_INDEX_LEAF - 1) / TAUT_INDEX_LEAF;
    bool ok = true;
#pragma omp for schedule(dynamic, 256)
    for (uint32_t leaf = 0; leaf < leaves; leaf++)
        ok = ok && join_leaf(mesh, (taut_index_node){0, leaf});
#pragma omp single
    if (mesh->contacts.count) // Threads found them in any order.
        qsort(mesh->contacts.items, mesh->contacts.count, sizeof(mesh_contact), by_edges);
    return ok;
}

static double height_above(mesh_segment line, taut_point p) {
    return fabs((line.b.x - line.a.x) * (p.y - line.a.y) -
                (line.b.y - line.a.y) * (p.x - line.a.x));
}

taut_point taut_contact_position(const taut_mesh *mesh, mesh_contact contact) {
    const mesh_segment s = mesh_segment_of(mesh, contact.first),
                       t = mesh_segment_of(mesh, contact.second);
    if (!contact.is_proper) {
        if (passes_an_end(s, t))
            return taut_edge_passes(s, t.a) ? t.a : t.b;
        return taut_edge_passes(t, s.a) ? s.a : s.b;
    }
    const double before = height_above(t, s.a), total = before + height_above(t, s.b);
    const double share = total > 0 ? before / total : 0.5;
    // Nearly parallel edges make `share` poor, but the point is in both their boxes.
    const taut_box box = mesh_segment_box(t);
    return (taut_point){taut_clamp(s.a.x + share * (s.b.x - s.a.x), box.x0, box.x1),
                        taut_clamp(s.a.y + share * (s.b.y - s.a.y), box.y0, box.y1)};
}
