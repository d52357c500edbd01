/* The cheapest plan, by branch and bound. The problem holds knapsack, so it is NP-hard.
 *
 * A node is a set of plans: groups of equal machines, each with a range of tasks. No plan in it
 * costs less than its fill, in which costs are made convex (fill.c). A fill is also a plan, and its
 * bound is wrong only about one machine. The node is split by a question about that machine, so
 * that neither half makes the same mistake. No step grows with the tasks or with a count.
 *
 * If the fill uses more than the K machines allowed, each used machine is charged a rent. For any
 * rent, the fill's cost + rent * (its machines - K) is a bound too. That is a line in the rent, and
 * the best rent is where the lines of a fill over K and of one within K meet. The node is then
 * split on how many machines one group uses, between what those two fills say.
 *
 * Once the cost is proved, the work that is left goes to the same search under earlier deadlines,
 * so that of the cheapest plans the one that ends soonest is given.
 */
#include "cheapest.h"

#include <stdlib.h>

#include "fill.h"
#include "tree.h"
#include "twins.h"

enum {
    USUAL_BITS = 100, /* of the first plan's cost, once it is shifted */
    MOST_BITS = 124,
    NEAR_ENOUGH = 1000, /* parts of a bound */
    MOST_NODES = 1 << 22,
    WORK_PER_ROW = 80,
    WORK_PER_STEP = 100
};

struct search {
    makespan_problem *problem;
    uint64_t tasks;
    uint128 allowed; /* machines, as a fill counts them */
    struct effort effort;
    struct twin *twins;
    struct groups groups;
    struct tree tree;
    struct vector stretches;

    uint128 time_grain, cost_grain; /* each finish and each cost is a multiple of these */
    uint128 cost, floor;            /* of the best plan, and what no plan goes under */
    uint128 to_beat;                /* only a plan that costs less is of interest */
    struct vector *best;            /* its shares */
    bool improved, out_of_memory;
};

static bool can_improve(const struct search *search, uint128 bound)
{
    return MAX(bound, search->floor) <= search->to_beat - search->cost_grain && search->to_beat > 0;
}

/* Fills the current node, and keeps the plan if it is the best so far. */
static bool try_rent(struct search *search, uint128 rent, struct fill *fill)
{
    if (!ms_fill_groups(&search->groups, search->tasks, rent, search->stretches.data,
                        &search->effort, fill))
        return false;
    if (fill->machines <= search->allowed && fill->true_cost < search->to_beat) {
        search->to_beat = search->cost = fill->true_cost;
        search->improved = true;
        search->out_of_memory |= !ms_fill_shares(&search->groups, fill, search->best);
    }
    return true;
}

static uint128 bound_of(const struct search *search, const struct fill *fill)
{
    uint128 rent = fill->start.rent, cost = fill->hull_cost;
    if (fill->machines >= search->allowed)
        return cost + ms_proportion(rent, fill->machines - search->allowed, ONE_MACHINE);
    uint128 refund =
        ms_proportion(rent, search->allowed - fill->machines, ONE_MACHINE) + (rent > 0);
    return cost - MIN(cost, refund);
}

/* Asks whether the odd machine is used at all, or else whether it is paid for as long. */
static struct question ask_of_odd_machine(const struct search *search, const struct fill *fill)
{
    const struct groups *groups = &search->groups;
    struct question question = {fill->odd_group, fill->odd.raised + 1, 1};
    if (fill->odd.lower.tasks > 0) {
        size_t row = ((const struct group *)groups->list.data)[fill->odd_group].row;
        uint64_t tasks = fill->odd.lower.tasks + fill->odd.extra;
        question.tasks += ms_tasks_paid(groups, row, paid_for(groups, row, tasks) - 1, tasks);
    }
    return question;
}

/* Asks about the group on which two fills differ most, at the blend of them that uses K machines.
 */
static struct question ask_between(const struct search *search, const struct fill *over,
                                   const struct fill *within)
{
    const struct group *list = search->groups.list.data;
    struct cursor first = over->start, second = within->start;
    struct question question = {.tasks = 1};
    uint64_t fewer = 0, widest = 0;
    for (size_t i = 0; i < search->groups.list.length; i++) {
        uint64_t more = machines_used(&list[i], ms_next_portion(&search->groups, &list[i], &first));
        uint64_t less =
            machines_used(&list[i], ms_next_portion(&search->groups, &list[i], &second));
        if (more > less + widest) {
            question.group = i;
            fewer = less;
            widest = more - less;
        }
    }
    question.machines = fewer + 1 +
                        (uint64_t)ms_proportion(widest, search->allowed - within->machines,
                                                over->machines - within->machines);
    return question;
}

