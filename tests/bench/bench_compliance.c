// bench_compliance MAP stencil|exact PIXELS [WIDTH]
//
// Draws the whole map with its specks, at this tolerance and 1280 by 800 pixels or that shape, and
// prints as JSON how many of the frame's shortcuts trespass.
#include "support/compliance.h"
#include "support/screen.h"

#include <stdio.h>

int main(int argc, char **argv) {
    if (argc < 4 || argc > 5) {
        fputs("usage: bench_compliance MAP stencil|exact PIXELS [WIDTH]\n", stderr);
        return 2;
    }
    const uint32_t width = argc > 4 ? (uint32_t)strtoul(argv[4], NULL, 10) : 1280;
    taut_map *map;
    if (taut_map_read(argv[1], NULL, &map, &test_error) != TAUT_OK) {
        fprintf(stderr, "%s\n", test_error.message);
        return 2;
    }
    static stage s;
    open_screen(NULL);
    stage_open(&s, model_of(map, NULL, TAUT_METRIC_EUCLIDEAN));
    s.settings.view = taut_view_fit(taut_topology_bounds(s.model.topology), width, width * 5 / 8);
    s.settings.engine = strcmp(argv[2], "exact") ? ENGINE_STENCIL : ENGINE_EXACT;
    s.settings.detail.tolerance = strtod(argv[3], NULL);
    stage_draw(&s);
    const compliance found = compliance_of(s.model.topology, &s.shown.drawing, &s.settings.view);
    printf("{\"vertices_out\": %zu, \"shortcuts\": %zu, \"trespassing\": %zu}\n", found.vertices,
           found.shortcuts, found.trespassing);
    stage_close(&s);
    return close_screen(NULL);
}
