// taut info, for a tile file. Its top-level keys are those of the first layer, or of --layer.
#include "cli/info.h"
#include "options/inputs.h"
#include "options/messages.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

// Distinct vertices and chains are counted only in a layer that is quick to read whole.
enum { MOST_POINTS_COUNTED = 20000000 };

static const char *const ROLES[] = {"map", "contours", "control points"};

static void put_layer(json_report *report, const taut_tile_layer *layer) {
    json_count(report, "features", layer->feature_count);
    json_count(report, "coordinates", layer->point_count);
    json_box(report, "bbox", taut_map_bounds(layer->model));
    json_text(report, "crs", taut_map_crs(layer->model).name);
    info_put_fields(report, layer->model);
}

static void report_json(const taut_tiles *tiles, size_t chosen, const taut_topology *topology) {
    json_report report = {0};
    json_open(&report, NULL, '{');
    put_layer(&report, taut_tiles_layer(tiles, chosen));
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

static void report_text(const taut_tiles *tiles) {
    for (size_t i = 0; i < taut_tiles_layer_count(tiles); i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(tiles, i);
        printf("layer     %s (%s)\nfeatures  %s, with %s points\n",
               printable(taut_map_name(layer->model)).message, ROLES[layer->role],
               grouped(layer->feature_count).text, grouped(layer->point_count).text);
        info_print_place(taut_map_bounds(layer->model), taut_map_crs(layer->model));
        info_print_fields(layer->model);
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

static taut_status describe_in_json(const arguments *args, const taut_tiles *tiles,
                                    taut_error *error) {
    size_t chosen = 0;
    while (args->layer && chosen < taut_tiles_layer_count(tiles) &&
           strcmp(args->layer, taut_map_name(taut_tiles_layer(tiles, chosen)->model)) != 0)
        chosen++;
    const bool is_known = chosen < taut_tiles_layer_count(tiles);
    const taut_tile_layer *const layer = taut_tiles_layer(tiles, is_known ? chosen : 0);
    arguments one = *args;
    one.layer = args->layer ? args->layer : taut_map_name(layer->model);
    inputs in = {0};
    const taut_status status = !is_known || layer->point_count <= MOST_POINTS_COUNTED
                                   ? inputs_read(&one, &in, error)
                                   : TAUT_OK;
    if (status == TAUT_OK)
        report_json(tiles, is_known ? chosen : 0, in.topology);
    inputs_free(&in);
    return status;
}

taut_status describe_tiles(const arguments *args, taut_error *error) {
    taut_tiles *tiles;
    TAUT_TRY(taut_tiles_open(args->files[0], &tiles, error));
    const taut_status status = args->json ? describe_in_json(args, tiles, error) : TAUT_OK;
    if (!args->json)
        report_text(tiles);
    taut_tiles_free(tiles);
    return status;
}
