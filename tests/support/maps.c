#include "support/maps.h"

#include <stdio.h>

enum { MAX_POINTS = 4096 };

static const char KINDS[] = "PLSH";

taut_error test_error;

// TAUT_TEST_FILTER="*threads*" runs only the tests that have that in their names.
__attribute__((constructor)) static void filter_tests(void) {
    cmocka_set_test_filter(getenv("TAUT_TEST_FILTER"));
}

static void add_feature(taut_map *map, taut_part_kind kind, const taut_point *points,
                        size_t count) {
    assert_ok(taut_map_add_feature(map, NULL, &test_error));
    assert_ok(taut_map_add_part(map, &(taut_part){kind, count, points, NULL, NULL}, &test_error));
}

static taut_map *empty_map(void) {
    taut_map *map;
    assert_ok(taut_map_create("test", &map, &test_error));
    return map;
}

taut_map *map_of(const char *text) {
    taut_map *const map = empty_map();
    for (char separator = '|'; separator; separator = *text++) {
        if (separator == '|')
            assert_ok(taut_map_add_feature(map, NULL, &test_error));
        text += strspn(text, " ");
        if (!*text || *text == '|')
            continue;
        taut_point points[64];
        taut_part part = {.kind = (taut_part_kind)(strchr(KINDS, *text) - KINDS), .points = points};
        do {
            char *end;
            points[part.count].x = strtod(text + 1, &end);
            points[part.count++].y = strtod(end, &end);
            text = end + strspn(end, " ");
        } while (*text == ',');
        assert_ok(taut_map_add_part(map, &part, &test_error));
    }
    return map;
}

const char *text_of(const taut_map *map) {
    static char text[1 << 16];
    FILE *const file = fmemopen(text, sizeof text, "w");
    text[0] = '\0';
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++) {
        fputs(feature ? " | " : "", file);
        for (size_t p = 0; p < taut_map_part_count(map, feature); p++) {
            const taut_part part = taut_map_part(map, feature, p);
            fprintf(file, "%s%c", p ? "; " : "", KINDS[part.kind]);
            for (size_t i = 0; i < part.count; i++)
                fprintf(file, "%s %.15g %.15g", i ? "," : "", part.points[i].x, part.points[i].y);
        }
    }
    fclose(file);
    return text;
}

bool map_has_point(const taut_map *map, double x, double y) {
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++)
        for (size_t p = 0; p < taut_map_part_count(map, feature); p++) {
            const taut_part part = taut_map_part(map, feature, p);
            for (size_t i = 0; i < part.count; i++)
                if (part.points[i].x == x && part.points[i].y == y)
                    return true;
        }
    return false;
}

uint32_t roll(dice *d, uint32_t sides) {
    d->state = (d->state ^ d->state >> 29) * 0x9FB21C651E98DF25U + 0x2545F4914F6CDD1DU;
    d->state = (d->state ^ d->state >> 31) * 0x9FB21C651E98DF25U;
    return (uint32_t)((d->state >> 32) * sides >> 32);
}

double roll_between(dice *d, double low, double high) {
    return low + (high - low) * roll(d, 1U << 30) / (1U << 30);
}

taut_map *random_grid_map(dice *d) {
    taut_map *const map = empty_map();
    const uint32_t side = 4 + roll(d, 20), stride = 1 + roll(d, 3);
    taut_point points[24] = {{0, 0}};
    size_t count = 0;
    for (uint32_t features = 1 + roll(d, 6); features; features--) {
        const taut_part_kind kind = (taut_part_kind)roll(d, 3);
        const size_t shared =
            roll(d, 3) ? 0 : roll(d, (uint32_t)count + 1); // With the last feature.
        count = kind == TAUT_PART_POINT ? 1 : 2 + roll(d, 22);
        for (size_t i = shared; i < count; i++) {
            const double x = roll(d, i ? 2 * stride + 1 : side),
                         y = roll(d, i ? 2 * stride + 1 : side);
            points[i] = i ? (taut_point){points[i - 1].x + x - stride, points[i - 1].y + y - stride}
                          : (taut_point){x, y};
        }
        add_feature(map, kind, points, count);
    }
    return map;
}

