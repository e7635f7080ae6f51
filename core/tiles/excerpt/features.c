// From runs to the features of an excerpt's maps, cut down to its window.
#include "contour/fields.h"
#include "taut/error.h"
#include "tiles/excerpt/excerpt.h"

#include <strings.h>

enum { INDEX_EVERY = 5 };

typedef struct {
    taut_tiles *tiles;
    const taut_excerpt_options *options;
    taut_excerpt *excerpt;
    taut_part_merger merger;

    // The feature at hand. It is added to its map with its first part.
    taut_part_facts facts;
    bool is_known, passes, is_added;
    taut_row_shape shape;
    uint64_t shell; // The last that was added, plus 1.

    const char **values;
    int64_t index_step; // Between the index contours, in levels; 0 to leave them as they are.
    taut_runs kept;     // Of one ring.
    TAUT_ARRAY(double) ordinates[2];
} assembler;

static bool is_wanted(const assembler *a, const char *field) {
    for (size_t i = 0; i < a->options->field_count; i++)
        if (!strcasecmp(a->options->fields[i], field))
            return true;
    return a->options->every_feature;
}

static taut_status add_feature(assembler *a, const taut_part_facts *facts, taut_error *error) {
    taut_excerpted_layer *const layer = &a->excerpt->layers[facts->layer];
    const size_t count = layer->map->fields.count;
    const bool is_contour =
        a->tiles->layers.items[facts->layer].about.role == TAUT_LAYER_CONTOURS &&
        count == TAUT_CONTOUR_FIELDS && !a->options->every_feature;
    const taut_tile_row *row = NULL;
    if (a->options->every_feature)
        TAUT_TRY(taut_tiles_row(a->tiles, facts->layer, facts->feature, &row, error));
    for (size_t i = 0; i < count; i++) {
        const bool is_read = (!is_contour || i == TAUT_ID || i == TAUT_PARENT) &&
                             is_wanted(a, layer->map->fields.items[i].name);
        if (is_read && !row)
            TAUT_TRY(taut_tiles_row(a->tiles, facts->layer, facts->feature, &row, error));
        a->values[i] = is_read ? row->values[i] : NULL;
    }
    if (is_contour) {
        const taut_stored_level *const level = &a->tiles->levels.items[facts->level];
        a->values[TAUT_ELEVATION] = level->elevation.text;
        const bool is_index = a->index_step ? level->number % a->index_step == 0 : level->is_index;
        a->values[TAUT_INDEX] = is_index ? "true" : "false";
        a->values[TAUT_DEPRESSION] = facts->is_depression ? "true" : "false";
    }
    a->shape = a->options->every_feature ? taut_tiles_row_shape(a->tiles) : (taut_row_shape){0};
    TAUT_TRY(taut_map_add_feature(layer->map, a->values, error));
    layer->map->features.items[layer->map->features.count - 1].multiple = a->shape.multiple;
    return TAUT_PUSH(layer->features, facts->feature) ? TAUT_OK : taut_out_of_memory(error);
}

// With `every_feature`, adds those of the layer before `end` that are still missing.
static taut_status catch_up(assembler *a, size_t layer, uint64_t end, taut_error *error) {
    taut_part_facts facts = {.layer = (uint16_t)layer,
                             .feature = a->excerpt->layers[layer].features.count};
    for (; a->options->every_feature && facts.feature < end; facts.feature++)
        TAUT_TRY(add_feature(a, &facts, error));
    return TAUT_OK;
}

// NULL if the feature has none, or when memory runs out.
static const double *pick_ordinates(assembler *a, size_t which, const uint32_t *indices,
                                    size_t count) {
    if (!a->shape.ordinates[which] || !TAUT_RESERVE(a->ordinates[which], count))
        return NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t at = (size_t)a->facts.offset + indices[i];
        uint64_t bits = UINT64_MAX; // Not a number.
        for (size_t byte = 8; at < a->shape.counts[which] && byte-- > 0;)
            bits = bits << 8 | a->shape.ordinates[which][8 * at + byte];
        memcpy(&a->ordinates[which].items[i], &bits, sizeof bits);
    }
    return a->ordinates[which].items;
}

static taut_status pin(const assembler *a, taut_point point, taut_error *error) {
    return taut_map_add_part(a->excerpt->control_points,
                             &(taut_part){TAUT_PART_POINT, 1, .points = &point}, error);
}

