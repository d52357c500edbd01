/* The mixed order, and the orders that the search for the best one starts from.
 *
 * Small files hold slots but leave the link idle, and large ones do the opposite. So some slots
 * take the largest file left while the rest take the smallest, and each number of such slots is
 * tried. The search also tries the largest, smallest and given orders.
 *
 * All of these are sketched. Then they are timed exactly, the most promising first, for as long as
 * a fixed allowance of work lasts. So unless a queue is very long, the fastest of them is chosen.
 */
#include "orders.h"

#include <stdlib.h>
#include <string.h>

#include "choice.h"

enum {
    PERCENTS = 100,
    MOST_CANDIDATES = PERCENTS + 2, /* the mixed orders, and the given one */
    FIRST_TURN = 64,                /* sketches */
    LEAST_SKETCHES = 4              /* in the first pass over the mixed orders */
};

#define ALLOWANCE (WORK_PER_EFFORT / 4)
#define LONGEST_TURN (WORK_PER_EFFORT / 32)

struct candidate {
    makespan_order order;
    size_t largest_slots;
    int64_t sketched;
};

struct candidates {
    struct candidate list[MOST_CANDIDATES]; /* the most promising first */
    size_t count;
    makespan_order arranged; /* the order that the choice's trial is in */
};

bool ms_offer(struct choice *choice, const struct queue *queue)
{
    ms_spend(&choice->effort, ms_timeline_run(choice->timeline, queue, choice->started));
    ms_timeline_makespan(choice->timeline, choice->offered_time);
    if (choice->has_best &&
        mpq_cmp(choice->offered_time, choice->plan->totals[MAKESPAN_PLAN_MAKESPAN]) >= 0)
        return false;
    struct keyed *beaten = choice->best->files;
    choice->best->files = choice->started;
    choice->started = beaten;
    ms_timeline_report(choice->timeline, choice->plan);
    choice->has_best = true;
    return true;
}

static bool arrange(struct choice *choice, struct candidates *all, struct candidate candidate)
{
    if (all->arranged != candidate.order) {
        if (!ms_queue_arrange(&choice->trial, choice->problem, candidate.order))
            return false;
        ms_ticks_mark(&choice->ticks, &choice->trial);
    }
    all->arranged = candidate.order;
    choice->trial.largest_slots = candidate.largest_slots;
    return true;
}

static bool sketch(struct choice *choice, struct candidates *all, struct candidate candidate)
{
    for (const struct candidate *known = all->list; known < all->list + all->count; known++)
        if (known->order == candidate.order && known->largest_slots == candidate.largest_slots)
            return true;
    if (!arrange(choice, all, candidate))
        return false;
    candidate.sketched = ms_sketch_queue(choice->sketch, &choice->trial);
    ms_spend(&choice->effort, choice->trial.count * choice->ticks.work_per_file);
    size_t place = all->count++;
    for (; place > 0 && candidate.sketched < all->list[place - 1].sketched; place--)
        all->list[place] = all->list[place - 1];
    all->list[place] = candidate;
    return true;
}

/* Clients take the share of the slots in whole percent, so there are at most 100 steps. A long
 * queue is sketched at wide strides, and then at ever shorter ones round the best so far. */
static bool sketch_mixed_orders(struct choice *choice, struct candidates *all)
{
    size_t slots = MAX(choice->trial.slots, 1), steps = MIN(slots, PERCENTS);
    uint64_t affordable = ALLOWANCE / (choice->trial.count * choice->ticks.work_per_file);
    size_t stride = 1, low = 0, high = steps;
    while (steps / stride > MAX(affordable, LEAST_SKETCHES))
        stride *= 2;
    for (; stride > 0; stride /= 2) {
        for (size_t step = low; step < high + stride; step += stride) {
            size_t largest_slots = MIN(step, steps) * slots / steps;
            if (!sketch(choice, all, (struct candidate){MAKESPAN_ORDER_SMALLEST, largest_slots, 0}))
                return false;
        }
        size_t best = (all->list[0].largest_slots * steps + slots - 1) / slots;
        low = best - MIN(best, stride / 2);
        high = best + stride / 2;
    }
    return true;
}

