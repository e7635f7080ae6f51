// The dynamic programme of section 6.4 of Deleuran's thesis. A state is a vertex, or a place within
// a shortcut's sequence; a step reads one symbol, or none. The table holds, for two states, the
// fewest links between them whose symbols all cancel. The thesis has a second table, which matches
// the chain's own sequence; here that sequence is read backwards after the last vertex instead.
#include "simplify/optimal/cancelling.h"

#include "simplify/optimal/measure.h"
#include "simplify/optimal/steps.h"

#include <string.h>

enum { MAX_STATES = 4096, NO_WAY = 127 }; // The sum of two entries and a link fits a byte.
_Static_assert((int)TAUT_PLAIN_MAX_CHAIN < (int)NO_WAY, "a count of links must fit the table");

typedef struct {
    uint32_t from, to;
    taut_symbol symbol; // Its side is 0 if the step reads none.
    uint32_t vertex;    // Where the link that this step ends arrives, or 0 if it ends none.
} step;

// States are numbered so that steps lead upwards.
typedef struct {
    TAUT_ARRAY(step) steps;
    uint32_t state_count;
    uint8_t *table;
} programme;

static uint8_t *row_of(const programme *p, uint32_t state) {
    return p->table + (size_t)state * p->state_count;
}

// Keeps only the crossings above obstacles, which alone fix the homotopy class and make fewer
// states. False if the path, which runs from `start`, passes through an obstacle.
static bool keep_upper_symbols(taut_sequence *sequence, taut_point start) {
    taut_symbol *const symbols = sequence->symbols.items;
    size_t count = 0;
    int32_t direction = 0;
    for (size_t i = 0, previous = TAUT_NONE; i < sequence->symbols.count; i++) {
        const taut_symbol symbol = symbols[i];
        if (!symbol.side)
            return false;
        if (!i)
            direction = taut_point_compare(sequence->obstacles.items[symbol.obstacle], start);
        else if (symbol.obstacle == previous)
            direction = -direction;
        previous = symbol.obstacle;
        if (symbol.side != direction)
            symbols[count++] = symbol;
    }
    sequence->symbols.count = count;
    return true;
}

// Adds states and steps that read the sequence from `*state`, and moves that to the last of them.
static bool spell(programme *p, const taut_sequence *sequence, bool backwards, uint32_t *state) {
    for (size_t i = 0, count = sequence->symbols.count; i < count; i++) {
        taut_symbol symbol = sequence->symbols.items[backwards ? count - 1 - i : i];
        symbol.side *= backwards ? -1 : 1;
        if (!TAUT_PUSH(p->steps, (step){*state, p->state_count, symbol, 0}))
            return false;
        *state = p->state_count++;
    }
    return true;
}

static bool add_shortcuts(programme *p, const taut_simplify_plan *plan, taut_chain_id chain,
                          taut_sequence *sequence) {
    const uint32_t first = taut_chain_first(plan->topology, chain);
    const uint32_t last = taut_chain_last(plan->topology, chain) - first;
    const taut_point *const points = plan->topology->points + first;
    uint32_t state_of[TAUT_PLAIN_MAX_CHAIN] = {0};
    p->state_count = 1;
    for (uint32_t to = 1; to <= last && p->state_count <= MAX_STATES; to++) {
        const size_t first_step = p->steps.count;
        for (uint32_t from = 0; from < to; from++) {
            if (taut_point_equal(points[from], points[to]) ||
                !taut_shortcut_fits(plan, first + from, first + to, plan->tolerances[chain]))
                continue;
            uint32_t state = state_of[from];
            sequence->symbols.count = 0;
            if (!taut_sequence_trace_segment(sequence, points[from], points[to]))
                return false;
            if (keep_upper_symbols(sequence, points[from]) &&
                !(spell(p, sequence, false, &state) &&
                  TAUT_PUSH(p->steps, (step){.from = state, .vertex = to})))
                return false;
        }
        state_of[to] = p->state_count++;
        for (size_t i = first_step; i < p->steps.count; i++)
            if (p->steps.items[i].vertex)
                p->steps.items[i].to = state_of[to];
    }
    return true;
}

