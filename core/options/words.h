// Reading a command line, with nothing printed.
#ifndef TAUT_OPTIONS_WORDS_H
#define TAUT_OPTIONS_WORDS_H

#include "options/arguments.h"

// As arguments_parse, for at least two words.
taut_status arguments_read(int argc, char **argv, arguments *args, taut_error *error);

#endif
