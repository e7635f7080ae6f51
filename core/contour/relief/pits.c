#include "contour/relief/pits.h"

#include "geometry/metric.h"

bool taut_basin_graph_start(taut_basin_graph *graph) {
    *graph = (taut_basin_graph){0};
    return TAUT_PUSH(graph->basins, (taut_basin){UINT64_MAX, -INFINITY, true});
}

void taut_basin_graph_free(taut_basin_graph *graph) {
    TAUT_FREE(graph->basins.items, graph->spillways.items);
}

// Ordered as the heights are.
static uint32_t key_of(float height) {
    const uint32_t bits = taut_float_bits(height);
    return bits >> 31 ? ~bits : bits | 0x80000000U;
}

// By radix, least digit first.
static bool sort_by_height(taut_spillways *spillways) {
    enum { BITS = 11, DIGITS = 1 << BITS };
    const size_t count = spillways->count;
    taut_spillway *from = spillways->items, *to = taut_allocate_raw(count + 1, sizeof *to);
    if (!to)
        return false;
    for (uint32_t shift = 0; shift < 32; shift += BITS) {
        uint32_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++)
            starts[(key_of(from[i].height) >> shift) % DIGITS + 1]++;
        for (size_t digit = 0; digit < DIGITS; digit++)
            starts[digit + 1] += starts[digit];
        for (size_t i = 0; i < count; i++)
            to[starts[(key_of(from[i].height) >> shift) % DIGITS]++] = from[i];
        taut_spillway *const sorted = to;
        to = from;
        from = sorted;
    }
    taut_free(to);
    *spillways = (taut_spillways){from, count, count};
    return true;
}

static bool is_lower(const taut_basin *a, const taut_basin *b) {
    return a->bottom != b->bottom ? a->bottom < b->bottom : a->place < b->place;
}

// Joined basins form a lake, which is named by the lowest of them.
bool taut_settle_basins(taut_basin_graph *graph, double min_depth, taut_spillways *fillings) {
    taut_basin *const basins = graph->basins.items;
    uint32_t *const lakes = taut_allocate(graph->basins.count, sizeof *lakes);
    const bool ok =
        lakes && TAUT_RESERVE(*fillings, graph->basins.count) && sort_by_height(&graph->spillways);
    for (uint32_t i = 0; ok && i < graph->basins.count; i++)
        lakes[i] = i;
    taut_spillway *const spillways = graph->spillways.items;
    size_t kept = 0;
    for (size_t i = 0; ok && i < graph->spillways.count; i++) {
        const uint32_t a = taut_find_root(lakes, spillways[i].from),
                       b = taut_find_root(lakes, spillways[i].to);
        if (a == b)
            continue;
        const uint32_t older = is_lower(&basins[a], &basins[b]) ? a : b, younger = a + b - older;
        taut_spillway joining = {younger, older, spillways[i].height};
        if (!basins[younger].is_open) {
            if ((double)joining.height - basins[younger].bottom < min_depth)
                fillings->items[fillings->count++] = joining;
        } else {
            if (!basins[older].is_open &&
                (double)joining.height - basins[older].bottom >= min_depth)
                lakes[older] = joining.to = TAUT_DRAIN;
            basins[joining.to].is_open = true;
            spillways[kept++] = joining;
        }
        lakes[younger] = older;
    }
    graph->spillways.count = kept;
    taut_free(lakes);
    return ok;
}

void taut_fill_basins(const taut_spillway *fillings, size_t count, float *waters) {
    for (size_t i = count; i-- > 0;)
        waters[fillings[i].from] = fillings[i].height > waters[fillings[i].to]
                                       ? fillings[i].height
                                       : waters[fillings[i].to];
}
