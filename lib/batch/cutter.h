/* The best cuts of a queue, found as its rows come. */
#ifndef MAKESPAN_CUTTER_H
#define MAKESPAN_CUTTER_H

#include "plan.h"
#include "problem.h"
#include "rows.h"

struct cutter;

/* Returns NULL if memory runs out. */
struct cutter *ms_cutter_new(const makespan_problem *problem);
void ms_cutter_free(struct cutter *cutter);

makespan_error ms_cutter_feed(makespan_problem *problem, struct cutter *cutter, struct item item);

/* Fills in the plan for the rows so far. For its entries, the problem must hold those rows. */
makespan_error ms_cutter_report(makespan_problem *problem, struct cutter *cutter,
                                makespan_plan *plan);

#endif
