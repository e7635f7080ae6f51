#include "options/messages.h"

#include "options/options.h"
#include "options/process.h"
#include "taut/array.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

// For the library's name of an option. NULL if there is no such flag. It may lack its hyphens.
static const char *flag_for(const char *name, size_t length) {
    static const char *const renamed[][2] = {
        {"replace", "--force"}, {"id-field", "--id"}, {"output", "-o"}};
    char flag[32];
    snprintf(flag, sizeof flag, "%.*s", (int)length, name);
    for (char *underscore; (underscore = strchr(flag, '_'));)
        *underscore = '-';
    for (size_t i = 0; i < TAUT_COUNT_OF(renamed); i++)
        if (!strcmp(flag, renamed[i][0]))
            return renamed[i][1];
    for (size_t i = 0; i < OPTION_SPEC_COUNT; i++)
        if (!strcmp(flag, OPTIONS[i].name))
            return OPTIONS[i].name;
    return NULL;
}

taut_error with_flags(const char *message) {
    taut_error line = {""};
    for (const char *open; (open = strchr(message, '`'));) {
        const size_t length = strcspn(open + 1, "`");
        const char *const flag = open[1 + length] ? flag_for(open + 1, length) : NULL;
        taut_error_set(&line, "%s%.*s%s%s", line.message, (int)(open - message), message,
                       !flag          ? "`"
                       : *flag == '-' ? ""
                                      : "--",
                       flag ? flag : "");
        message = open + (flag ? length + 2 : 1);
    }
    taut_error_set(&line, "%s%s", line.message, message);
    return line;
}

void print_warning(void *unused, const char *message) {
    (void)unused;
    fprintf(stderr, "taut: warning: %s\n", with_flags(message).message);
}

void print_note(const common_arguments *args, const char *format, ...) {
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
        fprintf(stderr, "taut: %s\n", with_flags(error->message).message);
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
