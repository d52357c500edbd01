/* How long a machine is paid for. The checker works this out in its own way. */
#ifndef MAKESPAN_BILLING_H
#define MAKESPAN_BILLING_H

#include "problem.h"

/* A machine that is used is paid for from time 0 to its finish, rounded up to whole steps, and
 * then for no less than the minimum. Both are in ticks, and a step of 0 rounds nothing. */
struct billing {
    uint64_t step, minimum;
};

static inline struct billing billing_of(const makespan_problem *problem)
{
    return (struct billing){problem->option[MAKESPAN_OPT_BILLING_STEP],
                            problem->option[MAKESPAN_OPT_BILLING_MINIMUM]};
}

/* The ticks that are paid for. The finish must be under 2^127. */
static inline uint128 paid_time(struct billing billing, uint128 finish)
{
    if (billing.step > 0)
        finish += (billing.step - finish % billing.step) % billing.step;
    return MAX(finish, billing.minimum);
}

#endif
