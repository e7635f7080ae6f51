// Finds where the input is not isolines: edges that cross or touch, and points that lie on a line.
#include "simplify/harmony/isolines.h"

#include "geometry/meeting.h"

enum { HOLDS_START = 1, HOLDS_END = 2, CROSSES = 4 };

static uint8_t contact_of(taut_edge edge, taut_edge other) {
    const bool at_start = taut_point_equal(edge.a, other.a) || taut_point_equal(edge.a, other.b);
    const bool at_end = taut_point_equal(edge.b, other.a) || taut_point_equal(edge.b, other.b);
    const bool is_point = taut_point_equal(other.a, other.b);
    if (is_point && (at_start || at_end))
        return at_start ? HOLDS_START : HOLDS_END;
    if (!taut_segment_strikes(at_end ? edge.b : edge.a, at_end ? edge.a : edge.b, other.a, other.b))
        return 0;
    return is_point ? HOLDS_START | HOLDS_END : HOLDS_START | HOLDS_END | CROSSES;
}

static uint8_t contacts_of(const taut_isolines *lines, uint32_t edge) {
    const taut_edge own = taut_edge_of(lines, edge);
    uint8_t found = 0;
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &lines->index, lines->boxes[edge]);
         !(found & CROSSES) && taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++) {
            const taut_edge other = taut_indexed_edge(lines, run.first);
            if (taut_box_overlaps(search.box, taut_segment_box(other.a, other.b)) &&
                *run.first != edge)
                found |= contact_of(own, other);
        }
    return found;
}

bool taut_isolines_fix_contacts(taut_isolines *lines, taut_indices *crossed) {
    const size_t count = lines->edges.count;
    uint8_t *const contacts = taut_allocate(count, sizeof *contacts);
    if (!contacts)
        return false;
#pragma omp parallel for num_threads(lines->threads) if (count > TAUT_WORTH_THREADS)               \
    schedule(dynamic, 1024)
    for (size_t i = 0; i < count; i++)
        contacts[i] = contacts_of(lines, lines->edges.items[i]);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        taut_node *const start = &lines->nodes[lines->edges.items[i]];
        start->is_fixed |= (contacts[i] & HOLDS_START) != 0;
        lines->nodes[start->next].is_fixed |= (contacts[i] & HOLDS_END) != 0;
        ok = !(contacts[i] & CROSSES) || TAUT_PUSH(*crossed, lines->edges.items[i]);
    }
    taut_free(contacts);
    return ok;
}
