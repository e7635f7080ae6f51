#include "io/gdal/values.h"

#include "base/text.h"
#include "io/encoding.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static taut_field_type type_of(OGRFieldDefnH definition) {
    switch (OGR_Fld_GetType(definition)) {
    case OFTInteger:
    case OFTInteger64:
        return OGR_Fld_GetSubType(definition) == OFSTBoolean ? TAUT_FIELD_BOOLEAN
                                                             : TAUT_FIELD_INTEGER;
    case OFTReal:
        return TAUT_FIELD_REAL;
    case OFTDate:
        return TAUT_FIELD_DATE;
    case OFTDateTime:
        return TAUT_FIELD_DATETIME;
    case OFTIntegerList:
    case OFTInteger64List:
    case OFTRealList:
    case OFTStringList:
        return TAUT_FIELD_JSON;
    default:
        return OGR_Fld_GetSubType(definition) == OFSTJSON ? TAUT_FIELD_JSON : TAUT_FIELD_TEXT;
    }
}

taut_field taut_gdal_field(OGRFieldDefnH definition) {
    return (taut_field){OGR_Fld_GetNameRef(definition), type_of(definition),
                        OGR_Fld_GetWidth(definition), OGR_Fld_GetPrecision(definition)};
}

OGRFieldDefnH taut_gdal_definition(const taut_field *field) {
    static const OGRFieldType types[] = {OFTString, OFTInteger64, OFTReal,  OFTInteger,
                                         OFTDate,   OFTDateTime,  OFTString};
    const bool is_small = field->type == TAUT_FIELD_INTEGER && field->width && field->width < 10;
    OGRFieldDefnH definition =
        OGR_Fld_Create(field->name, is_small ? OFTInteger : types[field->type]);
    if (field->type == TAUT_FIELD_BOOLEAN || field->type == TAUT_FIELD_JSON)
        OGR_Fld_SetSubType(definition, field->type == TAUT_FIELD_JSON ? OFSTJSON : OFSTBoolean);
    if (field->type <= TAUT_FIELD_REAL) {
        OGR_Fld_SetWidth(definition, field->width);
        OGR_Fld_SetPrecision(definition, field->decimals);
    }
    return definition;
}

static char *moment_text(OGRFeatureH feature, int field, bool with_time) {
    int year, month, day, hour, minute, zone;
    float second;
    OGR_F_GetFieldAsDateTimeEx(feature, field, &year, &month, &day, &hour, &minute, &second, &zone);
    if (!with_time)
        return taut_format("%04d-%02d-%02d", year, month, day);
    // GDAL counts the zone in quarter hours from 100; 0 and 1 mean unknown and local.
    const int offset = 15 * (zone - 100), milliseconds = (int)lroundf(second * 1000);
    char fraction[16] = "", suffix[32] = "";
    if (milliseconds % 1000)
        snprintf(fraction, sizeof fraction, ".%03d", milliseconds % 1000);
    if (zone > 1)
        snprintf(suffix, sizeof suffix, offset ? "%c%02d:%02d" : "Z", offset < 0 ? '-' : '+',
                 abs(offset) / 60, abs(offset) % 60);
    return taut_format("%04d-%02d-%02dT%02d:%02d:%02d%s%s", year, month, day, hour, minute,
                       milliseconds / 1000, fraction, suffix);
}

static void put_list(FILE *file, OGRFeatureH feature, int field, OGRFieldDefnH definition) {
    const OGRFieldType type = OGR_Fld_GetType(definition);
    char *const *const texts =
        type == OFTStringList ? OGR_F_GetFieldAsStringList(feature, field) : NULL;
    int count = 0;
    const double *const reals =
        type == OFTRealList ? OGR_F_GetFieldAsDoubleList(feature, field, &count) : NULL;
    const int *const small =
        type == OFTIntegerList ? OGR_F_GetFieldAsIntegerList(feature, field, &count) : NULL;
    const GIntBig *const large =
        type == OFTInteger64List ? OGR_F_GetFieldAsInteger64List(feature, field, &count) : NULL;
    fputc('[', file);
    for (int i = 0; texts ? texts[i] != NULL : i < count; i++) {
        fputs(i ? "," : "", file);
        if (texts)
            taut_put_json_string(file, texts[i]);
        else if (reals)
            fputs(isfinite(reals[i]) ? taut_digits_of(reals[i]).text : "null", file);
        else if (small && OGR_Fld_GetSubType(definition) == OFSTBoolean)
            fputs(small[i] ? "true" : "false", file);
        else if (small || large)
            fprintf(file, "%lld", small ? small[i] : large[i]);
    }
    fputc(']', file);
}

static char *list_text(OGRFeatureH feature, int field, OGRFieldDefnH definition) {
    char *text = NULL;
    size_t size;
    FILE *const file = open_memstream(&text, &size);
    if (!file)
        return NULL;
    put_list(file, feature, field, definition);
    if (fclose(file) == 0)
        return text;
    free(text);
    return NULL;
}

// A double holds up to 15 digits exactly, and writing those is quicker than printf.
char *taut_gdal_integer(int64_t number) {
    return fabs((double)number) < 1e15 ? strdup(taut_digits_of((double)number).text)
                                       : taut_format("%" PRId64, number);
}

char *taut_gdal_value(OGRFeatureH feature, int field) {
    OGRFieldDefnH definition = OGR_F_GetFieldDefnRef(feature, field);
    const taut_field_type type = type_of(definition);
    if (type == TAUT_FIELD_BOOLEAN)
        return strdup(OGR_F_GetFieldAsInteger(feature, field) ? "true" : "false");
    if (type == TAUT_FIELD_INTEGER)
        return taut_gdal_integer(OGR_F_GetFieldAsInteger64(feature, field));
    if (type == TAUT_FIELD_REAL && isfinite(OGR_F_GetFieldAsDouble(feature, field)))
        return strdup(taut_digits_of(OGR_F_GetFieldAsDouble(feature, field)).text);
    if (type == TAUT_FIELD_DATE || type == TAUT_FIELD_DATETIME)
        return moment_text(feature, field, type == TAUT_FIELD_DATETIME);
    if (type == TAUT_FIELD_JSON && OGR_Fld_GetType(definition) != OFTString)
        return list_text(feature, field, definition);
    const char *const text = OGR_F_GetFieldAsString(feature, field);
    return taut_is_utf8(text) ? strdup(text) : taut_recode(text, "CP1252");
}

void taut_gdal_set_value(OGRFeatureH feature, int field, taut_field_type type, const char *value) {
    if (!value)
        OGR_F_SetFieldNull(feature, field);
    else if (type == TAUT_FIELD_BOOLEAN)
        OGR_F_SetFieldInteger(feature, field, strcmp(value, "true") == 0);
    else
        OGR_F_SetFieldString(feature, field, value);
}
