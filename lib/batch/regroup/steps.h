/* The steps of the search. Each improves a pool's grouping or its bound, and never worsens either.
 * Those that return a bool return false if memory runs out. */
#ifndef MAKESPAN_REGROUP_STEPS_H
#define MAKESPAN_REGROUP_STEPS_H

#include "pool.h"
#include "search.h"

/* solve.c: all the others in turn, for a new pool. */
bool ms_pool_solve(struct pool *pool, struct effort *effort);

/* orders.c: the best cuts of the order given, and of the order by duration. */
bool ms_cut_as_given(struct pool *pool);
bool ms_cut_by_duration(struct pool *pool);

/* The same with padding: items are first parted by the leading `bits` bits of most_alike(). */
bool ms_cut_by_class(struct pool *pool, unsigned bits);

/* best_fit.c, without padding. */
bool ms_best_fit(struct pool *pool);

/* bound.c */
void ms_bound_quickly(struct pool *pool);

#endif
