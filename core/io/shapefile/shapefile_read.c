// Reads a shapefile through shapelib.
#include "geometry/rings.h"
#include "io/crs.h"
#include "io/read_format.h"
#include "io/shapefile/side_files.h"
#include "io/shapefile/table.h"
#include "taut/error.h"

#include <errno.h>
#include <string.h>

static const double NO_MEASURE = -1e38; // The format's mark for a missing M is anything below this.

typedef struct {
    taut_map *map;
    taut_reader *from;
    SHPHandle shp;
    taut_table table;
    // The current record.
    TAUT_ARRAY(taut_point) points;
    const double *z, *m;
    taut_indices starts, shell_of, next_hole;
} shapefile;

static taut_status add_range(const shapefile *r, taut_part_kind kind, uint32_t first, uint32_t end,
                             taut_error *error) {
    const taut_part part = {kind, end - first, r->points.items + first, r->z ? r->z + first : NULL,
                            r->m ? r->m + first : NULL};
    return taut_map_add_part(r->map, &part, error);
}

// Each shell is followed by its holes, and both keep their order.
static taut_status add_rings(shapefile *r, uint32_t count, taut_error *error) {
    const uint32_t *const starts = r->starts.items;
    if (!TAUT_RESERVE(r->shell_of, count) || !TAUT_RESERVE(r->next_hole, count) ||
        !taut_nest_rings(r->points.items, starts, count, r->shell_of.items))
        return taut_out_of_memory(error);
    uint32_t *const next = r->next_hole.items;
    memset(next, 0xFF, count * sizeof *next);
    for (uint32_t ring = count; ring-- > 0;) {
        const uint32_t shell = r->shell_of.items[ring];
        if (shell != ring) {
            next[ring] = next[shell];
            next[shell] = ring;
        }
    }
    for (uint32_t shell = 0; shell < count; shell++)
        for (uint32_t ring = shell; r->shell_of.items[shell] == shell && ring != TAUT_NONE;
             ring = next[ring])
            TAUT_TRY(add_range(r, ring == shell ? TAUT_PART_SHELL : TAUT_PART_HOLE, starts[ring],
                               starts[ring + 1], error));
    return TAUT_OK;
}

static taut_status load_points(shapefile *r, SHPObject *shape, taut_error *error) {
    const size_t count = (size_t)shape->nVertices;
    if (!TAUT_RESERVE(r->points, count))
        return taut_out_of_memory(error);
    for (size_t i = 0; i < count; i++)
        r->points.items[i] = (taut_point){shape->padfX[i], shape->padfY[i]};
    r->z = shape->nSHPType / 10 == 1 ? shape->padfZ : NULL;
    r->m = NULL;
    for (size_t i = 0; shape->bMeasureIsUsed && shape->padfM && i < count; i++)
        if (shape->padfM[i] > NO_MEASURE)
            r->m = shape->padfM;
        else
            shape->padfM[i] = NAN;
    return taut_check_coordinates(r->points.items, count, error);
}

// A type's last digit is its plain form; 10 more adds Z, and 20 more adds M.
static taut_status add_shape(shapefile *r, SHPObject *shape, taut_error *error) {
    const int32_t plain = shape->nSHPType % 10;
    const uint32_t count = (uint32_t)shape->nVertices,
                   parts = shape->nParts > 0 ? (uint32_t)shape->nParts : 1;
    if (shape->nSHPType == SHPT_MULTIPATCH)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "this is a 3D solid (multipatch), and taut works in the plane; export its "
                         "footprint as polygons");
    if (shape->nSHPType != SHPT_NULL && !count &&
        !strcmp(SHPTypeName(shape->nSHPType), "UnknownShapeType"))
        return TAUT_FAIL(
            error, TAUT_ERROR_INPUT,
            "%d is not a type of shape, so the file is damaged; copy or export it again",
            shape->nSHPType);
    if (!count)
        return TAUT_OK;
    TAUT_TRY(load_points(r, shape, error));
    r->map->features.items[r->map->features.count - 1].multiple = plain == SHPT_MULTIPOINT;
    if (plain == SHPT_POINT || plain == SHPT_MULTIPOINT) {
        for (uint32_t i = 0; i < count; i++)
            TAUT_TRY(add_range(r, TAUT_PART_POINT, i, i + 1, error));
        return TAUT_OK;
    }
    if (!TAUT_RESERVE(r->starts, parts + 1))
        return taut_out_of_memory(error);
    for (uint32_t i = 0; i < parts; i++) // shapelib has checked that they ascend within range.
        r->starts.items[i] = i ? (uint32_t)shape->panPartStart[i] : 0;
    r->starts.items[parts] = count;
    if (plain == SHPT_POLYGON)
        return add_rings(r, parts, error);
    for (uint32_t i = 0; i < parts; i++)
        TAUT_TRY(add_range(r, TAUT_PART_LINE, r->starts.items[i], r->starts.items[i + 1], error));
    return TAUT_OK;
}

