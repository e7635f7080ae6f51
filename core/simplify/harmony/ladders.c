// A map's slope ladders, as geometry.
#include "taut/harmony.h"

#include "base/threads.h"
#include "simplify/harmony/matching.h"
#include "taut/error.h"

struct taut_ladders {
    taut_rung *rungs;
    uint32_t *starts; // One more than there are ladders.
    size_t count;
};

taut_ladders_options taut_ladders_defaults(void) {
    return (taut_ladders_options){0};
}

static bool copy_ladders(taut_ladders *ladders, const taut_isolines *lines,
                         taut_matching *matching) {
    ladders->rungs = taut_allocate(lines->edges.count, sizeof *ladders->rungs);
    if (!ladders->rungs)
        return false;
    taut_matching_update(matching, lines, NULL, true);
    for (size_t i = 0; i < lines->edges.count; i++) {
        const taut_edge edge = taut_edge_of(lines, matching->rungs[i] / 2);
        ladders->rungs[i] =
            matching->rungs[i] % 2 ? (taut_rung){edge.b, edge.a} : (taut_rung){edge.a, edge.b};
    }
    ladders->count = matching->count;
    ladders->starts = matching->starts;
    matching->starts = NULL;
    return true;
}

taut_status taut_ladders_build(const taut_topology *topology, const taut_ladders_options *options,
                               taut_ladders **ladders, taut_error *error) {
    taut_isolines lines = {0};
    taut_matching matching = {0};
    *ladders = taut_allocate(1, sizeof **ladders);
    const bool ok =
        *ladders &&
        taut_isolines_build(&lines, topology, taut_thread_count(options ? options->threads : 0)) &&
        taut_matching_create(&matching, &lines) && copy_ladders(*ladders, &lines, &matching);
    taut_matching_free(&matching);
    taut_isolines_free(&lines);
    if (ok)
        return TAUT_OK;
    taut_ladders_free(*ladders);
    *ladders = NULL;
    return taut_out_of_memory(error);
}

taut_status taut_ladders_of_map(const taut_map *map, const taut_ladders_options *options,
                                taut_ladders **ladders, taut_error *error) {
    const taut_topology_options joining = {.threads = options ? options->threads : 0};
    taut_topology *topology;
    *ladders = NULL;
    TAUT_TRY(taut_topology_build(&map, 1, &joining, &topology, error));
    const taut_status status = taut_ladders_build(topology, options, ladders, error);
    taut_topology_free(topology);
    return status;
}

void taut_ladders_free(taut_ladders *ladders) {
    if (ladders)
        TAUT_FREE(ladders->rungs, ladders->starts, ladders);
}

size_t taut_ladders_count(const taut_ladders *ladders) {
    return ladders->count;
}

taut_ladder taut_ladders_at(const taut_ladders *ladders, size_t index) {
    const uint32_t *const starts = ladders->starts + index;
    return (taut_ladder){ladders->rungs + starts[0], starts[1] - starts[0]};
}
