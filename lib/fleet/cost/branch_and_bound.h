#ifndef MAKESPAN_FLEET_BRANCH_AND_BOUND_H
#define MAKESPAN_FLEET_BRANCH_AND_BOUND_H

#include "fleet/shares.h"

/* Replaces the shares of the fastest plan with those of the cheapest that a search finds, and gives
 * the plan its status and its cost bound. */
makespan_error ms_fleet_minimize_cost(makespan_problem *problem, struct vector *shares,
                                      makespan_plan *plan);

#endif
