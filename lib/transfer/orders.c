/* Dispatching rules: the mixed order, and the orders that the search for the best one starts from.
 *
 * Small files hold slots but leave the link idle, and large ones do the opposite. So some slots
 * take the largest file left while the rest take the smallest, and each number of such slots is
 * tried. The search also tries the largest, smallest and given orders, and the backlog rule, under
 * which a slot takes the largest file only if the link would soon be idle without it.
 *
 * All of these are simulated. Then they are timed exactly, the most promising first, for as long as
 * a fixed allowance of work lasts. So unless a queue is very long, the fastest of them is chosen.
 */
#include "orders.h"

#include <string.h>

enum {
    PERCENTS = 100,
    MOST_CANDIDATES = PERCENTS + 2, /* the mixed orders, and the given one */
    FIRST_TURN = 64,                /* simulations */
    LEADS = 8,                      /* of the backlog rule, from 1 to 2.5 times the latency */
    LEAST_SIMULATIONS = 4           /* of one rule, however long the queue is */
};

#define ALLOWANCE (WORK_PER_EFFORT / 4)
#define LONGEST_TURN (WORK_PER_EFFORT / 32)

struct candidate {
    makespan_order order;
    size_t largest_slots;
    int64_t simulated;
};

struct candidates {
    struct candidate list[MOST_CANDIDATES]; /* the most promising first */
    size_t count;
    makespan_order arranged; /* the order that the search's trial is in */
};

static bool arrange(struct search *search, struct candidates *all, struct candidate candidate)
{
    if (all->arranged != candidate.order) {
        if (!ms_queue_arrange(&search->trial, search->problem, candidate.order))
            return false;
        ms_ticks_mark(&search->ticks, &search->trial);
    }
    all->arranged = candidate.order;
    search->trial.largest_slots = candidate.largest_slots;
    return true;
}

static bool add_candidate(struct search *search, struct candidates *all, struct candidate candidate)
{
    for (const struct candidate *known = all->list; known < all->list + all->count; known++)
        if (known->order == candidate.order && known->largest_slots == candidate.largest_slots)
            return true;
    if (!arrange(search, all, candidate))
        return false;
    candidate.simulated = ms_simulate(search->simulation, &search->trial);
    ms_spend(&search->effort, search->trial.count * search->ticks.work_per_file);
    size_t place = all->count++;
    for (; place > 0 && candidate.simulated < all->list[place - 1].simulated; place--)
        all->list[place] = all->list[place - 1];
    all->list[place] = candidate;
    return true;
}

static uint64_t affordable_simulations(const struct search *search)
{
    return MAX(ALLOWANCE / (search->trial.count * search->ticks.work_per_file), LEAST_SIMULATIONS);
}

/* Clients take the share of the slots in whole percent, so there are at most 100 shares. A long
 * queue is simulated at wide strides, and then at ever shorter ones round the best so far. */
static bool add_mixed_orders(struct search *search, struct candidates *all)
{
    size_t slots = MAX(search->trial.slots, 1), shares = MIN(slots, PERCENTS);
    size_t stride = 1, low = 0, high = shares;
    while (shares / stride > affordable_simulations(search))
        stride *= 2;
    for (; stride > 0; stride /= 2) {
        for (size_t share = low; share < high + stride; share += stride) {
            size_t largest_slots = MIN(share, shares) * slots / shares;
            if (!add_candidate(search, all,
                               (struct candidate){MAKESPAN_ORDER_SMALLEST, largest_slots, 0}))
                return false;
        }
        size_t best = (all->list[0].largest_slots * shares + slots - 1) / slots;
        low = best - MIN(best, stride / 2);
        high = best + stride / 2;
    }
    return true;
}

/* Tries the backlog rule with its best lead, if that beats the simulated time of another order.
 * The trial is smallest first. There is no incumbent yet, so its array is free for the order. */
