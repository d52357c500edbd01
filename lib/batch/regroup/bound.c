/* If the items that take at least some time need k batches, the k-th slowest batch of any plan
 * takes at least that time. So a bin-packing bound for each duration gives a bound on the sum.
 */
#include "steps.h"
#include "tally.h"

void ms_bound_quickly(struct pool *pool)
{
    struct tally tally = {0};
    for (uint32_t piece = 0; piece < pool->count; piece++)
        if (tally_add(&tally, pool, demand_of(pool, piece)))
            pool->bound = wide_add(&pool->bound, cost_of(pool, piece));
}
