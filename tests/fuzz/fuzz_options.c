// Command lines, with a word on each line of the input.
#include "fuzz/fuzz.h"
#include "options/arguments.h"

enum { MAX_WORDS = 64 };

static bool is_in_range(const command_line *line) {
    const taut_simplify_options *const o = &line->simplify.options.simplify;
    const view_arguments *const v = &line->view;
    if (line->common.memory > INT64_MAX)
        return false;
    if (line->common.command == COMMAND_SIMPLIFY)
        return o->tolerance.value >= 0 && o->keep <= 1 &&
               (o->vertices <= 4e9 || o->vertices == TAUT_NO_BUDGET);
    return line->common.command > COMMAND_BENCH ||
           (v->tolerance.value >= 0 && isfinite(v->tolerance.value) && v->size.values[0] >= 1 &&
            v->size.values[1] <= TAUT_VIEW_MAX_SIDE &&
            (!v->bbox.given || v->bbox.values[0] < v->bbox.values[2]));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *const text = memcpy(taut_allocate(size + 1, 1), data, size),
                *words[MAX_WORDS + 1] = {"taut", text};
    int count = 2;
    for (char *end = text; count < MAX_WORDS && (end = strchr(end, '\n')); words[count++] = ++end)
        *end = '\0';
    command_line line;
    taut_error error = {""};
    const taut_status status = arguments_read(count, words, &line, &error);
    if (status != TAUT_OK)
        fuzz_check_refusal(status, TAUT_ERROR_ARGUMENT, &error);
    else
        fuzz_require(is_in_range(&line), "a value is out of its range");
    free(text);
    return 0;
}

void fuzz_seeds(seed_fn *add) {
    static const char *const seeds[] = {
        "simplify\na.shp\n-o\nb.shp\n--tolerance\n1 500,5\nkm\n--method\ndp",
        "simplify\na.shp\n-o\nb.shp\n--keep=12,5%\n--vertices\n10,000",
        "render\n--size\n640x480\n--bbox\n-1,5;0;2;3\n--lens=1,2,3\n--tilt\n1e1\n-o\n-\n--\n-a",
        "contour\na.tif\n--memory\n1.5 GiB\n--levels\n1,2\n--output=b.gpkg\n\u2013json"};
    for (size_t i = 0; i < COUNT_OF(seeds); i++)
        add(seeds[i], strlen(seeds[i]));
}
