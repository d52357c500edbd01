#ifndef MAKESPAN_SPLIT_DESCRIBE_H
#define MAKESPAN_SPLIT_DESCRIBE_H

#include "plan.h"
#include "solver.h"

/* Fills in the plan from a solver that has run. Returns false if memory runs out. */
bool ms_split_describe(const struct solver *solver, makespan_plan *plan);

#endif
