// Runs in scratch: as blobs, and as the records of a shuffle.
#ifndef TAUT_JOBS_TILE_RECORDS_H
#define TAUT_JOBS_TILE_RECORDS_H

#include "scratch/shuffle.h"
#include "tiles/runs.h"

// Runs as they are, for one reader.
taut_status taut_save_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           taut_error *error);

// `runs` points into the blob. Free that whatever this returns.
taut_status taut_load_runs(const taut_scratch *scratch, taut_blob_name name, taut_blob *blob,
                           taut_runs *runs, taut_error *error);

// Saves each segment for every metatile that it meets.
taut_status taut_send_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           const taut_partition *metatiles, taut_error *error);

// Sets `runs` to those of one metatile, by part and along each. Those that meet end to end are
// joined. False when memory runs out; free them either way.
bool taut_runs_of_records(const taut_records *records, taut_runs *runs);

#endif
