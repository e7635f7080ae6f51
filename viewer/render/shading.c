#include "render/shading.h"

#include "shaders.h"

enum { SQUARES = RELIEF_MESH - 1, MESH_INDICES = 6 * SQUARES * SQUARES };

static const double LIGHT_BEARING = 135; // Degrees anticlockwise from the screen's right.

typedef struct {
    float place[4]; // Map units from the view's centre, and shares of the texture.
} mesh_vertex;

taut_status shading_create(shading_pass *pass, taut_error *error) {
    static const uint32_t corners[] = {0, 1, RELIEF_MESH, RELIEF_MESH, 1, RELIEF_MESH + 1};
    uint32_t indices[MESH_INDICES];
    for (uint32_t i = 0; i < MESH_INDICES; i++)
        indices[i] = i / 6 / SQUARES * RELIEF_MESH + i / 6 % SQUARES + corners[i % 6];
    *pass = (shading_pass){.mesh = gl_mesh_create()};
    gl_attribute(0, 4, GL_FLOAT, sizeof(mesh_vertex), 0);
    gl_upload(GL_ELEMENT_ARRAY_BUFFER, indices, MESH_INDICES, sizeof *indices, GL_STATIC_DRAW);
    return gl_program(SHADER_RELIEF_VERT, NULL, SHADER_RELIEF_FRAG, &pass->program, error);
}

void shading_free(shading_pass *pass) {
    glDeleteProgram(pass->program);
    gl_mesh_free(&pass->mesh);
}

// A side that is longer than the driver takes is thinned, in place.
static void upload(relief *r) {
    const uint32_t most = gl_largest_side(), columns = r->columns < most ? r->columns : most,
                   rows = r->rows < most ? r->rows : most;
    for (size_t y = 0; (columns < r->columns || rows < r->rows) && y < rows; y++)
        for (size_t x = 0; x < columns; x++)
            r->texels[y * columns + x] =
                r->texels[y * r->rows / rows * r->columns + x * r->columns / columns];
    glGenTextures(1, &r->texture);
    glBindTexture(GL_TEXTURE_2D, r->texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, (GLsizei)columns, (GLsizei)rows, 0, GL_RGBA,
                 GL_UNSIGNED_BYTE, r->texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    free(r->texels);
    r->texels = NULL;
}

static float texture_share(uint32_t node, uint32_t cells) {
    return (float)((0.5 + (cells - 1.0) * node / SQUARES) / cells);
}

static void draw_net(const relief *r, taut_point centre) {
    const taut_point *const nodes = taut_map_part(r->mesh, 0, 0).points;
    mesh_vertex vertices[RELIEF_MESH * RELIEF_MESH];
    for (uint32_t i = 0; i < TAUT_COUNT_OF(vertices); i++)
        vertices[i] = (mesh_vertex){{(float)(nodes[i].x - centre.x), (float)(nodes[i].y - centre.y),
                                     texture_share(i % RELIEF_MESH, r->columns),
                                     texture_share(i / RELIEF_MESH, r->rows)}};
    gl_upload(GL_ARRAY_BUFFER, vertices, TAUT_COUNT_OF(vertices), sizeof *vertices, GL_STREAM_DRAW);
    glBindTexture(GL_TEXTURE_2D, r->texture);
    gl_draw_indices(GL_TRIANGLES, 0, MESH_INDICES);
}

static void set_colours(GLuint program, const char *name, const colour *colours, size_t count) {
    float values[TINT_COUNT][4];
    for (size_t i = 0; i < count; i++) {
        const uint8_t parts[] = {colours[i].red, colours[i].green, colours[i].blue,
                                 colours[i].alpha};
        for (size_t part = 0; part < 4; part++)
            values[i][part] = (float)parts[part] / UINT8_MAX;
    }
    glUniform4fv(glGetUniformLocation(program, name), (GLsizei)count, values[0]);
}

taut_status draw_shading(const shading_pass *pass, const painter *p, const map_style *style,
                         taut_error *error) {
    if (!style->relief_count)
        return TAUT_OK;
    const double bearing = (LIGHT_BEARING - p->view.turn) * M_PI / 180;
    painter_set_camera(p, pass->program, SPACE_CENTRED);
    glUniform2f(glGetUniformLocation(pass->program, "to_light"), (float)cos(bearing),
                (float)sin(bearing));
    set_colours(pass->program, "tints", style->theme->tints, TINT_COUNT);
    set_colours(pass->program, "shadow", &style->theme->shadow, 1);
    set_colours(pass->program, "sunlight", &style->theme->sunlight, 1);
    gl_mesh_bind(&pass->mesh);
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    for (relief *r = style->reliefs; r < style->reliefs + style->relief_count; r++) {
        if (!r->texture)
            upload(r);
        if (!style->hidden_layers[r->layer])
            draw_net(r, p->view.centre);
    }
    return gl_check(error);
}
