#define _DEFAULT_SOURCE // NOLINT: for flock.
#include "io/staging.h"

#include "base/array.h"
#include "base/cancel.h"
#include "base/text.h"
#include "io/stream.h"
#include "taut/error.h"
#include "taut/file.h"

#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_NAME = 200, MAX_SLOTS = 10000 };

static const char LOCK_NAME[] = ".taut-lock";

// Shared by all threads, since a program that is told to stop must find what each was writing.
static pthread_mutex_t live_mutex = PTHREAD_MUTEX_INITIALIZER;
static taut_staging *live;

// What an old file leaves beside it would be taken to describe the new one: a shapefile's parts,
// in any letter case, and a database's journals. False after the last.
static bool name_side_file(const char *destination, size_t index, char path[PATH_MAX]) {
    static const char *const parts[] = {"shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx", "qpj"};
    static const char *const journals[] = {"-wal", "-shm", "-journal"};
    if (taut_path_has_extension(destination, ".gpkg") && index < TAUT_COUNT_OF(journals))
        return snprintf(path, PATH_MAX, "%s%s", destination, journals[index]) < PATH_MAX;
    const size_t length = strlen(destination), part = index / 8, capitals = index % 8;
    if (!taut_path_has_extension(destination, ".shp") || part >= TAUT_COUNT_OF(parts) ||
        length >= PATH_MAX)
        return false;
    memcpy(path, destination, length + 1);
    for (size_t i = 0; i < 3; i++)
        path[length - 3 + i] = (char)(capitals >> i & 1 ? toupper(parts[part][i]) : parts[part][i]);
    return true;
}

static taut_status check_side_file(const char *path, bool replace, taut_error *error) {
    struct stat about;
    if (stat(path, &about) != 0 || (replace && S_ISREG(about.st_mode)))
        return TAUT_OK;
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT, "%s is in the way; choose another name%s",
                     taut_path_name(path),
                     S_ISREG(about.st_mode) ? ", or replace it with `replace`" : "");
}

static taut_status check_way(const char *destination, bool replace, taut_error *error) {
    char path[PATH_MAX];
    struct stat about;
    const bool exists = stat(destination, &about) == 0;
    if (!exists && errno == ENAMETOOLONG)
        return taut_write_failed(error);
    if (exists && !S_ISREG(about.st_mode))
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "this is not an ordinary file; choose another name");
    if (exists && !replace)
        return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                         "the file exists; choose another name, or replace it with `replace`");
    for (size_t i = 0; name_side_file(destination, i, path); i++)
        TAUT_TRY(check_side_file(path, replace, error));
    return TAUT_OK;
}

// An old .shp goes first, so that it is never seen with the new table.
static void remove_old_files(const char *destination) {
    char path[PATH_MAX];
    if (taut_path_has_extension(destination, ".shp"))
        unlink(destination);
    for (size_t i = 0; name_side_file(destination, i, path); i++)
        unlink(path);
}

static bool join(char path[PATH_MAX], const char *folder, const char *name) {
    errno = ENAMETOOLONG;
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

// The next file in the folder other than its lock, or NULL.
static const char *next_name(DIR *folder) {
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
            strcmp(entry->d_name, LOCK_NAME) != 0)
            return entry->d_name;
    return NULL;
}

// Some formats are folders. PATH_MAX limits the depth.
static void empty_folder(const char *path) {
    DIR *const folder = opendir(path);
    char inner[PATH_MAX];
    struct stat about;
    for (const char *name; (name = next_name(folder)) && join(inner, path, name);) {
        if (lstat(inner, &about) == 0 && S_ISDIR(about.st_mode))
            empty_folder(inner);
        remove(inner);
    }
    if (folder)
        closedir(folder);
}

// Goes through the files that a writer has put beside the main one. Checks their way, or moves
// them.
static taut_status place_side_files(const taut_staging *staging, bool is_trial, taut_error *error) {
    const char *const destination = staging->destination, *const own = taut_path_name(destination);
    DIR *const folder = opendir(staging->folder);
    taut_status status = folder ? TAUT_OK : taut_write_failed(error);
    for (const char *name; status == TAUT_OK && (name = next_name(folder));) {
        char from[PATH_MAX], to[PATH_MAX];
        if (!strcmp(name, own))
            continue;
        snprintf(to, sizeof to, "%.*s%s", (int)(own - destination), destination, name);
        if (is_trial)
            status = check_side_file(to, staging->replaces, error);
        else if (!join(from, staging->folder, name) || rename(from, to) != 0)
            status = taut_write_failed(error);
    }
    if (folder)
        closedir(folder);
    return taut_error_prefix(error, status, destination);
}

// On NFS a deleted file lingers until it is closed, so the lock is closed before the folder goes.
static bool remove_folder(const char *folder, int lock) {
    char path[PATH_MAX];
    empty_folder(folder);
    if (join(path, folder, LOCK_NAME))
        unlink(path);
    if (lock >= 0)
        close(lock);
    return rmdir(folder) == 0;
}

