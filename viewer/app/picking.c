// Finds the feature under the pointer in what the last frame drew, so it is what the eye sees.
#include "app/internal.h"
#include "taut/measure.h"

static const double REACH = 5; // Pixels.

static feature_ref pick_point(const app *a, taut_point position) {
    const map_frame *const s = &a->scene->main;
    double nearest = REACH * a->target.scale;
    feature_ref found = {0};
    for (size_t i = 0; i < s->drawing.points.count; i++) {
        const taut_point p = s->drawing.points.items[i];
        const double distance =
            taut_norm(TAUT_METRIC_EUCLIDEAN, p.x - position.x, p.y - position.y);
        const feature_ref owner =
            distance <= nearest
                ? top_owner(&a->settings.style,
                            taut_topology_point_owners(s->topology, s->drawing.point_indices[i]))
                : (feature_ref){0};
        if (owner.exists) {
            nearest = distance;
            found = owner;
        }
    }
    return found;
}

// A polygon is picked by its inside, and not by its border.
static feature_ref line_owner(const app *a, taut_chain_id chain) {
    const taut_owners owners = taut_topology_chain_owners(a->scene->in.topology, chain);
    for (size_t i = owners.count; i-- > 0;)
        if (!owners.items[i].is_ring && !a->scene->hidden[owners.items[i].layer])
            return (feature_ref){true, owners.items[i].layer, owners.items[i].feature};
    return (feature_ref){0};
}

static feature_ref pick_line(const app *a, taut_point position) {
    const taut_drawing *const drawing = &a->scene->main.drawing;
    const taut_point place = taut_view_to_map(&a->settings.view, position);
    const taut_point edge = taut_view_to_map(
        &a->settings.view, (taut_point){position.x + REACH * a->target.scale, position.y});
    double nearest = hypot(edge.x - place.x, edge.y - place.y);
    feature_ref found = {0};
    for (size_t strip = 0; strip < drawing->strip_count; strip++) {
        const feature_ref owner = line_owner(a, drawing->strip_chains[strip]);
        for (uint32_t i = drawing->starts[strip] + 1;
             owner.exists && i < drawing->starts[strip + 1]; i++) {
            const double distance =
                taut_farthest_from(TAUT_METRIC_EUCLIDEAN, 1, drawing->vertices.items[i - 1],
                                   drawing->vertices.items[i], &place, 1)
                    .distance;
            if (distance <= nearest) {
                nearest = distance;
                found = owner;
            }
        }
    }
    return found;
}

feature_ref pick_feature(const app *a, taut_point position) {
    if (!a->scene || a->show != SHOW_RESULT || ui_hit(&a->ui, position) ||
        !taut_box_holds(app_map_area(a), position))
        return (feature_ref){0};
    feature_ref found = pick_point(a, position);
    if (!found.exists)
        found = pick_line(a, position);
    const taut_spans spans = a->scene->main.spans;
    for (size_t i = 0; !found.exists && i < spans.count && spans.items[i].row <= position.y; i++)
        if (spans.items[i].row + 1 > position.y && spans.items[i].start <= position.x &&
            position.x < spans.items[i].end)
            found = (feature_ref){true, spans.items[i].layer, spans.items[i].feature};
    return scene_in_file(a->scene, found);
}
