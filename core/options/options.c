#include "options/options.h"

#include "options/messages.h"
#include "taut/array.h"

const char *const ENGINE_NAMES[] = {"stencil", "exact", "none", NULL};
const char *const METHOD_NAMES[] = {"dp",       "visvalingam", "gridgen", "optimal",
                                    "shortest", "harmony",     NULL};
static const char *const COLLAPSE_NAMES[] = {"hybrid", "midpoint", "min-area",
                                             "line",   "spline",   NULL};
static const char *const ERROR_NAMES[] = {"hausdorff", "frechet", NULL};
static const char *const HOMOTOPY_NAMES[] = {"strong", "plain", NULL};
const char *const SHOW_NAMES[] = {"result", "candidates", "voronoi", "culled",
                                  "path",   "restored",   NULL};
const char *const COMPARE_MODE_NAMES[] = {"overlay", "swipe", "blink", "side-by-side", NULL};
static const char *const THEME_NAMES[] = {"light", "dark", NULL};
const char *const METRIC_NAMES[] = {"euclidean", "manhattan", "chebyshev", NULL};

const command_spec COMMANDS[COMMAND_COUNT] = {
    [COMMAND_VIEW] =
        {"view", "[FILE...]", "explore maps or rasters in a window; with no file, the sample", 0,
         SIZE_MAX, false,
         "Drag to pan, turn the wheel to zoom, and drag with the right button to tilt and turn.\n"
         "Drop files on the window to add them. ? lists the keys.\n"},
    [COMMAND_COMPARE] =
        {"compare", "ORIGINAL SIMPLIFIED...", "see what any tool's simplification did", 2, SIZE_MAX,
         false, "In the window, n and p fly to the faults, worst first, and v changes the view.\n"},
    [COMMAND_RENDER] =
        {"render", "FILE... -o OUT", "draw one frame with no display", 1, SIZE_MAX, true,
         "OUT is a picture (.png, .svg), or every feature as the frame has it (.shp, .geojson,\n"
         ".gpkg, .fgb and more; - is GeoJSON on standard output). Several maps go to OUT-1, "
         "OUT-2...\n"},
    [COMMAND_BENCH] = {"bench", "FILE...", "fly a fixed path with no display and time the frames",
                       1, SIZE_MAX, false,
                       "The path goes from the whole map down into its densest part, across, "
                       "tilted, and back.\n"},
    [COMMAND_SIMPLIFY] =
        {"simplify", "FILE... -o OUT", "write smaller maps that are still right", 1, SIZE_MAX, true,
         "Give a tolerance, a budget (--keep, --vertices) or both. OUT's extension picks the "
         "format:\n"
         ".shp, .geojson, .gpkg, .fgb, .topojson, .svg or .txt; - is GeoJSON on standard output.\n"
         "Several inputs share one topology, and OUT is then a folder.\n"},
    [COMMAND_CONTOUR] = {"contour", "RASTER... -o OUT",
                         "draw clean contours of terrain of any size", 1, SIZE_MAX, true,
                         "Several rasters form one mosaic. A vector file of triangles with heights "
                         "(a TIN) will do\n"
                         "too. OUT's extension picks the format, as for simplify. Under mpirun, "
                         "the ranks share the\n"
                         "work.\n"},
    [COMMAND_TILE] = {"tile", "FILE... -o OUT.taut",
                      "store maps or terrain of any size for the viewer", 1, SIZE_MAX, true,
                      "Each map becomes a layer, and the rasters together one layer of contours. "
                      "Nothing is lost:\n"
                      "every command reads a .taut. OUT.pmtiles makes vector tiles for a web map. "
                      "Under mpirun,\n"
                      "the ranks share the work.\n"},
    [COMMAND_CHECK] = {"check", "ORIGINAL [SIMPLIFIED]",
                       "find a map's faults, or what a simplification broke", 1, 2, false,
                       "Exits with 1 if it finds faults; with two maps, only new ones count.\n"},
    [COMMAND_INFO] = {"info", "FILE", "describe a map, a raster or a tile file", 1, 1, false, ""},
};

