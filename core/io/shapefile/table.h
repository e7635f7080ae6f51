// A shapefile's attributes: the .dbf, turned into UTF-8 text.
#ifndef TAUT_IO_SHAPEFILE_TABLE_H
#define TAUT_IO_SHAPEFILE_TABLE_H

#include "io/shapefile/code_page.h"
#include "map/map.h"
#include "taut/error.h"

#include <shapefil.h>

typedef struct {
    DBFHandle dbf; // NULL if there is no table.
    size_t row_count;
    taut_code_page code_page;
    char *cells; // Room for one row's values.
    const char **values;
    char **recoded; // Those of `values` that needed memory of their own.
} taut_table;

// Opens the table beside the .shp at `path`, and gives the map its fields. Close it either way.
taut_status taut_table_open(taut_table *table, const char *path, taut_map *map, taut_error *error);
void taut_table_close(taut_table *table);

// Starts the map's next feature with the row's values, unless the row is flagged as deleted.
taut_status taut_table_add_row(taut_table *table, size_t row, taut_map *map, bool *deleted,
                               taut_error *error);

#endif
