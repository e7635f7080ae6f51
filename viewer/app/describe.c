// The app's state in words.
#include "app/compare/views.h"
#include "app/internal.h"
#include "options/messages.h"
#include "taut/box.h"
#include "taut/text.h"

#include <string.h>

phrase feature_name(const app *a, feature_ref feature) {
    const taut_map *const map = a->scene->in.maps[feature.layer];
    const char *const wanted = a->label_field                                ? a->label_field
                               : scene_has_contours(a->scene, feature.layer) ? "elevation"
                                                                             : "name";
    size_t field;
    if (taut_map_find_field(map, wanted, strlen(wanted), &field) &&
        scene_value(a->scene, feature, field))
        return phrase_of("%s", scene_value(a->scene, feature, field));
    for (field = 0; field < taut_map_field_count(map); field++)
        if (taut_map_field(map, field).type == TAUT_FIELD_TEXT &&
            scene_value(a->scene, feature, field))
            return phrase_of("%s", scene_value(a->scene, feature, field));
    return phrase_of("feature %u", feature.feature + 1);
}

phrase describe_tolerance(const app *a) {
    return phrase_of("%.3g %s", a->settings.detail.tolerance,
                     a->settings.detail.in_pixels ? "px" : "map units");
}

phrase describe_view(const app *a) {
    const taut_view *const view = &a->settings.view;
    const double zoom =
        taut_view_fit(app_bounds(a), view->width, view->height).pixel_size / view->pixel_size;
    const phrase angles =
        view->tilt != 0 || view->turn != 0
            ? phrase_of(", tilt %ld, turn %ld", lround(view->tilt), lround(view->turn))
            : NO_PHRASE;
    return phrase_of("zoom %.*f%s", zoom < 10 ? 2 : 0, zoom, angles.text);
}

// In metres, where the units are known.
static phrase describe_length(const app *a, double length) {
    const double metres = length * taut_map_crs(a->scene->in.maps[0]).metres_per_unit;
    if (metres == 0)
        return phrase_of("%.3g map units", length);
    return metres >= 999.5 ? phrase_of("%.3g km", metres / 1000) : phrase_of("%.3g m", metres);
}

static phrase describe_levels(const app *a, uint32_t step) {
    if (!a->tiles.source->has_contours)
        return NO_PHRASE;
    return step > 1 ? phrase_of("; one level in %u", step) : phrase_of("; every level");
}

phrase describe_tier(const app *a) {
    const tile_status t = describe_tiles(a);
    const phrase tiers = t.finest_tier < t.tier
                             ? phrase_of("tiers %zu to %zu", t.finest_tier, t.tier)
                             : phrase_of("tier %zu", t.tier),
                 across = t.across > 0 ? phrase_of("within %s", describe_length(a, t.across).text)
                                       : phrase_of("exact"),
                 height = t.height > 0 && isfinite(t.height)
                              ? phrase_of(" across and %.3g in height", t.height)
                              : NO_PHRASE;
    return phrase_of("%s: %s%s%s%s", tiers.text, across.text, height.text,
                     describe_levels(a, t.level_step).text,
                     t.is_short_of_memory ? "; held back by --memory" : "");
}

phrase describe(const app *a) {
    if (a->comparison)
        return phrase_of("%s - taut - %s | %s",
                         taut_map_name(a->comparison->in.maps[a->comparison->current]),
                         describe_fault(a->comparison).text, describe_view(a).text);
    if (!a->scene)
        return phrase_of("taut - %s", a->worker.is_busy ? "opening" : a->message.text);
    const phrase engine =
        a->settings.engine == ENGINE_NONE
            ? phrase_of("none: every vertex")
            : phrase_of("%s at %s", a->is_plain ? "plain" : ENGINE_NAMES[a->settings.engine],
                        describe_tolerance(a).text);
    const phrase tier = a->tiles.source ? phrase_of(" | tier %zu%s", describe_tiles(a).tier,
                                                    describe_tiles(a).is_loading ? ", loading" : "")
                                        : NO_PHRASE;
    return phrase_of("%s - taut - %s | %s drawn%s | %s%s%s", taut_map_name(a->scene->in.maps[0]),
                     engine.text, grouped(a->report.vertices_drawn).text, tier.text,
                     describe_view(a).text, a->selected.exists ? " | " : "",
                     a->selected.exists ? feature_name(a, a->selected).text : "");
}

phrase describe_pointer(const app *a) {
    const taut_view *const view = &a->settings.view;
    const taut_point place =
        taut_view_to_map(view, (taut_point){fmod(a->ui.pointer.x, view->width), a->ui.pointer.y});
    const int decimals = (int)taut_clamp(ceil(-log10(view->pixel_size)), 0, 12);
    const bool lonlat = taut_map_crs(app_inputs(a)->maps[0]).lonlat;
    const phrase name =
        a->hovered.exists ? phrase_of("    %s", feature_name(a, a->hovered).text) : NO_PHRASE;
    if (lonlat && fabs(place.y) <= 90)
        return phrase_of("%.*f° %c, %.*f° %c%s", decimals, fabs(place.x), place.x < 0 ? 'W' : 'E',
                         decimals, fabs(place.y), place.y < 0 ? 'S' : 'N', name.text);
    return phrase_of("%.*f, %.*f%s", decimals, place.x, decimals, place.y, name.text);
}

phrase describe_job(const app_job *job) {
    switch (job->kind) {
    case JOB_OPEN:
        return phrase_of("Opening %s",
                         taut_path_name(job->args.common.files[job->args.common.file_count - 1]));
    case JOB_RANK:
        return phrase_of("Ranking the vertices");
    case JOB_LADDERS:
        return phrase_of("Finding the slope ladders");
    case JOB_SAVE:
        return phrase_of("Saving");
    case JOB_EXCERPT:
        break;
    }
    return phrase_of("Reading the tiles");
}
