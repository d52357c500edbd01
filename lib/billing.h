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

/* The same in place, for a finish that may lie between two ticks. */
static inline void raise_to_paid_time(struct billing billing, mpq_t ticks)
{
    if (billing.step > 0) {
        mpz_mul_ui(mpq_denref(ticks), mpq_denref(ticks), billing.step);
        mpz_cdiv_q(mpq_numref(ticks), mpq_numref(ticks), mpq_denref(ticks));
        mpz_mul_ui(mpq_numref(ticks), mpq_numref(ticks), billing.step);
        mpz_set_ui(mpq_denref(ticks), 1);
    }
    if (mpq_cmp_ui(ticks, billing.minimum, 1) < 0)
        mpq_set_ui(ticks, billing.minimum, 1);
}

#endif
