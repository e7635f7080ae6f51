// Reports crossings. An old one slides as its lines are simplified, so it cannot be known by its
// place. Instead two features have as many new crossings as they have more than before, and those
// are taken to be the ones farthest from any old crossing.
#include "check/checker.h"

#include "check/nearest.h"

typedef struct {
    uint32_t features[2]; // The lesser first.
    uint32_t contact;
    double novelty;
} crossing;

static int compare_features(const crossing *a, const crossing *b) {
    const size_t i = a->features[0] == b->features[0];
    return (a->features[i] > b->features[i]) - (a->features[i] < b->features[i]);
}

static int familiar_first(const void *left, const void *right) {
    const crossing *const a = left, *const b = right;
    if (compare_features(a, b))
        return compare_features(a, b);
    return a->novelty != b->novelty ? (a->novelty > b->novelty) - (a->novelty < b->novelty)
                                    : (a->contact > b->contact) - (a->contact < b->contact);
}

static crossing *list_crossings(const taut_mesh *mesh) {
    crossing *const list = taut_allocate(mesh->contacts.count, sizeof *list);
    for (uint32_t i = 0; list && i < mesh->contacts.count; i++) {
        const uint32_t a = mesh_edge_feature(mesh, mesh->contacts.items[i].first),
                       b = mesh_edge_feature(mesh, mesh->contacts.items[i].second);
        list[i] = (crossing){{a < b ? a : b, a < b ? b : a}, i, 0};
    }
    return list;
}

static bool rate_novelty(const taut_checker *checker, crossing *list) {
    const uint32_t count = (uint32_t)checker->before.contacts.count;
    if (!count || !checker->after.contacts.count)
        return true;
    taut_point *const places = taut_allocate(count, sizeof *places);
    if (!places)
        return false;
    for (uint32_t i = 0; i < count; i++)
        places[i] = taut_contact_position(&checker->before, checker->before.contacts.items[i]);
    taut_index index;
    const bool ok = taut_index_build(&index, taut_point_items(places), count, checker->threads);
    nearest_edge search = {.points = places, .x_scale = 1};
    for (size_t i = 0; ok && i < checker->after.contacts.count; i++) {
        search.from = taut_contact_position(&checker->after, checker->after.contacts.items[i]);
        taut_find_nearest_edge(&search, &index, count);
        list[i].novelty = search.squared;
    }
    taut_index_free(&index);
    taut_free(places);
    return ok;
}

static bool report(const taut_checker *checker, const taut_mesh *mesh, crossing found,
                   bool is_new) {
    const mesh_contact contact = mesh->contacts.items[found.contact];
    const mesh_segment s = mesh_segment_of(mesh, contact.first),
                       t = mesh_segment_of(mesh, contact.second);
    const double overshoot =
        taut_min(taut_min(squared_distance(s.a, t, 1), squared_distance(s.b, t, 1)),
                 taut_min(squared_distance(t.a, s, 1), squared_distance(t.b, s, 1)));
    const taut_box a = mesh_segment_box(s), b = mesh_segment_box(t);
    if (is_new)
        checker->newly_crossed[found.features[0]] = checker->newly_crossed[found.features[1]] =
            true;
    return TAUT_PUSH(checker->check->faults,
                     (taut_fault){TAUT_FAULT_CROSSING, is_new, taut_contact_position(mesh, contact),
                                  taut_box_longer_side(a) < taut_box_longer_side(b) ? a : b,
                                  contact.is_proper ? sqrt(overshoot) : 0, found.features[0],
                                  found.features[1]});
}

static bool report_against(const taut_checker *checker, crossing *old) {
    const size_t old_count = checker->before.contacts.count, count = checker->after.contacts.count;
    crossing *const list = list_crossings(&checker->after);
    bool ok = list && rate_novelty(checker, list);
    if (ok) {
        qsort(old, old_count, sizeof *old, familiar_first);
        qsort(list, count, sizeof *list, familiar_first);
    }
    for (size_t i = 0, next = 0; ok && i < count; i++) {
        while (next < old_count && compare_features(&old[next], &list[i]) < 0)
            next++;
        const bool is_old = next < old_count && compare_features(&old[next], &list[i]) == 0;
        next += is_old;
        ok = report(checker, &checker->after, list[i], !is_old);
    }
    taut_free(list);
    return ok;
}

bool taut_checker_crossings(taut_checker *checker) {
    const size_t count = checker->before.contacts.count;
    checker->check->tallies[TAUT_FAULT_CROSSING].in_original = count;
    checker->newly_crossed = taut_allocate(checker->check->original->features.count, sizeof(bool));
    crossing *const old = list_crossings(&checker->before);
    bool ok = old && checker->newly_crossed;
    if (checker->check->simplified)
        ok = ok && report_against(checker, old);
    else
        for (size_t i = 0; ok && i < count; i++)
            ok = report(checker, &checker->before, old[i], false);
    taut_free(old);
    return ok;
}
