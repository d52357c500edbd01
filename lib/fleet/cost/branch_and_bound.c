/* The cheapest plan, by best-first branch and bound. The problem holds knapsack, so it is NP-hard.
 *
 * A node is a set of plans: groups of equal machines, each with a range of tasks. No plan in it
 * costs less than its linear relaxation, in which costs are made convex (relaxation.c). That
 * solution is also a plan, and its cost is understated only for one fractional machine. The search
 * branches on that machine, so that neither child has the same solution. No operation grows with
 * the tasks or with a count.
 *
 * The limit of K machines is met by Lagrangian relaxation: each used machine costs a multiplier
 * more. For any multiplier, the relaxed cost + multiplier * (machines - K) is a bound too. That is
 * a line in the multiplier, and the best one is where the lines of a solution over K and of one
 * within K meet. The search then branches on how many machines one group uses, between those two.
 *
 * Once the cost is proved, the work that is left goes to the same search under earlier deadlines,
 * so that of the cheapest plans the one that ends soonest is given.
 */
#include "branch_and_bound.h"

#include <stdlib.h>

#include "relaxation.h"
#include "symmetry.h"
#include "tree.h"

enum {
    USUAL_BITS = 100, /* of the first plan's cost, once it is shifted */
    MOST_BITS = 124,
    NEAR_ENOUGH = 1000, /* parts of a bound */
    MOST_NODES = 1 << 22,
    WORK_PER_ROW = 80,
    WORK_PER_LEVEL = 100
};

struct search {
    makespan_problem *problem;
    uint64_t tasks;
    uint128 allowed; /* machines, as a relaxation counts them */
    struct effort effort;
    struct merged_row *merged;
    struct groups groups;
    struct tree tree;
    struct vector segments;

    uint128 time_gcd, cost_gcd; /* each finish and each cost is a multiple of these */
    uint128 cost, lower_bound;  /* of the incumbent, and of any plan */
    uint128 cutoff;             /* only a plan that costs less is of interest */
    struct vector *incumbent;   /* the shares of the best plan so far */
    bool improved, out_of_memory;
};

static bool can_improve(const struct search *search, uint128 bound)
{
    return MAX(bound, search->lower_bound) <= search->cutoff - search->cost_gcd &&
           search->cutoff > 0;
}

/* Relaxes the current node, and keeps the plan if it is the best so far. */
static bool relax(struct search *search, uint128 multiplier, struct relaxation *relaxed)
{
    if (!ms_relax(&search->groups, search->tasks, multiplier, search->segments.data,
                  &search->effort, relaxed))
        return false;
    if (relaxed->machines <= search->allowed && relaxed->true_cost < search->cutoff) {
        search->cutoff = search->cost = relaxed->true_cost;
        search->improved = true;
        search->out_of_memory |= !ms_relaxed_shares(&search->groups, relaxed, search->incumbent);
    }
    return true;
}

static uint128 bound_of(const struct search *search, const struct relaxation *relaxed)
{
    uint128 multiplier = relaxed->start.multiplier, cost = relaxed->hull_cost;
    if (relaxed->machines >= search->allowed)
        return cost + ms_proportion(multiplier, relaxed->machines - search->allowed, ONE_MACHINE);
    uint128 refund = ms_proportion(multiplier, search->allowed - relaxed->machines, ONE_MACHINE) +
                     (multiplier > 0);
    return cost - MIN(cost, refund);
}

/* Branches on whether the fractional machine is used at all, or else on whether it is paid for as
 * long. */
static struct branch branch_on_fraction(const struct search *search,
                                        const struct relaxation *relaxed)
{
    const struct groups *groups = &search->groups;
    struct branch branch = {relaxed->split_group, relaxed->split.raised + 1, 1};
    if (relaxed->split.lower.tasks > 0) {
        size_t row = ((const struct group *)groups->list.data)[relaxed->split_group].row;
        uint64_t tasks = relaxed->split.lower.tasks + relaxed->split.extra;
        branch.tasks += ms_tasks_paid(groups, row, paid_for(groups, row, tasks) - 1, tasks);
    }
    return branch;
}

/* Branches on the group on which two solutions differ most, at their blend that uses K machines. */
static struct branch branch_between(const struct search *search, const struct relaxation *over,
                                    const struct relaxation *within)
{
    const struct group *list = search->groups.list.data;
    struct cursor first = over->start, second = within->start;
    struct branch branch = {.tasks = 1};
    uint64_t fewer = 0, widest = 0;
    for (size_t i = 0; i < search->groups.list.length; i++) {
        uint64_t more = machines_used(&list[i], ms_next_load(&search->groups, &list[i], &first));
        uint64_t less = machines_used(&list[i], ms_next_load(&search->groups, &list[i], &second));
        if (more > less + widest) {
            branch.group = i;
            fewer = less;
            widest = more - less;
        }
    }
    branch.machines = fewer + 1 +
                      (uint64_t)ms_proportion(widest, search->allowed - within->machines,
                                              over->machines - within->machines);
    return branch;
}

/* The least multiplier at which the second solution is better than the first. */
static uint128 multiplier_between(const struct relaxation *over, const struct relaxation *within)
{
    uint128 dearer = within->hull_cost - MIN(within->hull_cost, over->hull_cost);
    return MIN(ms_proportion(dearer, ONE_MACHINE, over->machines - within->machines) + 1,
               MOST_COST / 2);
}

/* The first plans within the limit on machines are poor, so even with no work left the multiplier
 * is improved until the plan is near its bound. */
static bool may_give_up(const struct search *search, uint128 bound)
{
    return ms_is_spent(&search->effort) && search->cutoff - bound <= bound / NEAR_ENOUGH;
}

