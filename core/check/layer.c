// The faults as a map. All are points, since a shapefile holds one kind of geometry.
#include "check/checker.h"

#include "base/text.h"
#include "taut/error.h"

static const taut_field FIELDS[] = {{.name = "kind", .type = TAUT_FIELD_TEXT},
                                    {.name = "new", .type = TAUT_FIELD_BOOLEAN},
                                    {.name = "size", .type = TAUT_FIELD_REAL},
                                    {.name = "feature", .type = TAUT_FIELD_INTEGER},
                                    {.name = "other", .type = TAUT_FIELD_INTEGER}};

static const char *feature_text(size_t feature, taut_digits *digits) {
    snprintf(digits->text, sizeof digits->text, "%zu", feature + 1);
    return feature == TAUT_NO_FEATURE ? NULL : digits->text;
}

static taut_status add_fault(taut_map *map, const taut_fault *fault, taut_error *error) {
    const taut_digits size = taut_digits_of(fault->size);
    taut_digits feature, other;
    const char *const values[TAUT_COUNT_OF(FIELDS)] = {
        taut_fault_name(fault->kind), fault->is_new ? "true" : "false", size.text,
        feature_text(fault->feature, &feature), feature_text(fault->other_feature, &other)};
    TAUT_TRY(taut_map_add_feature(map, values, error));
    return taut_map_add_part(map, &(taut_part){TAUT_PART_POINT, 1, &fault->at, NULL, NULL}, error);
}

static taut_status fill_layer(const taut_check *check, taut_map *map, taut_error *error) {
    const taut_map *const source = check->original;
    const taut_crs crs = {source->wkt, source->crs_name, source->degrees, source->metres_per_unit};
    TAUT_TRY(taut_map_set_crs(map, &crs, error));
    for (size_t i = 0; i < TAUT_COUNT_OF(FIELDS); i++)
        TAUT_TRY(taut_map_add_field(map, &FIELDS[i], error));
    for (size_t i = 0; i < check->faults.count; i++)
        TAUT_TRY(add_fault(map, &check->faults.items[i], error));
    return TAUT_OK;
}

taut_status taut_check_export(const taut_check *check, taut_map **map, taut_error *error) {
    TAUT_TRY(taut_map_create("faults", map, error));
    const taut_status status = fill_layer(check, *map, error);
    if (status != TAUT_OK) {
        taut_map_free(*map);
        *map = NULL;
    }
    return status;
}
