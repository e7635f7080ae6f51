// GeoJSON, GeoJSON lines and TopoJSON.
#include "fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_reader(taut_json_read, &(fuzz_file){"a.json", data, size}, 1);
    return 0;
}

void fuzz_seeds(seed_fn *add) {
    static const char topology[] =
        "{\"type\":\"Topology\",\"transform\":{\"scale\":[2,0.5],\"translate\":[1,1]},\"arcs\":[[["
        "0,0],[1,0,7]],[[1,0],[0,1],[-1,-1]]],"
        "\"objects\":{\"a\":{\"type\":\"GeometryCollection\",\"geometries\":[{\"type\":\"Polygon\","
        "\"id\":1,\"arcs\":[[0,1]],\"properties\":{\"a\":\"\\\"\"}},"
        "{\"type\":\"MultiLineString\",\"arcs\":[[-1],[1]]},{\"type\":\"Point\",\"coordinates\":[1,"
        "2]},{\"type\":null}]}}}";
    static const char feature[] =
        "{\"type\":\"Feature\",\"geometry\":{\"type\":\"MultiPoint\",\"coordinates\":[[1,2],[3,4,5,"
        "6]]},\"properties\":{\"a\":[null]}}";
    static const char collection[] =
        "{\"features\":[{\"id\":\"a\",\"type\":\"Feature\",\"properties\":{\"b\":[1.5,2],\"c\":"
        "\"\\ud83d\\ude00\"},\"geometry\":{\"coordinates\":[[[[0,0],[1,0],[0,1]],[]]],\"type\":"
        "\"MultiPolygon\"}},"
        "{\"type\":\"Feature\",\"properties\":{\"c\":{\"d\":true},\"b\":-1e3},\"geometry\":null}],"
        "\"type\":\"FeatureCollection\"}";
    static const char lines[] =
        "{\"type\":\"Point\",\"coordinates\":[1,2]}\n{\"type\":\"Feature\",\"id\":7}\n";
    add(collection, strlen(collection));
    add(lines, strlen(lines));
    add(topology, strlen(topology));
    add(feature, strlen(feature));
}
