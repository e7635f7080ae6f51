#include "tiles/excerpt/parts.h"

bool taut_list_runs(const taut_tile_block *block, uint32_t tier, taut_run_places *places) {
    const taut_runs *const home = &block->runs;
    if (!TAUT_RESERVE(*places, home->runs.count))
        return false;
    for (size_t i = 0; i < home->runs.count; i++) {
        const taut_run *const run = &home->runs.items[i];
        places->items[places->count++] =
            (taut_run_place){run->facts.part, tier, home->indices.items[run->first], run, home};
    }
    return true;
}

static int by_part(const void *left, const void *right) {
    const taut_run_place *const a = left, *const b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    if (a->tier != b->tier)
        return a->tier > b->tier ? -1 : 1;
    return (a->first_index > b->first_index) - (a->first_index < b->first_index);
}

void taut_sort_runs(taut_run_places *places) {
    TAUT_SORT(*places, by_part);
}

void taut_part_merger_free(taut_part_merger *merger) {
    taut_runs_free(&merger->whole);
    taut_runs_free(&merger->spare);
    taut_runs_free(&merger->layer);
}

static void clear(taut_runs *all) {
    all->runs.count = all->points.count = all->indices.count = 0;
}

// Lines up the runs of one tier. Coarse runs that share a vertex become one. Returns how many
// places that took, or 0 when memory runs out.
static size_t line_up(taut_runs *all, const taut_run_place *places, size_t count) {
    size_t taken = 0;
    clear(all);
    for (; taken < count && places[taken].tier == places->tier; taken++) {
        const taut_run *const run = places[taken].run;
        const uint32_t *const indices = places[taken].home->indices.items + run->first;
        const size_t known = taken
                                 ? taut_lower_bound(indices, run->count,
                                                    all->indices.items[all->indices.count - 1] + 1)
                                 : 0;
        if ((!known && !taut_runs_start(all, &run->facts)) ||
            !taut_runs_extend(all, places[taken].home->points.items + run->first + known,
                              indices + known, run->count - known))
            return 0;
    }
    return taken;
}

// Puts the finer vertices between the others, or in place of those with the same index. Those that
// lie where no coarse run does are of no use.
static bool refine(const taut_runs *coarse, const taut_runs *finer, taut_runs *merged) {
    const size_t most = coarse->points.count + finer->points.count;
    clear(merged);
    if (most >= TAUT_NONE || !TAUT_RESERVE(merged->points, most) ||
        !TAUT_RESERVE(merged->indices, most) || !TAUT_RESERVE(merged->runs, coarse->runs.count))
        return false;
    uint32_t count = 0, next = 0;
    for (size_t i = 0; i < coarse->runs.count; i++) {
        const taut_run run = coarse->runs.items[i];
        const uint32_t first = count;
        while (next < finer->indices.count &&
               finer->indices.items[next] < coarse->indices.items[run.first])
            next++;
        for (uint32_t at = run.first; at < run.first + run.count; count++) {
            const uint32_t own = coarse->indices.items[at], other = next < finer->indices.count
                                                                        ? finer->indices.items[next]
                                                                        : TAUT_NONE;
            merged->indices.items[count] = other <= own ? other : own;
            merged->points.items[count] =
                *(other <= own ? &finer->points.items[next] : &coarse->points.items[at]);
            at += own <= other;
            next += other <= own;
        }
        merged->runs.items[merged->runs.count++] = (taut_run){run.facts, first, count - first};
    }
    merged->points.count = merged->indices.count = count;
    return true;
}

bool taut_merge_part(taut_part_merger *merger, const taut_run_place *places, size_t count) {
    size_t done = line_up(&merger->whole, places, count);
    while (done && done < count) {
        const size_t taken = line_up(&merger->layer, places + done, count - done);
        if (!taken || !refine(&merger->whole, &merger->layer, &merger->spare))
            return false;
        const taut_runs merged = merger->spare;
        merger->spare = merger->whole;
        merger->whole = merged;
        done += taken;
    }
    return done;
}
