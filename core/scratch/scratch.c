#include "scratch/scratch.h"

#include "base/cancel.h"
#include "base/memory.h"
#include "base/text.h"
#include "taut/error.h"
#include "taut/hash.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

// A blob's file: this header, and then the sections, each at a multiple of 8.
typedef struct {
    uint64_t sizes[TAUT_BLOB_SECTIONS];
} header;

static const taut_blob_name JOB = {"job", 0};

static taut_scratch_path path_of(const taut_scratch *scratch, taut_blob_name name,
                                 const char *suffix) {
    taut_scratch_path path;
    snprintf(path.text, sizeof path.text, "%s/%.40s-%" PRIu64 "%.8s", scratch->folder, name.kind,
             name.number, suffix);
    return path;
}

taut_scratch_path taut_scratch_path_of(const taut_scratch *scratch, const char *name) {
    taut_scratch_path path;
    snprintf(path.text, sizeof path.text, "%s/%.40s", scratch->folder, name);
    return path;
}

static uint64_t offset_of(const header *head, size_t section) {
    uint64_t offset = sizeof *head;
    for (size_t i = 0; i < section; i++)
        offset += (head->sizes[i] + 7) / 8 * 8;
    return offset;
}

static taut_status write_failed(const char *folder, taut_error *error) {
    const bool is_full = errno == ENOSPC || errno == EDQUOT || errno == EFBIG;
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                     "%s: cannot write scratch files: %s; %s, or name another folder with `temp`",
                     folder, strerror(errno),
                     is_full ? "free some space"
                             : "check that all processes see the folder and may write there");
}

static taut_status read_failed(const taut_scratch *scratch, taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                     "%s: a scratch file is missing or damaged; check that all processes see this "
                     "folder, and start again without `resume`",
                     scratch->folder);
}

taut_status taut_scratch_write(const taut_scratch *scratch, int file, uint64_t offset,
                               taut_section part, taut_error *error) {
    for (size_t done = 0; done < part.size;) {
        const ssize_t count =
            pwrite(file, (char *)part.bytes + done, part.size - done, (off_t)(offset + done));
        if (count < 0 && errno != EINTR)
            return write_failed(scratch->folder, error);
        done += count > 0 ? (size_t)count : 0;
    }
    return TAUT_OK;
}

taut_status taut_scratch_read(const taut_scratch *scratch, int file, uint64_t offset,
                              taut_section part, taut_error *error) {
    TAUT_TRY(taut_check_cancellation(error));
    for (size_t done = 0; done < part.size;) {
        const ssize_t count =
            pread(file, (char *)part.bytes + done, part.size - done, (off_t)(offset + done));
        if (count == 0 || (count < 0 && errno != EINTR))
            return read_failed(scratch, error);
        done += count > 0 ? (size_t)count : 0;
    }
    return TAUT_OK;
}

taut_status taut_scratch_open_file(const taut_scratch *scratch, int *file, taut_error *error) {
    taut_scratch_path path = path_of(scratch, (taut_blob_name){"pages", 0}, "XXXXXX");
    *file = mkstemp(path.text);
    if (*file < 0)
        return write_failed(scratch->folder, error);
    unlink(path.text);
    return TAUT_OK;
}

// -1 if there is none. A machine that lost power can leave a file shorter than its header says.
static int open_blob(const taut_scratch *scratch, taut_blob_name name, header *head) {
    const int file = open(path_of(scratch, name, "").text, O_RDONLY | O_CLOEXEC);
    struct stat about;
    if (file < 0 ||
        (taut_scratch_read(scratch, file, 0, (taut_section){head, sizeof *head}, NULL) == TAUT_OK &&
         fstat(file, &about) == 0 &&
         (uint64_t)about.st_size == offset_of(head, TAUT_BLOB_SECTIONS)))
        return file;
    close(file);
    return -1;
}

bool taut_scratch_has(const taut_scratch *scratch, taut_blob_name name) {
    header head;
    const int file = open_blob(scratch, name, &head);
    if (file >= 0)
        close(file);
    return file >= 0;
}

