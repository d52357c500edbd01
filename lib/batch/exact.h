/* The best cuts of a queue, found as its rows come. */
#ifndef MAKESPAN_EXACT_H
#define MAKESPAN_EXACT_H

#include "plan.h"
#include "problem.h"
#include "rows.h"

struct exact_dp;

/* Returns NULL if memory runs out. */
struct exact_dp *ms_exact_new(const makespan_problem *problem);
void ms_exact_free(struct exact_dp *dp);

makespan_error ms_exact_feed(makespan_problem *problem, struct exact_dp *dp, struct item item);

/* Fills in the plan for the rows so far. For its entries, the problem must hold those rows. */
makespan_error ms_exact_report(makespan_problem *problem, struct exact_dp *dp, makespan_plan *plan);

#endif
