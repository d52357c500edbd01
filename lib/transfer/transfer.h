#ifndef MAKESPAN_TRANSFER_H
#define MAKESPAN_TRANSFER_H

#include "plan.h"
#include "problem.h"
#include "rows.h"
#include "sort.h"

extern const struct model ms_transfer_model;

/* The problem's state: the size left in all its rows, in units of 1 / (BILLION * WHOLE_FILE). */
static inline mpz_ptr size_left_of(const makespan_problem *problem)
{
    return problem->state;
}

/* Gives the plan an entry for each file, and its makespan. `queue` holds the rows in the order
 * that they start, and its first `finished` files are those that were already done. Returns
 * false if memory runs out. */
bool ms_transfer_timeline(const makespan_problem *problem, const struct keyed *queue,
                          size_t finished, makespan_plan *plan);

#endif
