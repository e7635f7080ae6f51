// A shortest path through the graph of shortcuts, which tests an edge only when about to take it.
// Each node has a lower bound on its distance to the end; the search advances along edges that keep
// to the bounds, and where there is none it raises the bound and steps back.
//
// A path may cover one of its own vertices, and so cross itself. Any sound path either keeps that
// vertex, which makes it an obstacle, or does not, so branch and bound tries both.
#include "simplify/optimal/solver.h"

#include "simplify/optimal/measure.h"

#include <string.h>

enum {
    UNREACHABLE = TAUT_WINDOW_LINKS + 1,
    MAX_BRANCHINGS = 48, // Bounds the recursion.
    WORK_A_VERTEX = 100,
    WORK_A_NODE = 400,
};

// An edge's state is one of these, or CLEARED plus the number of its link.
enum { UNTESTED, FAILED, CLEARED };
static const uint32_t BARRED = 1U << 31; // Added while the link covers a vertex that is held.

typedef struct {
    taut_solver *solver;
    const taut_point *points;
    taut_window window;
    bool is_ring;
    uint32_t held[MAX_BRANCHINGS], held_count; // Vertices that this branch keeps.
    taut_graph_edge *path[TAUT_WINDOW_LINKS];
    uint32_t best; // Links.
    bool *proposed;
} search;

static bool can_go_on(const search *s) {
    return s->solver->probe.work >= 0 && !s->solver->probe.out_of_memory;
}

// A ring may not close from its second corner, so that has a bound of its own.
static uint16_t *hops_of(const search *s, uint32_t node, uint32_t depth) {
    return &s->solver->nodes.items[node].hops[s->is_ring && depth == 1];
}

static uint32_t hops_by(const search *s, const taut_graph_edge *edge, uint32_t depth) {
    const taut_graph_node *const to = &s->solver->nodes.items[edge->to];
    if (edge->state == FAILED || edge->state & BARRED || to->is_covered || to->is_banned ||
        (s->is_ring && depth < 2 && edge->to + 1 == s->solver->nodes.count))
        return UNREACHABLE;
    return *hops_of(s, edge->to, depth + 1) + 1U;
}

static void update_bound(const search *s, uint32_t node, uint32_t depth) {
    const taut_graph *const graph = &s->solver->graph;
    const uint32_t first = graph->starts.items[node], end = graph->starts.items[node + 1];
    uint32_t least = UNREACHABLE;
    for (uint32_t edge = first; edge < end; edge++) {
        const uint32_t hops = hops_by(s, &graph->edges.items[edge], depth);
        least = hops < least ? hops : least;
    }
    s->solver->probe.work -= (end - first) / 4 + 1;
    *hops_of(s, node, depth) = (uint16_t)least;
}

static void reset_bounds(const search *s) {
    const taut_graph *const graph = &s->solver->graph;
    for (size_t edge = 0; edge < graph->edges.count; edge++)
        graph->edges.items[edge].state &= ~BARRED;
    for (uint32_t node = (uint32_t)graph->vertices.count - 2; node; node--) {
        update_bound(s, node, 2);
        if (s->is_ring)
            update_bound(s, node, 1);
    }
    update_bound(s, 0, 0);
}

static const taut_link *link_of(const search *s, const taut_graph_edge *edge) {
    return &s->solver->cleared.items[edge->state - CLEARED];
}

static uint32_t test_edge(const search *s, uint32_t from, uint32_t to) {
    taut_solver *const solver = s->solver;
    solver->probe.work -= to - from;
    if (!taut_shortcut_fits(solver->plan, from, to, solver->plan->tolerances[s->window.chain]))
        return FAILED;
    const taut_link link = taut_link_of(s->points, from, to);
    if (!taut_probe_link(&solver->probe, &link))
        return FAILED;
    if (TAUT_PUSH(solver->cleared, link))
        return CLEARED + (uint32_t)solver->cleared.count - 1;
    solver->probe.out_of_memory = true;
    return FAILED;
}

static bool covers(const search *s, const taut_link *link, uint32_t vertex) {
    if (vertex == link->from || vertex == link->to || !taut_box_holds(link->box, s->points[vertex]))
        return false;
    s->solver->probe.work -= link->to - link->from;
    return taut_link_covers(s->points, link, s->points[vertex]);
}

// After a refusal, hops_by gives the edge as unreachable.
static bool can_take(const search *s, uint32_t node, taut_graph_edge *edge) {
    const uint32_t *const vertices = s->solver->graph.vertices.items;
    taut_graph_node *const to = &s->solver->nodes.items[edge->to];
    if (!to->is_probed) {
        to->is_probed = true;
        to->is_covered = !taut_probe_vertex(&s->solver->probe, vertices[edge->to]);
    }
    if (!to->is_covered && edge->state == UNTESTED)
        edge->state = test_edge(s, vertices[node], vertices[edge->to]);
    if (to->is_covered || edge->state == FAILED)
        return false;
    for (uint32_t i = 0; i < s->held_count; i++)
        if (covers(s, link_of(s, edge), s->held[i])) {
            edge->state |= BARRED;
            return false;
        }
    return true;
}

