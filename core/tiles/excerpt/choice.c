#include "tiles/excerpt/choice.h"

#include "taut/error.h"

// What a vertex costs as it is decoded and merged, and then in a map, its topology, its ranking and
// a frame. These are estimates and not counts, because blocks are chosen before any is read.
enum { BYTES_DECODED = 28, BYTES_SHOWN = 132 };

// Vertices are not spread evenly, so a part of a block may have this many times its share.
static const double CROWDING = 1.5;

typedef struct {
    taut_tiles *tiles;
    const taut_excerpt_options *options;
    taut_block_choice *choice;
    size_t bytes;
    uint32_t level_tier; // As asked for.
    bool is_out_of_memory;
} chooser;

// The first entry at or after a square.
static uint32_t entry_from(const taut_directory *directory, int32_t column, int64_t row) {
    const uint64_t key =
        row > INT32_MAX ? UINT64_MAX : taut_square_key((taut_square){column, (int32_t)row});
    size_t low = 0, high = directory->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (directory->items[middle].square < key)
            low = middle + 1;
        else
            high = middle;
    }
    return (uint32_t)low;
}

int taut_compare_block_ids(const void *left, const void *right) {
    const taut_block_id *const a = left, *const b = right;
    if (a->tier != b->tier)
        return a->tier > b->tier ? -1 : 1;
    return (a->entry > b->entry) - (a->entry < b->entry);
}

bool taut_choice_has(const taut_tiles *tiles, const taut_block_choice *choice, uint32_t tier,
                     uint64_t square) {
    const taut_directory *const directory = &tiles->blocks[tier].directory;
    const taut_square place = taut_square_of(square);
    const taut_block_id id = {tier, entry_from(directory, place.column, place.row)};
    return id.entry < directory->count && directory->items[id.entry].square == square &&
           bsearch(&id, choice->blocks.items, choice->blocks.count, sizeof id,
                   taut_compare_block_ids);
}

static taut_box box_of(const chooser *c, uint32_t tier, uint32_t entry) {
    const taut_partition grid = taut_tier_grid(c->tiles->pyramid, tier, 0);
    return taut_square_box(&grid,
                           taut_square_of(c->tiles->blocks[tier].directory.items[entry].square));
}

static bool is_over_budget(const chooser *c) {
    return c->is_out_of_memory || c->bytes > c->options->memory - taut_cache_share(c->options);
}

// The share of a block's vertices that will be in the window, and on the levels that show.
static double shown_share(const chooser *c, uint32_t tier, taut_box box) {
    const taut_box inside = taut_box_clamp(box, c->options->window);
    const double width = inside.x1 - inside.x0, height = inside.y1 - inside.y0;
    const double levels = tier > c->level_tier || c->tiles->layers.count > 1
                              ? 1
                              : (double)c->tiles->tiers[tier - 1].level_step /
                                    c->tiles->tiers[c->level_tier].level_step;
    return taut_min(CROWDING * levels * (width / (box.x1 - box.x0)) * (height / (box.y1 - box.y0)),
                    1);
}

// Chooses a block, and the higher blocks that overlap it. Recurses once for each tier at most.
static void choose(chooser *c, uint32_t tier, uint32_t entry) {
    taut_block_tier *const blocks = &c->tiles->blocks[tier];
    if (blocks->is_chosen[entry])
        return;
    if (!TAUT_PUSH(c->choice->blocks, (taut_block_id){tier, entry})) {
        c->is_out_of_memory = true;
        return;
    }
    blocks->is_chosen[entry] = true;
    const taut_box box = box_of(c, tier, entry);
    c->bytes += (size_t)(blocks->directory.items[entry].size *
                         (BYTES_DECODED + BYTES_SHOWN * shown_share(c, tier, box)));
    for (uint32_t above = tier + 1; above <= c->tiles->pyramid.top; above++) {
        const taut_partition grid = taut_tier_grid(c->tiles->pyramid, above, 0);
        const taut_directory *const directory = &c->tiles->blocks[above].directory;
        const taut_square first = taut_square_at(&grid, (taut_point){box.x0, box.y0}),
                          last = taut_square_at(&grid, (taut_point){box.x1, box.y1});
        for (int32_t row = first.row; row <= last.row; row++)
            for (uint32_t other = entry_from(directory, first.column, row),
                          end = entry_from(directory, last.column + 1, row);
                 other < end; other++)
                choose(c, above, other);
    }
}

// A search of one tier's blocks in the window.
typedef struct {
    uint32_t tier;
    taut_box window;
    double tolerance; // The tier's, or infinity if all its blocks are wanted.
    uint32_t omits;   // Those that leave out one of these are wanted anyway.
    // NULL to choose the wanted blocks. Otherwise only notes if there is one that is not chosen.
    bool *has_other;
} scan;

static bool is_too_coarse(const chooser *c, const scan *s, taut_box box) {
    const taut_box inside = taut_box_clamp(box, c->options->window);
    return s->tolerance > c->options->tolerance ||
           (c->options->finer && !(s->tolerance <= c->options->finer(c->options->context, inside)));
}

