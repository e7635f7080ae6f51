// Coordinate systems with no database of them. A .prj is kept as it is, and its name, units and
// code are picked out of its text. A system that a file names only by its code is kept as that
// code.
#include "io/crs.h"

#include "base/text.h"
#include "io/no_gdal/needs_gdal.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#define WGS84                                                                                      \
    "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]]" \
    ",PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]"
#define CODE_ALONE "LOCAL_CS[\"EPSG:"

static const char WEB_MERCATOR[] =
    "PROJCS[\"WGS_1984_Web_Mercator_Auxiliary_Sphere\"," WGS84
    ",PROJECTION[\"Mercator_Auxiliary_Sphere\"],PARAMETER[\"False_Easting\",0.0],PARAMETER[\"False_"
    "Northing\",0.0],PARAMETER[\"Central_Meridian\",0.0],PARAMETER[\"Standard_Parallel_1\",0.0],"
    "PARAMETER[\"Auxiliary_Sphere_Type\",0.0],UNIT[\"Meter\",1.0]]";

enum {
    EPSG_WEB_MERCATOR = 3857,
    EPSG_NAD83 = 4269,
    EPSG_UTM_NORTH = 32600,
    EPSG_UTM_SOUTH = 32700
};

static bool starts_with(const char *text, const char *start) {
    return !strncasecmp(text, start, strlen(start));
}

// The last `keyword` before any vertical system, or NULL.
static const char *find_last(const char *wkt, const char *keyword) {
    const char *const vertical = strstr(wkt, "VERT"), *last = NULL;
    for (const char *at = wkt; (at = strstr(at, keyword)) && (!vertical || at < vertical); at++)
        last = at;
    return last;
}

// Item `index` of an element such as UNIT["Meter",1.0], whose name is item 0. 0 if it is no number.
static double number_in(const char *element, size_t index) {
    const char *at = element ? strchr(element, '"') : NULL;
    at = at ? strchr(at + 1, '"') : NULL;
    for (; at && index; index--)
        at = strchr(at + 1, ',');
    double number;
    return at && taut_parse_number(at + 1 + strspn(at + 1, " \""), &number) ? number : 0;
}

// The code of the whole system, as against those of its parts, is the last thing in the text.
static int32_t stated_code(const char *wkt) {
    const char *const element = find_last(wkt, "[\"EPSG\""),
                      *end = element ? strchr(element, ']') : NULL;
    if (!end || !strchr(end + 1, ']') || strchr(end + 1, ']') != strrchr(wkt, ']'))
        return 0;
    return (int32_t)fmax(0, fmin(number_in(element, 1), INT32_MAX));
}

// Esri's form has no codes, so the commonest systems are known by their names.
int32_t taut_crs_epsg_code(const char *wkt) {
    static const char utm[] = "PROJCS[\"WGS_1984_UTM_Zone_";
    if (stated_code(wkt))
        return stated_code(wkt);
    if (starts_with(wkt, utm)) {
        char *rest;
        const int64_t zone = strtol(wkt + strlen(utm), &rest, 10);
        const bool is_north = starts_with(rest, "N\"");
        return zone >= 1 && zone <= 60 && (is_north || starts_with(rest, "S\""))
                   ? (is_north ? EPSG_UTM_NORTH : EPSG_UTM_SOUTH) + (int32_t)zone
                   : 0;
    }
    if (starts_with(wkt, "GEOGCS[\"GCS_WGS_1984\"") || starts_with(wkt, "GEOGCS[\"WGS 84\""))
        return TAUT_EPSG_WGS84;
    if (starts_with(wkt, "GEOGCS[\"GCS_North_American_1983\""))
        return EPSG_NAD83;
    return starts_with(wkt, "PROJCS[\"WGS_1984_Web_Mercator_Auxiliary_Sphere\"") ? EPSG_WEB_MERCATOR
                                                                                 : 0;
}