/* Raises the bound of a node whose relaxation uses too many machines, and returns its branch. The
 * cutoff stands in for a solution within the limit until one is found. */
static struct branch raise_lagrangian_bound(struct search *search, struct relaxation over,
                                            uint128 *bound)
{
    struct relaxation within = {
        .start.multiplier = MOST_COST, .hull_cost = search->cutoff, .machines = search->allowed};
    while (can_improve(search, *bound) && !may_give_up(search, *bound)) {
        struct relaxation relaxed;
        uint128 multiplier = multiplier_between(&over, &within);
        if (multiplier <= over.start.multiplier || multiplier >= within.start.multiplier ||
            !relax(search, multiplier, &relaxed))
            break;
        *bound = MAX(*bound, bound_of(search, &relaxed));
        *(relaxed.machines > search->allowed ? &over : &within) = relaxed;
    }
    if (within.start.multiplier == MOST_COST)
        return branch_on_fraction(search, &over);
    if (within.hull_cost <= over.hull_cost)
        return branch_on_fraction(search, &within);
    return branch_between(search, &over, &within);
}

/* Bounds the current node, and branches if it may hold a better plan. */
static bool explore(struct search *search, uint128 bound)
{
    struct relaxation relaxed;
    if (!ms_reserve(&search->segments, search->groups.vertices.length, sizeof(struct segment)))
        return false;
    if (!relax(search, 0, &relaxed))
        return true;
    bound = MAX(bound, relaxed.hull_cost);
    struct branch branch = relaxed.machines > search->allowed
                               ? raise_lagrangian_bound(search, relaxed, &bound)
                               : branch_on_fraction(search, &relaxed);
    return !search->out_of_memory &&
           (!can_improve(search, bound) || ms_tree_branch(&search->tree, branch, bound));
}

/* The most tasks that a machine finishes by the deadline, at no more than the incumbent's cost. */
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
    groups->list.length = groups->vertices.length = 0;
    for (size_t row = 0; row < rows; row++) {
        uint64_t count = search->merged[row].count;
        uint64_t high = count > 0 ? most_tasks(search, row, deadline) : 0;
        if (high == 0)
            continue;
        struct group *group = ms_append(&groups->list, sizeof *group);
        if (!group)
            return false;
        *group = (struct group){.row = row, .count = count, .high = high};
        if (!ms_find_vertices(groups, group))
            return false;
    }
    ms_spend(&search->effort, rows + WORK_PER_ROW * groups->list.length);
    ms_tree_begin(&search->tree, groups);
    return true;
}

/* Looks for plans that meet the deadline and cost less than `cutoff`. */
static bool search_under(struct search *search, uint128 deadline, uint128 cutoff)
{
    struct tree *tree = &search->tree;
    search->cutoff = cutoff;
    if (!make_root(search, deadline) || !explore(search, 0))
        return false;
    while (can_improve(search, ms_tree_bound(tree)) && tree->nodes.length < MOST_NODES &&
           ms_spend(&search->effort, WORK_PER_LEVEL * tree->path.length)) {
        uint128 bound = ms_tree_bound(tree);
        if (!ms_tree_next_node(tree, &search->groups) || !explore(search, bound))
            return false;
    }
    return true;
}

/* Bisects for the soonest finish at the same cost. Most plans cannot be made sooner at all, which
 * the first deadline shows. */
static bool minimize_makespan(struct search *search, uint128 earliest)
{
    uint128 gcd = search->time_gcd, early = earliest / gcd;
    uint128 late = ms_fleet_makespan(search->problem, search->incumbent) / gcd;
    for (uint128 guess = late - 1; early < late && ms_spend(&search->effort, 0);
         guess = early + (late - early) / 2) {
        if (!search_under(search, guess * gcd, search->cost + search->cost_gcd))
            return false;
        late = ms_fleet_makespan(search->problem, search->incumbent) / gcd;
        early = late > guess ? guess + 1 : early;
    }
    return true;
}

static void find_gcds(struct search *search)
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
    search->time_gcd = time;
    search->cost_gcd = (uint128)price * paid << search->groups.shift;
}

/* Sets the lower bound, and leaves the best plan in its shares. */
static bool run(struct search *search)
{
    const makespan_problem *problem = search->problem;
    uint128 earliest = ms_fleet_makespan(problem, search->incumbent);
    uint128 deadline = problem->given[MAKESPAN_OPT_DEADLINE]
                           ? problem->option[MAKESPAN_OPT_DEADLINE]
                           : ~(uint128)0;
    find_gcds(search);
    search->merged = ms_merge_identical(problem);
    if (!search->merged || !search_under(search, deadline, search->cost))
        return false;
    uint128 bound = MIN(ms_tree_bound(&search->tree), search->cost), gcd = search->cost_gcd;
    search->lower_bound = (bound + gcd - 1) / gcd * gcd;
    return search->lower_bound < search->cost || minimize_makespan(search, earliest);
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
        .incumbent = shares,
    };
    bool done = search.cost == 0 || run(&search);
    ms_tree_free(&search.tree);
    free(search.groups.list.data);
    free(search.groups.vertices.data);
    free(search.segments.data);
    done = done && (!search.improved || ms_unmerge(problem, search.merged, shares));
    free(search.merged);

    ms_set_uint128(cost, search.lower_bound >> shift);
    ms_fleet_set_cost(problem, plan, MAKESPAN_PLAN_COST_BOUND, cost);
    plan->status = search.lower_bound == search.cost ? MAKESPAN_OPTIMAL : MAKESPAN_FEASIBLE;
    return done;
}

makespan_error ms_fleet_minimize_cost(makespan_problem *problem, struct vector *shares,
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
