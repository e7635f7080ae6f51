#include "options/messages.h"

#include "options/process.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

void print_warning(void *unused, const char *message) {
    (void)unused;
    fprintf(stderr, "taut: warning: %s\n", message);
}

void print_note(const arguments *args, const char *format, ...) {
    if (args->quiet)
        return;
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    fputc('\n', stderr);
}

int exit_code_for(taut_status status, const taut_error *error) {
    process_finish();
    if (status != TAUT_OK)
        fprintf(stderr, "taut: %s\n", error->message);
    else if (fflush(stdout) != 0 || ferror(stdout))
        fprintf(stderr, "taut: standard output: cannot write: %s\n", strerror(errno));
    else
        return EXIT_DONE;
    return EXIT_TROUBLE;
}

grouped_count grouped(size_t count) {
    char digits[24];
    const int length = snprintf(digits, sizeof digits, "%zu", count);
    grouped_count result = {""};
    for (int from = 0, to = 0; from < length; from++) {
        if (from && (length - from) % 3 == 0)
            result.text[to++] = ',';
        result.text[to++] = digits[from];
    }
    return result;
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}