// -1 if the folder is in use. Where files cannot be locked, only a new folder counts as free.
static int lock_folder(const char *folder, bool is_new) {
    char path[PATH_MAX];
    struct stat held, named;
    const int lock = join(path, folder, LOCK_NAME)
                         ? open(path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600)
                         : -1;
    if (lock < 0)
        return -1;
    if ((flock(lock, LOCK_EX | LOCK_NB) == 0 || (is_new && errno != EWOULDBLOCK)) &&
        fstat(lock, &held) == 0 && stat(path, &named) == 0 && held.st_ino == named.st_ino)
        return lock;
    close(lock);
    errno = EWOULDBLOCK;
    return -1;
}

// Runs that write one destination at the same time get folders of different slots.
static bool name_folder(char folder[PATH_MAX], const char *destination, uint32_t slot) {
    const char *const name = taut_path_name(destination);
    errno = ENAMETOOLONG;
    return snprintf(folder, PATH_MAX, "%.*s.%.*s.taut-%u", (int)(name - destination), destination,
                    (int)taut_utf8_prefix(name, LONGEST_NAME), name, slot) < PATH_MAX;
}

static void remove_abandoned_folders(const char *destination) {
    char folder[PATH_MAX];
    struct stat about;
    for (uint32_t slot = 0; name_folder(folder, destination, slot); slot++) {
        const bool exists = lstat(folder, &about) == 0;
        if (!exists && slot)
            return;
        const int lock = exists && S_ISDIR(about.st_mode) ? lock_folder(folder, false) : -1;
        if (lock >= 0)
            remove_folder(folder, lock);
    }
}

// Returns the lock, or -1 with errno set.
static int make_folder(char folder[PATH_MAX], const char *destination) {
    for (uint32_t slot = 0; slot < MAX_SLOTS && name_folder(folder, destination, slot); slot++) {
        if (mkdir(folder, 0700) != 0) {
            if (errno != EEXIST)
                return -1;
            continue;
        }
        const int lock = lock_folder(folder, true), failure = errno;
        if (lock >= 0)
            return lock;
        // These two mean that another run took the new folder for an abandoned one.
        if (failure != EWOULDBLOCK && failure != ENOENT) {
            rmdir(folder);
            errno = failure;
            return -1;
        }
    }
    return -1;
}

static taut_status enlist(taut_staging *staging, taut_error *error) {
    char folder[PATH_MAX];
    staging->lock = make_folder(folder, staging->destination);
    if (staging->lock < 0)
        return taut_write_failed(error);
    staging->folder = strdup(folder);
    if (!staging->folder) {
        remove_folder(folder, staging->lock);
        return taut_out_of_memory(error);
    }
    staging->next = live;
    live = staging;
    staging->path = taut_format("%s/%s", folder, taut_path_name(staging->destination));
    return staging->path ? TAUT_OK : taut_out_of_memory(error);
}

taut_status taut_staging_begin(taut_staging *staging, const char *destination, bool replace,
                               taut_error *error) {
    *staging = (taut_staging){.destination = destination, .replaces = replace};
    remove_abandoned_folders(destination);
    TAUT_TRY(check_way(destination, replace, error));
    pthread_mutex_lock(&live_mutex);
    const taut_status status = enlist(staging, error);
    pthread_mutex_unlock(&live_mutex);
    return status;
}

static taut_status move_into_place(const taut_staging *staging, taut_error *error) {
    remove_old_files(staging->destination);
    TAUT_TRY(place_side_files(staging, false, error));
    if (rename(staging->path, staging->destination) == 0)
        return TAUT_OK;
    return taut_error_prefix(error, taut_write_failed(error), staging->destination);
}

static void discharge(taut_staging *staging) {
    taut_staging **link = &live;
    while (*link != staging)
        link = &(*link)->next;
    *link = staging->next;
    remove_folder(staging->folder, staging->lock);
    free(staging->folder);
    free(staging->path);
}

taut_status taut_staging_end(taut_staging *stagings, size_t count, taut_status status,
                             taut_error *error) {
    if (status == TAUT_OK)
        status = taut_check_cancellation(error);
    pthread_mutex_lock(&live_mutex);
    for (size_t i = 0; i < count && status == TAUT_OK; i++)
        if (stagings[i].folder)
            status = place_side_files(&stagings[i], true, error);
    for (size_t i = 0; i < count && status == TAUT_OK; i++)
        if (stagings[i].folder)
            status = move_into_place(&stagings[i], error);
    for (size_t i = count; i-- > 0;)
        if (stagings[i].folder)
            discharge(&stagings[i]);
    pthread_mutex_unlock(&live_mutex);
    return status;
}

// A writer is still at work, and may add a file to a folder that has just been emptied.
void taut_file_abandon_writes(void) {
    enum { ATTEMPTS = 16 };
    pthread_mutex_lock(&live_mutex);
    for (const taut_staging *staging = live; staging; staging = staging->next)
        for (uint32_t i = 0; i < ATTEMPTS; i++)
            if (remove_folder(staging->folder, i ? -1 : staging->lock))
                break;
}
