// One district's step from a tier to the next.
#ifndef TAUT_JOBS_TILE_DISTRICT_H
#define TAUT_JOBS_TILE_DISTRICT_H

#include "jobs/tile/job.h"

typedef struct {
    const taut_tile_job *job;
    uint32_t tier; // The new one.
    uint64_t square;
    taut_partition blocks;
    const taut_runs *before; // Every segment that meets the district, by part and along each.

    taut_runs *after; // Gets the segments that start in it, for the next tier.
    taut_tile_block lost[1 << 2 * TAUT_DISTRICT_OCTAVES]; // Row by row.
    uint32_t omits[1 << 2 * TAUT_DISTRICT_OCTAVES];
} taut_district;

// The place in `lost` of a block's square, or TAUT_NONE if that is in another district.
static inline uint32_t taut_place_in_district(const taut_district *district, uint64_t block) {
    const taut_square s = taut_square_of(block);
    const uint32_t side = 1 << TAUT_DISTRICT_OCTAVES;
    const taut_square outer = {s.column >> TAUT_DISTRICT_OCTAVES, s.row >> TAUT_DISTRICT_OCTAVES};
    return taut_square_key(outer) == district->square
               ? (uint32_t)s.row % side * side + (uint32_t)s.column % side
               : TAUT_NONE;
}

// Sets leaves[r] for each run of `before` whose part is not in the new tier, and sees to the dots.
// False when memory runs out.
bool taut_retire_parts(taut_district *district, bool *leaves);

// Adds to `after`, and fills `lost`.
taut_status taut_thin_district(taut_district *district, const bool *leaves, taut_error *error);

#endif
