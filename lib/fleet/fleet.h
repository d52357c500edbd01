#ifndef MAKESPAN_FLEET_H
#define MAKESPAN_FLEET_H

#include "plan.h"
#include "problem.h"

makespan_error ms_fleet_solve(makespan_problem *problem, makespan_plan *plan);

/* The earliest time, in ticks, by which `machines` of the problem's machines can finish `tasks`
 * tasks. Both are at least 1, and so is the population. Returns false if memory runs out. */
bool ms_fleet_search(makespan_problem *problem, uint64_t tasks, uint64_t machines, uint128 *time);

#endif
