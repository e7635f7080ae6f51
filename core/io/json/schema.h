// The fields of a JSON map, worked out from its features, any of which may name only some of them.
// They are put in an order that agrees with each feature's where one exists, and otherwise by name.
#ifndef TAUT_IO_JSON_SCHEMA_H
#define TAUT_IO_JSON_SCHEMA_H

#include "io/json/value.h"
#include "map/map.h"

typedef struct {
    char *name;
    taut_value_type type;
    bool has_date, has_datetime, has_other; // Among its values.
    taut_indices after,
        refused; // Fields that have come straight after it, with and without effect.
    uint32_t before_count, visit;
    uint32_t column; // Its number in the map, or TAUT_NONE.
} taut_json_field;

// All zeros is empty.
typedef struct {
    TAUT_ARRAY(taut_json_field) fields;
    uint16_t *slots; // A hash table of fields' numbers plus one.
    uint32_t visit;
} taut_json_schema;

// Adds a field that taut_json_schema_find will not find.
taut_status taut_json_schema_add(taut_json_schema *schema, const char *name, taut_error *error);

// Gives the number of the field, which is added if it is new.
taut_status taut_json_schema_find(taut_json_schema *schema, const char *name, uint32_t *field,
                                  taut_error *error);

// Widens the field's type to suit a stored value.
void taut_json_field_note(taut_json_field *field, const uint8_t *stored);

// Notes that `next` came straight after `field`, unless earlier features say otherwise. False when
// memory runs out.
bool taut_json_schema_link(taut_json_schema *schema, uint32_t field, uint32_t next);

// Adds the field to a map that has no features.
taut_status taut_json_field_place(taut_json_field *field, taut_map *map, taut_error *error);

// Likewise all the fields from number `first` on, in order. Those before it must have no links.
taut_status taut_json_schema_place(taut_json_schema *schema, uint32_t first, taut_map *map,
                                   taut_error *error);

void taut_json_schema_free(taut_json_schema *schema);

#endif