static taut_status add_part(assembler *a, const taut_runs *source, uint32_t first, uint32_t count,
                            taut_error *error) {
    if (!a->is_added) {
        TAUT_TRY(catch_up(a, a->facts.layer, a->facts.feature, error));
        TAUT_TRY(add_feature(a, &a->facts, error));
        a->is_added = true;
    }
    const uint32_t *const indices = source->indices.items + first;
    const taut_part part = {(taut_part_kind)a->facts.kind, count, source->points.items + first,
                            pick_ordinates(a, 0, indices, count),
                            pick_ordinates(a, 1, indices, count)};
    if ((a->shape.ordinates[0] && !part.z) || (a->shape.ordinates[1] && !part.m))
        return taut_out_of_memory(error);
    if (a->tiles->layers.items[a->facts.layer].about.role == TAUT_LAYER_CONTROL_POINTS)
        TAUT_TRY(pin(a, *part.points, error));
    if (part.kind != TAUT_PART_HOLE)
        a->shell = part.kind == TAUT_PART_SHELL ? a->facts.part + 1 : 0;
    return taut_map_add_part(a->excerpt->layers[a->facts.layer].map, &part, error);
}

// One bit for each side of the window that the point is beyond.
static uint32_t beyond(const taut_box *window, taut_point p) {
    return (uint32_t)(p.x < window->x0) | (uint32_t)(p.x > window->x1) << 1 |
           (uint32_t)(p.y < window->y0) << 2 | (uint32_t)(p.y > window->y1) << 3;
}

// The stretches whose segments may meet the window.
static taut_status add_line(assembler *a, const taut_run *run, taut_error *error) {
    const taut_runs *const whole = &a->merger.whole;
    const taut_box *const window = &a->options->window;
    uint32_t start = run->first, before = beyond(window, whole->points.items[start]);
    if (run->count == 1)
        return before ? TAUT_OK : add_part(a, whole, start, 1, error);
    for (uint32_t at = start + 1, end = start + run->count; at <= end; at++) {
        const uint32_t here = at < end ? beyond(window, whole->points.items[at]) : 0;
        if (at == end || before & here) {
            if (at - start > 1)
                TAUT_TRY(add_part(a, whole, start, at - start, error));
            start = at;
        }
        before = here;
    }
    return TAUT_OK;
}

// Drops the vertices whose loss cannot change the ring inside the window. Those that stay outside
// it are pinned, or a frame might pull what crosses out there into view.
static taut_status add_ring(assembler *a, taut_error *error) {
    const taut_runs *const whole = &a->merger.whole;
    const taut_box *const window = &a->options->window;
    const taut_point *const points = whole->points.items;
    const uint32_t count = (uint32_t)whole->points.count;
    const taut_box box = taut_box_of(points, count);
    if (taut_box_covers(*window, box))
        return add_part(a, whole, 0, count, error);
    if (!taut_box_overlaps(*window, box))
        return TAUT_OK;
    a->kept.runs.count = a->kept.points.count = a->kept.indices.count = 0;
    bool ok = taut_runs_start(&a->kept, &a->facts);
    for (uint32_t at = 0, last = 0; ok && at < count; at++) {
        const uint32_t here = beyond(window, points[at]);
        if (at + 1 < count && last & here & beyond(window, points[at + 1]))
            continue;
        last = here;
        ok = taut_runs_extend(&a->kept, points + at, whole->indices.items + at, 1);
        if (here)
            TAUT_TRY(pin(a, points[at], error));
    }
    return ok ? add_part(a, &a->kept, 0, (uint32_t)a->kept.points.count, error)
              : taut_out_of_memory(error);
}

// Whether the part can be seen at all, judging by its coarse runs.
static bool may_show(const assembler *a, const taut_run_place *places, size_t count) {
    const taut_part_facts *const facts = &places->run->facts;
    const size_t level_tier = a->excerpt->choice.summary.level_tier;
    if (facts->kind == TAUT_RUN_DETAIL ||
        (facts->kind == TAUT_PART_HOLE && a->shell != facts->part - facts->shell + 1))
        return false;
    if (a->tiles->layers.items[facts->layer].about.role == TAUT_LAYER_CONTOURS &&
        (places->tier <= level_tier ||
         a->tiles->levels.items[facts->level].number % a->tiles->tiers[level_tier].level_step))
        return false;
    taut_box box = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < count && places[i].tier == places->tier; i++)
        box = taut_box_join(box, taut_box_of(places[i].home->points.items + places[i].run->first,
                                             places[i].run->count));
    return taut_box_overlaps(
        taut_box_pad(box, taut_pyramid_tolerance(a->tiles->pyramid, places->tier)),
        a->options->window);
}

