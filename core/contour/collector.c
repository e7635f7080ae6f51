#include "contour/collector.h"

#include "taut/error.h"

#include <string.h>

static taut_status open_map(void *context, const taut_contour_fields *fields, size_t memory,
                            taut_error *error) {
    (void)memory;
    return taut_map_reshape(fields->model, NULL, NULL, &((taut_collector *)context)->map, error);
}

static taut_status begin_line(void *context, const char *const *values, uint64_t point_count,
                              taut_error *error) {
    taut_collector *const c = context;
    c->expected = point_count;
    c->line.count = 0;
    return TAUT_RESERVE(c->line, point_count) ? taut_map_add_feature(c->map, values, error)
                                              : taut_out_of_memory(error);
}

static taut_status add_points(void *context, const taut_point *points, size_t count,
                              taut_error *error) {
    taut_collector *const c = context;
    memcpy(c->line.items + c->line.count, points, count * sizeof *points);
    c->line.count += count;
    const taut_part part = {TAUT_PART_LINE, c->line.count, .points = c->line.items};
    return c->line.count == c->expected ? taut_map_add_part(c->map, &part, error) : TAUT_OK;
}

static taut_status close_map(void *context, taut_status status, taut_error *error) {
    (void)error;
    taut_collector *const c = context;
    taut_free(c->line.items);
    if (status != TAUT_OK) {
        taut_map_free(c->map);
        c->map = NULL;
    }
    return status;
}

taut_line_sink taut_collect_lines(taut_collector *collector) {
    return (taut_line_sink){open_map, begin_line, add_points, close_map, .context = collector};
}
