/* The methods for 1|p-batch, s_j|Cmax. Each improves an instance's incumbent or its bound, and
 * never worsens either. Those that return a bool return false if memory runs out. */
#ifndef MAKESPAN_REGROUP_METHODS_H
#define MAKESPAN_REGROUP_METHODS_H

#include "instance.h"
#include "search.h"

/* solve.c: all the others in turn, for a new instance. */
bool ms_solve_instance(struct instance *instance, struct effort *effort);

/* constructions.c: the best cuts of the order given, of the order by duration, and, for padding, of
 * the items in classes by how many of each fit a batch. Best fit needs an instance with no padding.
 */
bool ms_cut_as_given(struct instance *instance);
bool ms_cut_by_duration(struct instance *instance);
bool ms_cut_by_class(struct instance *instance);
bool ms_best_fit_decreasing(struct instance *instance);

/* lower_bounds.c. The second needs an instance with no padding. */
void ms_counting_bound(struct instance *instance);
bool ms_bin_packing_bound(struct instance *instance, struct effort *effort);

/* equal_durations.c, for an instance with one level and no padding. It may spend all the effort. */
bool ms_pack_as_bins(struct instance *instance, struct effort *effort);

/* The searches each do about so much work, unless the effort is spent first. The last two need the
 * instance's scaled costs. */
enum { MOST_BRANCHED = 64 };
void ms_branch_on_batches(struct instance *instance, struct effort *effort, uint64_t work);
bool ms_anneal(struct instance *instance, struct effort *effort, uint64_t work);
bool ms_cyclic_exchange(struct instance *instance, struct effort *effort, uint64_t work);

#endif