// Each gives an option to some commands, and says in which member of their structs it is stored.
#define IN(command, member) [command] = offsetof(command_line, member)
#define VIEW(member) IN(COMMAND_VIEW, view.member)
#define COMPARE(member) IN(COMMAND_COMPARE, view.member)
#define RENDER(member) IN(COMMAND_RENDER, view.member)
#define BENCH(member) IN(COMMAND_BENCH, view.member)
#define SIMPLIFY(member) IN(COMMAND_SIMPLIFY, simplify.member)
#define CONTOUR(member) IN(COMMAND_CONTOUR, contour.member)
#define TILE(member) IN(COMMAND_TILE, tile.member)
#define CHECK(member) IN(COMMAND_CHECK, check.member)
#define PICTURE(m) VIEW(m), RENDER(m)
#define VIEWER(m) PICTURE(m), BENCH(m)
#define WRITERS(m) SIMPLIFY(m), CONTOUR(m), TILE(m)
#define ALL(m) VIEWER(m), COMPARE(m), WRITERS(m), CHECK(m), IN(COMMAND_INFO, m)
#define METHODS(m) SIMPLIFY(options.simplify.m), CONTOUR(options.m), TILE(options.m)
#define LEVELS(m) CONTOUR(levels.m), TILE(levels.m), VIEWER(levels.m)
#define CHECKS(m) CHECK(options.m), COMPARE(check.m)

