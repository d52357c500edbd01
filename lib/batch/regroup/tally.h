/* A running lower bound on the batches that some items need, at O(1) for each item. */
#ifndef MAKESPAN_REGROUP_TALLY_H
#define MAKESPAN_REGROUP_TALLY_H

#include "pool.h"

/* It begins as zeros. */
struct tally {
    uint32_t batches; /* the bound */
    uint32_t items;
    uint32_t most;  /* the items that any of the batches could hold */
    uint32_t large; /* no two of which share a batch */
    uint64_t seats; /* the items that the batches so far can hold */
    uint128 filled; /* the sum of the items' shares */
};

/* What an item counts for. No batch's shares add up to more than whole_share(). */
struct demand {
    uint64_t share;
    uint32_t most_alike;
};

static inline uint64_t whole_share(const struct pool *pool)
{
    return pool->rules->padded ? MAKESPAN_MAX : pool->capacity;
}

static inline struct demand demand_of(const struct pool *pool, uint32_t piece)
{
    uint64_t weight = pool->pieces[piece].weight;
    uint32_t most = most_alike(pool, weight);
    return (struct demand){pool->rules->padded ? MAKESPAN_MAX / MAX(most, 1) : weight, most};
}

/* Returns whether the bound rises, which is by one at most.
 *
 * With padding, pretend that each item is as light as the lightest so far. The items then come by
 * falling weight, and filling each batch in turn needs the fewest. So where duration rises with
 * weight, the tally of the sorted items is exact. */
static inline bool tally_add(struct tally *tally, const struct pool *pool, struct demand demand)
{
    tally->items++;
    tally->most = MAX(tally->most, demand.most_alike);
    tally->large += demand.most_alike == 1;
    tally->filled += demand.share;
    if (!pool->rules->padded)
        tally->seats = (uint64_t)tally->batches * tally->most;
    bool rises = tally->items > tally->seats || tally->large > tally->batches ||
                 tally->filled > (uint128)tally->batches * whole_share(pool);
    tally->batches += rises;
    tally->seats += rises ? tally->most : 0;
    return rises;
}

#endif
