// GDAL has three ways to the network: its HTTP client, its virtual file systems, and drivers that
// bring a client of their own.
#include "io/gdal/drivers.h"

#include "base/array.h"
#include "taut/file.h"

#include <cpl_http.h>
#include <cpl_string.h>
#include <errno.h>
#include <gdal.h>
#include <pthread.h>
#include <string.h>

// Any other is shut, so that one which a later GDAL adds is too.
static const char *const LOCAL_FILE_SYSTEMS[] = {"/vsimem/",     "/vsizip/",
                                                 "/vsigzip/",    "/vsitar/",
                                                 "/vsi7z/",      "/vsirar/",
                                                 "/vsisubfile/", "/vsisparse/",
                                                 "/vsicached?",  "/vsicrypt/",
                                                 "/vsistdin/",   "/vsistdin?",
                                                 "/vsistdout/",  "/vsistdout_redirect/",
                                                 "/vsipmtiles/", NULL};

// Web services, databases, and readers whose libraries take an address for a file's name.
static const char *const CLIENT_DRIVERS[] = {
    "WMS",      "WMTS",       "WCS",           "WFS",        "OAPIF",         "OGCAPI",
    "CSW",      "HTTP",       "DAAS",          "EEDA",       "EEDAI",         "NGW",
    "PLMOSAIC", "PLSCENES",   "Carto",         "AmigoCloud", "Elasticsearch", "DODS",
    "JPIPKAK",  "PostgreSQL", "PostGISRaster", "MySQL",      "MSSQLSpatial",  "ODBC",
    "OCI",      "GeoRaster",  "HANA",          "MongoDBv3",  "IDB",           "ADBC",
    "TileDB",   "OGR_OGDI",   "GMLAS",         "FITS",       "GPSBabel",      "GNMDatabase"};

static void refuse(const char *address) {
    CPLError(CE_Failure, CPLE_AppDefined, TAUT_OFFLINE_REFUSAL " (%.120s)", address);
    errno = ENETUNREACH;
}

static CPLHTTPResult *refuse_fetch(const char *url, CSLConstList options, GDALProgressFunc progress,
                                   void *progress_context, CPLHTTPFetchWriteFunc write,
                                   void *write_context, void *context) {
    (void)progress, (void)progress_context, (void)write, (void)write_context, (void)context;
    CPLHTTPResult *const result = CPLCalloc(1, sizeof *result); // NULL would let GDAL go on.
    if (CSLFetchNameValue(options, "CLOSE_PERSISTENT"))
        return result;
    refuse(url);
    result->nStatus = 1;
    result->pszErrBuf = CPLStrdup(TAUT_OFFLINE_REFUSAL);
    return result;
}

static void *refuse_open(void *context, const char *name, const char *access) {
    (void)context, (void)access;
    refuse(name);
    return NULL;
}

static int refuse_stat(void *context, const char *name, VSIStatBufL *about, int flags) {
    (void)context, (void)about, (void)flags;
    refuse(name);
    return -1;
}

// GDAL takes the first prefix that matches, in sorted order. So one without its last character
// hides the real one, which would leak if it were replaced, and also "/vsicurl?", which is not
// listed.
static void shut_file_systems(void) {
    static char **prefixes; // GDAL keeps pointers to them.
    prefixes = VSIGetFileSystemsPrefixes();
    VSIFilesystemPluginCallbacksStruct *const shut = VSIAllocFilesystemPluginCallbacksStruct();
    shut->open = refuse_open;
    shut->stat = refuse_stat;
    for (char **prefix = prefixes; *prefix; prefix++)
        if (CSLFindString((CSLConstList)LOCAL_FILE_SYSTEMS, *prefix) < 0 &&
            (*prefix)[strlen(*prefix) - 1] == '/') {
            (*prefix)[strlen(*prefix) - 1] = '\0';
            VSIInstallPluginHandler(*prefix, shut);
        }
    VSIFreeFilesystemPluginCallbacksStruct(shut);
}

static void go_offline(void) {
    CPLHTTPSetFetchCallback(refuse_fetch, NULL);
    shut_file_systems();
    static GDALDriverH removed[TAUT_COUNT_OF(CLIENT_DRIVERS)]; // A dataset may still use one.
    for (size_t i = 0; i < TAUT_COUNT_OF(CLIENT_DRIVERS); i++) {
        removed[i] = GDALGetDriverByName(CLIENT_DRIVERS[i]);
        if (removed[i])
            GDALDeregisterDriver(removed[i]);
    }
}

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static bool is_loaded, is_forbidden;

// GDAL goes offline once both of these have been called, in either order.
void taut_gdal_load_drivers(void) {
    pthread_mutex_lock(&lock);
    if (!is_loaded)
        GDALAllRegister();
    if (!is_loaded && is_forbidden)
        go_offline();
    is_loaded = true;
    pthread_mutex_unlock(&lock);
}

void taut_forbid_network(void) {
    pthread_mutex_lock(&lock);
    if (is_loaded && !is_forbidden)
        go_offline();
    is_forbidden = true;
    pthread_mutex_unlock(&lock);
}
