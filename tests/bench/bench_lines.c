// Times the line writer on lines like those of a contour map.
//
//   bench_lines OUT [LINES [POINTS_A_LINE]]
#include "base/text.h"
#include "io/writer.h"
#include "support/maps.h"

#include <sys/resource.h>
#include <time.h>

static void add_line(taut_writer *writer, dice *d, uint64_t id, uint64_t count) {
    const taut_digits number = taut_digits_of((double)id),
                      height = taut_digits_of(0.5 * roll(d, 2000));
    const char *const values[] = {height.text, number.text, id % 9 ? number.text : NULL, "false",
                                  "true"};
    assert_ok(taut_writer_begin_line(writer, values, count, &test_error));
    taut_point run[64], at = {roll_between(d, 5e5, 6e5), roll_between(d, 1e5, 2e5)};
    for (size_t size; count; count -= size) {
        size = count < COUNT_OF(run) ? count : COUNT_OF(run);
        for (size_t i = 0; i < size; i++)
            run[i] = at = (taut_point){at.x + 1 / 3.0, at.y - 1 / 7.0};
        assert_ok(taut_writer_add_points(writer, run, size, &test_error));
    }
}

int main(int argc, char **argv) {
    const taut_field fields[] = {{"elevation", TAUT_FIELD_REAL, 12, 3},
                                 {"id", TAUT_FIELD_INTEGER, 10, 0},
                                 {"parent", TAUT_FIELD_INTEGER, 10, 0},
                                 {"index", TAUT_FIELD_BOOLEAN, 0, 0},
                                 {"depression", TAUT_FIELD_BOOLEAN, 0, 0}};
    require(argc > 1, "usage: bench_lines OUT [LINES [POINTS_A_LINE]]");
    const uint64_t lines = argc > 2 ? strtoull(argv[2], NULL, 10) : 400000,
                   points = argc > 3 ? strtoull(argv[3], NULL, 10) : 8;
    taut_map *contours;
    assert_ok(taut_map_create("contours", &contours, &test_error));
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        assert_ok(taut_map_add_field(contours, &fields[i], &test_error));
    const taut_write_plan plan = {contours, 1 << 30, .is_lines = true};
    taut_writer *writer;
    struct rusage before, after;
    dice d = {1};
    const clock_t start = clock();
    assert_ok(taut_writer_open(&plan, argv[1], &(taut_write_options){.replace = true}, &writer,
                               &test_error));
    getrusage(RUSAGE_SELF, &before);
    for (uint64_t id = 1; id <= lines; id++)
        add_line(writer, &d, id, points);
    assert_ok(taut_writer_close(writer, TAUT_OK, &test_error));
    getrusage(RUSAGE_SELF, &after);
    fprintf(stderr, "%s: %.2f s of CPU; the peak of memory grew by %ld kB\n", argv[1],
            (double)(clock() - start) / CLOCKS_PER_SEC, after.ru_maxrss - before.ru_maxrss);
    taut_map_free(contours);
    return 0;
}
