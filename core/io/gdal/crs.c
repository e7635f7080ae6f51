#include "io/crs.h"

#include "io/gdal/session.h"
#include "taut/error.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <ogr_srs_api.h>
#include <string.h>

// The longest that a radian is on the ellipsoid: along a meridian at the pole.
static double metres_per_unit(OGRSpatialReferenceH reference) {
    if (!OSRIsGeographic(reference))
        return OSRIsProjected(reference) ? OSRGetLinearUnits(reference, NULL) : 0;
    const double major = OSRGetSemiMajor(reference, NULL), minor = OSRGetSemiMinor(reference, NULL);
    return OSRGetAngularUnits(reference, NULL) * major * major / minor;
}

static int32_t stated_code(OGRSpatialReferenceH reference) {
    const char *const authority = OSRGetAuthorityName(reference, NULL), *const code =
                                                                            OSRGetAuthorityCode(
                                                                                reference, NULL);
    return authority && code && !strcmp(authority, "EPSG") ? (int32_t)strtol(code, NULL, 10) : 0;
}

taut_status taut_gdal_set_crs(OGRSpatialReferenceH reference, taut_map *map, taut_error *error) {
    const char *const wkt_options[] = {"FORMAT=WKT2_2019", NULL};
    char *wkt = NULL, name[256];
    taut_status status = TAUT_OK;
    // A GeoPackage's two ways of saying that it has none.
    if (OSRGetName(reference) && (EQUAL(OSRGetName(reference), TAUT_UNDEFINED_CRS) ||
                                  EQUAL(OSRGetName(reference), "Undefined geographic SRS")))
        return status;
    if (OSRExportToWktEx(reference, &wkt, wkt_options) == OGRERR_NONE) {
        const char *const title = OSRGetName(reference) ? OSRGetName(reference) : "unnamed";
        const int32_t code = stated_code(reference);
        snprintf(name, sizeof name, code ? "%s (EPSG:%d)" : "%s", title, code);
        status = taut_map_set_crs(
            map, &(taut_crs){wkt, name, OSRIsGeographic(reference), metres_per_unit(reference)},
            error);
    }
    CPLFree(wkt);
    return status;
}

bool taut_crs_is_known(taut_crs crs) {
    return crs.wkt && crs.metres_per_unit > 0;
}

taut_status taut_crs_from_prj(const char *text, taut_map *map, taut_error *error) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH reference = OSRNewSpatialReference(NULL);
    char **const lines = CSLTokenizeString2(text, "\r\n", CSLT_STRIPLEADSPACES);
    const taut_status status = lines[0] && OSRImportFromESRI(reference, lines) == OGRERR_NONE
                                   ? taut_gdal_set_crs(reference, map, error)
                                   : TAUT_ERROR_INPUT;
    CSLDestroy(lines);
    OSRRelease(reference);
    taut_gdal_end(&session);
    return status;
}

// GDAL would take some texts for the name of a file or an address to fetch, so it is told the form.
OGRSpatialReferenceH taut_gdal_reference(const char *text) {
    OGRSpatialReferenceH reference = OSRNewSpatialReference(NULL);
    char *cursor = (char *)text;
    const bool is_code = STARTS_WITH_CI(text, "EPSG:") || STARTS_WITH_CI(text, "ESRI:") ||
                         STARTS_WITH_CI(text, "OGC:") || STARTS_WITH(text, "urn:ogc:def:crs") ||
                         !strcmp(text, "WGS84");
    const OGRErr result = is_code        ? OSRSetFromUserInput(reference, text)
                          : *text == '+' ? OSRImportFromProj4(reference, text)
                                         : OSRImportFromWkt(reference, &cursor);
    OSRSetAxisMappingStrategy(reference, OAMS_TRADITIONAL_GIS_ORDER);
    if (result == OGRERR_NONE)
        return reference;
    OSRRelease(reference);
    return NULL;
}

// Other names, such as addresses, end in their code. Esri's codes are often labelled EPSG, as the
// GIS Cup's 54004 is.
taut_status taut_crs_from_name(const char *name, taut_map *map, taut_error *error) {
    static const char *const authorities[] = {"EPSG", "ESRI"};
    const char *digits = name + strlen(name);
    while (digits > name && digits[-1] >= '0' && digits[-1] <= '9')
        digits--;
    const bool has_code =
        *digits && (strstr(name, "EPSG") || strstr(name, "epsg") || strstr(name, "ESRI"));
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH reference = taut_gdal_reference(name);
    for (size_t i = 0; !reference && has_code && i < TAUT_COUNT_OF(authorities); i++) {
        char code[32];
        snprintf(code, sizeof code, "%s:%.16s", authorities[i], digits);
        reference = taut_gdal_reference(code);
    }
    const taut_status status =
        reference ? taut_gdal_set_crs(reference, map, error) : TAUT_ERROR_INPUT;
    if (reference)
        OSRRelease(reference);
    taut_gdal_end(&session);
    return status;
}

// Free the result with CPLFree. NULL if Esri's form cannot describe the system.
static char *esri_text(OGRSpatialReferenceH reference) {
    const char *const options[] = {"FORMAT=WKT1_ESRI", NULL};
    char *text = NULL;
    if (reference && OSRExportToWktEx(reference, &text, options) == OGRERR_NONE && *text)
        return text;
    CPLFree(text);
    return NULL;
}

taut_status taut_crs_to_prj(const char *wkt, char **prj, taut_error *error) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH reference = OSRNewSpatialReference(wkt);
    char *const text = esri_text(reference);
    *prj = text ? strdup(text) : NULL;
    const taut_status status = text && !*prj ? taut_out_of_memory(error) : TAUT_OK;
    CPLFree(text);
    if (reference)
        OSRRelease(reference);
    taut_gdal_end(&session);
    return status;
}

static int32_t matched_code(OGRSpatialReferenceH reference) {
    int32_t code = 0;
    int count = 0, *confidence = NULL;
    OGRSpatialReferenceH *const matches = OSRFindMatches(reference, NULL, &count, &confidence);
    for (int i = 0; !code && i < count && confidence[i] >= 70; i++) // 70: the same but in name.
        code = stated_code(matches[i]);
    OSRFreeSRSArray(matches);
    CPLFree(confidence);
    return code;
}

// A .prj has longitude first and EPSG has latitude first, which spoils the match. Esri's form
// states no order, and our coordinates are always x then y.
static int32_t code_in_any_axis_order(OGRSpatialReferenceH reference) {
    char *const text = esri_text(reference);
    OGRSpatialReferenceH plain = text ? OSRNewSpatialReference(text) : NULL;
    const int32_t code = plain ? matched_code(plain) : 0;
    if (plain)
        OSRRelease(plain);
    CPLFree(text);
    return code;
}

int32_t taut_crs_epsg_code(const char *wkt) {
    taut_gdal_session session = {0};
    taut_gdal_begin(&session);
    OGRSpatialReferenceH reference = OSRNewSpatialReference(wkt);
    int32_t code = reference ? stated_code(reference) : 0;
    if (reference && !code && OSRAutoIdentifyEPSG(reference) == OGRERR_NONE)
        code = stated_code(reference);
    if (reference && !code)
        code = code_in_any_axis_order(reference);
    if (reference && !code)
        code = matched_code(reference);
    if (reference)
        OSRRelease(reference);
    taut_gdal_end(&session);
    return code;
}
