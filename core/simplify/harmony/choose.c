// The paper takes one cheapest ladder at a time. A round takes many, cheapest first, as long as
// they have no edge in common. That lets threads share the work, and the matching be redone in one
// go.
#include "simplify/harmony/round.h"

#include "simplify/harmony/chord.h"
#include "simplify/harmony/placement.h"

enum { GRADE_SHIFT = 18, GRADES = 1 << (31 - GRADE_SHIFT) }; // 32 grades as a cost doubles.

// The share of the edges that a round considers. It starts high, while the changes are too small to
// see and the rounds are long, and falls with the number of edges.
static const double FIRST_SHARE = 0.6, LAST_SHARE = 0.12;

// A ladder is priced by a rough placement. Only the chosen get the full one.
enum { ROUGH_SAMPLES = 3 };

static uint16_t grade_of(double cost) {
    return (uint16_t)(taut_float_bits((float)taut_min(cost, FLT_MAX)) >> GRADE_SHIFT &
                      (GRADES - 1));
}

// As a length: the root of the area that a rung displaces on average. By area alone, a thin spur
// would be eaten away however long it is, so the farthest that any rung may stray counts too.
static double cost_of(const taut_round *round, const uint32_t *sides, size_t count) {
    const taut_node *const nodes = round->harmony->lines.nodes;
    const taut_scaled_metric *const metric = &round->plan->metric;
    const taut_harmony_options rough = {round->options.collapse, ROUGH_SAMPLES, 1, false};
    taut_point places[TAUT_MAX_RUNGS];
    taut_place_ladder(nodes, sides, count, &rough, places);
    double area = 0, stray = 0;
    for (size_t i = 0; i < count; i++) {
        const taut_move move = taut_move_of(nodes, sides[i] / 2);
        const taut_chord chord = taut_chord_of(&move);
        const double x = taut_chord_see(&chord, places[i]).x;
        area += taut_chord_displacement(&chord, x);
        stray = taut_max(stray, sqrt(taut_chord_reach(&chord, x)) +
                                    round->harmony->feet[sides[i] / 2].error / metric->scale);
    }
    return sqrt(area / (double)count * taut_metric_x_scale(metric, taut_box_at(places[0])) +
                stray * stray);
}

static void price_ladders(taut_round *round) {
    const taut_isolines *const lines = &round->harmony->lines;
    const taut_matching *const matching = &round->matching;
#pragma omp parallel for num_threads(lines->threads) if (lines->edges.count > TAUT_WORTH_THREADS)  \
    schedule(dynamic, 128)
    for (uint32_t i = 0; i < matching->count; i++) {
        const uint32_t first = matching->starts[i], count = matching->starts[i + 1] - first;
        round->grades[i] = grade_of(cost_of(round, matching->rungs + first, count));
    }
}

// A counting sort. Returns how many ladders the round considers, which ends with a whole grade so
// that no part of the map is favoured.
static uint32_t queue_ladders(taut_round *round) {
    const taut_matching *const matching = &round->matching;
    uint32_t starts[GRADES + 1] = {0};
    for (uint32_t i = 0; i < matching->count; i++)
        starts[round->grades[i] + 1]++;
    for (size_t grade = 1; grade < GRADES; grade++)
        starts[grade] += starts[grade - 1];
    for (uint32_t i = 0; i < matching->count; i++)
        round->queue[starts[round->grades[i]]++] = i;
    const double edges = (double)round->harmony->lines.edges.count,
                 left = edges / round->plan->topology->chain_vertex_count;
    double rungs = edges * (LAST_SHARE + (FIRST_SHARE - LAST_SHARE) * left);
    uint32_t count = 0;
    for (; count < matching->count && rungs > 0; count++)
        rungs -= matching->starts[round->queue[count] + 1] - matching->starts[round->queue[count]];
    return count ? starts[round->grades[round->queue[count - 1]]] : 0;
}

static bool is_claimed(const taut_round *round, uint32_t edge) {
    const taut_node *const node = &round->harmony->lines.nodes[edge];
    return (round->claimed_by[node->previous] & round->claimed_by[edge] &
            round->claimed_by[node->next]) != TAUT_NONE;
}

// A ladder that has lost a rung to a cheaper one waits, to be formed and priced anew.
static bool claim_ladder(taut_round *round, uint32_t ladder) {
    const uint32_t *const rungs = round->matching.rungs;
    const uint32_t first = round->matching.starts[ladder], end = round->matching.starts[ladder + 1];
    for (uint32_t i = first; i < end; i++)
        if (is_claimed(round, rungs[i] / 2))
            return true;
    if (!TAUT_RESERVE(round->attempts, end - first))
        return false;
    for (uint32_t i = first; i < end; i++) {
        const uint32_t edge = rungs[i] / 2, number = (uint32_t)round->attempts.count;
        const taut_node *const node = &round->harmony->lines.nodes[edge];
        if (is_claimed(round, edge)) // By its own ladder, which has come back to the line.
            continue;
        round->claimed_by[node->previous] = round->claimed_by[edge] =
            round->claimed_by[node->next] = number;
        taut_attempt *const attempt = &round->attempts.items[round->attempts.count++];
        attempt->edge = edge;
        attempt->side = rungs[i];
        attempt->ladder = (uint32_t)round->chosen.count - 1;
    }
    return TAUT_PUSH(round->chosen, (uint32_t)round->attempts.count);
}

bool taut_round_choose(taut_round *round) {
    // Near the budget, spare attempts make up for refusals, which would else take a round each.
    const size_t edges = round->harmony->lines.edges.count,
                 left = round->plan->removals - round->harmony->removed,
                 room = left < edges ? left + edges / 16 : edges;
    price_ladders(round);
    const uint32_t count = queue_ladders(round);
    round->attempts.count = round->chosen.count = 0;
    bool ok = TAUT_PUSH(round->chosen, 0);
    for (uint32_t i = 0; ok && i < count && round->attempts.count < room; i++)
        ok = claim_ladder(round, round->queue[i]);
    return ok;
}
