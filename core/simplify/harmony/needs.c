// Finds what each collapse needs. When a subset is replayed, a collapse meets the edges that were
// there in the run, which it cleared, and the edges that a left-out collapse would have removed. So
// it needs just the makers of its own edges, and the collapses whose old paths it would hit.
#include "simplify/harmony/history.h"

typedef struct {
    taut_history *history;
    const uint32_t *makers;
    taut_index index;  // Of the steps' boxes.
    uint32_t *seen_by; // For each step, one more than the last that found it to be an ancestor.
    taut_indices pending;
} finder;

static taut_move move_of(const taut_history *history, uint32_t number) {
    const taut_history_step *const step = &history->steps[number];
    const taut_vertex_id u = step->removed[step->made != TAUT_NO_VERTEX];
    return (taut_move){taut_history_vertex(history, step->before),
                       taut_history_vertex(history, step->removed[0]),
                       taut_history_vertex(history, u), taut_history_vertex(history, step->after),
                       history->edits[number].p};
}

// Adds the makers to the needs. Their own makers are needed through them, so those nearby are only
// marked, to be left out.
static bool add_makers(finder *f, uint32_t number) {
    const taut_history_step *const steps = f->history->steps;
    bool ok = TAUT_PUSH(f->pending, number);
    while (ok && f->pending.count) {
        const uint32_t heir = f->pending.items[--f->pending.count];
        for (size_t i = 0; ok && i < 3; i++) {
            const uint32_t maker = f->makers[3 * (size_t)heir + i];
            if (maker == TAUT_NONE || f->seen_by[maker] == number + 1 ||
                !taut_box_overlaps(steps[maker].swept, steps[number].swept))
                continue;
            f->seen_by[maker] = number + 1;
            ok = TAUT_PUSH(f->pending, maker) &&
                 (heir != number || TAUT_PUSH(f->history->needs, maker));
        }
    }
    return ok;
}

static bool add_blockers(finder *f, uint32_t number) {
    const taut_history_step *const steps = f->history->steps, *const own = &steps[number];
    const taut_move move = move_of(f->history, number);
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, &f->index, own->swept); taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++) {
            const uint32_t other = *run.first;
            if (other == number || f->seen_by[other] == number + 1 ||
                steps[other].ladder > own->ladder ||
                !taut_box_overlaps(own->swept, steps[other].swept))
                continue;
            const taut_move theirs = move_of(f->history, other);
            if (taut_move_hits_path(&move, &theirs) && !TAUT_PUSH(f->history->needs, other))
                return false;
        }
    return true;
}

bool taut_history_find_needs(taut_history *history, const uint32_t *makers, int32_t threads) {
    taut_history_step *const steps = history->steps;
    finder f = {history, makers, .seen_by = taut_allocate(history->count, sizeof(uint32_t))};
    bool ok = f.seen_by && TAUT_RESERVE(history->needs, 1) &&
              taut_index_build(&f.index, taut_box_items(&steps->swept, sizeof *steps),
                               history->count, threads);
    for (uint32_t i = 0; ok && i < history->count; i++) {
        const size_t before = history->needs.count;
        ok = add_makers(&f, i) && (steps[i].made == TAUT_NO_VERTEX || add_blockers(&f, i));
        steps[i].need_count = history->needs.count - before;
    }
    for (size_t i = 0, first = 0; ok && i < history->count; first += steps[i++].need_count)
        steps[i].needs = history->needs.items + first;
    taut_index_free(&f.index);
    free(f.seen_by);
    free(f.pending.items);
    return ok;
}
