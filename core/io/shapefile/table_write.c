// A .dbf's numbers are text, so each goes in digit for digit, in a column as wide as the widest.
#include "io/shapefile/table_write.h"

#include "base/text.h"
#include "io/shapefile/side_files.h"

#include <inttypes.h>

enum { WIDTH_LIMIT = 254, USUAL_FIELD_LIMIT = 255, DESCRIPTOR_SIZE = 32 };
enum { WIDEST_INTEGER = 19, NUMBER_WIDTH = 10, ROW_COUNT_AT = 4 };

// Many programs refuse a table with no columns.
static const taut_column NUMBERING = {.field = {"FID", TAUT_FIELD_INTEGER, NUMBER_WIDTH, 0}};

static char code_of(taut_field_type type) {
    switch (type) {
    case TAUT_FIELD_INTEGER:
    case TAUT_FIELD_REAL:
        return 'N';
    case TAUT_FIELD_BOOLEAN:
        return 'L';
    case TAUT_FIELD_DATE:
        return 'D';
    default:
        return 'C';
    }
}

static int32_t larger(int32_t a, int32_t b) {
    return a > b ? a : b;
}

// GDAL reads a wider integer as a real.
static void make_roomy(taut_field *field) {
    if (field->width)
        return;
    field->width = field->type == TAUT_FIELD_INTEGER ? WIDEST_INTEGER - 1 : WIDTH_LIMIT;
    if (field->type == TAUT_FIELD_REAL)
        *field = (taut_field){field->name, field->type, 24, field->decimals ? field->decimals : 15};
}

static void size_column(taut_column *column, const taut_output *output) {
    taut_field *const field = &column->field;
    if (column->longest > WIDTH_LIMIT) {
        field->type = TAUT_FIELD_TEXT;
        taut_output_warn(output,
                         "values of the field \"%s\" are cut to %d bytes, the most that a "
                         "shapefile holds; write .gpkg to keep them",
                         field->name, WIDTH_LIMIT);
    }
    const int32_t needed = column->longest < WIDTH_LIMIT ? (int32_t)column->longest : WIDTH_LIMIT;
    field->width = larger(larger(field->width, needed), 1);
    if (field->type == TAUT_FIELD_BOOLEAN || field->type == TAUT_FIELD_DATE)
        field->width = field->type == TAUT_FIELD_DATE ? 8 : 1;
    // Other programs print a number with the decimals that its column declares.
    field->decimals = larger(field->decimals, column->decimals);
    if (field->type != TAUT_FIELD_REAL)
        field->decimals = 0;
    else if (field->width <= WIDEST_INTEGER) // With no decimals it would be read as an integer.
        field->decimals = larger(field->decimals, 1);
    if (field->decimals)
        field->width = larger(field->width, field->decimals + 2);
    if (field->width > WIDTH_LIMIT)
        field->width = WIDTH_LIMIT;
}

static void add_descriptor(taut_bytes *bytes, const taut_field *field) {
    const size_t length = strlen(field->name);
    taut_bytes_add(bytes, field->name, length);
    taut_bytes_add(bytes, NULL, TAUT_DBF_NAME_LIMIT + 1 - length);
    taut_bytes_add_integer(bytes, (uint8_t)code_of(field->type), 5);
    taut_bytes_add_integer(bytes, (uint64_t)field->width, 1);
    taut_bytes_add_integer(bytes, (uint64_t)field->decimals, 1);
    taut_bytes_add(bytes, NULL, 14);
}

