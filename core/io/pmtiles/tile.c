#include "io/pmtiles/tile.h"

#include "geometry/rings.h"
#include "io/pmtiles/gzip.h"

// The primitives of one feature.
typedef struct {
    const taut_primitives *all;
    const taut_primitive *first, *end;
} primitive_run;

void taut_tile_maker_free(taut_tile_maker *maker) {
    taut_snapper_free(&maker->snapper);
    taut_polygons_free(&maker->polygons);
    taut_mvt_layer_free(&maker->layer);
    TAUT_FREE(maker->route.items, maker->points.items, maker->dots.items, maker->plain.items);
}

// What has shrunk to nothing leaves a dot, unless it is a scrap that the buffer's side cut off.
static bool leave_dot(taut_tile_maker *maker) {
    for (size_t i = 0; i < maker->route.count; i++) {
        const taut_node node = maker->route.items[i];
        const int32_t x = taut_node_x(node), y = taut_node_y(node);
        if (x >= 0 && x <= TAUT_TILE_EXTENT && y >= 0 && y <= TAUT_TILE_EXTENT)
            return TAUT_PUSH(maker->dots, node);
    }
    return true;
}

static bool draw_points(taut_tile_maker *maker, primitive_run run) {
    taut_indices *const points = run.first->tag.feature == TAUT_DOT ? &maker->dots : &maker->points;
    maker->points.count = 0;
    for (const taut_primitive *primitive = run.first; primitive < run.end; primitive++)
        if (primitive->tag.kind == TAUT_PART_POINT &&
            !(taut_snap(&maker->snapper, run.all, primitive, &maker->route) &&
              TAUT_PUSH(*points, maker->route.items[0])))
            return false;
    taut_mvt_draw(&maker->layer, TAUT_MVT_POINTS, maker->points.items, maker->points.count);
    return true;
}

static bool draw_lines(taut_tile_maker *maker, primitive_run run) {
    for (const taut_primitive *primitive = run.first; primitive < run.end; primitive++) {
        if (primitive->tag.kind != TAUT_PART_LINE)
            continue;
        if (!taut_snap(&maker->snapper, run.all, primitive, &maker->route))
            return false;
        if (maker->route.count > 1)
            taut_mvt_draw(&maker->layer, TAUT_MVT_LINES, maker->route.items, maker->route.count);
        else if (!leave_dot(maker))
            return false;
    }
    return true;
}

static bool add_ring(taut_tile_maker *maker, const taut_primitives *primitives,
                     const taut_primitive *ring) {
    if (!taut_snap(&maker->snapper, primitives, ring, &maker->route))
        return false;
    const bool is_shell = ring->tag.kind == TAUT_PART_SHELL;
    if (is_shell && !taut_nodes_area(maker->route.items, maker->route.count) && !leave_dot(maker))
        return false;
    const double area = taut_ring_area(primitives->points.items + ring->first, ring->count);
    return taut_polygons_add(&maker->polygons, &maker->route, (area > 0) != is_shell);
}

static bool draw_polygons(taut_tile_maker *maker, primitive_run run) {
    taut_polygons *const polygons = &maker->polygons;
    for (const taut_primitive *primitive = run.first; primitive < run.end; primitive++)
        if (taut_part_is_ring(primitive->tag.kind) && !add_ring(maker, run.all, primitive))
            return false;
    if (!taut_polygons_build(polygons))
        return false;
    for (size_t i = 0; i < polygons->rings.count; i++)
        taut_mvt_draw(&maker->layer, TAUT_MVT_POLYGONS,
                      polygons->nodes.items + polygons->rings.items[i].first,
                      polygons->rings.items[i].count);
    return true;
}

// A feature of a tile has one type of geometry, so a collection becomes several with one id.
static bool add_feature(taut_tile_maker *maker, primitive_run run, const taut_bytes *store) {
    static const struct {
        taut_mvt_type type;
        bool (*draw)(taut_tile_maker *maker, primitive_run run);
    } kinds[] = {{TAUT_MVT_POLYGONS, draw_polygons},
                 {TAUT_MVT_LINES, draw_lines},
                 {TAUT_MVT_POINTS, draw_points}};
    const taut_primitive_tag tag = run.first->tag;
    if (tag.feature == TAUT_DOT)
        return draw_points(maker, run);
    for (size_t i = 0; i < TAUT_COUNT_OF(kinds); i++) {
        if (!kinds[i].draw(maker, run))
            return false;
        taut_mvt_end_feature(&maker->layer, kinds[i].type, tag.feature, store->items + tag.values);
    }
    return true;
}

static void end_layer(taut_tile_maker *maker, taut_web_layer *layer) {
    taut_mvt_end_layer(&maker->layer, layer->name, &layer->columns, &maker->plain);
    taut_indices *const dots = &maker->dots;
    if (!dots->count)
        return;
    taut_indices_sort(dots);
    size_t count = 1;
    for (size_t i = 1; i < dots->count; i++)
        if (dots->items[i] != dots->items[count - 1])
            dots->items[count++] = dots->items[i];
    taut_mvt_draw(&maker->layer, TAUT_MVT_POINTS, dots->items, count);
    taut_mvt_end_feature(&maker->layer, TAUT_MVT_POINTS, 0, NULL);
    taut_mvt_end_layer(&maker->layer, layer->dots_name, NULL, &maker->plain);
    layer->has_dots = true;
    dots->count = 0;
}

bool taut_make_tile(taut_tile_maker *maker, const taut_primitives *primitives, taut_point origin,
                    taut_web_layer *layers, const taut_bytes *values, taut_bytes *packed) {
    if (!primitives->count)
        return true;
    if (!taut_snapper_start(&maker->snapper, primitives, origin))
        return false;
    const taut_primitive *const end = primitives->items + primitives->count;
    for (primitive_run run = {primitives, primitives->items, primitives->items}; run.first < end;
         run.first = run.end) {
        const taut_primitive_tag tag = run.first->tag;
        while (run.end < end && run.end->tag.layer == tag.layer &&
               run.end->tag.feature == tag.feature)
            run.end++;
        if (!add_feature(maker, run, values))
            return false;
        if (run.end == end || run.end->tag.layer != tag.layer)
            end_layer(maker, &layers[tag.layer]);
    }
    return !maker->plain.failed && (!maker->plain.count || taut_gzip(&maker->plain, packed));
}