static taut_graph_edge *next_edge(const search *s, uint32_t node, uint32_t depth) {
    const taut_graph *const graph = &s->solver->graph;
    const uint32_t hops = *hops_of(s, node, depth);
    for (uint32_t i = graph->starts.items[node + 1]; i-- > graph->starts.items[node];) {
        taut_graph_edge *const edge = &graph->edges.items[i];
        if (hops_by(s, edge, depth) <= hops && can_go_on(s) && can_take(s, node, edge))
            return edge;
    }
    return NULL;
}

// The length of a shortest path, or 0 if none beats the best.
static uint32_t find_path(search *s) {
    uint32_t depth = 0;
    while (*hops_of(s, 0, 0) < s->best && can_go_on(s)) {
        const uint32_t node = depth ? s->path[depth - 1]->to : 0;
        if (node + 1 == s->solver->nodes.count)
            return depth;
        taut_graph_edge *const edge = next_edge(s, node, depth);
        if (edge) {
            s->path[depth++] = edge;
        } else {
            update_bound(s, node, depth);
            depth -= depth > 0;
        }
    }
    return 0;
}

// A node of the path that one of its links covers, or TAUT_NONE.
static uint32_t find_covered_node(const search *s, uint32_t length) {
    s->solver->probe.work -= length * length / 8;
    for (uint32_t i = 0; i < length; i++)
        for (uint32_t j = 0; j + 1 < length; j++)
            if (covers(s, link_of(s, s->path[i]), link_of(s, s->path[j])->to))
                return s->path[j]->to;
    return TAUT_NONE;
}

// With no vertex covered, a shortcut can run only along an original segment. That cannot go while
// the shortcut's ends lie on it, so the shortcut is of no use in any branch.
static bool drop_overlap(const search *s, uint32_t length) {
    for (uint32_t i = 0; i < length; i++)
        for (uint32_t j = 0; j < i; j++) {
            const taut_link *const a = link_of(s, s->path[i]), *const b = link_of(s, s->path[j]);
            if (taut_box_overlaps(a->box, b->box) && taut_links_run_together(s->points, a, b)) {
                s->path[taut_link_is_shortcut(a) ? i : j]->state = FAILED;
                return true;
            }
        }
    return false;
}

static void propose(search *s, uint32_t length) {
    s->best = length;
    memset(s->proposed + s->window.first + 1, 0, s->window.last - s->window.first - 1);
    for (uint32_t i = 0; i + 1 < length; i++)
        s->proposed[link_of(s, s->path[i])->to] = true;
}

static void branch(search *s, uint32_t branchings) {
    uint32_t length, node;
    do {
        length = find_path(s);
        node = find_covered_node(s, length);
    } while (node == TAUT_NONE && drop_overlap(s, length));
    if (length && node == TAUT_NONE)
        propose(s, length);
    if (node == TAUT_NONE || branchings == MAX_BRANCHINGS)
        return;
    s->held[s->held_count++] = s->solver->graph.vertices.items[node];
    branch(s, branchings + 1);
    s->held_count--;
    if (s->best == length || !can_go_on(s))
        return;
    s->solver->nodes.items[node].is_banned = true;
    reset_bounds(s);
    branch(s, branchings + 1);
    s->solver->nodes.items[node].is_banned = false;
}

bool taut_solve_window(taut_solver *solver, const bool *kept, taut_window window, uint32_t variant,
                       int64_t spare_work, bool *proposed, taut_solution *solution) {
    solver->nodes.count = solver->cleared.count = 0;
    if (!taut_graph_build(&solver->graph, solver->plan, kept, window, variant) ||
        !TAUT_RESERVE(solver->nodes, solver->graph.vertices.count))
        return false;
    for (size_t node = 0; node < solver->graph.vertices.count; node++)
        solver->nodes.items[solver->nodes.count++] =
            (taut_graph_node){.is_probed = kept[solver->graph.vertices.items[node]]};
    solver->probe.first = window.first;
    solver->probe.last = window.last;
    solver->probe.work = spare_work + (int64_t)(window.last - window.first) * WORK_A_VERTEX +
                         (int64_t)solver->nodes.count * WORK_A_NODE;

    const taut_point *const points = solver->plan->topology->points;
    search s = {.solver = solver,
                .points = points,
                .window = window,
                .is_ring = taut_point_equal(points[window.first], points[window.last]),
                .best = window.links};
    s.proposed = proposed;
    reset_bounds(&s);
    const uint32_t floor = *hops_of(&s, 0, 0);
    branch(&s, 0);
    *solution =
        (taut_solution){s.best, s.best <= floor || (s.best == window.links && !can_go_on(&s))};
    return !solver->probe.out_of_memory;
}

void taut_solver_free(taut_solver *solver) {
    taut_sequence_free(&solver->probe.sequence);
    taut_graph_free(&solver->graph);
    TAUT_FREE(solver->nodes.items, solver->cleared.items);
}
