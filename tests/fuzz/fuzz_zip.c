// A zip's directory, the choice of its map, and Deflate.
#include "fuzz/fuzz.h"
#include "io/package.h"
#include "support/zips.h"

static taut_status unpack(taut_reader *reader, const char *name, taut_error *error) {
    taut_memory_folder folder = {0};
    uint64_t room = 1 << 20;
    char *member;
    const taut_status status =
        taut_unpack_map(name, reader->options.layer, &folder, &room, &member, error);
    fuzz_require(status != TAUT_OK || (taut_is_in_memory(member) && !strstr(member, "/../")), "%s",
                 member);
    free(member);
    taut_memory_folder_free(&folder);
    return status;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_reader(unpack, &(fuzz_file){"a.zip", data, size}, 1);
    return 0;
}

void fuzz_seeds(seed_fn *add) {
    uint8_t text[600];
    for (size_t i = 0; i < sizeof text; i++)
        text[i] = (uint8_t)(i * i % 23 + i / 200);
    const taut_bytes content = {text, sizeof text, 0, false}, little = {text, 9, 0, false};
    const zip_member members[] = {
        {"a\\b.shp", content}, {"a/B.dbf", little}, {"c.gdb/a00000001.gdbtable", little}};
    for (zip_style style = ZIP_STORED; style <= ZIP_64; style++) {
        const size_t first = style == ZIP_STORED;
        const taut_bytes zip = zip_of(members + first, COUNT_OF(members) - first, style);
        add(zip.items, zip.count);
        free(zip.items);
    }
}
