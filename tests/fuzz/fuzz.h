// A fuzz target: each fuzz_*.c defines these two. It is linked to driver.c, or to libFuzzer.
#ifndef TESTS_FUZZ_H
#define TESTS_FUZZ_H

#include "io/read_format.h"
#include "support/maps.h"

#include <stdio.h>

// Aborts on a fault.
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Gives sound inputs to start from.
typedef void seed_fn(const void *data, size_t size);
void fuzz_seeds(seed_fn *add);

#define fuzz_require(condition, ...)                                                               \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            fprintf(stderr, __VA_ARGS__);                                                          \
            fputc('\n', stderr);                                                                   \
            abort();                                                                               \
        }                                                                                          \
    } while (0)

// A refusal must be one line of text, of the status that was expected.
void fuzz_check_refusal(taut_status status, taut_status expected, const taut_error *error);

typedef struct {
    const char *name;
    const uint8_t *data;
    size_t size;
} fuzz_file;

// Puts the files in memory and reads the first. A map that it gives must make valid GeoJSON.
void fuzz_reader(taut_format_reader *read, const fuzz_file *files, size_t count);

#endif
