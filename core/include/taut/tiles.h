// Tile files (.taut): maps of any size, stored by tier and place. docs/tiles.md has the format.
//
//   taut_tiler  ->  file  ->  taut_tiles  ->  taut_excerpt  ->  taut_topology  ->  ... a frame
//
// An excerpt is an ordinary set of maps: as much of the file as one view needs, which holds the
// guarantee however its tiers are mixed. Its error and that of a frame of it add up.
#ifndef TAUT_TILES_H
#define TAUT_TILES_H

#include "taut/contour.h"

TAUT_BEGIN_DECLS

#define TAUT_TILES_VERSION 1 // The newest format that this release reads, and the one it writes.

typedef struct taut_tiler taut_tiler;

typedef struct taut_tile_options {
    taut_method method; // Makes the tiers. Any but TAUT_METHOD_SHORTEST.
    taut_harmony_options harmony;

    // These are as in taut_contour_options, and none changes the result.
    size_t memory;
    uint32_t threads;
    const char *temp;
    bool resume;
    const taut_team *team;
    taut_progress_fn *progress;
    taut_warning_fn *warn;
    void *context;
} taut_tile_options;

taut_tile_options taut_tile_defaults(void);

typedef enum taut_layer_role {
    TAUT_LAYER_MAP = 0,
    TAUT_LAYER_CONTOURS,       // Coarser tiers have fewer levels and less small relief.
    TAUT_LAYER_CONTROL_POINTS, // Only its positions count.
} taut_layer_role;

taut_status taut_tiler_create(const taut_tile_options *options, taut_tiler **tiler,
                              taut_error *error);
void taut_tiler_free(taut_tiler *tiler);

// Each adds a layer, borrows its arguments, and reads nothing yet. `role` is not
// TAUT_LAYER_CONTOURS. Layers are moved into the coordinate system of the first that has one.
// A file is read a few features at a time. `layer` is as in taut_read_options.
taut_status taut_tiler_add_file(taut_tiler *tiler, const char *path, const char *layer,
                                taut_layer_role role, taut_error *error);
taut_status taut_tiler_add_map(taut_tiler *tiler, const taut_map *map, taut_layer_role role,
                               taut_error *error);

// At most one, and first. Its finest tier is what taut_contour gives with TAUT_METHOD_DP for the
// options' levels, relief, tolerances and control points.
taut_status taut_tiler_add_terrain(taut_tiler *tiler, const taut_terrain *terrain,
                                   const taut_contour_options *options, taut_error *error);

typedef struct taut_tile_report {
    uint64_t features, points; // As stored, repeats included.
    uint64_t tiers, blocks, bytes;
    taut_contour_report contours; // All zeros with no terrain.
    bool resumed;
} taut_tile_report;

// Writes a .taut file, or a .pmtiles archive, whole or not at all. In a team every process makes
// this call, and only rank 0 gets the report, which may be NULL.
taut_status taut_tiler_write(const taut_tiler *tiler, const char *path,
                             const taut_write_options *writing, taut_tile_report *report,
                             taut_error *error);

// An open tile file. It serves one thread at a time; open the file again for another. taut_map_read
// gives a whole layer as it went in.
typedef struct taut_tiles taut_tiles;

// Judges by how the file starts.
bool taut_file_is_tiles(const char *path);

taut_status taut_tiles_open(const char *path, taut_tiles **tiles, taut_error *error);
void taut_tiles_free(taut_tiles *tiles);

// What these point to belongs to the tiles. Indices must be in range.

typedef struct taut_tile_layer {
    const taut_map *model; // Its name, coordinate system, bounds and fields, and no feature.
    taut_layer_role role;
    uint64_t feature_count, point_count;
} taut_tile_layer;

size_t taut_tiles_layer_count(const taut_tiles *tiles);
const taut_tile_layer *taut_tiles_layer(const taut_tiles *tiles, size_t layer);
taut_box taut_tiles_bounds(const taut_tiles *tiles); // Of all but control points, if there are any.

// Tier 0 is the layers as they went in.
typedef struct taut_tile_tier {
    double tolerance; // No vertex of tier 0 is farther from it, in map units. Doubles each tier.
    // For contours, and else NaN: how far its lines may be from the raw ones, and from their
    // height.
    double contour_tolerance, height_tolerance;
    uint32_t level_step; // With 5, say, it shows every fifth level.
} taut_tile_tier;

size_t taut_tiles_tier_count(const taut_tiles *tiles);
const taut_tile_tier *taut_tiles_tier(const taut_tiles *tiles, size_t tier);

