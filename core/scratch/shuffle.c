#include "scratch/shuffle.h"

#include "taut/error.h"

#include <stdio.h>
#include <string.h>

// The sections of a sender's blob, and of the plan's. Both start with a count and some routes.
enum { COUNT, ROUTES, RECORDS, BUNDLES = RECORDS };

void *taut_outbox_add(taut_outbox *outbox, uint64_t cell, size_t size) {
    taut_routes *const routes = &outbox->routes;
    const bool is_same_cell = routes->count && routes->items[routes->count - 1].cell == cell;
    if (!TAUT_RESERVE(outbox->records, size) ||
        (!is_same_cell && !TAUT_PUSH(*routes, (taut_route){cell, .offset = outbox->records.count})))
        return NULL;
    routes->items[routes->count - 1].size += size;
    outbox->records.count += size;
    return outbox->records.items + outbox->records.count - size;
}

static int by_cell(const void *left, const void *right) {
    const taut_route *const a = left, *const b = right;
    if (a->cell != b->cell)
        return a->cell < b->cell ? -1 : 1;
    if (a->sender != b->sender)
        return a->sender < b->sender ? -1 : 1;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

taut_status taut_outbox_send(taut_outbox *outbox, const taut_scratch *scratch, taut_blob_name name,
                             taut_error *error) {
    taut_route *const routes = outbox->routes.items;
    uint8_t *const sorted = taut_allocate(outbox->records.count, 1);
    if (!sorted)
        return taut_out_of_memory(error);
    TAUT_SORT(outbox->routes, by_cell);
    uint64_t count = 0, size = 0;
    for (size_t i = 0; i < outbox->routes.count; i++) {
        const taut_route route = routes[i];
        if (!count || routes[count - 1].cell != route.cell)
            routes[count++] = (taut_route){route.cell, name.number, size, 0};
        memcpy(sorted + size, outbox->records.items + route.offset, route.size);
        routes[count - 1].size += route.size;
        size += route.size;
    }
    const taut_blob blob = {.sections = {[COUNT] = {&count, sizeof count},
                                         [ROUTES] = {routes, count * sizeof *routes},
                                         [RECORDS] = {sorted, size}}};
    const taut_status status = taut_scratch_save(scratch, name, &blob, error);
    outbox->routes.count = outbox->records.count = 0;
    taut_free(sorted);
    return status;
}

void taut_outbox_free(taut_outbox *outbox) {
    TAUT_FREE(outbox->routes.items, outbox->records.items);
    *outbox = (taut_outbox){0};
}

// Appends `count` of a blob's routes, from `first` on.
static taut_status read_routes(const taut_shuffle *shuffle, taut_blob_name name, uint64_t first,
                               uint64_t count, taut_routes *all, taut_error *error) {
    if (!TAUT_RESERVE(*all, count + 1) || !all->items)
        return taut_out_of_memory(error);
    const taut_section part = {all->items + all->count, count * sizeof *all->items};
    all->count += count;
    return taut_scratch_peek(shuffle->scratch, name, ROUTES, first * sizeof *all->items, part, NULL,
                             error);
}

static taut_status read_count(const taut_shuffle *shuffle, taut_blob_name name, uint64_t *count,
                              taut_error *error) {
    return taut_scratch_peek(shuffle->scratch, name, COUNT, 0, (taut_section){count, sizeof *count},
                             NULL, error);
}

// The route after the last for the cell of route `first`. Sets `size` to the bytes of them all.
static size_t end_of_cell(const taut_routes *all, size_t first, uint64_t *size) {
    size_t end = first;
    for (*size = 0; end < all->count && all->items[end].cell == all->items[first].cell; end++)
        *size += all->items[end].size;
    return end;
}

typedef TAUT_ARRAY(uint64_t) numbers;

// The plan has all routes, by cell. `bundles` gets the first of each bundle, and then their end.
static taut_status make_plan(const taut_shuffle *shuffle, taut_blob_name name, taut_routes *all,
                             numbers *bundles, taut_error *error) {
    for (uint64_t sender = 0, count; sender < shuffle->sender_count; sender++) {
        const taut_blob_name sent = {shuffle->senders, sender};
        TAUT_TRY(read_count(shuffle, sent, &count, error));
        TAUT_TRY(read_routes(shuffle, sent, 0, count, all, error));
    }
    TAUT_SORT(*all, by_cell);
    uint64_t bundled = 0, size;
    for (size_t first = 0, end; first < all->count; first = end) {
        end = end_of_cell(all, first, &size);
        const bool joins = first && bundled + size <= shuffle->bundle_size;
        bundled = joins ? bundled + size : size;
        if (!joins && !TAUT_PUSH(*bundles, first))
            return taut_out_of_memory(error);
    }
    uint64_t count = bundles->count;
    if (!TAUT_PUSH(*bundles, all->count))
        return taut_out_of_memory(error);
    const taut_blob blob = {.sections = {[COUNT] = {&count, sizeof count},
                                         [ROUTES] = TAUT_SECTION(*all),
                                         [BUNDLES] = TAUT_SECTION(*bundles)}};
    return taut_scratch_save(shuffle->scratch, name, &blob, error);
}

static taut_status plan_task(const void *shuffle, taut_blob_name name, taut_error *error) {
    taut_routes all = {0};
    numbers bundles = {0};
    const taut_status status = make_plan(shuffle, name, &all, &bundles, error);
    TAUT_FREE(all.items, bundles.items);
    return status;
}

taut_status taut_shuffle_plan(taut_shuffle *shuffle, taut_scheduler *scheduler, taut_error *error) {
    shuffle->scratch = &scheduler->scratch;
    snprintf(shuffle->kind, sizeof shuffle->kind, "plan-%s", shuffle->senders);
    const taut_pass pass = {shuffle->kind, "planning", .count = 1, .task = plan_task,
                            .context = shuffle};
    TAUT_TRY(taut_scheduler_run(scheduler, &pass, error));
    const taut_status status =
        read_count(shuffle, (taut_blob_name){shuffle->kind, 0}, &shuffle->bundle_count, error);
    return taut_scheduler_agree(scheduler, status, error);
}

static taut_status fetch(const taut_shuffle *shuffle, const taut_route *routes, size_t count,
                         taut_records *records, taut_error *error) {
    for (const taut_route *r = routes; r < routes + count; records->count += r++->size)
        TAUT_TRY(taut_scratch_peek(
            shuffle->scratch, (taut_blob_name){shuffle->senders, r->sender}, RECORDS, r->offset,
            (taut_section){records->items + records->count, r->size}, NULL, error));
    return TAUT_OK;
}

taut_status taut_shuffle_receive(const taut_shuffle *shuffle, uint64_t bundle, taut_cell_fn *take,
                                 void *context, taut_error *error) {
    const taut_blob_name plan = {shuffle->kind, 0};
    uint64_t range[2], size;
    TAUT_TRY(taut_scratch_peek(shuffle->scratch, plan, BUNDLES, bundle * sizeof *range,
                               (taut_section){range, sizeof range}, NULL, error));
    taut_routes all = {0};
    taut_status status = read_routes(shuffle, plan, range[0], range[1] - range[0], &all, error);
    for (size_t first = 0, end; status == TAUT_OK && first < all.count; first = end) {
        end = end_of_cell(&all, first, &size);
        taut_records records = {0};
        status = TAUT_RESERVE(records, size)
                     ? fetch(shuffle, all.items + first, end - first, &records, error)
                     : taut_out_of_memory(error);
        if (status == TAUT_OK)
            status = take(context, all.items[first].cell, &records, error);
        taut_free(records.items);
    }
    taut_free(all.items);
    return status;
}
