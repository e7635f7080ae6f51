// Gathers the measures of harmony. They describe a map, and never decide whether it passes.
#include "check/harmony.h"

#include "check/checker.h"
#include "taut/harmony.h"

static bool count_ladders(const taut_map *map, uint32_t threads, taut_harmony_measures *measures) {
    taut_topology *topology;
    taut_ladders *ladders;
    if (taut_topology_build(&map, 1, &(taut_topology_options){.threads = threads}, &topology,
                            NULL) != TAUT_OK)
        return false;
    const bool ok =
        taut_ladders_build(topology, &(taut_ladders_options){threads}, &ladders, NULL) == TAUT_OK;
    measures->vertices = taut_topology_vertex_count(topology);
    measures->ladders = ok ? taut_ladders_count(ladders) : 0;
    measures->ladders_per_vertex =
        measures->vertices ? (double)measures->ladders / (double)measures->vertices : NAN;
    taut_ladders_free(ladders);
    taut_topology_free(topology);
    return ok;
}

static taut_points points_of(const taut_mesh *mesh, uint32_t path) {
    if (path == TAUT_NONE)
        return (taut_points){0};
    return (taut_points){mesh->points + mesh->paths.items[path].first,
                         mesh->paths.items[path].count};
}

// A line that is lost counts with all its area.
static bool measure_difference(const taut_checker *checker, taut_harmony_measures *measures) {
    const uint32_t count = (uint32_t)checker->before.paths.count;
    double *const areas = taut_allocate(count, sizeof *areas);
    if (!areas)
        return false;
    bool ok = true;
#pragma omp parallel for num_threads(checker->threads) if (checker->before.point_count > 4096)         \
    schedule(dynamic) reduction(&& : ok)
    for (uint32_t p = 0; p < count; p++)
        ok = ok && taut_area_between(points_of(&checker->before, p),
                                     points_of(&checker->after, checker->successors[p]), &areas[p]);
    double sum = 0;
    for (size_t p = 0; p < count; p++)
        sum += areas[p];
    const taut_box box = checker->check->original->bounds;
    const double box_area = taut_box_is_empty(box) ? 0 : (box.x1 - box.x0) * (box.y1 - box.y0);
    measures->symmetric_difference = box_area > 0 ? sum / box_area : NAN;
    taut_free(areas);
    return ok;
}

bool taut_checker_harmony(taut_checker *checker) {
    taut_check *const check = checker->check;
    const uint32_t threads = checker->options.threads;
    check->has_harmony = true;
    return taut_measure_alignment(&checker->before, checker->threads, &check->original_harmony) &&
           count_ladders(check->original, threads, &check->original_harmony) &&
           (!check->simplified ||
            (taut_measure_alignment(&checker->after, checker->threads,
                                    &check->simplified_harmony) &&
             count_ladders(check->simplified, threads, &check->simplified_harmony) &&
             measure_difference(checker, &check->simplified_harmony)));
}

const taut_harmony_measures *taut_check_harmony(const taut_check *check, const taut_map *map) {
    if (!check->has_harmony)
        return NULL;
    return map == check->original ? &check->original_harmony : &check->simplified_harmony;
}
