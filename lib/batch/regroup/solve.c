/* The best grouping of one pool: constructions and bounds, and then rounds of search.
 *
 * Annealing must know how long it has, yet a search may not look at its budget. So the rounds have
 * fixed lengths. They grow steeply, and one of them ends just before the default budget does.
 */
#include "steps.h"

enum {
    WORK_PER_ITEM = 500, /* to sort it, construct, and set a search up */
    LEAST_ROUND_PER_ITEM = 512,
    GROWTH = 16
};

#define USUAL_LAST_ROUND (WORK_PER_EFFORT / 8 * 7)

static bool construct(struct pool *pool)
{
    bool done = pool->rules->padded ? ms_cut_by_duration(pool) : ms_best_fit(pool);
    if (done && !is_proved(pool))
        done = pool->rules->padded ? ms_cut_by_class(pool) : ms_cut_by_duration(pool);
    return done && (is_proved(pool) || ms_cut_as_given(pool));
}

static bool is_open(const struct pool *pool, const struct effort *effort)
{
    return !is_proved(pool) && !ms_is_spent(effort);
}

static bool run_round(struct pool *pool, struct effort *effort, uint64_t work)
{
    if (pool->count <= MOST_EXHAUSTED) {
        ms_exhaust(pool, effort, work / 4);
        work -= work / 4;
    }
    if (is_open(pool, effort) && !ms_anneal(pool, effort, work - work / 6))
        return false;
    return !is_open(pool, effort) || ms_reseat(pool, effort, work / 6);
}

static bool search(struct pool *pool, struct effort *effort)
{
    uint64_t work = USUAL_LAST_ROUND;
    while (work / GROWTH >= (uint64_t)pool->count * LEAST_ROUND_PER_ITEM)
        work /= GROWTH;
    bool done = ms_pool_roughen(pool) && (pool->rules->padded || ms_bound_by_bins(pool, effort));
    for (; done && is_open(pool, effort); work *= work < USUAL_LAST_ROUND / 2 ? GROWTH : 2)
        done = run_round(pool, effort, work);
    return done;
}

bool ms_pool_solve(struct pool *pool, struct effort *effort)
{
    ms_bound_quickly(pool);
    if (!construct(pool))
        return false;
    return is_proved(pool) || !ms_spend(effort, (uint64_t)pool->count * WORK_PER_ITEM) ||
           search(pool, effort);
}
