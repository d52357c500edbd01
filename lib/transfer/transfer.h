#ifndef MAKESPAN_TRANSFER_H
#define MAKESPAN_TRANSFER_H

#include "plan.h"
#include "problem.h"

struct keyed {
    uint64_t key;
    size_t index;
};

/* A stable sort by rising key, in O(count). Returns false if memory runs out. */
bool ms_sort(struct keyed *elements, size_t count);

makespan_error ms_transfer_solve(makespan_problem *problem, makespan_plan *plan);

/* Gives the plan an entry for each file, and its makespan. `queue` holds the rows in the order
 * that they start, and its first `finished` files are those that were already done. Returns
 * false if memory runs out. */
bool ms_transfer_timeline(const makespan_problem *problem, const struct keyed *queue,
                          size_t finished, makespan_plan *plan);

#endif
