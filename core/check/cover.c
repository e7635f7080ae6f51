// Tours a spanning tree of the faces from the unbounded one, entering or leaving features at each
// border. The tour crosses each of the tree's borders twice, however deeply features are piled.
#include "check/cover.h"

// Doors 2i and 2i + 1 are the two ways through one border.
typedef struct {
    uint32_t to, edge;
    uint32_t next; // The same face's next door, in a circle.
} door;

typedef struct {
    TAUT_ARRAY(door) doors;
    uint32_t *first_door; // For each face, plus one.
    uint32_t *inside;     // The features that the tour is in.
    uint32_t *place;      // For each feature, its place in `inside` plus one, or 0.
    face_cover here;
} tour;

static bool add_door(tour *t, uint32_t from, uint32_t to, uint32_t edge) {
    const uint32_t added = (uint32_t)t->doors.count;
    if (!TAUT_PUSH(t->doors, (door){to, edge, added}))
        return false;
    if (!t->first_door[from])
        t->first_door[from] = added + 1;
    door *const first = &t->doors.items[t->first_door[from] - 1];
    t->doors.items[added].next = first->next;
    first->next = added;
    return true;
}

static bool span_faces(tour *t, const taut_faces *faces) {
    uint32_t *const reached = sets_create(faces->cycle_starts.count + 1);
    bool ok = reached != NULL;
    for (size_t arc = 0; ok && arc < faces->arc_count; arc++) {
        const uint32_t left = faces->face[faces->cycle[2 * arc]],
                       right = faces->face[faces->cycle[2 * arc + 1]];
        if (sets_join(reached, left, right))
            ok = add_door(t, left, right, faces->edge[arc]) &&
                 add_door(t, right, left, faces->edge[arc]);
    }
    taut_free(reached);
    return ok;
}

static void cross_border(tour *t, const taut_mesh *mesh, uint32_t edge) {
    uint32_t use = mesh->use_start[edge];
    for (uint32_t feature; (feature = taut_next_bounded_feature(mesh, edge, &use)) != TAUT_NONE;) {
        t->here.key ^= feature_key(feature);
        if (t->place[feature]) {
            const uint32_t last = t->inside[--t->here.count];
            t->inside[t->place[feature] - 1] = last;
            t->place[last] = t->place[feature];
            t->place[feature] = 0;
        } else {
            t->inside[t->here.count] = feature;
            t->place[feature] = ++t->here.count;
        }
    }
    for (uint32_t i = 0; i < 2; i++)
        t->here.features[i] = i < t->here.count ? t->inside[i] : TAUT_NONE;
}

face_cover *taut_cover_faces(const taut_faces *faces, size_t feature_count) {
    const size_t unbounded = faces->cycle_starts.count;
    face_cover *const covers = taut_allocate(unbounded + 1, sizeof *covers);
    tour t = {.first_door = taut_allocate(unbounded + 1, sizeof(uint32_t)),
              .inside = taut_allocate(feature_count, sizeof(uint32_t)),
              .place = taut_allocate(feature_count, sizeof(uint32_t))};
    const bool ok = covers && t.first_door && t.inside && t.place && span_faces(&t, faces);
    // Always leaving by the door after the one that we came in by goes round the whole tree.
    uint32_t way = ok ? t.first_door[unbounded] - 1 : 0;
    for (size_t step = 0; ok && step < t.doors.count; step++) {
        cross_border(&t, faces->mesh, t.doors.items[way].edge);
        covers[t.doors.items[way].to] = t.here;
        way = t.doors.items[way ^ 1].next;
    }
    TAUT_FREE(t.doors.items, t.first_door, t.inside, t.place, ok ? NULL : covers);
    return ok ? covers : NULL;
}
