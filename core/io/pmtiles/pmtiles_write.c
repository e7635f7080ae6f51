// Chooses the zooms and their tiers, and takes the archive from its start to its place.
#include "io/pmtiles.h"

#include "base/threads.h"
#include "io/pmtiles/zoom.h"
#include "io/staging.h"
#include "scratch/scheduler.h"

enum {
    MOST_ZOOM = 20,       // A step of the grid is then a centimetre.
    ZOOM_FOR_POINTS = 14, // Points have no tiers, so they get at least this. A step is 60 cm.
    // A small map spans this many pixels at least, which costs little and rounds it less.
    LEAST_PIXELS = 16384,
    FEW_POINTS = 20000,
    // Only one more zoom is made after one with too many tiles. That is more than FEW_TILES with
    // lines or points, if they average under LEAST_POINTS_A_TILE, or more than MOST_UNIFORM_TILES.
    FEW_TILES = 4096,
    LEAST_POINTS_A_TILE = 32,
    MOST_UNIFORM_TILES = 1 << 22,
    HEAVY_TILE = 1 << 20, // In bytes.
};

// What a thread's own PROJ, tile file and hot pixels take, and the least memory worth adding to
// that.
#define THREAD_MEMORY ((size_t)8 << 20)

typedef struct {
    taut_tiles *tiles;
    taut_output output;
    taut_zoom_plan plan;
    taut_zoom_maker maker;
    taut_archive archive;
    taut_archive_summary summary;
    uint64_t point_count;
    uint32_t heaviest_zoom, heaviest_tile;
    bool has_point_layer, has_lost_points;
} web_map;

taut_status taut_pmtiles_check_crs(const taut_map *model, taut_error *error) {
    taut_mercator *mercator;
    TAUT_TRY(taut_mercator_create(model, &mercator, error));
    taut_to_lonlat_free(mercator);
    return TAUT_OK;
}

static taut_status nothing_to_show(taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "the map has nothing between latitudes 85 south and 85 north, which is all "
                     "that a web map shows; check its coordinate system, or write a .taut");
}

