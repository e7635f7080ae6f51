#include "io/pmtiles/group.h"

enum {
    // How far a quarter must be plain all round, in steps of the grid, for no finer tier to reach
    // it. That is 32 pixels: a dot is within 4 of its speck, or 14 at the world's edge.
    MARGIN = 256,
    // What a figure and a point may take on their way into a tile, if all are in one.
    BYTES_A_FIGURE = 200,
    BYTES_A_POINT = 112,
    BYTES_A_LETTER = 6,
    KEPT_BYTES = 1 << 22, // A room that took more is given back after use.
};

typedef struct taut_group_room {
    taut_windows windows;
    taut_projector projector;
    taut_figures all, quarter, tile;
    taut_bytes values;
    TAUT_ARRAY(const char *) row;
    taut_tile_maker tile_maker;
    size_t memory;
    bool has_hidden_lines; // Finer tiers may have contours far from any of this one.
} room;

static void free_room(room *r) {
    if (!r)
        return;
    taut_projector_free(&r->projector);
    taut_figures_free(&r->all);
    taut_figures_free(&r->quarter);
    taut_figures_free(&r->tile);
    taut_tile_maker_free(&r->tile_maker);
    void *const blocks[] = {r->windows.items, r->values.items, (void *)r->row.items, r};
    taut_free_all(blocks, TAUT_COUNT_OF(blocks));
}

void taut_group_maker_free(taut_group_maker *maker) {
    taut_tiles_free(maker->tiles);
    taut_to_lonlat_free(maker->mercator);
    free_room(maker->room);
    *maker = (taut_group_maker){0};
}

static size_t bytes_used(const room *r) {
    return r->all.count * BYTES_A_FIGURE + r->all.points.count * BYTES_A_POINT +
           r->values.count * BYTES_A_LETTER;
}

static taut_status too_little_memory(taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                     "a group of tiles needs more memory than it may have; raise %s",
                     taut_name_of_option("memory").text);
}

static taut_status add_part(room *r, const taut_part *part, taut_figure_tag tag,
                            taut_error *error) {
    if (!taut_project_part(&r->projector, part, tag, &r->all))
        return taut_out_of_memory(error);
    // Most of that is taken only once the excerpt is gone. A quarter stays with its cache.
    return bytes_used(r) > r->memory / 4 * 3 ? too_little_memory(error) : TAUT_OK;
}

static taut_status add_layer(room *r, const taut_excerpt_layer *layer, uint32_t number,
                             const taut_columns *columns, taut_error *error) {
    if (!TAUT_RESERVE(r->row, columns->count))
        return taut_out_of_memory(error);
    for (size_t feature = 0; feature < taut_map_feature_count(layer->map); feature++) {
        const taut_figure_tag tag = {layer->features[feature], r->values.count, .layer = number};
        const size_t before = r->all.count;
        for (size_t i = 0; i < taut_map_part_count(layer->map, feature); i++) {
            const taut_part part = taut_map_part(layer->map, feature, i);
            TAUT_TRY(add_part(r, &part, tag, error));
        }
        if (r->all.count == before)
            continue;
        taut_map_values(layer->map, feature, r->row.items);
        taut_mvt_add_values(&r->values, columns, r->row.items);
    }
    for (size_t i = 0; i < layer->dot_count; i++)
        TAUT_TRY(add_part(r, &(taut_part){TAUT_PART_POINT, 1, .points = &layer->dots[i]},
                          (taut_figure_tag){TAUT_DOT, .layer = number}, error));
    return r->values.failed ? taut_out_of_memory(error) : TAUT_OK;
}

static taut_status add_window(taut_group_maker *maker, const taut_level_plan *plan, taut_box window,
                              taut_error *error) {
    room *const r = maker->room;
    taut_excerpt_options options = taut_excerpt_defaults();
    options.window = r->projector.window = window;
    options.tolerance = plan->tolerance;
    options.keep_specks = plan->tolerance == 0;
    options.fields = plan->layers.fields.items;
    options.field_count = plan->layers.fields.count;
    options.memory = r->memory;
    taut_excerpt *excerpt;
    TAUT_TRY(taut_tiles_excerpt(maker->tiles, &options, &excerpt, error));
    const taut_excerpt_summary *const summary = taut_excerpt_summarise(excerpt);
    taut_status status = summary->is_short_of_memory ? too_little_memory(error) : TAUT_OK;
    for (uint32_t i = 0; status == TAUT_OK && i < plan->layers.count; i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(maker->tiles, i);
        if (layer->role == TAUT_LAYER_CONTOURS && plan->tolerance > 0)
            r->has_hidden_lines |= taut_box_overlaps(taut_map_bounds(layer->model), window);
        if (layer->role != TAUT_LAYER_CONTROL_POINTS)
            status = add_layer(r, taut_excerpt_layer_at(excerpt, i), i,
                               &plan->layers.items[i].columns, error);
    }
    taut_excerpt_free(excerpt);
    return status;
}

