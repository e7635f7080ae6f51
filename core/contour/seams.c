// The pass over the seams. Its blocks, called crosses, each take one quarter of four of the first.
#include "base/error.h"
#include "contour/passes.h"
#include "contour/sheets.h"
#include "contour/strands.h"

static const char CROSSES[] = "seams";

// A cross's blob has, for each of its four blocks, the new fates of that block's vertices.
enum { DEVIATION = 4, UNCHANGED = 0xFF };

// Pending segments of one fragment, one after another, that are in the cross.
typedef struct {
    uint32_t slot, fragment; // Slots number the cross's blocks row by row.
    uint32_t first, last;
    uint32_t entry, exit; // Ports, where it goes on in another slot; else TAUT_NONE.
    bool is_taken;
} run;

typedef struct {
    uint32_t slot, vertex;
} origin;

typedef struct {
    const taut_contour_job *job;
    taut_block blocks[4];
    uint8_t *verdicts[4];
    TAUT_ARRAY(run) runs; // By slot, and then by entry.
    // The strands' vertices, and then all others.
    taut_point *points;
    uint8_t *fates;
    origin *origins;
    uint32_t count;
    taut_strands strands;
} cross;

// The quarter of a slot's block that the cross has.
static uint8_t quarter_of(uint32_t slot) {
    return (uint8_t)(8 >> slot);
}

static bool is_pending_in(const taut_block *block, uint32_t vertex, uint8_t quarter) {
    const uint32_t common = block->marks[vertex] & block->marks[vertex + 1] & TAUT_QUARTERS;
    return block->marks[vertex] & TAUT_PENDING && common == quarter;
}

static bool find_runs(cross *c, uint32_t slot) {
    const taut_block *const block = &c->blocks[slot];
    for (uint32_t i = 0; i < block->fragments.count; i++) {
        const taut_fragment *const f = &block->fragments.items[i];
        const uint32_t end = f->first + f->count - 1;
        for (uint32_t first = f->first, last; taut_is_jointed(f) && first < end; first = last + 1) {
            for (last = first; last < end && is_pending_in(block, last, quarter_of(slot));)
                last++;
            if (last > first &&
                !TAUT_PUSH(c->runs,
                           (run){slot, i, first, last, first == f->first ? f->entry : TAUT_NONE,
                                 last == end ? f->exit : TAUT_NONE, false}))
                return false;
        }
    }
    return true;
}

static int by_entry(const void *left, const void *right) {
    const run *const a = left, *const b = right;
    if (a->slot != b->slot)
        return a->slot < b->slot ? -1 : 1;
    return (a->entry > b->entry) - (a->entry < b->entry);
}

static int by_entry_and_start(const void *left, const void *right) {
    const run *const a = left, *const b = right;
    const int order = by_entry(a, b);
    return order ? order : (a->first > b->first) - (a->first < b->first);
}

static run *run_after(const cross *c, const run *r) {
    const run key = {r->slot ^ (taut_port_side(r->exit) % 2 ? 1 : 2),
                     .entry = taut_facing_port(r->exit)};
    return r->exit == TAUT_NONE ? NULL
                                : bsearch(&key, c->runs.items, c->runs.count, sizeof key, by_entry);
}

static void add_vertex(cross *c, origin from) {
    const taut_block *const block = &c->blocks[from.slot];
    c->points[c->count] = block->points.items[from.vertex];
    c->fates[c->count] = c->verdicts[from.slot][from.vertex] = block->fates[from.vertex];
    c->origins[c->count++] = from;
}

// Which side of the cross a vertex is on, or TAUT_NONE.
static uint32_t border_of(const cross *c, origin at) {
    const uint32_t others =
        (c->blocks[at.slot].marks[at.vertex] & TAUT_QUARTERS) ^ quarter_of(at.slot);
    if (!others)
        return TAUT_NONE;
    return others == quarter_of(at.slot ^ 1) ? at.slot % 2 : 2 + at.slot / 2;
}

