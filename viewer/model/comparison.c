#include "model/comparison.h"

#include "model/layers.h"
#include "taut/index.h"

static bool is_near_a_crossing(const taut_index *index, const taut_point *crossings,
                               const taut_point segment[2]) {
    // A crossing's place is rounded, and so may be just outside the box of a level segment.
    const taut_box exact = taut_box_of(segment, 2),
                   box = taut_box_pad(exact, 1e-12 * (fabs(exact.x0) + fabs(exact.y0) +
                                                      taut_box_longer_side(exact)));
    taut_search search;
    taut_item_run run;
    for (taut_search_start(&search, index, box); taut_search_next_leaf(&search, &run);)
        for (; run.first < run.end; run.first++)
            if (taut_box_holds(box, crossings[*run.first]))
                return true;
    return false;
}

static taut_status pin_segments(const taut_map *map, const taut_index *index,
                                const taut_point *crossings, taut_map *pins, taut_error *error) {
    TAUT_TRY(taut_map_add_feature(pins, NULL, error));
    for (size_t feature = 0; index->count && feature < taut_map_feature_count(map); feature++)
        for (size_t p = 0; p < taut_map_part_count(map, feature); p++) {
            const taut_part part = taut_map_part(map, feature, p);
            for (size_t i = 0; i + 1 < part.count; i++)
                if (is_near_a_crossing(index, crossings, part.points + i))
                    TAUT_TRY(taut_map_add_part(
                        pins, &(taut_part){TAUT_PART_LINE, 2, part.points + i, NULL, NULL}, error));
        }
    return TAUT_OK;
}

// Simplifying may remove a crossing, and nothing else that the checker reports. A control point on
// a vertex keeps that vertex, so both ends of each crossing segment get one.
static taut_status make_pins(const taut_map *map, compared_file *file, taut_error *error) {
    const taut_fault_tally *const tally = taut_check_tally(file->check, TAUT_FAULT_CROSSING);
    TAUT_TRY(taut_map_create("pins", &file->pins, error));
    taut_point *const crossings = taut_allocate(tally->count, sizeof *crossings);
    for (size_t i = 0; crossings && i < tally->count; i++)
        crossings[i] = taut_check_fault(file->check, tally->first + i)->at;
    taut_index index = {0};
    const bool ok = crossings && taut_index_build(&index, taut_point_items(crossings),
                                                  (uint32_t)tally->count, 1);
    const taut_status status =
        ok ? pin_segments(map, &index, crossings, file->pins, error) : taut_out_of_memory(error);
    taut_index_free(&index);
    free(crossings);
    return status;
}

// The user's control points are a layer here, so that they show and the pins do not. They are left
// out at first, for the count.
static taut_status rank_file(const taut_inputs *in, size_t number, uint32_t threads,
                             compared_file *file, taut_error *error) {
    TAUT_TRY(make_pins(in->maps[number], file, error));
    const taut_map *const layers[] = {in->maps[number], in->points};
    const taut_topology_options pinned = {file->pins, threads};
    TAUT_TRY(taut_topology_build(layers, 1, &pinned, &file->topology, error));
    file->vertex_count = taut_topology_vertex_count(file->topology);
    if (in->points) {
        taut_topology_free(file->topology);
        TAUT_TRY(taut_topology_build(layers, 2, &pinned, &file->topology, error));
    }
    TAUT_TRY(
        taut_lod_build(file->topology, &(taut_lod_options){.threads = threads}, &file->lod, error));
    file->shown = (map_frame){.topology = file->topology, .lod = file->lod};
    return TAUT_OK;
}

static void tally_deviations(const comparison *c, compared_file *file) {
    const taut_map *const original = c->in.maps[0];
    const double greatest = taut_check_summarise(file->check)->max_deviation;
    for (size_t feature = 0; feature < taut_map_feature_count(original); feature++)
        for (size_t p = 0; p < taut_map_part_count(original, feature); p++) {
            const float *const deviations =
                taut_check_deviations(file->check, original, feature, p);
            const uint32_t *const vertices =
                taut_topology_part_vertices(c->files[0].topology, 0, feature, p);
            for (size_t i = 0, count = taut_map_part(original, feature, p).count; i < count; i++) {
                // A vertex whose feature is gone has strayed as far as any.
                const double share = isnan(deviations[i])
                                         ? 1
                                         : taut_min(deviations[i] / taut_max(greatest, 1e-300), 1);
                file->deviations[vertices[i]] =
                    (uint8_t)taut_max(file->deviations[vertices[i]], UINT8_MAX * share);
                file->histogram[(size_t)taut_min(share * DEVIATION_BINS, DEVIATION_BINS - 1)]++;
            }
        }
}

typedef struct {
    bool is_new;
    double length;
    uint32_t number;
} ranked_fault;

static int worst_first(const void *left, const void *right) {
    const ranked_fault *const a = left, *const b = right;
    if (a->is_new != b->is_new)
        return a->is_new ? -1 : 1;
    return a->length != b->length ? (a->length < b->length) - (a->length > b->length)
                                  : (a->number > b->number) - (a->number < b->number);
}

// Faults of different kinds are compared by a length that is derived from their size.
static bool order_faults(const comparison *c, compared_file *file) {
    const size_t count = taut_check_fault_count(file->check);
    ranked_fault *const ranked = taut_allocate(count, sizeof *ranked);
    const bool ok = ranked && TAUT_RESERVE(file->faults, count + 1);
    for (uint32_t i = 0; ok && i < count; i++) {
        const taut_fault *const fault = taut_check_fault(file->check, i);
        const double unit = fault->kind == TAUT_FAULT_STRAY && c->on_ground
                                ? taut_map_crs(c->in.maps[0]).metres_per_unit
                                : 1;
        ranked[i] = (ranked_fault){
            fault->is_new,
            fault->kind == TAUT_FAULT_GAP || fault->kind == TAUT_FAULT_OVERLAP ? sqrt(fault->size)
                                                                               : fault->size / unit,
            i};
    }
    if (ok)
        qsort(ranked, count, sizeof *ranked, worst_first);
    for (; ok && file->faults.count < count; file->faults.count++)
        file->faults.items[file->faults.count] = ranked[file->faults.count].number;
    free(ranked);
    return ok;
}

