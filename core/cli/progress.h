// A progress bar on standard error. It shows only on a terminal, and only once work has taken a
// while.
#ifndef TAUT_CLI_PROGRESS_H
#define TAUT_CLI_PROGRESS_H

#include "options/arguments.h"

typedef struct {
    bool is_wanted, is_showing;
    double next_time; // By seconds_now.
    const char *stage;
    bool is_timed, is_logged;
    double first_time, first_done; // Of the first update; the time is 0 before it.
} progress_bar;

progress_bar progress_start(const arguments *args);

// For long work that reports its share of the whole: adds the time left. Where standard error is
// not a terminal, as in a cluster's log, prints a line now and then.
progress_bar progress_start_timed(const arguments *args);

// A taut_progress_fn and a taut_warning_fn, whose context is the bar.
void progress_update(void *bar, const char *stage, double done);
void progress_warn(void *bar, const char *message);

// Call before printing anything else.
void progress_erase(progress_bar *bar);

#endif
