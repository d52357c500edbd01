#include "workshop.h"

#include <stdlib.h>
#include <string.h>

static int by_group_and_task(const void *a, const void *b)
{
    const struct keyed *first = a, *second = b;
    if (first->key != second->key)
        return first->key < second->key ? -1 : 1;
    return (first->index > second->index) - (first->index < second->index);
}

static int by_falling_load(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first < second) - (first > second);
}

static void find_groups(struct workshop *shop, struct keyed *members)
{
    const makespan_problem *problem = shop->check->problem;
    const struct vector *groups = &split_state(problem)->groups;
    for (size_t task = 0; task < problem->rows.length; task++)
        shop->first_in_group[task] = task;
    if (groups->length > 0)
        memcpy(members, groups->data, groups->length * sizeof *members);
    qsort(members, groups->length, sizeof *members, by_group_and_task);
    for (size_t i = 0, first = 0; i < groups->length; i++) {
        first = members[i].key == members[first].key ? first : i;
        shop->first_in_group[members[i].index] = members[first].index;
    }
}

/* In a kept order, a task joins the lot of its group's first task, and so do all between. */
static void find_lots(struct workshop *shop, size_t *lot_of)
{
    const makespan_problem *problem = shop->check->problem;
    const uint64_t *duration = problem->rows.data;
    struct lot *lots = shop->lots;
    for (size_t task = 0; task < problem->rows.length; task++) {
        size_t first = shop->first_in_group[task];
        if (first == task) {
            lot_of[task] = shop->lot_count;
            lots[shop->lot_count++] = (struct lot){0, task};
        }
        while (shop->keeps_order && lots[shop->lot_count - 1].first_task > first) {
            shop->lot_count--;
            lots[shop->lot_count - 1].load += lots[shop->lot_count].load;
        }
        lots[shop->keeps_order ? shop->lot_count - 1 : lot_of[first]].load += duration[task];
    }
    for (size_t lot = 0; lot < shop->lot_count; lot++) {
        shop->falling[lot] = lots[lot].load;
        shop->total += lots[lot].load;
        shop->divisor = ms_common_divisor(lots[lot].load, shop->divisor);
    }
    shop->divisor = MAX(shop->divisor, 1);
    qsort(shop->falling, shop->lot_count, sizeof *shop->falling, by_falling_load);
}

bool ms_workshop_open(struct workshop *shop, struct check *check)
{
    const makespan_problem *problem = check->problem;
    const struct split_state *state = split_state(problem);
    size_t tasks = problem->rows.length;
    *shop = (struct workshop){
        .check = check,
        .keeps_order = problem->option[MAKESPAN_OPT_KEEP_ORDER],
        .rows = state->has_machines ? state->machines.data : &shop->equal,
        .row_count = state->has_machines ? state->machines.length : 1,
        .equal = {.startup = problem->option[MAKESPAN_OPT_STARTUP], .count = MAKESPAN_MAX},
        .last_number = calloc(state->machines.length + 1, sizeof *shop->last_number),
        .first_in_group = calloc(tasks + 1, sizeof *shop->first_in_group),
        .lots = calloc(tasks + 1, sizeof *shop->lots),
        .falling = calloc(tasks + 1, sizeof *shop->falling),
    };
    struct keyed *members = calloc(state->groups.length + 1, sizeof *members);
    size_t *lot_of = calloc(tasks + 1, sizeof *lot_of);
    bool made = shop->last_number && shop->first_in_group && shop->lots && shop->falling &&
                members && lot_of;
    if (made) {
        for (size_t row = 0, machines = 0; row < shop->row_count; row++)
            shop->last_number[row] = machines += shop->rows[row].count;
        find_groups(shop, members);
        find_lots(shop, lot_of);
    }
    free(members);
    free(lot_of);
    return made;
}

void ms_workshop_close(struct workshop *shop)
{
    free(shop->last_number);
    free(shop->first_in_group);
    free(shop->lots);
    free(shop->falling);
}

static uint64_t speed_of(const struct workshop *shop, size_t row)
{
    uint64_t speed = shop->rows[row].speed;
    return speed > 0 ? speed : shop->check->problem->option[MAKESPAN_OPT_SPEED_SCALE];
}

void ms_workshop_finish(const struct workshop *shop, size_t row, uint64_t load, mpq_t finish)
{
    const uint64_t *option = shop->check->problem->option;
    uint64_t speed = speed_of(shop, row);
    ms_set_uint128(mpq_numref(finish), (uint128)shop->rows[row].startup * speed +
                                           (uint128)load * option[MAKESPAN_OPT_SPEED_SCALE]);
    ms_set_uint128(mpq_denref(finish), (uint128)speed * option[MAKESPAN_OPT_TIME_SCALE]);
    mpq_canonicalize(finish);
}

void ms_workshop_soonest(const struct workshop *shop, uint64_t load, mpq_t soonest)
{
    mpq_t finish;
    mpq_init(finish);
    for (size_t row = 0, seen = 0; row < shop->row_count; row++) {
        ms_workshop_finish(shop, row, load, finish);
        if (shop->rows[row].count > 0 && (seen++ == 0 || mpq_cmp(finish, soonest) < 0))
            mpq_set(soonest, finish);
    }
    mpq_clear(finish);
}

bool ms_workshop_capacity(const struct workshop *shop, size_t row, const mpq_t time,
                          uint64_t *capacity)
{
    const uint64_t *option = shop->check->problem->option;
    mpz_t load;
    mpz_init(load);
    mpz_mul_ui(load, mpq_numref(time), option[MAKESPAN_OPT_TIME_SCALE]);
    mpz_submul_ui(load, mpq_denref(time), shop->rows[row].startup);
    bool has_started = mpz_sgn(load) >= 0;
    mpz_mul_ui(load, load, speed_of(shop, row));
    mpz_fdiv_q(load, load, mpq_denref(time));
    mpz_fdiv_q_ui(load, load, option[MAKESPAN_OPT_SPEED_SCALE]);
    *capacity = mpz_cmp_ui(load, shop->total) < 0 ? mpz_get_ui(load) : shop->total;
    *capacity -= *capacity % shop->divisor;
    mpz_clear(load);
    return has_started;
}