static taut_status add_record(shapefile *r, size_t record, size_t shape_count, taut_error *error) {
    bool deleted;
    TAUT_TRY(taut_table_add_row(&r->table, record, r->map, &deleted, error));
    if (deleted || record >= shape_count)
        return TAUT_OK;
    SHPObject *const shape = SHPReadObject(r->shp, (int)record);
    if (!shape)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the shape is damaged or cut off; copy or export the file again");
    const taut_status status = add_shape(r, shape, error);
    SHPDestroyObject(shape);
    return status;
}

static taut_status add_records(shapefile *r, size_t shape_count, taut_error *error) {
    for (size_t record = 0; record < shape_count || record < r->table.row_count; record++) {
        TAUT_TRY(taut_error_at(error, add_record(r, record, shape_count, error), "record", record));
        TAUT_TRY(taut_reader_end_feature(r->from));
    }
    return TAUT_OK;
}

taut_status taut_prj_read(taut_reader *reader, const char *name, taut_error *error) {
    FILE *const file = taut_open_side_file(name, ".prj");
    if (!file)
        return taut_check_absent(".prj", error);
    char text[16384];
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    const taut_status status =
        taut_crs_from_prj(text + strspn(text, "\xEF\xBB\xBF"), reader->map, error);
    if (status != TAUT_ERROR_INPUT)
        return status;
    taut_reader_warn(reader, "its .prj is not understood, so the coordinate system is unknown");
    return TAUT_OK;
}

// Records may lie in any order and have gaps between them, but cannot fill more than the file. An
// index that lists one record a million times would otherwise make a small file huge.
static bool is_index_sound(SHPHandle shp, uint64_t length) {
    uint64_t total = 0;
    for (int i = 0; i < shp->nRecords; i++)
        total += shp->panRecSize[i];
    return total <= length;
}

// An array that never moves gets huge pages from the start. Room that stays unused costs nothing.
static bool reserve_points(const shapefile *r, uint64_t length) {
    const taut_read_plan *const plan = &r->from->plan;
    const size_t most = !r->from->is_whole ? plan->batch_points
                        : plan->max_points ? plan->max_points
                                           : TAUT_MAX_POINTS;
    return length / sizeof(taut_point) > most ||
           TAUT_RESERVE(r->map->points, length / sizeof(taut_point));
}

static taut_status read_all(shapefile *r, const char *name, taut_error *error) {
    uint64_t length;
    TAUT_TRY(taut_check_shp_header(name, &length, error));
    SAHooks hooks = taut_shapefile_hooks();
    errno = 0;
    r->shp = SHPOpenLL(name, "rb", &hooks);
    if (!r->shp && errno == ENOMEM)
        return taut_out_of_memory(error);
    if (!r->shp || !is_index_sound(r->shp, length))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "its index is damaged or cut off; delete the .shx, which taut can do "
                         "without, or copy the files again");
    if (!reserve_points(r, length))
        return taut_out_of_memory(error);
    SHPSetFastModeReadObject(r->shp, true);
    TAUT_TRY(taut_table_open(&r->table, name, r->map, error));
    int entities;
    SHPGetInfo(r->shp, &entities, NULL, NULL, NULL);
    const size_t shapes = (size_t)entities, rows = r->table.row_count;
    TAUT_TRY(add_records(r, shapes, error));
    if (r->table.dbf && shapes != rows)
        taut_reader_warn(r->from, "%zu shapes but %zu rows in its .dbf; they are paired in order",
                         shapes, rows);
    TAUT_TRY(taut_prj_read(r->from, name, error));
    return taut_reader_rewind(r->from) ? add_records(r, shapes, error) : TAUT_OK;
}

taut_status taut_shapefile_read(taut_reader *reader, const char *name, taut_error *error) {
    shapefile r = {.map = reader->map, .from = reader};
    const taut_status status = read_all(&r, name, error);
    if (r.shp)
        SHPClose(r.shp);
    taut_table_close(&r.table);
    TAUT_FREE(r.points.items, r.starts.items, r.shell_of.items, r.next_hole.items);
    return status;
}
