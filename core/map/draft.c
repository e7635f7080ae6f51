#include "map/draft.h"

void taut_draft_start(taut_draft *draft, taut_part source) {
    draft->source = source;
    draft->points.count = draft->z.count = draft->m.count = 0;
}

static double blend(const double *values, size_t from, double share) {
    if (share == 0 || share == 1)
        return values[from + (share == 1)];
    return values[from] + share * (values[from + 1] - values[from]);
}

bool taut_draft_add(taut_draft *draft, taut_point at, size_t from, double share) {
    const double *const z = draft->source.z, *const m = draft->source.m;
    return TAUT_PUSH(draft->points, at) && (!z || TAUT_PUSH(draft->z, blend(z, from, share))) &&
           (!m || TAUT_PUSH(draft->m, blend(m, from, share)));
}

taut_part taut_draft_part(const taut_draft *draft) {
    return (taut_part){draft->source.kind, draft->points.count, draft->points.items,
                       draft->source.z ? draft->z.items : NULL,
                       draft->source.m ? draft->m.items : NULL};
}

void taut_draft_free(taut_draft *draft) {
    TAUT_FREE(draft->points.items, draft->z.items, draft->m.items);
}