// Every line follows one wave, at a height of its own, with noise too small to reach the next.
taut_map *random_clean_map(dice *d, uint32_t vertices_a_line) {
    static double wave[MAX_POINTS];
    static taut_point points[MAX_POINTS];
    taut_map *const map = empty_map();
    const bool rings = roll(d, 2);
    const uint32_t count = vertices_a_line;
    for (uint32_t i = 0; i < count; i++)
        wave[i] = (i ? 0.9 * wave[i - 1] : 0) + roll_between(d, -3, 3);
    for (uint32_t line = 0, lines = 2 + roll(d, 5); line < lines; line++) {
        const bool is_point = line && roll(d, 4) == 0;
        for (uint32_t i = 0; i < count; i++) {
            const double height = 40 + 1.5 * line + wave[i] + roll_between(d, -0.7, 0.7),
                         angle = 2 * M_PI * i / count;
            points[i] = rings ? (taut_point){height * cos(angle), height * sin(angle)}
                              : (taut_point){2.0 * i, height};
        }
        if (is_point)
            add_feature(map, TAUT_PART_POINT, points + roll(d, count), 1);
        else
            add_feature(map, rings ? TAUT_PART_SHELL : TAUT_PART_LINE, points, count);
    }
    return map;
}

model model_of(taut_map *map, taut_map *points, taut_metric metric) {
    model m = {.map = map, .points = points};
    taut_topology_options joining = taut_topology_defaults();
    taut_lod_options ranking = taut_lod_defaults();
    joining.control_points = points;
    ranking.metric = metric;
    // Small maps gain nothing from threads, and tests that run side by side lose much.
    joining.threads = ranking.threads = 1;
    assert_ok(
        taut_topology_build((const taut_map *const[]){map}, 1, &joining, &m.topology, &test_error));
    assert_ok(taut_lod_build(m.topology, &ranking, &m.lod, &test_error));
    assert_ok(taut_frame_create(m.lod, &m.frame, &test_error));
    return m;
}

void model_free(model *m) {
    taut_frame_free(m->frame);
    taut_lod_free(m->lod);
    taut_topology_free(m->topology);
    taut_map_free(m->map);
    taut_map_free(m->points);
}

taut_view whole_view(const model *m) {
    taut_view view = taut_view_fit(taut_topology_bounds(m->topology), 320, 200);
    view.pixel_size *= 1.1;
    return view;
}

void run_frame(const model *m, const taut_view *view, const taut_frame_options *options) {
    assert_ok(taut_frame_select(m->frame, view, options, &test_error));
    assert_ok(taut_frame_find_paths(m->frame, &test_error));
    assert_ok(taut_frame_certify(m->frame, &test_error));
}

taut_map *cut_at(const model *m, double tolerance) {
    static taut_detail detail;
    detail = taut_detail_defaults();
    detail.tolerance = tolerance;
    detail.in_pixels = false;
    const taut_view view = whole_view(m);
    run_frame(m, &view,
              &(taut_frame_options){.tolerance = taut_detail_tolerance,
                                    .tolerance_context = &detail,
                                    .keep_specks = true});
    taut_map *cut;
    assert_ok(taut_frame_export(m->frame, 0, &cut, &test_error));
    return cut;
}

void add_part(taut_map *map, taut_part_kind kind, const taut_point *points, size_t count) {
    assert_ok(taut_map_add_part(map, &(taut_part){kind, count, points, NULL, NULL}, &test_error));
}

taut_map *crossing_diagonals(void) {
    static taut_point diagonal[1000];
    dice d = {1};
    taut_map *const map = map_of("");
    for (size_t line = 0; line < 2; line++) {
        for (size_t i = 0; i < 1000; i++)
            diagonal[i] = (taut_point){(double)i / 10, (double)(line ? 999 - i : i) / 10 +
                                                           roll_between(&d, -0.01, 0.01)};
        add_part(map, TAUT_PART_LINE, diagonal, 1000);
    }
    return map;
}
