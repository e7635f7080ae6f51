// Status codes and plane geometry, which every other header uses.
#ifndef TAUT_BASE_H
#define TAUT_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// clang-format off
// The shared library exports just what is declared between these.
#ifdef __cplusplus
#define TAUT_BEGIN_DECLS extern "C" { _Pragma("GCC visibility push(default)")
#define TAUT_END_DECLS _Pragma("GCC visibility pop") }
#else
#define TAUT_BEGIN_DECLS _Pragma("GCC visibility push(default)")
#define TAUT_END_DECLS _Pragma("GCC visibility pop")
#endif
// clang-format on

TAUT_BEGIN_DECLS

typedef enum taut_status {
    TAUT_OK = 0,
    TAUT_ERROR_ARGUMENT, // The call breaks its contract.
    TAUT_ERROR_INPUT,    // A file or a coordinate cannot be used.
    TAUT_ERROR_OUTPUT,   // A file cannot be written.
    TAUT_ERROR_MEMORY,
    TAUT_CANCELLED, // A taut_cancel_fn stopped the job.
} taut_status;

// A message or a warning names an option as its struct or function does, in backquotes: `memory`.
typedef struct taut_error {
    char message[1024]; // One line: the file, the place in it and the remedy.
} taut_error;

// Receives one line about something odd that did not stop the work.
typedef void taut_warning_fn(void *context, const char *message);

// Hears how far a stage of long work has got, from 0 to 1, on the thread that asked for the work.
typedef void taut_progress_fn(void *context, const char *stage, double done);

// Returns true to stop a job. Called on the thread that asked for the work, as often as once a
// feature, so it should be quick.
typedef bool taut_cancel_fn(void *context);

typedef struct taut_length {
    double value;
    bool on_ground; // In metres, at every latitude. Otherwise in map units.
} taut_length;

typedef struct taut_point {
    double x, y;
} taut_point;

// Closed on all sides. Empty when x0 > x1.
typedef struct taut_box {
    double x0, y0, x1, y1;
} taut_box;

// How distances, and so errors and tolerances, are measured.
typedef enum taut_metric {
    TAUT_METRIC_EUCLIDEAN = 0,
    TAUT_METRIC_MANHATTAN,
    TAUT_METRIC_CHEBYSHEV,
} taut_metric;

// "MAJOR.MINOR.PATCH", in static storage.
const char *taut_version(void);

TAUT_END_DECLS

#endif
