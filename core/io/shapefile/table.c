// Values are cut from the raw record, since shapelib would parse numbers by locale and round them.
#include "io/shapefile/table.h"

#include "io/shapefile/side_files.h"
#include "taut/error.h"

#include <string.h>

enum { CELL_SPARE = 8 }; // For the end of the string, a date's dashes, or "false".

static taut_field_type type_of(char code, taut_field field) {
    if (code == 'N' || code == 'F')
        return field.decimals || field.width > 19 ? TAUT_FIELD_REAL : TAUT_FIELD_INTEGER;
    if (code == 'D')
        return TAUT_FIELD_DATE;
    return code == 'L' ? TAUT_FIELD_BOOLEAN : TAUT_FIELD_TEXT;
}

static taut_status add_fields(taut_table *table, taut_map *map, taut_error *error) {
    size_t room = 0;
    for (int i = 0; i < DBFGetFieldCount(table->dbf); i++) {
        char name[16] = "";
        taut_field field = {.name = name};
        DBFGetFieldInfo(table->dbf, i, name, &field.width, &field.decimals);
        field.type = type_of(DBFGetNativeFieldType(table->dbf, i), field);
        char *recoded;
        TAUT_TRY(taut_code_page_recode(&table->code_page, name, &recoded, error));
        field.name = recoded ? recoded : name;
        const taut_status status = taut_map_add_field(map, &field, error);
        free(recoded);
        TAUT_TRY(status);
        room += (size_t)field.width + CELL_SPARE;
    }
    table->cells = taut_allocate(room, 1);
    table->values = taut_allocate(map->fields.count, sizeof *table->values);
    table->recoded = taut_allocate(map->fields.count, sizeof *table->recoded);
    return table->cells && table->values && table->recoded ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_table_open(taut_table *table, const char *path, taut_map *map, taut_error *error) {
    *table = (taut_table){0};
    FILE *const file = taut_open_side_file(path, ".dbf");
    if (!file)
        return taut_check_absent(".dbf", error);
    fclose(file);
    SAHooks hooks = taut_shapefile_hooks();
    table->dbf = DBFOpenLL(path, "rb", &hooks);
    if (!table->dbf || DBFGetRecordCount(table->dbf) < 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the header of its .dbf is damaged or cut off; copy or export it again");
    table->row_count = (size_t)DBFGetRecordCount(table->dbf);
    table->code_page =
        taut_code_page_of(DBFGetCodePage(table->dbf), (uint32_t)table->dbf->iLanguageDriver);
    return add_fields(table, map, error);
}

void taut_table_close(taut_table *table) {
    if (table->dbf)
        DBFClose(table->dbf);
    free(table->cells);
    free((void *)table->values);
    free((void *)table->recoded);
}

// Copies a cell without its padding and in the form that taut_field_type gives. NULL if it is
// empty.
static const char *tidy_cell(const char *raw, taut_field field, char *cell) {
    size_t length = strnlen(raw, (size_t)field.width);
    while (length && raw[length - 1] == ' ')
        length--;
    for (; length && field.type != TAUT_FIELD_TEXT && *raw == ' '; length--)
        raw++;
    memcpy(cell, raw, length);
    cell[length] = '\0';
    if (!length || (field.type != TAUT_FIELD_TEXT && (*cell == '*' || *cell == '?')))
        return NULL;
    if (field.type == TAUT_FIELD_BOOLEAN)
        return strchr("TtYy1", *cell) ? "true" : "false";
    if (field.type == TAUT_FIELD_DATE && strspn(cell, "0") == length)
        return NULL;
    if (field.type == TAUT_FIELD_DATE && length == 8)
        snprintf(cell, length + CELL_SPARE, "%.4s-%.2s-%.2s", raw, raw + 4, raw + 6);
    return cell;
}

taut_status taut_table_add_row(taut_table *table, size_t row, taut_map *map, bool *deleted,
                               taut_error *error) {
    *deleted = false;
    if (row >= table->row_count)
        return taut_map_add_feature(map, NULL, error);
    const char *raw = DBFReadTuple(table->dbf, (int)row);
    if (!raw)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "its .dbf is cut off here; copy or export it again");
    *deleted = *raw++ == '*';
    if (*deleted)
        return TAUT_OK;
    char *cell = table->cells;
    size_t recoded = 0;
    taut_status status = TAUT_OK;
    for (size_t i = 0; status == TAUT_OK && i < map->fields.count; i++) {
        const taut_field field = map->fields.items[i];
        char *own = NULL;
        table->values[i] = tidy_cell(raw, field, cell);
        if (table->values[i])
            status = taut_code_page_recode(&table->code_page, table->values[i], &own, error);
        if (own)
            table->values[i] = table->recoded[recoded++] = own;
        raw += field.width;
        cell += field.width + CELL_SPARE;
    }
    if (status == TAUT_OK)
        status = taut_map_add_feature(map, table->values, error);
    taut_free_all((void *const *)table->recoded, recoded);
    return status;
}
