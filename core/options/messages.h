// What the programs say on standard error.
#ifndef TAUT_OPTIONS_MESSAGES_H
#define TAUT_OPTIONS_MESSAGES_H

#include "options/arguments.h"
#include "taut/error.h"

// A message of the library, with each option that it names in backquotes turned into its flag.
// Whatever shows such a message passes it through this.
taut_error with_flags(const char *message);

// A taut_warning_fn.
void print_warning(void *unused, const char *message);

// One line, unless --quiet.
TAUT_PRINTF(2) void print_note(const common_arguments *args, const char *format, ...);

// Prints the error of a failure. A report that could not be written is a failure too.
int exit_code_for(taut_status status, const taut_error *error);

// 1,234,567
typedef struct {
    char text[32];
} grouped_count;

grouped_count grouped(size_t count);

// From a fixed moment in the past.
double seconds_now(void);

#endif
