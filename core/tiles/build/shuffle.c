#include "tiles/build/shuffle.h"

#include "base/error.h"

#include <stdio.h>

enum { ROUTE_COUNT, ROUTES, RUNS, POINTS, INDICES }; // A sender's sections.
enum { BUNDLE_COUNT, BUNDLES, STARTS, ALL_ROUTES };  // A plan's.
enum { BYTES_A_RUN = 400 };

// The runs that one sender has for one district.
typedef struct {
    uint64_t square, sender;
    uint32_t first_run, run_count, first_point, point_count;
} route;

typedef TAUT_ARRAY(route) routes;
typedef TAUT_ARRAY(uint64_t) numbers;

static taut_blob blob_of(const taut_runs *runs) {
    return (taut_blob){.sections = {[RUNS] = TAUT_SECTION(runs->runs),
                                    [POINTS] = TAUT_SECTION(runs->points),
                                    [INDICES] = TAUT_SECTION(runs->indices)}};
}

taut_status taut_save_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           taut_error *error) {
    const taut_blob blob = blob_of(runs);
    return taut_scratch_save(scratch, name, &blob, error);
}

taut_status taut_load_runs(const taut_scratch *scratch, taut_blob_name name, size_t *room,
                           taut_blob *blob, taut_runs *runs, taut_error *error) {
    TAUT_TRY(taut_scratch_load(scratch, name, room, blob, error));
    const taut_section *const s = blob->sections;
    *runs = (taut_runs){{s[RUNS].bytes, s[RUNS].size / sizeof(taut_run), 0},
                        {s[POINTS].bytes, s[POINTS].size / sizeof(taut_point), 0},
                        {s[INDICES].bytes, s[INDICES].size / sizeof(uint32_t), 0}};
    return TAUT_OK;
}

static int by_cell(const void *left, const void *right) {
    const taut_slice *const a = left, *const b = right;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    return (a->first > b->first) - (a->first < b->first);
}

static void taut_slices_sort(taut_slices *slices) {
    if (slices->count > 1)
        qsort(slices->items, slices->count, sizeof *slices->items, by_cell);
}
static bool sort_runs(const taut_runs *runs, const taut_slices *slices, uint64_t sender,
                      taut_runs *sorted, routes *all) {
    size_t total = 1;
    for (size_t i = 0; i < slices->count; i++)
        total += slices->items[i].count;
    if (!TAUT_RESERVE(sorted->points, total) || !TAUT_RESERVE(sorted->indices, total) ||
        !TAUT_RESERVE(sorted->runs, slices->count))
        return false;
    for (size_t i = 0; i < slices->count; i++) {
        const taut_slice slice = slices->items[i];
        if ((!i || slice.cell != slices->items[i - 1].cell) &&
            !TAUT_PUSH(*all, (route){slice.cell, sender, (uint32_t)i, 0,
                                     (uint32_t)sorted->points.count, 0}))
            return false;
        all->items[all->count - 1].run_count++;
        all->items[all->count - 1].point_count += slice.count;
        if (!taut_runs_copy(sorted, &runs->runs.items[slice.line].facts, runs, slice.first,
                            slice.count))
            return false;
    }
    return true;
}

taut_status taut_send_runs(const taut_scratch *scratch, taut_blob_name name, const taut_runs *runs,
                           const taut_partition *districts, taut_error *error) {
    taut_slices slices = {0};
    taut_runs sorted = {0};
    routes all = {0};
    bool ok = true;
    for (uint32_t run = 0; ok && run < runs->runs.count; run++)
        ok = taut_slice_line(districts, runs->points.items, taut_whole_run(runs, run), &slices);
    taut_slices_sort(&slices);
    ok = ok && sort_runs(runs, &slices, name.number, &sorted, &all);
    uint64_t count = all.count;
    taut_blob blob = blob_of(&sorted);
    blob.sections[ROUTE_COUNT] = (taut_section){&count, sizeof count};
    blob.sections[ROUTES] = TAUT_SECTION(all);
    const taut_status status =
        ok ? taut_scratch_save(scratch, name, &blob, error) : taut_out_of_memory(error);
    taut_runs_free(&sorted);
    free(slices.items);
    free(all.items);
    return status;
}

static int by_district(const void *left, const void *right) {
    const route *const a = left, *const b = right;
    if (a->square != b->square)
        return a->square < b->square ? -1 : 1;
    return (a->sender > b->sender) - (a->sender < b->sender);
}