static taut_status put_header(taut_table_writer *table, taut_error *error) {
    const taut_column *const columns = table->columns->count ? table->columns->items : &NUMBERING;
    const size_t count = table->columns->count ? table->columns->count : 1;
    // dBASE III, last changed on 2000-01-01: a fixed day, so that every run gives the same bytes.
    static const uint8_t start[] = {3, 100, 1, 1};
    const size_t header_size = DESCRIPTOR_SIZE * (count + 1) + 1;
    size_t row_size = 1;
    for (size_t i = 0; i < count; i++)
        row_size += (size_t)columns[i].field.width;
    if (header_size > UINT16_MAX || row_size > UINT16_MAX)
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "%zu fields of %zu bytes together are too many for a shapefile; write "
                         ".fgb or .geojson",
                         count, row_size);
    table->row_size = row_size;
    taut_bytes *const bytes = &table->bytes;
    taut_bytes_add(bytes, start, sizeof start);
    taut_bytes_add(bytes, NULL, 4);
    taut_bytes_add_integer(bytes, header_size, 2);
    taut_bytes_add_integer(bytes, row_size, 2);
    taut_bytes_add(bytes, NULL, 20);
    for (size_t i = 0; i < count; i++)
        add_descriptor(bytes, &columns[i].field);
    taut_bytes_add(bytes, "\r", 1);
    return taut_put_bytes(table->stream.file, bytes, error);
}

taut_status taut_table_writer_open(taut_table_writer *table, const taut_writing *to,
                                   taut_error *error) {
    const taut_output *const output = &to->output;
    const taut_columns *const columns = table->columns = &to->columns;
    for (size_t i = 0; i < columns->count; i++) {
        if (!to->is_surveyed)
            make_roomy(&columns->items[i].field);
        size_column(&columns->items[i], output);
    }
    TAUT_TRY(taut_stream_adopt(&table->stream, taut_create_side_file(output->scratch_path, ".dbf"),
                               error));
    TAUT_TRY(put_header(table, error));
    if (columns->count > USUAL_FIELD_LIMIT)
        taut_output_warn(output, "some programs read only the first %d of these %zu fields",
                         USUAL_FIELD_LIMIT, columns->count);
    return TAUT_OK;
}

// The cell starts blank. False if the value would be cut with no warning given.
static bool fill_cell(char *cell, const taut_column *column, const char *value) {
    const char code = code_of(column->field.type);
    const size_t width = (size_t)column->field.width;
    if (code == 'L') {
        *cell = (char)(value ? *value - 'a' + 'A' : '?');
    } else if (!value && code != 'C') {
        memset(cell, code == 'N' ? '*' : '0', width);
    } else if (code == 'D') {
        for (size_t i = 0; i < width; i++)
            cell[i] = value[i + (i >= 4) + (i >= 6)];
    } else if (value) {
        const size_t length = taut_utf8_prefix(value, width);
        memcpy(cell + (code == 'N' ? width - length : 0), value, length);
        return !value[length] || column->longest > width;
    }
    return true;
}

taut_status taut_table_writer_add(taut_table_writer *table, const char *const *values,
                                  taut_error *error) {
    if (!TAUT_RESERVE(table->bytes, table->row_size + 1))
        return taut_out_of_memory(error);
    char *cell = memset(table->bytes.items, ' ', table->row_size);
    cell++; // A blank there says that the row is not deleted.
    if (!table->columns->count)
        snprintf(cell, table->row_size, "%*" PRIu64, NUMBER_WIDTH, table->row_count);
    for (size_t i = 0; i < table->columns->count; i++) {
        const taut_column *const column = &table->columns->items[i];
        if (!fill_cell(cell, column, values[i]))
            return TAUT_FAIL(
                error, TAUT_ERROR_ARGUMENT,
                "\"%.40s\" is wider than the %d bytes of the field \"%s\"; write .gpkg "
                "or .fgb",
                values[i], column->field.width, column->field.name);
        cell += column->field.width;
    }
    table->bytes.count = table->row_size;
    table->row_count++;
    return taut_put_bytes(table->stream.file, &table->bytes, error);
}

taut_status taut_table_writer_close(taut_table_writer *table, taut_status status,
                                    taut_error *error) {
    if (status == TAUT_OK) {
        fputc(0x1A, table->stream.file);
        taut_bytes_add_integer(&table->bytes, table->row_count, 4);
        status = taut_put_bytes_at(table->stream.file, ROW_COUNT_AT, &table->bytes, error);
    }
    status = taut_stream_close(&table->stream, status, error);
    free(table->bytes.items);
    return status;
}
