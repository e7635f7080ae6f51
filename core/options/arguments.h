// The command line of both programs, parsed.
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

typedef enum { ENGINE_STENCIL, ENGINE_EXACT, ENGINE_NONE, ENGINE_COUNT } engine_id;

typedef enum { UNIT_MAP, UNIT_METRES, UNIT_PIXELS } length_unit;

typedef struct {
    double value;
    length_unit unit;
    bool given;
} length_argument;

// For one that is not in pixels.
static inline taut_length length_of(length_argument length) {
    return (taut_length){length.value, length.unit == UNIT_METRES};
}

// Numbers that were given as one argument, such as 1280x800.
typedef struct {
    double values[4];
    bool given;
} number_list;

typedef struct {
    command_id command;
    double started; // By seconds_now.
    char *const *files;
    size_t file_count;
    const char *output, *points, *layer, *focus, *lock, *tolerance_field, *id, *crs, *color_by,
        *label, *hide;
    length_argument tolerance, snap, drop_smaller_than;
    int32_t method, error_measure, homotopy; // The library's enums.
    int64_t vertices;                        // -1 for no budget.
    double keep, precision;                  // A share, or -1; map units, or 0.
    bool lock_border, weighted;
    int32_t collapse;             // A taut_collapse.
    int64_t samples, spline_fits; // 0 unless given.
    bool no_ladders, harmony, show_ladders;
    const char *levels, *temp, *where;
    double interval, base, min_relief; // 0 unless given.
    double height_tolerance;           // -1 unless given.
    int64_t index_every, memory;       // 0 unless given; `memory` is in bytes.
    bool resume;
    int32_t theme, show, mode; // Indices into the options' choices.
    bool no_fill, no_panel, show_vertices, split, plain_dp, tour, dressed;
    int32_t engine, against; // An engine_id; `against` is -1 for none.
    int32_t metric;          // A taut_metric.
    number_list size, bbox, lens;
    double tilt, turn;
    int64_t frames, threads; // 0 unless given.
    bool keep_specks, no_reuse, json, quiet, force, help;
} arguments;

static inline taut_harmony_options harmony_options_of(const arguments *args) {
    return (taut_harmony_options){(taut_collapse)args->collapse, (uint32_t)args->samples,
                                  (uint32_t)args->spline_fits, args->no_ladders};
}

// Fails if one is given without that method.
taut_status check_harmony_flags(const arguments *args, taut_error *error);

extern const char *const ENGINE_NAMES[],
    *const METHOD_NAMES[], *const METRIC_NAMES[], *const SHOW_NAMES[], *const COMPARE_MODE_NAMES[];

static inline bool draws(command_id command) {
    return command <= COMMAND_BENCH;
}

// Moves the file names to the front of argv[2...], where `args->files` then points. Returns true if
// there is a command to run. Otherwise it has printed help or an error, and sets `exit_code`.
bool arguments_parse(int argc, char **argv, arguments *args, int *exit_code);

#endif