// clang-format off
const option_spec OPTIONS[] = {
    {"output", "OUT", OPTION_TEXT, {RENDER(common.output), WRITERS(common.output)},
     .help = "the file to write; also -o"},
    {"output", "OUT", OPTION_TEXT, {CHECK(common.output)},
     .help = "write the faults as a map; also -o"},
    {"tolerance", "D", OPTION_LENGTH, {CHECKS(tolerance)},
     .help = "straying farther than this is a fault too: 50m, 2km, or map units"},
    {"id", "FIELD", OPTION_TEXT, {CHECKS(id_field)},
     .help = "pair features by this field, not by their order"},
    {"tolerance", "D", OPTION_LENGTH, {SIMPLIFY(options.simplify.tolerance)},
     .help = "how far lines may stray: 50m, 2km, or map units"},
    {"interval", "I", OPTION_NUMBER, {LEVELS(interval)}, .low = 1e-30, .high = 1e30,
     .help = "the height from one contour to the next (a round one that suits)"},
    {"base", "B", OPTION_NUMBER, {LEVELS(base)}, .low = -1e30, .high = 1e30,
     .help = "the height that contours are counted from (0)"},
    {"levels", "A,B,...", OPTION_TEXT, {LEVELS(list)},
     .help = "contours at just these heights"},
    {"index-every", "N", OPTION_COUNT, {LEVELS(index_every)}, .low = 1, .high = 1000,
     .help = "every Nth level is an index contour (5)"},
    {"min-relief", "R", OPTION_NUMBER, {LEVELS(min_relief)}, .low = 0, .high = 1e30,
     .help = "first remove the pits and peaks shallower than this"},
    {"tolerance", "D", OPTION_LENGTH, {CONTOUR(options.tolerance)},
     .help = "how far lines may stray: 5m, or map units; 0 for raw (a cell)"},
    {"height-tolerance", "Z", OPTION_NUMBER, {CONTOUR(options.height_tolerance), TILE(height_tolerance)}, .low = 0, .high = 1e30,
     .help = "how far they may stray in height (a quarter of the interval)"},
    {"method", "M", OPTION_CHOICE, {CONTOUR(options.method)}, .choices = METHOD_NAMES,
     .help = "dp (the default), or harmony for lines that bend together"},
    {"tolerance", "D", OPTION_LENGTH, {TILE(options.tolerance)},
     .help = "simplify the finest tier too (0; a cell for contours by dp)"},
    {"method", "M", OPTION_CHOICE, {TILE(options.method)}, .choices = METHOD_NAMES,
     .help = "makes the tiers: dp (the default), visvalingam, gridgen, optimal or harmony"},
    {"where", "CONDITION", OPTION_TEXT, {VIEWER(where)},
     .help = "tiles: show the features for which this SQL holds, such as \"area > 5\""},
    {"keep", "SHARE", OPTION_SHARE, {CONTOUR(options.keep)},
     .help = "harmony: a budget, as a share of the raw vertices, such as 10%"},
    {"vertices", "N", OPTION_BUDGET, {CONTOUR(options.vertices)}, .low = 0, .high = 4e9,
     .help = "harmony: a budget of this many vertices"},
    {"keep", "SHARE", OPTION_SHARE, {SIMPLIFY(options.simplify.keep)},
     .help = "a budget: this share of the distinct vertices, such as 10%"},
    {"vertices", "N", OPTION_BUDGET, {SIMPLIFY(options.simplify.vertices)}, .low = 0, .high = 4e9,
     .help = "a budget: this many; 0 for as few as the topology allows"},
    {"method", "M", OPTION_CHOICE, {SIMPLIFY(options.simplify.method)}, .choices = METHOD_NAMES,
     .help = "dp (the default), visvalingam, gridgen, optimal, shortest or harmony"},
    {"collapse", "C", OPTION_CHOICE, {METHODS(harmony.collapse)}, .choices = COLLAPSE_NAMES,
     .help = "harmony: hybrid (the default), midpoint, min-area, line or spline"},
    {"samples", "N", OPTION_COUNT, {METHODS(harmony.samples)}, .low = 1, .high = 1000,
     .help = "harmony: offsets of the line or spline to try"},
    {"spline-fits", "N", OPTION_COUNT, {METHODS(harmony.spline_fits)}, .low = 1, .high = 100,
     .help = "harmony: times that the spline is fitted; more is smoother"},
    {"no-ladders", "", OPTION_FLAG, {METHODS(harmony.no_ladders)},
     .help = "harmony: collapse each edge by itself, as a baseline"},
    {"harmony", "", OPTION_FLAG, {CHECKS(harmony)},
     .help = "also measure isolines: symmetric difference, alignment and ladders"},
    {"weighted", "", OPTION_FLAG, {SIMPLIFY(options.simplify.weighted)},
     .help = "visvalingam: sharp corners go sooner, for smoother lines"},
    {"error", "E", OPTION_CHOICE, {SIMPLIFY(options.simplify.error_measure)}, .choices = ERROR_NAMES,
     .help = "optimal: hausdorff (the default) or frechet"},
    {"homotopy", "H", OPTION_CHOICE, {SIMPLIFY(options.simplify.homotopy)}, .choices = HOMOTOPY_NAMES,
     .help = "optimal: strong (the default), or plain for small maps"},
    {"tolerance-field", "FIELD", OPTION_TEXT, {SIMPLIFY(options.tolerance_field)},
     .help = "each feature's own tolerance, where it has a value"},
    {"lock", "FIELD=A,B", OPTION_TEXT, {SIMPLIFY(options.lock)},
     .help = "leave the features with one of these values as they are"},
    {"lock-border", "", OPTION_FLAG, {SIMPLIFY(options.simplify.lock_border)},
     .help = "leave the outer border of the polygons as it is"},
    {"snap", "D", OPTION_LENGTH, {SIMPLIFY(options.simplify.snap), TILE(options.snap)},
     .help = "first join vertices and borders that are this close"},
    {"drop-smaller-than", "D", OPTION_LENGTH, {SIMPLIFY(options.simplify.drop_smaller_than), TILE(options.drop_smaller_than)},
     .help = "let islands and holes smaller than this go"},
    {"precision", "P", OPTION_NUMBER, {SIMPLIFY(options.simplify.precision), TILE(options.precision)}, .low = 1e-15, .high = 1e15,
     .help = "round coordinates to multiples of this, such as 0.001"},
    {"tolerance", "D", OPTION_VIEW_LENGTH, {VIEWER(tolerance)},
     .help = "how far lines may stray: 2px, 50m, 2km, or map units (1px)"},
    {"points", "FILE", OPTION_TEXT, {VIEWER(common.points), COMPARE(common.points), WRITERS(common.points), CHECK(common.points)},
     .help = "control points, which stay on their side of every line"},
    {"layer", "NAME", OPTION_TEXT, {ALL(common.layer)},
     .help = "the layer to read where a file has several"},
    {"engine", "E", OPTION_CHOICE, {VIEWER(engine)}, .choices = ENGINE_NAMES,
     .help = "stencil (the default), exact, or none for every vertex"},
    {"against", "E", OPTION_CHOICE, {BENCH(against)}, .choices = ENGINE_NAMES,
     .help = "fly with this engine too, and report the speed-up"},
    {"metric", "M", OPTION_CHOICE, {VIEWER(metric)}, .choices = METRIC_NAMES,
     .help = "euclidean (the default), manhattan or chebyshev"},
    {"size", "WxH", OPTION_SIZE, {VIEWER(size), COMPARE(size)}, .low = 1, .high = TAUT_VIEW_MAX_SIDE,
     .help = "the view in pixels (1280x800)"},
    {"bbox", "X0,Y0,X1,Y1", OPTION_BOX, {VIEWER(bbox), COMPARE(bbox)},
     .help = "the part of the map to show (all of it)"},
    {"tilt", "DEG", OPTION_NUMBER, {VIEWER(tilt), COMPARE(tilt)}, .low = 0, .high = TAUT_VIEW_MAX_TILT,
     .help = "look from this angle off straight down; far is coarser"},
    {"turn", "DEG", OPTION_NUMBER, {VIEWER(turn), COMPARE(turn)}, .low = -360, .high = 360,
     .help = "turn the map anticlockwise"},
    {"lens", "X,Y,R", OPTION_CIRCLE, {VIEWER(lens)},
     .help = "8 times the detail in this circle, in pixels from the top left"},
    {"focus", "FIELD=A,B", OPTION_TEXT, {VIEWER(focus)},
     .help = "8 times the detail for features with one of these values"},
    {"output", "OUT", OPTION_TEXT, {COMPARE(common.output)},
     .help = "draw a sheet for a review to this .png, with no window; also -o"},
    {"crs", "CRS", OPTION_TEXT, {VIEWER(crs), COMPARE(crs)},
     .help = "reproject to this, such as EPSG:3857 (the first map's)"},
    {"color-by", "FIELD", OPTION_TEXT, {PICTURE(color_by)},
     .help = "colour by this field, with a legend"},
    {"label", "FIELD", OPTION_TEXT, {VIEWER(label)},
     .help = "label the features with this field"},
    {"theme", "T", OPTION_CHOICE, {PICTURE(theme), COMPARE(theme)}, .choices = THEME_NAMES,
     .help = "light (the default) or dark"},
    {"hide", "N,M", OPTION_TEXT, {PICTURE(hide)},
     .help = "hide these layers, counted from 1; they still hold lines in place"},
    {"mode", "M", OPTION_CHOICE, {COMPARE(mode)}, .choices = COMPARE_MODE_NAMES,
     .help = "the first view: overlay, swipe, blink or side-by-side"},
    {"no-fill", "", OPTION_FLAG, {PICTURE(no_fill)},
     .help = "draw polygons as outlines, and terrain without shading"},
    {"no-panel", "", OPTION_FLAG, {VIEW(no_panel), COMPARE(no_panel)},
     .help = "start with the panel hidden"},
    {"show-vertices", "", OPTION_FLAG, {PICTURE(show_vertices), COMPARE(show_vertices)},
     .help = "mark the vertices that are drawn"},
    {"show-ladders", "", OPTION_FLAG, {PICTURE(show_ladders), COMPARE(show_ladders)},
     .help = "draw the slope ladders between neighbouring isolines"},
    {"show", "STEP", OPTION_CHOICE, {PICTURE(show)}, .choices = SHOW_NAMES,
     .help = "a step of the frame: candidates, voronoi, culled, path or restored"},
    {"split", "", OPTION_FLAG, {PICTURE(split)},
     .help = "show the original on the left half"},
    {"plain-dp", "", OPTION_FLAG, {PICTURE(plain_dp)},
     .help = "plain Douglas-Peucker with its crossings marked: NOT a valid map"},
    {"tour", "", OPTION_FLAG, {PICTURE(tour)},
     .help = "play a tour of the method; render writes OUT-0001.png and on"},
    {"frames", "N", OPTION_COUNT, {RENDER(frames)}, .low = 2, .high = 9999,
     .help = "frames spread over the tour (10 a second)"},
    {"dressed", "", OPTION_FLAG, {BENCH(dressed)},
     .help = "fly again with fills, labels and the panel, and compare"},
    {"keep-specks", "", OPTION_FLAG, {VIEWER(keep_specks)},
     .help = "rings smaller than the tolerance stay rings, not dots"},
    {"frames", "N", OPTION_COUNT, {BENCH(frames)}, .low = 2, .high = 1e6,
     .help = "frames spread over the whole path (600)"},
    {"no-reuse", "", OPTION_FLAG, {BENCH(no_reuse)},
     .help = "redo every step in every frame"},
    {"memory", "SIZE", OPTION_BYTES, {CONTOUR(common.memory), TILE(common.memory)},
     .help = "use at most this much in each process, such as 512M (1G)"},
    {"memory", "SIZE", OPTION_BYTES, {SIMPLIFY(common.memory)},
     .help = "use at most this much, such as 512M; dp cuts a large map to fit"},
    {"memory", "SIZE", OPTION_BYTES, {VIEWER(common.memory)},
     .help = "tiles: stay under this much, showing less detail if need be (480M)"},
    {"temp", "FOLDER", OPTION_TEXT, {WRITERS(common.temp)},
     .help = "where scratch files go (beside the output)"},
    {"resume", "", OPTION_FLAG, {CONTOUR(common.resume), TILE(common.resume)},
     .help = "go on from where a killed run stopped"},
    {"threads", "N", OPTION_COUNT, {ALL(common.threads)}, .low = 1, .high = 4096,
     .help = "use at most this many (all cores)"},
    {"json", "", OPTION_FLAG, {ALL(common.json)},
     .help = "report as one JSON object on standard output"},
    {"quiet", "", OPTION_FLAG, {ALL(common.quiet)},
     .help = "no progress or closing line"},
    {"force", "", OPTION_FLAG, {ALL(common.force)},
     .help = "replace an existing output"},
    {"help", "", OPTION_FLAG, {ALL(common.help)},
     .help = "show this text; also -h"},
};
// clang-format on

const size_t OPTION_SPEC_COUNT = TAUT_COUNT_OF(OPTIONS);

command_line arguments_defaults(command_id command) {
    const common_arguments common = {command, .started = seconds_now()};
    switch (command) {
    case COMMAND_SIMPLIFY:
        return (command_line){.simplify = {common, taut_simplify_files_defaults()}};
    case COMMAND_CONTOUR:
        return (command_line){.contour = {common, .options = taut_contour_defaults()}};
    case COMMAND_TILE:
        return (command_line){.tile = {common, taut_tile_files_defaults(), .height_tolerance = -1}};
    case COMMAND_CHECK:
        return (command_line){.check = {common, taut_check_defaults()}};
    case COMMAND_INFO:
        return (command_line){common};
    default:
        return (command_line){.view = {common, .check = taut_check_defaults(),
                                       .tolerance = {1, UNIT_PIXELS}, .against = -1,
                                       .size = {{1280, 800}, false}}};
    }
}
