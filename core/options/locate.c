#include "options/locate.h"

#include "taut/text.h"

#include <stdlib.h>
#include <string.h>

char *path_from_program(const char *argv0, const char *relative) {
    char *program = realpath("/proc/self/exe", NULL);
    if (!program && strchr(argv0, '/'))
        program = realpath(argv0, NULL);
    char *const path =
        program ? taut_format("%.*s%s", (int)(taut_path_name(program) - program), program, relative)
                : NULL;
    free(program);
    return path;
}
