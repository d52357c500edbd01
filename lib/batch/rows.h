/* A batch problem's rows. This is all that the solver and the checker share. */
#ifndef MAKESPAN_BATCH_ROWS_H
#define MAKESPAN_BATCH_ROWS_H

#include "problem.h"

struct item {
    uint64_t weight, duration_or_speed, count;
};

static inline bool is_regrouped(const makespan_problem *problem)
{
    return problem->option[MAKESPAN_OPT_REORDER] || problem->option[MAKESPAN_OPT_PACK] ||
           problem->option[MAKESPAN_OPT_WINDOW] > 0;
}

#endif
