#include "jobs/contour/stitching.h"

#include "jobs/contour/passes.h"
#include "taut/error.h"

#define NO_LINK UINT64_MAX

enum { POINTS_AT_A_TIME = 512 };

// A fragment that meets a seam, without the vertex that it shares with the next.
typedef struct {
    uint64_t chunk, first_point;
    uint32_t count, entry, exit, unused;
    taut_nesting nesting;
} link;

// Each chunk's ports are sorted.
typedef struct {
    uint64_t port, link;
} port_entry;

static int by_port(const void *left, const void *right) {
    const port_entry *const a = left, *const b = right;
    return (a->port > b->port) - (a->port < b->port);
}

static taut_status add_chunk(taut_stitching *s, uint64_t number, const taut_chunk *chunk,
                             port_entry *ports, taut_error *error) {
    size_t count = 0;
    for (size_t i = 0; i < chunk->fragments.count; i++) {
        const taut_fragment *const f = &chunk->fragments.items[i];
        if (!taut_meets_seam(f))
            continue;
        if (f->entry != TAUT_NONE)
            ports[count++] = (port_entry){f->entry, s->links.count};
        if (f->exit != TAUT_NONE)
            ports[count++] = (port_entry){f->exit, s->links.count};
        const link l = {number, s->points.count, f->count - (f->exit != TAUT_NONE), f->entry,
                        .exit = f->exit};
        TAUT_TRY(taut_paged_array_append(&s->links, &l, 1, error));
        TAUT_TRY(
            taut_paged_array_append(&s->points, chunk->points.items + f->first, l.count, error));
    }
    qsort(ports, count, sizeof *ports, by_port);
    TAUT_TRY(taut_paged_array_append(&s->ports, ports, count, error));
    return taut_paged_array_append(&s->starts, &s->ports.count, 1, error);
}

taut_status taut_stitching_build(const taut_contour_job *job, size_t memory,
                                 taut_stitching *stitching, taut_error *error) {
    const taut_scratch *const scratch = &job->scheduler.scratch;
    *stitching =
        (taut_stitching){taut_paged_array_of(scratch, sizeof(link), memory / 4),
                         taut_paged_array_of(scratch, sizeof(port_entry), memory / 4),
                         taut_paged_array_of(scratch, sizeof(taut_point), memory * 7 / 16),
                         taut_paged_array_of(scratch, sizeof(uint64_t), memory / 16), job->across};
    taut_status status = taut_paged_array_append(&stitching->starts, &(uint64_t){0}, 1, error);
    const uint64_t count = taut_chunk_count(job) > 1 ? taut_chunk_count(job) : 0;
    for (uint64_t number = 0; status == TAUT_OK && number < count; number++) {
        taut_chunk chunk;
        status = taut_load_finished_chunk(job, number, &chunk, error);
        port_entry *const ports = taut_allocate_raw(2 * chunk.fragments.count + 1, sizeof *ports);
        if (status == TAUT_OK)
            status = ports ? add_chunk(stitching, number, &chunk, ports, error)
                           : taut_out_of_memory(error);
        taut_free(ports);
        taut_chunk_free(&chunk);
        taut_scheduler_report(&job->scheduler, "joining lines",
                              taut_shares_of(job).writing / 4 * (double)number / (double)count);
    }
    return status;
}

void taut_stitching_free(taut_stitching *stitching) {
    taut_paged_array_free(&stitching->links);
    taut_paged_array_free(&stitching->ports);
    taut_paged_array_free(&stitching->points);
    taut_paged_array_free(&stitching->starts);
}

// Moves `number` and `at` through one of the link's ports. Only `number` changes if it has none.
static taut_status pass_through(taut_stitching *s, uint32_t port, uint64_t *number, link *at,
                                taut_error *error) {
    *number = NO_LINK;
    if (port == TAUT_NONE)
        return TAUT_OK;
    const uint64_t chunks[] = {at->chunk - s->across, at->chunk + 1, at->chunk + s->across,
                               at->chunk - 1};
    uint64_t range[2];
    TAUT_TRY(taut_paged_array_get(&s->starts, chunks[taut_port_side(port)], 2, range, error));
    while (range[0] < range[1]) {
        const uint64_t middle = range[0] + (range[1] - range[0]) / 2;
        port_entry entry;
        TAUT_TRY(taut_paged_array_get(&s->ports, middle, 1, &entry, error));
        if (entry.port == taut_facing_port(port))
            return taut_paged_array_get(&s->links, *number = entry.link, 1, at, error);
        if (entry.port < taut_facing_port(port))
            range[0] = middle + 1;
        else
            range[1] = middle;
    }
    return TAUT_FAIL(error, TAUT_ERROR_INPUT,
                     "%s: the scratch files do not fit together; start again without `resume`",
                     s->links.scratch->folder);
}

taut_status taut_stitching_claim(taut_stitching *s, uint64_t fragment, taut_nesting proposal,
                                 taut_stitched_line *line, taut_error *error) {
    link at;
    TAUT_TRY(taut_paged_array_get(&s->links, fragment, 1, &at, error));
    *line = (taut_stitched_line){.nesting = at.nesting, .is_new = !at.nesting.id};
    if (!line->is_new)
        return TAUT_OK;
    uint64_t number = fragment;
    do {
        line->start = number;
        TAUT_TRY(pass_through(s, at.entry, &number, &at, error));
    } while (number != NO_LINK && number != fragment);
    proposal.is_ring = number == fragment;
    line->nesting = proposal;
    line->point_count = proposal.is_ring;
    number = line->start = proposal.is_ring ? fragment : line->start;
    do {
        at.nesting = proposal;
        line->point_count += at.count;
        TAUT_TRY(taut_paged_array_set(&s->links, number, &at, error));
        TAUT_TRY(pass_through(s, at.exit, &number, &at, error));
    } while (number != NO_LINK && number != line->start);
    return TAUT_OK;
}

taut_status taut_stitching_write(taut_stitching *s, const taut_stitched_line *line,
                                 const taut_line_sink *sink, taut_error *error) {
    taut_point points[POINTS_AT_A_TIME];
    uint64_t number = line->start, first_point = NO_LINK;
    link at;
    TAUT_TRY(taut_paged_array_get(&s->links, number, 1, &at, error));
    do {
        if (at.count && first_point == NO_LINK)
            first_point = at.first_point;
        for (size_t done = 0, count; done < at.count; done += count) {
            count = at.count - done < POINTS_AT_A_TIME ? at.count - done : POINTS_AT_A_TIME;
            TAUT_TRY(taut_paged_array_get(&s->points, at.first_point + done, count, points, error));
            TAUT_TRY(sink->add(sink->context, points, count, error));
        }
        TAUT_TRY(pass_through(s, at.exit, &number, &at, error));
    } while (number != NO_LINK && number != line->start);
    if (!line->nesting.is_ring)
        return TAUT_OK;
    TAUT_TRY(taut_paged_array_get(&s->points, first_point, 1, points, error));
    return sink->add(sink->context, points, 1, error);
}
