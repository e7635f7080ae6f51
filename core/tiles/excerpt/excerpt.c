#include "tiles/excerpt/excerpt.h"

#include "taut/error.h"

taut_excerpt_options taut_excerpt_defaults(void) {
    return (taut_excerpt_options){.window = {-INFINITY, -INFINITY, INFINITY, INFINITY},
                                  .memory = SIZE_MAX};
}

void taut_excerpt_free(taut_excerpt *excerpt) {
    if (!excerpt)
        return;
    for (size_t i = 0; i < excerpt->layer_count; i++) {
        taut_map_free(excerpt->layers[i].map);
        free(excerpt->layers[i].features.items);
        free(excerpt->layers[i].dots.items);
    }
    taut_map_free(excerpt->control_points);
    free(excerpt->choice.blocks.items);
    free(excerpt->layers);
    free(excerpt);
}

// A block has the dots of the tier below, which show until that tier's own block is undone too.
static bool add_dots(const taut_tiles *tiles, taut_block_id id, const taut_tile_block *block,
                     taut_excerpt *excerpt) {
    const taut_partition own = taut_tier_grid(tiles->pyramid, id.tier, 0),
                         below = taut_tier_grid(tiles->pyramid, id.tier > 1 ? id.tier - 1 : 1, 0);
    const taut_box box = taut_square_box(
        &own, taut_square_of(tiles->blocks[id.tier].directory.items[id.entry].square));
    const double width = taut_pyramid_tolerance(tiles->pyramid, id.tier);
    uint64_t square = 0;
    bool is_undone = false;
    for (size_t i = 0; i < block->dots.count; i++) {
        const uint32_t dot = block->dots.items[i], row = dot / TAUT_BLOCK_DOTS,
                       layer = row / TAUT_BLOCK_DOTS;
        const taut_point p = {box.x0 + (dot % TAUT_BLOCK_DOTS + 0.5) * width,
                              box.y0 + (row % TAUT_BLOCK_DOTS + 0.5) * width};
        if (!taut_box_holds(excerpt->choice.summary.window, p) || tiles->layers.items[layer].filter)
            continue;
        if (square != taut_cell_at(&below, p)) {
            square = taut_cell_at(&below, p);
            is_undone = taut_choice_has(tiles, &excerpt->choice, id.tier - 1, square);
        }
        if (!is_undone && !TAUT_PUSH(excerpt->layers[layer].dots, p))
            return false;
    }
    return true;
}

static taut_status make_maps(const taut_tiles *tiles, taut_excerpt *excerpt, taut_error *error) {
    excerpt->layers = taut_allocate(tiles->layers.count, sizeof *excerpt->layers);
    if (!excerpt->layers)
        return taut_out_of_memory(error);
    for (; excerpt->layer_count < tiles->layers.count; excerpt->layer_count++)
        TAUT_TRY(taut_map_reshape(tiles->layers.items[excerpt->layer_count].model, NULL, NULL,
                                  &excerpt->layers[excerpt->layer_count].map, error));
    TAUT_TRY(taut_map_create("control points", &excerpt->control_points, error));
    return taut_map_add_feature(excerpt->control_points, NULL, error);
}

static taut_status fill(taut_tiles *tiles, const taut_excerpt_options *options, size_t only_layer,
                        taut_run_places *places, taut_excerpt *excerpt, taut_error *error) {
    taut_block_choice *const choice = &excerpt->choice;
    if (options->every_feature && !taut_box_covers(options->window, taut_tiles_bounds(tiles)))
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                         "an excerpt of every feature needs the whole window");
    TAUT_TRY(taut_choose_blocks(tiles, options, choice, error));
    TAUT_TRY(make_maps(tiles, excerpt, error));
    tiles->excerpt_count++;
    for (size_t i = 0; i < choice->blocks.count; i++) {
        const taut_block_id id = choice->blocks.items[i];
        const taut_tile_block *block;
        TAUT_TRY(taut_tiles_load_block(tiles, id, &block, &choice->summary.blocks_read, error));
        if (!taut_list_runs(block, id.tier, places) || !add_dots(tiles, id, block, excerpt))
            return taut_out_of_memory(error);
    }
    taut_sort_runs(places);
    TAUT_TRY(taut_excerpt_features(tiles, options, only_layer, places, excerpt, error));
    for (size_t i = 0; i < excerpt->layer_count; i++) {
        taut_excerpted_layer *const layer = &excerpt->layers[i];
        layer->shown = (taut_excerpt_layer){layer->map, layer->features.items, layer->dots.items,
                                            layer->dots.count};
    }
    return TAUT_OK;
}

