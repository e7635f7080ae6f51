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

progress_bar progress_start(const common_arguments *args);

// For long work that reports its share of the whole: adds the time left. Where standard error is
// not a terminal, as in a cluster's log, prints a line now and then.
progress_bar progress_start_timed(const common_arguments *args);

// As job_for, with its progress shown on the bar.
taut_job job_with_progress(const common_arguments *args, progress_bar *bar);

// Call before printing anything else.
void progress_erase(progress_bar *bar);

#endif
