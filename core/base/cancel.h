// Cancelling a job.
//
// A cancellation covers the thread that begins it, until that thread ends it, as a memory cap does.
// Long loops ask whether it has come, and so does the allocator before each large block. They then
// fail as if memory had run out, which all code is ready for, and the status is put right at the
// end.
#ifndef TAUT_BASE_CANCEL_H
#define TAUT_BASE_CANCEL_H

#include "taut/base.h"

#include <stdatomic.h>

typedef struct taut_cancellation {
    taut_cancel_fn *ask; // May be NULL.
    void *context;
    atomic_bool has_come;
    struct taut_cancellation *outer; // Which is suspended meanwhile.
} taut_cancellation;

void taut_cancellation_begin(taut_cancellation *cancellation, taut_cancel_fn *ask, void *context);

// Passes `status` on, as taut_blame_cancellation does.
taut_status taut_cancellation_end(const taut_cancellation *cancellation, taut_status status,
                                  taut_error *error);

// This thread's, or NULL. Take it before a parallel loop, for the other threads to watch.
taut_cancellation *taut_current_cancellation(void);

// For any thread, but only the one that began the cancellation asks the caller. False for NULL.
bool taut_has_come(taut_cancellation *cancellation);

static inline bool taut_is_cancelled(void) {
    return taut_has_come(taut_current_cancellation());
}

// TAUT_CANCELLED or TAUT_OK.
taut_status taut_check_cancellation(taut_error *error);

// Turns any failure into TAUT_CANCELLED if this thread has been told to stop.
taut_status taut_blame_cancellation(taut_status status, taut_error *error);

#endif
