/* By a time T, each machine can run a whole load, its capacity, and the best K machines for T are
 * the K with the largest capacities. So a plan ends by T exactly if the jobs can be packed into
 * those K bins. That one question (packing.h) serves every case. A packing is a plan, and a proof
 * that there is none raises the bound to the next time at which any capacity grows.
 *
 * The least makespan is found by asking it of several times, and the fewest machines for a deadline
 * by asking it of several K. Some questions are too hard to answer, so the search goes in rounds,
 * and each round allows a question more work than the last.
 */
#include "solver.h"

#include <stdlib.h>

#include "rows.h"

enum {
    FIRST_ALLOWANCE = 1 << 16,
    FEW_JOBS = 24,
    SMALL_WORK = 1 << 20, /* about a millisecond, which proves most plans of few jobs */
    CONSTRUCTION_JOBS = 1 << 21,
    WORK_PER_JOB = 60,
    MOST_UNANSWERED = 2,
};

typedef enum answer method(struct packing *packing);

static bool choose_bins(struct solver *solver, struct moment time, size_t machines)
{
    machines = MIN(machines, solver->jobs.count);
    solver->out_of_memory |= !ms_choose_bins(&solver->bins, &solver->machines, time, machines);
    return !solver->out_of_memory;
}

/* Packs the chosen bins into the trial. */
static enum answer pack(struct solver *solver, method *run)
{
    const struct bins *bins = &solver->bins;
    struct packing *packing = &solver->packing;
    if (solver->out_of_memory)
        return NO_MEMORY;
    if (!ms_has_room(&solver->jobs, bins))
        return CANNOT_FIT;
    for (size_t pile = 0, bin = 0; pile < bins->length; pile++)
        for (size_t i = 0; i < bins->piles[pile].count; i++)
            packing->capacity[bin++] = bins->piles[pile].size;
    packing->bin_of = solver->trial.machine_of;
    packing->start = solver->best.machine_of;
    enum answer answer = run(packing);
    solver->out_of_memory |= answer == NO_MEMORY;
    return answer;
}

static enum answer pack_tightly(struct packing *packing)
{
    return packing->jobs->in_order ? ms_stretch_in_turn(packing) : ms_first_fit(packing);
}

/* The repair goes first, as it keeps the machines' numbers of jobs near those of the best plan.
 * First fit gives one machine all the short jobs, and their errors then add up. */
static enum answer pack_by_search(struct packing *packing)
{
    static method *const in_order[] = {ms_stretch_in_turn, ms_stretch_search, NULL};
    static method *const freely[] = {ms_repair, ms_first_fit, ms_complete_bins, ms_pack_by_patterns,
                                     NULL};
    enum answer answer = ms_may_fit(packing->jobs, packing->bins) ? UNKNOWN : CANNOT_FIT;
    uint64_t allowance = packing->until - packing->effort->work;
    for (method *const *run = packing->jobs->in_order ? in_order : freely;
         *run && answer == UNKNOWN; run++) {
        packing->until = packing->effort->work + allowance;
        answer = (*run)(packing);
    }
    return answer;
}

static bool wants_all_machines(const struct solver *solver)
{
    return solver->machines.are_equal && !solver->has_deadline;
}

static void measure_trial(struct solver *solver)
{
    ms_schedule_measure(&solver->trial, &solver->jobs, &solver->machines, &solver->bins,
                        wants_all_machines(solver) && !solver->jobs.in_order);
}

static void take_trial(struct solver *solver)
{
    struct schedule best = solver->trial;
    solver->trial = solver->best;
    solver->best = best;
    solver->is_late = solver->has_deadline && is_before(solver->deadline, best.makespan);
}

static bool is_trial_better(const struct solver *solver)
{
    const struct schedule *trial = &solver->trial, *best = &solver->best;
    if (best->used == 0)
        return true;
    bool both_in_time =
        solver->has_deadline && !solver->is_late && !is_before(solver->deadline, trial->makespan);
    if (both_in_time && trial->used != best->used)
        return trial->used < best->used;
    return is_before(trial->makespan, best->makespan);
}

static void offer_trial(struct solver *solver)
{
    if (solver->out_of_memory)
        return;
    measure_trial(solver);
    if (is_trial_better(solver))
        take_trial(solver);
}

