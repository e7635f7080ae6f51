#include "lod/forest.h"

static float stored_error(double error, double tolerance) {
    return error <= tolerance ? taut_round_up(error) : INFINITY;
}

taut_shortcut taut_shortcut_of(const taut_topology *topology, const taut_ranking_plan *plan,
                               uint32_t before, uint32_t after) {
    const double tolerance =
        plan->tolerances ? plan->tolerances[taut_chain_of(topology, before)] : INFINITY;
    const taut_origins origins = plan->origins;
    const double error = origins.vertices
                             ? taut_metric_error(&plan->metric, origins.points,
                                                 origins.vertices[before], origins.vertices[after])
                             : taut_metric_error(&plan->metric, topology->points, before, after);
    return (taut_shortcut){before, after, stored_error(error, tolerance)};
}

void taut_tree_add(const taut_tree *tree, const taut_split *split) {
    tree->shortcuts[split->left.after] = (taut_shortcut){
        split->stretch.before, split->stretch.after, stored_error(split->error, tree->tolerance)};
}

static bool add_split(void *tree, const taut_split *split) {
    taut_tree_add(tree, split);
    return true;
}

void taut_tree_grow(taut_tree tree, taut_stretch root) {
    taut_douglas_peucker(tree.points, tree.metric, root, 1, add_split, &tree);
}

void taut_cromley_forest(const taut_topology *topology, const taut_ranking_plan *plan,
                         taut_shortcut *shortcuts) {
#pragma omp parallel for schedule(dynamic, 16) num_threads(plan->threads)
    for (taut_chain_id chain = 0; chain < topology->chain_count; chain++)
        taut_tree_grow(taut_tree_of(topology, plan, chain, shortcuts),
                       taut_whole_chain(topology, chain));
}
