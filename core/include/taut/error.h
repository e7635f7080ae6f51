// Filling in a taut_error.
#ifndef TAUT_ERROR_H
#define TAUT_ERROR_H

#include "taut/base.h"

TAUT_BEGIN_DECLS

#define TAUT_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

// Writes the message, with control characters made spaces and broken ones "?", so that it stays one
// line of UTF-8 that cannot steer a terminal.
// The arguments may point into `error`.
TAUT_PRINTF(2) void taut_error_set(taut_error *error, const char *format, ...);

// Sets the message and yields `status`. A macro, so that analysers see which status that is.
#define TAUT_FAIL(error, status, ...) (taut_error_set(error, __VA_ARGS__), (taut_status)(status))

static inline taut_status taut_out_of_memory(taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                     "out of memory; close other programs or use a smaller map");
}

// Puts "`place`: " before the message of a failure, and returns `status`.
static inline taut_status taut_error_prefix(taut_error *error, taut_status status,
                                            const char *place) {
    if (error && status != TAUT_OK)
        taut_error_set(error, "%s: %s", place, error->message);
    return status;
}

// Likewise with "`noun` N: ", where N counts from 1 as people do.
static inline taut_status taut_error_at(taut_error *error, taut_status status, const char *noun,
                                        size_t index) {
    if (error && status != TAUT_OK)
        taut_error_set(error, "%s %zu: %s", noun, index + 1, error->message);
    return status;
}

// Returns from the calling function if `call` fails.
#define TAUT_TRY(call)                                                                             \
    do {                                                                                           \
        const taut_status tried = (call);                                                          \
        if (tried != TAUT_OK)                                                                      \
            return tried;                                                                          \
    } while (0)

// Does nothing if `warn` is NULL.
TAUT_PRINTF(3) void taut_warn(taut_warning_fn *warn, void *context, const char *format, ...);

TAUT_END_DECLS

#endif
