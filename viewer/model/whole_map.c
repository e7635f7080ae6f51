#include "model/whole_map.h"

#include "taut/array.h"

typedef struct {
    float high[2], low[2];
} split_vertex;

static split_vertex *add_points(split_vertex *out, taut_points points) {
    for (size_t i = 0; i < points.count; i++) {
        const taut_point p = points.items[i];
        // Volatile, because GCC 12 vectorises the round trip through float away.
        const volatile float x = (float)p.x, y = (float)p.y;
        *out++ = (split_vertex){{x, y}, {(float)(p.x - x), (float)(p.y - y)}};
    }
    return out;
}

taut_status whole_map_upload(whole_map *map, const taut_topology *topology, taut_error *error) {
    const size_t chains = taut_topology_chain_count(topology);
    *map = (whole_map){.mesh = gl_mesh_create(),
                       .firsts = taut_allocate(chains, sizeof(GLint)),
                       .counts = taut_allocate(chains, sizeof(GLsizei)),
                       .strip_count = chains,
                       .point_count = taut_topology_points(topology).count};
    for (taut_chain_id chain = 0; chain < chains; chain++)
        map->line_vertex_count += taut_topology_chain(topology, chain).count;
    const size_t total = map->line_vertex_count + map->point_count;
    split_vertex *const vertices =
        map->firsts && map->counts ? taut_allocate(total, sizeof *vertices) : NULL;
    if (!vertices)
        return taut_out_of_memory(error);
    split_vertex *next = vertices;
    for (taut_chain_id chain = 0; chain < chains; chain++) {
        const taut_points points = taut_topology_chain(topology, chain);
        map->firsts[chain] = (GLint)(next - vertices);
        map->counts[chain] = (GLsizei)points.count;
        next = add_points(next, points);
    }
    add_points(next, taut_topology_points(topology));
    gl_upload(GL_ARRAY_BUFFER, vertices, total, sizeof *vertices, GL_STATIC_DRAW);
    free(vertices);
    gl_attribute(0, 2, GL_FLOAT, sizeof(split_vertex), offsetof(split_vertex, high));
    gl_attribute(1, 2, GL_FLOAT, sizeof(split_vertex), offsetof(split_vertex, low));
    return gl_check(error);
}

void whole_map_free(whole_map *map) {
    gl_mesh_free(&map->mesh);
    free(map->firsts);
    free(map->counts);
}
