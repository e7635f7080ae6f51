// Each piece is a line, whose ends stay. Only a closed one has none, and that is either a whole
// part or held by the segment with which its part leaves the leaf.
#include "simplify/large/leaf_task.h"

#include "base/error.h"
#include "map/positions.h"
#include "simplify/keep.h"

// A piece's header is as large as a point, and stands for the cost of its feature and its chain.
enum { COST_OF_A_BYTE = TAUT_DP_BYTES_A_POINT / sizeof(taut_point) + 1 };

typedef struct {
    const taut_leaf_work *work;
    taut_box box;
    uint8_t *bytes;
    size_t size;
    taut_map *lines, *points;
    taut_kept_points kept;
    TAUT_ARRAY(taut_point) outside;
    taut_simplify_report report;
} leaf;

static const taut_piece *piece_at(const leaf *l, size_t offset) {
    return (const void *)(l->bytes + offset);
}

static taut_status add_line(leaf *l, const taut_piece *piece, taut_error *error) {
    for (size_t i = 0; piece->count == 2 && i < 2; i++)
        if (!taut_cell_holds(l->box, piece->points[i]) && !TAUT_PUSH(l->outside, piece->points[i]))
            return taut_out_of_memory(error);
    const taut_part line = {piece->count > 1 ? TAUT_PART_LINE : TAUT_PART_POINT, piece->count,
                            .points = piece->points};
    TAUT_TRY(taut_map_add_feature(l->lines, NULL, error));
    return taut_map_add_part(l->lines, &line, error);
}

static taut_status gather_points(leaf *l, size_t *room, taut_error *error) {
    const taut_map *const all = l->work->job->control_points;
    TAUT_TRY(taut_map_create("points", &l->points, error));
    TAUT_TRY(taut_map_add_feature(l->points, NULL, error));
    for (size_t i = 0; all && i < all->points.count; i++)
        if (taut_cell_holds(l->box, all->points.items[i])) {
            const taut_part point = {TAUT_PART_POINT, 1, .points = all->points.items + i};
            TAUT_TRY(taut_check_room(room, TAUT_DP_BYTES_A_POINT, error));
            TAUT_TRY(taut_map_add_part(l->points, &point, error));
        }
    return TAUT_OK;
}

static taut_status simplify(leaf *l, taut_error *error) {
    const taut_crs crs = taut_map_crs(l->work->model);
    TAUT_TRY(taut_map_create(l->work->model->name, &l->lines, error));
    TAUT_TRY(taut_map_set_crs(l->lines, &crs, error));
    for (size_t at = 0; at < l->size; at += taut_piece_size(piece_at(l, at)))
        TAUT_TRY(add_line(l, piece_at(l, at), error));
    taut_simplify_options options = taut_simplify_defaults();
    options.tolerance = l->work->job->tolerance;
    options.control_points = l->points;
    options.threads = 1;
    return taut_keep_points(l->lines, &options, NULL, &l->kept, &l->report, error);
}

static taut_status record(const leaf *l, const taut_piece *piece, bool *stays, taut_error *error) {
    if (!memchr(stays, false, piece->count))
        return TAUT_OK;
    bool *const goes = stays;
    for (size_t i = 0; i < piece->count; i++)
        goes[i] = !stays[i];
    return taut_scratch_write(l->work->pieces->scratch, l->work->verdicts, piece->first,
                              (taut_section){goes, piece->count}, error);
}

// The far ends of segments are counted by their own leaves.
static taut_status discount_outside(leaf *l, taut_error *error) {
    if (!l->outside.count)
        return TAUT_OK;
    uint32_t *const first = taut_first_occurrences(l->outside.items, (uint32_t)l->outside.count, 1);
    if (!first)
        return taut_out_of_memory(error);
    for (uint32_t i = 0; i < l->outside.count; i++) {
        l->report.vertices_in -= first[i] == i;
        l->report.vertices_out -= first[i] == i;
    }
    free(first);
    return TAUT_OK;
}

static taut_status run(leaf *l, taut_blob_name name, size_t room, taut_error *error) {
    TAUT_TRY(taut_check_room(&room, COST_OF_A_BYTE * l->size, error));
    TAUT_TRY(gather_points(l, &room, error));
    if (!(l->bytes = taut_allocate(l->size, 1)))
        return taut_out_of_memory(error);
    TAUT_TRY(taut_pieces_load(l->work->pieces, name.number, l->bytes, error));
    TAUT_TRY(simplify(l, error));
    for (size_t at = 0, i = 0; at < l->size; at += taut_piece_size(piece_at(l, at)))
        TAUT_TRY(
            record(l, piece_at(l, at), l->kept.stays + l->lines->parts.items[i++].first, error));
    TAUT_TRY(discount_outside(l, error));
    return taut_scratch_save(l->work->pieces->scratch, name,
                             &(taut_blob){.sections = {{&l->report, sizeof l->report}}}, error);
}

taut_status taut_simplify_leaf(const void *context, taut_blob_name name, size_t room,
                               taut_error *error) {
    const taut_leaf_work *const work = context;
    leaf l = {work, work->pieces->leaves->tree.items[name.number].box,
              .size = work->pieces->by_leaf[name.number].size};
    const taut_status status = run(&l, name, room, error);
    taut_map_free(l.lines);
    taut_map_free(l.points);
    void *const owned[] = {l.bytes, l.kept.stays, l.outside.items};
    taut_free_all(owned, TAUT_COUNT_OF(owned));
    return status;
}
