// Each shortcut is drawn in its own colour where the stencil is not its chain's, once that
// chain's region has been widened by the margin. So any colour that
// is read back names one to cull. One may hide another, so the rest are drawn again until none
// shows. Only one that passes a newly lit pixel can have been hidden, which makes later rounds
// small.
#include "gl/stencil/cull.h"

#include "shaders.h"
#include "taut/box.h"

#include <string.h>

enum { SCAN_RUN = 16 };

taut_status cull_create(cull_pass *pass, taut_error *error) {
    *pass = (cull_pass){.mesh = gl_mesh_create()};
    gl_attribute(0, 2, GL_FLOAT, sizeof(cull_vertex), offsetof(cull_vertex, pixel));
    gl_attribute(1, 4, GL_UNSIGNED_BYTE, sizeof(cull_vertex), offsetof(cull_vertex, identity));
    return gl_program(SHADER_SHORTCUT_VERT, NULL, SHADER_SHORTCUT_FRAG, &pass->program, error);
}

void cull_free(cull_pass *pass) {
    glDeleteProgram(pass->program);
    gl_mesh_free(&pass->mesh);
    gl_readback_free(&pass->pixels);
    TAUT_FREE(pass->undecided.items, pass->vertices.items, pass->culled_in.items,
              pass->blocks.items);
}

// Returns the region of the atlas that holds the undecided shortcuts.
static atlas_region upload_undecided(cull_pass *pass, const taut_stencil_batch *batch) {
    const taut_indices *const order = &pass->undecided;
    uint32_t first_block = UINT32_MAX, last_block = 0;
    for (size_t i = 0; i < order->count; i++) {
        const taut_stencil_line line = batch->shortcuts[order->items[i]];
        const atlas_pixel corner = atlas_corner(line.block);
        const float x = (float)corner.x, y = (float)corner.y;
        pass->vertices.items[2 * i] =
            (cull_vertex){{x + line.x0, y + line.y0}, order->items[i] + 1};
        pass->vertices.items[2 * i + 1] =
            (cull_vertex){{x + line.x1, y + line.y1}, order->items[i] + 1};
        first_block = line.block < first_block ? line.block : first_block;
        last_block = line.block > last_block ? line.block : last_block;
    }
    gl_mesh_bind(&pass->mesh);
    gl_upload(GL_ARRAY_BUFFER, pass->vertices.items, 2 * order->count, sizeof(cull_vertex),
              GL_STREAM_DRAW);
    return atlas_region_of(first_block, last_block);
}

void cull_draw_round(cull_pass *pass, voronoi_pass *voronoi, const taut_stencil_batch *batch) {
    const taut_indices *const order = &pass->undecided;
    pass->round++;
    pass->drawn = upload_undecided(pass, batch);
    voronoi_choose_regions(voronoi, batch, order);
    for (size_t first = 0, end; first < order->count; first = end) {
        const uint8_t value = batch->shortcuts[order->items[first]].value;
        end = value_run_end(batch->shortcuts, order, first);
        voronoi_widen(voronoi, value);
        glBindVertexArray(pass->mesh.array);
        glUseProgram(pass->program);
        glEnable(GL_STENCIL_TEST);
        glStencilOp(GL_KEEP, GL_KEEP, GL_KEEP);
        glStencilFunc(GL_NOTEQUAL, value, 0xFF);
        glDrawArrays(GL_LINES, (GLint)(2 * first), (GLsizei)(2 * (end - first)));
    }
    glDisable(GL_STENCIL_TEST);
    gl_readback_start(&pass->pixels, pass->drawn.x, pass->drawn.y, pass->drawn.width,
                      pass->drawn.height);
}

// Culls the shortcuts that show in a row of a block, and returns where. The colours of earlier
// rounds are still there, and do not count.
static uint64_t scan_row(cull_pass *pass, const taut_stencil_batch *batch, const uint32_t *pixels) {
    const uint32_t round = pass->round;
    uint64_t lit = 0;
    for (uint32_t run = 0; run < BLOCK_SIDE; run += SCAN_RUN) {
        uint32_t any = 0;
        for (size_t i = 0; i < SCAN_RUN; i++)
            any |= pixels[run + i];
        for (uint32_t x = run; any && x < run + SCAN_RUN; x++) {
            if (!pixels[x] || pixels[x] > batch->shortcut_count)
                continue;
            uint32_t *const culled_in = &pass->culled_in.items[pixels[x] - 1];
            *culled_in = *culled_in ? *culled_in : round;
            lit |= (uint64_t)(*culled_in == round) << x;
        }
    }
    return lit;
}

