// Times the preprocessing of awkward shapes at two sizes. Near-linear work shows as a ratio
// near 10.
#include "options/messages.h"

#include "support/shapes.h"

#include <stdio.h>
#include <stdlib.h>

static double seconds_for(shape_id shape, size_t count) {
    taut_map *const map = shape_map(shape, count);
    taut_topology *topology;
    taut_lod *lod;
    const double start = seconds_now();
    if (taut_topology_build((const taut_map *const[]){map}, 1, NULL, &topology, NULL) ||
        taut_lod_build(topology, NULL, &lod, NULL))
        abort();
    const double seconds = seconds_now() - start;
    taut_lod_free(lod);
    taut_topology_free(topology);
    taut_map_free(map);
    return seconds;
}

int main(int argc, char **argv) {
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 1000000;
    printf("%-16s %9zu %9zu  ratio\n", "vertices", count / 10, count);
    for (shape_id shape = 0; shape < SHAPE_COUNT; shape++) {
        const double small = seconds_for(shape, count / 10), large = seconds_for(shape, count);
        printf("%-16s %7.2f s %7.2f s  %5.1f\n", SHAPE_NAMES[shape], small, large, large / small);
        fflush(stdout);
    }
    return 0;
}