static taut_status gather_figures(taut_group_maker *maker, const taut_level_plan *plan,
                                  taut_quad square, taut_error *error) {
    room *const r = maker->room;
    taut_projector *const p = &r->projector;
    p->mercator = maker->mercator;
    p->footprint = &plan->footprint;
    p->width = taut_world_width(square.zoom);
    p->box = taut_box_pad(taut_quad_box(square), MARGIN);
    p->has_lost_points = r->has_hidden_lines = false;
    taut_figures_clear(&r->all);
    r->values.count = 0;
    const taut_box target = {p->box.x0 / p->width, p->box.y0 / p->width, p->box.x1 / p->width,
                             p->box.y1 / p->width};
    if (!taut_footprint_windows(&plan->footprint, maker->mercator, target, &r->windows))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < r->windows.count; i++)
        TAUT_TRY(add_window(maker, plan, r->windows.items[i], error));
    if (r->windows.count > 1)
        taut_figures_sort(&r->all);
    return TAUT_OK;
}

static void widen_bounds(taut_box *bounds, const taut_figures *figures, taut_box tile) {
    for (size_t i = 0; i < figures->count; i++) {
        const taut_box box = figures->items[i].box;
        if (taut_box_overlaps(box, tile))
            *bounds = taut_box_join(
                *bounds, (taut_box){taut_max(box.x0, tile.x0), taut_max(box.y0, tile.y0),
                                    taut_min(box.x1, tile.x1), taut_min(box.y1, tile.y1)});
    }
}

static bool make_tiles(room *r, const taut_level_plan *plan, const taut_figures *figures,
                       taut_quad square, taut_group *group) {
    for (uint64_t along = square.first; along < square.first + taut_quad_tiles(square); along++) {
        const taut_box box = taut_quad_box((taut_quad){along, square.zoom, 0});
        const size_t start = group->packed.count;
        if (!taut_figures_cut(figures, taut_box_pad(box, TAUT_TILE_BUFFER), &r->tile) ||
            !taut_make_tile(&r->tile_maker, &r->tile, (taut_point){box.x0, box.y0},
                            plan->layers.items, &r->values, &group->packed))
            return false;
        group->sizes[along - group->square.first] = (uint32_t)(group->packed.count - start);
        if (group->packed.count > start)
            widen_bounds(&group->bounds, &r->tile, box);
    }
    return true;
}

static bool make_quarters(room *r, const taut_level_plan *plan, taut_group *group) {
    if (group->square.depth < TAUT_GROUP_DEPTH)
        return make_tiles(r, plan, &r->all, group->square, group);
    for (uint32_t i = 0; i < 4; i++) {
        const taut_quad quarter = taut_quad_quarter(group->square, i);
        if (!taut_figures_cut(&r->all, taut_box_pad(taut_quad_box(quarter), MARGIN), &r->quarter) ||
            !make_tiles(r, plan, &r->quarter, quarter, group))
            return false;
        group->is_plain[i] = !r->has_hidden_lines && taut_figures_are_plain(&r->quarter);
    }
    return true;
}

taut_status taut_make_group(taut_group_maker *maker, const taut_level_plan *plan, size_t memory,
                            taut_group *group, taut_error *error) {
    if (!maker->room && !(maker->room = taut_allocate(1, sizeof *maker->room)))
        return taut_out_of_memory(error);
    room *const r = maker->room;
    r->memory = memory;
    group->bounds = TAUT_EMPTY_BOX;
    taut_status status = gather_figures(maker, plan, group->square, error);
    if (status == TAUT_OK && !make_quarters(r, plan, group))
        status = taut_out_of_memory(error);
    group->has_lost_points = r->projector.has_lost_points;
    if (status != TAUT_OK || bytes_used(r) > KEPT_BYTES) {
        free_room(r);
        maker->room = NULL;
    }
    return status;
}
