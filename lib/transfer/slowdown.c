#include "slowdown.h"

#include "queue.h"

static struct slowdown slowdown_of(const mpz_t numerator, const mpz_t denominator, mpz_t scratch)
{
    struct slowdown slowdown;
    mpz_mul_2exp(scratch, denominator, SLOWDOWN_BITS);
    mpz_fdiv_q(scratch, scratch, numerator);
    slowdown.speed = mpz_get_si(scratch);
    mpz_mul_2exp(scratch, numerator, SLOWDOWN_BITS);
    mpz_fdiv_q(scratch, scratch, denominator);
    slowdown.fraction = (int64_t)(mpz_getlimbn(scratch, 0) % (UINT64_C(1) << SLOWDOWN_BITS));
    mpz_fdiv_q_2exp(scratch, scratch, SLOWDOWN_BITS);
    slowdown.whole = mpz_get_si(scratch);
    return slowdown;
}

struct slowdown *ms_slowdowns(const makespan_problem *problem, size_t slots)
{
    struct slowdown *slowdowns = ms_new_array(slots + 1, sizeof *slowdowns);
    if (!slowdowns)
        return NULL;
    mpq_t share, bandwidth;
    mpz_t demand, scratch;
    mpq_inits(share, bandwidth, NULL);
    mpz_inits(demand, scratch, NULL);
    ms_rate_alone(share, problem);
    ms_option_fraction(bandwidth, problem, MAKESPAN_OPT_BANDWIDTH);
    mpq_div(share, share, bandwidth);
    mpz_srcptr supply = mpq_denref(share);
    for (size_t moving = 0; moving <= slots; moving++) {
        mpz_mul_ui(demand, mpq_numref(share), moving);
        slowdowns[moving] =
            slowdown_of(mpz_cmp(demand, supply) > 0 ? demand : supply, supply, scratch);
    }
    mpz_clears(demand, scratch, NULL);
    mpq_clears(share, bandwidth, NULL);
    return slowdowns;
}
