// Works out what a file is, and hands it to the reader of its format.
#include "base/text.h"
#include "io/giscup/giscup.h"
#include "io/input.h"
#include "io/package.h"
#include "io/read_format.h"
#include "io/shapefile/side_files.h"
#include "taut/error.h"

#include <errno.h>
#include <sys/stat.h>
#include <unistd.h>

// Against a small zip that would fill the memory. Deflate itself stops at about 1,000 to 1.
enum { MAX_PACKAGES = 4, MAX_EXPANSION = 500, ALWAYS_UNPACKED = 1 << 28 };

typedef struct {
    taut_reader *reader;
    taut_memory_folder memory;
    uint64_t room;     // For what is unpacked.
    uint32_t packages; // The zips and folders that have been entered.
    bool is_piped;     // So that its name says nothing.
} reading;

typedef struct {
    uint8_t bytes[64];
    size_t count;
} file_start;

static taut_status read_file(reading *r, const char *name, taut_error *error);

static bool has_one_of(const char *name, const char *const *extensions) {
    while (*extensions && !taut_path_has_extension(name, *extensions))
        extensions++;
    return *extensions;
}

// Some formats are zips that GDAL opens itself.
static bool is_zip(const char *name, const file_start *start) {
    static const char *const others[] = {".kmz", ".xlsx", ".xlsm", ".ods", NULL};
    return taut_path_has_extension(name, ".zip") ||
           (!memcmp(start->bytes, "PK\3\4", 4) && !has_one_of(name, others));
}

// The packer that made the file, if it is not zip.
static const char *other_packer(const file_start *start) {
    static const char *const marks[][2] = {{"\x1F\x8B", "gzip"},    {"BZh", "bzip2"},
                                           {"\3757zXZ", "xz"},      {"(\xB5/\xFD", "zstd"},
                                           {"7z\xBC\xAF", "7-Zip"}, {"Rar!", "RAR"}};
    for (size_t i = 0; i < TAUT_COUNT_OF(marks); i++)
        if (!memcmp(start->bytes, marks[i][0], strlen(marks[i][0])))
            return marks[i][1];
    return NULL;
}

static bool is_table(const reading *r, const char *name, const file_start *start) {
    static const char *const tables[] = {".csv", ".tsv", ".psv", NULL};
    const char *const text = (const char *)start->bytes;
    const bool is_plain_text = strlen(text) == start->count &&
                               !strchr("{<\x1E", text[strspn(text, "\xEF\xBB\xBF \t\r\n")]);
    return has_one_of(name, tables) ||
           (is_plain_text && (r->is_piped || taut_path_has_extension(name, ".txt")));
}

static taut_status read_package(reading *r, const char *name, bool is_folder, taut_error *error) {
    if (++r->packages > MAX_PACKAGES)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "zips are nested more than %d deep; unzip it first", MAX_PACKAGES);
    char *member;
    const char *const layer = r->reader->options.layer;
    taut_status status = is_folder
                             ? taut_find_map_in_folder(name, layer, &member, error)
                             : taut_unpack_map(name, layer, &r->memory, &r->room, &member, error);
    if (status == TAUT_OK)
        status = member ? read_file(r, member, error) : taut_gdal_read(r->reader, name, error);
    free(member);
    return status;
}

// The readers take only UTF-8, but PowerShell, for one, saves UTF-16.
static taut_status read_wide_text(reading *r, const char *name, taut_error *error) {
    char *text, *const own = taut_format("narrow/%s", taut_path_name(name));
    const char *copy = NULL;
    taut_status status =
        own ? taut_input_load_text(name, &text, NULL, error) : taut_out_of_memory(error);
    if (status == TAUT_OK)
        status = taut_memory_folder_add(&r->memory, own, text, strlen(text), &copy, error);
    free(own);
    return status == TAUT_OK ? read_file(r, copy, error) : status;
}

static taut_status read_file(reading *r, const char *name, taut_error *error) {
    static const char *const text_formats[] = {".geojson", ".json", ".topojson", ".txt", NULL};
    struct stat about;
    const bool is_on_disk = !taut_is_in_memory(name) && stat(name, &about) == 0;
    if (is_on_disk && S_ISDIR(about.st_mode))
        return read_package(r, name, true, error);
    if (is_on_disk && !S_ISREG(about.st_mode))
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s is not an ordinary file; give the map itself",
                         name);
    if (is_on_disk)
        r->room += MAX_EXPANSION * (uint64_t)about.st_size;
    file_start start = {0};
    FILE *const file = taut_input_open(name); // A geodatabase in memory does not open.
    if (file) {
        start.count = fread(start.bytes, 1, sizeof start.bytes - 1, file);
        fclose(file);
    }
    if (start.count && taut_is_giscup(name))
        return taut_giscup_read(r->reader, name, error);
    if (taut_is_shapefile(name))
        return taut_shapefile_read(r->reader, name, error);
    if (file && !start.count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "the file is empty; copy or export it again");
    if (is_zip(name, &start))
        return read_package(r, name, false, error);
    if (taut_is_wide_text(start.bytes) && (r->is_piped || has_one_of(name, text_formats)))
        return read_wide_text(r, name, error);
    if (is_table(r, name, &start))
        return taut_csv_read(r->reader, name, error);
    const taut_status status =
        (start.count ? taut_json_read : taut_gdal_read)(r->reader, name, error);
    return status == TAUT_ERROR_INPUT && other_packer(&start) && !r->reader->map->features.count
               ? TAUT_FAIL(error, status,
                           "this is packed with %s; unpack it first, or zip it instead",
                           other_packer(&start))
               : status;
}

// A look at the start of a pipe would use it up, so it is read into memory.
static taut_status read_pipe(reading *r, FILE *pipe, const char *name, taut_error *error) {
    if (!pipe)
        return taut_read_failed(error);
    taut_bytes bytes = {0};
    const taut_status status = taut_input_load(pipe, &bytes, error);
    if (pipe != stdin)
        fclose(pipe);
    if (status != TAUT_OK) {
        free(bytes.items);
        return status;
    }
    const char *copy;
    TAUT_TRY(taut_memory_folder_add(&r->memory, name, bytes.items, bytes.count, &copy, error));
    r->room += MAX_EXPANSION * (uint64_t)bytes.count;
    r->is_piped = !*taut_path_extension(name);
    return read_file(r, copy, error);
}

// Only a name that exists goes on, which keeps GDAL from taking one for a URL or a database.
static taut_status read_path(reading *r, const char *path, taut_error *error) {
    struct stat about;
    if (!strcmp(path, "-"))
        return read_pipe(r, stdin, "stdin", error);
    if (stat(path, &about) != 0 || access(path, R_OK) != 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s; check the %s", strerror(errno),
                         errno == EACCES ? "file's permissions" : "name and folder");
    if (S_ISREG(about.st_mode) && about.st_size == 0)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "the file is empty; copy or export it again");
    if (S_ISFIFO(about.st_mode))
        return read_pipe(r, fopen(path, "rb"), taut_path_name(path), error);
    return read_file(r, path, error);
}

taut_status taut_any_read(taut_reader *reader, const char *name, taut_error *error) {
    reading r = {reader, .room = ALWAYS_UNPACKED};
    const taut_status status = read_path(&r, name, error);
    taut_memory_folder_free(&r.memory);
    return status;
}
