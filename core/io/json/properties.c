#include "io/json/properties.h"

#include "taut/error.h"

// A sparse row has for each value the number of its field, in two bytes, and the stored value.
enum { ID_FIELD = 0, END_OF_ROW = UINT16_MAX };

static size_t size_of(const uint8_t *stored) {
    return strlen((const char *)stored + 1) + 2;
}

void taut_json_properties_add(taut_json_properties *p, taut_json_scanner *s) {
    taut_bytes_add(&p->members, s->key, strlen(s->key) + 1);
    taut_json_store_value(s, &p->members);
}

static void add_cell(taut_json_properties *p, uint32_t field, const uint8_t *stored) {
    if (!p->cells)
        taut_json_field_note(&p->schema.fields.items[field], stored);
    taut_bytes_add_integer(&p->sparse, field, 2);
    taut_bytes_add(&p->sparse, stored, size_of(stored));
}

// `listed` is the feature's property "id", if it has one.
static taut_status add_id(taut_json_properties *p, uint64_t number, const uint8_t *listed,
                          uint32_t first_field, taut_error *error) {
    const uint8_t *const id = p->id.items;
    const char *const text = (const char *)id + 1;
    const bool is_count = *id == TAUT_VALUE_INTEGER && *text != '-';
    // Names and codes go before the properties, and row numbers after them.
    if (p->schema.fields.items[ID_FIELD].type == TAUT_VALUE_NULL)
        p->ids_come_first = !is_count && !p->has_id_property;
    p->has_own_ids |= !is_count || strtoull(text, NULL, 10) != number;
    p->has_unlisted_ids |= !listed || strcmp((const char *)listed + 1, text) != 0;
    add_cell(p, ID_FIELD, id);
    return !p->ids_come_first || first_field == TAUT_NONE ||
                   taut_json_schema_link(&p->schema, ID_FIELD, first_field)
               ? TAUT_OK
               : taut_out_of_memory(error);
}

static taut_status make_sparse_row(taut_json_properties *p, uint64_t number, taut_error *error) {
    const uint8_t *listed_id = NULL;
    uint32_t first = TAUT_NONE, last = TAUT_NONE;
    p->sparse.count = 0;
    for (size_t at = 0; at < p->members.count;) {
        const char *const name = (const char *)p->members.items + at;
        const uint8_t *const stored = p->members.items + at + strlen(name) + 1;
        uint32_t field;
        TAUT_TRY(taut_json_schema_find(&p->schema, name, &field, error));
        if (last != TAUT_NONE && !taut_json_schema_link(&p->schema, last, field))
            return taut_out_of_memory(error);
        add_cell(p, field, stored);
        listed_id = strcmp(name, "id") ? listed_id : stored;
        first = first == TAUT_NONE ? field : first;
        last = field;
        at = (size_t)(stored - p->members.items) + size_of(stored);
    }
    p->has_id_property |= listed_id != NULL;
    if (p->id.count && *p->id.items != TAUT_VALUE_NULL)
        TAUT_TRY(add_id(p, number, listed_id, first, error));
    taut_bytes_add_integer(&p->sparse, END_OF_ROW, 2);
    return p->sparse.failed ? taut_out_of_memory(error) : TAUT_OK;
}

static taut_status store_row(const taut_bytes *row, taut_feature *feature, taut_map *map,
                             taut_error *error) {
    if (row->failed || !TAUT_RESERVE(map->text, row->count))
        return taut_out_of_memory(error);
    feature->values = map->text.count;
    if (row->count)
        memcpy(map->text.items + map->text.count, row->items, row->count);
    map->text.count += row->count;
    return TAUT_OK;
}

// Of two values with one name, the later counts.
static taut_status lay_out(taut_json_properties *p, const uint8_t *sparse, taut_feature *feature,
                           taut_map *map, taut_error *error) {
    const taut_json_field *const fields = p->schema.fields.items;
    memset((void *)p->cells, 0, map->fields.count * sizeof *p->cells);
    for (uint32_t field; (field = sparse[0] | (uint32_t)sparse[1] << 8) != END_OF_ROW;
         sparse += 2 + size_of(sparse + 2))
        if (fields[field].column != TAUT_NONE)
            p->cells[fields[field].column] = sparse;
    p->dense.count = 0;
    for (size_t column = 0; column < map->fields.count; column++) {
        const uint8_t *const cell = p->cells[column];
        const bool has_value = cell && cell[2] != TAUT_VALUE_NULL;
        taut_bytes_add_integer(&p->dense, has_value, 1);
        if (has_value)
            taut_json_format_value(cell + 2, fields[cell[0] | cell[1] << 8].type, &p->dense);
    }
    return store_row(&p->dense, feature, map, error);
}

taut_status taut_json_properties_end_row(taut_json_properties *p, uint64_t number, taut_map *map,
                                         taut_error *error) {
    taut_feature *const feature = &map->features.items[map->features.count - 1];
    if (p->members.failed || p->id.failed)
        return taut_out_of_memory(error);
    if (!p->schema.fields.count)
        TAUT_TRY(taut_json_schema_add(&p->schema, "id", error));
    TAUT_TRY(make_sparse_row(p, number, error));
    map->text.count = feature->values;
    return p->cells ? lay_out(p, p->sparse.items, feature, map, error)
                    : store_row(&p->sparse, feature, map, error);
}

static taut_status add_fields(taut_json_properties *p, taut_map *map, taut_error *error) {
    if (!p->schema.fields.count)
        return TAUT_OK;
    taut_json_field *const ids = &p->schema.fields.items[ID_FIELD];
    if (p->has_id_property) {
        free(ids->name);
        if (!(ids->name = strdup("feature_id")))
            return taut_out_of_memory(error);
    }
    TAUT_TRY(taut_json_schema_place(&p->schema, p->ids_come_first ? ID_FIELD : ID_FIELD + 1, map,
                                    error));
    return !p->ids_come_first && p->has_own_ids && p->has_unlisted_ids
               ? taut_json_field_place(ids, map, error)
               : TAUT_OK;
}

taut_status taut_json_properties_settle(taut_json_properties *p, taut_map *map, taut_error *error) {
    if (p->members.failed || p->id.failed)
        return taut_out_of_memory(error);
    const size_t count = map->features.count;
    map->features.count = 0; // A map takes fields only before its features.
    taut_status status = add_fields(p, map, error);
    map->features.count = count;
    TAUT_TRY(status);
    if (!(p->cells = taut_allocate(map->fields.count, sizeof *p->cells)))
        return taut_out_of_memory(error);
    uint8_t *const rows = (uint8_t *)map->text.items;
    memset(&map->text, 0, sizeof map->text);
    for (size_t i = 0; status == TAUT_OK && i < count; i++)
        status =
            lay_out(p, rows + map->features.items[i].values, &map->features.items[i], map, error);
    free(rows);
    return status;
}

void taut_json_properties_free(taut_json_properties *p) {
    TAUT_FREE(p->members.items, p->id.items, p->sparse.items, p->dense.items, (void *)p->cells);
    taut_json_schema_free(&p->schema);
}
