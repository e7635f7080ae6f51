// The commands and options, declared once. The parser and the help both come from these tables.
#ifndef TAUT_OPTIONS_OPTIONS_H
#define TAUT_OPTIONS_OPTIONS_H

#include "options/arguments.h"

typedef struct {
    const char *name, *operands, *summary;
    size_t min_files, max_files;
    bool needs_output;
    const char *details; // Ends its help.
} command_spec;

typedef enum {
    OPTION_FLAG,        // bool
    OPTION_TEXT,        // const char *
    OPTION_CHOICE,      // int32_t or an enum: an index into `choices`
    OPTION_COUNT,       // uint32_t, from `low` to `high`
    OPTION_BUDGET,      // size_t, likewise
    OPTION_NUMBER,      // double, likewise
    OPTION_SHARE,       // double, from 0 to 1
    OPTION_BYTES,       // size_t
    OPTION_LENGTH,      // taut_length
    OPTION_VIEW_LENGTH, // view_length
    OPTION_SIZE,        // number_list: whole numbers from `low` to `high`
    OPTION_BOX,         // number_list
    OPTION_CIRCLE,      // number_list
} option_kind;

typedef struct {
    const char *name, *placeholder;
    option_kind kind;
    size_t offsets[COMMAND_COUNT]; // In a command_line; 0 for a command that lacks the option.
    const char *help;
    double low, high;
    const char *const *choices; // Ends with NULL.
} option_spec;

extern const command_spec COMMANDS[COMMAND_COUNT];
extern const option_spec OPTIONS[];
extern const size_t OPTION_SPEC_COUNT;

command_line arguments_defaults(command_id command);

// Stores `text` as the value of an option of the line's command, or says what the option takes.
taut_status option_set(const option_spec *option, const char *text, command_line *line,
                       taut_error *error);

#endif
