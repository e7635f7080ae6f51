#include "render/style.h"

static bool shows(const map_style *style, taut_owner owner) {
    return !style->hidden_layers || !style->hidden_layers[owner.layer];
}

feature_ref top_owner(const map_style *style, taut_owners owners) {
    for (size_t i = owners.count; i-- > 0;)
        if (shows(style, owners.items[i]))
            return (feature_ref){true, owners.items[i].layer, owners.items[i].feature};
    return (feature_ref){0};
}

colour own_colour(const map_style *style, uint32_t layer, uint32_t feature, colour otherwise) {
    return style->feature_colours && style->feature_colours[layer][feature].alpha
               ? style->feature_colours[layer][feature]
               : otherwise;
}

colour fill_colour(const map_style *style, uint32_t layer, uint32_t feature) {
    const colour own =
        style->fills ? own_colour(style, layer, feature, style->theme->rule) : style->theme->paper;
    if (!style->selected.exists && !style->hovered.exists)
        return own;
    // Mixed straight in, the accent would turn warm colours grey.
    const colour glow = blend(style->theme->paper, style->theme->accent, 0.15);
    if (is_feature(style->selected, layer, feature))
        return blend(own, glow, 0.8);
    return is_feature(style->hovered, layer, feature) ? blend(own, glow, 0.45) : own;
}

colour line_colour(const map_style *style, taut_owners owners) {
    const colour ink = style->ink.alpha ? style->ink : style->theme->ink;
    for (size_t i = owners.count; style->feature_colours && i-- > 0;) {
        const taut_owner owner = owners.items[i];
        if (shows(style, owner) && (!owner.is_ring || !style->fills))
            return owner.is_ring ? ink : own_colour(style, owner.layer, owner.feature, ink);
    }
    return style->feature_colours ? style->theme->border : ink;
}

colour point_colour(const map_style *style, taut_owners owners) {
    const feature_ref top = top_owner(style, owners);
    return top.exists ? own_colour(style, top.layer, top.feature, style->theme->point)
                      : style->theme->point;
}
