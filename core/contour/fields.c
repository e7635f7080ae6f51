#include "contour/fields.h"

#include "taut/error.h"

#include <string.h>

enum { ID_WIDTH = 12, MOST_DECIMALS = 30 };

// Wide enough for every level, as a shapefile must know beforehand.
static taut_field elevation_field(const taut_contour_fields *fields) {
    double longest = 0, decimals = 1;
    for (uint32_t level = 0; level < fields->plan->levels.count; level++) {
        const char *const text = fields->elevations[level].text;
        const char *const dot = strchr(text, '.'), *const exponent = strchr(text, 'e');
        longest = taut_max(longest, (double)strlen(text));
        decimals = taut_max(decimals, (dot ? (double)strspn(dot + 1, "0123456789") : 0) -
                                          (exponent ? (double)strtol(exponent + 1, NULL, 10) : 0));
    }
    decimals = taut_min(decimals, MOST_DECIMALS);
    return (taut_field){"elevation", TAUT_FIELD_REAL, (int32_t)(longest + decimals + 1),
                        (int32_t)decimals};
}

taut_status taut_contour_fields_make(const taut_contour_plan *plan, taut_contour_fields *fields,
                                     taut_error *error) {
    *fields =
        (taut_contour_fields){plan, NULL, taut_allocate(plan->levels.count, sizeof(taut_digits))};
    if (!fields->elevations)
        return taut_out_of_memory(error);
    for (uint32_t level = 0; level < plan->levels.count; level++)
        fields->elevations[level] = taut_digits_of(plan->levels.heights[level]);
    const taut_field all[] = {[TAUT_ELEVATION] = elevation_field(fields),
                              [TAUT_ID] = {"id", TAUT_FIELD_INTEGER, ID_WIDTH, 0},
                              [TAUT_PARENT] = {"parent", TAUT_FIELD_INTEGER, ID_WIDTH, 0},
                              [TAUT_INDEX] = {"index", TAUT_FIELD_BOOLEAN, 1, 0},
                              [TAUT_DEPRESSION] = {"depression", TAUT_FIELD_BOOLEAN, 1, 0}};
    TAUT_TRY(taut_map_reshape(plan->terrain->label, NULL, NULL, &fields->model, error));
    fields->model->bounds = plan->terrain->label->bounds;
    for (size_t i = 0; i < TAUT_COUNT_OF(all); i++)
        TAUT_TRY(taut_map_add_field(fields->model, &all[i], error));
    return TAUT_OK;
}

void taut_contour_fields_free(taut_contour_fields *fields) {
    taut_map_free(fields->model);
    taut_free(fields->elevations);
}

uint32_t taut_level_named(const taut_contour_plan *plan, const char *elevation) {
    double height = 0;
    taut_parse_number(elevation, &height);
    return taut_levels_search(&plan->levels, (float)height) - 1;
}

// NULL for 0.
static const char *text_of_id(uint64_t id, taut_digits *room) {
    char *start = room->text + sizeof room->text - 1;
    for (*start = '\0'; id; id /= 10)
        *--start = (char)('0' + id % 10);
    return *start ? start : NULL;
}

taut_status taut_begin_contour(const taut_contour_fields *fields, const taut_line_sink *sink,
                               uint32_t level, const taut_nesting *nesting, uint64_t point_count,
                               taut_error *error) {
    const taut_contour_plan *const plan = fields->plan;
    taut_digits id, parent;
    const char *const values[] = {
        [TAUT_ELEVATION] = fields->elevations[level].text,
        [TAUT_ID] = text_of_id(nesting->id, &id),
        [TAUT_PARENT] = text_of_id(nesting->parent, &parent),
        [TAUT_INDEX] = taut_is_index_level(plan, level) ? "true" : "false",
        [TAUT_DEPRESSION] = nesting->is_ring && !nesting->is_hill ? "true" : "false"};
    return sink->begin(sink->context, values, point_count, error);
}