static taut_status place_map(web_map *w, taut_error *error) {
    for (size_t i = 0; i < taut_tiles_layer_count(w->tiles); i++) {
        const taut_tile_layer *const layer = taut_tiles_layer(w->tiles, i);
        if (!w->maker.model || !taut_map_crs(w->maker.model).wkt)
            w->maker.model = layer->model;
        if (layer->role == TAUT_LAYER_CONTROL_POINTS)
            continue;
        w->point_count += layer->point_count;
        w->has_point_layer |= layer->point_count && layer->point_count <= layer->feature_count;
    }
    if (!w->point_count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the map has no geometry, and an archive needs a tile; write a .taut");
    taut_mercator *mercator;
    TAUT_TRY(taut_mercator_create(w->maker.model, &mercator, error));
    const bool is_placed =
        taut_georeference_measure(mercator, taut_tiles_bounds(w->tiles), &w->plan.georeference);
    taut_to_lonlat_free(mercator);
    // A dot may lie that far outside the map.
    const double reach = taut_tiles_tier(w->tiles, taut_tiles_tier_count(w->tiles) - 1)->tolerance;
    w->plan.georeference.bounds = taut_box_pad(w->plan.georeference.bounds, reach);
    return is_placed ? TAUT_OK : nothing_to_show(error);
}

// In map units.
static double pixel_at(const web_map *w, uint32_t zoom) {
    return 1 / (ldexp(TAUT_TILE_PIXELS, (int)zoom) * w->plan.georeference.scale);
}

// The first zoom for which tier 1 is too coarse.
static uint32_t finest_zoom(const web_map *w) {
    double detail = taut_box_longer_side(w->plan.georeference.bounds) /
                    (w->point_count < FEW_POINTS ? LEAST_PIXELS : TAUT_TILE_PIXELS);
    if (taut_tiles_tier_count(w->tiles) > 1)
        detail = taut_min(detail, taut_tiles_tier(w->tiles, 1)->tolerance);
    uint32_t zoom = w->has_point_layer ? ZOOM_FOR_POINTS : 0;
    while (zoom < MOST_ZOOM && pixel_at(w, zoom) >= detail)
        zoom++;
    return zoom;
}

static bool is_deep_enough(const web_map *w, const taut_zoom_report *made) {
    const uint64_t drawn = made->tiles - made->uniform_tiles;
    return made->uniform_tiles > MOST_UNIFORM_TILES ||
           (drawn > FEW_TILES && drawn > w->point_count / LEAST_POINTS_A_TILE);
}

// `bounds` are in steps of the deepest zoom's grid.
static void describe_bounds(web_map *w, taut_box bounds) {
    taut_archive_summary *const summary = &w->summary;
    const double width = taut_world_width(summary->most_zoom);
    const taut_box wide =
        taut_box_pad(bounds, 1 + width * 0x1p-27); // Still a box in the header's units.
    const taut_box box = {taut_max(wide.x0 / width, 0), taut_max(wide.y0 / width, 0),
                          taut_min(wide.x1 / width, 1), taut_min(wide.y1 / width, 1)};
    const taut_point low = taut_mercator_degrees((taut_point){box.x0, box.y1}),
                     high = taut_mercator_degrees((taut_point){box.x1, box.y0});
    summary->bounds = (taut_box){low.x, low.y, high.x, high.y};
    taut_point centre = taut_box_centre(box);
    double size = taut_box_longer_side(box);
    if (box.x0 == 0 && box.x1 == 1 && !isnan(w->plan.georeference.centre.x)) {
        // It passes the antimeridian, so the bounds say nothing of where it is.
        centre.x = w->plan.georeference.centre.x;
        size = taut_box_longer_side(w->plan.georeference.bounds) * w->plan.georeference.scale;
    }
    summary->centre = taut_mercator_degrees(centre);
    summary->centre_zoom =
        (uint32_t)taut_clamp(-log2(size), summary->least_zoom, summary->most_zoom);
}

static taut_status make_zooms(web_map *w, taut_error *error) {
    uint32_t last = finest_zoom(w);
    taut_zoom_report made = {0};
    double done = 0;
    for (uint32_t zoom = 0; zoom <= last; zoom++) {
        // Each zoom is taken to be twice the work of the one before.
        const double goal = done + (1 - done) / (ldexp(2, (int)(last - zoom)) - 1);
        w->plan.tolerance = zoom < last ? pixel_at(w, zoom) : 0;
        TAUT_TRY(taut_make_zoom(&w->maker, &w->plan, done, goal, &made, error));
        done = goal;
        w->summary.least_zoom += !w->archive.tile_count;
        w->has_lost_points |= made.has_lost_points;
        if (made.largest_tile > w->heaviest_tile) {
            w->heaviest_tile = made.largest_tile;
            w->heaviest_zoom = zoom;
        }
        if (zoom < last && is_deep_enough(w, &made))
            last = zoom + 1;
    }
    if (taut_box_is_empty(made.bounds))
        return nothing_to_show(error);
    w->summary.most_zoom = last;
    describe_bounds(w, made.bounds);
    return TAUT_OK;
}

static void warn(const web_map *w) {
    if (w->has_lost_points)
        taut_output_warn(&w->output, "a web map ends at latitude 85.05, so what is beyond that, "
                                     "or off the Earth, is left out");
    if (w->heaviest_tile > HEAVY_TILE)
        taut_output_warn(&w->output,
                         "a tile of zoom level %u takes %u kB, which browsers are slow to draw; "
                         "show the layer only from a deeper level, or give it fewer fields",
                         w->heaviest_zoom, w->heaviest_tile >> 10);
}

static taut_status write_archive(web_map *w, uint64_t *size, taut_error *error) {
    TAUT_TRY(place_map(w, error));
    TAUT_TRY(taut_web_layers_plan(w->tiles, &w->output, &w->plan.layers, error));
    TAUT_TRY(make_zooms(w, error));
    TAUT_TRY(taut_web_layers_describe(&w->plan.layers, &w->summary, error));
    taut_stream stream;
    taut_status status = taut_stream_adopt(&stream, fopen(w->output.scratch_path, "wb"), error);
    if (status == TAUT_OK)
        status = taut_archive_write(&w->archive, &w->summary, stream.file, size, error);
    return taut_stream_close(&stream, status, error);
}

static taut_zoom_maker maker_for(const char *source, const taut_tile_options *options,
                                 taut_archive *archive) {
    const size_t memory = taut_working_memory(options->memory);
    int32_t threads = taut_thread_count(options->threads);
    while (threads > 1 && memory / (size_t)threads < 4 * THREAD_MEMORY)
        threads--;
    return (taut_zoom_maker){source,
                             .archive = archive,
                             .threads = threads,
                             .memory = memory - (size_t)threads * THREAD_MEMORY,
                             .progress = options->progress,
                             .context = options->context};
}

taut_status taut_pmtiles_write(const char *source, const char *path,
                               const taut_write_options *writing, const taut_tile_options *options,
                               taut_tile_report *report, taut_error *error) {
    TAUT_TRY(taut_check_memory_cap(options->memory, error));
    taut_scratch scratch = {.lock =
                                -1}; // For files with no name, which need no folder of their own.
    taut_staging staging = {0};
    web_map w = {.archive = taut_archive_of(&scratch)};
    w.maker = maker_for(source, options, &w.archive);
    uint64_t size = 0;
    taut_status status = taut_tiles_open(source, &w.tiles, error);
    if (status == TAUT_OK)
        status = taut_error_prefix(
            error, taut_staging_begin(&staging, path, writing && writing->replace, error), path);
    if (status == TAUT_OK) {
        snprintf(scratch.folder, sizeof scratch.folder, "%s", staging.folder);
        w.output = (taut_output){path, staging.path, "a web map", options->warn, options->context};
        status = taut_error_prefix(error, write_archive(&w, &size, error), path);
    }
    taut_zoom_maker_free(&w.maker);
    taut_archive_free(&w.archive);
    taut_web_layers_free(&w.plan.layers);
    taut_tiles_free(w.tiles);
    free(w.summary.metadata);
    TAUT_TRY(taut_staging_end(&staging, 1, status, error));
    warn(&w);
    if (options->progress)
        options->progress(options->context, TAUT_ZOOM_STAGE, 1);
    if (report) {
        report->tiers = w.summary.most_zoom - w.summary.least_zoom + 1;
        report->blocks = w.archive.tile_count;
        report->bytes = size;
    }
    return TAUT_OK;
}
