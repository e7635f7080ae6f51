#ifndef TAUT_OPTIONS_LOCATE_H
#define TAUT_OPTIONS_LOCATE_H

// Returns a new path for `relative`, taken from the folder of the running program. NULL if that
// folder is unknown or memory runs out. `argv0` serves where the system does not tell.
char *path_from_program(const char *argv0, const char *relative);

#endif
