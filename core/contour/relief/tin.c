// A TIN is one region, in which each corner is a basin and each side a spillway.
#include "contour/relief/tin.h"
#include "contour/relief/pits.h"
#include "taut/error.h"

static bool connect_corners(const taut_tin *tin, const float *heights, float sign,
                            taut_basin_graph *graph) {
    bool ok = taut_basin_graph_start(graph);
    for (uint32_t i = 0; ok && i < tin->point_count; i++)
        ok = TAUT_PUSH(graph->basins, (taut_basin){i, sign * heights[i] + 0, false});
    for (uint32_t side = 0; ok && side < tin->side_count; side++) {
        const uint32_t from = tin->corners[side] + 1, to = tin->corners[taut_next_side(side)] + 1;
        const float a = graph->basins.items[from].bottom, b = graph->basins.items[to].bottom;
        if (side < tin->twins[side])
            ok = TAUT_PUSH(graph->spillways, (taut_spillway){from, to, a > b ? a : b});
        if (ok && sign > 0 && tin->twins[side] == TAUT_NONE)
            ok = TAUT_PUSH(graph->spillways, (taut_spillway){from, TAUT_DRAIN, a});
    }
    return ok;
}

static bool remove_pits(const taut_contour_plan *plan, float sign, float *heights,
                        uint64_t *changed) {
    const taut_tin *const tin = &plan->terrain->tin;
    taut_basin_graph graph;
    taut_spillways fillings = {0};
    float *const waters = taut_allocate(tin->point_count + (size_t)1, sizeof *waters);
    const bool ok = connect_corners(tin, heights, sign, &graph) && waters &&
                    taut_settle_basins(&graph, plan->options->min_relief, &fillings);
    for (size_t i = 0; ok && i < graph.basins.count; i++)
        waters[i] = graph.basins.items[i].bottom;
    if (ok)
        taut_fill_basins(fillings.items, fillings.count, waters);
    for (uint32_t i = 0; ok && i < tin->point_count; i++) {
        *changed += heights[i] != sign * waters[i + 1];
        heights[i] = sign * waters[i + 1];
    }
    taut_basin_graph_free(&graph);
    TAUT_FREE(fillings.items, waters);
    return ok;
}

taut_status taut_remove_tin_relief(taut_contour_plan *plan, float *heights, taut_error *error) {
    return remove_pits(plan, 1, heights, &plan->report.cells_raised) &&
                   remove_pits(plan, -1, heights, &plan->report.cells_lowered)
               ? TAUT_OK
               : taut_out_of_memory(error);
}
