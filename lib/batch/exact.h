/* The best cuts of a queue, found as its rows come. */
#ifndef MAKESPAN_EXACT_H
#define MAKESPAN_EXACT_H

#include "plan.h"
#include "problem.h"
#include "rows.h"
#include "wide.h"

struct exact_dp;

/* Returns NULL if memory runs out. */
struct exact_dp *ms_exact_new(const makespan_problem *problem);
void ms_exact_free(struct exact_dp *dp);

makespan_error ms_exact_feed(makespan_problem *problem, struct exact_dp *dp, struct item item);

/* Fills in the plan for the rows so far. For its entries, the problem must hold those rows. */
makespan_error ms_exact_report(makespan_problem *problem, struct exact_dp *dp, makespan_plan *plan);

/* For join.c, as in interval.h. These also return false, and change nothing, where they would not
 * give what feeding the rows would. */
bool ms_exact_profile(const struct exact_dp *dp, struct vector *profile, struct wide *best);
bool ms_exact_join(struct exact_dp *dp, struct exact_dp *segment, const struct wide *shift,
                   uint64_t overlap);

#endif
