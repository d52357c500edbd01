/* A fleet's plan, as the solvers hold it: a vector of shares, in the order of their rows. */
#ifndef MAKESPAN_FLEET_SHARES_H
#define MAKESPAN_FLEET_SHARES_H

#include "fleet.h"

/* Some of one row's machines, with the same tasks each. */
struct share {
    size_t row;
    uint64_t count, tasks;
};

static inline uint128 finish_of(const struct machine *machine, uint64_t tasks)
{
    return machine->startup + (uint128)machine->task_time * tasks;
}

/* Leaves out a share with no machines or no tasks. Returns false if memory runs out. */
static inline bool add_share(struct vector *shares, struct share share)
{
    if (share.count == 0 || share.tasks == 0)
        return true;
    struct share *added = ms_append(shares, sizeof share);
    if (added)
        *added = share;
    return added;
}

/* The ticks until the last machine finishes. */
uint128 ms_fleet_makespan(const makespan_problem *problem, const struct vector *shares);

/* The sum over machines of price * ticks paid for. */
void ms_fleet_cost(mpz_t cost, const makespan_problem *problem, const struct vector *shares);

/* Sets a field of the plan to some ticks, or to a cost as ms_fleet_cost() counts it. */
void ms_fleet_set_time(const makespan_problem *problem, makespan_plan *plan, makespan_field field,
                       uint128 ticks);
void ms_fleet_set_cost(const makespan_problem *problem, makespan_plan *plan, makespan_field field,
                       const mpz_t cost);

/* Gives the plan the shares' totals, and entries if they are wanted. Returns false if memory runs
 * out. */
bool ms_fleet_describe(const makespan_problem *problem, const struct vector *shares,
                       makespan_plan *plan);

#endif