static taut_status load(comparison *c, const view_arguments *args, progress_sink progress,
                        taut_error *error) {
    report_progress(progress, "reading", 0);
    TAUT_TRY(read_maps(args, &c->in, error));
    c->files = taut_allocate(c->in.map_count, sizeof *c->files);
    if (!c->files)
        return taut_out_of_memory(error);
    c->count = c->in.map_count;
    taut_check_options options = args->check;
    options.control_points = c->in.points;
    options.threads = args->common.threads;
    c->on_ground = options.tolerance.on_ground;
    for (size_t i = 0; i < c->count; i++) {
        compared_file *const file = &c->files[i];
        report_progress(progress, "checking", (double)i / (double)c->count);
        TAUT_TRY(
            taut_check_run(c->in.maps[0], i ? c->in.maps[i] : NULL, &options, &file->check, error));
        report_progress(progress, "ranking", ((double)i + 0.5) / (double)c->count);
        TAUT_TRY(rank_file(&c->in, i, options.threads, file, error));
        if (i == 0)
            continue;
        file->deviations = taut_allocate(taut_topology_vertex_limit(c->files[0].topology),
                                         sizeof *file->deviations);
        if (!file->deviations || !order_faults(c, file))
            return taut_out_of_memory(error);
        tally_deviations(c, file);
    }
    c->inks = taut_allocate(taut_topology_vertex_limit(c->files[0].topology), sizeof *c->inks);
    return c->inks ? TAUT_OK : taut_out_of_memory(error);
}

taut_status comparison_load(const view_arguments *args, progress_sink progress, comparison **loaded,
                            taut_error *error) {
    if (args->common.file_count < 2)
        return TAUT_FAIL(
            error, TAUT_ERROR_ARGUMENT,
            "comparing takes an original and a simplified map; drop both on the window together");
    *loaded = taut_allocate(1, sizeof **loaded);
    if (!*loaded)
        return taut_out_of_memory(error);
    **loaded = (comparison){.current = 1, .kind = TAUT_FAULT_KIND_COUNT, .position = SIZE_MAX};
    const taut_status status = load(*loaded, args, progress, error);
    if (status != TAUT_OK) {
        comparison_free(*loaded);
        *loaded = NULL;
    }
    return status;
}

void comparison_free(comparison *c) {
    if (!c)
        return;
    for (size_t i = 0; i < c->count; i++) {
        compared_file *const file = &c->files[i];
        map_frame_free(&file->shown);
        taut_lod_free(file->lod);
        taut_topology_free(file->topology);
        taut_map_free(file->pins);
        taut_check_free(file->check);
        free(file->deviations);
        free(file->faults.items);
    }
    taut_inputs_free(&c->in);
    free(c->files);
    free(c->inks);
    free(c);
}

taut_box comparison_bounds(const comparison *c) {
    taut_box box = TAUT_EMPTY_BOX;
    for (size_t i = 0; i < c->count; i++)
        box = taut_box_join(box, taut_map_bounds(c->in.maps[i]));
    return box;
}

const taut_harmony_measures *comparison_harmony(const comparison *c, size_t file) {
    return taut_check_harmony(c->files[file].check, c->in.maps[file]);
}

void comparison_choose_file(comparison *c, size_t file) {
    if (file >= c->count)
        return;
    c->current = file;
    c->position = SIZE_MAX;
}

void comparison_choose_kind(comparison *c, taut_fault_kind kind) {
    c->kind = kind == c->kind ? TAUT_FAULT_KIND_COUNT : kind;
    c->position = SIZE_MAX;
}

const taut_fault *comparison_fault(const comparison *c) {
    const compared_file *const file = &c->files[c->current];
    return c->position < file->faults.count
               ? taut_check_fault(file->check, file->faults.items[c->position])
               : NULL;
}

const taut_fault *comparison_step(comparison *c, bool forwards) {
    const size_t count = c->files[c->current].faults.count;
    for (size_t tried = 0; tried < count; tried++) {
        if (c->position >= count)
            c->position = forwards ? 0 : count - 1;
        else
            c->position = (c->position + (forwards ? 1 : count - 1)) % count;
        if (c->kind == TAUT_FAULT_KIND_COUNT || comparison_fault(c)->kind == c->kind)
            return comparison_fault(c);
    }
    c->position = SIZE_MAX;
    return NULL;
}

// Greater deviations get more contrast with the background.
colour deviation_colour(double share, const theme *colours) {
    return ramp_colour(colours == &DARK_THEME ? 0.25 + 0.75 * share : 0.85 * (1 - share));
}

const colour *comparison_inks(comparison *c, size_t file, const theme *colours) {
    if (c->inked_file == &c->files[file] && c->inked_theme == colours)
        return c->inks;
    colour ramp[UINT8_MAX + 1];
    for (size_t level = 0; level <= UINT8_MAX; level++) {
        ramp[level] = deviation_colour((double)level / UINT8_MAX, colours);
        ramp[level].alpha = (uint8_t)level;
    }
    for (size_t vertex = 0; vertex < taut_topology_vertex_limit(c->files[0].topology); vertex++)
        c->inks[vertex] = ramp[c->files[file].deviations[vertex]];
    c->inked_file = &c->files[file];
    c->inked_theme = colours;
    return c->inks;
}