static taut_status write_blob(const taut_scratch *scratch, int file, const taut_blob *blob,
                              taut_error *error) {
    header head;
    for (size_t i = 0; i < TAUT_BLOB_SECTIONS; i++)
        head.sizes[i] = blob->sections[i].size;
    TAUT_TRY(taut_scratch_write(scratch, file, 0, (taut_section){&head, sizeof head}, error));
    for (size_t i = 0; i < TAUT_BLOB_SECTIONS; i++)
        TAUT_TRY(taut_scratch_write(scratch, file, offset_of(&head, i), blob->sections[i], error));
    return ftruncate(file, (off_t)offset_of(&head, TAUT_BLOB_SECTIONS)) == 0
               ? TAUT_OK
               : write_failed(scratch->folder, error);
}

taut_status taut_scratch_save(const taut_scratch *scratch, taut_blob_name name,
                              const taut_blob *blob, taut_error *error) {
    const taut_scratch_path partial = path_of(scratch, name, ".part");
    const int file = open(partial.text, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
    if (file < 0)
        return write_failed(scratch->folder, error);
    const taut_status status = write_blob(scratch, file, blob, error);
    const bool closed = close(file) == 0;
    if (status == TAUT_OK &&
        (!closed || rename(partial.text, path_of(scratch, name, "").text) != 0))
        return write_failed(scratch->folder, error);
    return status;
}

static taut_status read_blob(const taut_scratch *scratch, int file, const header *head,
                             taut_blob *blob, taut_error *error) {
    const size_t size = offset_of(head, TAUT_BLOB_SECTIONS);
    blob->storage = taut_allocate_raw(size, 1);
    if (!blob->storage)
        return taut_out_of_memory(error);
    for (size_t i = 0; i < TAUT_BLOB_SECTIONS; i++)
        blob->sections[i] =
            (taut_section){(char *)blob->storage + offset_of(head, i), head->sizes[i]};
    return taut_scratch_read(scratch, file, 0, (taut_section){blob->storage, size}, error);
}

taut_status taut_scratch_load(const taut_scratch *scratch, taut_blob_name name, taut_blob *blob,
                              taut_error *error) {
    header head;
    *blob = (taut_blob){0};
    const int file = open_blob(scratch, name, &head);
    if (file < 0)
        return read_failed(scratch, error);
    const taut_status status = read_blob(scratch, file, &head, blob, error);
    close(file);
    return status;
}

taut_status taut_scratch_peek(const taut_scratch *scratch, taut_blob_name name, size_t section,
                              size_t offset, taut_section part, bool *is_empty, taut_error *error) {
    header head;
    const int file = open_blob(scratch, name, &head);
    if (file < 0)
        return read_failed(scratch, error);
    if (is_empty)
        *is_empty = !head.sizes[section];
    const taut_status status =
        is_empty && *is_empty
            ? TAUT_OK
            : taut_scratch_read(scratch, file, offset_of(&head, section) + offset, part, error);
    close(file);
    return status;
}

void taut_scratch_remove(const taut_scratch *scratch, taut_blob_name name) {
    unlink(path_of(scratch, name, "").text);
}

void taut_scratch_drop(const taut_scratch *scratch, const char *kind, uint64_t count) {
    for (uint64_t number = 0; number < count; number++)
        taut_scratch_remove(scratch, (taut_blob_name){kind, number});
}

// The job's own blob goes first, so that a folder that is only half emptied is never resumed.
static void empty_folder(const taut_scratch *scratch) {
    taut_scratch_remove(scratch, JOB);
    DIR *const folder = opendir(scratch->folder);
    for (const struct dirent *entry; folder && (entry = readdir(folder));)
        if (strcmp(entry->d_name, "lock-0") != 0)
            unlinkat(dirfd(folder), entry->d_name, 0);
    if (folder)
        closedir(folder);
}

// Outputs of one name in different folders may share `temp`.
static bool name_folder(char *folder, const taut_scratch_plan *plan) {
    const char *const name = taut_path_name(plan->output);
    const int length = (int)(name - plan->output);
    if (!plan->temp)
        return snprintf(folder, TAUT_SCRATCH_PATH, "%.*s.%.200s.taut-scratch", length, plan->output,
                        name) < TAUT_SCRATCH_PATH;
    char parent[PATH_MAX], absolute[PATH_MAX];
    snprintf(parent, sizeof parent, "%.*s.", length, plan->output);
    uint64_t hash = 0;
    for (const char *c = realpath(parent, absolute) ? absolute : parent; *c; c++)
        hash = taut_hash_pair(hash, (uint8_t)*c);
    return snprintf(folder, TAUT_SCRATCH_PATH, "%s/%.200s-%08" PRIx32 ".taut-scratch", plan->temp,
                    name, (uint32_t)hash) < TAUT_SCRATCH_PATH;
}

// A folder that is there already is emptied later, so it must be the user's own, and no link.
static bool make_folder(char *folder, const taut_scratch_plan *plan) {
    errno = ENAMETOOLONG;
    if (!plan->output) {
        const char *const system = getenv("TMPDIR");
        const char *const parent = plan->temp ? plan->temp : system && *system ? system : "/tmp";
        return snprintf(folder, TAUT_SCRATCH_PATH, "%s/taut-XXXXXX", parent) < TAUT_SCRATCH_PATH &&
               mkdtemp(folder);
    }
    struct stat about;
    return name_folder(folder, plan) &&
           (mkdir(folder, 0700) == 0 || (errno == EEXIST && lstat(folder, &about) == 0 &&
                                         S_ISDIR(about.st_mode) && about.st_uid == geteuid()));
}

// Some file systems have no locks, and the job then goes on without one.
static bool lock_folder(taut_scratch *scratch) {
    struct flock whole = {.l_type = F_WRLCK, .l_whence = SEEK_SET};
    scratch->lock = open(path_of(scratch, (taut_blob_name){"lock", 0}, "").text,
                         O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    return scratch->lock < 0 || fcntl(scratch->lock, F_SETLK, &whole) == 0 ||
           (errno != EAGAIN && errno != EACCES);
}

// Leaves the folder to whoever it belongs to.
static taut_status disown(taut_scratch *scratch, taut_status status) {
    *scratch->folder = '\0';
    return status;
}

taut_status taut_scratch_open(taut_scratch *scratch, const taut_scratch_plan *plan, bool *resumed,
                              taut_error *error) {
    *scratch = (taut_scratch){.lock = -1};
    if (!make_folder(scratch->folder, plan))
        return disown(scratch, write_failed(plan->temp ? plan->temp : scratch->folder, error));
    if (!lock_folder(scratch))
        return disown(scratch, TAUT_FAIL(error, TAUT_ERROR_OUTPUT,
                                         "%s: another run is making this; wait for it, or choose "
                                         "another name",
                                         plan->output));
    uint64_t fingerprint = plan->fingerprint;
    const taut_blob job = {.sections = {{&fingerprint, sizeof fingerprint}}};
    *resumed = plan->resume &&
               taut_scratch_peek(scratch, JOB, 0, 0, job.sections[0], NULL, NULL) == TAUT_OK;
    if (fingerprint != plan->fingerprint)
        return disown(scratch, TAUT_FAIL(error, TAUT_ERROR_ARGUMENT,
                                         "%s: the stopped run had other inputs or options; give "
                                         "the same ones, or leave out `resume` to start again",
                                         plan->output));
    if (*resumed)
        return TAUT_OK;
    empty_folder(scratch);
    return taut_scratch_save(scratch, JOB, &job, error);
}

void taut_scratch_close(taut_scratch *scratch, bool keep) {
    const bool is_removed = *scratch->folder && !keep;
    if (is_removed)
        empty_folder(scratch);
    if (scratch->lock >= 0)
        close(scratch->lock);
    if (is_removed) {
        taut_scratch_drop(scratch, "lock", 1);
        rmdir(scratch->folder);
    }
}
