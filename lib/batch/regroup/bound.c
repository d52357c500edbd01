/* If the items that take at least some time need k batches, the k-th slowest batch of any plan
 * takes at least that time. So a bin-packing bound for each duration gives a bound on the sum.
 */
#include <stdlib.h>

#include "pack/bounds.h"
#include "sort.h"
#include "steps.h"
#include "tally.h"

/* Where durations are too many for this much work, only some of them get a bound of their own. */
enum { MOST_WORK = 1 << 24 };

void ms_bound_quickly(struct pool *pool)
{
    struct tally tally = {0};
    for (uint32_t piece = 0; piece < pool->count; piece++)
        if (tally_add(&tally, pool, demand_of(pool, piece)))
            pool->bound = wide_add(&pool->bound, cost_of(pool, piece));
}

/* The pieces so far, by weight. */
struct stock {
    struct item_type *piles, *filled; /* the second are those that are not empty */
    uint32_t *pile_of, length;
};

static bool make_piles(const struct pool *pool, struct stock *stock)
{
    struct keyed *sorted = calloc(pool->count, sizeof *sorted);
    for (uint32_t piece = 0; sorted && piece < pool->count; piece++)
        sorted[piece] = (struct keyed){~pool->pieces[piece].weight, piece};
    bool done = sorted && ms_sort(sorted, pool->count);
    for (uint32_t i = 0; done && i < pool->count; i++) {
        if (i == 0 || sorted[i].key != sorted[i - 1].key)
            stock->piles[stock->length++].size = ~sorted[i].key;
        stock->pile_of[sorted[i].index] = stock->length - 1;
    }
    free(sorted);
    return done;
}

static uint64_t bins_needed(const struct pool *pool, struct stock *stock, bool strongly)
{
    size_t length = 0;
    for (const struct item_type *pile = stock->piles; pile < stock->piles + stock->length; pile++)
        if (pile->count > 0)
            stock->filled[length++] = *pile;
    return (strongly ? ms_strong_bin_bound : ms_quick_bin_bound)(stock->filled, length,
                                                                 pool->capacity);
}

static struct wide add_bounds(const struct pool *pool, struct stock *stock, struct effort *effort)
{
    bool strongly = (uint64_t)pool->levels * stock->length <= MOST_WORK / STRONG_BOUND_WORK;
    uint64_t each = (uint64_t)stock->length * (strongly ? STRONG_BOUND_WORK : QUICK_BOUND_WORK);
    uint64_t stride = (pool->levels * each - 1) / MOST_WORK + 1, counted = 0;
    struct tally tally = {0};
    struct wide bound = {0};
    for (uint32_t piece = 0; piece < pool->count; piece++) {
        uint32_t level = pool->pieces[piece].level;
        stock->piles[stock->pile_of[piece]].count++;
        tally_add(&tally, pool, demand_of(pool, piece));
        bool ends_level = piece + 1 == pool->count || pool->pieces[piece + 1].level != level;
        uint64_t needed = ends_level && (level + 1) % stride == 0 && ms_spend(effort, each)
                              ? bins_needed(pool, stock, strongly)
                              : 0;
        for (; counted < MAX(needed, tally.batches); counted++)
            bound = wide_add(&bound, &pool->cost[level]);
    }
    return bound;
}

bool ms_bound_by_bins(struct pool *pool, struct effort *effort)
{
    struct stock stock = {.piles = calloc(pool->count, sizeof *stock.piles),
                          .filled = calloc(pool->count, sizeof *stock.filled),
                          .pile_of = calloc(pool->count, sizeof *stock.pile_of)};
    bool done = stock.piles && stock.filled && stock.pile_of && make_piles(pool, &stock);
    if (done)
        pool->bound = add_bounds(pool, &stock, effort);
    free(stock.piles);
    free(stock.filled);
    free(stock.pile_of);
    return done;
}
