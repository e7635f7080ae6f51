#include "io/pmtiles/zoom.h"

#include "base/cancel.h"

enum {
    PAGE_MEMORY = 1 << 18,
    METATILES_A_THREAD = 64, // In a batch, whose tiles wait in memory to be stored in order.
    WAITING_SHARE = 8,       // Those tiles may take one part in this many of the memory.
};

// A metatile to be made or, if it has a content, a square in which every tile is that.
typedef struct {
    taut_quad square;
    taut_content content;
} tile_range;

typedef struct {
    tile_range tile_range;
    taut_metatile metatile;
    bool is_made;
} task;

typedef struct {
    taut_zoom_maker *maker;
    const taut_zoom_plan *plan;
    taut_zoom_report *report;
    taut_paged_array deeper;
    task *tasks;
    size_t task_count;
} zoom_pass;

static void close_makers(taut_zoom_maker *maker) {
    for (int32_t i = 0; maker->makers && i < maker->threads; i++)
        taut_metatile_maker_free(&maker->makers[i]);
}

void taut_zoom_maker_free(taut_zoom_maker *maker) {
    if (!maker->makers)
        return;
    close_makers(maker);
    free(maker->makers);
    taut_paged_array_free(&maker->squares);
}

static taut_status run_task(const zoom_pass *l, int32_t thread, size_t memory, task *t,
                            taut_error *error) {
    taut_metatile_maker *const maker = &l->maker->makers[thread];
    if (!maker->tiles)
        TAUT_TRY(taut_tiles_open(l->maker->source, &maker->tiles, error));
    if (!maker->mercator)
        TAUT_TRY(taut_mercator_create(l->maker->model, &maker->mercator, error));
    free(t->metatile.packed.items);
    t->metatile = (taut_metatile){.square = t->tile_range.square};
    TAUT_TRY(taut_make_metatile(maker, l->plan, memory, &t->metatile, error));
    t->is_made = true;
    return TAUT_OK;
}

static size_t working_memory(const taut_zoom_maker *maker) {
    return maker->memory - maker->memory / WAITING_SHARE;
}

// Returns how many tasks were begun. One that fails is left for a lone thread to try again.
static size_t run_tasks(const zoom_pass *l) {
    const int32_t threads = l->maker->threads;
    atomic_size_t next = 0, waiting = 0;
    atomic_bool has_failed = false;
    taut_cancellation *const cancellation = taut_current_cancellation();
#pragma omp parallel for schedule(static, 1) num_threads(threads) if (l->task_count > 1)
    for (int32_t thread = 0; thread < threads; thread++)
        while (!has_failed && waiting <= l->maker->memory / WAITING_SHARE) {
            const size_t number = next++;
            if (number >= l->task_count)
                break;
            task *const t = &l->tasks[number];
            if (!t->tile_range.content.size &&
                run_task(l, thread, working_memory(l->maker) / (size_t)threads, t, NULL) != TAUT_OK)
                has_failed = true;
            if (taut_has_come(cancellation))
                has_failed = true;
            waiting += t->metatile.packed.capacity;
        }
    return next < l->task_count ? next : l->task_count;
}

static taut_status pass_on(zoom_pass *l, taut_quad square, taut_content content,
                           taut_error *error) {
    return taut_paged_array_append(&l->deeper, &(tile_range){taut_quad_deeper(square), content}, 1,
                                   error);
}

static taut_status store_uniform(zoom_pass *l, tile_range plain, taut_error *error) {
    const uint64_t count = taut_quad_tiles(plain.square);
    l->report->tiles += count;
    l->report->uniform_tiles += count;
    l->report->bounds = taut_box_join(l->report->bounds, taut_quad_box(plain.square));
    TAUT_TRY(taut_archive_place(l->maker->archive, taut_quad_id(plain.square), count, plain.content,
                                error));
    return pass_on(l, plain.square, plain.content, error);
}

