/* The best batches when items may change places, found a window at a time as the rows come. */
#ifndef MAKESPAN_REGROUP_H
#define MAKESPAN_REGROUP_H

#include "batch/rows.h"
#include "plan.h"
#include "problem.h"

struct regrouper;

/* Returns NULL if memory runs out. */
struct regrouper *ms_regrouper_new(const makespan_problem *problem);
void ms_regrouper_free(struct regrouper *regrouper);

makespan_error ms_regrouper_feed(makespan_problem *problem, struct regrouper *regrouper,
                                 struct item item);

/* Turns the summary of the best cuts in the given order into the regrouped plan. For its entries,
 * the problem must hold the rows, and this must be the last call. */
makespan_error ms_regrouper_report(makespan_problem *problem, struct regrouper *regrouper,
                                   makespan_plan *plan);

#endif
