/* Choosing an order. Fixed-point simulations propose, and the exact timeline decides. */
#ifndef MAKESPAN_TRANSFER_ORDERS_H
#define MAKESPAN_TRANSFER_ORDERS_H

#include "search.h"
#include "simulation.h"
#include "timeline.h"

/* Turns a queue, smallest first, into the problem's order, which is mixed or best. Order must
 * matter to it. The plan, which has its lower bound, gets that order's totals. If it is proved the
 * fastest, the bound rises to its makespan. Returns false if memory runs out. */
bool ms_choose_order(const makespan_problem *problem, struct timeline *timeline,
                     struct queue *queue, makespan_plan *plan);

struct search {
    const makespan_problem *problem;
    struct timeline *timeline;
    makespan_plan *plan;     /* with the bound, and the incumbent's makespan */
    struct queue *incumbent; /* the best order so far, as its files start */

    struct ticks ticks;
    struct simulation *simulation, *saved; /* for any use */
    struct effort effort;
    struct queue trial;    /* the order that is being worked on */
    struct keyed *started; /* the order in which the last tried order's files start */
    mpq_t trial_time;
    bool has_incumbent;
};

/* Needs the first four fields, and zeros in the rest. The incumbent's queue becomes the trial.
 * Returns false if memory runs out. Either way, the caller clears the search. */
bool ms_order_search_init(struct search *search);
void ms_order_search_clear(struct search *search);

/* Times a queue exactly. If it beats the incumbent, it becomes that, and the result is true. */
bool ms_try_order(struct search *search, const struct queue *queue);

static inline bool meets_bound(const struct search *search)
{
    return search->has_incumbent && mpq_cmp(search->plan->totals[MAKESPAN_PLAN_MAKESPAN],
                                            search->plan->totals[MAKESPAN_PLAN_LOWER_BOUND]) <= 0;
}

/* Puts about so much work into bettering the incumbent, and tries the result. If the effort is
 * spent first, nothing is tried: a larger effort would never have seen that order. */
void ms_local_search(struct search *search, uint64_t work);

/* The search tree of all the orders of a queue of at most MOST_FILES_IN_TREE. */
enum { MOST_FILES_IN_TREE = 48 };
struct order_tree;

/* Returns NULL if memory runs out. */
struct order_tree *ms_order_tree_new(struct search *search);
void ms_order_tree_free(struct order_tree *tree);

/* Explores it for about so much work. Returns true once no order is left that could beat the
 * incumbent. */
bool ms_branch_and_bound(struct order_tree *tree, uint64_t work);

#endif
