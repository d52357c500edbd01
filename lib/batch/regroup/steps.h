/* The steps of the search. Each improves a pool's grouping or its bound, and never worsens either.
 * Those that return a bool return false if memory runs out. */
#ifndef MAKESPAN_REGROUP_STEPS_H
#define MAKESPAN_REGROUP_STEPS_H

#include "pool.h"
#include "search.h"

/* solve.c: all the others in turn, for a new pool. */
bool ms_pool_solve(struct pool *pool, struct effort *effort);

/* orders.c: the best cuts of the order given, and of the order by duration. The third is for
 * padding: it first parts the items by how many of each fit a batch. */
bool ms_cut_as_given(struct pool *pool);
bool ms_cut_by_duration(struct pool *pool);
bool ms_cut_by_class(struct pool *pool);

/* best_fit.c, without padding. */
bool ms_best_fit(struct pool *pool);

/* bound.c. The second is for pools without padding. */
void ms_bound_quickly(struct pool *pool);
bool ms_bound_by_bins(struct pool *pool, struct effort *effort);

/* The searches each do about so much work, unless the effort is spent first. The last two need the
 * pool's rough costs. */
enum { MOST_EXHAUSTED = 64 };
void ms_exhaust(struct pool *pool, struct effort *effort, uint64_t work);
bool ms_anneal(struct pool *pool, struct effort *effort, uint64_t work);
bool ms_reseat(struct pool *pool, struct effort *effort, uint64_t work);

#endif