// The pixels that a line from `a` to `b` may cover along one axis, as bits.
static uint64_t pixels_between(float a, float b) {
    const uint32_t first = (uint32_t)taut_max(taut_min(a, b) - 0.125, 0),
                   last = (uint32_t)taut_min(taut_max(a, b) + 0.125, BLOCK_SIDE - 1);
    return (UINT64_MAX >> (63 - last)) & UINT64_MAX << first;
}

// Scans only the rows in which a shortcut was drawn.
static void scan(cull_pass *pass, const taut_stencil_batch *batch, const uint32_t *pixels) {
    const atlas_region region = pass->drawn;
    for (uint32_t block = 0; block < batch->block_count; block++)
        pass->blocks.items[block].drawn_rows = 0;
    for (size_t i = 0; i < pass->undecided.count; i++) {
        const taut_stencil_line line = batch->shortcuts[pass->undecided.items[i]];
        pass->blocks.items[line.block].drawn_rows |= pixels_between(line.y0, line.y1);
    }
    for (uint32_t block = 0; block < batch->block_count; block++) {
        cull_block *const seen = &pass->blocks.items[block];
        const atlas_pixel corner = atlas_corner(block);
        for (uint64_t rows = seen->drawn_rows; rows; rows &= rows - 1) {
            const uint32_t row = (uint32_t)__builtin_ctzll(rows);
            const size_t start =
                (size_t)(corner.y - region.y + row) * region.width + corner.x - region.x;
            seen->lit[row] = scan_row(pass, batch, pixels + start);
        }
    }
}

static bool may_be_hidden(const cull_pass *pass, taut_stencil_line line) {
    uint64_t lit = 0;
    for (uint64_t rows = pixels_between(line.y0, line.y1); rows; rows &= rows - 1)
        lit |= pass->blocks.items[line.block].lit[__builtin_ctzll(rows)];
    return lit & pixels_between(line.x0, line.x1);
}

static void drop_decided(cull_pass *pass, const taut_stencil_batch *batch) {
    size_t kept = 0;
    for (size_t i = 0; i < pass->undecided.count; i++) {
        const uint32_t shortcut = pass->undecided.items[i];
        if (!pass->culled_in.items[shortcut] && may_be_hidden(pass, batch->shortcuts[shortcut]))
            pass->undecided.items[kept++] = shortcut;
    }
    pass->undecided.count = kept;
}

// A round that culls nothing lights nothing, and so decides all the rest.
taut_status cull_read_round(cull_pass *pass, const taut_stencil_batch *batch, taut_error *error) {
    const uint32_t *pixels;
    TAUT_TRY(gl_readback_map(&pass->pixels, &pixels, error));
    scan(pass, batch, pixels);
    gl_readback_unmap();
    drop_decided(pass, batch);
    return TAUT_OK;
}

taut_status cull_begin(cull_pass *pass, const taut_stencil_batch *batch, taut_error *error) {
    const size_t count = batch->shortcut_count;
    if (!sort_by_value(batch->shortcuts, count, &pass->undecided) ||
        !TAUT_RESERVE(pass->vertices, 2 * count) || !TAUT_RESERVE(pass->culled_in, count + 1) ||
        !TAUT_RESERVE(pass->blocks, batch->block_count))
        return taut_out_of_memory(error);
    pass->round = 0;
    memset(pass->culled_in.items, 0, count * sizeof *pass->culled_in.items);
    atlas_clear(atlas_region_of(0, (uint32_t)batch->block_count - 1), GL_COLOR_BUFFER_BIT);
    glUseProgram(pass->program);
    glUniform2f(glGetUniformLocation(pass->program, "atlas_size"), ATLAS_WIDTH, ATLAS_HEIGHT);
    return TAUT_OK;
}
