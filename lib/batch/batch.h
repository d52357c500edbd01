#ifndef MAKESPAN_BATCH_H
#define MAKESPAN_BATCH_H

#include "plan.h"
#include "problem.h"
#include "rules.h"

makespan_error ms_batch_solve(makespan_problem *problem, makespan_plan *plan);

/* Frees what a streaming problem holds. */
void ms_batch_end_stream(makespan_problem *problem);

/* Gives the plan its entries. `cuts` holds where each batch ends, counting the items of runs as
 * ms_make_run() shortens them, and `width` limbs hold any time. Returns false if memory runs
 * out. */
bool ms_batch_entries(const makespan_problem *problem, struct rules *rules,
                      const struct vector *cuts, size_t width, makespan_plan *plan);

#endif
