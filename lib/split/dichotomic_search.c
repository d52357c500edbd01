/* Dichotomic search on the makespan, as in MULTIFIT, over bin packing with unequal bins.
 *
 * By a time T, each machine can run a whole load, its capacity, and the best K machines for T are
 * the K with the largest capacities. So a plan ends by T exactly if the items can be packed into
 * those K bins. A packing is a plan, and a proof that there is none raises the bound to the next
 * time at which any capacity grows.
 *
 * The least makespan is found by deciding that for several times, and the fewest machines for a
 * deadline by deciding it for several K. Some cases are too hard to decide, so the search goes in
 * rounds, and each round allows a case twice the work of the last.
 */
#include "solver.h"

#include <stdlib.h>

#include "rows.h"

enum {
    ALWAYS_PROVED_ITEMS = 10,
    FEW_ITEMS = 24,
    SMALL_WORK = 1 << 20, /* about a millisecond, which proves most plans of few items */
    CONSTRUCTION_ITEMS = 1 << 21,
    MOST_UNDECIDED = 2,
};

static bool choose_bins(struct solver *solver, struct moment time, size_t machines)
{
    machines = MIN(machines, solver->tasks.items.count);
    solver->out_of_memory |= !ms_choose_bins(&solver->machines, time, machines);
    return !solver->out_of_memory;
}

/* Packs the chosen bins into the candidate. */
static enum feasibility pack(struct solver *solver, packing_method *run)
{
    const struct bins *bins = &solver->machines.bins;
    struct packing *packing = &solver->packing;
    if (solver->out_of_memory)
        return NO_MEMORY;
    if (!ms_has_room(&solver->tasks.items, bins))
        return INFEASIBLE;
    for (size_t type = 0, bin = 0; type < bins->type_count; type++)
        for (size_t i = 0; i < bins->types[type].count; i++)
            packing->capacity[bin++] = bins->types[type].size;
    packing->bin_of = solver->candidate.machine_of;
    packing->start = solver->best.machine_of;
    enum feasibility result = run(packing);
    solver->out_of_memory |= result == NO_MEMORY;
    return result;
}

static enum feasibility pack_tightly(struct packing *packing)
{
    return packing->items->in_order ? ms_chain_next_fit(packing) : ms_first_fit_decreasing(packing);
}

static bool wants_all_machines(const struct solver *solver)
{
    return solver->machines.are_equal && !solver->has_deadline;
}

static void measure_candidate(struct solver *solver)
{
    ms_schedule_measure(&solver->candidate, &solver->tasks.items, &solver->machines,
                        wants_all_machines(solver) && !solver->tasks.items.in_order);
}

static void take_candidate(struct solver *solver)
{
    struct schedule best = solver->candidate;
    solver->candidate = solver->best;
    solver->best = best;
    solver->is_late = solver->has_deadline && is_before(solver->deadline, best.makespan);
}

static bool is_candidate_better(const struct solver *solver)
{
    const struct schedule *candidate = &solver->candidate, *best = &solver->best;
    if (best->used == 0)
        return true;
    bool both_in_time = solver->has_deadline && !solver->is_late &&
                        !is_before(solver->deadline, candidate->makespan);
    if (both_in_time && candidate->used != best->used)
        return candidate->used < best->used;
    return is_before(candidate->makespan, best->makespan);
}

static void offer_candidate(struct solver *solver)
{
    if (solver->out_of_memory)
        return;
    measure_candidate(solver);
    if (is_candidate_better(solver))
        take_candidate(solver);
}

typedef bool test(const struct items *items, const struct bins *bins);

/* Raises the bound to the first time that passes a test, or to `high`, which is known to. */
static void raise_bound(struct solver *solver, test *passes, struct moment high)
{
    for (struct moment time = solver->bound;
         is_before(solver->bound, high) && choose_bins(solver, time, solver->most);
         time = ms_middle_finish(&solver->machines, solver->bound, high)) {
        if (passes(&solver->tasks.items, &solver->machines.bins))
            high = time;
        else
            solver->bound = ms_next_finish(&solver->machines, time);
    }
}

static bool is_close_enough(const struct solver *solver)
{
    struct moment close = solver->bound;
    close.whole += solver->problem->option[MAKESPAN_OPT_TIME_SCALE] / 1000;
    return !is_before(close, solver->best.makespan);
}