static void reverse(cross *c, uint32_t first, uint32_t end) {
    for (; first + 1 < end; first++, end--) {
        const origin spare = c->origins[first];
        c->origins[first] = c->origins[end - 1];
        c->origins[end - 1] = spare;
    }
}

// Starts the ring at its least point, as if it had been traced whole, and closes it.
static void close_ring(cross *c, uint32_t first) {
    const uint32_t end = c->count;
    uint32_t least = first;
    for (uint32_t i = first; i < end; i++)
        least = taut_point_compare(c->points[i], c->points[least]) < 0 ? i : least;
    reverse(c, first, least);
    reverse(c, least, end);
    reverse(c, first, end);
    for (c->count = first; c->count < end;)
        add_vertex(c, c->origins[c->count]);
    add_vertex(c, c->origins[first]);
}

static bool add_strand(cross *c, run *start) {
    taut_strand strand = {c->count,
                          .level = c->blocks[start->slot].fragments.items[start->fragment].level};
    const run *last = start;
    for (run *r = start; r && !r->is_taken; r = run_after(c, r)) {
        for (uint32_t vertex = r->first; vertex < r->last + (r->exit == TAUT_NONE); vertex++)
            add_vertex(c, (origin){r->slot, vertex});
        r->is_taken = true;
        last = r;
    }
    const uint32_t border = border_of(c, c->origins[strand.first]);
    if (last->exit != TAUT_NONE) {
        close_ring(c, strand.first);
        strand.least_inner = 2;
    } else {
        // The rest of a ring may be, or become, a single segment between the same two vertices.
        strand.least_inner =
            (last != start && last->slot == start->slot && last->fragment == start->fragment) ||
            (border != TAUT_NONE && border == border_of(c, c->origins[c->count - 1]));
    }
    strand.last = c->count - 1;
    return strand.last - strand.first < 2 || TAUT_PUSH(c->strands, strand);
}

static bool gather(cross *c) {
    if (c->runs.count > 1)
        qsort(c->runs.items, c->runs.count, sizeof(run), by_entry_and_start);
    // What no open strand has taken is rings.
    for (uint32_t rings = 0; rings < 2; rings++)
        for (size_t i = 0; i < c->runs.count; i++) {
            run *const r = &c->runs.items[i];
            if (!r->is_taken && (rings || r->entry == TAUT_NONE) && !add_strand(c, r))
                return false;
        }
    for (uint32_t slot = 0; slot < 4; slot++)
        for (uint32_t vertex = 0; vertex < c->blocks[slot].points.count; vertex++)
            if (c->blocks[slot].marks[vertex] & quarter_of(slot) &&
                c->blocks[slot].fates[vertex] != TAUT_REPEATED &&
                c->verdicts[slot][vertex] == UNCHANGED)
                add_vertex(c, (origin){slot, vertex});
    return true;
}

static taut_status prepare(cross *c, uint64_t x, uint64_t y, taut_error *error) {
    size_t total = 0;
    for (uint32_t slot = 0; slot < 4; slot++) {
        const uint64_t column = x + slot % 2 - 1, row = y + slot / 2 - 1; // May wrap round.
        taut_block *const block = &c->blocks[slot];
        if (column < c->job->across && row < c->job->down)
            TAUT_TRY(taut_block_load(c->job, row * c->job->across + column, block, error));
        c->verdicts[slot] = taut_allocate_raw(block->points.count + 1, 1);
        if (!c->verdicts[slot] || !find_runs(c, slot))
            return taut_out_of_memory(error);
        for (size_t i = 0; i < block->points.count; i++) {
            c->verdicts[slot][i] = UNCHANGED;
            total += (block->marks[i] & quarter_of(slot)) != 0;
        }
    }
    c->points = taut_allocate_raw(total + 1, sizeof *c->points);
    c->fates = taut_allocate_raw(total + 1, 1);
    c->origins = taut_allocate_raw(total + 1, sizeof *c->origins);
    return c->points && c->fates && c->origins && gather(c) ? TAUT_OK : taut_out_of_memory(error);
}

