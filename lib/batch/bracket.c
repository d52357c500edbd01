/* The recurrence of window.c in 64 bits, with each cost 1 / speed rounded down to a multiple of
 * 2^-50. Every plan's cost is then too low by less than that for each batch, so the true least
 * time lies between this one and this one plus items / 2^50. It is also a whole number of
 * 1 / lcm(speeds), so with few speeds the bounds meet. sweep.h has the recurrence itself.
 */
#include "bracket.h"

#include <stdlib.h>
#include <string.h>

#include "chunk.h"

typedef void sweep_function(struct chunk *chunk);

struct bracket {
    struct chunk chunk; /* its weights count from the last item of the history */
    uint128 base;       /* what has been taken off its times */
    sweep_function *sweep;
    int64_t cost_at_speed[BRACKET_MOST + 1]; /* 0 until an item has that speed */
};

static sweep_function *choose_sweep(void)
{
    const char *limit = getenv("MAKESPAN_CPU");
    if (limit && strcmp(limit, "portable") == 0)
        return ms_sweep_portable;
#if defined __x86_64__
    if (__builtin_cpu_supports("avx512f") && !(limit && strcmp(limit, "avx2") == 0))
        return ms_sweep_avx512;
    return __builtin_cpu_supports("avx2") ? ms_sweep_avx2 : ms_sweep_portable;
#elif defined __aarch64__
    return ms_sweep_neon;
#else
    return ms_sweep_portable;
#endif
}

bool ms_bracket_suits(const makespan_problem *problem)
{
    const uint64_t *option = problem->option;
    return problem->given[MAKESPAN_OPT_LENGTH] && option[MAKESPAN_OPT_CAPACITY] <= BRACKET_MOST &&
           option[MAKESPAN_OPT_SPEED_SCALE] == 1 && !problem->given[MAKESPAN_OPT_MAX_ITEMS] &&
           !option[MAKESPAN_OPT_SETUP] && !option[MAKESPAN_OPT_PADDED] &&
           !option[MAKESPAN_OPT_GREEDY];
}

struct bracket *ms_bracket_new(const makespan_problem *problem)
{
    struct bracket *bracket = calloc(1, sizeof *bracket);
    if (!bracket)
        return NULL;
    bracket->sweep = choose_sweep();
    struct chunk *chunk = &bracket->chunk;
    chunk->capacity = (int64_t)problem->option[MAKESPAN_OPT_CAPACITY];
    chunk->start = CHUNK_HISTORY - (size_t)chunk->capacity - 2 * (size_t)MOST_LANES;
    /* No batch reaches back past the start of the queue, or of the list of useful cuts. */
    for (size_t cut = 0; cut + 1 < CHUNK_HISTORY; cut++)
        chunk->all.weight[cut] = chunk->useful.weight[cut] = -NEVER;
    return bracket;
}

/* A value that is out of range borrows in one of the two subtractions, and so sets a high bit. */
static bool all_in_range(size_t items, const uint64_t *values, uint64_t most)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < items; i++)
        bits |= (values[i] - 1) | (most - values[i]);
    return bits <= BRACKET_MOST;
}

static void fill_chunk(struct bracket *restrict bracket, size_t items, const uint64_t *weight,
                       const uint64_t *speed)
{
    struct cuts *cuts = &bracket->chunk.all;
    size_t end = bracket->chunk.end = CHUNK_HISTORY + items;
    int64_t total = 0;
#pragma GCC unroll 4
    for (size_t i = 0; i < items; i++) {
        int64_t *cost = &bracket->cost_at_speed[speed[i]];
        if (__builtin_expect(*cost == 0, false))
            *cost = (INT64_C(1) << BRACKET_BITS) / (int64_t)speed[i];
        cuts->cost[CHUNK_HISTORY + i] = *cost;
        cuts->weight[CHUNK_HISTORY + i] = total += (int64_t)weight[i];
    }
    /* The lanes past the end get items that weigh nothing, so that their times stay small. */
    for (size_t item = end; item < end + MOST_LANES; item++)
        cuts->weight[item] = total;
}

/* Makes the last items the history of the next chunk. */
static void keep_history(struct bracket *bracket)
{
    struct cuts *cuts = &bracket->chunk.all;
    size_t start = bracket->chunk.start, items = bracket->chunk.end - CHUNK_HISTORY;
    int64_t total = cuts->weight[bracket->chunk.end - 1], least = cuts->best[start + items];
    for (size_t cut = start; cut < CHUNK_HISTORY; cut++) {
        cuts->cost[cut] = cuts->cost[cut + items];
        cuts->weight[cut] = cuts->weight[cut + items] - total;
        cuts->best[cut] = cuts->best[cut + items] - least;
    }
    bracket->base += (uint64_t)least;
}

bool ms_bracket_add(struct bracket *bracket, size_t rows, const uint64_t *weight,
                    const uint64_t *speed)
{
    if (!all_in_range(rows, weight, (uint64_t)bracket->chunk.capacity) ||
        !all_in_range(rows, speed, BRACKET_MOST))
        return false;
    for (size_t first = 0; first < rows; first += CHUNK_ITEMS) {
        fill_chunk(bracket, MIN(rows - first, CHUNK_ITEMS), weight + first, speed + first);
        bracket->sweep(&bracket->chunk);
        keep_history(bracket);
    }
    return true;
}

void ms_bracket_report(const struct bracket *bracket, const makespan_problem *problem,
                       makespan_plan *plan)
{
    uint128 least = bracket->base + (uint64_t)bracket->chunk.all.best[CHUNK_HISTORY - 1];
    mpq_t unit;
    mpz_t time, parts;
    mpq_init(unit);
    mpz_init(time);
    mpz_init_set_ui(parts, 1);
    for (unsigned speed = 1; speed <= BRACKET_MOST; speed++)
        mpz_lcm_ui(parts, parts, bracket->cost_at_speed[speed] > 0 ? speed : 1);
    ms_option_fraction(unit, problem, MAKESPAN_OPT_LENGTH);
    mpz_mul(mpq_denref(unit), mpq_denref(unit), parts);
    mpq_canonicalize(unit);

    ms_set_uint128(time, least);
    mpz_mul(time, time, parts);
    mpz_cdiv_q_2exp(time, time, BRACKET_BITS);
    ms_plan_set(plan, MAKESPAN_PLAN_LOWER_BOUND, time, unit);
    ms_set_uint128(time, least + problem->population);
    mpz_mul(time, time, parts);
    mpz_fdiv_q_2exp(time, time, BRACKET_BITS);
    ms_plan_set(plan, MAKESPAN_PLAN_MAKESPAN, time, unit);
    ms_plan_rate(plan);
    mpz_clears(time, parts, NULL);
    mpq_clear(unit);
}
