/* Items that may be grouped freely, with the best grouping and the best bound so far. */
#ifndef MAKESPAN_REGROUP_POOL_H
#define MAKESPAN_REGROUP_POOL_H

#include <string.h>

#include "batch/rules.h"

#define NOBODY UINT32_MAX

/* One item. */
struct piece {
    uint64_t weight;
    uint32_t level; /* the rank of its duration, from 0 for the slowest */
    uint32_t place; /* in the queue, from 0 for the pool's first */
};

struct pool {
    const struct rules *rules;
    uint64_t step, capacity; /* weights and this capacity count steps: their common divisor */

    uint32_t count, levels;
    struct piece *pieces; /* by falling duration, and then by falling weight */
    struct wide *cost;    /* of a batch, for each level of its slowest piece */
    uint32_t *rough;      /* the same in 30 bits, to guide a search; NULL until there is one */

    uint32_t *batch; /* for each piece, a label under `count` that its batch alone has */
    struct wide time, bound;
};

/* Takes rows whose items each fit a batch, `count` items in all, and puts each in a batch of its
 * own. The pool must be cleared even after an error. */
makespan_error ms_pool_init(struct pool *pool, struct rules *rules, const struct vector *rows,
                            uint32_t count);
void ms_pool_clear(struct pool *pool);

/* Works out the rough costs, with a last one of 0. Some cost must be above 0. Returns false if
 * memory runs out. */
bool ms_pool_roughen(struct pool *pool);

/* A sum of costs, on the scale of the rough ones. */
uint64_t ms_rough_cost(const struct pool *pool, const struct wide *cost);

static inline const struct wide *cost_of(const struct pool *pool, uint32_t piece)
{
    return &pool->cost[pool->pieces[piece].level];
}

static inline bool is_proved(const struct pool *pool)
{
    return !wide_less(&pool->bound, &pool->time);
}

static inline void adopt(struct pool *pool, const uint32_t *labels, const struct wide *time)
{
    memcpy(pool->batch, labels, pool->count * sizeof *labels);
    pool->time = *time;
}

/* Whether a batch that is allowed can take one more item. */
static inline bool has_room(const struct pool *pool, struct load load, uint64_t weight)
{
    if (load.items >= pool->rules->max_items)
        return false;
    if (pool->rules->padded)
        return (uint128)(load.items + 1) * MAX(load.heaviest, weight) <= pool->capacity;
    return load.weight + weight <= pool->capacity;
}

/* The most items of this weight in a batch. With padding, no batch that has one holds more. */
static inline uint32_t most_alike(const struct pool *pool, uint64_t weight)
{
    uint64_t most = MIN(pool->rules->max_items, pool->count);
    return (uint32_t)(weight > 0 ? MIN(most, pool->capacity / weight) : most);
}

#endif
