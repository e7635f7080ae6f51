#include "io/memory_files.h"

#include "base/text.h"
#include "io/gdal/services.h"
#include "taut/error.h"

#include <string.h>

static const char PREFIX[] = "/vsimem/taut-";

// Lets shapelib's hooks find a file by its name alone. Nothing is left here once a read returns.
static _Thread_local taut_memory_folder *innermost;

taut_status taut_memory_folder_add(taut_memory_folder *folder, const char *name, void *bytes,
                                   size_t size, const char **path, taut_error *error) {
    char *const own = taut_format("%s%p/%s", PREFIX, (void *)folder, name);
    *path = NULL;
    if (!own || !TAUT_PUSH(*folder, (taut_memory_file){own, bytes, size})) {
        TAUT_FREE(own, bytes);
        return taut_out_of_memory(error);
    }
    if (folder->count == 1) {
        folder->outer = innermost;
        innermost = folder;
    }
    *path = own;
    taut_gdal_share_file(own, bytes, size);
    return TAUT_OK;
}

void taut_memory_folder_free(taut_memory_folder *folder) {
    if (folder->count) {
        char top[64];
        snprintf(top, sizeof top, "%s%p", PREFIX, (void *)folder);
        taut_gdal_forget_folder(top);
        innermost = folder->outer;
    }
    for (size_t i = 0; i < folder->count; i++)
        TAUT_FREE(folder->items[i].path, folder->items[i].bytes);
    taut_free(folder->items);
}

bool taut_is_in_memory(const char *path) {
    return strncmp(path, PREFIX, strlen(PREFIX)) == 0;
}

const taut_memory_file *taut_memory_file_named(const char *path) {
    for (const taut_memory_folder *folder = innermost; folder; folder = folder->outer)
        for (size_t i = folder->count; i-- > 0;)
            if (!strcmp(folder->items[i].path, path))
                return &folder->items[i];
    return NULL;
}