// Lets the row go on from `state`, which it reaches with `links`.
static void extend_row(const programme *p, uint8_t *restrict row, uint32_t state, uint8_t links) {
    const uint8_t *const restrict onward = row_of(p, state);
    const size_t end = links < NO_WAY ? p->state_count : 0;
    for (size_t to = state; to < end; to++) {
        const uint8_t sum = (uint8_t)(links + onward[to]);
        row[to] = sum < row[to] ? sum : row[to];
    }
}

static int by_source(const void *left, const void *right) {
    const step *const a = left, *const b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->to > b->to) - (a->to < b->to);
}

// A path that cancels starts with a step that reads nothing, or with one that a later step undoes.
static void fill_table(const programme *p) {
    const step *const steps = p->steps.items;
    memset(p->table, NO_WAY, (size_t)p->state_count * p->state_count);
    for (uint32_t state = 0; state < p->state_count; state++)
        row_of(p, state)[state] = 0;
    for (size_t i = p->steps.count; i-- > 0;) {
        uint8_t *const row = row_of(p, steps[i].from);
        if (steps[i].vertex) {
            extend_row(p, row, steps[i].to, 1);
            continue;
        }
        for (size_t j = i + 1; j < p->steps.count; j++)
            if (taut_symbols_cancel(steps[i].symbol, steps[j].symbol))
                extend_row(p, row, steps[j].to, row_of(p, steps[i].to)[steps[j].from]);
    }
}

// If a best path to the state `to` can start with step `i`, gives the step that
// undoes it, or the step itself if it reads nothing.
static const step *partner_of(const programme *p, size_t i, uint32_t to) {
    const step *const steps = p->steps.items;
    const uint8_t links = row_of(p, steps[i].from)[to], *const inner = row_of(p, steps[i].to);
    if (steps[i].vertex)
        return inner[to] + 1 == links ? &steps[i] : NULL;
    for (size_t j = i + 1; j < p->steps.count; j++)
        if (taut_symbols_cancel(steps[i].symbol, steps[j].symbol) &&
            inner[steps[j].from] + row_of(p, steps[j].to)[to] == links)
            return &steps[j];
    return NULL;
}

// Reads the best path back from the table. Each pair of cancelling steps leaves what lies between
// them for later.
static void mark_path(const programme *p, bool *chosen) {
    struct {
        uint32_t from, to;
    } pending[MAX_STATES] = {{0, p->state_count - 1}};
    chosen[0] = true;
    for (size_t count = 1; count--;) {
        uint32_t from = pending[count].from;
        const uint32_t to = pending[count].to;
        for (size_t i = 0; from != to && i < p->steps.count; i++) {
            const step *const opening = &p->steps.items[i];
            const step *const closing = opening->from == from ? partner_of(p, i, to) : NULL;
            if (!closing)
                continue;
            chosen[opening->vertex] = true;
            if (closing != opening) {
                pending[count].from = opening->to;
                pending[count++].to = closing->from;
            }
            from = closing->to;
        }
    }
}

static taut_plain_outcome run(programme *p, const taut_simplify_plan *plan, taut_chain_id chain,
                              taut_sequence *sequence, bool *chosen) {
    const taut_points path = taut_topology_chain(plan->topology, chain);
    if (!add_shortcuts(p, plan, chain, sequence))
        return TAUT_PLAIN_OUT_OF_MEMORY;
    uint32_t state = p->state_count - 1;
    sequence->symbols.count = 0;
    if (!taut_sequence_trace(sequence, path.items, path.count))
        return TAUT_PLAIN_OUT_OF_MEMORY;
    if (!keep_upper_symbols(sequence, path.items[0]) || !p->steps.count)
        return TAUT_PLAIN_NONE;
    if (p->state_count + sequence->symbols.count > MAX_STATES)
        return TAUT_PLAIN_TOO_LARGE;
    if (!spell(p, sequence, true, &state) ||
        !(p->table = taut_allocate(p->state_count, p->state_count)))
        return TAUT_PLAIN_OUT_OF_MEMORY;
    qsort(p->steps.items, p->steps.count, sizeof(step), by_source);
    fill_table(p);
    mark_path(p, chosen);
    return TAUT_PLAIN_FOUND;
}

taut_plain_outcome taut_fewest_homotopic(const taut_simplify_plan *plan, taut_chain_id chain,
                                         taut_sequence *sequence, bool *chosen) {
    programme p = {0};
    const taut_plain_outcome outcome = run(&p, plan, chain, sequence, chosen);
    TAUT_FREE(p.steps.items, p.table);
    return outcome;
}
