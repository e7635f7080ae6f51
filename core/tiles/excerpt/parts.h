// Putting parts together from the runs of the chosen blocks.
#ifndef TAUT_TILES_EXCERPT_PARTS_H
#define TAUT_TILES_EXCERPT_PARTS_H

#include "tiles/file/block.h"

typedef struct {
    uint64_t part;
    uint32_t tier, first_index;
    const taut_run *run;
    const taut_runs *home;
} taut_run_place;

typedef TAUT_ARRAY(taut_run_place) taut_run_places;

// Adds the block's runs. False when memory runs out.
bool taut_list_runs(const taut_tile_block *block, uint32_t tier, taut_run_places *places);

// By part, then by tier from the top, and then along the part. So a part's coarse runs come first.
void taut_sort_runs(taut_run_places *places);

// Starts as all zeros, and serves part after part.
typedef struct {
    taut_runs whole; // One run for each stretch of the part that its coarse runs cover.
    taut_runs spare, layer;
} taut_part_merger;

void taut_part_merger_free(taut_part_merger *merger);

// Takes the places of one part, which start with a coarse run. False when memory runs out.
bool taut_merge_part(taut_part_merger *merger, const taut_run_place *places, size_t count);

#endif