typedef bool test(const struct jobs *jobs, const struct bins *bins);

/* Raises the bound to the first time that passes a test, or to `high`, which is known to. */
static void raise_bound(struct solver *solver, test *passes, struct moment high)
{
    for (struct moment time = solver->bound;
         is_before(solver->bound, high) && choose_bins(solver, time, solver->most);
         time = ms_middle_finish(&solver->machines, solver->bound, high)) {
        if (passes(&solver->jobs, &solver->bins))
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
    const struct jobs *jobs = &solver->jobs;
    raise_bound(solver, ms_has_room, ms_soonest_finish(&solver->machines, jobs->total));
    raise_bound(solver, ms_may_fit, ms_soonest_finish(&solver->machines, jobs->total));
    /* Longest first gives equal machines the same plan for any time. */
    size_t tries = jobs->in_order                ? SIZE_MAX
                   : solver->machines.length > 1 ? 2 + CONSTRUCTION_JOBS / jobs->count
                                                 : 1;
    struct moment low = solver->bound, time = low;
    while (tries-- > 0 && choose_bins(solver, time, solver->most)) {
        enum answer answer = pack(solver, jobs->in_order ? ms_stretch_in_turn : ms_longest_first);
        if (answer == FITS || (answer == UNKNOWN && !jobs->in_order))
            offer_trial(solver);
        if (answer != FITS)
            low = ms_next_finish(&solver->machines, time);
        if (answer == CANNOT_FIT)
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
            if (tests[i](&solver->jobs, &solver->bins))
                high = count;
            else
                low = count + 1;
        }
    return low;
}

static void begin(struct solver *solver)
{
    solver->floor = ms_soonest_finish(&solver->machines, solver->jobs.size[solver->jobs.longest]);
    solver->bound = solver->floor;
    /* One machine alone gives a first plan. */
    if (choose_bins(solver, ms_soonest_finish(&solver->machines, solver->jobs.total), 1))
        offer_trial(solver);
    if (solver->has_deadline) {
        solver->fewest = fewest_possible(solver, solver->deadline, solver->most);
        if (choose_bins(solver, solver->deadline, solver->most) &&
            pack(solver, pack_tightly) == FITS)
            offer_trial(solver);
        solver->most = solver->is_late ? solver->most : solver->best.used;
    }
    construct(solver);
    construct_on_fewer(solver);
}

/* Asks whether the jobs fit, and keeps any better plan. */
static enum answer ask(struct solver *solver, struct moment time, size_t machines,
                       uint64_t allowance)
{
    if (!ms_spend(&solver->effort, (solver->jobs.count + solver->machines.length) * WORK_PER_JOB))
        return UNKNOWN;
    solver->packing.until = solver->effort.work + allowance;
    choose_bins(solver, time, machines);
    enum answer answer = pack(solver, pack_by_search);
    if (answer == FITS) {
        offer_trial(solver);
        construct_on_fewer(solver);
    }
    if (answer == CANNOT_FIT && machines == solver->most)
        solver->bound = later_of(solver->bound, ms_next_finish(&solver->machines, time));
    return answer;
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
    bool may_be_proved = solver->jobs.count <= FEW_JOBS && solver->effort.work < SMALL_WORK;
    if (is_default_or_less && !may_be_proved && is_close_enough(solver) && !is_count_open(solver))
        return false;
    return is_before(solver->bound, solver->best.makespan);
}

static void seek_fewer_machines(struct solver *solver, uint64_t allowance)
{
    size_t low = solver->fewest;
    while (is_count_open(solver) && can_work(solver)) {
        size_t count = solver->is_late ? solver->most : low + (solver->most - low) / 2;
        enum answer answer = ask(solver, solver->deadline, count, allowance);
        if (answer == CANNOT_FIT)
            solver->fewest = count + 1;
        if (answer != FITS)
            low = count + 1;
        if (low >= solver->most)
            break;
    }
}

/* The bound is often met, so it is asked first. The time just before the best plan is asked last,
 * as it is both the easiest to meet and the one that ends the search if it cannot be. */
static void seek_earlier_finish(struct solver *solver, uint64_t allowance)
{
    const struct machines *machines = &solver->machines;
    struct moment low = solver->bound, time = low;
    for (int unanswered = 0; is_time_open(solver) && can_work(solver);) {
        enum answer answer = ask(solver, time, solver->most, allowance);
        if (answer != FITS)
            low = ms_next_finish(machines, time);
        low = later_of(low, solver->bound);
        unanswered += answer == UNKNOWN;
        if (!is_before(low, solver->best.makespan) || unanswered > MOST_UNANSWERED + 1)
            break;
        time = unanswered > MOST_UNANSWERED
                   ? ms_last_finish(machines, low, solver->best.makespan)
                   : ms_middle_finish(machines, low, solver->best.makespan);
    }
}

static void search(struct solver *solver)
{
    uint64_t allowance = FIRST_ALLOWANCE + solver->jobs.count * WORK_PER_JOB;
    for (; (is_count_open(solver) || is_time_open(solver)) && can_work(solver); allowance *= 2) {
        seek_fewer_machines(solver, allowance);
        seek_earlier_finish(solver, allowance);
    }
}

/* The machines that first fit needs by a time, or 0. Its plan is left in the trial. */
static size_t machines_needed(struct solver *solver, struct moment time, size_t most)
{
    if (!choose_bins(solver, time, most) || pack(solver, pack_tightly) != FITS)
        return 0;
    ms_schedule_measure(&solver->trial, &solver->jobs, &solver->machines, &solver->bins, false);
    return solver->trial.used;
}

/* Gives the plan its last form, with the same makespan. */
static void finish(struct solver *solver)
{
    struct moment makespan = solver->best.makespan;
    bool is_even = solver->machines.length == 1 && solver->jobs.in_order;
    if (!solver->machines.are_equal && !solver->has_deadline &&
        machines_needed(solver, makespan, solver->best.used - 1) > 0 &&
        !is_before(solver->trial.makespan, makespan))
        take_trial(solver);
    size_t wanted = wants_all_machines(solver) ? solver->most : solver->best.used;
    if (is_even && choose_bins(solver, makespan, wanted) &&
        pack(solver, ms_stretch_evenly) == FITS) {
        measure_trial(solver);
        take_trial(solver);
    }
    solver->enough = machines_needed(solver, solver->floor, SIZE_MAX);
    if (!is_before(solver->floor, makespan) &&
        (solver->enough == 0 || solver->enough > solver->best.used))
        solver->enough = solver->best.used;
    solver->out_of_memory |= !ms_schedule_deal_rest(&solver->best, &solver->jobs, wanted);
}

bool ms_split_solve(struct solver *solver, const makespan_problem *problem)
{
    *solver = (struct solver){
        .problem = problem,
        .bound = moment_at(0),
        .has_deadline = problem->given[MAKESPAN_OPT_DEADLINE],
        .deadline = moment_at(problem->option[MAKESPAN_OPT_DEADLINE]),
        .effort = ms_effort(problem),
        .packing = {.jobs = &solver->jobs, .bins = &solver->bins, .effort = &solver->effort},
    };
    const struct jobs *jobs = &solver->jobs;
    if (!ms_jobs_init(&solver->jobs, problem) ||
        !ms_machines_init(&solver->machines, &solver->bins, problem, jobs))
        return false;
    size_t available = solver->machines.are_equal
                           ? jobs->all
                           : MIN(jobs->all, split_state(problem)->machine_count);
    solver->most = MIN(available, problem->option[MAKESPAN_OPT_MACHINES]);
    solver->packing.capacity = calloc(available + 1, sizeof *solver->packing.capacity);
    if (!solver->packing.capacity || !ms_schedule_init(&solver->best, jobs, available) ||
        !ms_schedule_init(&solver->trial, jobs, available))
        return false;
    if (jobs->all > 0) {
        begin(solver);
        search(solver);
    }
    if (jobs->all > 0 && !solver->is_late && !solver->out_of_memory)
        finish(solver);
    return !solver->out_of_memory;
}

void ms_split_free(struct solver *solver)
{
    ms_jobs_free(&solver->jobs);
    ms_machines_free(&solver->machines, &solver->bins);
    ms_schedule_free(&solver->best);
    ms_schedule_free(&solver->trial);
    free(solver->packing.capacity);
}
