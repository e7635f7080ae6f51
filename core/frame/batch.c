#include "frame/batch.h"

enum {
    SIDE = TAUT_STENCIL_BLOCK_SIDE,
    OWN_VALUES = TAUT_STENCIL_SHARED - 1,
    VALUE_WORDS = 4,
    // A site is up to a pixel from the original, and so is a drawn pixel from its shortcut.
    RASTER_SLACK = 2,
};

bool taut_list_blocks_along(taut_grid_shortcut shortcut, taut_chain_id chain, taut_stretch stretch,
                            taut_block_shortcuts *list) {
    const double scale = 1 / (SIDE * taut_grid_pixel(shortcut.grid));
    const taut_point a = {stretch.from.x * scale, stretch.from.y * scale},
                     b = {stretch.to.x * scale, stretch.to.y * scale};
    const taut_box box = taut_box_add(taut_box_at(a), b);
    for (int64_t column = (int64_t)floor(box.x0); (double)column <= box.x1; column++) {
        taut_point p = a, q = b;
        if (!taut_box_clip((taut_box){(double)column, box.y0, (double)column + 1, box.y1}, &p, &q))
            continue;
        for (int64_t row = (int64_t)floor(taut_min(p.y, q.y)); (double)row <= taut_max(p.y, q.y);
             row++)
            if (!TAUT_PUSH(*list,
                           (taut_block_shortcut){
                               {column, row, shortcut.grid}, chain, shortcut.vertex, stretch}))
                return false;
    }
    return true;
}

