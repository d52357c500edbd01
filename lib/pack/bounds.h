/* Lower bounds on the bins of one capacity that some items need. */
#ifndef MAKESPAN_PACK_BOUNDS_H
#define MAKESPAN_PACK_BOUNDS_H

#include "../base.h"

/* So many items, or bins, of one size. */
struct item_type {
    uint64_t size, count;
};

/* Both take types by falling size, with ties allowed. No size is above the capacity, and neither
 * the capacity nor the sum of the counts is above 2^63. Any item needs a bin, even one of size 0.
 * Neither allocates. */

/* Martello and Toth's L2, and a bound from how many items fit in a bin. */
uint64_t ms_quick_bin_bound(const struct item_type *types, size_t length, uint64_t capacity);

/* The same, and dual feasible functions, which help where a bin holds only a few items. */
uint64_t ms_strong_bin_bound(const struct item_type *types, size_t length, uint64_t capacity);

/* The work that each does for a type, in the unit of search.h. */
enum { QUICK_BOUND_WORK = 12, STRONG_BOUND_WORK = 120 };

#endif
