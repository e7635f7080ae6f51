// A map's fields, and its features' values.
#include "map/map.h"
#include "taut/error.h"

#include <string.h>

taut_status taut_map_add_field(taut_map *map, const taut_field *field, taut_error *error) {
    if (map->features.count)
        return TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "add all fields before the first feature");
    if (map->fields.count == TAUT_MAX_FIELDS)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "more than %d fields; drop some",
                         TAUT_MAX_FIELDS);
    taut_field copy = *field;
    if (!TAUT_RESERVE(map->fields, 1) || !(copy.name = strdup(field->name)))
        return taut_out_of_memory(error);
    map->fields.items[map->fields.count++] = copy;
    return TAUT_OK;
}

static taut_status push_feature(taut_map *map, size_t values, bool multiple, taut_error *error) {
    const taut_feature feature = {(uint32_t)map->parts.count, 0, values, multiple};
    return TAUT_PUSH(map->features, feature) ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_map_add_feature(taut_map *map, const char *const *values, taut_error *error) {
    const size_t start = map->text.count;
    for (size_t field = 0; field < map->fields.count; field++) {
        const char *const value = values ? values[field] : NULL;
        const size_t size = value ? strlen(value) + 1 : 0;
        if (!TAUT_RESERVE(map->text, size + 1))
            return taut_out_of_memory(error);
        map->text.items[map->text.count++] = value ? 1 : 0;
        if (value)
            memcpy(map->text.items + map->text.count, value, size);
        map->text.count += size;
    }
    return push_feature(map, start, false, error);
}

static taut_status free_on_failure(taut_map **map, taut_status status) {
    if (status != TAUT_OK) {
        taut_map_free(*map);
        *map = NULL;
    }
    return status;
}

taut_status taut_map_create_like(const taut_map *model, taut_map **map, taut_error *error) {
    const taut_crs crs = {model->wkt, model->crs_name, model->degrees, model->metres_per_unit};
    TAUT_TRY(taut_map_create(model->name, map, error));
    taut_status status = taut_map_set_crs(*map, &crs, error);
    for (size_t field = 0; status == TAUT_OK && field < model->fields.count; field++)
        status = taut_map_add_field(*map, &model->fields.items[field], error);
    return free_on_failure(map, status);
}

static taut_status append_features(taut_map *map, const taut_map *source,
                                   taut_add_parts_fn *add_parts, void *context, taut_error *error) {
    const size_t start = map->text.count;
    if (!TAUT_RESERVE(map->text, source->text.count + 1))
        return taut_out_of_memory(error);
    if (source->text.count)
        memcpy(map->text.items + start, source->text.items, source->text.count);
    map->text.count += source->text.count;
    for (size_t feature = 0; feature < source->features.count; feature++) {
        const taut_feature *const original = &source->features.items[feature];
        TAUT_TRY(push_feature(map, start + original->values, original->multiple, error));
        TAUT_TRY(add_parts(context, source, feature, map, error));
    }
    return TAUT_OK;
}

taut_status taut_map_reshape(const taut_map *source, taut_add_parts_fn *add_parts, void *context,
                             taut_map **map, taut_error *error) {
    TAUT_TRY(taut_map_create_like(source, map, error));
    return free_on_failure(map, append_features(*map, source, add_parts, context, error));
}

static taut_status copy_parts(void *context, const taut_map *source, size_t feature, taut_map *map,
                              taut_error *error) {
    (void)context;
    for (size_t i = 0; i < taut_map_part_count(source, feature); i++) {
        const taut_part part = taut_map_part(source, feature, i);
        TAUT_TRY(taut_map_add_part(map, &part, error));
    }
    return TAUT_OK;
}

taut_status taut_map_append(taut_map *map, const taut_map *source, taut_error *error) {
    return append_features(map, source, copy_parts, NULL, error);
}

size_t taut_map_field_count(const taut_map *map) {
    return map->fields.count;
}

taut_field taut_map_field(const taut_map *map, size_t field) {
    return map->fields.items[field];
}

static const char *next_value(const taut_map *map, size_t *at) {
    if (!map->text.items[(*at)++])
        return NULL;
    const char *const value = map->text.items + *at;
    *at += strlen(value) + 1;
    return value;
}

const char *taut_map_value(const taut_map *map, size_t feature, size_t field) {
    size_t at = map->features.items[feature].values;
    for (size_t skipped = 0; skipped < field; skipped++)
        next_value(map, &at);
    return next_value(map, &at);
}

void taut_map_values(const taut_map *map, size_t feature, const char **values) {
    size_t at = map->features.items[feature].values;
    for (size_t field = 0; field < map->fields.count; field++)
        values[field] = next_value(map, &at);
}

void taut_map_drop_last_field(taut_map *map) {
    free((char *)map->fields.items[--map->fields.count].name);
    map->text.count = 0;
    for (size_t feature = 0; feature < map->features.count; feature++) {
        const size_t start = map->features.items[feature].values;
        size_t end = start;
        for (size_t field = 0; field < map->fields.count; field++)
            next_value(map, &end);
        memmove(map->text.items + map->text.count, map->text.items + start, end - start);
        map->features.items[feature].values = map->text.count;
        map->text.count += end - start;
    }
}

void taut_map_shorten_values(taut_map *map, size_t field, size_t length) {
    char *const text = map->text.items;
    size_t to = 0;
    for (size_t feature = 0; feature < map->features.count; feature++) {
        size_t from = map->features.items[feature].values;
        map->features.items[feature].values = to;
        for (size_t i = 0; i < map->fields.count; i++) {
            const char *const value = next_value(map, &from);
            text[to++] = value ? 1 : 0;
            if (!value)
                continue;
            const size_t size = i == field ? strnlen(value, length) : strlen(value);
            memmove(text + to, value, size);
            text[to + size] = '\0';
            to += size + 1;
        }
    }
    map->text.count = to;
}
