/* Tries every grouping of a few items that could beat the best, and so proves the best.
 *
 * The slowest item left opens a batch, and any others ride along for free. So some best plan gives
 * that batch a set that no item can join, and in which no item could give way to a slower one that
 * is at least as heavy. Only such sets are tried. A set of items is a word, with a bit for each.
 */
#include "steps.h"
#include "tally.h"

enum { WORK_PER_ITEM = 8 };

struct trial {
    struct pool *pool;
    struct effort *effort;
    uint64_t until;
    uint32_t labels[MOST_EXHAUSTED];
};

/* The batch that is being filled. */
struct filling {
    uint64_t members, others; /* the others are all in no batch yet */
    struct load load;
    struct wide time; /* with this batch */
};

static uint32_t first_of(uint64_t set)
{
    return (uint32_t)__builtin_ctzll(set);
}

static uint64_t weight_of(const struct pool *pool, uint64_t set)
{
    return pool->pieces[first_of(set)].weight;
}

static bool can_be_bettered(const struct pool *pool, const struct filling *batch)
{
    for (uint64_t others = batch->others; others; others &= others - 1) {
        uint64_t weight = weight_of(pool, others);
        if (has_room(pool, batch->load, weight))
            return true;
        uint64_t faster = batch->members >> first_of(others) << first_of(others);
        for (; faster; faster &= faster - 1) {
            struct load without = batch->load;
            without.items--;
            without.weight -= weight_of(pool, faster);
            if (weight_of(pool, faster) <= weight && has_room(pool, without, weight))
                return true;
        }
    }
    return false;
}

static bool may_beat_best(const struct pool *pool, uint64_t left, struct wide time)
{
    struct tally tally = {0};
    for (; left; left &= left - 1)
        if (tally_add(&tally, pool, demand_of(pool, first_of(left))))
            time = wide_add(&time, cost_of(pool, first_of(left)));
    return wide_less(&time, &pool->time);
}

static bool open_batch(struct trial *trial, uint64_t left, struct wide time);

/* Tries the batch with each set of the candidates. These two return false if the work runs out. */
static bool fill(struct trial *trial, const struct filling *batch, uint64_t candidates)
{
    const struct pool *pool = trial->pool;
    uint64_t work = WORK_PER_ITEM * (uint64_t)(2 + __builtin_popcountll(batch->others));
    if (!ms_spend(trial->effort, work) || trial->effort->work > trial->until)
        return false;
    bool has_grown = false;
    for (uint64_t tried = UINT64_MAX; candidates; candidates &= candidates - 1) {
        uint64_t weight = weight_of(pool, candidates), piece = candidates & -candidates;
        if (weight == tried || !has_room(pool, batch->load, weight))
            continue;
        struct filling fuller = *batch;
        fuller.members |= piece;
        fuller.others ^= piece;
        add_to_load(&fuller.load, weight, 1);
        trial->labels[first_of(piece)] = first_of(batch->members);
        if (!fill(trial, &fuller, candidates ^ piece))
            return false;
        tried = weight;
        has_grown = true;
    }
    return has_grown || can_be_bettered(pool, batch) ||
           open_batch(trial, batch->others, batch->time);
}

static bool open_batch(struct trial *trial, uint64_t left, struct wide time)
{
    struct pool *pool = trial->pool;
    if (is_proved(pool) || !may_beat_best(pool, left, time))
        return true;
    if (!left) {
        adopt(pool, trial->labels, &time);
        return true;
    }
    uint32_t slowest = first_of(left);
    struct filling batch = {left & -left, left & (left - 1),
                            .time = wide_add(&time, cost_of(pool, slowest))};
    add_to_load(&batch.load, weight_of(pool, left), 1);
    trial->labels[slowest] = slowest;
    return fill(trial, &batch, batch.others);
}

void ms_exhaust(struct pool *pool, struct effort *effort, uint64_t work)
{
    struct trial trial = {pool, effort, .until = effort->work + work};
    if (open_batch(&trial, UINT64_MAX >> (MOST_EXHAUSTED - pool->count), (struct wide){0}))
        pool->bound = pool->time;
}
