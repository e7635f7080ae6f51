// Writes the text format of the GIS Cup 2014: one numbered GML point or line on each line.
#include "base/cancel.h"
#include "base/text.h"
#include "io/crs.h"
#include "io/giscup/giscup.h"
#include "io/write_format.h"
#include "taut/error.h"

#include <string.h>

// The named field, if `suits` accepts all its values. Otherwise TAUT_NONE.
static size_t find_field(const taut_map *map, const char *name, bool (*suits)(const char *)) {
    size_t field = 0;
    while (field < map->fields.count && strcmp(map->fields.items[field].name, name) != 0)
        field++;
    if (field == map->fields.count)
        return TAUT_NONE;
    for (size_t feature = 0; feature < map->features.count; feature++)
        if (!suits(taut_map_value(map, feature, field)))
            return TAUT_NONE;
    return field;
}

static bool is_id(const char *value) {
    return value && *value && !value[taut_integer_length(value)];
}

static bool is_srs_name(const char *value) {
    return !value || !strpbrk(value, "\"<>\r\n");
}

static void put_record(FILE *file, const char *id, const char *srs_name, const taut_part *part) {
    const char *const type = part->kind == TAUT_PART_POINT ? "Point" : "LineString";
    fprintf(file, "%s:<gml:%s ", id, type);
    if (srs_name)
        fprintf(file, "srsName=\"%s\" ", srs_name);
    fputs("xmlns:gml=\"http://www.opengis.net/gml\">"
          "<gml:coordinates decimal=\".\" cs=\",\" ts=\" \">",
          file);
    for (size_t i = 0; i < part->count; i++)
        fprintf(file, "%s,%s ", taut_digits_of(part->points[i].x).text,
                taut_digits_of(part->points[i].y).text);
    fprintf(file, "</gml:coordinates></gml:%s>\n", type);
}

static void warn_of_losses(const taut_map *map, size_t fields_kept, const taut_output *output) {
    bool has_rings = false, has_several = false;
    for (size_t part = 0; part < map->parts.count; part++)
        has_rings |= taut_part_is_ring(map->parts.items[part].kind);
    for (size_t feature = 0; feature < map->features.count; feature++)
        has_several |= taut_map_part_count(map, feature) > 1;
    if (has_rings)
        taut_warn_of_loss(output, "polygons, so their rings become closed lines");
    if (has_several)
        taut_warn_of_loss(output, "features of several parts, so each part repeats the id");
    if (map->fields.count > fields_kept)
        taut_warn_of_loss(output, "attributes other than a whole-number id");
    if (map->z.count || map->m.count)
        taut_warn_of_loss(output, "Z or M values");
}

static taut_status add(void *state, const taut_writing *to, const taut_map *map,
                       taut_error *error) {
    (void)state, (void)error;
    FILE *const file = to->file;
    const taut_output *const output = &to->output;
    const size_t id_field = find_field(map, TAUT_GISCUP_ID, is_id),
                 srs_field = find_field(map, TAUT_GISCUP_SRS_NAME, is_srs_name);
    warn_of_losses(map, (size_t)(id_field != TAUT_NONE) + (srs_field != TAUT_NONE), output);
    const int32_t code = srs_field == TAUT_NONE ? taut_output_epsg_code(map, output) : 0;
    char coded[24], number[24];
    snprintf(coded, sizeof coded, "EPSG:%d", code);
    for (size_t feature = 0; feature < map->features.count && !ferror(file) && !taut_is_cancelled();
         feature++) {
        snprintf(number, sizeof number, "%zu", feature + 1);
        const char *const id =
            id_field == TAUT_NONE ? number : taut_map_value(map, feature, id_field);
        const char *srs_name = code ? coded : NULL;
        if (srs_field != TAUT_NONE)
            srs_name = taut_map_value(map, feature, srs_field);
        const size_t count = taut_map_part_count(map, feature);
        if (!count)
            put_record(file, id, srs_name, &(taut_part){.kind = TAUT_PART_LINE});
        for (size_t i = 0; i < count; i++) {
            const taut_part part = taut_map_part(map, feature, i);
            put_record(file, id, srs_name, &part);
        }
    }
    if (!map->features.count) // A file of no bytes would be taken for a failed copy.
        fputc('\n', file);
    return TAUT_OK;
}

const taut_format_writer TAUT_GISCUP_WRITER = {.needs_whole_map = true, .add = add};
