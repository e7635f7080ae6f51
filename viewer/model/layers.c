#include "model/layers.h"

#include "gl/gl.h"
#include "taut/box.h"

#include <string.h>

typedef struct {
    const view_arguments *args;
    taut_read_options reading;
    // For each file, the first raster of its mosaic, or TAUT_NONE if it is a vector file.
    uint32_t *leaders;
    char **chosen;      // Room for a list of the files.
    const char **paths; // For each layer, its first file.
} sorting;

static size_t choose_files(const sorting *s, uint32_t leader) {
    size_t count = 0;
    for (size_t file = 0; file < s->args->common.file_count; file++)
        if (s->leaders[file] == leader)
            s->chosen[count++] = s->args->common.files[file];
    return count;
}

typedef struct {
    double cells; // Infinite if the rasters cannot be opened as one mosaic.
    taut_box box; // Grown by one cell. Empty if the rasters cannot be opened as one mosaic.
} extent;

static extent extent_of(char *const *paths, size_t count) {
    taut_terrain *terrain;
    extent found = {INFINITY, TAUT_EMPTY_BOX};
    if (taut_terrain_open((const char *const *)paths, count, NULL, &terrain, NULL) != TAUT_OK)
        return found;
    const taut_raster_grid *const grid = taut_terrain_grid(terrain);
    if (grid)
        found = (extent){
            (double)grid->columns * grid->rows,
            taut_box_pad(taut_terrain_bounds(terrain), hypot(grid->row_step.x, grid->row_step.y))};
    taut_terrain_free(terrain);
    return found;
}

// Two mosaics become one, under the earlier leader.
static void join(const sorting *s, uint32_t a, uint32_t b) {
    for (size_t file = 0; file < s->args->common.file_count; file++)
        if (s->leaders[file] == a || s->leaders[file] == b)
            s->leaders[file] = a < b ? a : b;
}

// A raster that cannot be opened ends up alone, and gets its message when its turn comes.
static bool join_neighbours(const sorting *s) {
    char *const *const files = s->args->common.files;
    taut_box *const boxes = taut_allocate(s->args->common.file_count, sizeof *boxes);
    if (!boxes)
        return false;
    for (uint32_t file = 0; file < s->args->common.file_count; file++) {
        if (s->leaders[file] == TAUT_NONE)
            continue;
        s->leaders[file] = file;
        boxes[file] = extent_of(&files[file], 1).box;
        for (uint32_t other = 0; other < file; other++)
            if (s->leaders[other] != TAUT_NONE && s->leaders[other] != s->leaders[file] &&
                taut_box_overlaps(boxes[other], boxes[file]) &&
                isfinite(extent_of((char *const[]){files[other], files[file]}, 2).cells))
                join(s, s->leaders[other], s->leaders[file]);
    }
    free(boxes);
    return true;
}

// Rasters that lie apart form one mosaic only if the gap between them does not force a coarser
// reading. False when memory runs out.
static bool find_mosaics(const sorting *s) {
    char *const *const files = s->args->common.files;
    uint32_t first = TAUT_NONE;
    for (uint32_t file = 0; file < s->args->common.file_count; file++) {
        const bool is_raster = strcmp(files[file], "-") != 0 && taut_file_is_raster(files[file]);
        first = is_raster && first == TAUT_NONE ? file : first;
        s->leaders[file] = is_raster ? first : TAUT_NONE;
    }
    const size_t rasters = first == TAUT_NONE ? 0 : choose_files(s, first);
    return rasters < 2 || extent_of(s->chosen, rasters).cells <= RELIEF_LIMITS.cells ||
           join_neighbours(s);
}

static taut_status add_contours(const sorting *s, uint32_t leader, progress_sink progress,
                                taut_inputs *in, relief_list *reliefs, taut_error *error) {
    const size_t layer = in->map_count++, count = choose_files(s, leader);
    taut_terrain *terrain;
    if (!TAUT_PUSH(*reliefs, (relief){.layer = layer}))
        return taut_out_of_memory(error);
    TAUT_TRY(
        taut_terrain_open((const char *const *)s->chosen, count, &s->reading, &terrain, error));
    const taut_status status =
        relief_make(terrain, s->args, RELIEF_LIMITS, progress, &reliefs->items[reliefs->count - 1],
                    &in->maps[layer], error);
    taut_terrain_free(terrain);
    return status;
}

