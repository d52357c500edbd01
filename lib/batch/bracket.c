/* The recurrence of window.c in 64 bits, with each cost 1 / speed rounded down to a multiple of
 * 2^-50. Every plan's cost is then too low by less than that for each batch, so the true least
 * time lies between this one and this one plus items / 2^50. It is also a whole number of
 * 1 / lcm(speeds), so with few speeds the bounds meet. The vector code is in x86/. Without it, the
 * exact search gives the bounds.
 */
#include "bracket.h"

#include <stdlib.h>
#include <string.h>

typedef void sweep_function(struct bracket *bracket, size_t end);

static sweep_function *choose_sweep(void)
{
#ifdef __x86_64__
    const char *limit = getenv("MAKESPAN_CPU");
    if (limit && strcmp(limit, "portable") == 0)
        return NULL;
    if (__builtin_cpu_supports("avx512f") && !(limit && strcmp(limit, "avx2") == 0))
        return ms_sweep_avx512;
    if (__builtin_cpu_supports("avx2"))
        return ms_sweep_avx2;
#endif
    return NULL;
}

bool ms_bracket_suits(const makespan_problem *problem)
{
    const uint64_t *option = problem->option;
    return problem->given[MAKESPAN_OPT_LENGTH] && option[MAKESPAN_OPT_CAPACITY] <= BRACKET_MOST &&
           option[MAKESPAN_OPT_SPEED_SCALE] == 1 && !problem->given[MAKESPAN_OPT_MAX_ITEMS] &&
           !option[MAKESPAN_OPT_SETUP] && !option[MAKESPAN_OPT_PADDED] &&
           !option[MAKESPAN_OPT_GREEDY] && choose_sweep();
}

struct bracket *ms_bracket_new(const makespan_problem *problem)
{
    struct bracket *bracket = calloc(1, sizeof *bracket);
    if (!bracket)
        return NULL;
    bracket->sweep = choose_sweep();
    bracket->capacity = (int64_t)problem->option[MAKESPAN_OPT_CAPACITY];
    for (int64_t speed = 1; speed <= BRACKET_MOST; speed++)
        bracket->cost_at_speed[speed] = (INT64_C(1) << BRACKET_BITS) / speed;
    for (size_t item = 0; item + 1 < BRACKET_HISTORY; item++)
        bracket->weight[item] = -BRACKET_NEVER;
    return bracket;
}

static bool add_chunk(struct bracket *bracket, size_t items, const uint64_t *weight,
                      const uint64_t *speed)
{
    const uint64_t capacity = (uint64_t)bracket->capacity;
    size_t end = BRACKET_HISTORY + items;
    int64_t total = 0;
    for (size_t i = 0; i < items; i++) {
        if (weight[i] - 1 >= capacity || speed[i] - 1 >= BRACKET_MOST)
            return false;
        total += (int64_t)weight[i];
        bracket->has_speed[speed[i]] = true;
        bracket->weight[BRACKET_HISTORY + i] = total;
        bracket->cost[BRACKET_HISTORY + i] = bracket->cost_at_speed[speed[i]];
    }
    /* The lanes past the end get items that weigh nothing, so that their times stay small. */
    for (size_t item = end; item < end + MOST_LANES; item++)
        bracket->weight[item] = total;
    bracket->sweep(bracket, end);

    int64_t least = bracket->best[end - 1];
    for (size_t item = BRACKET_HISTORY - capacity - 2 * (size_t)MOST_LANES; item < BRACKET_HISTORY;
         item++) {
        bracket->cost[item] = bracket->cost[item + items];
        bracket->weight[item] = bracket->weight[item + items] - total;
        bracket->best[item] = bracket->best[item + items] - least;
    }
    bracket->base += (uint64_t)least;
    return true;
}

bool ms_bracket_add(struct bracket *bracket, size_t rows, const uint64_t *weight,
                    const uint64_t *speed)
{
    for (size_t first = 0; first < rows; first += BRACKET_CHUNK)
        if (!add_chunk(bracket, MIN(rows - first, BRACKET_CHUNK), weight + first, speed + first))
            return false;
    return true;
}

void ms_bracket_report(const struct bracket *bracket, const makespan_problem *problem,
                       makespan_plan *plan)
{
    mpq_t unit;
    mpz_t time, parts;
    mpq_init(unit);
    mpz_init(time);
    mpz_init_set_ui(parts, 1);
    for (unsigned speed = 1; speed <= BRACKET_MOST; speed++)
        mpz_lcm_ui(parts, parts, bracket->has_speed[speed] ? speed : 1);
    ms_option_fraction(unit, problem, MAKESPAN_OPT_LENGTH);
    mpz_mul(mpq_denref(unit), mpq_denref(unit), parts);
    mpq_canonicalize(unit);

    ms_set_uint128(time, bracket->base);
    mpz_mul(time, time, parts);
    mpz_cdiv_q_2exp(time, time, BRACKET_BITS);
    ms_plan_set(plan, MAKESPAN_PLAN_LOWER_BOUND, time, unit);
    ms_set_uint128(time, bracket->base + problem->population);
    mpz_mul(time, time, parts);
    mpz_fdiv_q_2exp(time, time, BRACKET_BITS);
    ms_plan_set(plan, MAKESPAN_PLAN_MAKESPAN, time, unit);
    ms_plan_rate(plan);
    mpz_clears(time, parts, NULL);
    mpq_clear(unit);
}
