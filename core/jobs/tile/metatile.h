// One metatile's step from a tier to the next.
#ifndef TAUT_JOBS_TILE_METATILE_H
#define TAUT_JOBS_TILE_METATILE_H

#include "jobs/tile/job.h"

typedef struct {
    const taut_tile_job *job;
    uint32_t tier; // The new one.
    uint64_t square;
    taut_partition blocks;
    const taut_runs *before; // Every segment that meets the metatile, by part and along each.

    taut_runs *after; // Gets the segments that start in it, for the next tier.
    taut_tile_block lost[1 << 2 * TAUT_METATILE_OCTAVES]; // Row by row.
    uint32_t omits[1 << 2 * TAUT_METATILE_OCTAVES];
} taut_metatile;

// The place in `lost` of a block's square, or TAUT_NONE if that is in another metatile.
static inline uint32_t taut_place_in_metatile(const taut_metatile *metatile, uint64_t block) {
    const taut_square s = taut_square_of(block);
    const uint32_t side = 1 << TAUT_METATILE_OCTAVES;
    const taut_square outer = {s.column >> TAUT_METATILE_OCTAVES, s.row >> TAUT_METATILE_OCTAVES};
    return taut_square_key(outer) == metatile->square
               ? (uint32_t)s.row % side * side + (uint32_t)s.column % side
               : TAUT_NONE;
}

// Sets is_omitted[r] for each run of `before` whose part is not in the new tier, and adds the dots
// for those parts. False when memory runs out.
bool taut_omit_parts(taut_metatile *metatile, bool *is_omitted);

// Adds to `after`, and fills `lost`.
taut_status taut_thin_metatile(taut_metatile *metatile, const bool *is_omitted, taut_error *error);

#endif
