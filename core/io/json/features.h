// Reads the features of GeoJSON and TopoJSON, whose members may come in any order. A TopoJSON
// feature is a geometry that has properties of its own.
#ifndef TAUT_IO_JSON_FEATURES_H
#define TAUT_IO_JSON_FEATURES_H

#include "io/json/coordinates.h"
#include "io/json/properties.h"
#include "io/read_format.h"

// The "type" of an object.
typedef enum {
    TAUT_JSON_UNTYPED,
    TAUT_JSON_POINT,
    TAUT_JSON_LINE,
    TAUT_JSON_POLYGON,
    TAUT_JSON_MULTIPOINT,
    TAUT_JSON_MULTILINE,
    TAUT_JSON_MULTIPOLYGON,
    TAUT_JSON_GEOMETRIES,
    TAUT_JSON_FEATURE,
    TAUT_JSON_FEATURES,
    TAUT_JSON_TOPOLOGY,
    TAUT_JSON_OTHER_TYPE,
} taut_json_type;

// Start with zeros but for the reader, and open the scanner.
typedef struct {
    taut_reader *reader;
    taut_json_scanner scanner;
    taut_json_arcs *arcs; // NULL in GeoJSON.
    taut_json_coordinates coordinates;
    taut_json_properties properties;
    taut_error crs;               // The name that a "crs" member gives, or empty.
    uint64_t count;               // Features that have ended.
    bool is_in_feature;           // So that a message should name it.
    bool is_collection;           // Whether the last outermost object was.
    taut_json_type geometry_type; // That all the features have, or TAUT_JSON_OTHER_TYPE.
    bool has_z, has_open_ring;
} taut_json_features;

// The type that the scanner's current value names.
taut_json_type taut_json_type_of(taut_json_scanner *s);

// Reads the scanner's current object, which is a collection of features, a feature or a geometry.
taut_status taut_json_read_outermost(taut_json_features *f, taut_error *error);

// Reads the scanner's current value as the "crs" member of the 2008 specification.
taut_status taut_json_read_crs(taut_json_features *f, taut_error *error);

#endif
