/* A set of plans, as groups of equal machines that each take a number of tasks from a range. */
#ifndef MAKESPAN_FLEET_HULL_H
#define MAKESPAN_FLEET_HULL_H

#include "billing.h"
#include "fleet/shares.h"

/* What some tasks cost on one machine. */
struct vertex {
    uint128 cost;
    uint64_t tasks;
};

/* The lower convex hull of a group's costs begins at `low`. Its other vertices are stored from
 * `first_vertex` on, and the last is at `high`. */
struct group {
    size_t row, first_vertex;
    uint64_t count, low, high;
};

struct groups {
    const struct machine *machines;
    struct billing billing;
    unsigned shift; /* a cost is price * ticks * 2^shift, which leaves room for fractions */
    struct vector list, vertices;
};

static inline uint128 paid_for(const struct groups *groups, size_t row, uint64_t tasks)
{
    return paid_time(groups->billing, finish_of(&groups->machines[row], tasks));
}

static inline struct vertex vertex_at(const struct groups *groups, size_t row, uint64_t tasks)
{
    uint128 paid = tasks > 0 ? paid_for(groups, row, tasks) : 0;
    return (struct vertex){paid * groups->machines[row].price << groups->shift, tasks};
}

/* The cost and the tasks that lie between two vertices. */
static inline struct vertex difference(struct vertex from, struct vertex to)
{
    return (struct vertex){to.cost - from.cost, to.tasks - from.tasks};
}

/* The sign of a's cost for each task, less b's. */
static inline int compare_slopes(struct vertex a, struct vertex b)
{
    uint128 a_low = (uint128)(uint64_t)a.cost * b.tasks,
            b_low = (uint128)(uint64_t)b.cost * a.tasks;
    uint128 a_high = (a.cost >> 64) * b.tasks + (a_low >> 64);
    uint128 b_high = (b.cost >> 64) * a.tasks + (b_low >> 64);
    if (a_high != b_high)
        return a_high > b_high ? 1 : -1;
    return ((uint64_t)a_low > (uint64_t)b_low) - ((uint64_t)a_low < (uint64_t)b_low);
}

/* The most tasks, up to `most`, that a machine finishes by a time. */
static inline uint64_t tasks_by(const struct machine *machine, uint128 time, uint64_t most)
{
    uint64_t rest;
    return finish_of(machine, most) <= time ? most : yield_of(machine, time, &rest);
}

/* The same if no more than so many ticks are paid for. */
uint64_t ms_tasks_paid(const struct groups *groups, size_t row, uint128 paid, uint64_t most);

/* Stores the group's vertices. Returns false if memory runs out. */
bool ms_find_vertices(struct groups *groups, struct group *group);

#endif