/* The least rent at which the second fill is better than the first. */
static uint128 rent_between(const struct fill *over, const struct fill *within)
{
    uint128 dearer = within->hull_cost - MIN(within->hull_cost, over->hull_cost);
    return MIN(ms_proportion(dearer, ONE_MACHINE, over->machines - within->machines) + 1,
               MOST_COST / 2);
}

/* The first plans within the limit on machines are poor, so even with no work left the rent is
 * improved until the plan is near its bound. */
static bool may_give_up(const struct search *search, uint128 bound)
{
    return ms_is_spent(&search->effort) && search->to_beat - bound <= bound / NEAR_ENOUGH;
}

/* Raises the bound of a node whose fill uses too many machines, and returns how to split it. The
 * plan to beat stands in for a fill within the limit until one is found. */
static struct question charge_rent(struct search *search, struct fill over, uint128 *bound)
{
    struct fill within = {
        .start.rent = MOST_COST, .hull_cost = search->to_beat, .machines = search->allowed};
    while (can_improve(search, *bound) && !may_give_up(search, *bound)) {
        struct fill fill;
        uint128 rent = rent_between(&over, &within);
        if (rent <= over.start.rent || rent >= within.start.rent || !try_rent(search, rent, &fill))
            break;
        *bound = MAX(*bound, bound_of(search, &fill));
        *(fill.machines > search->allowed ? &over : &within) = fill;
    }
    if (within.start.rent == MOST_COST)
        return ask_of_odd_machine(search, &over);
    if (within.hull_cost <= over.hull_cost)
        return ask_of_odd_machine(search, &within);
    return ask_between(search, &over, &within);
}

/* Bounds the current node, and splits it if it may hold a better plan. */
static bool explore(struct search *search, uint128 bound)
{
    struct fill fill;
    if (!ms_reserve(&search->stretches, search->groups.corners.length, sizeof(struct stretch)))
        return false;
    if (!try_rent(search, 0, &fill))
        return true;
    bound = MAX(bound, fill.hull_cost);
    struct question question = fill.machines > search->allowed ? charge_rent(search, fill, &bound)
                                                               : ask_of_odd_machine(search, &fill);
    return !search->out_of_memory &&
           (!can_improve(search, bound) || ms_tree_split(&search->tree, question, bound));
}

/* The most tasks that a machine finishes by the deadline, at no more than the best plan's cost. */
static uint64_t most_tasks(const struct search *search, size_t row, uint128 deadline)
{
    const struct groups *groups = &search->groups;
    uint64_t tasks = tasks_by(&groups->machines[row], deadline, search->tasks);
    uint128 price = groups->machines[row].price, most = search->cost >> groups->shift, cost;
    if (__builtin_mul_overflow(paid_for(groups, row, tasks), price, &cost) || cost > most)
        return ms_tasks_paid(groups, row, most / price, tasks);
    return tasks;
}

static bool make_root(struct search *search, uint128 deadline)
{
    struct groups *groups = &search->groups;
    size_t rows = search->problem->rows.length;
    groups->list.length = groups->corners.length = 0;
    for (size_t row = 0; row < rows; row++) {
        uint64_t count = search->twins[row].count;
        uint64_t high = count > 0 ? most_tasks(search, row, deadline) : 0;
        if (high == 0)
            continue;
        struct group *group = ms_append(&groups->list, sizeof *group);
        if (!group)
            return false;
        *group = (struct group){.row = row, .count = count, .high = high};
        if (!ms_find_corners(groups, group))
            return false;
    }
    ms_spend(&search->effort, rows + WORK_PER_ROW * groups->list.length);
    ms_tree_begin(&search->tree, groups);
    return true;
}

/* Looks for plans that meet the deadline and cost less than `to_beat`. */
static bool search_under(struct search *search, uint128 deadline, uint128 to_beat)
{
    struct tree *tree = &search->tree;
    search->to_beat = to_beat;
    if (!make_root(search, deadline) || !explore(search, 0))
        return false;
    while (can_improve(search, ms_tree_bound(tree)) && tree->nodes.length < MOST_NODES &&
           ms_spend(&search->effort, WORK_PER_STEP * tree->path.length)) {
        uint128 bound = ms_tree_bound(tree);
        if (!ms_tree_advance(tree, &search->groups) || !explore(search, bound))
            return false;
    }
    return true;
}