taut_status taut_crs_from_prj(const char *text, taut_map *map, taut_error *error) {
    text += strspn(text, " \t\r\n");
    const bool degrees = starts_with(text, "GEOGCS[") || starts_with(text, "GEOGCRS[");
    const char *const title = strchr(text, '"');
    double metres = number_in(find_last(text, "UNIT["), 1);
    if (!(degrees || starts_with(text, "PROJCS[") || starts_with(text, "PROJCRS[")) || !title ||
        metres <= 0)
        return TAUT_ERROR_INPUT;
    if (degrees) { // The longest that a radian is on the ellipsoid: along a meridian at the pole.
        const char *const ellipsoid = find_last(text, "OID[");
        const double inverse_flattening = number_in(ellipsoid, 2);
        metres *=
            number_in(ellipsoid, 1) / (inverse_flattening > 1 ? 1 - 1 / inverse_flattening : 1);
    }
    char name[256];
    const int32_t code = taut_crs_epsg_code(text);
    snprintf(name, sizeof name, code ? "%.*s (EPSG:%d)" : "%.*s", (int)strcspn(title + 1, "\""),
             title + 1, code);
    return taut_map_set_crs(map, &(taut_crs){text, name, degrees, metres}, error);
}

static const char *prj_of(int32_t code) {
    if (code == TAUT_EPSG_WGS84 || code == TAUT_EPSG_WGS84_3D)
        return WGS84;
    return code == EPSG_WEB_MERCATOR ? WEB_MERCATOR : NULL;
}

taut_status taut_crs_from_name(const char *name, taut_map *map, taut_error *error) {
    const char *digits = name + strlen(name);
    while (digits > name && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    const bool has_code = *digits && strlen(digits) < 10 && !strchr(name, '+') &&
                          (strstr(name, "EPSG") || strstr(name, "epsg"));
    const int32_t code = has_code                ? (int32_t)strtol(digits, NULL, 10)
                         : strcmp(name, "WGS84") ? 0
                                                 : TAUT_EPSG_WGS84;
    if (!code || prj_of(code))
        return taut_crs_from_prj(code ? prj_of(code) : name, map, error);
    char wkt[80], title[80];
    snprintf(wkt, sizeof wkt, CODE_ALONE "%d\",AUTHORITY[\"EPSG\",\"%d\"]]", code, code);
    snprintf(title, sizeof title, "EPSG:%d (its definition needs GDAL)", code);
    return taut_map_set_crs(map, &(taut_crs){wkt, title, false, 0}, error);
}

bool taut_crs_is_known(taut_crs crs) {
    return crs.wkt && (crs.metres_per_unit > 0 || starts_with(crs.wkt, CODE_ALONE));
}

taut_status taut_crs_to_prj(const char *wkt, char **prj, taut_error *error) {
    const char *const text = starts_with(wkt, "GEOGCS[") || starts_with(wkt, "PROJCS[")
                                 ? wkt
                                 : prj_of(taut_crs_epsg_code(wkt));
    *prj = text ? strdup(text) : NULL;
    return text && !*prj ? taut_out_of_memory(error) : TAUT_OK;
}

taut_status taut_crs_transform(taut_map *map, const char *crs, double slack, bool *moved,
                               taut_error *error) {
    (void)slack;
    *moved = false;
    const int32_t code = starts_with(crs, "EPSG:")
                             ? (int32_t)strtol(crs + strlen("EPSG:"), NULL, 10)
                             : taut_crs_epsg_code(crs);
    if (map->wkt && (!strcmp(map->wkt, crs) || (code && code == taut_crs_epsg_code(map->wkt))))
        return TAUT_OK;
    return taut_needs_gdal(error, TAUT_ERROR_INPUT, "moving it to another coordinate system",
                           "give all the maps in one system");
}

// Only WGS 84 itself is taken, so there is nothing to hold.
struct taut_to_lonlat {
    char unused;
};

taut_status taut_to_lonlat_create(const taut_map *model, taut_to_lonlat **how, taut_error *error) {
    const int32_t code = taut_crs_epsg_code(model->wkt);
    *how = NULL;
    if (code != TAUT_EPSG_WGS84 && code != TAUT_EPSG_WGS84_3D)
        return taut_needs_gdal(error, TAUT_ERROR_INPUT,
                               "placing this coordinate system on a web map",
                               "give the map in WGS 84");
    *how = taut_allocate(1, sizeof **how);
    return *how ? TAUT_OK : taut_out_of_memory(error);
}

void taut_to_lonlat_free(taut_to_lonlat *how) {
    taut_free(how);
}

void taut_to_lonlat_apply(taut_to_lonlat *how, const taut_point *from, taut_point *to,
                          size_t count) {
    (void)how;
    for (size_t i = 0; i < count; i++)
        to[i] = from[i];
}
