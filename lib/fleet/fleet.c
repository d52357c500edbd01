/* fleet: which machines finish equal tasks soonest.
 *
 * By time T a machine can finish max(0, floor((T - startup) / task_time)) tasks: its yield.
 * The best K machines for T are the K with the largest yields. Their sum never falls as T
 * grows, so the makespan is the first T at which it reaches the tasks; search.c finds that.
 * Taking machines by falling yield until the tasks are covered then uses the fewest.
 *
 * Those machines may yield more than the tasks. One tick earlier they yield too few, so the
 * surplus is smaller than the number that end a task exactly at T, and some of those each give
 * up one task.
 *
 * A deadline is the same question turned round: the yields at the deadline give the fewest
 * machines or the most tasks, and the search then gives the least makespan for those.
 */
#include "fleet.h"

#include <inttypes.h>
#include <stdlib.h>

/* Some of one row's machines, with the same tasks each. */
struct share {
    size_t row;
    uint64_t count, tasks;
};

/* Deals out a choice's tasks, row by row. */
struct dealer {
    const struct machine *machines;
    uint128 time;
    struct choice choice; /* what is left of it */
    uint64_t surplus;
    size_t next_row;
    struct share eased; /* the part of the last row that gave up a task, until it is dealt */
};

makespan_error makespan_add_machines(makespan_problem *problem, size_t rows,
                                     const uint64_t *startup, const uint64_t *task_time,
                                     const uint64_t *count, const uint64_t *price)
{
    uint64_t population = 0;
    makespan_error error =
        ms_begin_rows(problem, MAKESPAN_FLEET, (startup && task_time) || rows == 0);
    if (error || (error = ms_count_rows(problem, rows, count, &population)))
        return error;
    if (!ms_reserve(&problem->rows, rows, sizeof(struct machine)))
        return ms_out_of_memory(problem);
    struct machine *added = (struct machine *)problem->rows.data + problem->rows.length;
    for (size_t i = 0; i < rows; i++) {
        if (task_time[i] == 0)
            return ms_fail(problem, MAKESPAN_ERROR_INVALID, "row %" PRIu64 " has a task time of 0",
                           problem->rows_added + i + 1);
        if ((startup[i] | task_time[i]) > MAKESPAN_MAX)
            return ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE,
                           "row %" PRIu64 " has a time above %" PRIu64, problem->rows_added + i + 1,
                           MAKESPAN_MAX);
        added[i] =
            (struct machine){startup[i], task_time[i], count ? count[i] : 1, price ? price[i] : 0};
    }
    problem->rows_added = problem->rows.length += rows;
    problem->population = population;
    if (price)
        fleet_state(problem)->priced = true;
    return MAKESPAN_OK;
}

static uint128 finish_of(const struct machine *machine, uint64_t tasks)
{
    return machine->startup + (uint128)machine->task_time * tasks;
}

static bool deal(struct dealer *dealer, struct share *share)
{
    struct choice *left = &dealer->choice;
    *share = dealer->eased;
    dealer->eased.count = 0;
    while (share->count == 0 && left->machines > 0) {
        size_t row = dealer->next_row++;
        const struct machine *machine = &dealer->machines[row];
        uint64_t rest, yield = yield_of(machine, dealer->time, &rest);
        uint64_t taken = yield > left->bar    ? machine->count
                         : yield == left->bar ? MIN(machine->count, left->at_bar)
                                              : 0;
        left->at_bar -= yield == left->bar ? taken : 0;
        left->machines -= taken;
        uint64_t eased = rest == 0 ? MIN(dealer->surplus, taken) : 0;
        dealer->surplus -= eased;
        if (eased == taken) {
            *share = (struct share){row, eased, yield - 1};
        } else {
            *share = (struct share){row, taken - eased, yield};
            dealer->eased = (struct share){row, eased, yield - 1};
        }
    }
    return share->count > 0;
}

/* Returns the number of entries. */
static size_t sum_time_and_cost(const makespan_problem *problem, struct dealer dealer,
                                const mpq_t tick, makespan_plan *plan)
{
    size_t entries = 0;
    mpz_t time, machine_time, cost;
    mpz_inits(time, machine_time, cost, NULL);
    for (struct share share; deal(&dealer, &share); entries++) {
        const struct machine *machine = &dealer.machines[share.row];
        ms_set_uint128(time, finish_of(machine, share.tasks));
        mpz_mul_ui(time, time, share.count);
        mpz_add(machine_time, machine_time, time);
        mpz_addmul_ui(cost, time, machine->price);
    }
    ms_plan_set(plan, MAKESPAN_PLAN_MACHINE_TIME, machine_time, tick);
    if (fleet_state(problem)->priced) {
        mpq_t unit;
        mpq_init(unit);
        mpq_set_ui(unit, 1, problem->option[MAKESPAN_OPT_PRICE_SCALE]);
        mpq_mul(unit, unit, tick);
        ms_plan_set(plan, MAKESPAN_PLAN_COST, cost, unit);
        mpq_clear(unit);
    }
    mpz_clears(time, machine_time, cost, NULL);
    return entries;
}

