// The lines as a run leaves them.
#include "simplify/harmony/run.h"

bool taut_harmony_start(taut_harmony *harmony, const taut_topology *topology, int32_t threads) {
    *harmony = (taut_harmony){.feet = taut_feet_create(topology)};
    return harmony->feet && taut_isolines_build(&harmony->lines, topology, threads);
}

void taut_harmony_free(taut_harmony *harmony) {
    taut_isolines_free(&harmony->lines);
    TAUT_FREE(harmony->feet, harmony->edits.items);
}

void taut_harmony_apply(taut_harmony *harmony, const taut_edit *edit) {
    taut_node *const nodes = harmony->lines.nodes, *const gone = &nodes[edit->gone];
    nodes[gone->previous].next = gone->next;
    nodes[gone->next].previous = gone->previous;
    gone->previous = gone->next = TAUT_NONE;
    harmony->feet[edit->s] = edit->feet[0];
    if (edit->kept != TAUT_NONE) {
        nodes[edit->kept].at = edit->p;
        harmony->feet[edit->kept] = edit->feet[1];
    }
    harmony->removed++;
}

double taut_harmony_error(const taut_harmony *harmony) {
    double greatest = 0;
    for (size_t i = 0; i < harmony->lines.edges.count; i++)
        greatest = taut_max(greatest, harmony->feet[harmony->lines.edges.items[i]].error);
    return greatest;
}
