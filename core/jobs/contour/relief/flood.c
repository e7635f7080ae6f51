// The way down: a region fills its basins, and tells its children the water levels of theirs.
#include "jobs/contour/relief/regions.h"

#include "jobs/contour/heights.h"
#include "taut/error.h"

// Loads a region's blob from the way up, and turns its bottoms into water levels.
static taut_status flood(const taut_relief_stage *s, uint64_t region, taut_blob *own,
                         taut_error *error) {
    const taut_scratch *const scratch = &s->job->scheduler.scratch;
    const taut_blob_kind up = taut_relief_kind(s, "up", s->number),
                         above = taut_relief_kind(s, "down", s->number + 1);
    TAUT_TRY(taut_scratch_load(scratch, (taut_blob_name){up.text, region}, own, error));
    const uint64_t across = taut_regions_in(s->job->across, s->number), x = region % across,
                   y = region / across;
    const uint32_t *const open = own->sections[TAUT_OPEN_NUMBERS].bytes;
    const size_t count =
        s->number < s->top ? own->sections[TAUT_OPEN_NUMBERS].size / sizeof *open : 0;
    float *const waters = own->sections[TAUT_BOTTOMS].bytes;
    float *const heard = own->sections[TAUT_OPEN_BASINS].bytes; // Their memory is reused.
    if (count)
        TAUT_TRY(taut_scratch_peek(
            scratch,
            (taut_blob_name){above.text,
                             y / 2 * taut_regions_in(s->job->across, s->number + 1) + x / 2},
            y % 2 * 2 + x % 2, 0, (taut_section){heard, count * sizeof *heard}, NULL, error));
    for (size_t i = 0; i < count; i++)
        waters[open[i]] = heard[i];
    taut_fill_basins(own->sections[TAUT_FILLINGS].bytes,
                     own->sections[TAUT_FILLINGS].size / sizeof(taut_spillway), waters);
    return TAUT_OK;
}

taut_status taut_flood_region(const void *context, taut_blob_name name, taut_error *error) {
    const taut_relief_stage *const s = context;
    taut_blob own, told = {0};
    taut_status status = flood(s, name.number, &own, error);
    const uint32_t *numbers = own.sections[TAUT_CHILD_NUMBERS].bytes;
    const float *const waters = own.sections[TAUT_BOTTOMS].bytes;
    float *next = status == TAUT_OK
                      ? told.storage = taut_allocate_raw(own.sections[TAUT_CHILD_NUMBERS].size, 1)
                      : NULL;
    for (size_t child = 0; next && child < 4; child++) {
        const uint32_t count = *numbers++;
        told.sections[child] = (taut_section){next, count * sizeof *next};
        for (uint32_t i = 0; i < count; i++)
            *next++ = waters[*numbers++];
    }
    if (status == TAUT_OK)
        status = next ? taut_scratch_save(&s->job->scheduler.scratch, name, &told, error)
                      : taut_out_of_memory(error);
    TAUT_FREE(own.storage, told.storage);
    return status;
}

static taut_status save_flooded(const taut_relief_stage *s, taut_blob_name name,
                                const taut_basins *basins, const float *waters, taut_error *error) {
    const taut_cells cells = taut_chunk_cells(s->job, name.number);
    const size_t stride = basins->patch.columns;
    const float sign = s->is_upside_down ? -1 : 1;
    float *const z = basins->patch.heights;
    uint64_t changed = 0;
    for (size_t row = 1; row <= cells.rows; row++)
        for (size_t at = row * stride + 1; at <= row * stride + cells.columns; at++) {
            const float water = waters[basins->labels[at]];
            changed += water > z[at];
            z[at] = isinf(z[at]) ? NAN : sign * (water > z[at] ? water : z[at]);
        }
    taut_survey survey;
    TAUT_TRY(taut_chunk_survey(s->job, name.number, &survey, error));
    *(s->is_upside_down ? &survey.lowered : &survey.raised) = changed;
    return taut_save_heights(s->job, name, z + stride + 1, stride, survey, error);
}

taut_status taut_flood_chunk(const void *context, taut_blob_name name, taut_error *error) {
    taut_blob own = {0};
    taut_basins basins;
    taut_status status = taut_basins_of_chunk(context, name.number, &basins, error);
    if (status == TAUT_OK)
        status = flood(context, name.number, &own, error);
    if (status == TAUT_OK)
        status = save_flooded(context, name, &basins, own.sections[TAUT_BOTTOMS].bytes, error);
    taut_free(own.storage);
    taut_basins_free(&basins);
    return status;
}
