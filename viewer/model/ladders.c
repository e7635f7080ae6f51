#include "model/ladders.h"

#include "taut/error.h"

static bool index_ladders(layer_ladders *layer) {
    for (uint32_t number = 0; number < taut_ladders_count(layer->all); number++) {
        const taut_ladder ladder = taut_ladders_at(layer->all, number);
        placed_ladder placed = {TAUT_EMPTY_BOX, 0, number};
        for (const taut_rung *rung = ladder.rungs; rung < ladder.rungs + ladder.count; rung++) {
            placed.box = taut_box_add(taut_box_add(placed.box, rung->left), rung->right);
            placed.width += hypot(rung->right.x - rung->left.x, rung->right.y - rung->left.y) /
                            (double)ladder.count;
        }
        if (ladder.count > 1 && !TAUT_PUSH(layer->placed, placed))
            return false;
    }
    return taut_index_build(&layer->index,
                            taut_box_items(layer->placed.items, sizeof(placed_ladder)),
                            (uint32_t)layer->placed.count, 1);
}

taut_status ladders_find(const taut_inputs *in, uint32_t threads, progress_sink progress,
                         ladder_list *list, taut_error *error) {
    taut_ladders_options options = taut_ladders_defaults();
    options.threads = threads;
    *list = (ladder_list){taut_allocate(in->map_count, sizeof(layer_ladders)), 0};
    if (!list->layers)
        return taut_out_of_memory(error);
    while (list->count < in->map_count) {
        const size_t layer = list->count++;
        report_progress(progress, "finding ladders", (double)layer / (double)in->map_count);
        TAUT_TRY(taut_ladders_of_map(in->maps[layer], &options, &list->layers[layer].all, error));
        if (!index_ladders(&list->layers[layer]))
            return taut_out_of_memory(error);
    }
    return TAUT_OK;
}

void ladders_free(ladder_list *list) {
    for (size_t layer = 0; layer < list->count; layer++) {
        taut_ladders_free(list->layers[layer].all);
        free(list->layers[layer].placed.items);
        taut_index_free(&list->layers[layer].index);
    }
    free(list->layers);
    *list = (ladder_list){0};
}
