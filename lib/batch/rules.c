/* Durations are whole ticks, and are their own costs. By speed, the unit of cost is
 * 1 / (lcm(1..100) * 10^9) of a second or finer, so length / speed is whole for every whole speed
 * up to 100. Other costs are rounded up, by under 2e-50 s each: an exact tie then still rounds up.
 *
 * If q equal items fill a batch, some best plan covers all but 2q to 3q items of a long run with
 * full batches. Those are taken out before the search, and put back at a cut inside the run.
 */
#include "rules.h"

#include <string.h>

#include "plan.h"

enum { EXACT_SPEEDS = 100 };

void ms_rules_init(struct rules *rules, const makespan_problem *problem)
{
    memset(rules, 0, sizeof *rules);
    rules->capacity = problem->option[MAKESPAN_OPT_CAPACITY];
    rules->max_items = problem->option[MAKESPAN_OPT_MAX_ITEMS];
    rules->padded = problem->option[MAKESPAN_OPT_PADDED];
    rules->by_speed = problem->given[MAKESPAN_OPT_LENGTH];
    rules->packs = problem->option[MAKESPAN_OPT_PACK];
    rules->exact = true;
    mpq_init(rules->unit);
    mpz_init(rules->length);
    mpz_init_set_ui(rules->setup, problem->option[MAKESPAN_OPT_SETUP]);
    mpq_set_ui(rules->unit, 1, rules->packs ? 1 : problem->option[MAKESPAN_OPT_TIME_SCALE]);
    if (!rules->by_speed)
        return;

    mpz_ptr in_second = mpq_denref(rules->unit);
    mpz_set_ui(in_second, 1);
    for (unsigned speed = 2; speed <= EXACT_SPEEDS; speed++)
        mpz_lcm_ui(in_second, in_second, speed);
    mpz_mul_ui(in_second, in_second, BILLION);

    mpq_t seconds;
    mpq_init(seconds);
    ms_option_seconds(seconds, problem, MAKESPAN_OPT_SETUP);
    mpz_lcm(in_second, in_second, mpq_denref(seconds));
    mpq_div(seconds, seconds, rules->unit);
    mpz_set(rules->setup, mpq_numref(seconds));
    ms_option_fraction(seconds, problem, MAKESPAN_OPT_LENGTH);
    mpq_div(seconds, seconds, rules->unit);
    mpz_mul_ui(rules->length, mpq_numref(seconds), problem->option[MAKESPAN_OPT_SPEED_SCALE]);
    mpq_clear(seconds);
}

void ms_rules_clear(struct rules *rules)
{
    mpq_clear(rules->unit);
    mpz_clears(rules->length, rules->setup, NULL);
}

static bool cache_speed(struct rules *rules, uint64_t speed, size_t place)
{
    mpz_t cost;
    mpz_init(cost);
    if (mpz_cdiv_q_ui(cost, rules->length, speed) != 0)
        rules->exact = false;
    mpz_add(cost, cost, rules->setup);
    bool safe = mpz_sizeinbase(cost, 2) <= WIDE_SAFE_BITS;
    if (safe) {
        rules->cache[place].speed = speed;
        ms_store(rules->cache[place].cost.limb, WIDE_LIMBS, cost);
    }
    mpz_clear(cost);
    return safe;
}

bool ms_make_run(struct rules *rules, const struct item *item, struct run *run)
{
    uint64_t value = rules->packs ? 1 : item->duration_or_speed;
    if (rules->by_speed) {
        size_t place = value % CACHED_SPEEDS;
        if (rules->cache[place].speed != value && !cache_speed(rules, value, place))
            return false;
        run->cost = rules->cache[place].cost;
        run->slowness = ~value;
    } else {
        run->cost = (struct wide){{value + mpz_get_ui(rules->setup)}};
        run->slowness = value;
    }
    run->weight = item->weight;
    run->count = item->count;
    run->skipped = 0;
    if (item->count > 2) {
        uint64_t full = MAX(room_for(rules, (struct load){0}, item->weight, item->count), 1);
        run->skipped = MAX(item->count / full, 2) - 2;
        run->count -= run->skipped * full;
    }
    return true;
}
