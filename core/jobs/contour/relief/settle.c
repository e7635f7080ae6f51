// The way up: a region joins its children's graphs, settles what it can, and saves the rest.
#include "jobs/contour/relief/regions.h"

#include "taut/error.h"
#include "taut/hash.h"

static taut_status save_region(const taut_relief_stage *s, taut_blob_name name,
                               taut_basin_graph *graph, taut_section child_numbers,
                               taut_error *error) {
    taut_spillways fillings = {0};
    taut_indices open = {0};
    const size_t count = graph->basins.count;
    float *const bottoms = taut_allocate(count, sizeof *bottoms);
    uint32_t *const places = taut_allocate(count, sizeof *places);
    bool ok =
        bottoms && places && taut_settle_basins(graph, s->job->plan.options->min_relief, &fillings);
    for (uint32_t i = 0; ok && i < count; i++) {
        const taut_basin basin = graph->basins.items[i];
        bottoms[i] = basin.bottom;
        places[i] = (uint32_t)open.count;
        graph->basins.items[open.count] = basin;
        ok = !basin.is_open || TAUT_PUSH(open, i);
    }
    graph->basins.count = open.count;
    for (size_t i = 0; ok && i < graph->spillways.count; i++) {
        taut_spillway *const way = &graph->spillways.items[i];
        *way = (taut_spillway){places[way->from], places[way->to], way->height};
    }
    const taut_blob blob = {.sections = {[TAUT_OPEN_BASINS] = TAUT_SECTION(graph->basins),
                                         [TAUT_OPEN_SPILLWAYS] = TAUT_SECTION(graph->spillways),
                                         [TAUT_OPEN_NUMBERS] = TAUT_SECTION(open),
                                         [TAUT_BOTTOMS] = {bottoms, count * sizeof *bottoms},
                                         [TAUT_FILLINGS] = TAUT_SECTION(fillings),
                                         [TAUT_CHILD_NUMBERS] = child_numbers}};
    const taut_status status =
        ok ? taut_scratch_save(&s->job->scheduler.scratch, name, &blob, error)
           : taut_out_of_memory(error);
    TAUT_FREE(fillings.items, open.items, bottoms, places);
    return status;
}

taut_status taut_settle_chunk(const void *context, taut_blob_name name, taut_error *error) {
    taut_basins basins;
    taut_status status = taut_basins_of_chunk(context, name.number, &basins, error);
    if (status == TAUT_OK && !taut_basins_connect(&basins))
        status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = save_region(context, name, &basins.graph, (taut_section){0}, error);
    taut_basins_free(&basins);
    return status;
}

// A region's graph as it is put together from its children's.
typedef struct {
    uint64_t sides[4]; // The rows and columns that it shares, in turn; UINT64_MAX for none.
    taut_basin_graph graph;
    taut_indices child_numbers;
    taut_indices slots; // A hash table of the basins, by place. The drain is in every free slot.
} merger;

static void find_shared_sides(const taut_relief_stage *s, uint64_t x, uint64_t y,
                              uint64_t sides[4]) {
    const uint64_t chunks = (uint64_t)1 << s->number, cells = chunks * s->job->plan.side;
    sides[0] = y ? y * cells : UINT64_MAX;
    sides[1] = (x + 1) * chunks < s->job->across ? (x + 1) * cells : UINT64_MAX;
    sides[2] = (y + 1) * chunks < s->job->down ? (y + 1) * cells : UINT64_MAX;
    sides[3] = x ? x * cells : UINT64_MAX;
}

static uint32_t merge_basin(merger *m, taut_basin basin) {
    const uint64_t row = basin.place >> 32, column = (uint32_t)basin.place;
    size_t slot = taut_hash_pair(basin.place, 0) % m->slots.count;
    for (; m->slots.items[slot]; slot = (slot + 1) % m->slots.count)
        if (m->graph.basins.items[m->slots.items[slot]].place == basin.place)
            return m->slots.items[slot];
    basin.is_open =
        row == m->sides[0] || column == m->sides[1] || row == m->sides[2] || column == m->sides[3];
    m->graph.basins.items[m->graph.basins.count] = basin;
    return m->slots.items[slot] = (uint32_t)m->graph.basins.count++;
}

static bool merge_children(merger *m, const taut_blob children[4], size_t total) {
    m->slots = (taut_indices){taut_allocate(2 * total, sizeof(uint32_t)), 2 * total, 2 * total};
    if (!taut_basin_graph_start(&m->graph) || !m->slots.items ||
        !TAUT_RESERVE(m->graph.basins, total) || !TAUT_RESERVE(m->graph.spillways, total) ||
        !TAUT_RESERVE(m->child_numbers, total + 4))
        return false;
    for (size_t child = 0; child < 4; child++) {
        const taut_section *const sections = children[child].sections;
        const taut_basin *const basins = sections[TAUT_OPEN_BASINS].bytes;
        const taut_spillway *const spillways = sections[TAUT_OPEN_SPILLWAYS].bytes;
        const size_t count = sections[TAUT_OPEN_BASINS].size / sizeof *basins;
        m->child_numbers.items[m->child_numbers.count++] = (uint32_t)count;
        uint32_t *const numbers = m->child_numbers.items + m->child_numbers.count;
        m->child_numbers.count += count;
        for (size_t i = 0; i < count; i++)
            numbers[i] = i == TAUT_DRAIN ? TAUT_DRAIN : merge_basin(m, basins[i]);
        for (size_t i = 0; i < sections[TAUT_OPEN_SPILLWAYS].size / sizeof *spillways; i++)
            m->graph.spillways.items[m->graph.spillways.count++] = (taut_spillway){
                numbers[spillways[i].from], numbers[spillways[i].to], spillways[i].height};
    }
    return true;
}

taut_status taut_settle_region(const void *context, taut_blob_name name, taut_error *error) {
    const taut_relief_stage *const s = context;
    const uint64_t across = taut_regions_in(s->job->across, s->number), x = name.number % across,
                   y = name.number / across,
                   across_below = taut_regions_in(s->job->across, s->number - 1);
    const taut_blob_kind below = taut_relief_kind(s, "up", s->number - 1);
    taut_blob children[4] = {0};
    taut_status status = TAUT_OK;
    size_t total = 0;
    for (uint32_t child = 0; status == TAUT_OK && child < 4; child++) {
        const uint64_t column = 2 * x + child % 2, row = 2 * y + child / 2;
        if (column < across_below && row < taut_regions_in(s->job->down, s->number - 1))
            status = taut_scratch_load(&s->job->scheduler.scratch,
                                       (taut_blob_name){below.text, row * across_below + column},
                                       &children[child], error);
        total += children[child].sections[TAUT_OPEN_BASINS].size / sizeof(taut_basin);
    }
    merger m = {0};
    find_shared_sides(s, x, y, m.sides);
    if (status == TAUT_OK)
        status = merge_children(&m, children, total)
                     ? save_region(s, name, &m.graph, TAUT_SECTION(m.child_numbers), error)
                     : taut_out_of_memory(error);
    for (size_t child = 0; child < 4; child++)
        taut_free(children[child].storage);
    taut_basin_graph_free(&m.graph);
    TAUT_FREE(m.child_numbers.items, m.slots.items);
    return status;
}
