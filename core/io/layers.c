#include "io/layers.h"

#include "taut/error.h"

#include <string.h>
#include <strings.h>

bool taut_layer_offer(taut_layer_choice *choice, const char *name, size_t length) {
    if (choice->found)
        return false;
    choice->found = choice->wanted && strlen(choice->wanted) == length &&
                    strncasecmp(choice->wanted, name, length) == 0;
    taut_error_set(&choice->names, "%.700s%s%.*s", choice->names.message,
                   choice->count++ ? ", " : "", (int)length, name);
    return true;
}

taut_status taut_layer_settle(const taut_layer_choice *choice, taut_error *error) {
    if (choice->found || choice->count == 1)
        return TAUT_OK;
    if (!choice->count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the file holds no geometry; give a map of points, lines or polygons");
    if (choice->wanted)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "there is no layer \"%s\"; pick one of %s with `layer`", choice->wanted,
                         choice->names.message);
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "the file has %zu layers; pick one of %s with `layer`", choice->count,
                     choice->names.message);
}
