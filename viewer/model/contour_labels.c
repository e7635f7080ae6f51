#include "model/contour_labels.h"

#include "taut/hash.h"

#include <string.h>

// In pixels.
static const double STRIDE = 9, DIGIT_WIDTH = 7, MARGIN = 8, MOST_BEND = 3.5, LEAST_APART = 100;
// Costs of a place for a label, on a scale where one pixel of bend costs 1.
static const double OFF_CENTRE_COST = 1.5, UPRIGHT_COST = 1, CROWD_COST = 1.5,
                    INTERMEDIATE_COST = 20;

// A place is crowded if it has more than so many other lines within so many pixels.
enum { CLEARANCE = 4, MOST_CROWD = 2 };

static const label_place NO_SPOT = {.cost = INFINITY};

// The search of one cell, among the contours of one kind.
typedef struct {
    const label_grid *grid;
    taut_box box;
    contour_kind kind;
    bool has_met_one;
    label_place best;
} cell_search;

taut_digits height_text(double elevation) {
    taut_digits digits;
    snprintf(digits.text, sizeof digits.text, "%s%.9g", elevation < 0 ? "−" : "", fabs(elevation));
    return digits;
}

static double distance(taut_point a, taut_point b) {
    return hypot(b.x - a.x, b.y - a.y);
}

static taut_point middle_of(label_place s) {
    return (taut_point){(s.from.x + s.to.x) / 2, (s.from.y + s.to.y) / 2};
}

// How far the contour strays from its chord, plus half of the length by which it exceeds the chord.
static double bend_of(const isolines *lines, label_place s, double along, double half) {
    const double chord = distance(s.from, s.to);
    double bend = 0;
    for (int32_t i = -2; chord > 0 && i <= 2; i++) {
        const taut_point p = isoline_point(lines, s.chain, along + half * i / 3);
        bend = taut_max(bend, fabs((s.to.x - s.from.x) * (p.y - s.from.y) -
                                   (s.to.y - s.from.y) * (p.x - s.from.x)) /
                                  chord);
    }
    return bend + (2 * half - chord) / 4;
}

static bool is_wanted(const cell_search *search, const isoline_run *run, taut_box box) {
    const isoline *const line = &search->grid->lines->chains[run->chain];
    return line->kind == search->kind && !search->grid->hidden[line->layer] &&
           taut_box_overlaps(run->box, box);
}

static bool enters(const isolines *lines, const isoline_run *run, taut_box box) {
    const taut_point *const points = taut_topology_chain(lines->topology, run->chain).items;
    for (uint32_t i = run->first; i < run->last; i++) {
        taut_point a = points[i], b = points[i + 1];
        if (taut_box_clip(box, &a, &b))
            return true;
    }
    return false;
}

// Counts the lines of other heights that a reader could take the label for. Stops once they are too
// many.
static uint32_t crowd_round(const cell_search *search, label_place s) {
    const isolines *const lines = search->grid->lines;
    const taut_box box = taut_box_pad(taut_box_at(middle_of(s)), CLEARANCE * search->grid->pixel);
    uint32_t crowd = 0;
    taut_search runs;
    taut_item_run leaf;
    for (taut_search_start(&runs, &lines->index, box);
         crowd <= MOST_CROWD && taut_search_next_leaf(&runs, &leaf);)
        for (; leaf.first < leaf.end; leaf.first++) {
            const isoline_run *const run = &lines->runs.items[*leaf.first];
            crowd += is_wanted(search, run, box) &&
                     lines->chains[run->chain].elevation != lines->chains[s.chain].elevation &&
                     enters(lines, run, box);
        }
    return crowd;
}

static void try_spot(cell_search *search, taut_chain_id chain, double along, double length) {
    const isolines *const lines = search->grid->lines;
    const double pixel = search->grid->pixel;
    const size_t digits = strlen(height_text(fabs(lines->chains[chain].elevation)).text) +
                          (lines->chains[chain].elevation < 0);
    const double half = pixel * (DIGIT_WIDTH * (double)digits + MARGIN) / 2;
    search->has_met_one = true;
    // Some of the line must show on both sides.
    if (along < 2 * half || along + 2 * half > length)
        return;
    label_place s = {chain, isoline_point(lines, chain, along - half),
                     isoline_point(lines, chain, along + half), 0};
    const double bend = bend_of(lines, s, along, half) / pixel;
    s.cost = bend + UPRIGHT_COST * fabs(s.to.y - s.from.y) / (2 * half) +
             OFF_CENTRE_COST * distance(middle_of(s), taut_box_centre(search->box)) /
                 (LABEL_CELL * pixel / 2) +
             (search->kind == INDEX_CONTOUR ? 0 : INTERMEDIATE_COST);
    if (bend > MOST_BEND || s.cost >= search->best.cost ||
        !taut_box_holds(search->box, middle_of(s)))
        return;
    const uint32_t crowd = crowd_round(search, s);
    s.cost += CROWD_COST * crowd;
    if (crowd <= MOST_CROWD && s.cost < search->best.cost)
        search->best = s;
}

