// The manual page and the shell completions, from the tables that make the parser and the help.
#ifndef TAUT_INSTALL_DESCRIBE_H
#define TAUT_INSTALL_DESCRIBE_H

#include "options/options.h"

#include <stdio.h>

void put_manual(FILE *file);
void put_bash_completions(FILE *file);
void put_zsh_completions(FILE *file);
void put_fish_completions(FILE *file);

// The command's first option for NULL, and NULL after its last.
const option_spec *next_option(size_t command, const option_spec *option);

// 'o' for --output, 'h' for --help, and 0 for the rest.
char short_name(const option_spec *option);

#endif
