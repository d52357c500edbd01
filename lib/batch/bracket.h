/* Fast bounds on a batch problem by speed. */
#ifndef MAKESPAN_BRACKET_H
#define MAKESPAN_BRACKET_H

#include "plan.h"
#include "problem.h"

struct bracket;

bool ms_bracket_suits(const makespan_problem *problem);

/* Returns NULL if memory runs out. The result is freed with free(). */
struct bracket *ms_bracket_new(const makespan_problem *problem);

/* Returns false if a weight or a speed is out of range. */
bool ms_bracket_add(struct bracket *bracket, size_t rows, const uint64_t *weight,
                    const uint64_t *speed);
void ms_bracket_report(const struct bracket *bracket, const makespan_problem *problem,
                       makespan_plan *plan);

#endif