/* Builds a plan by a greedy method, for the earliest time at which that works. */
static void construct(struct solver *solver)
{
    const struct items *items = &solver->tasks.items;
    raise_bound(solver, ms_has_room, ms_soonest_finish(&solver->machines, items->total));
    raise_bound(solver, ms_may_fit, ms_soonest_finish(&solver->machines, items->total));
    /* LPT gives equal machines the same plan for any time. */
    size_t tries = items->in_order               ? SIZE_MAX
                   : solver->machines.length > 1 ? 2 + CONSTRUCTION_ITEMS / items->count
                                                 : 1;
    struct moment low = solver->bound, time = low;
    while (tries-- > 0 && choose_bins(solver, time, solver->most)) {
        enum feasibility result = pack(solver, items->in_order ? ms_chain_next_fit : ms_lpt);
        if (result == FEASIBLE || (result == UNKNOWN && !items->in_order))
            offer_candidate(solver);
        if (result != FEASIBLE)
            low = ms_next_finish(&solver->machines, time);
        if (result == INFEASIBLE)
            solver->bound = low;
        if (!is_before(low, solver->best.makespan))
            break;
        time = ms_middle_finish(&solver->machines, low, solver->best.makespan);
    }
}

/* A plan that meets the deadline may be bettered only on as few machines. */
static void construct_on_fewer(struct solver *solver)
{
    while (solver->has_deadline && !solver->is_late && solver->best.used < solver->most) {
        solver->most = solver->best.used;
        construct(solver);
    }
}

/* The fewest machines that no bound rules out for a time, or `most` + 1. */
static size_t fewest_possible(struct solver *solver, struct moment time, size_t most)
{
    size_t low = 1, high = most + 1;
    test *const tests[] = {ms_has_room, ms_may_fit};
    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++, high = most + 1)
        for (size_t count = low; low < high && choose_bins(solver, time, count);
             count = low + (high - low) / 2) {
            if (tests[i](&solver->tasks.items, &solver->machines.bins))
                high = count;
            else
                low = count + 1;
        }
    return low;
}

static void begin(struct solver *solver)
{
    solver->floor = ms_soonest_finish(&solver->machines, solver->tasks.items.largest);
    solver->bound = solver->floor;
    /* One machine alone gives a first plan. */
    if (choose_bins(solver, ms_soonest_finish(&solver->machines, solver->tasks.items.total), 1))
        offer_candidate(solver);
    if (solver->has_deadline) {
        solver->fewest = fewest_possible(solver, solver->deadline, solver->most);
        if (choose_bins(solver, solver->deadline, solver->most) &&
            pack(solver, pack_tightly) == FEASIBLE)
            offer_candidate(solver);
        solver->most = solver->is_late ? solver->most : solver->best.used;
    }
    construct(solver);
    construct_on_fewer(solver);
}

/* Decides whether the items fit, and keeps any better plan. */
static enum feasibility decide(struct solver *solver, struct moment time, size_t machines,
                               uint64_t allowance)
{
    size_t items = solver->tasks.items.count;
    /* However many the machines are, they must not use up the work that proves a small split. */
    size_t kinds = items > ALWAYS_PROVED_ITEMS ? solver->machines.length : 0;
    if (!ms_spend(&solver->effort, (items + kinds) * SET_UP_WORK_PER_ITEM))
        return UNKNOWN;
    solver->packing.work_limit = solver->effort.work + allowance;
    choose_bins(solver, time, machines);
    enum feasibility result =
        pack(solver, solver->tasks.items.in_order ? ms_chain_search : ms_pack);
    if (result == FEASIBLE) {
        offer_candidate(solver);
        construct_on_fewer(solver);
    }
    if (result == INFEASIBLE && machines == solver->most)
        solver->bound = later_of(solver->bound, ms_next_finish(&solver->machines, time));
    return result;
}

static bool can_work(const struct solver *solver)
{
    return !solver->out_of_memory && !ms_is_spent(&solver->effort);
}

/* Whether it is still open how many machines meet the deadline, or whether any do. */
static bool is_count_open(const struct solver *solver)
{
    if (!solver->has_deadline)
        return false;
    return solver->is_late ? !is_before(solver->deadline, solver->bound)
                           : solver->fewest < solver->most;
}

static bool is_time_open(const struct solver *solver)
{
    bool is_default_or_less = solver->effort.budget <= WORK_PER_EFFORT;
    bool may_be_proved = solver->tasks.items.count <=
                         (solver->effort.work < SMALL_WORK ? FEW_ITEMS : ALWAYS_PROVED_ITEMS);
    if (is_default_or_less && !may_be_proved && is_close_enough(solver) && !is_count_open(solver))
        return false;
    return is_before(solver->bound, solver->best.makespan);
}

static void seek_fewer_machines(struct solver *solver, uint64_t allowance)
{
    size_t low = solver->fewest;
    while (is_count_open(solver) && can_work(solver)) {
        size_t count = solver->is_late ? solver->most : low + (solver->most - low) / 2;
        enum feasibility result = decide(solver, solver->deadline, count, allowance);
        if (result == INFEASIBLE)
            solver->fewest = count + 1;
        if (result != FEASIBLE)
            low = count + 1;
        if (low >= solver->most)
            break;
    }
}

