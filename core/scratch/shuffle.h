// The external shuffle: it takes records from the tasks of one pass, through scratch, and gives
// each task of the next pass all the records for its cells.
#ifndef TAUT_SCRATCH_SHUFFLE_H
#define TAUT_SCRATCH_SHUFFLE_H

#include "base/array.h"
#include "scratch/scheduler.h"

// Records end to end. Each is a multiple of 8 bytes long, and must say how long itself.
typedef TAUT_ARRAY(uint8_t) taut_records;

// Where some records for one cell are.
typedef struct {
    uint64_t cell, sender, offset, size;
} taut_route;

typedef TAUT_ARRAY(taut_route) taut_routes;

// What one sender has for any cells. Starts as all zeros.
typedef struct {
    taut_routes routes;
    taut_records records;
} taut_outbox;

// Returns the place to write a record, which lasts until the next call. NULL when memory runs out.
void *taut_outbox_add(taut_outbox *outbox, uint64_t cell, size_t size);

// Saves the records as the blob of sender `name.number`, and leaves the outbox empty.
taut_status taut_outbox_send(taut_outbox *outbox, const taut_scratch *scratch, taut_blob_name name,
                             taut_error *error);
void taut_outbox_free(taut_outbox *outbox);

// Cells with few records are bundled, and a bundle is one task, since a task's files cost more than
// a small cell does.
typedef struct {
    const char *senders; // The kind of their blobs.
    uint64_t sender_count;
    uint64_t bundle_size; // The most bytes in a bundle of several cells.
    // Set by taut_shuffle_plan.
    uint64_t bundle_count;
    const taut_scratch *scratch;
    char kind[32];
} taut_shuffle;

// Every process calls it, once all the senders have finished.
taut_status taut_shuffle_plan(taut_shuffle *shuffle, taut_scheduler *scheduler, taut_error *error);

// The records come by sender, and then in the order in which they were added. It may free them
// early, if it then sets their `items` to NULL.
typedef taut_status taut_cell_fn(void *context, uint64_t cell, taut_records *records,
                                 taut_error *error);

// Hands a bundle's cells to `take`, in the order of their keys.
taut_status taut_shuffle_receive(const taut_shuffle *shuffle, uint64_t bundle, taut_cell_fn *take,
                                 void *context, taut_error *error);

#endif
