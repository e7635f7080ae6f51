#include "io/shapefile/side_files.h"

#include "base/array.h"
#include "base/text.h"
#include "io/input.h"
#include "taut/error.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <strings.h>

enum { HEADER_SIZE = 100, LENGTH_AT = 24, RECORD_HEADER_SIZE = 8, FILE_CODE = 9994 };

// Tries each letter case of the last three letters.
static FILE *open_in_any_case(char *name) {
    char *const letters = name + strlen(name) - 3;
    for (uint32_t capitals = 0; capitals < 8; capitals++) {
        for (size_t i = 0; i < 3; i++)
            letters[i] = (char)(capitals >> i & 1 ? letters[i] & ~0x20 : letters[i] | 0x20);
        FILE *const file = taut_input_open(name);
        if (file || errno != ENOENT)
            return file;
    }
    return NULL;
}

static FILE *open_by_stem(const char *path, const char *extension) {
    char name[PATH_MAX];
    const int stem = (int)(taut_path_extension(path) - path);
    errno = ENAMETOOLONG;
    return snprintf(name, sizeof name, "%.*s%s", stem, path, extension) < PATH_MAX
               ? open_in_any_case(name)
               : NULL;
}

static bool has_shp(const char *path) {
    FILE *const file = open_by_stem(path, ".shp");
    if (file)
        fclose(file);
    return file;
}

// On Windows ROADS.DBF goes with Roads.shp. Here it does unless there is a ROADS.SHP too.
static FILE *open_by_other_stem(const char *path, const char *extension) {
    const char *const name = taut_path_name(path);
    const size_t stem = (size_t)(taut_path_extension(name) - name);
    char other[PATH_MAX];
    snprintf(other, sizeof other, "%.*s.", (int)(name - path), path);
    DIR *const folder = opendir(other);
    bool is_found = false;
    for (const struct dirent *entry; folder && !is_found && (entry = readdir(folder));)
        is_found = !strncasecmp(entry->d_name, name, stem) &&
                   !strcasecmp(entry->d_name + stem, extension) &&
                   snprintf(other, sizeof other, "%.*s%s", (int)(name - path), path,
                            entry->d_name) < PATH_MAX &&
                   !has_shp(other);
    if (folder)
        closedir(folder);
    errno = ENOENT;
    return is_found ? fopen(other, "rb") : NULL;
}

FILE *taut_open_side_file(const char *path, const char *extension) {
    FILE *const file = open_by_stem(path, extension);
    return file || errno != ENOENT ? file : open_by_other_stem(path, extension);
}

bool taut_is_shapefile(const char *path) {
    static const char *const sides[] = {".shx", ".dbf", ".prj", ".cpg"};
    for (size_t i = 0; i < TAUT_COUNT_OF(sides); i++)
        if (taut_path_has_extension(path, sides[i]))
            return has_shp(path);
    return taut_path_has_extension(path, ".shp");
}

taut_status taut_check_absent(const char *extension, taut_error *error) {
    if (errno == ENOENT)
        return TAUT_OK;
    if (errno == ENOMEM)
        return taut_out_of_memory(error);
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "its %s cannot be opened: %s; %s", extension,
                     strerror(errno),
                     errno == EACCES ? "check that file's permissions" : "copy the files again");
}

FILE *taut_create_side_file(const char *path, const char *extension) {
    const char *const old = taut_path_extension(path);
    char name[PATH_MAX];
    const int length = snprintf(name, sizeof name, "%.*s%s", (int)(old - path), path, extension);
    errno = ENAMETOOLONG;
    if (length >= PATH_MAX)
        return NULL;
    for (char *letter = name + (old - path); !strcmp(old, ".SHP") && *letter; letter++)
        *letter = (char)toupper(*letter);
    return fopen(name, "wb");
}

