#include "lod/passes.h"

#include "base/cancel.h"

enum { CELL_VERTICES = 8192 }; // On average over the bounds.

typedef struct {
    const taut_thinning *thinning;
    taut_indices *work;
    int32_t threads;
    taut_cell_fn *try_cell;
    void *context;
} passes;

typedef struct {
    uint32_t first, count; // In the sorted work.
    taut_indices left;
} cell;

bool taut_needs_cells(size_t vertices) {
    return vertices >= 4 * (size_t)CELL_VERTICES;
}

// Stable. `homes` is scratch.
static void sort_by_cell(const passes *p, const taut_partition *grid, uint32_t columns, cell *cells,
                         uint32_t *homes, uint32_t *sorted) {
    const taut_point *const points = p->thinning->topology->points;
    const taut_indices work = *p->work;
#pragma omp parallel for num_threads(p->threads) if (work.count > CELL_VERTICES)
    for (size_t i = 0; i < work.count; i++) {
        const taut_square home = taut_square_at(grid, points[work.items[i]]);
        homes[i] = (uint32_t)home.row * columns + (uint32_t)home.column;
    }
    for (size_t i = 0; i < work.count; i++)
        cells[homes[i]].count++;
    for (uint32_t b = 0, first = 0; b < columns * columns; b++) {
        cells[b].first = first;
        first += cells[b].count;
        cells[b].count = 0;
    }
    for (size_t i = 0; i < work.count; i++)
        sorted[cells[homes[i]].first + cells[homes[i]].count++] = work.items[i];
}

// So that no thread starts a large cell when the others are done.
static int largest_first(const void *left, const void *right) {
    const cell *const a = left, *const b = right;
    return a->count != b->count ? (a->count < b->count) - (a->count > b->count)
                                : (a->first > b->first) - (a->first < b->first);
}

static bool run_pass(const passes *p, const taut_partition *grid, uint32_t columns) {
    const uint32_t count = columns * columns;
    if (!p->work->count)
        return true;
    cell *const cells = taut_allocate(count, sizeof *cells);
    uint32_t *const sorted = taut_allocate(2 * p->work->count, sizeof *sorted);
    bool ok = cells && sorted;
    if (ok) {
        sort_by_cell(p, grid, columns, cells, sorted + p->work->count, sorted);
        qsort(cells, count, sizeof *cells, largest_first);
        taut_cancellation *const cancellation = taut_current_cancellation();
#pragma omp parallel for schedule(dynamic) num_threads(p->threads) reduction(&& : ok) if (count > 1)
        for (uint32_t b = 0; b < count; b++)
            ok = ok && !taut_has_come(cancellation) &&
                 (!cells[b].count || p->try_cell(p->context, grid, sorted + cells[b].first,
                                                 cells[b].count, &cells[b].left));
    }
    p->work->count = 0;
    for (const cell *b = cells; cells && b < cells + count; b++) {
        for (size_t i = 0; ok && i < b->left.count; i++)
            if (!(p->thinning->flags[b->left.items[i]] & TAUT_VERTEX_REMOVED))
                ok = TAUT_PUSH(*p->work, b->left.items[i]);
        taut_free(b->left.items);
    }
    TAUT_FREE(cells, sorted);
    return ok;
}

bool taut_run_passes(const taut_thinning *t, taut_indices *work, int32_t threads,
                     taut_cell_fn *try_cell, void *context) {
    const passes p = {t, work, threads, try_cell, context};
    const taut_box bounds = t->topology->bounds;
    const taut_partition whole = taut_grid_of((taut_point){bounds.x0, bounds.y0}, INFINITY);
    if (!taut_needs_cells(t->inner.count))
        return run_pass(&p, &whole, 1);
    const uint32_t across = (uint32_t)sqrt((double)t->inner.count / CELL_VERTICES);
    const double side = taut_box_longer_side(bounds) / across;
    const taut_partition fixed = taut_grid_of(whole.origin, side);
    const taut_partition shifted =
        taut_grid_of((taut_point){bounds.x0 - side / 2, bounds.y0 - side / 2}, side);
    // Two spare columns take the shift, and the rounding of the shifted origin.
    return run_pass(&p, &fixed, across + 2) && run_pass(&p, &shifted, across + 2) &&
           run_pass(&p, &whole, 1);
}
