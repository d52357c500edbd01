#ifndef MAKESPAN_ENTRIES_H
#define MAKESPAN_ENTRIES_H

#include "plan.h"
#include "rules.h"

/* Gives the plan its entries. `cuts` holds where each batch ends, counting the items of runs as
 * ms_make_run() shortens them, and `width` limbs hold any time. Returns false if memory runs
 * out. */
bool ms_batch_entries(const makespan_problem *problem, struct rules *rules,
                      const struct vector *cuts, size_t width, makespan_plan *plan);

#endif
