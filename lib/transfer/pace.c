#include "pace.h"

#include "queue.h"

static struct pace pace_of(const mpz_t numerator, const mpz_t denominator, mpz_t scratch)
{
    struct pace pace;
    mpz_mul_2exp(scratch, denominator, PACE_BITS);
    mpz_fdiv_q(scratch, scratch, numerator);
    pace.speed = mpz_get_si(scratch);
    mpz_mul_2exp(scratch, numerator, PACE_BITS);
    mpz_fdiv_q(scratch, scratch, denominator);
    pace.fraction = (int64_t)(mpz_getlimbn(scratch, 0) % (UINT64_C(1) << PACE_BITS));
    mpz_fdiv_q_2exp(scratch, scratch, PACE_BITS);
    pace.whole = mpz_get_si(scratch);
    return pace;
}

struct pace *ms_paces(const makespan_problem *problem, size_t slots)
{
    struct pace *paces = ms_new_array(slots + 1, sizeof *paces);
    if (!paces)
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
        paces[moving] = pace_of(mpz_cmp(demand, supply) > 0 ? demand : supply, supply, scratch);
    }
    mpz_clears(demand, scratch, NULL);
    mpq_clears(share, bandwidth, NULL);
    return paces;
}