// Halves the entries from `first` up to `end`, into bands of rows and then along a row.
static void scan_entries(chooser *c, const scan *s, uint32_t first, uint32_t end) {
    if (first == end || (s->has_other ? *s->has_other : is_over_budget(c)))
        return;
    const taut_block_tier *const blocks = &c->tiles->blocks[s->tier];
    taut_box box = taut_box_join(box_of(c, s->tier, first), box_of(c, s->tier, end - 1));
    if (blocks->directory.items[first].square >> 32 !=
        blocks->directory.items[end - 1].square >> 32) {
        box.x0 = s->window.x0;
        box.x1 = s->window.x1;
    }
    if (!taut_box_overlaps(box, s->window))
        return;
    const bool is_wanted = is_too_coarse(c, s, box);
    if (end - first > 1 && (is_wanted || s->omits)) {
        scan_entries(c, s, first, first + (end - first) / 2);
        scan_entries(c, s, first + (end - first) / 2, end);
    } else if (s->has_other) {
        *s->has_other = !blocks->is_chosen[first];
    } else if (is_wanted || blocks->directory.items[first].omits & s->omits) {
        choose(c, s->tier, first);
    }
}

// A small part may lie in the window and reach into a block beside it.
static scan scan_of(const chooser *c, uint32_t tier) {
    const double tolerance = taut_pyramid_tolerance(c->tiles->pyramid, tier);
    const taut_box near = taut_box_pad(c->options->window, 2 * tolerance),
                   all = taut_box_pad(taut_tiles_bounds(c->tiles), 0x1p200);
    return (scan){tier,
                  {taut_max(near.x0, all.x0), taut_max(near.y0, all.y0), taut_min(near.x1, all.x1),
                   taut_min(near.y1, all.y1)},
                  tolerance,
                  (c->options->keep_specks ? TAUT_OMITS_SPECKS : 0U) |
                      (c->options->every_feature ? TAUT_OMITS_POINTS : 0U),
                  NULL};
}

static void forget_from(chooser *c, size_t count) {
    taut_block_ids *const chosen = &c->choice->blocks;
    for (size_t i = count; i < chosen->count; i++)
        c->tiles->blocks[chosen->items[i].tier].is_chosen[chosen->items[i].entry] = false;
}

// Chooses from the top tier down, as far as memory allows. Returns the lowest tier that got all the
// blocks that were wanted.
static taut_status choose_tiers(chooser *c, uint32_t *lowest, taut_error *error) {
    const uint32_t top = c->tiles->pyramid.top;
    for (uint32_t entry = 0; entry < c->tiles->blocks[top].directory.count; entry++)
        choose(c, top, entry);
    for (*lowest = top; *lowest > 1 && !c->is_out_of_memory; --*lowest) {
        const scan s = scan_of(c, *lowest - 1);
        const size_t count = c->choice->blocks.count;
        if (!s.omits && !is_too_coarse(c, &s, s.window))
            break;
        TAUT_TRY(taut_tiles_load_directory(c->tiles, s.tier, error));
        scan_entries(c, &s, 0, (uint32_t)c->tiles->blocks[s.tier].directory.count);
        if (c->choice->blocks.count > count && is_over_budget(c)) {
            forget_from(c, count);
            c->choice->blocks.count = count;
            c->choice->summary.is_short_of_memory = true;
            break;
        }
    }
    return c->is_out_of_memory ? taut_out_of_memory(error) : TAUT_OK;
}

static taut_status summarise(chooser *c, uint32_t lowest, taut_error *error) {
    taut_excerpt_summary *const summary = &c->choice->summary;
    uint32_t tier = c->level_tier > lowest - 1 ? c->level_tier : lowest - 1;
    summary->level_tier = tier;
    for (bool has_other = false; tier; tier--) {
        const scan s = {tier, scan_of(c, tier).window, INFINITY, 0, &has_other};
        TAUT_TRY(taut_tiles_load_directory(c->tiles, tier, error));
        scan_entries(c, &s, 0, (uint32_t)c->tiles->blocks[tier].directory.count);
        if (has_other)
            break;
    }
    summary->coarsest_tier = tier;
    summary->finest_tier = lowest - 1 < tier ? lowest - 1 : tier;
    summary->blocks = c->choice->blocks.count;
    return TAUT_OK;
}

taut_status taut_choose_blocks(taut_tiles *tiles, const taut_excerpt_options *options,
                               taut_block_choice *choice, taut_error *error) {
    *choice = (taut_block_choice){.summary.window = options->window};
    if (!(options->tolerance >= 0 && options->window.x0 <= options->window.x1 &&
          options->window.y0 <= options->window.y1))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "an excerpt needs a window, and a tolerance of 0 or more");
    chooser c = {
        tiles, options, choice, 0, tiles->pyramid.top - 1, !TAUT_RESERVE(choice->blocks, 1)};
    while (c.level_tier &&
           taut_pyramid_tolerance(tiles->pyramid, c.level_tier) > options->tolerance)
        c.level_tier--;
    uint32_t lowest;
    taut_status status = choose_tiers(&c, &lowest, error);
    if (status == TAUT_OK)
        status = summarise(&c, lowest, error);
    forget_from(&c, 0);
    if (status == TAUT_OK)
        qsort(choice->blocks.items, choice->blocks.count, sizeof(taut_block_id),
              taut_compare_block_ids);
    return status;
}
