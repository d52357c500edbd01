/* The cheapest way to place the tasks if each machine's cost is the hull of its true cost. */
#ifndef MAKESPAN_FLEET_FILL_H
#define MAKESPAN_FLEET_FILL_H

#include "groups.h"
#include "search.h"

/* Sums of costs stop here. No single cost, and no rent, is above half of it. */
#define MOST_COST ((uint128)1 << 126)
#define ONE_MACHINE ((uint128)1 << 64)

/* One group's part of a fill. `raised` of its machines are at the upper corner, and the rest at the
 * lower one, but for one that has `extra` tasks more. Only one group of a fill has any extra. */
struct portion {
    struct corner lower, upper;
    uint64_t raised, extra;
};

/* Gives a fill's portions, group by group. */
struct cursor {
    uint128 rent;       /* what each used machine is charged on top of its cost */
    struct corner edge; /* tasks that cost less than this for each are all placed */
    uint64_t at_edge;   /* so many that cost just that are still to be placed */
};

struct fill {
    struct cursor start;
    uint128 hull_cost, true_cost; /* without the rent */
    uint128 machines; /* in units of ONE_MACHINE; one that is short of its first corner is a part */
    size_t odd_group; /* the group that has extra tasks, and its portion */
    struct portion odd;
};

/* a * b / divisor, rounded down, or MOST_COST if that is less. */
uint128 ms_proportion(uint128 a, uint128 b, uint128 divisor);

/* Returns false if the groups cannot take just so many tasks. `stretches` is scratch, with room for
 * one for each corner. */
struct stretch {
    uint128 cost;
    uint64_t tasks, machines;
};
bool ms_fill_groups(const struct groups *groups, uint64_t tasks, uint128 rent,
                    struct stretch *stretches, struct effort *effort, struct fill *fill);

struct portion ms_next_portion(const struct groups *groups, const struct group *group,
                               struct cursor *cursor);

static inline uint64_t machines_used(const struct group *group, struct portion portion)
{
    return portion.lower.tasks > 0 ? group->count : portion.raised + (portion.extra > 0);
}

/* Replaces the shares with the fill's. Returns false if memory runs out. */
bool ms_fill_shares(const struct groups *groups, const struct fill *fill, struct vector *shares);

#endif
