#include "io/gdal/session.h"

#include "base/text.h"
#include "io/gdal/services.h"
#include "taut/error.h"

#include <cpl_string.h>
#include <string.h>
#include <unistd.h>

enum { MAX_WARNINGS = 3 }; // GDAL may repeat one for every feature.

// Leaves out the alias's folder, from the names of its side files too.
static taut_error without_alias(const taut_gdal_session *session, const char *message) {
    const char *const alias = session->alias ? session->alias : "";
    const size_t folder = (size_t)(taut_path_name(alias) - alias);
    taut_error text;
    size_t length = 0;
    while (*message && length + 1 < sizeof text.message)
        if (folder && !strncmp(message, alias, folder))
            message += folder;
        else
            text.message[length++] = *message++;
    text.message[length] = '\0';
    return text;
}

static void CPL_STDCALL catch_message(CPLErr kind, CPLErrorNum number, const char *message) {
    taut_gdal_session *const session = CPLGetErrorHandlerUserData();
    const taut_error text = without_alias(session, message);
    if (kind == CE_Warning && strcmp(text.message, session->last_warning.message) != 0 &&
        session->warning_count++ < MAX_WARNINGS) {
        session->last_warning = text;
        taut_warn(session->warn, session->warn_context, "%s: %s", session->path, text.message);
    }
    if (kind >= CE_Failure && !session->failed) {
        session->failed = true;
        session->is_out_of_memory = number == CPLE_OutOfMemory;
        session->wants_network = STARTS_WITH(message, TAUT_OFFLINE_REFUSAL);
        taut_error_set(&session->failure, "%.300s%s", text.message,
                       session->wants_network ? ", which taut never uses" : "");
    }
}

taut_status taut_gdal_read_failed(const taut_gdal_session *session, taut_error *error) {
    if (session->is_out_of_memory)
        return taut_out_of_memory(error);
    if (session->wants_network)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s; download that, and refer to the copy",
                         session->failure.message);
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "the file is damaged or cut off (%s); copy or export it again",
                     session->failure.message);
}

void taut_gdal_begin(taut_gdal_session *session) {
    CPLPushErrorHandlerEx(catch_message, session);
    if (!session->settings)
        return;
    session->old_settings = CPLGetThreadLocalConfigOptions();
    for (const char *const *setting = session->settings; *setting; setting += 2)
        CPLSetThreadLocalConfigOption(setting[0], setting[1]);
}

void taut_gdal_end(taut_gdal_session *session) {
    if (session->settings) {
        CPLSetThreadLocalConfigOptions((const char *const *)session->old_settings);
        CSLDestroy(session->old_settings);
    }
    CPLPopErrorHandler();
}

// SQLite makes files beside a database in WAL mode even to read it, unless it is told that the
// database cannot change. With no log beside it, nobody has it open.
static bool is_idle_in_wal_mode(const char *name) {
    enum { WRITE_VERSION_AT = 18, WAL = 2 };
    char header[WRITE_VERSION_AT + 1] = "";
    FILE *const file = fopen(name, "rb");
    if (!file)
        return false;
    const bool is_whole = fread(header, sizeof header, 1, file) == 1;
    fclose(file);
    return is_whole && !memcmp(header, "SQLite format 3", 16) && header[WRITE_VERSION_AT] == WAL &&
           access(CPLSPrintf("%s-wal", name), F_OK) != 0;
}

// The GeoJSON driver would rewrite any text that looks like a date. That for GML would fetch a
// schema, and save one beside the file. Others ignore an "@" option.
GDALDatasetH taut_gdal_open(const char *name, unsigned kind, const char *const *drivers) {
    const char *const options[] = {"@DATE_AS_STRING=YES", "@DOWNLOAD_SCHEMA=NO", "@WRITE_GFS=NO",
                                   is_idle_in_wal_mode(name) ? "@IMMUTABLE=YES" : NULL, NULL};
    taut_gdal_load_drivers();
    return GDALOpenEx(name, kind | GDAL_OF_READONLY, drivers, options, NULL);
}

void taut_gdal_share_file(const char *path, void *bytes, size_t size) {
    VSIMkdirRecursive(CPLGetDirname(path), 0700);
    VSILFILE *const file = VSIFileFromMemBuffer(path, bytes, size, false);
    if (file)
        VSIFCloseL(file);
}

void taut_gdal_forget_folder(const char *path) {
    VSIRmdirRecursive(path); // With whatever a driver has put there.
}
