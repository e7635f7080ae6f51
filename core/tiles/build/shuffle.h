// Moving runs from the tasks of one pass to the districts of the next, through scratch.
#ifndef TAUT_TILES_BUILD_SHUFFLE_H
#define TAUT_TILES_BUILD_SHUFFLE_H

#include "base/batch/crew.h"
#include "tiles/runs.h"

// Runs as they are, for one reader.
taut_status taut_save_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           taut_error *error);

// `runs` points into the blob. Free that whatever this returns.
taut_status taut_load_runs(const taut_scratch *scratch, taut_blob_name name, size_t *room,
                           taut_blob *blob, taut_runs *runs, taut_error *error);

// Saves each segment for every district that it meets.
taut_status taut_send_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           const taut_partition *districts, taut_error *error);

// Where the runs that a pass has sent are to be found. Districts with few vertices are bundled, and
// a bundle is one task, since a task's files cost more than a small district does.
typedef struct {
    char senders[24], kind[32];
    uint64_t sender_count;
    uint64_t bundle_size; // The most vertices in a bundle of several districts.
    uint64_t bundle_count;
    const taut_scratch *scratch;
} taut_shuffle;

// Every process calls it, once all the senders have finished. Set `senders`, `sender_count` and
// `bundle_size`.
taut_status taut_plan_shuffle(taut_crew *crew, taut_shuffle *shuffle, taut_error *error);

// A bundle's districts are those from range[0] up to range[1].
taut_status taut_bundle_range(const taut_shuffle *shuffle, uint64_t bundle, uint64_t range[2],
                              taut_error *error);

// The runs of a district, by part and along each. Those that meet end to end are joined. Takes
// `bytes_a_vertex` and more for each run from `room`. Free the runs whatever this returns.
taut_status taut_receive_runs(const taut_shuffle *shuffle, uint64_t district, size_t bytes_a_vertex,
                              size_t *room, uint64_t *square, taut_runs *runs, taut_error *error);

#endif
