/* Choosing an order. Sketches propose, and the exact timeline decides. */
#ifndef MAKESPAN_TRANSFER_CHOICE_H
#define MAKESPAN_TRANSFER_CHOICE_H

#include "search.h"
#include "sketch.h"
#include "timeline.h"

struct choice {
    const makespan_problem *problem;
    struct timeline *timeline;
    struct ticks ticks;
    struct sketch *sketch, *saved; /* for any use */
    struct effort effort;
    makespan_plan *plan; /* with the bound, and the best order's makespan */

    struct queue trial;    /* the order that is being worked on */
    struct keyed *started; /* the order in which an offer's files start */
    struct queue *best;    /* in the order of starting */
    mpq_t offered_time;
    bool has_best;
};

/* Times a queue exactly. If it beats the best, it becomes that, and the result is true. */
bool ms_offer(struct choice *choice, const struct queue *queue);

static inline bool meets_bound(const struct choice *choice)
{
    return choice->has_best && mpq_cmp(choice->plan->totals[MAKESPAN_PLAN_MAKESPAN],
                                       choice->plan->totals[MAKESPAN_PLAN_LOWER_BOUND]) <= 0;
}

/* Puts about so much work into bettering the best order, and offers the result. If the effort is
 * spent first, nothing is offered: a larger effort would never have seen that order. */
void ms_improve_order(struct choice *choice, uint64_t work);

/* A walk through all the orders of a queue of at most MOST_FILES_TO_PROVE. */
enum { MOST_FILES_TO_PROVE = 48 };
struct proof;

/* Returns NULL if memory runs out. */
struct proof *ms_proof_new(struct choice *choice);
void ms_proof_free(struct proof *proof);

/* Walks on for about so much work. Returns true once no order is left that could beat the best. */
bool ms_prove(struct proof *proof, uint64_t work);

#endif
