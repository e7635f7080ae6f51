// Decides how many tiers there are, and which one each vertex belongs to.
#include "geometry/metric.h"
#include "lod/lod.h"

#include <float.h>
#include <string.h>

enum {
    EXPONENTS = 256,
    // Tiers and pixel grids must stay well within the precision of the coordinates.
    MAX_OCTAVES = 40,
    // Tiers go on until the finest leaves out less than one vertex in this many...
    UNTIERED_SHARE = 8,
    // ...or further while they hold fewer vertices than this together.
    CHEAP_VERTICES = 1 << 20,
    MAX_COPIES = 12, // The most that all tiers together may hold, in whole maps.
    MAX_SUBTREE = 24,
};

// For a positive, normal float: the least e with value <= 2^(e - 127).
static uint32_t exponent_above(float value) {
    uint32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return ((bits - 1) >> (FLT_MANT_DIG - 1)) + 1;
}

static double power_of_two(uint32_t exponent) {
    return ldexp(1, (int)exponent - 127);
}

uint8_t taut_tier_below(const taut_lod *lod, double tolerance) {
    if (!(tolerance > lod->finest))
        return 0;
    const double octaves =
        taut_min(tolerance / lod->finest, (double)(UINT64_C(1) << (TAUT_MAX_TIERS - 1)));
    return (uint8_t)exponent_above(taut_round_up(octaves)) - 127;
}

static double choose_finest(const taut_lod *lod) {
    const taut_topology *const topology = lod->topology;
    const size_t total = topology->chain_vertex_count;
    size_t counts[EXPONENTS] = {0}, left_out = 0, kept = 0, stored = 0;
    for (size_t vertex = 0; vertex < total; vertex++)
        counts[exponent_above(lod->ranks[vertex].level)]++;
    const uint32_t limit = exponent_above((float)lod->resolution);
    uint32_t exponent = limit;
    // Exponent 1 is for the vertices that lie on their shortcuts, which no tier can tell apart.
    for (uint32_t e = 2; e < EXPONENTS - 1; e++) {
        left_out += counts[e];
        if (counts[e] && e > exponent)
            exponent = e;
    }
    for (; exponent > limit; exponent--) {
        kept += counts[exponent];
        stored += kept;
        if (left_out == counts[exponent] ||
            (stored > CHEAP_VERTICES &&
             (left_out < total / UNTIERED_SHARE || stored > MAX_COPIES * total)))
            break;
        left_out -= counts[exponent];
    }
    return power_of_two(exponent);
}

typedef struct {
    uint32_t vertex; // The root of a finished subtree.
    uint32_t size;   // How many of its vertices belong to the root's tier.
} subtree;

// One thread's state.
typedef struct {
    TAUT_ARRAY(subtree) finished;
    uint8_t last_holder[TAUT_MAX_TIERS];
} placer;

// A staircase puts a million vertices of one level under one edge of the next tier, and a piece is
// made of whole edges. So the root of too large a subtree moves up a tier, keeping its level.
static subtree place_vertex(const taut_lod *lod, uint32_t vertex, placer *p) {
    const uint8_t by_level = taut_tier_below(lod, lod->ranks[vertex].level);
    uint8_t tier = by_level;
    uint32_t size = 1;
    while (p->finished.count &&
           p->finished.items[p->finished.count - 1].vertex > lod->ranks[vertex].before) {
        const subtree child = p->finished.items[--p->finished.count];
        if (lod->tier_of[child.vertex] > tier) {
            tier = lod->tier_of[child.vertex];
            size = 1;
        }
        size += lod->tier_of[child.vertex] == tier ? child.size : 0;
    }
    if (size > MAX_SUBTREE && tier < TAUT_MAX_TIERS - 1) {
        tier++;
        size = 1;
    }
    lod->tier_of[vertex] = tier;
    if (tier > p->last_holder[by_level])
        p->last_holder[by_level] = tier;
    return (subtree){vertex, size};
}

// Visits children before parents: the shortcuts that end at a vertex, from the shortest.
static bool place_chain(const taut_lod *lod, taut_chain_id chain, placer *p) {
    const uint32_t first = taut_chain_first(lod->topology, chain),
                   last = taut_chain_last(lod->topology, chain);
    p->finished.count = 0;
    for (uint32_t end = first; end <= last; end++) {
        if (lod->ranks[end].level == INFINITY)
            lod->tier_of[end] = TAUT_ALWAYS;
        for (uint32_t vertex = end - 1; end > first && lod->ranks[vertex].after == end;
             vertex = lod->ranks[vertex].before) {
            const subtree placed = place_vertex(lod, vertex, p);
            if (!TAUT_PUSH(p->finished, placed))
                return false;
            if (lod->tier_of[vertex] > lod->roots[chain].top_tier)
                lod->roots[chain].top_tier = lod->tier_of[vertex];
        }
    }
    return true;
}

bool taut_assign_tiers(taut_lod *lod, int32_t threads) {
    const uint32_t chain_count = lod->topology->chain_count;
    const taut_box b = lod->topology->bounds;
    const double largest = taut_max(taut_max(-b.x0, b.x1), taut_max(-b.y0, b.y1));
    lod->resolution = taut_round_up(ldexp(largest, -MAX_OCTAVES));
    lod->finest = choose_finest(lod);
    bool ok = true;
#pragma omp parallel num_threads(threads) reduction(&& : ok)
    {
        placer p = {0};
#pragma omp for schedule(dynamic, 16)
        for (taut_chain_id chain = 0; chain < chain_count; chain++)
            ok = ok && place_chain(lod, chain, &p);
        free(p.finished.items);
#pragma omp critical(taut_assign_tiers)
        for (size_t t = 0; t < TAUT_MAX_TIERS; t++)
            for (size_t finer = 0; finer <= t; finer++)
                if (p.last_holder[finer] > lod->last_holder[t])
                    lod->last_holder[t] = p.last_holder[finer];
    }
    lod->tier_count = lod->last_holder[TAUT_MAX_TIERS - 1] + 1U;
    return ok;
}
