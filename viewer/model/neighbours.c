// Colours polygons so that neighbours differ: greedily, in smallest-last order (Matula and Beck),
// which needs at most six colours for a map that has no overlaps. Borders that only nearly match
// make no neighbours, so overlapping boxes count against a colour too.
#include "model/scene.h"
#include "taut/heap.h"
#include "taut/index.h"

enum {
    MAX_BOXES = 64,
    MAX_SHARERS = 8
}; // The most that are looked at for one feature, and for one chain.

typedef struct {
    const scene *scene;
    uint32_t layer, count;
    taut_box *boxes; // Of each feature's largest polygon.
    taut_index index;
    uint32_t *starts, *neighbours; // A neighbour is listed once for each chain shared with it.
    uint32_t *order;
} graph;

// Counts on the first pass, and fills on the second.
static void add_edges(graph *g) {
    const taut_topology *const topology = g->scene->in.topology;
    for (taut_chain_id chain = 0; chain < taut_topology_chain_count(topology); chain++) {
        const taut_owners owners = taut_topology_chain_owners(topology, chain);
        uint32_t sharers[MAX_SHARERS], count = 0;
        for (size_t i = 0; i < owners.count && count < MAX_SHARERS; i++)
            if (owners.items[i].is_ring && owners.items[i].layer == g->layer)
                sharers[count++] = owners.items[i].feature;
        for (uint32_t pair = 0; pair < count * count; pair++) {
            const uint32_t from = sharers[pair / count], to = sharers[pair % count];
            if (from != to && g->neighbours)
                g->neighbours[g->starts[from + 1]++] = to;
            else if (from != to)
                g->starts[from + 2]++;
        }
    }
}

static bool link_neighbours(graph *g) {
    add_edges(g);
    for (size_t i = 2; i < g->count + (size_t)2; i++)
        g->starts[i] += g->starts[i - 1];
    g->neighbours = taut_allocate(g->starts[g->count + 1], sizeof *g->neighbours);
    if (g->neighbours)
        add_edges(g);
    return g->neighbours;
}

static bool order_features(graph *g) {
    taut_heap heap = {.place_after = taut_allocate(g->count, sizeof *heap.place_after)};
    bool ok = heap.place_after;
    for (uint32_t feature = 0; ok && feature < g->count; feature++)
        ok = taut_heap_set(&heap, (taut_heap_entry){g->starts[feature + 1] - g->starts[feature],
                                                    feature, feature});
    while (ok && heap.entries.count) {
        const uint32_t feature = taut_heap_pop(&heap).item;
        g->order[heap.entries.count] = feature;
        for (uint32_t i = g->starts[feature]; ok && i < g->starts[feature + 1]; i++) {
            const uint32_t other = g->neighbours[i], place_after = heap.place_after[other];
            if (place_after)
                ok = taut_heap_set(
                    &heap,
                    (taut_heap_entry){heap.entries.items[place_after - 1].major - 1, other, other});
        }
    }
    free(heap.entries.items);
    free(heap.place_after);
    return ok;
}

static uint8_t best_category(const graph *g, uint32_t feature, const uint8_t *categories) {
    uint32_t costs[CATEGORY_COUNT] = {0}, boxes_seen = 0;
    for (uint32_t i = g->starts[feature]; i < g->starts[feature + 1]; i++)
        if (categories[g->neighbours[i]] != NO_CATEGORY)
            costs[categories[g->neighbours[i]]] += 2 * MAX_BOXES;
    const taut_box box =
        taut_box_pad(g->boxes[feature], 0.01 * taut_box_longer_side(g->boxes[feature]));
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &g->index, box);
         boxes_seen < MAX_BOXES && taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++) {
            if (!taut_box_overlaps(box, g->boxes[*run.first]))
                continue;
            boxes_seen++;
            if (categories[*run.first] != NO_CATEGORY)
                costs[categories[*run.first]]++;
        }
    uint32_t best = 0;
    for (uint32_t category = 1; category < CATEGORY_COUNT; category++)
        best = costs[category] < costs[best] ? category : best;
    return (uint8_t)best;
}

static bool colour_layer(graph *g) {
    const taut_map *const map = g->scene->in.maps[g->layer];
    uint8_t *const categories = g->scene->categories[g->layer];
    bool has_polygons = false;
    for (uint32_t feature = 0; feature < g->count; feature++) {
        const taut_part shell = main_part(map, feature);
        const bool is_polygon = shell.count && shell.kind == TAUT_PART_SHELL;
        // The index cannot hold an empty box, so a feature with no polygon gets a point, and is
        // skipped later.
        g->boxes[feature] =
            is_polygon ? taut_box_of(shell.points, shell.count) : taut_box_at((taut_point){0, 0});
        has_polygons |= is_polygon;
    }
    if (!has_polygons)
        return true;
    if (!link_neighbours(g) || !order_features(g) ||
        !taut_index_build(&g->index, taut_box_items(g->boxes, sizeof *g->boxes), g->count, 1))
        return false;
    for (uint32_t i = 0; i < g->count; i++)
        if (categories[g->order[i]] == NO_CATEGORY &&
            taut_box_longer_side(g->boxes[g->order[i]]) > 0)
            categories[g->order[i]] = best_category(g, g->order[i], categories);
    return true;
}

bool colour_neighbours(scene *s) {
    bool ok = true;
    for (uint32_t layer = 0; ok && layer < s->in.map_count; layer++) {
        const uint32_t count = (uint32_t)taut_map_feature_count(s->in.maps[layer]);
        graph g = {s,
                   layer,
                   count,
                   .boxes = taut_allocate(count, sizeof *g.boxes),
                   .starts = taut_allocate(count + (size_t)2, sizeof *g.starts),
                   .order = taut_allocate(count, sizeof *g.order)};
        ok = g.boxes && g.starts && g.order && colour_layer(&g);
        TAUT_FREE(g.boxes, g.starts, g.neighbours, g.order);
        taut_index_free(&g.index);
    }
    return ok;
}