static taut_status store_metatile(zoom_pass *l, const taut_metatile *metatile, taut_error *error) {
    taut_zoom_report *const report = l->report;
    taut_content contents[TAUT_METATILE_TILES] = {0};
    size_t offset = 0;
    for (size_t i = 0; i < TAUT_METATILE_TILES; offset += metatile->sizes[i++]) {
        if (!metatile->sizes[i])
            continue;
        const taut_section tile = {metatile->packed.items + offset, metatile->sizes[i]};
        TAUT_TRY(taut_archive_store(l->maker->archive, tile, &contents[i], error));
        TAUT_TRY(taut_archive_place(l->maker->archive, taut_quad_id(metatile->square) + i, 1,
                                    contents[i], error));
        report->tiles++;
        report->uniform_tiles += metatile->is_uniform[i / 4];
        if (metatile->sizes[i] > report->largest_tile)
            report->largest_tile = metatile->sizes[i];
    }
    report->bounds = taut_box_join(report->bounds, metatile->bounds);
    report->has_lost_points |= metatile->has_lost_points;
    const taut_content none = {0};
    if (metatile->square.depth < TAUT_METATILE_DEPTH)
        return pass_on(l, metatile->square, none, error);
    for (size_t i = 0; i < 4; i++)
        if (!metatile->is_uniform[i] || contents[4 * i].size)
            TAUT_TRY(pass_on(l, taut_quad_quarter(metatile->square, (uint32_t)i),
                             metatile->is_uniform[i] ? contents[4 * i] : none, error));
    return TAUT_OK;
}

static taut_status store_task(zoom_pass *l, task *t, taut_error *error) {
    if (t->tile_range.content.size)
        return store_uniform(l, t->tile_range, error);
    if (!t->is_made) { // Give it the memory of all threads, and that of their caches.
        close_makers(l->maker);
        TAUT_TRY(run_task(l, 0, working_memory(l->maker), t, error));
        close_makers(l->maker);
    }
    return store_metatile(l, &t->metatile, error);
}

// Does some of the squares from `*first` on, and moves that past them.
static taut_status run_batch(zoom_pass *l, size_t most, uint64_t *first, taut_error *error) {
    taut_paged_array *const squares = &l->maker->squares;
    for (l->task_count = 0; l->task_count < most && *first + l->task_count < squares->count;
         l->task_count++) {
        task *const t = &l->tasks[l->task_count];
        *t = (task){0};
        TAUT_TRY(taut_paged_array_get(squares, *first + l->task_count, 1, &t->tile_range, error));
    }
    const size_t count = run_tasks(l);
    taut_status status = TAUT_OK;
    for (size_t i = 0; i < count; i++) {
        if (status == TAUT_OK)
            status = store_task(l, &l->tasks[i], error);
        free(l->tasks[i].metatile.packed.items);
    }
    *first += count;
    return status;
}

static taut_paged_array new_squares(const taut_zoom_maker *maker) {
    return taut_paged_array_of(maker->archive->data.scratch, sizeof(tile_range), PAGE_MEMORY);
}

static taut_status start_with_the_world(taut_zoom_maker *maker, taut_error *error) {
    maker->squares = new_squares(maker);
    maker->makers = taut_allocate((size_t)maker->threads, sizeof *maker->makers);
    return maker->makers ? taut_paged_array_append(&maker->squares, &(tile_range){0}, 1, error)
                         : taut_out_of_memory(error);
}

taut_status taut_make_zoom(taut_zoom_maker *maker, const taut_zoom_plan *plan, double done,
                           double goal, taut_zoom_report *report, taut_error *error) {
    if (!maker->zoom)
        TAUT_TRY(start_with_the_world(maker, error));
    *report = (taut_zoom_report){.bounds = TAUT_EMPTY_BOX};
    const size_t most = (size_t)maker->threads * METATILES_A_THREAD;
    zoom_pass l = {maker, plan, report, new_squares(maker),
                   .tasks = taut_allocate(most, sizeof(task))};
    taut_status status = l.tasks ? TAUT_OK : taut_out_of_memory(error);
    for (uint64_t first = 0; status == TAUT_OK && first < maker->squares.count;) {
        if (maker->progress)
            maker->progress(maker->context, TAUT_ZOOM_STAGE,
                            done + (goal - done) * (double)first / (double)maker->squares.count);
        status = taut_check_cancellation(error);
        if (status == TAUT_OK)
            status = run_batch(&l, most, &first, error);
    }
    free(l.tasks);
    taut_paged_array_free(&maker->squares);
    maker->squares = l.deeper;
    maker->zoom++;
    return status;
}
