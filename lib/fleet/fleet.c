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

/* The fewest machines that cover some tasks by a time. */
struct choice {
    struct keyed *ranking; /* rows by falling yield; the key is ~yield */
    uint64_t *taken;       /* for each row */
    uint64_t machines;
    uint128 tasks;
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
    problem->priced = problem->priced || price;
    return MAKESPAN_OK;
}

static uint128 finish_of(const struct machine *machine, uint64_t tasks)
{
    return machine->startup + (uint128)machine->task_time * tasks;
}

/* No yield passes 64 bits: the time is a deadline, or the first at which the tasks are done. */
static uint64_t yield_of(const struct machine *machine, uint128 time)
{
    return time > machine->startup ? (uint64_t)((time - machine->startup) / machine->task_time) : 0;
}

/* Takes machines by falling yield, until they cover `wanted` tasks or number `most`. */
static bool choose(const makespan_problem *problem, uint128 time, uint128 wanted, uint64_t most,
                   struct choice *choice)
{
    const struct machine *machines = problem->rows.data;
    size_t rows = problem->rows.length;
    for (size_t row = 0; row < rows; row++) {
        uint64_t yield = machines[row].count > 0 ? yield_of(&machines[row], time) : 0;
        choice->ranking[row] = (struct keyed){~yield, row};
        choice->taken[row] = 0;
    }
    if (!ms_sort(choice->ranking, rows))
        return false;
    choice->machines = 0;
    choice->tasks = 0;
    for (size_t i = 0; i < rows && choice->tasks < wanted && choice->machines < most; i++) {
        size_t row = choice->ranking[i].index;
        uint64_t yield = ~choice->ranking[i].key;
        if (yield == 0)
            break;
        uint128 needed = (wanted - choice->tasks - 1) / yield + 1;
        uint64_t at_hand = MIN(machines[row].count, most - choice->machines);
        choice->taken[row] = (uint64_t)MIN(needed, at_hand);
        choice->machines += choice->taken[row];
        choice->tasks += (uint128)choice->taken[row] * yield;
    }
    return true;
}

static bool add_share(struct vector *shares, size_t row, uint64_t count, uint64_t tasks)
{
    if (count == 0)
        return true;
    struct share *share = ms_append(shares, sizeof *share);
    if (share)
        *share = (struct share){row, count, tasks};
    return share != NULL;
}

static bool share_tasks(const makespan_problem *problem, const struct choice *choice, uint128 time,
                        uint64_t tasks, struct vector *shares)
{
    const struct machine *machines = problem->rows.data;
    uint64_t surplus = (uint64_t)(choice->tasks - tasks);
    for (size_t row = 0; row < problem->rows.length; row++) {
        uint64_t taken = choice->taken[row];
        if (taken == 0)
            continue;
        uint64_t yield = yield_of(&machines[row], time);
        uint64_t eased = finish_of(&machines[row], yield) == time ? MIN(surplus, taken) : 0;
        surplus -= eased;
        if (!add_share(shares, row, taken - eased, yield) ||
            !add_share(shares, row, eased, yield - 1))
            return false;
    }
    return true;
}

static void sum_time_and_cost(const makespan_problem *problem, const struct vector *shares,
                              const mpq_t tick, makespan_plan *plan)
{
    const struct machine *machines = problem->rows.data;
    const struct share *share = shares->data;
    mpz_t time, machine_time, cost;
    mpz_inits(time, machine_time, cost, NULL);
    for (size_t i = 0; i < shares->length; i++) {
        ms_set_uint128(time, finish_of(&machines[share[i].row], share[i].tasks));
        mpz_mul_ui(time, time, share[i].count);
        mpz_add(machine_time, machine_time, time);
        mpz_addmul_ui(cost, time, machines[share[i].row].price);
    }
    ms_plan_set(plan, MAKESPAN_PLAN_MACHINE_TIME, machine_time, tick);
    if (problem->priced) {
        mpq_t unit;
        mpq_init(unit);
        mpq_set_ui(unit, 1, problem->option[MAKESPAN_OPT_PRICE_SCALE]);
        mpq_mul(unit, unit, tick);
        ms_plan_set(plan, MAKESPAN_PLAN_COST, cost, unit);
        mpq_clear(unit);
    }
    mpz_clears(time, machine_time, cost, NULL);
}

