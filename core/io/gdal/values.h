// Attributes between GDAL's types and a map's text.
#ifndef TAUT_IO_GDAL_VALUES_H
#define TAUT_IO_GDAL_VALUES_H

#include "taut/map.h"

#include <ogr_api.h>

// The name belongs to the definition.
taut_field taut_gdal_field(OGRFieldDefnH definition);

// Destroy the result with OGR_Fld_Destroy.
OGRFieldDefnH taut_gdal_definition(const taut_field *field);

// Returns a new string for a field that is set, or NULL when memory runs out.
char *taut_gdal_value(OGRFeatureH feature, int field);

// Likewise for an integer.
char *taut_gdal_integer(int64_t number);

void taut_gdal_set_value(OGRFeatureH feature, int field, taut_field_type type, const char *value);

#endif
