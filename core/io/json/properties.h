// The properties and ids of JSON features, as a map's table.
//
// The fields are known only after the last feature. Until then, each row in the map's text lists
// just the values that its feature has. Settling lays the rows out as any map has them.
#ifndef TAUT_IO_JSON_PROPERTIES_H
#define TAUT_IO_JSON_PROPERTIES_H

#include "io/json/schema.h"

// All zeros is empty.
typedef struct {
    taut_json_schema schema; // Its first field is for the features' ids.
    taut_bytes members, id;  // Of the current feature: names and stored values in turn, and its id.
    taut_bytes sparse, dense; // Room for a row in each form.
    const uint8_t **cells;    // Room for a stored value for each column, once settled.
    bool has_own_ids;         // That do not just count the features from 0.
    bool has_unlisted_ids;    // That the property "id" does not repeat.
    bool has_id_property, ids_come_first;
} taut_json_properties;

// Keeps the scanner's current member as a property of the current feature.
void taut_json_properties_add(taut_json_properties *p, taut_json_scanner *s);

// Gives the current properties and id to the map's last feature, which is the file's `number`th.
taut_status taut_json_properties_end_row(taut_json_properties *p, uint64_t number, taut_map *map,
                                         taut_error *error);

// Gives the map its fields. Rows that end later are laid out at once.
taut_status taut_json_properties_settle(taut_json_properties *p, taut_map *map, taut_error *error);

void taut_json_properties_free(taut_json_properties *p);

#endif
