#include "io/package.h"

#include "base/text.h"
#include "io/input.h"
#include "io/layers.h"
#include "io/zip/zip.h"
#include "taut/error.h"

#include <dirent.h>
#include <strings.h>

// How surely an entry is the map: shapefiles often come with metadata and tables in other formats.
typedef enum { NEVER, UNKNOWN, ARCHIVE, TABLE, MAP, SHAPEFILE } likelihood;

typedef struct {
    const char *path;
    size_t length;      // Of the part that names the map: less than all, inside a geodatabase.
    const char *name;   // Its last part.
    size_t name_length; // Without the extension.
} candidate;

typedef struct {
    likelihood best;
    TAUT_ARRAY(candidate) all;
} candidates;

// The length of the path of the geodatabase that holds the entry, or 0.
static size_t geodatabase_length(const char *entry) {
    for (const char *dot = entry; (dot = strchr(dot, '.')); dot++)
        if (!strncasecmp(dot, ".gdb/", 5))
            return (size_t)(dot - entry) + 4;
    return 0;
}

static likelihood likelihood_of(const char *entry) {
    static const char *const maps[] = {".geojson", ".topojson", ".json", ".gpkg", ".fgb",
                                       ".gml",     ".kml",      ".tab",  ".mif"};
    if (strstr(entry, "__MACOSX") || *taut_path_name(entry) == '.' || !*taut_path_name(entry))
        return NEVER;
    if (geodatabase_length(entry)) // It counts once, by its catalogue.
        return strcasecmp(taut_path_name(entry), "a00000001.gdbtable") ? NEVER : MAP;
    for (size_t i = 0; i < TAUT_COUNT_OF(maps); i++)
        if (taut_path_has_extension(entry, maps[i]))
            return MAP;
    if (taut_path_has_extension(entry, ".csv") || taut_path_has_extension(entry, ".tsv"))
        return TABLE;
    if (taut_path_has_extension(entry, ".zip"))
        return ARCHIVE;
    return taut_path_has_extension(entry, ".shp") ? SHAPEFILE : UNKNOWN;
}

static bool consider(candidates *found, const char *entry) {
    const likelihood own = likelihood_of(entry);
    if (own == NEVER || own < found->best)
        return true;
    if (own > found->best)
        found->all.count = 0;
    found->best = own;
    const size_t inside = geodatabase_length(entry), length = inside ? inside : strlen(entry);
    const char *name = entry + length;
    while (name > entry && name[-1] != '/')
        name--;
    const char *const end = inside ? entry + inside - 4 : taut_path_extension(name);
    return TAUT_PUSH(found->all, (candidate){entry, length, name, (size_t)(end - name)});
}

static int by_name(const candidate *a, const candidate *b) {
    const size_t shorter = a->name_length < b->name_length ? a->name_length : b->name_length;
    const int order = strncasecmp(a->name, b->name, shorter);
    return order ? order : (a->name_length > b->name_length) - (a->name_length < b->name_length);
}

static int by_name_and_path(const void *left, const void *right) {
    const candidate *const a = left, *const b = right;
    return by_name(a, b) ? by_name(a, b) : strcmp(a->path, b->path);
}

// A layer is named with its folder, or else its extension, if that is all that tells it from
// another.
static taut_status pick(candidates *found, const char *layer, candidate *picked,
                        taut_error *error) {
    candidate *const all = found->all.items;
    const size_t count = found->all.count;
    taut_layer_choice choice = {.wanted = layer};
    if (count)
        qsort(all, count, sizeof *all, by_name_and_path);
    for (size_t i = 0; i < count; i++) {
        const bool has_twin = (i && !by_name(&all[i - 1], &all[i])) ||
                              (i + 1 < count && !by_name(&all[i], &all[i + 1]));
        const char *const name = has_twin ? all[i].path : all[i].name;
        const size_t length = has_twin && found->best != SHAPEFILE
                                  ? all[i].length
                                  : (size_t)(all[i].name - name) + all[i].name_length;
        if (taut_layer_offer(&choice, name, length))
            *picked = all[i];
    }
    if (found->best <= UNKNOWN && count != 1 && !choice.found)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the zip holds no shapefile or other known map; unzip it and give the map "
                         "itself");
    return taut_layer_settle(&choice, error);
}