static int compare_numbers(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

static int compare_blocks(taut_block_key a, taut_block_key b) {
    return a.grid != b.grid ? compare_numbers(a.grid, b.grid)
           : a.row != b.row ? compare_numbers(a.row, b.row)
                            : compare_numbers(a.column, b.column);
}

// A chain's vertices are numbered in a row, so their order is the chains' too.
static int compare_shortcuts(const void *first, const void *second) {
    const taut_block_shortcut *const a = first, *const b = second;
    const int order = compare_blocks(a->block, b->block);
    return order ? order : compare_numbers(a->vertex, b->vertex);
}

void taut_block_shortcuts_sort(taut_block_shortcuts *list) {
    TAUT_SORT(*list, compare_shortcuts);
}

// The least value from 1 that none of the cells has yet, which they then get.
static uint8_t take_value(uint64_t used[TAUT_CELL_COUNT][VALUE_WORDS], taut_cell_set cells) {
    for (uint32_t word = 0; word < VALUE_WORDS; word++) {
        uint64_t taken = word == 0;
        for (taut_cell_set rest = cells; rest; rest &= rest - 1)
            taken |= used[__builtin_ctzll(rest)][word];
        if (taken == UINT64_MAX)
            continue;
        const uint32_t bit = (uint32_t)__builtin_ctzll(~taken);
        for (taut_cell_set rest = cells; rest; rest &= rest - 1)
            used[__builtin_ctzll(rest)][word] |= UINT64_C(1) << bit;
        return (uint8_t)(64 * word + bit);
    }
    return TAUT_STENCIL_SHARED;
}

// The chain's place in the batch's `colours`.
static uint32_t colour_of(const taut_batch *batch, taut_chain_id chain) {
    const size_t count = batch->chains.count,
                 place = taut_lower_bound(batch->chains.items, count, chain);
    return (uint32_t)(place < count && batch->chains.items[place] == chain ? place : count);
}

// Greedy: two of `chains` get different values if they have a site or a shortcut in the same cell.
static bool colour_chains(taut_batch *batch) {
    const taut_cell_sites *const found = &batch->cell_sites;
    const size_t count = batch->chains.count;
    if (!TAUT_RESERVE(batch->colours, count + 1) ||
        !TAUT_RESERVE(batch->site_colours, found->sites.count))
        return false;
    taut_chain_colour *const colours = batch->colours.items;
    memset(colours, 0, (count + 1) * sizeof *colours);
    for (size_t i = 0; i < found->sites.count; i++)
        batch->site_colours.items[i] =
            i && found->sites.items[i].chain == found->sites.items[i - 1].chain
                ? batch->site_colours.items[i - 1]
                : colour_of(batch, found->sites.items[i].chain);
    for (size_t i = 0; i < found->patches.count; i++)
        colours[batch->site_colours.items[found->patches.items[i].site]].cells |=
            UINT64_C(1) << found->patches.items[i].cell;
    for (size_t i = 0; i < batch->clipped.count; i++)
        colours[colour_of(batch, batch->clipped.items[i].chain)].cells |=
            batch->clipped.items[i].cells;
    uint64_t used[TAUT_CELL_COUNT][VALUE_WORDS] = {{0}};
    for (size_t i = 0; i < count; i++) {
        colours[i].value = take_value(used, colours[i].cells);
        batch->uncoloured_chains += colours[i].value == TAUT_STENCIL_SHARED;
    }
    colours[count].value = TAUT_STENCIL_SHARED;
    return true;
}

// Adds the block, with the patches that were found and the clipped shortcuts.
static bool add_block(taut_batch *batch, const taut_cell_request *request) {
    const taut_cell_sites *const found = &batch->cell_sites;
    const uint32_t block = (uint32_t)batch->blocks.count;
    if (!colour_chains(batch) || !TAUT_RESERVE(batch->sites, found->patches.count) ||
        !TAUT_RESERVE(batch->site_chains, found->patches.count) ||
        !TAUT_RESERVE(batch->shortcuts, batch->clipped.count) ||
        !TAUT_RESERVE(batch->tested, batch->clipped.count))
        return false;
    for (size_t i = 0; i < found->patches.count; i++) {
        const taut_patch patch = found->patches.items[i];
        const taut_site site = found->sites.items[patch.site];
        batch->site_chains.items[batch->site_chains.count++] = site.chain;
        batch->sites.items[batch->sites.count++] =
            (taut_stencil_line){site.x,
                                site.y,
                                site.x + site.span_x,
                                site.y + site.span_y,
                                block,
                                batch->colours.items[batch->site_colours.items[patch.site]].value,
                                (uint8_t)(patch.cell * TAUT_CELL_SIDE % SIDE),
                                (uint8_t)(patch.cell * TAUT_CELL_SIDE / SIDE * TAUT_CELL_SIDE),
                                TAUT_CELL_SIDE};
    }
    for (size_t i = 0; i < batch->clipped.count; i++) {
        taut_clipped_shortcut part = batch->clipped.items[i];
        part.line.block = block;
        part.line.value = batch->colours.items[colour_of(batch, part.chain)].value;
        batch->shortcuts.items[batch->shortcuts.count++] = part.line;
        batch->tested.items[batch->tested.count++] =
            (taut_grid_shortcut){part.vertex, request->grid};
    }
    batch->reach = taut_max(batch->reach, request->reach);
    return TAUT_PUSH(batch->blocks, request->block);
}

static bool list_chain(taut_indices *chains, taut_chain_id chain) {
    return (chains->count && chains->items[chains->count - 1] == chain) ||
           TAUT_PUSH(*chains, chain);
}

// Notes the shortcut's part in the block, and widens the request to take it in.
static bool clip_shortcut(taut_batch *batch, const taut_block_shortcut *source,
                          taut_cell_request *request) {
    taut_point a = taut_in_block(request->block, source->stretch.from),
               b = taut_in_block(request->block, source->stretch.to);
    if (!taut_box_clip(taut_box_pad((taut_box){0, 0, SIDE, SIDE}, -1.0 / TAUT_SUBPIXELS), &a, &b))
        return true;
    const taut_stencil_line line = {.x0 = taut_snap_to_subpixel(a.x),
                                    .y0 = taut_snap_to_subpixel(a.y),
                                    .x1 = taut_snap_to_subpixel(b.x),
                                    .y1 = taut_snap_to_subpixel(b.y)};
    const taut_cell_set cells = taut_cells_along(line);
    request->cells |= cells;
    request->reach = taut_max(request->reach, source->stretch.reach + RASTER_SLACK);
    return list_chain(&batch->chains, source->chain) &&
           TAUT_PUSH(batch->clipped,
                     (taut_clipped_shortcut){line, cells, source->chain, source->vertex});
}

bool taut_batch_add_shortcuts(taut_batch *batch, const taut_lod *lod,
                              const taut_block_shortcuts *list, size_t *next) {
    const taut_block_key key = list->items[*next].block;
    taut_cell_request request = {taut_block_at(key), key.grid, .stand_in_reach = INFINITY};
    batch->clipped.count = batch->chains.count = 0;
    // Where more chains have shortcuts than the stencil has values, the block comes again.
    for (; *next < list->count && !compare_blocks(list->items[*next].block, key) &&
           batch->chains.count < OWN_VALUES;
         ++*next)
        if (!clip_shortcut(batch, &list->items[*next], &request))
            return false;
    if (!request.cells)
        return true;
    if (!taut_find_cell_sites(&batch->cell_sites, lod, &request))
        return false;
    // A site that stands for the rest of its cell may be farther than the nearest by a diagonal.
    request.reach = (request.reach + 2 * TAUT_CELL_SIDE) * taut_metric_distortion(lod->metric);
    return add_block(batch, &request);
}

bool taut_batch_add_diagram(taut_batch *batch, const taut_lod *lod, taut_diagram_block block) {
    const taut_cell_request request = {taut_block_at(block.block), block.block.grid, UINT64_MAX,
                                       block.most, block.least};
    const taut_cell_sites *const found = &batch->cell_sites;
    taut_indices *const chains = &batch->chains;
    batch->clipped.count = chains->count = 0;
    bool ok = taut_find_cell_sites(&batch->cell_sites, lod, &request);
    for (size_t i = 0; ok && i < found->sites.count; i++)
        ok = found->sites.items[i].chain == TAUT_NONE ||
             list_chain(chains, found->sites.items[i].chain);
    taut_indices_sort(chains);
    const size_t listed = chains->count;
    chains->count = 0;
    for (size_t i = 0; ok && i < listed; i++)
        ok = list_chain(chains, chains->items[i]);
    return ok && (!found->patches.count || add_block(batch, &request));
}

void taut_batch_clear(taut_batch *batch) {
    batch->blocks.count = batch->sites.count = batch->shortcuts.count = 0;
    batch->site_chains.count = batch->tested.count = batch->uncoloured_chains = 0;
    batch->reach = 0;
}

void taut_batch_free(taut_batch *batch) {
    taut_cell_sites_free(&batch->cell_sites);
    TAUT_FREE(batch->blocks.items, batch->sites.items, batch->shortcuts.items,
              batch->site_chains.items, batch->tested.items, batch->clipped.items,
              batch->chains.items, batch->site_colours.items, batch->colours.items);
}