// Leaves out of later excerpts and searches the features for which an SQL condition on their fields
// does not hold, such as "population > 1e6 AND name LIKE 'S%'". A layer that lacks those fields is
// left as it is, but one must have them. It can only read. NULL lifts it.
taut_status taut_tiles_filter(taut_tiles *tiles, const char *condition, taut_error *error);

// A row of the attribute table. Lasts until the next call that takes the tiles.
typedef struct taut_tile_row {
    size_t layer;
    uint64_t feature;          // From 0 in its layer.
    taut_box box;              // Holds the feature. Empty if it has no geometry.
    const char *const *values; // One for each field, as taut_map_value gives them.
} taut_tile_row;

taut_status taut_tiles_row(taut_tiles *tiles, size_t layer, uint64_t feature,
                           const taut_tile_row **row, taut_error *error);

// Hears of each match in turn, and of NULL now and then in a long search. Returns false to end it.
typedef bool taut_match_fn(void *context, const taut_tile_row *row);

// Finds the features that have `text` in a value, whatever the case of its ASCII letters.
taut_status taut_tiles_search(taut_tiles *tiles, const char *text, taut_match_fn *match,
                              void *context, taut_error *error);

typedef struct taut_excerpt taut_excerpt;

// Returns how far the excerpt may stray anywhere in the box, which is inside the window.
typedef double taut_box_tolerance_fn(void *context, taut_box box);

typedef struct taut_excerpt_options {
    // What the excerpt must be right in; everywhere by default. Outside it, lines are cut off and
    // rings are closed carelessly.
    taut_box window;
    // The most that it may stray, in map units; 0 by default. For contours this also picks the
    // levels and the relief, once for the whole excerpt. Parts up to twice this size may become
    // dots.
    double tolerance;
    taut_box_tolerance_fn *finer; // NULL, or asks for less in places.
    void *context;
    bool keep_specks; // Nothing in the window becomes a dot.
    // For writing to a file: every feature in its order with all its values, and no point left out.
    // Those that are dots, hidden levels or filtered out have no geometry. Needs the whole window.
    bool every_feature;
    // Values are read only for these fields, named in any letter case, and are NULL for the others.
    // Contours always have their elevation, index and depression. Where a tier shows only index
    // contours, `index` marks every fifth of them, unless `every_feature`.
    const char *const *fields;
    size_t field_count;
    // Bytes for blocks, cached ones included, and for the excerpt with a frame of it. Finer tiers
    // are left out as need be. No limit by default.
    size_t memory;
} taut_excerpt_options;

taut_excerpt_options taut_excerpt_defaults(void);

// The excerpt does not borrow the tiles. A damaged block is TAUT_ERROR_INPUT.
taut_status taut_tiles_excerpt(taut_tiles *tiles, const taut_excerpt_options *options,
                               taut_excerpt **excerpt, taut_error *error);
void taut_excerpt_free(taut_excerpt *excerpt);

// Whether an excerpt of the same file has the window, the levels and the detail that the options
// ask for, as far as their memory allows. Reads no block, so it is quick enough for every frame.
taut_status taut_tiles_check_excerpt(taut_tiles *tiles, const taut_excerpt *excerpt,
                                     const taut_excerpt_options *options, bool *suffices,
                                     taut_error *error);

// What these point to belongs to the excerpt.

typedef struct taut_excerpt_layer {
    const taut_map *map;      // The features that have something in the window, in their order.
    const uint64_t *features; // Their numbers in the file's layer.
    // Where parts are too small to show: the middles of squares twice a tier's tolerance wide.
    // They hold no line in place. There are none under a filter.
    const taut_point *dots;
    size_t dot_count;
} taut_excerpt_layer;

// One for each layer of the file.
const taut_excerpt_layer *taut_excerpt_layer_at(const taut_excerpt *excerpt, size_t layer);

// What a topology of the layers needs as its control points: the file's own, and some outside the
// window that keep the careless parts of rings there.
const taut_map *taut_excerpt_control_points(const taut_excerpt *excerpt);

typedef struct taut_excerpt_summary {
    taut_box window;
    size_t coarsest_tier, finest_tier; // In the window. Both are 0 if nothing there is simplified.
    size_t level_tier;                 // Whose levels and relief its contours have.
    size_t blocks, blocks_read;        // That it is made of, and that were not in the cache.
    bool is_short_of_memory;           // So it is coarser than was asked.
} taut_excerpt_summary;

const taut_excerpt_summary *taut_excerpt_summarise(const taut_excerpt *excerpt);

// The summary that an excerpt with these options would have. Reads no block.
taut_status taut_tiles_plan_excerpt(taut_tiles *tiles, const taut_excerpt_options *options,
                                    taut_excerpt_summary *summary, taut_error *error);

TAUT_END_DECLS

#endif
