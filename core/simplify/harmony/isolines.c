#include "simplify/harmony/isolines.h"

#include "geometry/meeting.h"
#include "topology/positions.h"

static void link_nodes(taut_isolines *lines) {
    const taut_topology *const topology = lines->topology;
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
        const uint32_t first = taut_chain_first(topology, chain),
                       last = taut_chain_last(topology, chain);
        for (uint32_t i = first; i <= last; i++)
            lines->nodes[i] =
                (taut_node){topology->points[i], i == first ? TAUT_NONE : i - 1,
                            i == last ? TAUT_NONE : i + 1, chain, i == first || i == last};
        lines->line_of[chain] = chain;
    }
    for (uint32_t i = topology->chain_vertex_count; i < topology->point_count; i++)
        lines->nodes[i] = (taut_node){topology->points[i], i, i, TAUT_NONE, true};
}

static void close_ring(taut_isolines *lines, taut_chain_id chain) {
    const uint32_t first = taut_chain_first(lines->topology, chain),
                   last = taut_chain_last(lines->topology, chain);
    lines->nodes[last - 1].next = first;
    lines->nodes[first].previous = last - 1;
    lines->nodes[first].is_fixed = false;
    lines->nodes[last].previous = TAUT_NONE;
}

// Where just two ends meet, they close a ring or join two pieces of one line.
static bool join_ends(taut_isolines *lines) {
    const uint32_t count = 2 * lines->topology->chain_count;
    taut_point *const ends = taut_allocate(count, sizeof *ends);
    uint32_t *const degrees = taut_allocate(count, sizeof *degrees);
    for (uint32_t end = 0; ends && end < count; end++)
        ends[end] = lines->topology->points[taut_chain_end(lines->topology, end)];
    uint32_t *const first = ends ? taut_first_occurrences(ends, count, lines->threads) : NULL;
    bool ok = first && degrees;
    for (uint32_t end = 0; ok && end < count; end++)
        if (++degrees[first[end]] == 3)
            ok = TAUT_PUSH(lines->branches, taut_chain_end(lines->topology, end));
    for (uint32_t end = 0; ok && end < count; end++) {
        if (first[end] == end || degrees[first[end]] != 2)
            continue;
        if (first[end] / 2 == end / 2)
            close_ring(lines, end / 2);
        const uint32_t root = taut_find_root(lines->line_of, first[end] / 2);
        lines->line_of[taut_find_root(lines->line_of, end / 2)] = root;
    }
    for (taut_chain_id chain = 0; chain < count / 2; chain++)
        lines->line_of[chain] = taut_find_root(lines->line_of, chain);
    TAUT_FREE(ends, degrees, first);
    return ok;
}

bool taut_isolines_build(taut_isolines *lines, const taut_topology *topology, int32_t threads) {
    const uint32_t count = topology->point_count;
    *lines = (taut_isolines){topology,
                             threads,
                             taut_allocate(count, sizeof *lines->nodes),
                             taut_allocate(topology->chain_count, sizeof *lines->line_of),
                             .indexed = taut_allocate(count, sizeof *lines->indexed),
                             .boxes = taut_allocate(count, sizeof *lines->boxes)};
    if (!lines->nodes || !lines->line_of || !lines->indexed || !lines->boxes ||
        !TAUT_RESERVE(lines->edges, count))
        return false;
    link_nodes(lines);
    if (!join_ends(lines) ||
        !taut_index_build(&lines->index, taut_point_items(topology->points), count, threads))
        return false;
    for (uint32_t i = 0; i < topology->chain_vertex_count; i++)
        lines->edges.items[lines->edges.count++] = i;
    taut_isolines_refresh(lines);
    return true;
}

void taut_isolines_free(taut_isolines *lines) {
    TAUT_FREE(lines->nodes, lines->line_of, lines->branches.items, lines->edges.items,
              lines->indexed, lines->boxes);
    taut_index_free(&lines->index);
}

static uint32_t keep_edges(const taut_node *nodes, uint32_t *items, size_t count) {
    uint32_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        items[kept] = items[i];
        kept += nodes[items[i]].next != TAUT_NONE;
    }
    return kept;
}

// A node stays near where it began, so the index's first order stays good.
void taut_isolines_refresh(taut_isolines *lines) {
    taut_index *const index = &lines->index;
#pragma omp parallel num_threads(lines->threads) if (index->count > TAUT_WORTH_THREADS)
    {
#pragma omp sections
        {
#pragma omp section
            lines->edges.count = keep_edges(lines->nodes, lines->edges.items, lines->edges.count);
#pragma omp section
            index->count = keep_edges(lines->nodes, index->order, index->count);
        }
#pragma omp for
        for (uint32_t i = 0; i < index->count; i++) {
            const taut_edge edge = lines->indexed[i] = taut_edge_of(lines, index->order[i]);
            lines->boxes[index->order[i]] = taut_segment_box(edge.a, edge.b);
        }
    }
    taut_index_repack(index, taut_box_items(lines->boxes, sizeof(taut_box)), lines->threads);
}
