#include "io/pmtiles/metatile.h"

enum {
    // A quarter counts as uniform only if this margin round it is too, in steps of the grid, since
    // a
    // finer tier could else reach into it. It is 32 pixels, and a dot is at most 14 from its speck.
    MARGIN = 256,
    // The most memory that each takes until its tile is done.
    BYTES_A_PRIMITIVE = 200,
    BYTES_A_POINT = 112,
    BYTES_A_LETTER = 6,
    KEPT_BYTES = 1 << 22, // A workspace that took more is given back after use.
};

typedef struct taut_metatile_workspace {
    taut_windows windows;
    taut_projector projector;
    taut_primitives all, quarter, tile;
    taut_bytes values;
    TAUT_ARRAY(const char *) row;
    taut_tile_maker tile_maker;
    size_t memory;
    bool has_hidden_lines; // Finer tiers may have contours far from any of this one.
} workspace;

static void free_workspace(workspace *r) {
    if (!r)
        return;
    taut_projector_free(&r->projector);
    taut_primitives_free(&r->all);
    taut_primitives_free(&r->quarter);
    taut_primitives_free(&r->tile);
    taut_tile_maker_free(&r->tile_maker);
    TAUT_FREE(r->windows.items, r->values.items, (void *)r->row.items, r);
}

void taut_metatile_maker_free(taut_metatile_maker *maker) {
    taut_tiles_free(maker->tiles);
    taut_to_lonlat_free(maker->mercator);
    free_workspace(maker->workspace);
    *maker = (taut_metatile_maker){0};
}

static size_t bytes_used(const workspace *r) {
    return r->all.count * BYTES_A_PRIMITIVE + r->all.points.count * BYTES_A_POINT +
           r->values.count * BYTES_A_LETTER;
}

static taut_status too_little_memory(taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_MEMORY,
                     "a group of tiles needs more memory than it may have; raise `memory`");
}

static taut_status add_part(workspace *r, const taut_part *part, taut_primitive_tag tag,
                            taut_error *error) {
    if (!taut_project_part(&r->projector, part, tag, &r->all))
        return taut_out_of_memory(error);
    // The excerpt is freed before most of this is needed, but its cache keeps a quarter of the
    // memory.
    return bytes_used(r) > r->memory / 4 * 3 ? too_little_memory(error) : TAUT_OK;
}

static taut_status add_layer(workspace *r, const taut_excerpt_layer *layer, uint32_t number,
                             const taut_columns *columns, taut_error *error) {
    if (!TAUT_RESERVE(r->row, columns->count))
        return taut_out_of_memory(error);
    for (size_t feature = 0; feature < taut_map_feature_count(layer->map); feature++) {
        const taut_primitive_tag tag = {layer->features[feature], r->values.count, .layer = number};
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
                          (taut_primitive_tag){TAUT_DOT, .layer = number}, error));
    return r->values.failed ? taut_out_of_memory(error) : TAUT_OK;
}

static taut_status add_window(taut_metatile_maker *maker, const taut_zoom_plan *plan,
                              taut_box window, taut_error *error) {
    workspace *const r = maker->workspace;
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

static taut_status gather_primitives(taut_metatile_maker *maker, const taut_zoom_plan *plan,
                                     taut_quad square, taut_error *error) {
    workspace *const r = maker->workspace;
    taut_projector *const p = &r->projector;
    p->mercator = maker->mercator;
    p->georeference = &plan->georeference;
    p->width = taut_world_width(square.zoom);
    p->box = taut_box_pad(taut_quad_box(square), MARGIN);
    p->has_lost_points = r->has_hidden_lines = false;
    taut_primitives_clear(&r->all);
    r->values.count = 0;
    const taut_box target = {p->box.x0 / p->width, p->box.y0 / p->width, p->box.x1 / p->width,
                             p->box.y1 / p->width};
    if (!taut_georeference_windows(&plan->georeference, maker->mercator, target, &r->windows))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < r->windows.count; i++)
        TAUT_TRY(add_window(maker, plan, r->windows.items[i], error));
    if (r->windows.count > 1)
        taut_primitives_sort(&r->all);
    return TAUT_OK;
}

static void widen_bounds(taut_box *bounds, const taut_primitives *primitives, taut_box tile) {
    for (size_t i = 0; i < primitives->count; i++) {
        const taut_box box = primitives->items[i].box;
        if (taut_box_overlaps(box, tile))
            *bounds = taut_box_join(
                *bounds, (taut_box){taut_max(box.x0, tile.x0), taut_max(box.y0, tile.y0),
                                    taut_min(box.x1, tile.x1), taut_min(box.y1, tile.y1)});
    }
}

static bool make_tiles(workspace *r, const taut_zoom_plan *plan, const taut_primitives *primitives,
                       taut_quad square, taut_metatile *metatile) {
    for (uint64_t along = square.first; along < square.first + taut_quad_tiles(square); along++) {
        const taut_box box = taut_quad_box((taut_quad){along, square.zoom, 0});
        const size_t start = metatile->packed.count;
        if (!taut_primitives_cut(primitives, taut_box_pad(box, TAUT_TILE_BUFFER), &r->tile) ||
            !taut_make_tile(&r->tile_maker, &r->tile, (taut_point){box.x0, box.y0},
                            plan->layers.items, &r->values, &metatile->packed))
            return false;
        metatile->sizes[along - metatile->square.first] =
            (uint32_t)(metatile->packed.count - start);
        if (metatile->packed.count > start)
            widen_bounds(&metatile->bounds, &r->tile, box);
    }
    return true;
}

static bool make_quarters(workspace *r, const taut_zoom_plan *plan, taut_metatile *metatile) {
    if (metatile->square.depth < TAUT_METATILE_DEPTH)
        return make_tiles(r, plan, &r->all, metatile->square, metatile);
    for (uint32_t i = 0; i < 4; i++) {
        const taut_quad quarter = taut_quad_quarter(metatile->square, i);
        if (!taut_primitives_cut(&r->all, taut_box_pad(taut_quad_box(quarter), MARGIN),
                                 &r->quarter) ||
            !make_tiles(r, plan, &r->quarter, quarter, metatile))
            return false;
        metatile->is_uniform[i] = !r->has_hidden_lines && taut_primitives_are_uniform(&r->quarter);
    }
    return true;
}

taut_status taut_make_metatile(taut_metatile_maker *maker, const taut_zoom_plan *plan,
                               size_t memory, taut_metatile *metatile, taut_error *error) {
    if (!maker->workspace && !(maker->workspace = taut_allocate(1, sizeof *maker->workspace)))
        return taut_out_of_memory(error);
    workspace *const r = maker->workspace;
    r->memory = memory;
    metatile->bounds = TAUT_EMPTY_BOX;
    taut_status status = gather_primitives(maker, plan, metatile->square, error);
    if (status == TAUT_OK && !make_quarters(r, plan, metatile))
        status = taut_out_of_memory(error);
    metatile->has_lost_points = r->projector.has_lost_points;
    if (status != TAUT_OK || bytes_used(r) > KEPT_BYTES) {
        free_workspace(r);
        maker->workspace = NULL;
    }
    return status;
}