static bool add_entries(const makespan_problem *problem, const struct vector *shares,
                        const mpq_t tick, makespan_plan *plan)
{
    const struct machine *machines = problem->rows.data;
    const struct share *share = shares->data;
    plan->entries = shares->length;
    mp_limb_t *row = ms_plan_add_column(plan, MAKESPAN_ENTRY_ROW, 1, NULL);
    mp_limb_t *count = ms_plan_add_column(plan, MAKESPAN_ENTRY_COUNT, 1, NULL);
    mp_limb_t *tasks = ms_plan_add_column(plan, MAKESPAN_ENTRY_TASKS, 1, NULL);
    mp_limb_t *start = ms_plan_add_column(plan, MAKESPAN_ENTRY_START, 1, tick);
    mp_limb_t *finish = ms_plan_add_column(plan, MAKESPAN_ENTRY_FINISH, 2, tick);
    if (!row || !count || !tasks || !start || !finish)
        return false;
    for (size_t i = 0; i < shares->length; i++) {
        uint128 time = finish_of(&machines[share[i].row], share[i].tasks);
        row[i] = share[i].row + 1;
        count[i] = share[i].count;
        tasks[i] = share[i].tasks;
        start[i] = machines[share[i].row].startup;
        finish[2 * i] = (uint64_t)time;
        finish[2 * i + 1] = (uint64_t)(time >> 64);
    }
    return true;
}

static bool describe(const makespan_problem *problem, struct choice *choice, uint128 time,
                     uint64_t tasks, makespan_plan *plan)
{
    struct vector shares = {0};
    mpq_t tick;
    mpq_init(tick);
    mpq_set_ui(tick, 1, problem->option[MAKESPAN_OPT_TIME_SCALE]);
    bool made =
        choose(problem, time, tasks, MAKESPAN_MAX, choice) &&
        share_tasks(problem, choice, time, tasks, &shares) &&
        (problem->detail != MAKESPAN_DETAIL_PLAN || add_entries(problem, &shares, tick, plan));
    if (made) {
        ms_plan_set_count(plan, MAKESPAN_PLAN_MACHINES_USED, choice->machines);
        sum_time_and_cost(problem, &shares, tick, plan);
    }
    mpq_clear(tick);
    free(shares.data);
    return made;
}

static makespan_error solve(makespan_problem *problem, struct choice *choice, makespan_plan *plan)
{
    uint64_t tasks = problem->option[MAKESPAN_OPT_TASKS];
    uint64_t most = problem->option[MAKESPAN_OPT_MAX_MACHINES];
    bool late = false;
    if (problem->given[MAKESPAN_OPT_DEADLINE]) {
        uint128 wanted = problem->given[MAKESPAN_OPT_TASKS] ? tasks : ~(uint128)0;
        if (!choose(problem, problem->option[MAKESPAN_OPT_DEADLINE], wanted, most, choice))
            return ms_out_of_memory(problem);
        if (problem->given[MAKESPAN_OPT_TASKS]) {
            late = choice->tasks < tasks;
            most = late ? most : choice->machines;
        } else if (choice->tasks > MAKESPAN_MAX) {
            return ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE,
                           "more than %" PRIu64 " tasks finish by the deadline", MAKESPAN_MAX);
        } else {
            tasks = (uint64_t)choice->tasks;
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
    if (problem->detail < MAKESPAN_DETAIL_MAKESPAN && !describe(problem, choice, time, tasks, plan))
        return ms_out_of_memory(problem);
    return MAKESPAN_OK;
}

makespan_error ms_fleet_solve(makespan_problem *problem, makespan_plan *plan)
{
    if (problem->population == 0 && problem->option[MAKESPAN_OPT_TASKS] > 0) {
        ms_plan_refuse(plan, MAKESPAN_INFEASIBLE, "there are no machines");
        return MAKESPAN_OK;
    }
    bool chooses =
        problem->detail < MAKESPAN_DETAIL_MAKESPAN || problem->given[MAKESPAN_OPT_DEADLINE];
    size_t rows = chooses ? problem->rows.length + 1 : 1;
    struct choice choice = {
        .ranking = calloc(rows, sizeof *choice.ranking),
        .taken = calloc(rows, sizeof *choice.taken),
    };
    makespan_error error =
        choice.ranking && choice.taken ? solve(problem, &choice, plan) : ms_out_of_memory(problem);
    free(choice.ranking);
    free(choice.taken);
    return error;
}
