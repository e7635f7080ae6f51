// Makes a metatile, a square of up to four tiles each way, from one excerpt of the tile file.
#ifndef TAUT_IO_PMTILES_METATILE_H
#define TAUT_IO_PMTILES_METATILE_H

#include "io/pmtiles/layers.h"
#include "io/pmtiles/projector.h"

enum { TAUT_METATILE_DEPTH = 2, TAUT_METATILE_TILES = 16 };

// What all the metatiles of a zoom share.
typedef struct {
    taut_georeference georeference;
    taut_web_layers layers;
    double tolerance; // In map units.
} taut_zoom_plan;

// Serves one thread. Set the first two members, and leave zeros in the rest.
typedef struct {
    taut_tiles *tiles;
    taut_mercator *mercator;

    struct taut_metatile_workspace *workspace;
} taut_metatile_maker;

// Frees the first two members as well, and leaves zeros.
void taut_metatile_maker_free(taut_metatile_maker *maker);

typedef struct {
    taut_quad square;
    taut_bytes packed;                   // The tiles, one after another. Free its items when done.
    uint32_t sizes[TAUT_METATILE_TILES]; // 0 for an empty tile.
    // For each quarter of a full metatile: all its tiles are alike, at this zoom and every deeper
    // one.
    bool is_uniform[4];
    taut_box bounds; // Of what it shows, in steps of the grid.
    bool has_lost_points;
} taut_metatile;

// Fills in a metatile whose `square` is set. Fails with TAUT_ERROR_MEMORY if that takes
// more than `memory` bytes, so the limit never changes a tile.
taut_status taut_make_metatile(taut_metatile_maker *maker, const taut_zoom_plan *plan,
                               size_t memory, taut_metatile *metatile, taut_error *error);

#endif
