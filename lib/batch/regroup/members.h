/* From groupings to a plan's entries and members. */
#ifndef MAKESPAN_REGROUP_MEMBERS_H
#define MAKESPAN_REGROUP_MEMBERS_H

#include "instance.h"
#include "plan.h"

/* The new order of the queue. It begins as zeros. */
struct members {
    struct vector batch_of; /* of uint32_t: for each item of the queue, its batch, from 0 */
    struct vector batches;  /* of struct listed_batch */
};

/* These return false if memory runs out. */

/* Appends the next window's batches, in the order of their earliest items. */
bool ms_members_add(struct members *members, const struct instance *instance);

/* `width` limbs hold any time. The members are used up. */
bool ms_members_report(struct members *members, const makespan_problem *problem,
                       const struct rules *rules, size_t width, makespan_plan *plan);

void ms_members_clear(struct members *members);

#endif