/* The bound is often met, so it is tried first. The time just before the best plan is tried last,
 * as it is both the easiest to meet and the one that ends the search if it cannot be. */
static void seek_earlier_finish(struct solver *solver, uint64_t allowance)
{
    const struct machines *machines = &solver->machines;
    struct moment low = solver->bound, time = low;
    for (int undecided = 0; is_time_open(solver) && can_work(solver);) {
        enum feasibility result = decide(solver, time, solver->most, allowance);
        if (result != FEASIBLE)
            low = ms_next_finish(machines, time);
        low = later_of(low, solver->bound);
        undecided += result == UNKNOWN;
        if (!is_before(low, solver->best.makespan) || undecided > MOST_UNDECIDED + 1)
            break;
        time = undecided > MOST_UNDECIDED ? ms_last_finish(machines, low, solver->best.makespan)
                                          : ms_middle_finish(machines, low, solver->best.makespan);
    }
}

static void search(struct solver *solver)
{
    uint64_t allowance = FIRST_ALLOWANCE + solver->tasks.items.count * SET_UP_WORK_PER_ITEM;
    for (; (is_count_open(solver) || is_time_open(solver)) && can_work(solver); allowance *= 2) {
        seek_fewer_machines(solver, allowance);
        seek_earlier_finish(solver, allowance);
    }
}

/* The machines that first fit needs by a time, or 0. Its plan is left in the candidate. */
static size_t machines_needed(struct solver *solver, struct moment time, size_t most)
{
    if (!choose_bins(solver, time, most) || pack(solver, pack_tightly) != FEASIBLE)
        return 0;
    ms_schedule_measure(&solver->candidate, &solver->tasks.items, &solver->machines, false);
    return solver->candidate.used;
}

/* Gives the plan its last form, with the same makespan. */
static void finish(struct solver *solver)
{
    struct moment makespan = solver->best.makespan;
    bool is_even = solver->machines.length == 1 && solver->tasks.items.in_order;
    if (!solver->machines.are_equal && !solver->has_deadline &&
        machines_needed(solver, makespan, solver->best.used - 1) > 0 &&
        !is_before(solver->candidate.makespan, makespan))
        take_candidate(solver);
    size_t wanted = wants_all_machines(solver) ? solver->most : solver->best.used;
    if (is_even && choose_bins(solver, makespan, wanted) &&
        pack(solver, ms_chain_balance) == FEASIBLE) {
        measure_candidate(solver);
        take_candidate(solver);
    }
    solver->enough = machines_needed(solver, solver->floor, SIZE_MAX);
    if (!is_before(solver->floor, makespan) &&
        (solver->enough == 0 || solver->enough > solver->best.used))
        solver->enough = solver->best.used;
    solver->out_of_memory |= !ms_schedule_deal_rest(&solver->best, &solver->tasks, wanted);
}

bool ms_split_solve(struct solver *solver, const makespan_problem *problem)
{
    *solver = (struct solver){
        .problem = problem,
        .bound = moment_at(0),
        .has_deadline = problem->given[MAKESPAN_OPT_DEADLINE],
        .deadline = moment_at(problem->option[MAKESPAN_OPT_DEADLINE]),
        .effort = ms_effort(problem),
        .packing = {.items = &solver->tasks.items,
                    .bins = &solver->machines.bins,
                    .effort = &solver->effort},
    };
    struct tasks *tasks = &solver->tasks;
    if (!ms_tasks_init(tasks, problem) || !ms_machines_init(&solver->machines, problem, tasks))
        return false;
    size_t available = solver->machines.are_equal
                           ? tasks->item_count
                           : MIN(tasks->item_count, split_state(problem)->machine_count);
    solver->most = MIN(available, problem->option[MAKESPAN_OPT_MACHINES]);
    solver->packing.capacity = calloc(available + 1, sizeof *solver->packing.capacity);
    if (!solver->packing.capacity ||
        !ms_schedule_init(&solver->best, tasks->item_count, available) ||
        !ms_schedule_init(&solver->candidate, tasks->item_count, available))
        return false;
    if (tasks->item_count > 0) {
        begin(solver);
        search(solver);
    }
    if (tasks->item_count > 0 && !solver->is_late && !solver->out_of_memory)
        finish(solver);
    return !solver->out_of_memory;
}

void ms_split_free(struct solver *solver)
{
    ms_tasks_free(&solver->tasks);
    ms_machines_free(&solver->machines);
    ms_schedule_free(&solver->best);
    ms_schedule_free(&solver->candidate);
    free(solver->packing.capacity);
}