static taut_status gather_routes(const taut_shuffle *shuffle, size_t room, routes *all,
                                 taut_error *error) {
    for (uint64_t sender = 0; sender < shuffle->sender_count; sender++) {
        const taut_blob_name name = {shuffle->senders, sender};
        uint64_t count;
        TAUT_TRY(taut_scratch_peek(shuffle->scratch, name, ROUTE_COUNT, 0,
                                   (taut_section){&count, sizeof count}, NULL, error));
        TAUT_TRY(taut_check_room(&room, count * 3 * sizeof(route), error));
        if (!TAUT_RESERVE(*all, count + 1) || !all->items)
            return taut_out_of_memory(error);
        TAUT_TRY(taut_scratch_peek(shuffle->scratch, name, ROUTES, 0,
                                   (taut_section){all->items + all->count, count * sizeof(route)},
                                   NULL, error));
        all->count += count;
    }
    if (all->count > 1)
        qsort(all->items, all->count, sizeof *all->items, by_district);
    return TAUT_OK;
}

// Lists each district's first route and each bundle's first district, and then their ends.
static bool group_routes(const routes *all, uint64_t bundle_size, numbers *starts,
                         numbers *bundles) {
    uint64_t bundled = 0;
    for (size_t first = 0, end; first < all->count; first = end) {
        uint64_t points = 0;
        for (end = first; end < all->count && all->items[end].square == all->items[first].square;
             end++)
            points += all->items[end].point_count;
        const bool joins = first && bundled + points <= bundle_size;
        bundled = joins ? bundled + points : points;
        if (!(joins || TAUT_PUSH(*bundles, starts->count)) || !TAUT_PUSH(*starts, first))
            return false;
    }
    return TAUT_PUSH(*bundles, starts->count) && TAUT_PUSH(*starts, all->count);
}

static taut_status plan_task(const void *context, taut_blob_name name, size_t room,
                             taut_error *error) {
    const taut_shuffle *const shuffle = context;
    routes all = {0};
    numbers starts = {0}, bundles = {0};
    taut_status status = gather_routes(shuffle, room, &all, error);
    if (status == TAUT_OK && !group_routes(&all, shuffle->bundle_size, &starts, &bundles))
        status = taut_out_of_memory(error);
    uint64_t count = bundles.count - 1;
    const taut_blob blob = {.sections = {[BUNDLE_COUNT] = {&count, sizeof count},
                                         [BUNDLES] = TAUT_SECTION(bundles),
                                         [STARTS] = TAUT_SECTION(starts),
                                         [ALL_ROUTES] = TAUT_SECTION(all)}};
    if (status == TAUT_OK)
        status = taut_scratch_save(shuffle->scratch, name, &blob, error);
    free(all.items);
    free(starts.items);
    free(bundles.items);
    return status;
}

taut_status taut_plan_shuffle(taut_crew *crew, taut_shuffle *shuffle, taut_error *error) {
    shuffle->scratch = &crew->scratch;
    snprintf(shuffle->kind, sizeof shuffle->kind, "plan-%s", shuffle->senders);
    const taut_pass pass = {shuffle->kind, "planning", .count = 1, .task = plan_task,
                            .context = shuffle};
    TAUT_TRY(taut_crew_run(crew, &pass, error));
    const taut_section count = {&shuffle->bundle_count, sizeof shuffle->bundle_count};
    return taut_crew_agree(crew,
                           taut_scratch_peek(&crew->scratch, (taut_blob_name){shuffle->kind, 0},
                                             BUNDLE_COUNT, 0, count, NULL, error),
                           error);
}

taut_status taut_bundle_range(const taut_shuffle *shuffle, uint64_t bundle, uint64_t range[2],
                              taut_error *error) {
    return taut_scratch_peek(shuffle->scratch, (taut_blob_name){shuffle->kind, 0}, BUNDLES,
                             bundle * sizeof *range, (taut_section){range, 2 * sizeof *range}, NULL,
                             error);
}