// Tries the multiples of the stride along the chain.
static void try_run(cell_search *search, const isoline_run *run) {
    const isolines *const lines = search->grid->lines;
    const float *const along = lines->along.items + lines->chains[run->chain].first;
    const taut_points points = taut_topology_chain(lines->topology, run->chain);
    const double stride = STRIDE * search->grid->pixel;
    if (ceil(along[run->first] / stride) >= along[run->last] / stride)
        return;
    for (uint32_t i = run->first; i < run->last; i++) {
        taut_point a = points.items[i], b = points.items[i + 1];
        if (ceil(along[i] / stride) >= along[i + 1] / stride || !taut_box_clip(search->box, &a, &b))
            continue;
        const double first = ceil((along[i] + distance(points.items[i], a)) / stride),
                     end = (along[i] + distance(points.items[i], b)) / stride;
        for (uint32_t k = 0; k < 2 * LABEL_CELL / STRIDE && first + k < end; k++)
            try_spot(search, run->chain, (first + k) * stride, along[points.count - 1]);
    }
}

static void search_cell(cell_search *search) {
    const isolines *const lines = search->grid->lines;
    taut_search runs;
    taut_item_run leaf;
    for (taut_search_start(&runs, &lines->index, search->box); taut_search_next_leaf(&runs, &leaf);)
        for (; leaf.first < leaf.end; leaf.first++) {
            const isoline_run *const run = &lines->runs.items[*leaf.first];
            if (is_wanted(search, run, search->box))
                try_run(search, run);
        }
}

// Other contours are labelled only where no index contour passes.
static label_place best_in_cell(const label_grid *grid, int64_t column, int64_t row) {
    const uint64_t key = taut_hash_pair(taut_hash_pair(grid->key, (uint64_t)column), (uint64_t)row);
    const size_t slot = (uint64_t)column % 64 + 64 * ((uint64_t)row % (LABEL_SLOTS / 64));
    if (grid->memory->slots[slot].key == (key | 1))
        return grid->memory->slots[slot].best;
    const double side = LABEL_CELL * grid->pixel, x = side * (double)column, y = side * (double)row;
    cell_search search = {grid, {x, y, x + side, y + side}, INDEX_CONTOUR, false, NO_SPOT};
    search_cell(&search);
    search.kind = INTERMEDIATE_CONTOUR;
    if (!search.has_met_one)
        search_cell(&search);
    grid->memory->slots[slot].key = key | 1;
    return grid->memory->slots[slot].best = search.best;
}

label_place label_in_cell(const label_grid *grid, int64_t column, int64_t row) {
    const label_place own = best_in_cell(grid, column, row);
    for (int32_t i = 0; isfinite(own.cost) && i < 9; i++) {
        const label_place other = best_in_cell(grid, column + i % 3 - 1, row + i / 3 - 1);
        const bool is_better = other.cost < own.cost || (other.cost == own.cost && i < 4);
        if (is_better && distance(middle_of(own), middle_of(other)) < LEAST_APART * grid->pixel)
            return NO_SPOT;
    }
    return own;
}

label_grid label_grid_at(const isolines *lines, const bool *hidden, size_t layers, double pixel,
                         label_cache *memory) {
    const int64_t half_octaves = (int64_t)round(2 * log2(pixel));
    label_grid grid = {lines, hidden, exp2((double)half_octaves / 2), (uint64_t)half_octaves,
                       memory};
    for (size_t layer = 0; layer < layers; layer++)
        grid.key = taut_hash_pair(grid.key, hidden[layer]);
    return grid;
}

// The contour of the same layer and height that passes through the box, or TAUT_NONE.
static taut_chain_id same_contour(const isolines *lines, const isoline *wanted, taut_box box) {
    taut_search runs;
    taut_item_run leaf;
    for (taut_search_start(&runs, &lines->index, box); taut_search_next_leaf(&runs, &leaf);)
        for (; leaf.first < leaf.end; leaf.first++) {
            const isoline_run *const run = &lines->runs.items[*leaf.first];
            const isoline *const line = &lines->chains[run->chain];
            if (line->layer == wanted->layer && line->elevation == wanted->elevation &&
                taut_box_overlaps(run->box, box) && enters(lines, run, box))
                return run->chain;
        }
    return TAUT_NONE;
}

void label_cache_inherit(label_cache *memory, const isolines *lines, const label_cache *before,
                         const isolines *lines_before) {
    for (size_t slot = 0; slot < LABEL_SLOTS; slot++) {
        label_place s = before->slots[slot].best;
        if (!before->slots[slot].key || !isfinite(s.cost))
            continue;
        const isoline *const line = &lines_before->chains[s.chain];
        const double near = distance(s.from, s.to) / (2 * DIGIT_WIDTH + MARGIN); // About a pixel.
        s.chain = same_contour(lines, line, taut_box_pad(taut_box_at(s.from), near));
        if (s.chain != TAUT_NONE &&
            s.chain == same_contour(lines, line, taut_box_pad(taut_box_at(s.to), near))) {
            memory->slots[slot].key = before->slots[slot].key;
            memory->slots[slot].best = s;
        }
    }
}