static uint32_t get_big_endian(const uint8_t *bytes) {
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static void put_big_endian(uint8_t *bytes, uint64_t value) {
    for (size_t i = 0; i < 4; i++)
        bytes[i] = (uint8_t)(value >> (24 - 8 * i));
}

typedef TAUT_ARRAY(uint8_t) byte_list;

// A seek is a system call, so short records are read instead. A last one that is cut off passes, to
// be reported with its number.
static bool skip(FILE *file, uint64_t size) {
    uint8_t unused[1024];
    if (size <= sizeof unused)
        return fread(unused, 1, (size_t)size, file) == size || feof(file);
    return fseeko(file, (off_t)size, SEEK_CUR) == 0 || errno == EINVAL;
}

// The index is the same header, then each record's offset and length in 16-bit words.
static bool list_records(FILE *shp, byte_list *index) {
    if (!TAUT_RESERVE(*index, HEADER_SIZE) || fread(index->items, HEADER_SIZE, 1, shp) != 1)
        return false;
    index->count = HEADER_SIZE;
    const uint64_t end = get_big_endian(index->items + LENGTH_AT);
    for (uint64_t at = HEADER_SIZE / 2; at + RECORD_HEADER_SIZE / 2 <= end;
         index->count += RECORD_HEADER_SIZE) {
        if (!TAUT_RESERVE(*index, RECORD_HEADER_SIZE))
            return false;
        uint8_t *const entry = index->items + index->count;
        if (fread(entry, RECORD_HEADER_SIZE, 1, shp) != 1 ||
            !skip(shp, 2 * (uint64_t)get_big_endian(entry + 4)))
            return false;
        put_big_endian(entry, at);
        at += RECORD_HEADER_SIZE / 2 + (uint64_t)get_big_endian(entry + 4);
    }
    put_big_endian(index->items + LENGTH_AT, index->count / 2);
    return true;
}

// In memory, because shapelib's own repair writes beside the user's data.
static FILE *rebuild_index(const char *path) {
    FILE *const shp = taut_open_side_file(path, ".shp");
    byte_list index = {0};
    FILE *const memory =
        shp && list_records(shp, &index) ? fmemopen(NULL, index.count + 1, "w+b") : NULL;
    if (memory) {
        fwrite(index.items, 1, index.count, memory);
        fseek(memory, 0, SEEK_SET);
    }
    if (shp)
        fclose(shp);
    free(index.items);
    return memory;
}

// shapelib 1.6 gives this hook one more argument.
#ifdef SHAPELIB_VERSION_MAJOR
#define USER_DATA , void *user_data __attribute__((unused))
#else
#define USER_DATA
#endif

// The default hooks take what this returns for a FILE.
static SAFile open_hook(const char *path, const char *access USER_DATA) {
    (void)access;
    FILE *const file = taut_open_side_file(path, taut_path_extension(path));
    // Until a stream has been positioned once, glibc's ftello makes a system call too.
    if (file && fseeko(file, 0, SEEK_SET) != 0) {
        fclose(file);
        return NULL;
    }
    // shapelib asks for the index in small letters first, and then in capitals.
    return (SAFile)(!file && !strcmp(taut_path_extension(path), ".SHX") ? rebuild_index(path)
                                                                        : file);
}

// shapelib seeks to every record, and each seek is a system call even when it goes nowhere.
static SAOffset seek_hook(SAFile handle, SAOffset offset, int whence) {
    FILE *const file = (FILE *)handle;
    if (whence == SEEK_SET && ftello(file) == (off_t)offset)
        return 0;
    return (SAOffset)fseeko(file, (off_t)offset, whence);
}

static void ignore_message(const char *message) {
    (void)message;
}

SAHooks taut_shapefile_hooks(void) {
    SAHooks hooks;
    SASetupDefaultHooks(&hooks);
    hooks.FOpen = open_hook;
    hooks.FSeek = seek_hook;
    hooks.Error = ignore_message;
    return hooks;
}

taut_status taut_check_shp_header(const char *path, uint64_t *length, taut_error *error) {
    uint8_t header[HEADER_SIZE] = {0};
    FILE *const file = taut_path_has_extension(path, ".shp") ? taut_input_open(path)
                                                             : taut_open_side_file(path, ".shp");
    if (!file)
        TAUT_TRY(taut_check_absent(".shp", error));
    const size_t got = file ? fread(header, 1, sizeof header, file) : 0;
    const int64_t size = file && fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : 0;
    if (file)
        fclose(file);
    if (get_big_endian(header) != FILE_CODE)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "this does not start as a shapefile does; check its format and extension");
    const int64_t stated =
        got < HEADER_SIZE ? HEADER_SIZE : 2 * (int64_t)get_big_endian(header + LENGTH_AT);
    *length = (uint64_t)size;
    if (size < stated)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the file is cut off at byte %" PRId64 " of %" PRId64
                         "; copy or export it again",
                         size, stated);
    return TAUT_OK;
}
