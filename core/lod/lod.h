// How a taut_lod is stored.
//
// Tier 0 is the original map, and tier t the cut at tolerance `finest` * 2^(t - 1). A vertex
// belongs to the coarsest tier that has it, so a tier's own vertices are the shortcuts between it
// and the next. A tier is cut into pieces, each a few whole edges of the next tier with the
// subtrees below them. A piece's children are the pieces of the finer tier that it covers.
#ifndef TAUT_LOD_LOD_H
#define TAUT_LOD_LOD_H

#include "lod/ranking.h"
#include "taut/index.h"

enum { TAUT_MAX_TIERS = 56, TAUT_ALWAYS = UINT8_MAX };

typedef struct {
    taut_box box; // Of the original vertices, so of every shortcut and triangle too.
    taut_chain_id chain;
    uint32_t first, count; // In the tier's vertices. Both ends belong to coarser tiers.
    uint32_t first_child, child_count;
    float below; // The highest level among the vertices that the tier leaves out here; 0 if none.
} taut_tier_piece;

// A chain is in the tiers up to the last in which it has a vertex of its own.
typedef struct {
    taut_indices vertices; // Ascending.
    TAUT_ARRAY(taut_tier_piece) pieces;
    taut_index index;     // Over the pieces: its nodes are the tier's spatial blocks.
    uint32_t first_piece; // Where this tier starts when the pieces of all are numbered.
} taut_tier;

typedef struct {
    taut_box box;
    taut_point start;
    uint32_t first_piece, piece_count; // In its top tier.
    uint8_t top_tier;
    bool closed;
    // It is closed, with an open chain in its box. Those do not become dots as soon as rings do,
    // and a lake must not vanish from round its islands.
    bool may_hold_lines;
} taut_chain_root;

struct taut_lod {
    const taut_topology *topology;
    taut_metric metric;
    bool ignores_topology;
    taut_rank *ranks;
    uint8_t *tier_of;  // TAUT_ALWAYS for a vertex of infinite level.
    double finest;     // A power of two.
    double resolution; // No tier or pixel grid is finer, so that coordinates can tell them apart.
    taut_tier tiers[TAUT_MAX_TIERS];
    uint32_t tier_count, piece_count;
    // For each tier, the last that has a vertex of that tier's levels or below. See place_vertex.
    uint8_t last_holder[TAUT_MAX_TIERS];
    taut_chain_root *roots;
    taut_index chain_index, point_index; // Over `roots`, and the topology's free points.
};

static inline double taut_tier_tolerance(const taut_lod *lod, uint32_t tier) {
    return tier ? lod->finest * (double)(UINT64_C(1) << (tier - 1) % 64) : 0;
}

// The tier just finer than `tolerance`: the last whose own tolerance is below it.
uint8_t taut_tier_below(const taut_lod *lod, double tolerance);

// Sets `finest`, `resolution`, `tier_of`, `tier_count`, `last_holder` and each root's top tier.
// False when memory runs out.
bool taut_assign_tiers(taut_lod *lod, int32_t threads);

// Fills the tiers, and the rest of each root. False when memory runs out.
bool taut_build_tiers(taut_lod *lod, int32_t threads);

#endif
