#include "io/json/schema.h"

#include "base/fingerprint.h"
#include "io/dates.h"
#include "taut/error.h"

enum { SLOT_COUNT = 2 * TAUT_MAX_FIELDS };

taut_status taut_json_schema_add(taut_json_schema *schema, const char *name, taut_error *error) {
    if (schema->fields.count > TAUT_MAX_FIELDS)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "more than %d fields; drop some",
                         TAUT_MAX_FIELDS);
    char *const copy = strdup(name);
    if (copy && TAUT_PUSH(schema->fields, (taut_json_field){copy, .column = TAUT_NONE}))
        return TAUT_OK;
    free(copy);
    return taut_out_of_memory(error);
}

taut_status taut_json_schema_find(taut_json_schema *schema, const char *name, uint32_t *field,
                                  taut_error *error) {
    if (!schema->slots && !(schema->slots = taut_allocate(SLOT_COUNT, sizeof *schema->slots)))
        return taut_out_of_memory(error);
    size_t slot = taut_fingerprint(0, name, strlen(name)) % SLOT_COUNT;
    while (schema->slots[slot] &&
           strcmp(schema->fields.items[schema->slots[slot] - 1].name, name) != 0)
        slot = (slot + 1) % SLOT_COUNT;
    if (!schema->slots[slot]) {
        TAUT_TRY(taut_json_schema_add(schema, name, error));
        schema->slots[slot] = (uint16_t)schema->fields.count;
    }
    *field = schema->slots[slot] - 1U;
    return TAUT_OK;
}

void taut_json_field_note(taut_json_field *field, const uint8_t *stored) {
    const char *const text = (const char *)stored + 1;
    field->type = taut_value_type_widen(field->type, *stored);
    if (*stored == TAUT_VALUE_NULL || field->has_other)
        return;
    if (taut_is_date(text))
        field->has_date = true;
    else if (taut_is_datetime(text, SIZE_MAX))
        field->has_datetime = true;
    else
        field->has_other = true;
}

static bool has(const taut_indices *fields, uint32_t field) {
    for (size_t i = 0; i < fields->count; i++)
        if (fields->items[i] == field)
            return true;
    return false;
}

// Visits each field at most once.
static bool leads_to(taut_json_schema *schema, uint32_t from, uint32_t to) {
    taut_json_field *const field = &schema->fields.items[from];
    if (from == to || field->visit == schema->visit)
        return from == to;
    field->visit = schema->visit;
    for (size_t i = 0; i < field->after.count; i++)
        if (leads_to(schema, field->after.items[i], to))
            return true;
    return false;
}

bool taut_json_schema_link(taut_json_schema *schema, uint32_t field, uint32_t next) {
    taut_json_field *const fields = schema->fields.items;
    if (has(&fields[field].after, next) || has(&fields[field].refused, next))
        return true;
    schema->visit++;
    if (leads_to(schema, next, field))
        return TAUT_PUSH(fields[field].refused, next);
    fields[next].before_count++;
    return TAUT_PUSH(fields[field].after, next);
}

taut_status taut_json_field_place(taut_json_field *field, taut_map *map, taut_error *error) {
    static const taut_field_type types[] = {[TAUT_VALUE_BOOLEAN] = TAUT_FIELD_BOOLEAN,
                                            [TAUT_VALUE_INTEGER] = TAUT_FIELD_INTEGER,
                                            [TAUT_VALUE_REAL] = TAUT_FIELD_REAL,
                                            [TAUT_VALUE_LIST] = TAUT_FIELD_JSON,
                                            [TAUT_VALUE_JSON] = TAUT_FIELD_JSON};
    taut_field placed = {field->name, types[field->type],
                         .width = field->type == TAUT_VALUE_BOOLEAN};
    if (!field->has_other && field->has_date != field->has_datetime)
        placed.type = field->has_date ? TAUT_FIELD_DATE : TAUT_FIELD_DATETIME;
    field->column = (uint32_t)map->fields.count;
    return taut_map_add_field(map, &placed, error);
}

// Kahn's topological sort. The links make no cycle, so some field is ready until all are placed.
taut_status taut_json_schema_place(taut_json_schema *schema, uint32_t first, taut_map *map,
                                   taut_error *error) {
    taut_json_field *const fields = schema->fields.items;
    for (;;) {
        taut_json_field *ready = NULL;
        for (size_t i = first; i < schema->fields.count; i++)
            if (fields[i].column == TAUT_NONE && !fields[i].before_count &&
                (!ready || strcmp(fields[i].name, ready->name) < 0))
                ready = &fields[i];
        if (!ready)
            return TAUT_OK;
        TAUT_TRY(taut_json_field_place(ready, map, error));
        for (size_t i = 0; i < ready->after.count; i++)
            fields[ready->after.items[i]].before_count--;
    }
}

void taut_json_schema_free(taut_json_schema *schema) {
    for (size_t i = 0; i < schema->fields.count; i++) {
        const taut_json_field *const field = &schema->fields.items[i];
        TAUT_FREE(field->name, field->after.items, field->refused.items);
    }
    free(schema->fields.items);
    free(schema->slots);
}
