#include "gl/stencil/atlas.h"

atlas_region atlas_region_of(uint32_t first, uint32_t last) {
    const atlas_pixel from = atlas_corner(first), to = atlas_corner(last);
    if (from.y == to.y)
        return (atlas_region){from.x, from.y, to.x - from.x + BLOCK_SIDE, BLOCK_SIDE};
    return (atlas_region){0, from.y, ATLAS_WIDTH, to.y - from.y + BLOCK_SIDE};
}

void atlas_bind(const gl_target *atlas) {
    glBindFramebuffer(GL_FRAMEBUFFER, atlas->framebuffer);
    glViewport(0, 0, ATLAS_WIDTH, ATLAS_HEIGHT);
}

void atlas_clear(atlas_region region, GLbitfield buffers) {
    glEnable(GL_SCISSOR_TEST);
    glScissor((GLint)region.x, (GLint)region.y, (GLsizei)region.width, (GLsizei)region.height);
    glClearColor(0, 0, 0, 0);
    glClear(buffers);
    glDisable(GL_SCISSOR_TEST);
}

bool sort_by_value(const taut_stencil_line *lines, size_t count, taut_indices *order) {
    order->count = 0;
    if (!TAUT_RESERVE(*order, count))
        return false;
    size_t next[STENCIL_VALUES + 1] = {0};
    for (size_t i = 0; i < count; i++)
        next[lines[i].value + 1]++;
    for (size_t value = 1; value < STENCIL_VALUES; value++)
        next[value] += next[value - 1];
    for (uint32_t i = 0; i < count; i++)
        order->items[next[lines[i].value]++] = i;
    order->count = count;
    return true;
}

size_t value_run_end(const taut_stencil_line *lines, const taut_indices *order, size_t first) {
    size_t end = first + 1;
    while (end < order->count && lines[order->items[end]].value == lines[order->items[first]].value)
        end++;
    return end;
}
