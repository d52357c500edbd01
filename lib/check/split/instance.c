#include "instance.h"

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

static void find_groups(struct instance *instance, struct keyed *members)
{
    const makespan_problem *problem = instance->check->problem;
    const struct vector *groups = &split_state(problem)->groups;
    for (size_t task = 0; task < problem->rows.length; task++)
        instance->first_in_group[task] = task;
    if (groups->length > 0)
        memcpy(members, groups->data, groups->length * sizeof *members);
    qsort(members, groups->length, sizeof *members, by_group_and_task);
    for (size_t i = 0, first = 0; i < groups->length; i++) {
        first = members[i].key == members[first].key ? first : i;
        instance->first_in_group[members[i].index] = members[first].index;
    }
}

/* In a kept order, a task joins the item of its group's first task, and so do all between. */
static void find_items(struct instance *instance, size_t *item_of)
{
    const makespan_problem *problem = instance->check->problem;
    const uint64_t *duration = problem->rows.data;
    struct item *items = instance->items;
    for (size_t task = 0; task < problem->rows.length; task++) {
        size_t first = instance->first_in_group[task];
        if (first == task) {
            item_of[task] = instance->item_count;
            items[instance->item_count++] = (struct item){0, task};
        }
        while (instance->keeps_order && items[instance->item_count - 1].first_task > first) {
            instance->item_count--;
            items[instance->item_count - 1].load += items[instance->item_count].load;
        }
        items[instance->keeps_order ? instance->item_count - 1 : item_of[first]].load +=
            duration[task];
    }
    for (size_t item = 0; item < instance->item_count; item++) {
        instance->falling[item] = items[item].load;
        instance->total += items[item].load;
        instance->divisor = ms_common_divisor(items[item].load, instance->divisor);
    }
    instance->divisor = MAX(instance->divisor, 1);
    qsort(instance->falling, instance->item_count, sizeof *instance->falling, by_falling_load);
}

bool ms_split_instance_open(struct instance *instance, struct check *check)
{
    const makespan_problem *problem = check->problem;
    const struct split_state *state = split_state(problem);
    size_t tasks = problem->rows.length;
    *instance = (struct instance){
        .check = check,
        .keeps_order = problem->option[MAKESPAN_OPT_KEEP_ORDER],
        .rows = state->has_machines ? state->machines.data : &instance->equal,
        .row_count = state->has_machines ? state->machines.length : 1,
        .equal = {.startup = problem->option[MAKESPAN_OPT_STARTUP], .count = MAKESPAN_MAX},
        .last_number = calloc(state->machines.length + 1, sizeof *instance->last_number),
        .first_in_group = calloc(tasks + 1, sizeof *instance->first_in_group),
        .items = calloc(tasks + 1, sizeof *instance->items),
        .falling = calloc(tasks + 1, sizeof *instance->falling),
    };
    struct keyed *members = calloc(state->groups.length + 1, sizeof *members);
    size_t *item_of = calloc(tasks + 1, sizeof *item_of);
    bool made = instance->last_number && instance->first_in_group && instance->items &&
                instance->falling && members && item_of;
    if (made) {
        for (size_t row = 0, machines = 0; row < instance->row_count; row++)
            instance->last_number[row] = machines += instance->rows[row].count;
        find_groups(instance, members);
        find_items(instance, item_of);
    }
    free(members);
    free(item_of);
    return made;
}

void ms_split_instance_close(struct instance *instance)
{
    free(instance->last_number);
    free(instance->first_in_group);
    free(instance->items);
    free(instance->falling);
}

static uint64_t speed_of(const struct instance *instance, size_t row)
{
    uint64_t speed = instance->rows[row].speed;
    return speed > 0 ? speed : instance->check->problem->option[MAKESPAN_OPT_SPEED_SCALE];
}

void ms_split_finish(const struct instance *instance, size_t row, uint64_t load, mpq_t finish)
{
    const uint64_t *option = instance->check->problem->option;
    uint64_t speed = speed_of(instance, row);
    ms_set_uint128(mpq_numref(finish), (uint128)instance->rows[row].startup * speed +
                                           (uint128)load * option[MAKESPAN_OPT_SPEED_SCALE]);
    ms_set_uint128(mpq_denref(finish), (uint128)speed * option[MAKESPAN_OPT_TIME_SCALE]);
    mpq_canonicalize(finish);
}

void ms_split_soonest(const struct instance *instance, uint64_t load, mpq_t soonest)
{
    mpq_t finish;
    mpq_init(finish);
    for (size_t row = 0, seen = 0; row < instance->row_count; row++) {
        ms_split_finish(instance, row, load, finish);
        if (instance->rows[row].count > 0 && (seen++ == 0 || mpq_cmp(finish, soonest) < 0))
            mpq_set(soonest, finish);
    }
    mpq_clear(finish);
}

bool ms_split_capacity(const struct instance *instance, size_t row, const mpq_t time,
                       uint64_t *capacity)
{
    const uint64_t *option = instance->check->problem->option;
    mpz_t load;
    mpz_init(load);
    mpz_mul_ui(load, mpq_numref(time), option[MAKESPAN_OPT_TIME_SCALE]);
    mpz_submul_ui(load, mpq_denref(time), instance->rows[row].startup);
    bool has_started = mpz_sgn(load) >= 0;
    mpz_mul_ui(load, load, speed_of(instance, row));
    mpz_fdiv_q(load, load, mpq_denref(time));
    mpz_fdiv_q_ui(load, load, option[MAKESPAN_OPT_SPEED_SCALE]);
    *capacity = mpz_cmp_ui(load, instance->total) < 0 ? mpz_get_ui(load) : instance->total;
    *capacity -= *capacity % instance->divisor;
    mpz_clear(load);
    return has_started;
}