static taut_status fetch(const taut_shuffle *shuffle, const route *r, taut_runs *all,
                         taut_error *error) {
    const taut_blob_name name = {shuffle->senders, r->sender};
    taut_run *const runs = all->runs.items + all->runs.count;
    taut_point *const points = all->points.items + all->points.count;
    uint32_t *const indices = all->indices.items + all->points.count;
    const taut_peek peeks[] = {
        {RUNS, r->first_run * sizeof *runs, {runs, r->run_count * sizeof *runs}},
        {POINTS, r->first_point * sizeof *points, {points, r->point_count * sizeof *points}},
        {INDICES, r->first_point * sizeof *indices, {indices, r->point_count * sizeof *indices}}};
    TAUT_TRY(taut_scratch_peek_all(shuffle->scratch, name, peeks, TAUT_COUNT_OF(peeks), error));
    for (uint32_t i = 0; i < r->run_count; i++)
        runs[i].first += (uint32_t)all->points.count - r->first_point;
    all->runs.count += r->run_count;
    all->points.count += r->point_count;
    return TAUT_OK;
}

typedef struct {
    uint64_t part;
    uint32_t index, run;
} run_key;

static int by_part(const void *left, const void *right) {
    const run_key *const a = left, *const b = right;
    if (a->part != b->part)
        return a->part < b->part ? -1 : 1;
    return a->index != b->index ? (a->index > b->index) - (a->index < b->index)
                                : (a->run > b->run) - (a->run < b->run);
}

static bool join_runs(const taut_runs *loose, taut_runs *joined) {
    const size_t count = loose->runs.count;
    run_key *const keys = taut_allocate(count, sizeof *keys);
    bool ok = keys && TAUT_RESERVE(joined->points, loose->points.count + 1) &&
              TAUT_RESERVE(joined->indices, loose->points.count + 1);
    for (uint32_t i = 0; ok && i < count; i++)
        keys[i] = (run_key){loose->runs.items[i].facts.part,
                            loose->indices.items[loose->runs.items[i].first], i};
    if (ok)
        qsort(keys, count, sizeof *keys, by_part);
    for (size_t i = 0; ok && i < count; i++) {
        const taut_run *const run = &loose->runs.items[keys[i].run];
        const bool goes_on = i && run->count > 1 && keys[i].part == keys[i - 1].part &&
                             keys[i].index == joined->indices.items[joined->indices.count - 1];
        ok = (goes_on || taut_runs_start(joined, &run->facts)) &&
             taut_runs_extend(joined, loose->points.items + run->first + goes_on,
                              loose->indices.items + run->first + goes_on, run->count - goes_on);
    }
    free(keys);
    return ok;
}

static taut_status fetch_all(const taut_shuffle *shuffle, const route *ways, size_t count,
                             size_t bytes_a_vertex, size_t *room, taut_runs *loose,
                             taut_error *error) {
    size_t runs = 1, points = 1;
    for (size_t i = 0; i < count; i++) {
        runs += ways[i].run_count;
        points += ways[i].point_count;
    }
    TAUT_TRY(taut_check_room(room, runs * BYTES_A_RUN + points * bytes_a_vertex, error));
    if (points >= TAUT_NONE / 4 || !TAUT_RESERVE(loose->runs, runs) ||
        !TAUT_RESERVE(loose->points, points) || !TAUT_RESERVE(loose->indices, points))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        TAUT_TRY(fetch(shuffle, &ways[i], loose, error));
    return TAUT_OK;
}

taut_status taut_receive_runs(const taut_shuffle *shuffle, uint64_t district, size_t bytes_a_vertex,
                              size_t *room, uint64_t *square, taut_runs *runs, taut_error *error) {
    const taut_blob_name plan = {shuffle->kind, 0};
    uint64_t range[2];
    *runs = (taut_runs){0};
    TAUT_TRY(taut_scratch_peek(shuffle->scratch, plan, STARTS, district * sizeof *range,
                               (taut_section){range, sizeof range}, NULL, error));
    const size_t count = range[1] - range[0];
    route *const ways = taut_allocate(count, sizeof *ways);
    if (!ways)
        return taut_out_of_memory(error);
    taut_runs loose = {0};
    taut_status status =
        taut_scratch_peek(shuffle->scratch, plan, ALL_ROUTES, range[0] * sizeof *ways,
                          (taut_section){ways, count * sizeof *ways}, NULL, error);
    *square = ways->square;
    if (status == TAUT_OK)
        status = fetch_all(shuffle, ways, count, bytes_a_vertex, room, &loose, error);
    if (status == TAUT_OK && !join_runs(&loose, runs))
        status = taut_out_of_memory(error);
    taut_runs_free(&loose);
    free(ways);
    return status;
}
