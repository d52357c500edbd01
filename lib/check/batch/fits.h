/* What fits into a batch. */
#ifndef MAKESPAN_CHECK_FITS_H
#define MAKESPAN_CHECK_FITS_H

#include "batch/rows.h"
#include "problem.h"

/* Whether a batch of so many items, with this sum of weights and this heaviest, is allowed. */
bool ms_check_fits(const makespan_problem *problem, uint128 items, uint128 weight,
                   uint64_t heaviest);

/* How many more items of a row, up to `wanted`, such a batch can take. */
uint64_t ms_check_room(const makespan_problem *problem, uint64_t items, uint64_t weight,
                       uint64_t heaviest, const struct item *row, uint64_t wanted);

#endif
