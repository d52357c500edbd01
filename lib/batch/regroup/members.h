/* From groupings to a plan's entries and members. */
#ifndef MAKESPAN_REGROUP_MEMBERS_H
#define MAKESPAN_REGROUP_MEMBERS_H

#include "plan.h"
#include "pool.h"

/* The new order of the queue. It begins as zeros. */
struct lineup {
    struct vector batch_of; /* of uint32_t: for each item of the queue, its batch, from 0 */
    struct vector batches;  /* of struct listed_batch */
};

/* These return false if memory runs out. */

/* Appends the next window's batches, in the order of their earliest items. */
bool ms_lineup_add(struct lineup *lineup, const struct pool *pool);

/* `width` limbs hold any time. The lineup is used up. */
bool ms_lineup_report(struct lineup *lineup, const makespan_problem *problem,
                      const struct rules *rules, size_t width, makespan_plan *plan);

void ms_lineup_clear(struct lineup *lineup);

#endif
