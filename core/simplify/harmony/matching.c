// Two sides that face each other link their edges into one ladder.
#include "simplify/harmony/matching.h"

// The far side of the next rung beyond `side`, or TAUT_NONE.
static uint32_t climb(const taut_matching *matching, uint32_t side) {
    const uint32_t faced = matching->facing[side];
    return faced != TAUT_NONE && matching->facing[faced] == side ? faced ^ 1 : TAUT_NONE;
}

static void list_ladder(taut_matching *matching, uint32_t edge) {
    uint32_t bottom = 2 * edge + 1, end = matching->starts[matching->count];
    for (uint32_t below; (below = climb(matching, bottom)) != TAUT_NONE && below / 2 != edge;)
        bottom = below;
    for (uint32_t side = bottom ^ 1; side != TAUT_NONE && !matching->is_listed[side / 2];
         side = climb(matching, side)) {
        if (end - matching->starts[matching->count] == TAUT_MAX_RUNGS)
            matching->starts[++matching->count] = end;
        matching->is_listed[side / 2] = true;
        matching->rungs[end++] = side;
    }
    matching->starts[++matching->count] = end;
}

void taut_matching_update(taut_matching *matching, const taut_isolines *lines,
                          const uint8_t *states, bool linked) {
    if (linked)
        taut_face_sides(lines, states, matching->facing);
    const uint32_t *const edges = lines->edges.items;
    for (size_t i = 0; i < lines->edges.count; i++)
        matching->is_listed[edges[i]] = states && states[edges[i]] == TAUT_EDGE_CLOSED;
    matching->count = 0;
    for (size_t i = 0; i < lines->edges.count; i++)
        if (!matching->is_listed[edges[i]])
            list_ladder(matching, edges[i]);
}

bool taut_matching_create(taut_matching *matching, const taut_isolines *lines) {
    const size_t count = lines->topology->chain_vertex_count;
    *matching = (taut_matching){
        taut_allocate(2 * count, sizeof(uint32_t)), taut_allocate(count, sizeof(bool)),
        taut_allocate(count, sizeof(uint32_t)), taut_allocate(count + 1, sizeof(uint32_t)), 0};
    for (size_t side = 0; matching->facing && side < 2 * count; side++)
        matching->facing[side] = TAUT_NONE;
    return matching->facing && matching->is_listed && matching->rungs && matching->starts;
}

void taut_matching_free(taut_matching *matching) {
    TAUT_FREE(matching->facing, matching->is_listed, matching->rungs, matching->starts);
}
