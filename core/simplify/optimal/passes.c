// In a pass, every window proposes a path against the map as it stood, so threads need no order.
// The proposals are then accepted in the order of the chains, but for those in conflict with an
// earlier one. The next pass shifts the windows, and returns to wherever something was proposed.
#include "base/cancel.h"
#include "simplify/optimal/solver.h"
#include "simplify/optimal/steps.h"

#include <string.h>

enum {
    MAX_PASSES = 8,
    // Steps shared out among a pass's windows, so that small maps are searched to the end.
    SPARE_WORK = 1 << 26,
};

typedef struct {
    taut_window window;
    taut_solution solution;
    bool is_accepted;
} task;

typedef struct {
    const taut_simplify_plan *plan;
    taut_obstacles *obstacles;
    bool *kept, *proposed;
    bool *settled; // For each vertex: it was inside a window whose solution is settled.
    uint32_t number;
    TAUT_ARRAY(task) tasks;
    taut_links proposals; // Owned by their tasks.
} pass;

static bool is_worth_solving(const pass *p, const taut_link *links, uint32_t count) {
    bool is_settled = true, is_stirred = p->number < 2;
    for (uint32_t i = 1; i < count; i++)
        is_settled &= p->settled[links[i].from];
    for (uint32_t i = 0; i < count && !is_settled && !is_stirred; i++)
        is_stirred = taut_links_overlap(&p->proposals, links[i].box);
    const taut_point *const points = p->plan->topology->points;
    const bool is_triangle =
        count == 3 && taut_point_equal(points[links[0].from], points[links[2].to]);
    return !is_settled && is_stirred && !is_triangle && p->plan->tolerances[links->owner] > 0;
}

static bool plan_chain(pass *p, const taut_link *links, uint32_t count) {
    uint32_t size =
        count > TAUT_WINDOW_LINKS && p->number % 2 ? TAUT_WINDOW_LINKS / 2 : TAUT_WINDOW_LINKS;
    for (; count; links += size, count -= size, size = TAUT_WINDOW_LINKS) {
        size = size < count ? size : count;
        const taut_window window = {links->owner, links->from, links[size - 1].to, size};
        if (is_worth_solving(p, links, size) && !TAUT_PUSH(p->tasks, (task){.window = window}))
            return false;
    }
    return true;
}

static bool plan_windows(pass *p) {
    const taut_links *const links = &p->obstacles->links;
    p->tasks.count = 0;
    for (size_t first = 0, end = 0; first < links->list.count; first = end) {
        const taut_link *const chain = &links->list.items[first];
        while (end < links->list.count && links->list.items[end].owner == chain->owner)
            end++;
        if (!plan_chain(p, chain, (uint32_t)(end - first)))
            return false;
    }
    return true;
}

static bool solve_windows(const pass *p) {
    const int64_t spare_work = SPARE_WORK / ((int64_t)p->tasks.count + 8);
    taut_cancellation *const cancellation = taut_current_cancellation();
    bool ok = true;
#pragma omp parallel num_threads(p->plan->threads) reduction(&& : ok)
    {
        taut_solver solver = {.plan = p->plan, .probe.obstacles = p->obstacles};
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < p->tasks.count; i++)
            ok = ok && !taut_has_come(cancellation) &&
                 taut_solve_window(&solver, p->kept, p->tasks.items[i].window, p->number,
                                   spare_work, p->proposed, &p->tasks.items[i].solution);
        taut_solver_free(&solver);
    }
    return ok;
}

static bool is_gain(const task *t) {
    return t->solution.links < t->window.links;
}

static bool list_proposals(pass *p) {
    taut_links_free(&p->proposals);
    for (uint32_t i = 0; i < p->tasks.count; i++) {
        const task *const t = &p->tasks.items[i];
        if (is_gain(t) && !taut_links_add(&p->proposals, p->plan->topology->points, p->proposed,
                                          t->window.first, t->window.last, i))
            return false;
    }
    return taut_links_index(&p->proposals, p->plan->threads);
}

static bool conflicts_with_accepted(const pass *p, const taut_link *link) {
    TAUT_EACH_NEAR (item, &p->proposals.index, link->box) {
        const taut_link *const other = &p->proposals.list.items[*item];
        if (p->tasks.items[other->owner].is_accepted &&
            taut_links_conflict(p->plan->topology->points, link, other))
            return true;
    }
    return false;
}

static void accept_proposals(const pass *p) {
    size_t first_link = 0;
    for (size_t i = 0; i < p->tasks.count; i++) {
        task *const t = &p->tasks.items[i];
        const uint32_t first = t->window.first + 1, count = t->window.last - first;
        bool fits = true;
        if (is_gain(t)) {
            for (uint32_t link = 0; fits && link < t->solution.links; link++)
                fits = !conflicts_with_accepted(p, &p->proposals.list.items[first_link + link]);
            first_link += t->solution.links;
            t->is_accepted = fits;
        }
        if (t->is_accepted)
            memcpy(p->kept + first, p->proposed + first, count);
        memset(p->settled + first, fits && t->solution.is_settled, count);
    }
}

bool taut_optimal_improve(const taut_simplify_plan *plan, taut_obstacles *obstacles, bool *kept) {
    const uint32_t count = plan->topology->chain_vertex_count;
    pass p = {.plan = plan,
              .obstacles = obstacles,
              .proposed = taut_allocate(count, sizeof(bool)),
              .settled = taut_allocate(count, sizeof(bool))};
    p.kept = kept;
    bool ok = p.proposed && p.settled;
    for (; ok && p.number < MAX_PASSES && (p.number < 2 || p.proposals.list.count); p.number++) {
        ok = taut_obstacles_update(obstacles, kept, plan->threads) && plan_windows(&p) &&
             solve_windows(&p) && list_proposals(&p);
        if (ok)
            accept_proposals(&p);
        taut_plan_progress(plan, 1 - 1 / (p.number + 2.0));
    }
    TAUT_FREE(p.proposed, p.settled, p.tasks.items);
    taut_links_free(&p.proposals);
    return ok;
}