static taut_status mend(cross *c, taut_patch *patch, taut_blob_name name, taut_error *error) {
    const taut_contour_job *const job = c->job;
    const uint64_t x = name.number % (job->across + 1), y = name.number / (job->across + 1);
    const int64_t reach = job->side / 2 + 1;
    *patch = (taut_patch){&job->terrain->grid,
                          (int64_t)(x * job->side) - reach,
                          (int64_t)(y * job->side) - reach,
                          job->side + 3,
                          job->side + 3,
                          NULL};
    TAUT_TRY(prepare(c, x, y, error));
    if (c->strands.count)
        TAUT_TRY(taut_patch_load(job, patch, 0, error));
    double deviation = 0;
    const taut_strand_field field = {{job, .patch = patch}, c->points, c->fates, c->count};
    if (!taut_simplify_strands(&field, &c->strands, &deviation))
        return taut_out_of_memory(error);
    for (uint32_t i = 0; i < c->count; i++)
        c->verdicts[c->origins[i].slot][c->origins[i].vertex] = c->fates[i];
    taut_blob blob = {.sections[DEVIATION] = {&deviation, sizeof deviation}};
    for (size_t slot = 0; slot < 4; slot++)
        blob.sections[slot] = (taut_section){c->verdicts[slot], c->blocks[slot].points.count};
    return taut_scratch_save(&job->scheduler.scratch, name, &blob, error);
}

static taut_status mend_cross(const void *job, taut_blob_name name, taut_error *error) {
    cross c = {.job = job};
    taut_patch patch;
    const taut_status status = mend(&c, &patch, name, error);
    for (size_t slot = 0; slot < 4; slot++) {
        taut_block_free(&c.blocks[slot]);
        taut_free(c.verdicts[slot]);
    }
    TAUT_FREE(c.runs.items, c.points, c.fates, c.origins, c.strands.items, patch.heights);
    return status;
}

static bool has_seams(const taut_contour_job *job) {
    return !job->is_raw && taut_block_count(job) > 1;
}

taut_status taut_mend_seams(taut_contour_job *job, taut_error *error) {
    const taut_pass pass = {CROSSES,
                            "mending seams",
                            taut_shares_of(job).seams,
                            has_seams(job) ? (job->across + (uint64_t)1) * (job->down + 1) : 0,
                            mend_cross,
                            .context = job};
    return taut_scheduler_run(&job->scheduler, &pass, error);
}

static taut_status apply_verdicts(const taut_contour_job *job, uint64_t number, taut_block *block,
                                  uint8_t *verdicts, taut_error *error) {
    const taut_scratch *const scratch = &job->scheduler.scratch;
    for (uint32_t slot = 0; slot < 4; slot++) {
        const uint64_t x = number % job->across + 1 - slot % 2,
                       y = number / job->across + 1 - slot / 2;
        const taut_blob_name name = {CROSSES, y * (job->across + 1) + x};
        double deviation;
        TAUT_TRY(taut_scratch_peek(scratch, name, slot, 0,
                                   (taut_section){verdicts, block->points.count}, NULL, error));
        TAUT_TRY(taut_scratch_peek(scratch, name, DEVIATION, 0,
                                   (taut_section){&deviation, sizeof deviation}, NULL, error));
        block->summary.deviation = taut_max(block->summary.deviation, deviation);
        for (size_t i = 0; i < block->points.count; i++)
            block->fates[i] = verdicts[i] == UNCHANGED ? block->fates[i] : verdicts[i];
    }
    taut_block_compact(block);
    return TAUT_OK;
}

taut_status taut_load_finished_block(const taut_contour_job *job, uint64_t number,
                                     taut_block *block, taut_error *error) {
    TAUT_TRY(taut_block_load(job, number, block, error));
    if (!has_seams(job) || !block->points.count)
        return TAUT_OK;
    uint8_t *const verdicts = taut_allocate_raw(block->points.count, 1);
    const taut_status status =
        verdicts ? apply_verdicts(job, number, block, verdicts, error) : taut_out_of_memory(error);
    taut_free(verdicts);
    return status;
}
