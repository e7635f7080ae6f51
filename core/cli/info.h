// What the descriptions of maps, rasters and tile files share.
#ifndef TAUT_CLI_INFO_H
#define TAUT_CLI_INFO_H

#include "options/arguments.h"
#include "options/json_report.h"

// Text from a file must not steer the terminal.
taut_error printable(const char *text);

void info_put_fields(json_report *report, const taut_map *map);
void info_print_fields(const taut_map *map);
void info_print_place(taut_box box, taut_crs crs);

taut_status describe_tiles(const arguments *args, taut_error *error);

#endif
