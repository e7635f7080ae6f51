// Writes GeoJSON (RFC 7946). GDAL's writer rounds coordinates, which could make lines cross.
#include "base/cancel.h"
#include "io/json/members.h"
#include "io/shapes.h"

#include <math.h>

static void begin_feature(FILE *file, bool is_first) {
    fputs(is_first ? "\n{\"type\":\"Feature\"," : ",\n{\"type\":\"Feature\",", file);
}

static void put_path(const taut_json_writer *w, size_t feature, size_t index) {
    const taut_part part = taut_map_part(w->map, feature, index);
    const size_t first = (size_t)(part.points - w->map->points.items);
    const bool reversed = taut_part_needs_reversing(&part, TAUT_ANTICLOCKWISE);
    for (size_t i = 0; i < part.count; i++) {
        fputc(i ? ',' : '[', w->file);
        taut_json_put_map_point(w, (uint32_t)(first + (reversed ? part.count - 1 - i : i)));
    }
    fputc(']', w->file);
}

static taut_status start(void *state, const taut_writing *to, taut_error *error) {
    (void)error;
    *(taut_json_writer *)state =
        (taut_json_writer){.path_key = "coordinates", .put_path = put_path};
    taut_json_begin(state, to, "FeatureCollection");
    fputs("\"features\":[", to->file);
    return TAUT_OK;
}

static taut_status add(void *state, const taut_writing *to, const taut_map *batch,
                       taut_error *error) {
    (void)error;
    taut_json_set_batch(state, to, batch);
    for (size_t feature = 0;
         feature < batch->features.count && !ferror(to->file) && !taut_is_cancelled(); feature++) {
        begin_feature(to->file, !to->written && !feature);
        taut_json_put_properties(state, feature);
        if (taut_map_part_count(batch, feature)) {
            fputs(",\"geometry\":{", to->file);
            taut_json_put_geometry(state, feature);
            fputs("}}", to->file);
        } else {
            fputs(",\"geometry\":null}", to->file);
        }
    }
    return TAUT_OK;
}

static taut_status begin_line(void *state, const taut_writing *to, const char *const *values,
                              taut_error *error) {
    (void)error;
    begin_feature(to->file, !to->written);
    taut_json_put_values(state, values);
    fputs(",\"geometry\":{\"type\":\"LineString\",\"coordinates\":", to->file);
    return TAUT_OK;
}

static taut_status add_points(void *state, const taut_writing *to, const taut_point *points,
                              size_t count, taut_error *error) {
    (void)state, (void)error;
    char text[4096], *end = text;
    for (size_t i = 0; i < count; i++) {
        *end++ = i || to->line.points_added ? ',' : '[';
        end = taut_json_write_position(end, points[i], NAN);
        if (i + 1 == count || text + sizeof text - end <= TAUT_JSON_POSITION_ROOM) {
            fwrite(text, 1, (size_t)(end - text), to->file);
            end = text;
        }
    }
    return TAUT_OK;
}

static taut_status end_line(void *state, const taut_writing *to, taut_error *error) {
    (void)state, (void)error;
    taut_put_text(to->file, "]}}");
    return TAUT_OK;
}

static taut_status finish(void *state, const taut_writing *to, taut_error *error) {
    (void)state, (void)error;
    fputs("\n]}\n", to->file);
    return TAUT_OK;
}

static const taut_column_rules COLUMNS = {0};

const taut_format_writer TAUT_GEOJSON_WRITER = {sizeof(taut_json_writer),
                                                TAUT_STREAMING_MEMORY,
                                                .columns = &COLUMNS,
                                                .start = start,
                                                .add = add,
                                                .begin_line = begin_line,
                                                .add_points = add_points,
                                                .end_line = end_line,
                                                .finish = finish};
