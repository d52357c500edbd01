/* The best grouping of one pool. */
#include "steps.h"

enum { ALL_BITS = 32 };

static bool construct(struct pool *pool)
{
    bool done = pool->rules->padded ? ms_cut_by_duration(pool) : ms_best_fit(pool);
    if (done && !is_proved(pool))
        done = pool->rules->padded ? ms_cut_by_class(pool, ALL_BITS) : ms_cut_by_duration(pool);
    return done && (is_proved(pool) || ms_cut_as_given(pool));
}

bool ms_pool_solve(struct pool *pool, struct effort *effort)
{
    (void)effort;
    ms_bound_quickly(pool);
    return construct(pool);
}
