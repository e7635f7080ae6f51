#include "cli/progress.h"

#include "options/messages.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const double FIRST_DELAY = 0.3, INTERVAL = 0.1, FIRST_LOG_DELAY = 10,
                    LOG_INTERVAL = 30; // Seconds.

progress_bar progress_start(const common_arguments *args) {
    const bool prints_map = !strcmp(args->output, "-") && isatty(STDOUT_FILENO);
    return (progress_bar){.is_wanted = !args->quiet && !prints_map && isatty(STDERR_FILENO),
                          .next_time = args->started + FIRST_DELAY};
}

progress_bar progress_start_timed(const common_arguments *args) {
    progress_bar bar = progress_start(args);
    bar.is_timed = true;
    bar.is_logged = !args->quiet && !bar.is_wanted;
    if (bar.is_logged)
        bar.next_time = args->started + FIRST_LOG_DELAY;
    return bar;
}

// From the pace since the first update, which in a resumed job is not at 0.
static taut_error time_left(const progress_bar *b, double now, double done) {
    taut_error text = {""};
    if (!b->is_timed || done < b->first_done + 0.01)
        return text;
    const double seconds = (now - b->first_time) * (1 - done) / (done - b->first_done);
    if (seconds < 100)
        taut_error_set(&text, ", %.0f s left", ceil(seconds));
    else if (seconds < 6000)
        taut_error_set(&text, ", %.0f min left", seconds / 60);
    else
        taut_error_set(&text, ", %.1f h left", seconds / 3600);
    return text;
}

static void update(void *bar, const char *stage, double done) {
    static const char full[] = "##############################";
    progress_bar *const b = bar;
    const double now = seconds_now();
    if (b->first_time == 0) {
        b->first_time = now;
        b->first_done = done;
    }
    if (b->is_logged && now >= b->next_time) {
        fprintf(stderr, "%3.0f%% %s%s\n", 100 * done, stage, time_left(b, now, done).message);
        b->next_time = now + LOG_INTERVAL;
    }
    if (!b->is_wanted || (now < b->next_time && (!b->is_showing || stage == b->stage)))
        return;
    const int width = (int)sizeof full - 1;
    fprintf(stderr, "\r[%-*.*s] %3.0f%% %s%s\033[K", width, (int)(done * width), full, 100 * done,
            stage, time_left(b, now, done).message);
    b->is_showing = true;
    b->next_time = now + INTERVAL;
    b->stage = stage;
}

void progress_erase(progress_bar *bar) {
    if (bar->is_showing)
        fputs("\r\033[K", stderr);
    bar->is_showing = false;
}

static void erase_and_warn(void *bar, const char *message) {
    progress_erase(bar);
    print_warning(NULL, message);
}

taut_job job_with_progress(const common_arguments *args, progress_bar *bar) {
    taut_job job = job_for(args);
    job.progress = update;
    job.warn = erase_and_warn;
    job.context = bar;
    return job;
}
