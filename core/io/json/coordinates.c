#include "io/json/coordinates.h"

#include "taut/error.h"

#include <math.h>

// Against a small file that uses a long arc a million times. A real one uses each about twice.
enum { MAX_USES = 100, ALWAYS_ALLOWED = 2000000 };

taut_status taut_json_malformed(const char *fault, taut_error *error) {
    return TAUT_FAIL(error, TAUT_ERROR_INPUT, "%s; mend or remove it", fault);
}

static bool add_position(taut_json_coordinates *c, taut_point point, double z) {
    c->found.has_z |= !isnan(z);
    return TAUT_PUSH(c->points, point) && TAUT_PUSH(c->z, z);
}

// Each arc after a path's first starts where the last one ended.
static taut_status add_arc(taut_json_coordinates *c, const taut_json_scanner *s,
                           taut_json_arcs *arcs, bool is_started, taut_error *error) {
    const double number = s->kind == TAUT_JSON_INTEGER ? taut_json_number(s) : INFINITY;
    const double index = number < 0 ? -1 - number : number;
    if (index >= (double)arcs->all.paths.count)
        return taut_json_malformed("it names an arc that the file does not have", error);
    const taut_json_path arc = arcs->all.paths.items[(size_t)index];
    arcs->used += arc.count;
    if (arcs->used > ALWAYS_ALLOWED + MAX_USES * (uint64_t)arcs->all.points.count)
        return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                         "the arcs are used more than %d times each; if that is meant, convert "
                         "the file to GeoJSON",
                         MAX_USES);
    for (size_t i = is_started; i < arc.count; i++) {
        const size_t at = arc.first + (number < 0 ? arc.count - 1 - i : i);
        if (!add_position(c, arcs->all.points.items[at], arcs->all.z.items[at]))
            return taut_out_of_memory(error);
    }
    return TAUT_OK;
}

// Takes the current value as number `index` of a position. A null or a NaN is a missing number.
static void add_ordinate(taut_json_coordinates *c, taut_json_scanner *s, size_t index,
                         double position[3]) {
    const double number = taut_json_is_number(s) ? taut_json_number(s) : NAN;
    c->found.has_values |= !isnan(number) || (s->kind != TAUT_JSON_NULL && !taut_json_is_number(s));
    c->found.lacks_number |= index < 3 && isnan(number);
    c->has_fourth_number |= index >= 3 && !isnan(number);
    if (index < 3)
        position[index] = number;
    taut_json_skip(s);
}

// The scanner limits how deep this recurses.
static taut_status read_array(taut_json_coordinates *c, taut_json_scanner *s, taut_json_arcs *arcs,
                              uint32_t depth, bool is_first, taut_error *error) {
    const size_t first = c->points.count, paths = c->paths.count;
    const uint32_t number_depth = arcs ? depth + 1 : depth;
    size_t arrays = 0, numbers = 0;
    double position[3] = {0, 0, NAN};
    while (taut_json_next(s)) {
        if (s->kind == TAUT_JSON_ARRAY) {
            TAUT_TRY(read_array(c, s, arcs, depth + 1, !arrays++, error));
            continue;
        }
        c->found.is_uneven |= c->found.depth && c->found.depth != number_depth;
        c->found.depth = number_depth;
        c->found.has_values |= arcs != NULL;
        if (arcs)
            TAUT_TRY(add_arc(c, s, arcs, c->points.count > first, error));
        else
            add_ordinate(c, s, numbers, position);
        numbers++;
    }
    if (!arrays && !numbers && depth > c->found.empty_depth)
        c->found.empty_depth = depth;
    c->found.lacks_number |= numbers == 1 && !arcs;
    // An array with no path inside it is a path itself, unless it is a position.
    const bool ok =
        numbers && !arcs
            ? add_position(c, (taut_point){position[0], position[1]}, position[2])
            : c->paths.count > paths ||
                  TAUT_PUSH(c->paths, (taut_json_path){first, c->points.count - first, is_first});
    return ok ? taut_json_status(s, error) : taut_out_of_memory(error);
}

taut_status taut_json_coordinates_read(taut_json_coordinates *c, taut_json_scanner *s,
                                       taut_json_arcs *arcs, taut_error *error) {
    c->points.count = c->z.count = c->paths.count = 0;
    c->found = (struct taut_json_nesting){0};
    if (s->kind == TAUT_JSON_ARRAY)
        return read_array(c, s, arcs, 1, true, error);
    c->found.has_values = c->found.is_uneven = s->kind != TAUT_JSON_NULL;
    taut_json_skip(s);
    return TAUT_OK;
}

taut_status taut_json_coordinates_check(const taut_json_coordinates *c, uint32_t depth,
                                        taut_error *error) {
    const struct taut_json_nesting *const found = &c->found;
    if (found->lacks_number || (found->depth && found->empty_depth >= found->depth))
        return taut_json_malformed("a position lacks a number", error);
    if (found->is_uneven || found->depth != depth)
        return taut_json_malformed("the coordinates are not nested as their type needs", error);
    return TAUT_OK;
}

void taut_json_coordinates_transform(taut_json_coordinates *c, const taut_json_arcs *arcs) {
    for (size_t i = 0; arcs->is_quantised && i < c->points.count; i++) {
        taut_point *const p = &c->points.items[i];
        *p = (taut_point){p->x * arcs->scale.x + arcs->shift.x,
                          p->y * arcs->scale.y + arcs->shift.y};
    }
}

void taut_json_coordinates_free(taut_json_coordinates *c) {
    TAUT_FREE(c->points.items, c->z.items, c->paths.items);
}
