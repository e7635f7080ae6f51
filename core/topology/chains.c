// Every stretch of a part between two junctions is turned to run from its lesser end. Its first two
// points then identify it, so one sort both finds the shared stretches and puts the chains in an
// order that depends on geometry alone.
#include "topology/chains.h"

#include "geometry/hilbert.h"

typedef struct {
    taut_point start, second;
    uint32_t use;
} stretch_key;

typedef struct {
    uint32_t part;
    uint32_t from, to; // Points. In a closed part the stretch may wrap round its end.
    uint32_t edge_count;
    bool reversed;
} stretch;

typedef struct {
    const taut_paths *paths;
    const taut_junctions *junctions;
    int32_t threads;
    uint32_t use_count;
    stretch *stretches; // In the order of the parts, so one for each use.
    stretch_key *keys;
    uint32_t *models; // For each chain, the use that it is copied from.
} cutter;

// The next point at another position, going round if the part is closed. A closed part's last
// point is never given, as its first stands for it.
static uint32_t advance(const cutter *c, taut_stored_part part, uint32_t point) {
    const uint32_t *const position = c->junctions->position, last = part.first + part.count - 1;
    const uint32_t here = position[point];
    do {
        point++;
        if (point == last && position[last] == position[part.first])
            point = part.first;
    } while (position[point] == here);
    return point;
}

static bool is_junction(const cutter *c, uint32_t point) {
    return c->junctions->is_junction[c->junctions->position[point]];
}

// Records the stretch that leaves the junction at `from`, and returns its other end.
static uint32_t cut_stretch(const cutter *c, uint32_t part, uint32_t from, uint32_t use) {
    const taut_stored_part stored = c->paths->parts[part];
    const taut_point *const points = c->paths->points;
    const uint32_t second = advance(c, stored, from);
    uint32_t before_end = from, end = second, edge_count = 1;
    for (; !is_junction(c, end); edge_count++) {
        before_end = end;
        end = advance(c, stored, end);
    }
    const int32_t order = taut_point_compare(points[from], points[end]);
    const bool reversed =
        order ? order > 0 : taut_point_compare(points[second], points[before_end]) > 0;
    c->keys[use] =
        (stretch_key){points[reversed ? end : from], points[reversed ? before_end : second], use};
    c->stretches[use] = (stretch){part, from, end, edge_count, reversed};
    return end;
}

// One stretch ends at each junction that the part arrives at.
static uint32_t count_stretches(const cutter *c, taut_stored_part part) {
    const uint32_t *const position = c->junctions->position;
    uint32_t count = 0;
    for (uint32_t i = part.first + 1; i < part.first + part.count; i++)
        count += (position[i] != position[i - 1]) & is_junction(c, i);
    return count;
}

static void cut_part(const cutter *c, uint32_t part, const uint32_t *use_starts) {
    uint32_t point = c->paths->parts[part].first;
    while (use_starts[part] < use_starts[part + 1] && !is_junction(c, point))
        point++;
    for (uint32_t use = use_starts[part]; use < use_starts[part + 1]; use++)
        point = cut_stretch(c, part, point, use);
}

static bool cut_parts(cutter *c, taut_topology *topology) {
    const uint32_t part_count = c->paths->part_count;
    uint32_t *const starts = topology->use_starts =
        taut_allocate(part_count + (size_t)1, sizeof *starts);
    if (!starts)
        return false;
#pragma omp parallel for schedule(dynamic, 16) num_threads(c->threads)
    for (uint32_t part = 0; part < part_count; part++)
        starts[part + 1] = count_stretches(c, c->paths->parts[part]);
    for (uint32_t part = 0; part < part_count; part++)
        starts[part + 1] += starts[part];
    c->use_count = starts[part_count];
    c->stretches = taut_allocate(c->use_count, sizeof *c->stretches);
    c->keys = taut_allocate(c->use_count, sizeof *c->keys);
    if (!c->stretches || !c->keys)
        return false;
#pragma omp parallel for schedule(dynamic, 16) num_threads(c->threads)
    for (uint32_t part = 0; part < part_count; part++)
        cut_part(c, part, starts);
    return true;
}

static int by_geometry(const void *left, const void *right) {
    const stretch_key *const a = left, *const b = right;
    const int32_t order = taut_point_compare(a->start, b->start);
    return order ? order : taut_point_compare(a->second, b->second);
}

