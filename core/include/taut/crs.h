// Coordinate systems.
#ifndef TAUT_CRS_H
#define TAUT_CRS_H

#include "taut/map.h"

TAUT_BEGIN_DECLS

// Moves the map's points into `crs`: a code such as "EPSG:3857", a "+proj" string, or WKT. Z and M
// stay as they are. Nothing changes if the map is in that system already, or if this fails. Nothing
// may be borrowing the map.
taut_status taut_map_reproject(taut_map *map, const char *crs, taut_error *error);

// Likewise into the coordinate system of `model`, and tells whether the map has `moved`. It stays
// as it is, with its own system, if no point would move a millimetre: rounding would only part
// borders that the two maps share.
taut_status taut_map_align(taut_map *map, const taut_map *model, bool *moved, taut_error *error);

// The rule by which maps that are used together come to one coordinate system. Start `common` from
// zeros, or from a system that cannot change, such as a terrain's. Then give each map in turn.
// - A map whose system is unknown is taken to be in the common one.
// - The first whose system is known sets `common`, which then borrows that map's strings.
// - Any other is moved to it, as by taut_map_align. `moved` may be NULL.
taut_status taut_map_reconcile(taut_map *map, taut_crs *common, bool *moved, taut_error *error);

TAUT_END_DECLS

#endif
