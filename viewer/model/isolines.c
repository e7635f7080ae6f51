#include "model/isolines.h"

#include "taut/measure.h"
#include "taut/text.h"

#include <string.h>

enum { RUN_SEGMENTS = 32 };

typedef struct {
    bool are_contours, has_depression;
    size_t elevation, index, depression;
    double length;
} layer_fields;

static bool has_field(const taut_map *map, const char *name, size_t *field) {
    return taut_map_find_field(map, name, strlen(name), field);
}

// Formats with no booleans have 1 or T.
static bool is_true(const char *value) {
    return value && *value && (strchr("tT", *value) || strcmp(value, "1") == 0);
}

static isoline describe_chain(const taut_inputs *in, const layer_fields *layers,
                              taut_chain_id chain) {
    const taut_owners owners = taut_topology_chain_owners(in->topology, chain);
    const taut_owner owner = owners.items[owners.count - 1];
    const layer_fields *const fields = &layers[owner.layer];
    const taut_map *const map = in->maps[owner.layer];
    const char *const height = fields->are_contours && !owner.is_ring
                                   ? taut_map_value(map, owner.feature, fields->elevation)
                                   : NULL;
    isoline line = {.layer = owner.layer, .feature = owner.feature};
    if (!height || !taut_parse_number(height, &line.elevation))
        return (isoline){0};
    line.kind = is_true(taut_map_value(map, owner.feature, fields->index)) ? INDEX_CONTOUR
                                                                           : INTERMEDIATE_CONTOUR;
    const taut_points points = taut_topology_chain(in->topology, chain);
    if (fields->has_depression && is_true(taut_map_value(map, owner.feature, fields->depression)) &&
        taut_point_equal(points.items[0], points.items[points.count - 1]))
        line.depression_side = taut_ring_area(points.items, points.count) > 0 ? 1 : -1;
    return line;
}

// Adds the chain's length to `total`.
static bool measure_chain(isolines *lines, taut_chain_id chain, double *total) {
    const taut_points points = taut_topology_chain(lines->topology, chain);
    if (!TAUT_RESERVE(lines->along, points.count))
        return false;
    lines->chains[chain].first = lines->along.count;
    double length = 0;
    for (size_t i = 0; i < points.count; i++) {
        const taut_point a = points.items[i ? i - 1 : 0], b = points.items[i];
        length += sqrt((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y));
        lines->along.items[lines->along.count++] = (float)length;
    }
    *total += length;
    for (uint32_t first = 0, last; first + 1 < points.count; first = last) {
        last = (uint32_t)taut_min(first + RUN_SEGMENTS, (double)points.count - 1);
        const taut_box box = taut_box_of(points.items + first, last - first + 1);
        if (!TAUT_PUSH(lines->runs, (isoline_run){box, chain, first, last}))
            return false;
    }
    return true;
}

static bool measure(const taut_inputs *in, layer_fields *layers, isolines *found) {
    const size_t count = taut_topology_chain_count(in->topology);
    found->chains = taut_allocate(count, sizeof *found->chains);
    found->spacing = taut_allocate(in->map_count, sizeof *found->spacing);
    bool ok = found->chains && found->spacing;
    for (taut_chain_id chain = 0; ok && chain < count; chain++) {
        const isoline line = found->chains[chain] = describe_chain(in, layers, chain);
        ok = line.kind == NOT_A_CONTOUR || measure_chain(found, chain, &layers[line.layer].length);
    }
    for (size_t layer = 0; ok && layer < in->map_count; layer++) {
        const taut_box box = taut_map_bounds(in->maps[layer]);
        const double side = taut_box_longer_side(box), length = layers[layer].length;
        // A single straight line has a box of no area, and so no spacing.
        const double area = taut_max((box.x1 - box.x0) * (box.y1 - box.y0), side * side / 16);
        found->spacing[layer] = length > 0 ? area / length : 0;
    }
    return ok &&
           taut_index_build(&found->index, taut_box_items(found->runs.items, sizeof(isoline_run)),
                            (uint32_t)found->runs.count, 1);
}

bool isolines_find(const taut_inputs *in, isolines *found) {
    *found = (isolines){.topology = in->topology};
    layer_fields *const layers = taut_allocate(in->map_count, sizeof *layers);
    bool any = false;
    for (size_t layer = 0; layers && layer < in->map_count; layer++) {
        layer_fields *const fields = &layers[layer];
        fields->are_contours = has_field(in->maps[layer], "elevation", &fields->elevation) &&
                               has_field(in->maps[layer], "index", &fields->index);
        fields->has_depression = has_field(in->maps[layer], "depression", &fields->depression);
        any |= fields->are_contours;
    }
    const bool ok = layers && (!any || measure(in, layers, found));
    free(layers);
    return ok;
}

void isolines_free(isolines *lines) {
    TAUT_FREE(lines->chains, lines->spacing, lines->along.items, lines->runs.items);
    taut_index_free(&lines->index);
}

taut_point isoline_point(const isolines *lines, taut_chain_id chain, double along) {
    const taut_points points = taut_topology_chain(lines->topology, chain);
    const float *const lengths = lines->along.items + lines->chains[chain].first;
    size_t low = 0, high = points.count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(lengths[middle] <= along ? &low : &high) = middle;
    }
    const double span = (double)lengths[high] - lengths[low],
                 share = span > 0 ? taut_clamp((along - lengths[low]) / span, 0, 1) : 0;
    const taut_point a = points.items[low], b = points.items[high];
    return (taut_point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}
