#include "io/crs.h"

#include "taut/error.h"

#include <string.h>

static const double MILLIMETRE = 0.001;

taut_status taut_map_reproject(taut_map *map, const char *crs, taut_error *error) {
    return taut_crs_transform(map, crs, -1, &(bool){false}, error);
}

static taut_status align(taut_map *map, const char *wkt, bool *moved, taut_error *error) {
    if (map->wkt && !strcmp(map->wkt, wkt))
        return TAUT_OK;
    const double slack = map->metres_per_unit > 0 ? MILLIMETRE / map->metres_per_unit : 0;
    return taut_crs_transform(map, wkt, slack, moved, error);
}

taut_status taut_map_align(taut_map *map, const taut_map *model, bool *moved, taut_error *error) {
    *moved = false;
    return model->wkt ? align(map, model->wkt, moved, error)
                      : TAUT_FAIL(error, TAUT_ERROR_ARGUMENT, "the model has no coordinate system");
}

bool taut_map_may_move(const taut_map *map, taut_crs common) {
    return taut_crs_is_known(common) && taut_crs_is_known(taut_map_crs(map)) &&
           strcmp(map->wkt, common.wkt) != 0;
}

taut_status taut_map_reconcile(taut_map *map, taut_crs *common, bool *moved, taut_error *error) {
    bool has_moved = false;
    const taut_status status =
        taut_map_may_move(map, *common) ? align(map, common->wkt, &has_moved, error) : TAUT_OK;
    if (!taut_crs_is_known(*common) && taut_crs_is_known(taut_map_crs(map)))
        *common = taut_map_crs(map);
    if (moved)
        *moved = has_moved;
    return status;
}
