/* An interval that holds the least makespan of a batch problem by speed. */
#ifndef MAKESPAN_INTERVAL_H
#define MAKESPAN_INTERVAL_H

#include "plan.h"
#include "problem.h"
#include "wide.h"

struct interval_dp;

bool ms_interval_suits(const makespan_problem *problem);

/* Returns NULL if memory runs out. The result is freed with free(). */
struct interval_dp *ms_interval_new(const makespan_problem *problem);

/* Returns false if a weight or a speed is out of range. */
bool ms_interval_add(struct interval_dp *dp, size_t rows, const uint64_t *weight,
                     const uint64_t *speed);
void ms_interval_report(const struct interval_dp *dp, const makespan_problem *problem,
                        makespan_plan *plan);

/* For join.c. The first fills an empty vector, or returns false if memory runs out. The second goes
 * on from where the segment ends, with `shift` added to its times. */
bool ms_interval_profile(const struct interval_dp *dp, struct vector *profile, struct wide *best);
void ms_interval_join(struct interval_dp *dp, const struct interval_dp *segment,
                      const struct wide *shift);

#endif
