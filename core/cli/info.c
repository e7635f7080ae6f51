// taut info
#include "cli/commands.h"
#include "options/json_report.h"
#include "options/messages.h"

#include <math.h>
#include <stdio.h>

static const char *const FIELD_TYPES[] = {"text", "integer",  "real", "boolean",
                                          "date", "datetime", "json"};

static void put_fields(json_report *report, const taut_map *map) {
    json_open(report, "fields", '[');
    for (size_t i = 0; i < taut_map_field_count(map); i++) {
        json_open(report, NULL, '{');
        json_text(report, "name", taut_map_field(map, i).name);
        json_text(report, "type", FIELD_TYPES[taut_map_field(map, i).type]);
        json_close(report, '}');
    }
    json_close(report, ']');
}

static void report_map_json(const taut_description *found) {
    const taut_map *const map = found->inputs.maps[0];
    const taut_topology *const topology = found->inputs.topology;
    static const char *const part_keys[] = {"points", "lines", "polygons", "holes"};
    json_report report = {0};
    json_open(&report, NULL, '{');
    json_count(&report, "features", taut_map_feature_count(map));
    for (size_t kind = 0; kind <= TAUT_PART_HOLE; kind++)
        json_count(&report, part_keys[kind], found->part_counts[kind]);
    json_count(&report, "vertices", taut_topology_vertex_count(topology));
    json_count(&report, "coordinates", taut_map_point_count(map));
    json_count(&report, "chains", taut_topology_chain_count(topology));
    json_flag(&report, "has_z", found->has_z);
    json_flag(&report, "has_m", found->has_m);
    json_box(&report, "bbox", taut_map_bounds(map));
    json_text(&report, "crs", taut_map_crs(map).name);
    put_fields(&report, map);
    json_close(&report, '}');
}

// Text from a file must not steer the terminal.
static taut_error printable(const char *text) {
    taut_error line;
    taut_error_set(&line, "%s", text);
    return line;
}

static void print_place(taut_box box, taut_crs crs) {
    if (box.x0 <= box.x1)
        printf("bbox      %.10g,%.10g,%.10g,%.10g\n", box.x0, box.y0, box.x1, box.y1);
    printf("crs       %s\n", printable(crs.name ? crs.name : "unknown").message);
}

static void print_fields(const taut_map *map) {
    for (size_t i = 0; i < taut_map_field_count(map); i++)
        printf("%-9s %s (%s)\n", i ? "" : "fields", printable(taut_map_field(map, i).name).message,
               FIELD_TYPES[taut_map_field(map, i).type]);
}

static void report_map_text(const taut_description *found) {
    const taut_map *const map = found->inputs.maps[0];
    const taut_topology *const topology = found->inputs.topology;
    static const char *const part_names[] = {"point", "line", "polygon", "hole"};
    printf("features  %s", grouped(taut_map_feature_count(map)).text);
    const char *separator = ", with ";
    for (size_t kind = 0; kind <= TAUT_PART_HOLE; kind++)
        if (found->part_counts[kind]) {
            printf("%s%s %s%s", separator, grouped(found->part_counts[kind]).text, part_names[kind],
                   found->part_counts[kind] > 1 ? "s" : "");
            separator = ", ";
        }
    printf("\nvertices  %s distinct, %s stored%s%s\n",
           grouped(taut_topology_vertex_count(topology)).text,
           grouped(taut_map_point_count(map)).text, found->has_z ? ", with Z" : "",
           found->has_m ? ", with M" : "");
    printf("chains    %s\n", grouped(taut_topology_chain_count(topology)).text);
    print_place(taut_map_bounds(map), taut_map_crs(map));
    print_fields(map);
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
    print_place(taut_terrain_bounds(terrain), taut_terrain_crs(terrain));
}

static const char *const ROLES[] = {"map", "contours", "control points"};

static void put_layer(json_report *report, const taut_tile_layer *layer) {
    json_count(report, "features", layer->feature_count);
    json_count(report, "coordinates", layer->point_count);
    json_box(report, "bbox", taut_map_bounds(layer->model));
    json_text(report, "crs", taut_map_crs(layer->model).name);
    put_fields(report, layer->model);
}

// The top-level keys are those of the first layer, or of --layer.
static void report_tiles_json(const taut_description *found) {
    const taut_tiles *const tiles = found->tiles;
    const taut_topology *const topology = found->inputs.topology;
    json_report report = {0};
    json_open(&report, NULL, '{');
    put_layer(&report, taut_tiles_layer(tiles, found->tile_layer));
    json_number(&report, "vertices", topology ? (double)taut_topology_vertex_count(topology) : NAN);
    json_number(&report, "chains", topology ? (double)taut_topology_chain_count(topology) : NAN);
    json_open(&report, "layers", '[');
    for (size_t i = 0; i < taut_tiles_layer_count(tiles); i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(tiles, i);
        json_open(&report, NULL, '{');
        json_text(&report, "name", taut_map_name(layer->model));
        json_text(&report, "role", ROLES[layer->role]);
        put_layer(&report, layer);
        json_close(&report, '}');
    }
    json_close(&report, ']');
    json_open(&report, "tiers", '[');
    for (size_t i = 0; i < taut_tiles_tier_count(tiles); i++) {
        const taut_tile_tier *const tier = taut_tiles_tier(tiles, i);
        json_open(&report, NULL, '{');
        json_number(&report, "tolerance", tier->tolerance);
        json_number(&report, "contour_tolerance", tier->contour_tolerance);
        json_number(&report, "height_tolerance", tier->height_tolerance);
        json_count(&report, "level_step", tier->level_step);
        json_close(&report, '}');
    }
    json_close(&report, ']');
    json_close(&report, '}');
}

static void report_tiles_text(const taut_tiles *tiles) {
    for (size_t i = 0; i < taut_tiles_layer_count(tiles); i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(tiles, i);
        printf("layer     %s (%s)\nfeatures  %s, with %s points\n",
               printable(taut_map_name(layer->model)).message, ROLES[layer->role],
               grouped(layer->feature_count).text, grouped(layer->point_count).text);
        print_place(taut_map_bounds(layer->model), taut_map_crs(layer->model));
        print_fields(layer->model);
        putchar('\n');
    }
    for (size_t i = 0; i < taut_tiles_tier_count(tiles); i++) {
        const taut_tile_tier *const tier = taut_tiles_tier(tiles, i);
        printf("tier %-4zu within %.6g", i, tier->tolerance);
        if (!isnan(tier->contour_tolerance))
            printf("; 1 level in %u, within %.6g across and %.4g in height", tier->level_step,
                   tier->contour_tolerance, tier->height_tolerance);
        putchar('\n');
    }
}

taut_status run_info(const common_arguments *args, taut_error *error) {
    const taut_job job = job_for(args);
    taut_description found;
    TAUT_TRY(taut_describe_file(&job, &(taut_describe_options){.reads_tile_layer = args->json},
                                &found, error));
    if (found.tiles && args->json)
        report_tiles_json(&found);
    else if (found.tiles)
        report_tiles_text(found.tiles);
    else if (found.terrain)
        (args->json ? report_raster_json : report_raster_text)(found.terrain);
    else
        (args->json ? report_map_json : report_map_text)(&found);
    taut_description_free(&found);
    return TAUT_OK;
}
