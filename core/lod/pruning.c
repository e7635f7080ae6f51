#include "lod/pruning.h"

#include "lod/subtrees.h"

#include <string.h>

// One thread's subtrees.
typedef struct {
    taut_tree tree;
    taut_chain_id chain;
    TAUT_ARRAY(taut_subtree) list;
    bool is_out_of_memory;
} collector;

static void take_if_short(collector *c, taut_stretch stretch) {
    if (stretch.after - stretch.before > TAUT_SUBTREE_EDGES)
        return;
    const taut_box box =
        taut_box_of(c->tree.points + stretch.before, stretch.after - stretch.before + 1);
    c->is_out_of_memory |= !TAUT_PUSH(c->list, (taut_subtree){box, stretch, c->chain});
}

static bool add_split(void *context, const taut_split *split) {
    collector *const c = context;
    taut_tree_add(&c->tree, split);
    take_if_short(c, split->left);
    take_if_short(c, split->right);
    return true;
}

static bool add_subtrees(taut_subtrees *subtrees, const collector *c) {
    if (!TAUT_RESERVE(subtrees->list, c->list.count))
        return false;
    for (size_t i = 0; i < c->list.count; i++)
        subtrees->list.items[subtrees->list.count++] = c->list.items[i];
    return true;
}

// The order of the list depends on the threads, and nothing depends on it.
static bool grow_to_subtrees(taut_subtrees *subtrees) {
    const taut_topology *const topology = subtrees->topology;
    bool ok = true;
#pragma omp parallel num_threads(subtrees->plan->threads) reduction(&& : ok)
    {
        collector c = {0};
#pragma omp for schedule(dynamic, 16) nowait
        for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
            c.tree = taut_tree_of(topology, subtrees->plan, chain, subtrees->shortcuts);
            c.chain = chain;
            take_if_short(&c, taut_whole_chain(topology, chain));
            taut_douglas_peucker(topology->points, c.tree.metric, taut_whole_chain(topology, chain),
                                 TAUT_SUBTREE_EDGES, add_split, &c);
        }
#pragma omp critical(taut_subtrees)
        ok = ok && !c.is_out_of_memory && add_subtrees(subtrees, &c);
        taut_free(c.list.items);
    }
    for (uint32_t point = topology->chain_vertex_count; ok && point < topology->point_count;
         point++)
        ok = TAUT_PUSH(
            subtrees->list,
            (taut_subtree){taut_box_at(topology->points[point]), {point, point, 0}, TAUT_NONE});
    return ok;
}

// Leaves the shortcuts of the vertices that go all zero.
static bool grow_and_prune(const taut_topology *topology, const taut_ranking_plan *plan,
                           taut_shortcut *shortcuts) {
    // Where free points outnumber vertices, few subtrees can go, and pruning would not pay.
    if (topology->point_count / 2 > topology->chain_vertex_count) {
        taut_cromley_forest(topology, plan, shortcuts);
        return true;
    }
    taut_subtrees subtrees = {topology, plan, .shortcuts = shortcuts};
    const bool ok =
        grow_to_subtrees(&subtrees) &&
        taut_index_build(&subtrees.index, taut_box_items(subtrees.list.items, sizeof(taut_subtree)),
                         (uint32_t)subtrees.list.count, plan->threads);
    const size_t count = ok ? subtrees.list.count : 0;
#pragma omp parallel for schedule(dynamic, 256) num_threads(plan->threads)
    for (size_t i = 0; i < count; i++)
        taut_subtree_prune(&subtrees, &subtrees.list.items[subtrees.index.order[i]]);
    taut_index_free(&subtrees.index);
    taut_free(subtrees.list.items);
    return ok;
}

static bool remains(const taut_topology *topology, const taut_shortcut *shortcuts,
                    taut_chain_id chain, uint32_t vertex) {
    return shortcuts[vertex].after != 0 || vertex == taut_chain_first(topology, chain) ||
           vertex == taut_chain_last(topology, chain);
}

static void count_remaining(const taut_topology *topology, const taut_shortcut *shortcuts,
                            int32_t threads, uint32_t *starts) {
#pragma omp parallel for schedule(dynamic, 16) num_threads(threads)
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++) {
        uint32_t count = 2;
        for (uint32_t vertex = taut_chain_first(topology, chain) + 1;
             vertex < taut_chain_last(topology, chain); vertex++)
            count += shortcuts[vertex].after != 0;
        starts[chain + 1] = count;
    }
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        starts[chain + 1] += starts[chain];
}

// Each vertex's `before` in `shortcuts` is borrowed for its new number.
static void copy_chain(const taut_topology *topology, taut_shortcut *shortcuts, taut_chain_id chain,
                       taut_pruned *pruned) {
    const uint32_t first = taut_chain_first(&pruned->rest, chain),
                   last = taut_chain_last(&pruned->rest, chain);
    for (uint32_t vertex = taut_chain_first(topology, chain), next = first; next <= last;
         vertex++) {
        pruned->origins[next] = vertex;
        next += remains(topology, shortcuts, chain, vertex);
    }
    for (uint32_t vertex = first; vertex <= last; vertex++) {
        pruned->rest.points[vertex] = topology->points[pruned->origins[vertex]];
        pruned->shortcuts[vertex] = shortcuts[pruned->origins[vertex]];
        shortcuts[pruned->origins[vertex]].before = vertex;
    }
    for (taut_shortcut *own = pruned->shortcuts + first + 1; own < pruned->shortcuts + last; own++)
        *own = (taut_shortcut){shortcuts[own->before].before, shortcuts[own->after].before,
                               own->error};
}

static bool copy_remaining(const taut_topology *topology, taut_shortcut *shortcuts, int32_t threads,
                           taut_pruned *pruned) {
    taut_topology *const rest = &pruned->rest;
    rest->chain_starts = taut_allocate(rest->chain_count + (size_t)1, sizeof *rest->chain_starts);
    if (!rest->chain_starts)
        return false;
    count_remaining(topology, shortcuts, threads, rest->chain_starts);
    const taut_points free_points = taut_topology_points(topology);
    const uint32_t count = rest->chain_vertex_count = rest->chain_starts[rest->chain_count];
    rest->point_count = count + (uint32_t)free_points.count;
    rest->points = taut_allocate(rest->point_count, sizeof *rest->points);
    pruned->origins = taut_allocate(count, sizeof *pruned->origins);
    pruned->shortcuts = taut_allocate(count, sizeof *pruned->shortcuts);
    if (!rest->points || !pruned->origins || !pruned->shortcuts)
        return false;
#pragma omp parallel for schedule(dynamic, 16) num_threads(threads)
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        copy_chain(topology, shortcuts, chain, pruned);
    memcpy(rest->points + count, free_points.items, free_points.count * sizeof *rest->points);
    return true;
}

bool taut_prune(const taut_topology *topology, const taut_ranking_plan *plan, taut_pruned *pruned) {
    *pruned =
        (taut_pruned){.rest = {.bounds = topology->bounds, .chain_count = topology->chain_count}};
    taut_shortcut *const shortcuts = taut_allocate(topology->chain_vertex_count, sizeof *shortcuts);
    const bool ok = shortcuts && grow_and_prune(topology, plan, shortcuts) &&
                    copy_remaining(topology, shortcuts, plan->threads, pruned);
    taut_free(shortcuts);
    return ok;
}

void taut_pruned_free(taut_pruned *pruned) {
    TAUT_FREE(pruned->rest.points, pruned->rest.chain_starts, pruned->origins, pruned->shortcuts);
}
