/* The cheapest way to place the tasks if each machine's cost is the hull of its true cost. */
#ifndef MAKESPAN_FLEET_RELAXATION_H
#define MAKESPAN_FLEET_RELAXATION_H

#include "hull.h"
#include "search.h"

/* Sums of costs stop here. No single cost, and no multiplier, is above half of it. */
#define MOST_COST ((uint128)1 << 126)
#define ONE_MACHINE ((uint128)1 << 64)

/* One group's part of a solution. `raised` of its machines are at the upper vertex, and the rest at
 * the lower one, but for one that has `extra` tasks more. Only one group of a solution has any
 * extra. */
struct load {
    struct vertex lower, upper;
    uint64_t raised, extra;
};

/* Gives a solution's loads, group by group. */
struct cursor {
    uint128 multiplier;     /* what each used machine is charged on top of its cost */
    struct vertex critical; /* tasks that cost less than this for each are all placed */
    uint64_t at_critical;   /* so many that cost just that are still to be placed */
};

struct relaxation {
    struct cursor start;
    uint128 hull_cost, true_cost; /* without the multiplier */
    uint128 machines; /* in units of ONE_MACHINE; one that is short of its first vertex is a part */
    size_t split_group; /* the group of the fractional machine, and its load */
    struct load split;
};

/* a * b / divisor, rounded down, or MOST_COST if that is less. */
uint128 ms_proportion(uint128 a, uint128 b, uint128 divisor);

/* Returns false if the groups cannot take just so many tasks. `segments` is scratch, with room for
 * one for each vertex. */
struct segment {
    uint128 cost;
    uint64_t tasks, machines;
};
bool ms_relax(const struct groups *groups, uint64_t tasks, uint128 multiplier,
              struct segment *segments, struct effort *effort, struct relaxation *relaxed);

struct load ms_next_load(const struct groups *groups, const struct group *group,
                         struct cursor *cursor);

static inline uint64_t machines_used(const struct group *group, struct load load)
{
    return load.lower.tasks > 0 ? group->count : load.raised + (load.extra > 0);
}

/* Replaces the shares with the solution's. Returns false if memory runs out. */
bool ms_relaxed_shares(const struct groups *groups, const struct relaxation *relaxed,
                       struct vector *shares);

#endif
