// Writes TopoJSON 1.0, with no quantisation: that rounds coordinates, which could make lines cross.
#include "base/cancel.h"
#include "base/text.h"
#include "io/json/arcs.h"
#include "io/json/members.h"
#include "io/shapes.h"
#include "taut/box.h"

// Shells run clockwise, or D3 would fill the rest of the globe.
static void put_path(const taut_json_writer *w, size_t feature, size_t index) {
    const taut_arcs *const arcs = w->context;
    const taut_part part = taut_map_part(w->map, feature, index);
    const bool reversed = taut_part_needs_reversing(&part, TAUT_CLOCKWISE);
    const uint32_t *const starts =
        arcs->use_starts.items + w->map->features.items[feature].first_part + index;
    for (uint32_t i = 0; i < starts[1] - starts[0]; i++)
        fprintf(w->file, "%c%d", i ? ',' : '[',
                reversed ? ~arcs->uses.items[starts[1] - 1 - i] : arcs->uses.items[starts[0] + i]);
    fputc(']', w->file);
}

static void put_objects(const taut_json_writer *w) {
    const taut_box box = w->map->bounds;
    if (!taut_box_is_empty(box))
        fprintf(w->file, "\"bbox\":[%s,%s,%s,%s],", taut_digits_of(box.x0).text,
                taut_digits_of(box.y0).text, taut_digits_of(box.x1).text,
                taut_digits_of(box.y1).text);
    fputs("\"objects\":{", w->file);
    taut_put_json_string(w->file, w->map->name);
    fputs(":{\"type\":\"GeometryCollection\",\"geometries\":[", w->file);
    for (size_t feature = 0;
         feature < w->map->features.count && !ferror(w->file) && !taut_is_cancelled(); feature++) {
        fputs(feature ? ",\n{" : "\n{", w->file);
        if (taut_map_part_count(w->map, feature))
            taut_json_put_geometry(w, feature);
        else
            fputs("\"type\":null", w->file);
        fputc(',', w->file);
        taut_json_put_properties(w, feature);
        fputc('}', w->file);
    }
    fputs("\n]}},", w->file);
}

static void put_arcs(const taut_json_writer *w, const taut_arcs *arcs) {
    fputs("\"arcs\":[", w->file);
    for (size_t arc = 0;
         arc + 1 < arcs->arc_starts.count && !ferror(w->file) && !taut_is_cancelled(); arc++) {
        const uint32_t *const starts = arcs->arc_starts.items + arc;
        fputs(arc ? ",\n" : "\n", w->file);
        for (uint32_t i = starts[0]; i < starts[1]; i++) {
            fputc(i > starts[0] ? ',' : '[', w->file);
            taut_json_put_map_point(w, arcs->points.items[i]);
        }
        fputc(']', w->file);
    }
    fputs("\n]}\n", w->file);
}

static taut_status add(void *state, const taut_writing *to, const taut_map *map,
                       taut_error *error) {
    (void)state;
    taut_arcs arcs;
    taut_json_writer w = {.path_key = "arcs", .put_path = put_path, .context = &arcs};
    const taut_status status = taut_arcs_build(map, &arcs, error);
    if (status == TAUT_OK) {
        taut_json_set_batch(&w, to, map);
        taut_json_begin(&w, to, "Topology");
        put_objects(&w);
        put_arcs(&w, &arcs);
    }
    taut_arcs_free(&arcs);
    return status;
}

static const taut_column_rules COLUMNS = {0};

// Arcs are shared between any features, so all must be at hand.
const taut_format_writer TAUT_TOPOJSON_WRITER = {
    .needs_whole_map = true, .columns = &COLUMNS, .add = add};
