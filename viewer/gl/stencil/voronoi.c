#include "gl/stencil/voronoi.h"

#include "shaders.h"

#include <string.h>

// By taut_metric; see voronoi.frag.
static const float METRIC_WEIGHTS[][3] = {{1, 0, 0}, {1, 2, 0}, {0, 0, 1}};

taut_status voronoi_create(voronoi_pass *pass, taut_error *error) {
    *pass = (voronoi_pass){.mesh = gl_mesh_create()};
    gl_attribute(0, 4, GL_FLOAT, sizeof(voronoi_vertex), offsetof(voronoi_vertex, ends));
    gl_attribute(1, 3, GL_FLOAT, sizeof(voronoi_vertex), offsetof(voronoi_vertex, square));
    return gl_program(SHADER_VORONOI_VERT, NULL, SHADER_VORONOI_FRAG, &pass->program, error);
}

void voronoi_free(voronoi_pass *pass) {
    glDeleteProgram(pass->program);
    gl_mesh_free(&pass->mesh);
    free(pass->order.items);
    free(pass->chosen.items);
    free(pass->vertices.items);
}

static bool upload_sites(voronoi_pass *pass, const taut_stencil_batch *batch) {
    const size_t count = batch->site_count;
    if (!sort_by_value(batch->sites, count, &pass->order) || !TAUT_RESERVE(pass->vertices, count) ||
        !TAUT_RESERVE(pass->chosen, count))
        return false;
    for (size_t i = 0; i < count; i++) {
        const taut_stencil_line site = batch->sites[pass->order.items[i]];
        const atlas_pixel corner = atlas_corner(site.block);
        const float x = (float)corner.x, y = (float)corner.y, side = site.patch_side;
        pass->vertices.items[i] = (voronoi_vertex){
            {x + site.x0, y + site.y0, x + site.x1, y + site.y1},
            {x + (float)site.patch_x + side / 2, y + (float)site.patch_y + side / 2, side}};
    }
    gl_upload(GL_ARRAY_BUFFER, pass->vertices.items, count, sizeof(voronoi_vertex), GL_STREAM_DRAW);
    return true;
}

static void set_uniform(const voronoi_pass *pass, const char *name, float value) {
    glUniform1f(glGetUniformLocation(pass->program, name), value);
}

// A margin above 0 leaves the distances as they are, and only takes the pixels that it reaches.
static void begin_sites(const voronoi_pass *pass, float margin) {
    glBindVertexArray(pass->mesh.array);
    glUseProgram(pass->program);
    set_uniform(pass, "margin", margin);
    glColorMask(GL_FALSE, GL_FALSE, GL_FALSE, GL_FALSE);
    glDepthMask(margin == 0);
    glDepthFunc(margin == 0 ? GL_LESS : GL_LEQUAL);
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_STENCIL_TEST);
    glStencilOp(GL_KEEP, GL_KEEP, GL_REPLACE);
}

static void end_sites(void) {
    glDisable(GL_STENCIL_TEST);
    glDisable(GL_DEPTH_TEST);
    glDepthMask(GL_TRUE);
    glColorMask(GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
}

taut_status voronoi_render(voronoi_pass *pass, const taut_stencil_batch *batch, taut_error *error) {
    gl_mesh_bind(&pass->mesh);
    if (!upload_sites(pass, batch))
        return taut_out_of_memory(error);
    atlas_clear(atlas_region_of(0, (uint32_t)batch->block_count - 1),
                GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    begin_sites(pass, 0);
    glUniform2f(glGetUniformLocation(pass->program, "atlas_size"), ATLAS_WIDTH, ATLAS_HEIGHT);
    glUniform3fv(glGetUniformLocation(pass->program, "weights"), 1, METRIC_WEIGHTS[batch->metric]);
    glUniform1i(glGetUniformLocation(pass->program, "metric"), (GLint)batch->metric);
    set_uniform(pass, "reach", batch->reach);
    set_uniform(pass, "depth_of_a_pixel", 1.0F / VORONOI_DEPTH_RANGE);
    for (size_t first = 0, end; first < pass->order.count; first = end) {
        end = value_run_end(batch->sites, &pass->order, first);
        glStencilFunc(GL_ALWAYS, batch->sites[pass->order.items[first]].value, 0xFF);
        glDrawArrays(GL_POINTS, (GLint)first, (GLsizei)(end - first));
    }
    end_sites();
    return TAUT_OK;
}

void voronoi_choose_regions(voronoi_pass *pass, const taut_stencil_batch *batch,
                            const taut_indices *shortcuts) {
    memset(pass->wanted, 0, batch->block_count * sizeof *pass->wanted);
    for (size_t i = 0; i < shortcuts->count; i++) {
        const taut_stencil_line line = batch->shortcuts[shortcuts->items[i]];
        pass->wanted[line.block].words[line.value / 64] |= UINT64_C(1) << line.value % 64;
    }
    size_t count = 0;
    for (uint32_t value = 0, i = 0; value < STENCIL_VALUES; pass->chosen_ends[value++] = count)
        for (; i < pass->order.count && batch->sites[pass->order.items[i]].value == value; i++) {
            const value_set *const wanted = &pass->wanted[batch->sites[pass->order.items[i]].block];
            pass->chosen.items[count] = i;
            count += wanted->words[value / 64] >> value % 64 & 1;
        }
    gl_mesh_bind(&pass->mesh);
    gl_upload(GL_ELEMENT_ARRAY_BUFFER, pass->chosen.items, count, sizeof(uint32_t), GL_STREAM_DRAW);
}

void voronoi_widen(const voronoi_pass *pass, uint8_t value) {
    const size_t first = value ? pass->chosen_ends[value - 1] : 0;
    begin_sites(pass, TAUT_STENCIL_MARGIN);
    glStencilFunc(GL_ALWAYS, value, 0xFF);
    gl_draw_indices(GL_POINTS, first, pass->chosen_ends[value] - first);
    end_sites();
}
