#include "tiles/runs.h"

#include <string.h>

void taut_runs_free(taut_runs *all) {
    TAUT_FREE(all->runs.items, all->points.items, all->indices.items);
    *all = (taut_runs){0};
}

bool taut_runs_start(taut_runs *all, const taut_part_facts *facts) {
    return TAUT_PUSH(all->runs, (taut_run){*facts, (uint32_t)all->points.count, 0});
}

bool taut_runs_extend(taut_runs *all, const taut_point *points, const uint32_t *indices,
                      size_t count) {
    if (all->points.count + count >= TAUT_NONE || !TAUT_RESERVE(all->points, count + 1) ||
        !TAUT_RESERVE(all->indices, count + 1))
        return false;
    memcpy(all->points.items + all->points.count, points, count * sizeof *points);
    memcpy(all->indices.items + all->points.count, indices, count * sizeof *indices);
    all->indices.count = all->points.count += count;
    all->runs.items[all->runs.count - 1].count += (uint32_t)count;
    return true;
}

bool taut_runs_copy(taut_runs *all, const taut_part_facts *facts, const taut_runs *source,
                    uint32_t first, uint32_t count) {
    return taut_runs_start(all, facts) && taut_runs_extend(all, source->points.items + first,
                                                           source->indices.items + first, count);
}