static taut_status reconcile(const sorting *s, const taut_inputs *in, const relief_list *reliefs,
                             taut_error *error) {
    taut_crs common;
    taut_job job = job_for(&s->args->common);
    job.inputs = s->paths;
    TAUT_TRY(taut_inputs_reconcile(&job, &(taut_reconcile_options){s->args->crs, .is_silent = true},
                                   in, &common, error));
    for (const relief *r = reliefs->items; r < reliefs->items + reliefs->count; r++)
        if (r->mesh)
            TAUT_TRY(taut_error_prefix(error, taut_map_reconcile(r->mesh, &common, NULL, error),
                                       s->paths[r->layer]));
    return TAUT_OK;
}

// Takes the vector maps over, one by one.
static taut_status merge(const sorting *s, taut_inputs *vectors, progress_sink progress,
                         taut_inputs *in, relief_list *reliefs, taut_error *error) {
    in->maps = taut_allocate(s->args->common.file_count, sizeof(taut_map *));
    if (!in->maps)
        return taut_out_of_memory(error);
    in->points = vectors->points;
    vectors->points = NULL;
    for (uint32_t file = 0, next = 0; file < s->args->common.file_count; file++) {
        s->paths[in->map_count] = s->args->common.files[file];
        if (s->leaders[file] == file) {
            TAUT_TRY(add_contours(s, file, progress, in, reliefs, error));
        } else if (s->leaders[file] == TAUT_NONE) {
            in->maps[in->map_count++] = vectors->maps[next];
            vectors->maps[next++] = NULL;
        }
    }
    TAUT_TRY(reconcile(s, in, reliefs, error));
    return taut_inputs_join(in, s->args->common.threads, error);
}

taut_status read_maps(const view_arguments *args, taut_inputs *in, taut_error *error) {
    const taut_job job = job_for(&args->common);
    return taut_inputs_read(&job, &(taut_reconcile_options){args->crs, .is_silent = true}, in,
                            error);
}

static taut_status read_sorted(const sorting *s, progress_sink progress, taut_inputs *in,
                               relief_list *reliefs, taut_error *error) {
    if (!find_mosaics(s))
        return taut_out_of_memory(error);
    view_arguments vector_args = *s->args;
    vector_args.common.files = s->chosen;
    vector_args.common.file_count = choose_files(s, TAUT_NONE);
    if (vector_args.common.file_count == s->args->common.file_count) {
        TAUT_TRY(read_maps(s->args, in, error));
        return taut_inputs_join(in, s->args->common.threads, error);
    }
    vector_args.crs = NULL;
    taut_inputs vectors;
    taut_status status = read_maps(&vector_args, &vectors, error);
    if (status == TAUT_OK)
        status = merge(s, &vectors, progress, in, reliefs, error);
    taut_inputs_free(&vectors);
    return status;
}

taut_status read_layers(const view_arguments *args, progress_sink progress, taut_inputs *in,
                        relief_list *reliefs, taut_error *error) {
    const taut_job job = job_for(&args->common);
    sorting s = {args, taut_job_read_options(&job),
                 taut_allocate(args->common.file_count, sizeof *s.leaders),
                 taut_allocate(args->common.file_count, sizeof *s.chosen),
                 taut_allocate(args->common.file_count, sizeof *s.paths)};
    const taut_status status = s.leaders && s.chosen && s.paths
                                   ? read_sorted(&s, progress, in, reliefs, error)
                                   : taut_out_of_memory(error);
    free(s.leaders);
    free((void *)s.chosen);
    free((void *)s.paths);
    return status;
}

void free_reliefs(relief_list *reliefs) {
    for (relief *r = reliefs->items; r < reliefs->items + reliefs->count; r++) {
        if (r->texture)
            glDeleteTextures(1, &r->texture);
        relief_free(r);
    }
    free(reliefs->items);
}