// Gives each use the number of its chain in sorted order, and moves each chain's key to that place.
static void merge_stretches(cutter *c, taut_topology *topology) {
    stretch_key *const keys = c->keys;
    qsort(keys, c->use_count, sizeof *keys, by_geometry);
    for (size_t i = 0; i < c->use_count; i++) {
        if (i == 0 || by_geometry(&keys[topology->chain_count - 1], &keys[i]))
            keys[topology->chain_count++] = keys[i];
        topology->uses[keys[i].use] = topology->chain_count - 1;
    }
}

// Chains are numbered along a Hilbert curve, so that neighbours on the map are neighbours in
// memory.
static bool number_chains(cutter *c, taut_topology *topology) {
    const size_t use_count = c->use_count;
    uint32_t *const order = taut_allocate(2 * use_count, sizeof *order);
    topology->uses = taut_allocate(use_count, sizeof *topology->uses);
    topology->chain_starts = taut_allocate(use_count + 1, sizeof *topology->chain_starts);
    c->models = taut_allocate(use_count, sizeof *c->models);
    bool ok = order && c->models && topology->uses && topology->chain_starts;
    if (ok) {
        merge_stretches(c, topology);
        const taut_items starts = {c->keys, sizeof(stretch_key), true};
        ok = taut_hilbert_sort(starts, order, topology->chain_count, c->threads);
    }
    for (taut_chain_id chain = 0; ok && chain < topology->chain_count; chain++) {
        c->models[chain] = c->keys[order[chain]].use;
        topology->chain_vertex_count += c->stretches[c->models[chain]].edge_count + 1;
        topology->chain_starts[chain + 1] = topology->chain_vertex_count;
        order[use_count + order[chain]] = chain;
    }
    for (size_t use = 0; ok && use < use_count; use++)
        topology->uses[use] = order[use_count + topology->uses[use]];
    taut_free(order);
    return ok;
}

// No other chain passes its inner positions, so threads can lay chains at once.
static void lay_chain(const cutter *c, taut_chain_id chain, taut_topology *topology) {
    const stretch s = c->stretches[c->models[chain]];
    const taut_stored_part part = c->paths->parts[s.part];
    const uint32_t first = taut_chain_first(topology, chain);
    for (uint32_t i = 0, point = s.from; i <= s.edge_count; i++) {
        const uint32_t vertex = first + (s.reversed ? s.edge_count - i : i);
        topology->points[vertex] = c->paths->points[point];
        if (i == s.edge_count)
            break;
        if (i)
            topology->vertex_of[c->junctions->position[point]] = vertex;
        point = advance(c, part, point);
    }
}

// A junction has a vertex in each of its chains, and its points may refer to any of them.
static void name_junctions(const cutter *c, taut_topology *topology) {
    for (uint32_t use = 0; use < c->use_count; use++) {
        const stretch s = c->stretches[use];
        const uint32_t first = taut_chain_first(topology, topology->uses[use]),
                       last = first + s.edge_count;
        topology->vertex_of[c->junctions->position[s.from]] = s.reversed ? last : first;
        topology->vertex_of[c->junctions->position[s.to]] = s.reversed ? first : last;
    }
}

static bool lay_chains(const cutter *c, size_t spare, taut_topology *topology) {
    const taut_paths *const paths = c->paths;
    topology->points =
        taut_allocate(topology->chain_vertex_count + spare, sizeof *topology->points);
    topology->vertex_of = taut_allocate(paths->point_count, sizeof *topology->vertex_of);
    if (!topology->points || !topology->vertex_of)
        return false;
#pragma omp parallel for schedule(dynamic, 16) num_threads(c->threads)
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        lay_chain(c, chain, topology);
    name_junctions(c, topology);
    // So far only each position's first point has its vertex.
#pragma omp parallel for num_threads(c->threads)
    for (uint32_t i = 0; i < paths->point_count; i++)
        if (c->junctions->position[i] != i)
            topology->vertex_of[i] = topology->vertex_of[c->junctions->position[i]];
    return true;
}

bool taut_chains_build(const taut_paths *paths, const taut_junctions *junctions, size_t spare,
                       int32_t threads, taut_topology *topology) {
    cutter c = {.paths = paths, .junctions = junctions, .threads = threads};
    const bool ok =
        cut_parts(&c, topology) && number_chains(&c, topology) && lay_chains(&c, spare, topology);
    TAUT_FREE(c.stretches, c.keys, c.models);
    return ok;
}
