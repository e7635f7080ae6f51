// taut info
#include "cli/info.h"

#include "cli/commands.h"
#include "options/inputs.h"
#include "options/json_report.h"
#include "options/messages.h"
#include "taut/text.h"

#include <math.h>

static const char *const FIELD_TYPES[] = {"text", "integer",  "real", "boolean",
                                          "date", "datetime", "json"};

typedef struct {
    size_t parts[TAUT_PART_HOLE + 1]; // By kind.
    bool has_z, has_m;
} census;

static census take_census(const taut_map *map) {
    census found = {0};
    for (size_t feature = 0; feature < taut_map_feature_count(map); feature++)
        for (size_t i = 0; i < taut_map_part_count(map, feature); i++) {
            const taut_part part = taut_map_part(map, feature, i);
            found.parts[part.kind]++;
            found.has_z |= part.z != NULL;
            found.has_m |= part.m != NULL;
        }
    return found;
}

void info_put_fields(json_report *report, const taut_map *map) {
    json_open(report, "fields", '[');
    for (size_t i = 0; i < taut_map_field_count(map); i++) {
        json_open(report, NULL, '{');
        json_text(report, "name", taut_map_field(map, i).name);
        json_text(report, "type", FIELD_TYPES[taut_map_field(map, i).type]);
        json_close(report, '}');
    }
    json_close(report, ']');
}

static void report_json(const taut_map *map, const taut_topology *topology, census found) {
    static const char *const part_keys[] = {"points", "lines", "polygons", "holes"};
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_count(&report, "features", taut_map_feature_count(map));
    for (size_t kind = 0; kind <= TAUT_PART_HOLE; kind++)
        json_count(&report, part_keys[kind], found.parts[kind]);
    json_count(&report, "vertices", taut_topology_vertex_count(topology));
    json_count(&report, "coordinates", taut_map_point_count(map));
    json_count(&report, "chains", taut_topology_chain_count(topology));
    json_flag(&report, "has_z", found.has_z);
    json_flag(&report, "has_m", found.has_m);
    json_box(&report, "bbox", taut_map_bounds(map));
    json_text(&report, "crs", taut_map_crs(map).name);
    info_put_fields(&report, map);
    json_close(&report, '}');
}

taut_error printable(const char *text) {
    taut_error line;
    taut_error_set(&line, "%s", text);
    return line;
}

void info_print_place(taut_box box, taut_crs crs) {
    if (box.x0 <= box.x1)
        printf("bbox      %.10g,%.10g,%.10g,%.10g\n", box.x0, box.y0, box.x1, box.y1);
    printf("crs       %s\n", printable(crs.name ? crs.name : "unknown").message);
}

void info_print_fields(const taut_map *map) {
    for (size_t i = 0; i < taut_map_field_count(map); i++)
        printf("%-9s %s (%s)\n", i ? "" : "fields", printable(taut_map_field(map, i).name).message,
               FIELD_TYPES[taut_map_field(map, i).type]);
}

static void report_text(const taut_map *map, const taut_topology *topology, census found) {
    static const char *const part_names[] = {"point", "line", "polygon", "hole"};
    printf("features  %s", grouped(taut_map_feature_count(map)).text);
    const char *separator = ", with ";
    for (size_t kind = 0; kind <= TAUT_PART_HOLE; kind++)
        if (found.parts[kind]) {
            printf("%s%s %s%s", separator, grouped(found.parts[kind]).text, part_names[kind],
                   found.parts[kind] > 1 ? "s" : "");
            separator = ", ";
        }
    printf("\nvertices  %s distinct, %s stored%s%s\n",
           grouped(taut_topology_vertex_count(topology)).text,
           grouped(taut_map_point_count(map)).text, found.has_z ? ", with Z" : "",
           found.has_m ? ", with M" : "");
    printf("chains    %s\n", grouped(taut_topology_chain_count(topology)).text);
    info_print_place(taut_map_bounds(map), taut_map_crs(map));
    info_print_fields(map);
}

static void report_raster_json(const taut_terrain *terrain) {
    const taut_raster_grid *const grid = taut_terrain_grid(terrain);
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_count(&report, "columns", grid->columns);
    json_count(&report, "rows", grid->rows);
    json_number(&report, "cell_width", hypot(grid->column_step.x, grid->column_step.y));
    json_number(&report, "cell_height", hypot(grid->row_step.x, grid->row_step.y));
    json_box(&report, "bbox", taut_terrain_bounds(terrain));
    json_text(&report, "crs", taut_terrain_crs(terrain).name);
    json_close(&report, '}');
}

static void report_raster_text(const taut_terrain *terrain) {
    const taut_raster_grid *const grid = taut_terrain_grid(terrain);
    printf("raster    %s by %s cells, each %.10g by %.10g\n", grouped(grid->columns).text,
           grouped(grid->rows).text, hypot(grid->column_step.x, grid->column_step.y),
           hypot(grid->row_step.x, grid->row_step.y));
    info_print_place(taut_terrain_bounds(terrain), taut_terrain_crs(terrain));
}

static taut_status describe_raster(const arguments *args, taut_error *error) {
    taut_read_options reading = taut_read_defaults();
    reading.layer = args->layer;
    reading.warn = print_warning;
    taut_terrain *terrain;
    TAUT_TRY(taut_terrain_open((const char *const *)args->files, 1, &reading, &terrain, error));
    (args->json ? report_raster_json : report_raster_text)(terrain);
    taut_terrain_free(terrain);
    return TAUT_OK;
}

taut_status run_info(const arguments *args, taut_error *error) {
    if (taut_path_has_extension(args->files[0], ".taut") || taut_file_is_tiles(args->files[0]))
        return describe_tiles(args, error);
    if (taut_file_is_raster(args->files[0]))
        return describe_raster(args, error);
    inputs in;
    const taut_status status = inputs_read(args, &in, error);
    if (status == TAUT_OK)
        (args->json ? report_json : report_text)(in.maps[0], in.topology, take_census(in.maps[0]));
    inputs_free(&in);
    return status;
}
