// Runs a fuzz target without libFuzzer, on the same mutations of its seeds every time.
//
//   fuzz_csv RUNS [SEED]
//   fuzz_csv --seeds FOLDER     writes the seeds there, for libFuzzer to start from
#include "base/bytes.h"
#include "fuzz/fuzz.h"

enum { MAX_SEEDS = 16, MAX_SIZE = 8192 };

static taut_bytes seeds[MAX_SEEDS];
static uint32_t seed_count;

static void add_seed(const void *data, size_t size) {
    fuzz_require(seed_count < MAX_SEEDS && size && size <= MAX_SIZE / 2, "a seed does not fit");
    taut_bytes_add(&seeds[seed_count++], data, size);
}

// Returns the new size, which is never 0.
static size_t mutate(dice *d, uint8_t *data, size_t size) {
    static const uint8_t edges[] = {0, 1, 0x7F, 0x80, 0xFF, '\n', '"', ',', '-', '0', '9', 'e'};
    const taut_bytes *const other = &seeds[roll(d, seed_count)];
    const size_t at = roll(d, size), from = roll(d, other->count);
    const size_t length = 1 + roll(d, 1 + roll(d, other->count - from));
    switch (roll(d, 8)) {
    case 0:
        if (at + length >= size)
            return at + 1;
        memmove(data + at, data + at + length, size - at - length);
        return size - length;
    case 1:
        if (size + length > MAX_SIZE)
            return size;
        memmove(data + at + length, data + at, size - at);
        memcpy(data + at, other->items + from, length);
        return size + length;
    case 2:
    case 3:
        data[at] = edges[roll(d, sizeof edges)];
        return size;
    default:
        data[at] ^= 1 << roll(d, 8);
        return size;
    }
}

static void write_seeds(const char *folder) {
    for (uint32_t i = 0; i < seed_count; i++) {
        char path[4096];
        snprintf(path, sizeof path, "%s/seed-%u", folder, i);
        assert_ok(taut_file_write(path, seeds[i].items, seeds[i].count,
                                  &(taut_write_options){.replace = true}, &test_error));
    }
}

int main(int argc, char **argv) {
    fuzz_require(argc > 1, "usage: %s RUNS [SEED], or --seeds FOLDER", argv[0]);
    fuzz_seeds(add_seed);
    if (argc == 3 && !strcmp(argv[1], "--seeds")) {
        write_seeds(argv[2]);
        return 0;
    }
    dice d = {argc > 2 ? strtoull(argv[2], NULL, 10) : 1};
    for (uint64_t run = 0, runs = strtoull(argv[1], NULL, 10); run < runs; run++) {
        uint8_t data[MAX_SIZE];
        size_t size = seeds[run % seed_count].count;
        memcpy(data, seeds[run % seed_count].items, size);
        for (uint32_t left = run < seed_count ? 0 : 1 + roll(&d, 1 + roll(&d, 8)); left; left--)
            size = mutate(&d, data, size);
        uint8_t *const exact = memcpy(malloc(size), data, size); // So that ASan sees an overrun.
        LLVMFuzzerTestOneInput(exact, size);
        free(exact);
    }
    return 0;
}
