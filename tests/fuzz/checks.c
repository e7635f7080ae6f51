#include "fuzz/fuzz.h"

#include "base/text.h"
#include "io/json/scanner.h"
#include "io/memory_files.h"
#include "support/zips.h"

#include <unistd.h>

void fuzz_check_refusal(taut_status status, taut_status expected, const taut_error *error) {
    fuzz_require(status == expected && *error->message && taut_is_utf8(error->message) &&
                     !strpbrk(error->message, "\n\r\033"),
                 "status %d: %s", status, error->message);
}

static void check_map(taut_map *map) {
    char path[32];
    snprintf(path, sizeof path, "fuzz-%d.geojson", (int)getpid());
    taut_map_set_crs(map, &(taut_crs){0}, NULL); // Finding its code is slow.
    fuzz_require(taut_map_write(map, path, NULL, &test_error) == TAUT_OK, "%s", test_error.message);
    char *const text = (char *)content_of(path).items;
    unlink(path);
    fuzz_require(taut_is_json(text), "not JSON: %s", text);
    free(text);
}

void fuzz_reader(taut_format_reader *read, const fuzz_file *files, size_t count) {
    taut_memory_folder folder = {0};
    taut_error error = {""};
    const char *path = NULL;
    for (size_t i = count; i-- > 0;) {
        uint8_t *const copy = taut_allocate(files[i].size, 1);
        memcpy(copy, files[i].data, files[i].size);
        taut_memory_folder_add(&folder, files[i].name, copy, files[i].size, &path, NULL);
    }
    taut_map *map;
    taut_map_create("fuzz", &map, NULL);
    const taut_status status =
        read(&(taut_reader){"input", .map = map, .is_whole = true}, path, &error);
    if (status == TAUT_OK)
        check_map(map);
    else
        fuzz_check_refusal(status, TAUT_ERROR_INPUT, &error);
    taut_map_free(map);
    taut_memory_folder_free(&folder);
}