static void try_backlog_rule(struct search *search, int64_t other)
{
    struct queue order = *search->incumbent;
    int64_t latency = search->ticks.latency, best_lead = 0;
    int64_t leads = latency > 0 ? (int64_t)MIN(LEADS, affordable_simulations(search)) : 0;
    for (int64_t i = 0; i < leads; i++) {
        int64_t lead = latency + latency / (leads - 1) * i * 3 / 2;
        int64_t time =
            ms_simulate_by_backlog(search->simulation, &search->trial, lead, order.files);
        ms_spend(&search->effort, order.count * search->ticks.work_per_file);
        best_lead = time < other ? lead : best_lead;
        other = MIN(time, other);
    }
    if (best_lead > 0) {
        ms_simulate_by_backlog(search->simulation, &search->trial, best_lead, order.files);
        ms_try_order(search, &order);
    }
}

/* Makes the fastest candidate the incumbent, and stores it in *fastest. */
static bool time_candidates(struct search *search, struct candidates *all,
                            struct candidate *fastest)
{
    uint64_t end = search->effort.work + ALLOWANCE;
    for (size_t i = 0; i < all->count && search->effort.work < end && !meets_bound(search); i++) {
        if (!arrange(search, all, all->list[i]))
            return false;
        if (ms_try_order(search, &search->trial))
            *fastest = all->list[i];
    }
    return true;
}

static bool choose_mixed(struct search *search, struct candidates *all)
{
    struct candidate fastest = {0};
    if (!add_mixed_orders(search, all) || !time_candidates(search, all, &fastest))
        return false;
    memcpy(search->incumbent->files, search->trial.files,
           search->trial.count * sizeof(struct keyed));
    search->incumbent->largest_slots = fastest.largest_slots;
    ms_plan_set_count(search->plan, MAKESPAN_PLAN_LARGEST_SLOTS, fastest.largest_slots);
    return true;
}

/* Local search and branch and bound take turns, which grow longer. */
static bool improve(struct search *search)
{
    bool is_short = search->incumbent->count <= MOST_FILES_IN_TREE, proved = false;
    struct order_tree *tree = is_short ? ms_order_tree_new(search) : NULL;
    if (is_short && !tree)
        return false;
    uint64_t turn = FIRST_TURN * search->incumbent->count * search->ticks.work_per_file;
    for (; !proved && !meets_bound(search) && !ms_is_spent(&search->effort); turn *= 2) {
        turn = MIN(turn, LONGEST_TURN);
        ms_local_search(search, turn);
        proved = tree && !meets_bound(search) && ms_branch_and_bound(tree, turn);
    }
    if (proved)
        mpq_set(search->plan->totals[MAKESPAN_PLAN_LOWER_BOUND],
                search->plan->totals[MAKESPAN_PLAN_MAKESPAN]);
    ms_order_tree_free(tree);
    return true;
}

static bool choose_best(struct search *search, struct candidates *all)
{
    struct candidate fastest;
    if (!add_mixed_orders(search, all))
        return false;
    try_backlog_rule(search, all->list[0].simulated);
    if (!add_candidate(search, all, (struct candidate){.order = MAKESPAN_ORDER_GIVEN}) ||
        !time_candidates(search, all, &fastest))
        return false;
    search->trial.largest_slots = 0;
    return improve(search);
}

bool ms_choose_order(const makespan_problem *problem, struct timeline *timeline,
                     struct queue *queue, makespan_plan *plan)
{
    struct search search = {problem, timeline, plan, .incumbent = queue};
    struct candidates all = {.arranged = MAKESPAN_ORDER_SMALLEST};
    bool mixed = problem->option[MAKESPAN_OPT_ORDER] == MAKESPAN_ORDER_MIXED;
    bool made =
        ms_order_search_init(&search) && (mixed ? choose_mixed : choose_best)(&search, &all);
    ms_order_search_clear(&search);
    return made;
}