static taut_status take_up_feature(assembler *a, const taut_part_facts *facts, taut_error *error) {
    const bool is_same =
        a->is_known && facts->layer == a->facts.layer && facts->feature == a->facts.feature;
    const bool is_in_order = is_same                          ? true
                             : facts->layer == a->facts.layer ? facts->feature > a->facts.feature
                                                              : facts->layer > a->facts.layer;
    if ((a->is_known && !is_in_order) || (facts->kind == TAUT_PART_HOLE && !is_same))
        return taut_tiles_damaged(a->tiles, "the order of its features", error);
    a->facts = *facts;
    a->is_known = true;
    a->is_added &= is_same;
    if (!is_same)
        a->shell = 0;
    return is_same ? TAUT_OK
                   : taut_tiles_passes(a->tiles, facts->layer, facts->feature, &a->passes, error);
}

static taut_status add_runs(assembler *a, const taut_run_place *places, size_t count,
                            taut_error *error) {
    if (!may_show(a, places, count))
        return TAUT_OK;
    TAUT_TRY(take_up_feature(a, &places->run->facts, error));
    if (!a->passes)
        return TAUT_OK;
    if (!taut_merge_part(&a->merger, places, count))
        return taut_out_of_memory(error);
    const taut_runs *const whole = &a->merger.whole;
    // A small part that lies across blocks waits until all of those are undone.
    if (a->tiles->layers.items[a->facts.layer].about.role != TAUT_LAYER_CONTOURS &&
        (whole->runs.count > 1 || whole->indices.items[0] ||
         whole->indices.items[whole->indices.count - 1] != a->facts.last))
        return TAUT_OK;
    if (taut_part_is_ring((taut_part_kind)a->facts.kind))
        return add_ring(a, error);
    for (size_t i = 0; i < whole->runs.count; i++)
        TAUT_TRY(add_line(a, &whole->runs.items[i], error));
    return TAUT_OK;
}

static taut_status add_all(assembler *a, size_t only_layer, const taut_run_places *places,
                           taut_error *error) {
    for (size_t first = 0, end; first < places->count; first = end) {
        for (end = first + 1;
             end < places->count && places->items[end].part == places->items[first].part;)
            end++;
        if (only_layer == TAUT_EVERY_LAYER || only_layer == places->items[first].run->facts.layer)
            TAUT_TRY(add_runs(a, places->items + first, end - first, error));
    }
    for (size_t layer = 0; layer < a->excerpt->layer_count; layer++)
        if (only_layer == TAUT_EVERY_LAYER || only_layer == layer)
            TAUT_TRY(catch_up(a, layer, a->tiles->layers.items[layer].about.feature_count, error));
    return TAUT_OK;
}

// Where a tier shows only index contours, they would not stand out, so fewer of them are.
static int64_t index_step_of(const taut_tiles *tiles, size_t level_tier) {
    const int64_t step = tiles->tiers[level_tier].level_step;
    for (size_t i = 0; i < tiles->levels.count; i++)
        if (tiles->levels.items[i].number % step == 0 && !tiles->levels.items[i].is_index)
            return 0;
    return step > 1 ? INDEX_EVERY * step : 0;
}

taut_status taut_excerpt_features(taut_tiles *tiles, const taut_excerpt_options *options,
                                  size_t only_layer, const taut_run_places *places,
                                  taut_excerpt *excerpt, taut_error *error) {
    size_t fields = 0;
    for (size_t layer = 0; layer < excerpt->layer_count; layer++)
        fields += excerpt->layers[layer].map->fields.count;
    assembler a = {tiles, options, excerpt, .values = taut_allocate(fields, sizeof(const char *))};
    a.index_step = index_step_of(tiles, excerpt->choice.summary.level_tier);
    const taut_status status =
        a.values ? add_all(&a, only_layer, places, error) : taut_out_of_memory(error);
    taut_part_merger_free(&a.merger);
    taut_runs_free(&a.kept);
    TAUT_FREE((void *)a.values, a.ordinates[0].items, a.ordinates[1].items);
    return status;
}
