#include "base/cancel.h"

#include "taut/error.h"

static _Thread_local taut_cancellation *current;

void taut_cancellation_begin(taut_cancellation *cancellation, taut_cancel_fn *ask, void *context) {
    *cancellation = (taut_cancellation){ask, context, .outer = current};
    current = ask ? cancellation : NULL;
}

taut_status taut_cancellation_end(const taut_cancellation *cancellation, taut_status status,
                                  taut_error *error) {
    status = taut_blame_cancellation(status, error);
    current = cancellation->outer;
    return status;
}

taut_cancellation *taut_current_cancellation(void) {
    return current;
}

bool taut_has_come(taut_cancellation *cancellation) {
    if (cancellation && cancellation == current && !cancellation->has_come) {
        current = NULL; // The callback may use the library.
        if (cancellation->ask(cancellation->context))
            cancellation->has_come = true;
        current = cancellation;
    }
    return cancellation && cancellation->has_come;
}

taut_status taut_check_cancellation(taut_error *error) {
    return taut_is_cancelled() ? taut_blame_cancellation(TAUT_CANCELLED, error) : TAUT_OK;
}

taut_status taut_blame_cancellation(taut_status status, taut_error *error) {
    return status != TAUT_OK && current && current->has_come
               ? TAUT_FAIL(error, TAUT_CANCELLED, "the job was cancelled")
               : status;
}