/* Bisects for the soonest finish at the same cost. Most plans cannot be hastened at all, which the
 * first deadline shows. */
static bool hasten(struct search *search, uint128 earliest)
{
    uint128 grain = search->time_grain, early = earliest / grain;
    uint128 late = ms_fleet_makespan(search->problem, search->best) / grain;
    for (uint128 guess = late - 1; early < late && ms_spend(&search->effort, 0);
         guess = early + (late - early) / 2) {
        if (!search_under(search, guess * grain, search->cost + search->cost_grain))
            return false;
        late = ms_fleet_makespan(search->problem, search->best) / grain;
        early = late > guess ? guess + 1 : early;
    }
    return true;
}

static void find_grains(struct search *search)
{
    const struct machine *machines = search->groups.machines;
    struct billing billing = search->groups.billing;
    uint64_t time = 0, price = 0;
    for (size_t row = 0; row < search->problem->rows.length; row++) {
        time = ms_common_divisor(machines[row].startup, time);
        time = ms_common_divisor(machines[row].task_time, time);
        price = ms_common_divisor(machines[row].price, price);
    }
    uint64_t paid = ms_common_divisor(billing.step ? billing.step : time, billing.minimum);
    search->time_grain = time;
    search->cost_grain = (uint128)price * paid << search->groups.shift;
}

/* Sets the floor, and leaves the best plan in its shares. */
static bool run(struct search *search)
{
    const makespan_problem *problem = search->problem;
    uint128 earliest = ms_fleet_makespan(problem, search->best);
    uint128 deadline = problem->given[MAKESPAN_OPT_DEADLINE]
                           ? problem->option[MAKESPAN_OPT_DEADLINE]
                           : ~(uint128)0;
    find_grains(search);
    search->twins = ms_find_twins(problem);
    if (!search->twins || !search_under(search, deadline, search->cost))
        return false;
    uint128 bound = MIN(ms_tree_bound(&search->tree), search->cost), grain = search->cost_grain;
    search->floor = (bound + grain - 1) / grain * grain;
    return search->floor < search->cost || hasten(search, earliest);
}

static bool search_from(makespan_problem *problem, struct vector *shares, mpz_t cost,
                        makespan_plan *plan)
{
    unsigned shift = (unsigned)(USUAL_BITS - MIN(mpz_sizeinbase(cost, 2), USUAL_BITS));
    struct search search = {
        .problem = problem,
        .tasks = problem->option[MAKESPAN_OPT_TASKS],
        .allowed = ONE_MACHINE * problem->option[MAKESPAN_OPT_MAX_MACHINES],
        .effort = ms_effort(problem),
        .groups = {problem->rows.data, billing_of(problem), .shift = shift},
        .cost = ((uint128)mpz_getlimbn(cost, 1) << 64 | mpz_getlimbn(cost, 0)) << shift,
        .best = shares,
    };
    bool done = search.cost == 0 || run(&search);
    ms_tree_free(&search.tree);
    free(search.groups.list.data);
    free(search.groups.corners.data);
    free(search.stretches.data);
    done = done && (!search.improved || ms_part_twins(problem, search.twins, shares));
    free(search.twins);

    ms_set_uint128(cost, search.floor >> shift);
    ms_fleet_set_cost(problem, plan, MAKESPAN_PLAN_COST_BOUND, cost);
    plan->status = search.floor == search.cost ? MAKESPAN_OPTIMAL : MAKESPAN_FEASIBLE;
    return done;
}

makespan_error ms_fleet_cheapen(makespan_problem *problem, struct vector *shares,
                                makespan_plan *plan)
{
    makespan_error error = MAKESPAN_OK;
    mpz_t cost;
    mpz_init(cost);
    ms_fleet_cost(cost, problem, shares);
    if (mpz_sizeinbase(cost, 2) > MOST_BITS)
        error = ms_fail(problem, MAKESPAN_ERROR_TOO_LARGE,
                        "the fastest plan costs too much for a search to start from; give the "
                        "prices in a larger unit");
    else if (!search_from(problem, shares, cost, plan))
        error = ms_out_of_memory(problem);
    mpz_clear(cost);
    return error;
}