static bool add_entries(struct dealer dealer, size_t entries, const mpq_t tick, makespan_plan *plan)
{
    size_t width = dealer.time > UINT64_MAX ? 2 : 1;
    plan->entries = entries;
    mp_limb_t *row = ms_plan_add_column(plan, MAKESPAN_ENTRY_ROW, 1, NULL);
    mp_limb_t *count = ms_plan_add_column(plan, MAKESPAN_ENTRY_COUNT, 1, NULL);
    mp_limb_t *tasks = ms_plan_add_column(plan, MAKESPAN_ENTRY_TASKS, 1, NULL);
    mp_limb_t *start = ms_plan_add_column(plan, MAKESPAN_ENTRY_START, 1, tick);
    mp_limb_t *finish = ms_plan_add_column(plan, MAKESPAN_ENTRY_FINISH, width, tick);
    if (!row || !count || !tasks || !start || !finish)
        return false;
    for (struct share share; deal(&dealer, &share);) {
        uint128 time = finish_of(&dealer.machines[share.row], share.tasks);
        *row++ = share.row + 1;
        *count++ = share.count;
        *tasks++ = share.tasks;
        *start++ = dealer.machines[share.row].startup;
        for (size_t limb = 0; limb < width; limb++, time >>= 64)
            *finish++ = (uint64_t)time;
    }
    return true;
}

static bool describe(const makespan_problem *problem, uint128 time, uint64_t tasks,
                     makespan_plan *plan)
{
    struct choice choice = ms_fleet_choose(problem, time, tasks, MAKESPAN_MAX);
    struct dealer dealer = {.machines = problem->rows.data,
                            .time = time,
                            .choice = choice,
                            .surplus = (uint64_t)(choice.tasks - tasks)};
    mpq_t tick;
    mpq_init(tick);
    mpq_set_ui(tick, 1, problem->option[MAKESPAN_OPT_TIME_SCALE]);
    ms_plan_set_count(plan, MAKESPAN_PLAN_MACHINES_USED, choice.machines);
    size_t entries = sum_time_and_cost(problem, dealer, tick, plan);
    bool made = problem->detail != MAKESPAN_DETAIL_PLAN || add_entries(dealer, entries, tick, plan);
    mpq_clear(tick);
    return made;
}

static makespan_error solve(makespan_problem *problem, makespan_plan *plan)
{
    uint64_t tasks = problem->option[MAKESPAN_OPT_TASKS];
    uint64_t most = problem->option[MAKESPAN_OPT_MAX_MACHINES];
    if (problem->population == 0 && tasks > 0) {
        ms_plan_refuse(plan, MAKESPAN_INFEASIBLE, "there are no machines");
        return MAKESPAN_OK;
    }
    bool late = false;
    if (problem->given[MAKESPAN_OPT_DEADLINE]) {
        struct choice choice =
            ms_fleet_choose(problem, problem->option[MAKESPAN_OPT_DEADLINE],
                            problem->given[MAKESPAN_OPT_TASKS] ? tasks : ALL_TASKS, most);
        if (problem->given[MAKESPAN_OPT_TASKS]) {
            late = choice.tasks < tasks;
            most = late ? most : choice.machines;
        } else if (choice.tasks > MAKESPAN_MAX) {
            return ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE,
                           "more than %" PRIu64 " tasks finish by the deadline", MAKESPAN_MAX);
        } else {
            tasks = (uint64_t)choice.tasks;
        }
    }

    uint128 time = 0;
    if (tasks > 0 && !ms_fleet_search(problem, tasks, most, &time))
        return ms_out_of_memory(problem);
    mpq_ptr bound = ms_plan_total(plan, MAKESPAN_PLAN_LOWER_BOUND);
    ms_set_uint128(mpq_numref(bound), time);
    mpz_set_ui(mpq_denref(bound), problem->option[MAKESPAN_OPT_TIME_SCALE]);
    mpq_canonicalize(bound);
    ms_plan_set_count(plan, MAKESPAN_PLAN_EXACT, 1);
    if (late) {
        ms_plan_refuse(plan, MAKESPAN_INFEASIBLE, "%lu tasks cannot finish by the deadline", tasks);
        return MAKESPAN_OK;
    }
    mpq_set(ms_plan_total(plan, MAKESPAN_PLAN_MAKESPAN), bound);
    ms_plan_set_count(plan, MAKESPAN_PLAN_TASKS, tasks);
    if (problem->detail < MAKESPAN_DETAIL_MAKESPAN && !describe(problem, time, tasks, plan))
        return ms_out_of_memory(problem);
    return MAKESPAN_OK;
}

static void clear(makespan_problem *problem)
{
    fleet_state(problem)->priced = false;
}

static void end(makespan_problem *problem)
{
    free(fleet_state(problem)->scratch.data);
}

static makespan_error check_options(makespan_problem *problem)
{
    if (!problem->given[MAKESPAN_OPT_TASKS] && !problem->given[MAKESPAN_OPT_DEADLINE])
        return ms_fail(problem, MAKESPAN_ERROR_INVALID, "neither tasks nor deadline is set");
    return MAKESPAN_OK;
}

static const struct option_rule option_rules[] = {
    {"tasks", MAKESPAN_OPT_TASKS, .most = MAKESPAN_MAX},
    {"max machines", MAKESPAN_OPT_MAX_MACHINES, .least = 1, .most = MAKESPAN_MAX,
     .initial = MAKESPAN_MAX},
    {"deadline", MAKESPAN_OPT_DEADLINE, .most = MAKESPAN_MAX},
    {"price scale", MAKESPAN_OPT_PRICE_SCALE, .least = 1, .most = MAKESPAN_MAX, .initial = 1},
    {0},
};

const struct model ms_fleet_model = {
    .name = "fleet",
    .rules = option_rules,
    .row_size = sizeof(struct machine),
    .state_size = sizeof(struct fleet_state),
    .clear = clear,
    .end = end,
    .check_options = check_options,
    .solve = solve,
};
