#include "pool.h"

#include <stdlib.h>

#include "sort.h"

/* A cost of so many bits can be added up for each of 2^32 items. */
enum { MOST_COST_BITS = WIDE_SAFE_BITS - 32, ROUGH_BITS = 30 };

/* Dividing by what all values share makes bounds tighter, and sorting quicker. */
static struct item common_divisors(const struct vector *rows)
{
    struct item common = {0};
    for (const struct item *row = rows->data, *end = row + rows->length; row < end; row++) {
        if (common.weight != 1)
            common.weight = ms_common_divisor(row->weight, common.weight);
        if (common.duration_or_speed != 1)
            common.duration_or_speed =
                ms_common_divisor(row->duration_or_speed, common.duration_or_speed);
    }
    return (struct item){MAX(common.weight, 1), MAX(common.duration_or_speed, 1), 1};
}

/* Leaves each item's place as its index, and as its key a number that falls with its duration. */
static bool sort_items(const struct pool *pool, const struct vector *rows, uint64_t tick,
                       uint64_t *weights, struct keyed *sorted)
{
    size_t place = 0;
    for (const struct item *row = rows->data, *end = row + rows->length; row < end; row++) {
        uint64_t value = row->duration_or_speed / tick, weight = row->weight / pool->step;
        for (uint64_t copy = 0; copy < row->count; copy++, place++) {
            weights[place] = weight;
            sorted[place] = (struct keyed){pool->rules->by_speed ? value : ~value, place};
        }
    }
    return ms_sort(sorted, pool->count);
}

static bool price_level(struct pool *pool, struct rules *rules, uint32_t level, uint64_t value)
{
    struct run run;
    mpz_t view;
    if (!ms_make_run(rules, &(struct item){0, value, 1}, &run))
        return false;
    pool->cost[level] = run.cost;
    return mpz_sizeinbase(wide_view(view, &run.cost), 2) <= MOST_COST_BITS;
}

/* Makes pieces of the sorted items from `first` to `end`, which take equally long. */
static bool add_level(struct pool *pool, uint32_t level, const uint64_t *weights,
                      struct keyed *sorted, size_t first, size_t end)
{
    for (size_t i = first; i < end; i++)
        sorted[i].key = ~weights[sorted[i].index];
    if (!ms_sort(sorted + first, end - first))
        return false;
    for (size_t i = first; i < end; i++) {
        pool->pieces[i] = (struct piece){~sorted[i].key, level, (uint32_t)sorted[i].index};
        pool->batch[i] = (uint32_t)i;
        pool->time = wide_add(&pool->time, &pool->cost[level]);
    }
    return true;
}

static makespan_error add_levels(struct pool *pool, struct rules *rules, uint64_t tick,
                                 const uint64_t *weights, struct keyed *sorted)
{
    uint32_t level = 0;
    for (size_t first = 0, end = 0; first < pool->count; first = end, level++) {
        uint64_t key = sorted[first].key;
        while (end < pool->count && sorted[end].key == key)
            end++;
        if (!price_level(pool, rules, level, (rules->by_speed ? key : ~key) * tick))
            return MAKESPAN_ERROR_TOO_LARGE;
        if (!add_level(pool, level, weights, sorted, first, end))
            return MAKESPAN_ERROR_MEMORY;
    }
    pool->levels = level;
    return MAKESPAN_OK;
}

makespan_error ms_pool_init(struct pool *pool, struct rules *rules, const struct vector *rows,
                            uint32_t count)
{
    struct item common = common_divisors(rows);
    *pool = (struct pool){
        .rules = rules,
        .step = common.weight,
        .capacity = rules->capacity / common.weight,
        .count = count,
        .pieces = ms_new_array(count, sizeof *pool->pieces),
        .cost = malloc(count * sizeof *pool->cost),
        .batch = ms_new_array(count, sizeof *pool->batch),
    };
    uint64_t *weights = ms_new_array(count, sizeof *weights);
    struct keyed *sorted = ms_new_array(count, sizeof *sorted);
    makespan_error error = MAKESPAN_ERROR_MEMORY;
    if (pool->pieces && pool->cost && pool->batch && weights && sorted &&
        sort_items(pool, rows, common.duration_or_speed, weights, sorted))
        error = add_levels(pool, rules, common.duration_or_speed, weights, sorted);
    free(weights);
    free(sorted);
    return error;
}

void ms_pool_clear(struct pool *pool)
{
    free(pool->pieces);
    free(pool->cost);
    free(pool->rough);
    free(pool->batch);
}

uint64_t ms_rough_cost(const struct pool *pool, const struct wide *cost)
{
    mpz_t view, rough;
    mpz_init(rough);
    mpz_mul_2exp(rough, wide_view(view, cost), ROUGH_BITS);
    mpz_tdiv_q(rough, rough, wide_view(view, &pool->cost[0]));
    uint64_t result = mpz_get_ui(rough);
    mpz_clear(rough);
    return result;
}

bool ms_pool_roughen(struct pool *pool)
{
    pool->rough = calloc(pool->levels + 1, sizeof *pool->rough);
    for (uint32_t level = 0; pool->rough && level < pool->levels; level++)
        pool->rough[level] = (uint32_t)ms_rough_cost(pool, &pool->cost[level]);
    return pool->rough != NULL;
}