// What follows the map's name in that of a file that goes with it, in any letter case; or NULL.
static const char *ending_of(const taut_zip_entry *entry, const candidate *map) {
    static const char *const parts[] = {".shx", ".dbf", ".prj", ".cpg", ".csvt", ".xsd",     ".gfs",
                                        ".dat", ".map", ".id",  ".ind", ".mid",  ".gpkg-wal"};
    const size_t stem = (size_t)(map->name - map->path) + map->name_length;
    if (strncasecmp(entry->name, map->path, stem) != 0)
        return NULL;
    const char *const ending = entry->name + stem;
    if (map->path[map->length])
        return !strncasecmp(ending, ".gdb/", 5) && *taut_path_name(ending) ? ending : NULL;
    for (size_t i = 0; i < TAUT_COUNT_OF(parts); i++)
        if (!strcasecmp(ending, parts[i]))
            return parts[i];
    return entry->name == map->path ? ending : NULL;
}

static taut_status unpack(const taut_zip *zip, const taut_zip_entry *entry, char *name,
                          taut_memory_folder *folder, const char **path, taut_error *error) {
    uint8_t *bytes = NULL;
    taut_status status =
        name ? taut_zip_unpack(zip, entry, &bytes, error) : taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = taut_memory_folder_add(folder, name, bytes, (size_t)entry->size, path, error);
    free(name);
    return status;
}

static taut_status unpack_all(const taut_zip *zip, const candidate *map, taut_memory_folder *folder,
                              uint64_t *room, char **member, taut_error *error) {
    for (size_t i = 0; i < zip->entries.count; i++) {
        const taut_zip_entry *const entry = &zip->entries.items[i];
        const uint64_t size = entry->size > entry->packed_size ? entry->size : entry->packed_size;
        if (ending_of(entry, map) && size > *room)
            return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                             "%s would unpack to far more than a map of this size does; if the zip "
                             "is sound, unzip it first",
                             entry->name);
        *room -= ending_of(entry, map) ? size : 0;
    }
    const size_t number = folder->count; // Makes a folder of its own for a zip inside a zip.
    for (size_t i = 0; i < zip->entries.count; i++) {
        const taut_zip_entry *const entry = &zip->entries.items[i];
        const char *const ending = ending_of(entry, map), *path = NULL;
        if (!ending)
            continue;
        char *const name =
            taut_format("%zu/%.*s%s", number, (int)map->name_length, map->name, ending);
        TAUT_TRY(unpack(zip, entry, name, folder, &path, error));
        if (entry->name == map->path)
            *member =
                taut_format("%.*s", (int)(strlen(path) - strlen(map->path + map->length)), path);
    }
    return *member ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_unpack_map(const char *zip_name, const char *layer, taut_memory_folder *folder,
                            uint64_t *room, char **member, taut_error *error) {
    taut_zip zip;
    candidates found = {0};
    candidate map = {"", 0, "", 0};
    *member = NULL;
    taut_status status = taut_zip_open(&zip, zip_name, error);
    for (size_t i = 0; status == TAUT_OK && i < zip.entries.count; i++)
        if (!consider(&found, zip.entries.items[i].name))
            status = taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = pick(&found, layer, &map, error);
    if (status == TAUT_OK)
        status = unpack_all(&zip, &map, folder, room, member, error);
    free(found.all.items);
    taut_zip_close(&zip);
    return status;
}

taut_status taut_find_map_in_folder(const char *path, const char *layer, char **member,
                                    taut_error *error) {
    struct dirent **entries;
    *member = NULL;
    const int count = scandir(path, &entries, NULL, NULL);
    if (count < 0)
        return taut_read_failed(error);
    candidates found = {0};
    candidate map = {"", 0, "", 0};
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < count; i++)
        if (!consider(&found, entries[i]->d_name))
            status = taut_out_of_memory(error);
    if (status == TAUT_OK && found.best > UNKNOWN)
        status = pick(&found, layer, &map, error);
    if (status == TAUT_OK && *map.path && !(*member = taut_format("%s/%s", path, map.path)))
        status = taut_out_of_memory(error);
    free(found.all.items);
    taut_free_all((void *const *)entries, (size_t)count);
    free((void *)entries);
    return status;
}