static taut_status excerpt_layers(taut_tiles *tiles, const taut_excerpt_options *options,
                                  size_t only_layer, taut_excerpt **excerpt, taut_error *error) {
    taut_run_places places = {0};
    *excerpt = taut_allocate(1, sizeof **excerpt);
    const taut_status status = *excerpt ? fill(tiles, options, only_layer, &places, *excerpt, error)
                                        : taut_out_of_memory(error);
    free(places.items);
    taut_tiles_trim_cache(tiles, taut_cache_share(options));
    if (status != TAUT_OK) {
        taut_excerpt_free(*excerpt);
        *excerpt = NULL;
    }
    return status;
}

taut_status taut_tiles_excerpt(taut_tiles *tiles, const taut_excerpt_options *options,
                               taut_excerpt **excerpt, taut_error *error) {
    const taut_excerpt_options chosen = options ? *options : taut_excerpt_defaults();
    return excerpt_layers(tiles, &chosen, TAUT_EVERY_LAYER, excerpt, error);
}

taut_status taut_tiles_plan_excerpt(taut_tiles *tiles, const taut_excerpt_options *options,
                                    taut_excerpt_summary *summary, taut_error *error) {
    const taut_excerpt_options chosen = options ? *options : taut_excerpt_defaults();
    taut_block_choice choice;
    const taut_status status = taut_choose_blocks(tiles, &chosen, &choice, error);
    *summary = choice.summary;
    free(choice.blocks.items);
    return status;
}

// Whether tiers `a` and `b` would show the same contours.
static bool show_the_same(const taut_tiles *tiles, size_t a, size_t b) {
    return a == b || !tiles->levels.count;
}

taut_status taut_tiles_check_excerpt(taut_tiles *tiles, const taut_excerpt *excerpt,
                                     const taut_excerpt_options *options, bool *suffices,
                                     taut_error *error) {
    const taut_excerpt_options chosen = options ? *options : taut_excerpt_defaults();
    const taut_block_choice *const has = &excerpt->choice;
    taut_block_choice needs;
    const taut_status status = taut_choose_blocks(tiles, &chosen, &needs, error);
    *suffices = status == TAUT_OK && taut_box_covers(has->summary.window, chosen.window) &&
                show_the_same(tiles, has->summary.level_tier, needs.summary.level_tier);
    for (size_t i = 0; *suffices && i < needs.blocks.count; i++)
        *suffices = bsearch(&needs.blocks.items[i], has->blocks.items, has->blocks.count,
                            sizeof(taut_block_id), taut_compare_block_ids);
    free(needs.blocks.items);
    return status;
}

const taut_excerpt_layer *taut_excerpt_layer_at(const taut_excerpt *excerpt, size_t layer) {
    return &excerpt->layers[layer].shown;
}

const taut_map *taut_excerpt_control_points(const taut_excerpt *excerpt) {
    return excerpt->control_points;
}

const taut_excerpt_summary *taut_excerpt_summarise(const taut_excerpt *excerpt) {
    return &excerpt->choice.summary;
}

taut_status taut_tiles_read_layer(taut_tiles *tiles, size_t layer, taut_map **map,
                                  taut_error *error) {
    taut_excerpt *excerpt;
    taut_excerpt_options options = taut_excerpt_defaults();
    options.every_feature = true;
    TAUT_TRY(excerpt_layers(tiles, &options, layer, &excerpt, error));
    const bool is_whole =
        excerpt->layers[layer].map->points.count == tiles->layers.items[layer].about.point_count;
    if (is_whole) {
        *map = excerpt->layers[layer].map;
        excerpt->layers[layer].map = NULL;
    }
    taut_excerpt_free(excerpt);
    return is_whole ? TAUT_OK : taut_tiles_damaged(tiles, "the count of its points", error);
}
