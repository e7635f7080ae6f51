// Sends the lines of a large map to the cells that they meet, and simplifies each cell as an
// ordinary map.
#ifndef TAUT_JOBS_SIMPLIFY_CELLS_H
#define TAUT_JOBS_SIMPLIFY_CELLS_H

#include "geometry/partition.h"
#include "jobs/simplify/large.h"
#include "scratch/shuffle.h"

typedef struct {
    const taut_large_job *job;
    const taut_map *model;
    const taut_point *held; // NULL, or all the map's points. Then records go without theirs.
    taut_partition partition;
    taut_shuffle shuffle;
    int dropped; // A scratch file with a bool for each of the map's points: true if it goes.
} taut_cell_work;

// `first_point` is the batch's place in the whole map. False when memory runs out.
bool taut_add_to_cells(const taut_cell_work *work, const taut_map *batch, uint64_t first_point,
                       taut_outbox *outbox);

// The context is a taut_cell_work, whose bundles are single cells. The blob is a
// taut_simplify_report of the cell's own vertices.
taut_task_fn taut_simplify_cell;

#endif
