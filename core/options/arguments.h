// The command line of both programs, parsed: what all commands take, and a struct for each.
#ifndef TAUT_OPTIONS_ARGUMENTS_H
#define TAUT_OPTIONS_ARGUMENTS_H

#include "taut/taut.h"

enum { EXIT_DONE = 0, EXIT_FAULTS = 1, EXIT_TROUBLE = 2 };

typedef enum {
    COMMAND_VIEW,
    COMMAND_COMPARE,
    COMMAND_RENDER,
    COMMAND_BENCH,
    COMMAND_SIMPLIFY,
    COMMAND_CONTOUR,
    COMMAND_TILE,
    COMMAND_CHECK,
    COMMAND_INFO,
    COMMAND_COUNT
} command_id;

// Each command's struct starts with these. Options that are not given are 0, unless a comment says
// otherwise.
typedef struct {
    command_id command;
    double started; // By seconds_now.
    char *const *files;
    size_t file_count;
    const char *output, *points, *layer, *temp;
    size_t memory; // In bytes.
    uint32_t threads;
    bool resume, force, json, quiet, help;
} common_arguments;

// The job that they describe. It prints its warnings.
taut_job job_for(const common_arguments *common);

// Which contours to draw.
typedef struct {
    double interval, base, min_relief;
    uint32_t index_every;
    const char *list;
} level_arguments;

typedef struct {
    common_arguments common;
    taut_simplify_files_options options;
} simplify_arguments;

typedef struct {
    common_arguments common;
    taut_contour_options options;
    level_arguments levels;
} contour_arguments;

typedef struct {
    common_arguments common;
    taut_tile_files_options options;
    level_arguments levels;
    double height_tolerance; // -1 unless given.
} tile_arguments;

typedef struct {
    common_arguments common;
    taut_check_options options;
} check_arguments;

typedef enum { ENGINE_STENCIL, ENGINE_EXACT, ENGINE_NONE, ENGINE_COUNT } engine_id;

typedef enum { UNIT_MAP, UNIT_METRES, UNIT_PIXELS } length_unit;

typedef struct {
    double value;
    length_unit unit;
} view_length;

// Numbers that were given as one argument, such as 1280x800.
typedef struct {
    double values[4];
    bool given;
} number_list;

// For the four commands that draw, which all run one viewer.
typedef struct {
    common_arguments common;
    level_arguments levels;
    taut_check_options check; // For compare.
    const char *crs, *where, *focus, *color_by, *label, *hide;
    view_length tolerance;     // 1 pixel unless given.
    int32_t theme, show, mode; // Indices into the options' choices.
    int32_t engine, against;   // An engine_id; `against` is -1 for none.
    int32_t metric;            // A taut_metric.
    number_list size, bbox, lens;
    double tilt, turn;
    uint32_t frames;
    bool no_fill, no_panel, show_vertices, show_ladders, split, plain_dp, tour, dressed,
        keep_specks, no_reuse;
} view_arguments;

// `common.command` tells which member is in use. info has only the common ones.
typedef union {
    common_arguments common;
    simplify_arguments simplify;
    contour_arguments contour;
    tile_arguments tile;
    check_arguments check;
    view_arguments view;
} command_line;

extern const char *const ENGINE_NAMES[],
    *const METHOD_NAMES[], *const METRIC_NAMES[], *const SHOW_NAMES[], *const COMPARE_MODE_NAMES[];

// Moves the file names to the front of argv[2...], where `files` then points. Returns true if there
// is a command to run. Otherwise it has printed help or an error, and sets `exit_code`.
bool arguments_parse(int argc, char **argv, command_line *line, int *exit_code);

// Likewise for at least two words, but prints nothing.
taut_status arguments_read(int argc, char **argv, command_line *line, taut_error *error);

#endif