/* Makes the fastest candidate the best order, and stores it in *fastest. */
static bool time_candidates(struct choice *choice, struct candidates *all,
                            struct candidate *fastest)
{
    uint64_t end = choice->effort.work + ALLOWANCE;
    for (size_t i = 0; i < all->count && choice->effort.work < end && !meets_bound(choice); i++) {
        if (!arrange(choice, all, all->list[i]))
            return false;
        if (ms_offer(choice, &choice->trial))
            *fastest = all->list[i];
    }
    return true;
}

static bool choose_mixed(struct choice *choice, struct candidates *all)
{
    struct candidate fastest = {0};
    if (!sketch_mixed_orders(choice, all) || !time_candidates(choice, all, &fastest))
        return false;
    memcpy(choice->best->files, choice->trial.files, choice->trial.count * sizeof(struct keyed));
    choice->best->largest_slots = fastest.largest_slots;
    ms_plan_set_count(choice->plan, MAKESPAN_PLAN_LARGEST_SLOTS, fastest.largest_slots);
    return true;
}

/* Improving and proving take turns, which grow longer. */
static bool search(struct choice *choice)
{
    bool is_short = choice->best->count <= MOST_FILES_TO_PROVE, proved = false;
    struct proof *proof = is_short ? ms_proof_new(choice) : NULL;
    if (is_short && !proof)
        return false;
    uint64_t turn = FIRST_TURN * choice->best->count * choice->ticks.work_per_file;
    for (; !proved && !meets_bound(choice) && !ms_is_spent(&choice->effort); turn *= 2) {
        turn = MIN(turn, LONGEST_TURN);
        ms_improve_order(choice, turn);
        proved = proof && !meets_bound(choice) && ms_prove(proof, turn);
    }
    if (proved)
        mpq_set(choice->plan->totals[MAKESPAN_PLAN_LOWER_BOUND],
                choice->plan->totals[MAKESPAN_PLAN_MAKESPAN]);
    ms_proof_free(proof);
    return true;
}

static bool choose_best(struct choice *choice, struct candidates *all)
{
    struct candidate fastest;
    if (!sketch_mixed_orders(choice, all) ||
        !sketch(choice, all, (struct candidate){.order = MAKESPAN_ORDER_GIVEN}) ||
        !time_candidates(choice, all, &fastest))
        return false;
    choice->trial.largest_slots = 0;
    return search(choice);
}

static bool prepare(struct choice *choice)
{
    size_t rows = choice->problem->rows.length;
    if (!ms_ticks_init(&choice->ticks, choice->problem, choice->best))
        return false;
    choice->trial = *choice->best;
    choice->best->files = ms_new_array(rows, sizeof(struct keyed));
    choice->started = ms_new_array(rows, sizeof(struct keyed));
    choice->sketch = ms_sketch_new(&choice->ticks);
    choice->saved = ms_sketch_new(&choice->ticks);
    ms_ticks_mark(&choice->ticks, &choice->trial);
    return choice->best->files && choice->started && choice->sketch && choice->saved;
}

bool ms_choose_order(const makespan_problem *problem, struct timeline *timeline,
                     struct queue *queue, makespan_plan *plan)
{
    struct choice choice = {
        .problem = problem,
        .timeline = timeline,
        .effort = ms_effort(problem),
        .plan = plan,
        .best = queue,
    };
    struct candidates all = {.arranged = MAKESPAN_ORDER_SMALLEST};
    bool mixed = problem->option[MAKESPAN_OPT_ORDER] == MAKESPAN_ORDER_MIXED;
    mpq_init(choice.offered_time);
    bool made =
        prepare(&choice) && (mixed ? choose_mixed(&choice, &all) : choose_best(&choice, &all));
    mpq_clear(choice.offered_time);
    ms_ticks_clear(&choice.ticks);
    free(choice.trial.files);
    free(choice.started);
    free(choice.sketch);
    free(choice.saved);
    return made;
}
